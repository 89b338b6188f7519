// The subject falls in a gap, outside the table, and off the integers.
function name(x) {
  switch (x) {
    case -2: return 'minus two';
    case 0: case 1: return 'small';
    case 2: x += 10;
    case 3: return x;
    case 5: break;
    case 6: case 7: case 9: return x * 1.5;
    default: return 'other';
  }
  return 'five';
}
var seen = [];
for (var i = 0; i < 60; i++) seen.push(name(i % 4));
print(seen.slice(-4).join());
print([-3, -2, -1, 4, 5, 6, 7, 8, 9, 10, 2147483647, -2147483648, -0, 3.0, 6.5, '3', NaN, null].map(name).join());
