console.log();
console.log('text', 1, -0, 2n, null, undefined, true, Symbol('s'), '100%');
console.log('%s|%d|%i|%f|%j|%O|%c|%%|%x', { a: { b: 1 } }, '42', 4.7, '1.5', [1], { k: 'v' }, 'css', 'rest');
console.log('%s and %s', 'one');
class Point {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }
}
class Pixel extends Point {}
const cycle = { name: 'cycle', list: [] };
cycle.list.push(cycle);
console.log(new Pixel(1, 2), Point, Pixel, cycle, { a: { b: { c: { d: 1 } } }, e: [[[[1]]]] });
console.log(function named() {}, async () => {}, function* steps() {}, Object.assign(() => {}, { a: 1 }), Math.max);
console.log(new Map([[{ k: 1 }, new Set(['v'])]]), new Map(), new WeakSet(), new Map([[1, 2]]).entries(), new Set([1]).keys());
console.log([1, , , 4], Object.assign([1], { extra: true }), new Array(5), [], {}, [undefined, null]);
console.log(Array.from({ length: 120 }, (_, index) => index * index));
console.log('the quick brown fox jumps over the lazy dog again and again'.split(' '));
console.log(Array.from({ length: 8 }, (_, id) => ({ id, tags: ['a', 'b'] })));
console.log({ "it's": `"quoted" it's`, 'a-b': 'line\nbreak\x01', [Symbol('key')]: 1, long: 'word '.repeat(15) + '\nmore' });
console.log({ get a() { return 1; }, set b(value) {}, get c() { return 1; }, set c(value) {} });
console.log(new Date(0), new Date(NaN), /a+/gi, new Number(-0), new String('ab'), Object(1n), Object.create(null));
console.log(new Uint8Array(3), new Float64Array([0.5]), new ArrayBuffer(2), new DataView(new ArrayBuffer(1)));
console.log(Promise.resolve({ a: 1 }), new Promise(() => {}), new Proxy({ a: 1 }, {}), (function () { return arguments; })(1));
console.log(Object.create({ inherited: 1 }), { [Symbol.toStringTag]: 'own' }, JSON, new (class extends Array {})(2));
console.log({ inner: { [Symbol.for('nodejs.util.inspect.custom')]: (depth) => `custom\nat ${depth}` } });

Error.stackTraceLimit = 0;
class ParseError extends Error {}
console.log(Object.assign(new ParseError('bad', { cause: new TypeError('why') }), { code: 7 }), [new RangeError('r')]);

console.group('group');
console.info('two\nlines', { a: 1 });
console.groupEnd();
console.count();
console.count();
console.dir({ a: { b: { c: 1 } } }, { depth: 0 });
console.table([{ a: 1, b: 'x' }, { a: 22, c: [1, 2] }, 3]);
console.table(new Map([['名前', { deep: true }]]));
console.table({ row: { a: 1, b: 2 } }, ['b']);

const { write } = process.stdout;
let captured = '';
process.stdout.write = (text) => (captured += text);
console.log('captured');
console.time('timer');
console.timeEnd('timer');
process.stdout.write = write;
print(/^captured\ntimer: [\d.]+m?s\n$/.test(captured));
