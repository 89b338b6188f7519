const { inspect, format } = require('node:util');

const withFrames = (error, last) =>
  Object.assign(error, { stack: [`${error.name}: ${error.message}`, 'a', 'b', 'c', 'd', last].join('\n    at ') });
class Base {
  get size() {
    return 1;
  }
}
class Invalid extends TypeError {}
const key = {};
const accessors = {
  get a() {
    return 1;
  },
  get b() {
    return {};
  },
  set b(value) {},
};
const proxy = new Proxy({ a: 1 }, { ownKeys: () => null.x });

for (const [value, options] of [
  [{ proxy }, { showProxy: true }],
  [[new Proxy(proxy, {})], { showProxy: true, depth: 1 }],
  [proxy],
  [withFrames(new Invalid('outer', { cause: withFrames(new Error('inner'), 'e') }), 'f')],
  [Object.assign(withFrames(new AggregateError([1], 'm'), '/node_modules/name/a.js'), { name: 'Renamed' }), { colors: true }],
  [Object.setPrototypeOf(withFrames(new RangeError('m'), 'e'), null)],
  [[new Base(), new WeakSet([key]), new WeakMap([[key, 1]]), Uint8Array.of(1)], { showHidden: true }],
  [accessors, { getters: 'get' }],
  [accessors, { getters: 'set', colors: true }],
  [[new ArrayBuffer(3), new Set([1, 2, 3])], { maxArrayLength: 2 }],
  [new Map([[1, [2]]]).entries(), { compact: false }],
  [[Object.setPrototypeOf(class A {}, null), Object.setPrototypeOf(async () => {}, null), Object.setPrototypeOf([1], {})]],
  [{ a: 1 }, { stylize: (text, style) => `<${style} ${text}>` }],
  [{ [inspect.custom]: (depth, options) => `${options.mine} ${options.showProxy}` }, { mine: 1 }],
]) {
  console.log(inspect(value, options));
}
console.log(format('%o', new Proxy({}, {})));

inspect.defaultOptions = { depth: 0 };
console.log({ a: {} }, inspect.defaultOptions.breakLength);
inspect.styles.number = 'bgBlue';
console.log(JSON.stringify(inspect(1, { colors: true })));
// Keeps the weak collections' key alive until here.
console.log(key);
