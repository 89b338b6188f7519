const grown = {};
for (let i = 0; i < 12; i++) grown[`key${i}`] = i + 0.5;
const symbol = Symbol('kept');
const sources = [
  { a: 1, b: 'two', c: 3.5 },
  grown,
  {},
  { a: 1, [symbol]: 2 },
  { a: 1, 0: 'element' },
  { get a() { return 'getter'; } },
  Object.freeze({ a: 1 }),
  Object.defineProperty({ a: 1 }, 'hidden', { value: 2 }),
  new (class { #secret = 1; a = 2; })(),
  'text',
  null,
];
for (let round = 0; round < 3; round++) {
  for (const source of sources) {
    const copy = { ...source, added: round };
    copy.a = copy.key11 = 'changed';
    const { a, ...rest } = source ?? {};
    print(JSON.stringify([source, copy, a, rest]), Reflect.ownKeys(copy).length, copy[symbol], rest[symbol]);
  }
}
