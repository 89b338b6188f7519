// A least-recently-used cache with listeners: Map insertion and deletion, a linked list, and rest arguments.

class Emitter {
  #listeners = new Map();
  on(event, listener) {
    this.#listeners.set(event, [...(this.#listeners.get(event) ?? []), listener]);
  }
  emit(event, ...values) {
    this.#listeners.get(event)?.forEach((listener) => listener(...values));
  }
}

class Link {
  older = this;
  newer = this;
  constructor(key, value) {
    this.key = key;
    this.value = value;
  }
  unlink() {
    this.older.newer = this.newer;
    this.newer.older = this.older;
  }
  linkAfter(older) {
    this.older = older;
    this.newer = older.newer;
    older.newer = this.newer.older = this;
  }
}

class Cache extends Emitter {
  #links = new Map();
  #ring = new Link(-1, 0);
  constructor(capacity, compute) {
    super();
    this.capacity = capacity;
    this.compute = compute;
  }
  get(key) {
    const link = this.#links.get(key) ?? this.#admit(key);
    link.unlink();
    link.linkAfter(this.#ring.older);
    return link.value;
  }
  #admit(key) {
    if (this.#links.size === this.capacity) {
      const oldest = this.#ring.newer;
      oldest.unlink();
      this.#links.delete(oldest.key);
      this.emit('evict', oldest.key, oldest.value);
    }
    const link = new Link(key, this.compute(key));
    this.#links.set(key, link);
    return link;
  }
}

function compute() {
  const cache = new Cache(500, (key) => (key * key) % 101);
  let total = 0;
  cache.on('evict', (key, value) => (total += key - value));
  for (let i = 0, seed = 1; i < 60000; i++) {
    seed = (seed * 75 + 74) % 65537;
    const value = cache.get(seed % (i % 4 === 0 ? 3000 : 400));
    total += value;
  }
  return total;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 23973866) throw new Error(`lru-cache gave ${result}`);
}

benchmarkFun();
