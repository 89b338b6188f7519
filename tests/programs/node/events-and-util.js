const EventEmitter = require('events');
const util = require('util');

function Legacy() {
  EventEmitter.call(this);
}
util.inherits(Legacy, EventEmitter);
const emitter = new Legacy();
const listener = (value) => print('on', value);
emitter.on('x', listener).once('x', (value) => print('once', value));
emitter.prependListener('x', () => emitter.off('x', listener));
print(emitter.emit('x', 1), emitter.emit('x', 2), emitter.emit('y'), emitter.listenerCount('x'), emitter.eventNames());
try {
  emitter.emit('error', 'text');
} catch (error) {
  print(error.code, error.message);
}
EventEmitter.once(emitter, 'later').then(print);
emitter.emit('later', 1, 2);

const nested = { b: [1, { c: new Map([[1, 2]]) }], a: 'text' };
for (const options of [{ depth: 0 }, { sorted: true, depth: null }, { compact: false }, { colors: true }, { breakLength: 10 }]) {
  print(util.inspect(nested, options));
}
print(util.format('%s: %o', 'list', [1]), util.inspect('a'), util.stripVTControlCharacters('\x1b[1mbold\x1b[22m'));
print(util.types.isDate(new Date()), util.types.isMap(Object.create(Map.prototype)), util.types.isUint8Array(Buffer.alloc(0)));
util.promisify((x, done) => done(null, x + 1))(1).then(print);

const original = { date: new Date(0), set: new Set([[1]]), bytes: Uint8Array.of(1, 2), pattern: /a/g, holes: [, 1] };
original.self = original;
const copy = structuredClone(original);
console.log(copy, copy.self === copy, copy.bytes.buffer === original.bytes.buffer, util.isDeepStrictEqual(copy, original));
try {
  structuredClone({ symbol: Symbol('s') });
} catch (error) {
  print(error.name, error.code, error.message);
}

process.env.LAZULI_TEST = 1;
print(typeof process.env.LAZULI_TEST, process.hrtime().length, typeof process.hrtime.bigint(), performance.now() > 0);
print(String(process), global === globalThis, Array.isArray(process.argv), process.exitCode);
