const { isAscii, isUtf8, transcode } = require('node:buffer');
const attempt = require('./fixtures/attempt.cjs');

const calls = {
  write: [['ab€'], ['éé', 0, 3], ['ab', 3, 'utf16le'], ['\u{1f600}', 2, 'ucs2'], ['a', 5], ['a', 0, 9], ['a', null], [1]],
  fill: [['xy', 1], ['zz', 'hex'], [''], [258, 1, 2], [new Uint16Array([0x102])], ['a', -1], ['a', 0, 5], ['a', 0, 1, 1]],
  copy: [[new Uint8Array(2), '1', 1.5], [new Uint8Array(2), 0, 5], [new Uint8Array(2), 0, 0, -1], [[]]],
  compare: [[Buffer.from('bc'), 0, 2, 1, 3], [Buffer.from('a'), 0, 2], [Buffer.from('a'), 1, 1, 2, 1]],
  indexOf: [[98 + 256], ['', 9], ['c', -2], ['\u6362', 0, 'utf16le'], [null], ['a', 0, 'klingon']],
  lastIndexOf: [['a', -9], ['cd', NaN], ['b', null]],
  toString: [['hex', -1, 2.5], ['hex', 3, 1], [null], ['klingon']],
  utf8Slice: [[1, 3], [0, 5]],
  latin1Write: [['éé', 3]],
  readUIntBE: [[0, 3], [0], [undefined, 1], [0, 7]],
  readInt16LE: [[3], [0.5], ['0']],
  writeInt8: [[128], ['7', 1]],
  writeBigUInt64LE: [[-1n], [1n]],
};
for (const [name, lists] of Object.entries(calls)) {
  lists.forEach((values, index) => {
    const buffer = Buffer.from('abcd');
    attempt(`${name} ${index}`, () => `${escape(buffer[name](...values))} ${buffer.toString('hex')}`);
  });
}

const sources = [{ length: 2, 0: 7 }, { valueOf: () => 'v' }, { [Symbol.toPrimitive]: () => 'p' }, new Set([1]), 1];
sources.forEach((source, index) => attempt(`from ${index}`, () => Buffer.from(source)));
attempt('from beyond', () => Buffer.from(new ArrayBuffer(4), 2, 3));
attempt('from as a callback', () => ['a', 'b'].map(Buffer.from));
attempt('copyBytesFrom', () => Buffer.copyBytesFrom(new Uint16Array([1, 2, 3]), 1, 1));
attempt('alloc', () => Buffer.alloc(3, 'YWI', 'base64'));
attempt('concat', () => [Buffer.concat([], 2), Buffer.concat([Buffer.from('a')], 2)]);
attempt('byteLength', () => Buffer.byteLength('é', 'klingon'));
attempt('on a Uint8Array', () => Buffer.prototype.readUInt16BE.call(Uint8Array.of(1, 2)));
attempt('extra properties', () => Object.assign(Buffer.from('a'), { tag: 1 }));
attempt('module', () => [isUtf8(Buffer.of(0xc3)), isAscii(Buffer.of(1)), transcode(Buffer.from('é'), 'utf8', 'binary')]);
