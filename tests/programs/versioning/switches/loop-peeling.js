// What the first iteration loaded is overwritten in a later one, and loops end inside the copy.
const table = [1, 2, 3, 4];
function sum(at, from, count, turn) {
  for (var k = from, total = from; k !== count; k = (k + 1) | 0) {
    total ^= table[at] << k;
    if (k === turn) table[at] = k;
  }
  return total;
}
for (var i = 0, all = 0; i < 6000; i++) all ^= sum(i & 3, (i & 1) - 1, 30, 99);
print(all);
for (var count = 0; count < 3; count++) print(sum(1, 0, count, 99));
print(sum(2, 0, 9, 0), sum(2, 0, 9, 5), sum(4, 0, 9, 5), sum(9, 0, 9, 8));
