// Selections whose tests meet NaN, and whose other side would have wrapped.
function pick(a, b, x, y) {
  var low = a < b ? a : b, bit = a & 1 ? a ^ b : a >> 1, side = x < y ? 1 : 2;
  if (!(x >= y)) side |= 4;
  return low + bit + side;
}
for (var i = 0, total = 0; i < 90000; i++) total += pick(i & 255, 100, (i % 3) + 0.5, 1.25);
print(total, pick(0, 0, NaN, 1.5), pick(-0x80000000, 0x7fffffff, 1.5, NaN), pick(0x7fffffff, -1, -0, 0));
