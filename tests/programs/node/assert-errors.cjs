const assert = require('node:assert');

const describe = (error) => `${error.name} ${error.code} ${error.operator} ${error.generatedMessage} ${error.message}`.replace(/\n +at .*/g, '');
function report(check) {
  try {
    check();
    console.log('passed');
  } catch (error) {
    console.log(describe(error));
  }
}
const throwing = (value) => () => {
  throw value;
};
const failure = Object.assign(new TypeError('a'), { code: 'E', info: { n: 1 } });
const named = function isFine() {
  return 1;
};

for (const given of [
  [{}], [5], ['a'], ['b'], ['b', 'c'], [null], [TypeError], [RangeError], [RangeError, 'custom'], [class TypeError extends Error {}],
  [named], [() => true], [/^TypeError: a$/], [/b/], [new TypeError('a')], [new Error('a')], [{ code: 'E', message: /a/ }],
  [{ message: /a/, info: { n: '1' } }], [{ absent: undefined }], [{ code: 'F' }, 'custom'],
]) {
  report(() => assert.throws(throwing(failure), ...given));
}
for (const expected of ['a', Error, { a: 1 }, () => false]) report(() => assert.throws(throwing('a'), expected));
report(() => assert.throws(() => {}, TypeError, 'why'));
report(() => assert.throws(42));
for (const given of [[], ['why'], [TypeError, 'why'], [RangeError], [/a/], [{ code: 'E' }], [() => true]]) {
  report(() => assert.doesNotThrow(throwing(failure), ...given));
}
for (const value of [null, 0, '', failure, new RangeError(), { message: 'text' }, {}]) report(() => assert.ifError(value));

report(() => assert.match(1, /1/));
report(() => assert.match('a', 'a'));
report(() => assert.doesNotMatch('a', /a/));
report(() => assert.match('a', /b/, failure));
report(() => assert.strictEqual(1));
report(() => assert.fail('why'));
report(() => assert.fail(failure));
report(() => assert.ok());
report(() => assert.strictEqual(1, 2, 'custom'));
report(() => assert.deepStrictEqual([1], [2], 'custom'));
report(() => assert.notStrictEqual(1, 1, 'custom'));
report(() => require('node:assert').ok(0));
report(() => assert(failure.code === ')'));
report(() => assert.strict.ok(/[(]/.test('a')));
report(() => {
  assert.ok(
    failure.info.n > 1, // )
  );
});
report(() => new assert.AssertionError());

const error = new assert.AssertionError({ actual: 1, expected: 2, operator: '<' });
console.log(String(error), Object.keys(error), error.stack.split('\n')[0], assert.strictEqual.name);
for (const action of [() => assert.throws(1), () => require('node:fs').statSync(true)]) {
  try {
    action();
  } catch (coded) {
    console.log(String(coded), coded.stack.split('\n')[0], coded.constructor === TypeError, Object.keys(coded));
  }
}

(async () => {
  for (const check of [
    () => assert.rejects(() => 1),
    () => assert.rejects({ then() {} }),
    () => assert.rejects(throwing(failure)),
    () => assert.rejects(Promise.resolve(), TypeError),
    () => assert.rejects(Promise.reject(failure), { code: 'F' }),
    () => assert.rejects(Promise.reject(failure), 'a'),
    () => assert.rejects(async () => throwing(failure)(), /a/),
    () => assert.doesNotReject(Promise.reject(failure)),
  ]) {
    console.log(await check().then(() => 'passed', describe));
  }
})();
