const texts = [
  '',
  ' 12 ',
  '-0',
  '1e3',
  '1e',
  '.5',
  '5.',
  '.',
  '+',
  '0x1F',
  '0b2',
  '-0x1',
  '-Infinity',
  '0x20000000000001f',
];
print(texts.map((text) => (Object.is(+text, -0) ? '-0' : +text)).join());

const values = [undefined, null, true, 0, -1.5, '2', 'b', [], [3], { valueOf: () => 4 }];
for (const a of values) {
  print(values.map((b) => [a + b, a - b, a % b, a >>> b, a < b, a >= b, a == b].join(' ')).join('|'));
}
print(2n > '1', 2n < 'x', 1n == true, '3' == 3n, 1.5 < 2n);

const hinted = { [Symbol.toPrimitive]: (hint) => hint };
print(hinted + '', `${hinted}`, hinted * 1, { string: 'key' }[hinted]);
