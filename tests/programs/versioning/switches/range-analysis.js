// Counters that wrap, fall as well as rise, or stop one past a length.
function sum(view, start, extra) {
  for (var k = start, total = 0; k < view.length + extra; k++) total += view[k] === undefined ? 1000 : view[k];
  return total;
}
function plain(view, start) {
  for (var k = start, total = 0; k < view.length; k++) total += view[k];
  return total;
}
function wander(view, start, turns) {
  for (var k = start, total = 0; turns-- > 0; k = (k + 0x10000) | 0) total += k < view.length ? view[k] | 0 : k % 7;
  return total;
}
var view = new Uint8Array([1, 2, 3, 4, 5, 6, 7, 8, 9]);
for (var i = 0, total = 0; i < 9000; i++) total += sum(view, 0, 0) + plain(view, i & 1) + wander(view, 0, 9);
print(total, sum(view, 0, 1), sum(view, -2, 0), plain(view, -1), plain(view, 9), wander(view, 0x7ffd0000, 9));
