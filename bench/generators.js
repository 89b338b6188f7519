// Lazy sequences: generators, `yield*`, `for-of` and an iterator written by hand.

class Range {
  constructor(start, end) {
    this.start = start;
    this.end = end;
  }
  [Symbol.iterator]() {
    let next = this.start;
    return { next: () => (next < this.end ? { value: next++, done: false } : { value: undefined, done: true }) };
  }
}

function* map(values, change) {
  for (const value of values) yield change(value);
}
function* filter(values, accepts) {
  for (const value of values) if (accepts(value)) yield value;
}
function* pairs(values) {
  let previous;
  for (const value of values) {
    if (previous !== undefined) yield [previous, value];
    previous = value;
  }
}
function* leaves(depth, label) {
  if (depth === 0) return yield label;
  yield* leaves(depth - 1, 2 * label);
  yield* leaves(depth - 1, 2 * label + 1);
}

function compute() {
  let total = 0;
  const residues = map(new Range(0, 40000), (n) => (n * n) % 1013);
  for (const [a, b] of pairs(filter(residues, (n) => n % 3 !== 0))) total += Math.abs(a - b);
  for (const label of leaves(10, 1)) total += label;
  return total;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 10700671) throw new Error(`generators gave ${result}`);
}

benchmarkFun();
