// What the first iteration loaded is overwritten in a later one, and loops end inside the copy.
const table = new Int32Array([1, 2, 3, 4]);
function sum(view, at, from, count, turn) {
  var total = from ^ view.length;
  for (var k = from; k !== count; k = (k + 1) | 0) {
    total = (total + (at * turn)) ^ view[at];
    if (k === turn) view[at] = k;
  }
  return total;
}
for (var i = 0, all = 0; i < 4000; i++) all ^= sum(table, i & 3, (i & 1) - 1, 30, 99);
print(all);
for (var count = 0; count < 3; count++) print(sum(table, 1, 0, count, 99));
print(sum(table, 2, 0, 9, 0), sum(table, 2, 0, 9, 5), sum(table, 4, 0, 9, 5), sum(table, 3, 0, 9, 0x7fffffff));
