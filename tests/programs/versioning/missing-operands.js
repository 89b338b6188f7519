// An undefined or a null whose type is known, beside a number, in each operator that has a path for that.
function all(a, b) { return [a < b, a <= b, a > b, a >= b, a & b, a | b, a ^ b, a << b, a >> b, (a >>> b) | 0].join(); }
for (var value of [0, -1, 1.5, NaN, 2 ** 32 + 3, '1', true]) {
  for (var turn = 0; turn < 12; turn++) var row = [all(value, undefined), all(undefined, value), all(value, null), all(null, value)];
  print(row.join(' '));
}
print(all(null, null), all(undefined, null));
