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
// More cases than a block may have versions, with gaps, fall-through, and the same subject searched again inside.
var cases = Array.from({ length: 60 }, (_, n) => (n % 7 === 3 ? '' : `case ${n - 9}: total += ${n}; ${n % 4 ? 'break;' : ''}`)).join('');
var wide = Function('x', `var total = 0; switch (x) { case 70: switch (x) { ${cases} case 70: total = -1; } break; ${cases} default: total += 0.5; } return total;`);
for (i = 0, seen = []; i < 9000; i++) seen[i % 90] = wide((i % 90) - 12);
print(seen.join());
