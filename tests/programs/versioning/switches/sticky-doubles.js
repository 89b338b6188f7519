// An operator that has given a double goes on giving doubles, which must still serve as integers.
function hash(text, rounds) {
  var h = 0;
  for (var r = 0; r < rounds; r++) for (var i = 0; i < text.length; i++) h = (h * 31 + text.charCodeAt(i)) >>> 0;
  return h;
}
print(hash('sticky doubles', 1000), hash('a', 1), [10, 20, 30][hash('\x02', 1)]);
function scale(a, b) { return a * b; }
function half(n) { return n / 2; }
function rest(a, b) { return a % b; }
var total = 0;
for (var i = 0; i < 20000; i++) {
  total += scale(i, i === 100 ? 2 ** 30 : 3) + half(i === 15000 ? 7 : 2 * i) + rest(i * 1e6 + 0.0, 97) + rest(i + 0.0, 8);
}
print(total, 1 / scale(0, -1), 1 / half(-0), 1 / half(0), half(-4), 'abc'[scale(1, 2)], 1 / rest(-0, 3), 1 / rest(0.0, 3));
print(rest(2 ** 53, 7), rest(2 ** 70, 7), rest(-9.0, 4), rest(9.5, 4), rest(NaN, 4), rest(Infinity, 4), rest(9.0, 0));
switch (half(6)) { case 1: case 2: print('low'); break; case 3: print('three'); }
