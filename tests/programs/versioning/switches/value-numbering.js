// Arithmetic that looks alike and is not: wrapped and exact, on either side of a branch, and of swapped operands.
function mix(a, b) {
  var wrapped = (a + b) | 0, side = a < b ? a * 3 : b * 3;
  return [wrapped, a + b, b + a, a - b, b - a, side + a * 3, a < b, b < a, a <= b][a & 7];
}
for (var i = 0, sum = 0; i < 90000; i++) sum += mix(i, 40000);
print(sum);
for (var low = 0; low < 8; low++) print(mix(0x7ffffff0 + low, 100), mix(low, -0x80000000), mix(low, low));
