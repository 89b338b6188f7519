const util = require('node:util');
const { Console } = require('node:console');

function report(action) {
  try {
    console.log(JSON.stringify(action()));
  } catch (error) {
    console.log(error.name, error.code, error.message.slice(0, 110));
  }
}

const always = { validateStream: false };
report(() => util.styleText(['bold', 'bgRedBright', 'grey'], 'hi', always));
report(() => util.styleText('sparkly', 'hi'));
report(() => util.styleText('red', 5));
report(() => util.styleText('red', 'hi', { stream: {} }));
report(() => util.stripVTControlCharacters('\x1b[38;5;1ma\x1b[2K\x1b]8;;http://a/b\x07link\x1b]8;;\x07'));
report(() => util.toUSVString('a\ud800😀'));
report(() => util.format('%s %s %s', Uint8Array.of(1, 2), { toString: () => 'own' }, new (class Plain {})()));
report(() => util.formatWithOptions({ numericSeparator: true }, '%d %s', 12345, 12345n, 12345));
report(() => util.formatWithOptions(1));
report(() => util.parseEnv('B="x\\ny" # c\n# c\nexport A= a b #c\nC=\'q\nr\'\nD='));
report(() => [util.getSystemErrorName(-2), util.getSystemErrorMap().get(-13)]);
report(() => util.getSystemErrorName(2));
report(() => util.inherits(function () {}, {}));
report(() => [util.types.isAsyncFunction(Object.setPrototypeOf(async () => {}, null)), util.types.isSharedArrayBuffer({})]);
report(() => [util.debuglog('nothing').enabled, util._extend({ a: 1 }, { b: 2 }), util.isPrimitive(1)]);

const custom = () => {};
report(() => util.promisify(Object.assign(() => {}, { [util.promisify.custom]: custom })) === util.promisify(custom));
report(() => util.promisify(Object.assign(() => {}, { [util.promisify.custom]: 1 })));
const promised = util.promisify(Object.assign(function read(a, done) {}, { extra: 1 }));
const called = util.callbackify(async function load(a) {
  throw null;
});
report(() => [promised.name, promised.length, promised.extra, called.name, called.length]);
called.call({ id: 7 }, 1, function (error) {
  console.log(this.id, error.code, error.reason);
});

const { emitWarning } = process;
process.emitWarning = (message, type, code) => console.log(message, type, typeof code === 'string' && code);
for (const code of ['OLD', 'OLD', undefined]) util.deprecate(() => {}, 'Gone', code)();
console.countReset('absent');
console.timeEnd('absent');
process.emitWarning = emitWarning;

const written = [];
const stdout = { write: (text) => written.push(text), once() {}, removeListener() {}, listenerCount: () => 1 };
class Shouting extends Console {
  log(text) {
    super.log(String(text).toUpperCase());
  }
}
const { group, count, error } = new Shouting({ stdout, groupIndentation: 3, colorMode: true });
group('heading');
count();
error(1, 'a\nb');
Console(stdout).table(new Map([['k', 1]]).entries());
console.log(written, console instanceof Console);
report(() => new Console());
report(() => new Console({ stdout, colorMode: 'always' }));
report(() => new Console({ write: () => null.x, once() {}, removeListener() {}, listenerCount: () => 1 }).log(1));

const exception = new DOMException('text', { name: 'QuotaExceededError', cause: 1 });
console.log(exception.code, exception.cause, exception instanceof Error, exception.stack.split('\n')[0], DOMException.URL_MISMATCH_ERR);
const buffer = new ArrayBuffer(2, { maxByteLength: 4 });
report(() => structuredClone());
report(() => structuredClone(1, { transfer: [{}] }));
report(() => structuredClone(1, { transfer: [buffer, buffer] }));
report(() => [structuredClone(buffer, { transfer: [buffer] }).maxByteLength, buffer.byteLength]);
report(() => structuredClone(buffer));
report(() => structuredClone([].values()));
report(() => structuredClone(JSON.parse('{"__proto__":1}')));
report(() => typeof structuredClone(process.env));
console.log(structuredClone([Object.assign([1, , 3, ,], { name: 4 }), Object.assign([1], { name: 2 })]));
