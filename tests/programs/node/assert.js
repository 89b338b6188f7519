const assert = require('assert');

function report(check) {
  try {
    check();
    print('passed');
  } catch (error) {
    print(error.name, error.code, error.operator, error.generatedMessage, error.message);
  }
}
report(() => assert(0, 'custom'));
report(() => assert.equal(1, '1'));
report(() => assert.equal(1, 2));
report(() => assert.strictEqual(1, 2));
report(() => assert.notStrictEqual(1, 1));
report(() => assert.deepStrictEqual({ a: 1, b: 2 }, { a: 1, b: 3 }));
report(() => assert.match('abc', /x/));
report(() => assert.throws(() => {}, TypeError));
report(() => assert.throws(() => null.x, { name: 'TypeError', message: /null/ }));
report(() => assert.throws(() => null.x, RangeError, 'wrong class'));
report(() => assert.fail());
assert.rejects(async () => assert.strict.equal(1, '1'), assert.AssertionError).then(() => print('rejected'));

const passes = (check, [a, b]) => {
  try {
    return check(a, b) ?? true;
  } catch {
    return false;
  }
};
const pairs = [
  [[1, [2]], [1, ['2']]],
  [NaN, NaN],
  [0, -0],
  [{}, Object.create(null)],
  [[, 1], [undefined, 1]],
  [new Set([{ a: 1 }, { a: 2 }]), new Set([{ a: 2 }, { a: 1 }])],
  [new Map([[{}, 1]]), new Map([[{}, 2]])],
  [new Date(1), new Date(2)],
  [new Error('a'), new Error('b')],
  [Uint8Array.of(1), Buffer.from([1])],
];
for (const pair of pairs) print(passes(assert.deepEqual, pair), passes(assert.deepStrictEqual, pair));
