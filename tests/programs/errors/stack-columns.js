// The column at which a frame waits, for each kind of call and failing operator.
function fail() {
  throw new Error();
}
const object = { fail, catch: fail, pick: () => fail, valueOf: fail };
const frozen = Object.freeze({ a: 1 });
const key = 'fail';
let missing;

// prettier-ignore
const cases = [
  () => fail(),
  () => object.fail /* ( */ (),
  () => object.catch(),
  () => object[key](),
  () => object.pick()(),
  () => (object.fail) /* ( */ (),
  () => object?.fail(),
  () => fail?.(),
  () => object.fail`text`,
  () => new fail(),
  () => missing.name,
  () => (missing) [key],
  () => { missing.name = 1; },
  () => { 'use strict'; frozen.a += 1; },
  () => { 'use strict'; frozen.a++; },
  () => 2 * (3) * object,
  () => key in missing,
  () => { const { name } = missing; },
  () => [...missing],
  () => [...object.missing],
  () => object.pick().missing.name,
  () => object?.missing.name,
  () => { missing.name += 1; },
  () => { object.missing.name++; },
  () => { delete missing.name; },
  () => { delete object.missing.name; },
  () => { const [first] = missing; },
  () => { const { name: alias } = missing; },
  () => { for (const item of object.missing); },
  () => `${Object.create(null)}`,
];
for (const run of cases) {
  try {
    run();
  } catch ({ stack }) {
    const frame = stack.split('\n').find((line) => /^ +at (?!.*(fail|valueOf))/.test(line));
    print(/(\d+:\d+)\)?$/.exec(frame)[1], run);
  }
}
