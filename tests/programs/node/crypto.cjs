const crypto = require('node:crypto');
const attempt = require('./fixtures/attempt.cjs');
const { createHash, createHmac } = crypto;

attempt('outputLength', () => createHash('shake128', { outputLength: 4 }).update('abc').digest('hex'));
attempt('unknown', () => createHash('klingon'));
for (const data of [5, [1], new ArrayBuffer(2), new DataView(new ArrayBuffer(2))]) {
  attempt('update', () => createHash('md5').update(data).digest('base64url'));
}
const pieces = createHash('md5');
for (const size of [1, 600, 600, 2000, 3]) pieces.update(Buffer.alloc(size, size)).update(size < 9 ? 'é' : Buffer.of(1));
attempt('pieces', () => [pieces.update(Buffer.of(2)).copy().digest('hex'), pieces.digest('hex')]);
attempt('odd hex', () => createHash('md5').update('abc', 'hex'));
const first = createHash('sha1').update('61', 'hex');
const second = first.copy().update('b');
attempt('copy', () => [first.digest('hex'), second.digest()]);
const third = createHash('md5');
attempt('twice', () => first.digest());
attempt('after the digest', () => second.update('a'));
attempt('unaffected', () => third.digest('hex'));
const hmac = createHmac('md5', '6b', { encoding: 'hex' }).update('a');
attempt('hmac', () => [hmac.digest('hex'), hmac.digest('hex')]);
attempt('hmac key', () => createHmac('md5', 1));
attempt('hash', () => [crypto.hash('md5', 'a'), crypto.hash('md5', 'a', 'buffer'), crypto.getHashes().includes('sha256')]);
attempt('timingSafeEqual', () => crypto.timingSafeEqual(Uint16Array.of(1), Buffer.of(1, 0)));
attempt('unequal lengths', () => crypto.timingSafeEqual(Buffer.of(1), Buffer.of(1, 0)));
attempt('pbkdf2', () => crypto.pbkdf2Sync('é', Uint16Array.of(1), 2, 8, 'sha256'));
attempt('no iterations', () => crypto.pbkdf2Sync('a', 'b', 0, 8, 'sha256'));
attempt('no digest', () => crypto.pbkdf2('a', 'b', 1, 8, () => {}));
attempt('scrypt', () => crypto.scryptSync('a', new ArrayBuffer(2), 8, { cost: 16 }));
attempt('scrypt cost', () => crypto.scryptSync('a', 'b', 8, { N: 3 }));
attempt('hkdf', () => Buffer.from(crypto.hkdfSync('sha1', 'a', 'b', '', 8)));
attempt('hkdf salt', () => crypto.hkdfSync('sha1', 'a', 5, '', 8));
process.once('beforeExit', () => crypto.scrypt('a', 'b', 4, { N: 2 }, (error, key) => console.log(Boolean(error), key)));

attempt('elements', () => crypto.randomFillSync(new BigUint64Array(4), 1, 2).map((each) => (each ? 1n : 0n)));
attempt('beyond', () => crypto.randomFillSync(new Uint16Array(2), 1, 2));
attempt('randomInt', () => [...new Set(Array.from({ length: 200 }, () => crypto.randomInt(-1, 2)))].sort());
attempt('empty range', () => crypto.randomInt(2, 2));
attempt('floats', () => crypto.getRandomValues(new Float32Array(1)));
attempt('quota', () => crypto.getRandomValues(new Uint8Array(65537)));
attempt('randomBytes', () =>
  crypto.randomBytes(3, (error, bytes) => {
    console.log(error, bytes.length);
    crypto.randomFill(bytes, 1, (error, same) => {
      console.log(error, same === bytes);
      crypto.randomInt(1, console.log);
    });
  }),
);
