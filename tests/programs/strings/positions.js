// Every kind of position, on a flat string, a rope, a slice and a wide string.
const long = 'the quick brown fox jumps over the lazy dog';
const texts = ['', 'abc', long + '!' + long.length, long.slice(4, 39), 'añ€😀z'];
const positions = [
  undefined,
  null,
  NaN,
  -0,
  1,
  1.9,
  '2',
  4,
  -1,
  -2.5,
  99,
  -99,
  2 ** 31,
  2 ** 32 + 1,
  Infinity,
  -Infinity,
];
for (const text of texts) {
  for (const method of ['charAt', 'charCodeAt', 'codePointAt', 'at']) {
    print(method, JSON.stringify(positions.map((position) => text[method](position))));
  }
  for (const method of ['slice', 'substring', 'substr']) {
    print(method, positions.map((start) => positions.map((end) => text[method](start, end).length).join('')).join());
  }
  for (const method of ['indexOf', 'lastIndexOf', 'includes', 'startsWith', 'endsWith']) {
    for (const target of ['', 'b', 'the', '€']) print(method, positions.map((at) => +text[method](target, at)).join());
  }
}
