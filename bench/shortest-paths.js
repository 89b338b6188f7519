// Dijkstra's algorithm: a binary heap with private members and a comparator, over Maps.

class Heap {
  #items = [];
  #precedes;
  constructor(precedes) {
    this.#precedes = precedes;
  }
  get size() {
    return this.#items.length;
  }
  #swap(i, j) {
    [this.#items[i], this.#items[j]] = [this.#items[j], this.#items[i]];
  }
  push(item) {
    const items = this.#items;
    for (let i = items.push(item) - 1; i > 0 && this.#precedes(items[i], items[(i - 1) >> 1]); i = (i - 1) >> 1) {
      this.#swap(i, (i - 1) >> 1);
    }
  }
  pop() {
    const items = this.#items;
    this.#swap(0, items.length - 1);
    const first = items.pop();
    for (let i = 0, child = 1; child < items.length; i = child, child = 2 * i + 1) {
      if (child + 1 < items.length && this.#precedes(items[child + 1], items[child])) child++;
      if (!this.#precedes(items[child], items[i])) break;
      this.#swap(i, child);
    }
    return first;
  }
}

const NODES = 5000;
const graph = new Map();
for (let node = 0; node < NODES; node++) {
  graph.set(
    node,
    [1, 7, 31, 211].map((step) => ({ to: (node * step + 1) % NODES, cost: 1 + ((node + step) % 17) })),
  );
}

function compute() {
  const distances = new Map();
  const frontier = new Heap((a, b) => a.distance < b.distance);
  frontier.push({ node: 0, distance: 0 });
  while (frontier.size > 0) {
    const { node, distance } = frontier.pop();
    if (distances.has(node)) continue;
    distances.set(node, distance);
    for (const { to, cost } of graph.get(node))
      if (!distances.has(to)) frontier.push({ node: to, distance: distance + cost });
  }
  let total = 0;
  for (const distance of distances.values()) total += distance;
  return total;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 227267) throw new Error(`shortest-paths gave ${result}`);
}

benchmarkFun();
