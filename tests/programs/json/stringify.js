const value = {
  numbers: [1, -0, 1.5, NaN, Infinity, new Number(2)],
  skipped: [undefined, () => {}, Symbol(), ,],
  gone: undefined,
  text: ['"\\\b\t\n\v\f\r\x01', '€😀\ud800', new String('s')],
  empty: [{}, []],
  7: new Boolean(false),
  custom: { toJSON: (key) => key + '!' },
  get late() {
    return null;
  },
};
for (const space of [undefined, 2, 99, '--', new String('0123456789ab')]) print(JSON.stringify(value, null, space));
print(JSON.stringify(value, ['empty', 7, 'empty', {}, new String('late')]));
print(JSON.stringify(value, (key, item) => (typeof item === 'number' ? key : item)));
print(JSON.stringify(undefined), JSON.stringify(new Proxy([1, { a: 2 }], {})));

const cycle = [[]];
cycle[0].push({ cycle });
let deep = [];
for (let i = 0; i < 1e6; i++) deep = [deep];
for (const bad of [cycle, 1n, deep]) {
  try {
    JSON.stringify(bad);
  } catch (error) {
    print(error.name);
  }
}
