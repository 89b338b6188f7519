// Sums that only look truncated, and products on either side of 2^53.
function mix(a, b) {
  var sum = a + b, other = a - b;
  return ((sum >> 1) ^ (sum & 7)) + Math.abs(other);
}
function hash(count, factor) {
  for (var i = 0, h = 4e9; i < count; i++) h = (h * 31 + i + (h >>> 9) * factor) >>> 0;
  return h;
}
function wide(count) {
  for (var i = 0, h = 4e9; i < count; i++) h = (h * 16777619 + i) >>> 0;
  return h;
}
for (var i = 0, total = 0; i < 60000; i++) total += mix(i, 7 - i);
print(total, mix(0x7fffffff, 1), mix(-0x80000000, 1), mix(0x7fffffff, -0x7fffffff), mix(-0x80000000, -0x80000000));
print(hash(60000, 3), hash(50, 0x7fffffff), hash(50, 0.5), wide(60000));
