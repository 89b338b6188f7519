// ASCII is ordered without the host, so every pair of units, and short words around the edges of that, must agree with it.
const units = Array.from({ length: 130 }, (_, code) => String.fromCharCode(code));
const sign = (order) => '<=>'[order + 1];
for (const left of units) print(units.map((right) => sign(left.localeCompare(right, 'en'))).join(''));

const pieces = ['', 'a', 'A', 'b', 'l', '<', ' ', '\0', '\u0301', '\u0338', '\u00b7', '\u00e1'];
const words = pieces.flatMap((first) => pieces.flatMap((second) => [first + second, `a${first}${second}B`]));
for (const locale of [undefined, 'en-GB', 'da']) {
  for (const left of words) print(words.map((right) => sign(left.localeCompare(right, locale))).join(''));
}
print('a'.localeCompare('A', 'en', { sensitivity: 'base' }), 'a10'.localeCompare('a2', undefined, { numeric: true }));
