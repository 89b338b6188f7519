const attempt = (work) => {
  try {
    console.log(work());
  } catch (error) {
    print(error.name, error.code, error.message);
  }
};
const text = Buffer.from('héllo €😀');
console.log(text, text.length, text instanceof Uint8Array, Buffer.isBuffer(text.slice(1)), JSON.stringify(text.subarray(0, 2)));
for (const encoding of ['hex', 'base64', 'base64url', 'latin1', 'utf16le']) {
  print(text.toString(encoding), Buffer.from(text.toString(encoding), encoding).length);
}
print(text.indexOf('€'), text.lastIndexOf(0x6c), text.includes('x'), text.toString('utf8', 1, 3), Buffer.byteLength('€'));
console.log(Buffer.concat([Buffer.alloc(3, 'ab'), Buffer.from([257, -1])]), Buffer.alloc(60), Buffer.compare(text, Buffer.from('i')));

const numbers = Buffer.alloc(16);
print(numbers.writeInt16BE(-2), numbers.writeUInt32LE(0xdeadbeef, 2), numbers.writeDoubleBE(0.1, 8), numbers.write('€€', 12));
console.log(numbers, numbers.readInt8(1), numbers.readInt32LE(2), numbers.readUIntBE(0, 6), numbers.readBigUInt64BE());
console.log(text.copy(numbers, 14), numbers.swap16(), numbers.map((byte) => byte & 1));
attempt(() => numbers.readUInt32BE(13));
attempt(() => numbers.writeUInt8(256));
attempt(() => text.toString('klingon'));

const decoder = new TextDecoder();
const bytes = new TextEncoder().encode('\ufeffa€😀');
print([...bytes].map((byte) => decoder.decode(Uint8Array.of(byte), { stream: true })).join('|'));
console.log(new TextEncoder().encodeInto('a€😀', new Uint8Array(6)), new TextDecoder('utf-16le').decode(Uint8Array.of(65, 0)));
attempt(() => new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.of(0xff)));
const { StringDecoder } = require('string_decoder');
const pieces = new StringDecoder();
print(pieces.write(text.subarray(0, 2)), pieces.write(text.subarray(2, 12)), pieces.end());
print(btoa('h\xe9'), atob(' aOk= '));
attempt(() => btoa('€'));
attempt(() => atob('a*'));

const { createHash, createHmac, randomBytes, randomUUID } = require('crypto');
print(createHash('sha256').update('a').update(text).digest('hex'), createHmac('md5', 'key').update('a').digest('base64'));
print(randomBytes(5).length, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(randomUUID()));
