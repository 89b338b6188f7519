// Hot code leaves a short rest array unallocated, until it escapes, gets a hole, or is spread by a changed iterator.
var kept = [];
const sum = (a = 0, b = 0, c = 0, d = 0) => a + b + c + d;
function relay(i, ...rest) {
  if (i === 9000) kept.push(rest);
  if (i === 9100) delete rest[1];
  if (i === 9200) rest.length = 3;
  return sum(...rest);
}
const iterator = Array.prototype[Symbol.iterator];
var total = 0;
function run() {
  for (let i = 0; i < 10000; i++) {
    if (i === 9050) Array.prototype[1] = 1000;
    if (i === 9500) Array.prototype[Symbol.iterator] = function* () { yield this.length; };
    total += relay(i) + relay(i, i) + relay(i, i, 0.5) + relay(i, 1, 2, i) + relay(i, 1, 2, 3, i);
    if (i >= 9000 && i % 100 === 0) print(total);
  }
}
run();
Array.prototype[Symbol.iterator] = iterator;
print(JSON.stringify(kept));
