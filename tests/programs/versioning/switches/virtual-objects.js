// Objects that hot code never allocated escape after all: by a store, a call, a throw, a closure and a comparison.
class Pair {
  constructor(x, y) { this.x = x; this.y = y; }
  plus(other) { return new Pair(this.x + other.x, this.y + other.y); }
}
var escaped = [];
function halve(i) { if (i === 9500) escaped.push(new Pair(0.5, 0.5)); }
function run(count) {
  var total = 0;
  for (let i = 0; i < count; i++) {
    const sum = new Pair(i, 1).plus(new Pair(2, i & 7));
    const alias = sum, list = [sum, i], box = { list: list, self: null };
    box.self = box;
    const read = () => sum.x + list[1];
    // At 9500 the fields turn to doubles while `sum` is in no memory.
    try { Reflect.apply(halve, null, [i]); if (i === 9600) throw box; } catch (thrown) { escaped.push(thrown.self.list[0], thrown === box); }
    if (i === 9500 || i === 9700) { escaped.push(alias, read, list.length); alias.x = -1; }
    if (i === 9800) list[5] = sum.z;
    total += read() + sum.y + (alias === sum ? 1 : 0) + (sum === list ? 100 : 0) + list.length;
  }
  return total;
}
print(run(10000));
print(escaped.map((item) => (typeof item === 'function' ? item() : JSON.stringify(item))).join(' '));
