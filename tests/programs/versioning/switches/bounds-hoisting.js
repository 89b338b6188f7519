// Indexes that leave their array in the first iteration, in the last, or only after the loop has been left.
function copy(from, to, at, count, stop) {
  for (var k = 0; k < count; k++) {
    if (from[k + 1] === stop) break;
    to[at++] = from[k];
  }
  return at;
}
function backwards(list, top, bottom) {
  for (var k = top, total = 0; k >= bottom; k--) total += list[k];
  return total;
}
var from = Int32Array.from({ length: 33 }, (_, k) => k), to = new Int32Array(40), list = Array.from(from);
for (var i = 0, total = 0; i < 3000; i++) total += copy(from, to, i & 7, 32, -1) + backwards(list, 32, i & 1);
print(total);
for (var [at, count, stop] of [[9, 32, -1], [-3, 32, -1], [0, 33, -1], [0, 1000, 20], [0, 0, -1], [0x7ffffff0, 32, -1]])
  print(copy(from, to.fill(0), at, count, stop), to.join());
print(backwards(list, 33, 0), backwards(list, 32, -1), backwards(list, 0, 5));
