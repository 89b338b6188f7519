'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { useDifferential } = require('../support/differential');
const { run } = require('../support/lazuli');
const { anyBytes, anyEncoding, anyText } = require('./samples');

const COMMON = [
  'md5',
  'sha1',
  'sha224',
  'sha256',
  'sha384',
  'sha512',
  'SHA256',
  'SHA-1',
  'sha-224',
  'sha-256',
  'sha-384',
  'Sha-512',
];
const algorithm = fc.constantFrom(...COMMON, 'sha3-256', 'sha512-256', 'RSA-SHA1', 'sha-', 'sha-3-256', 'md-5');
/** Around the sizes of a block, and of the host's stage. */
const sized = fc
  .tuple(fc.constantFrom(0, 55, 56, 63, 64, 65, 111, 112, 127, 128, 129, 1025), fc.nat(255))
  .map(([size, byte]) => new Array(size).fill(byte));
const data = fc.oneof(anyText, anyBytes, sized);
const updates = fc.array(fc.tuple(data, fc.option(anyEncoding, { freq: 2 })), { maxLength: 4 });
const output = fc.option(fc.oneof(anyEncoding, fc.constant('buffer')));

describe('Hashes', () => {
  const { agrees, callsPerTurn } = useDifferential();

  it("are Node's, and so are their copies", () =>
    agrees(
      [algorithm, updates, output, fc.constantFrom(null, null, null, 32)],
      (algorithm, updates, output, length) => {
        const hash = require('crypto').createHash(algorithm);
        const copies = [];
        for (const [data, encoding] of updates) {
          copies.push(hash.copy({ outputLength: length ?? undefined }));
          hash.update(typeof data === 'string' ? data : Buffer.from([0, ...data]).subarray(1), encoding ?? undefined);
        }
        return [hash, ...copies].map((each) => each.digest(output ?? undefined));
      },
    ));

  it("give Node's HMACs", () =>
    agrees([algorithm, data, updates, output], (algorithm, key, updates, output) => {
      const hmac = require('crypto').createHmac(algorithm, typeof key === 'string' ? key : Buffer.from(key));
      for (const [data, encoding] of updates) {
        hmac.update(
          typeof data === 'string' ? data : new DataView(Uint8Array.from(data).buffer),
          encoding ?? undefined,
        );
      }
      return [hmac.digest(output ?? undefined), hmac.digest('hex')];
    }));

  const turn = (i) => {
    const { createHash, createHmac } = require('crypto');
    createHash('sha256').update(`é${i}`).update('00', 'hex').digest('hex');
    createHmac('SHA-1', 'key').update(Buffer.of(i)).digest();
  };

  it('call OpenSSL without the host', () => {
    const { host, native } = callsPerTurn(turn);
    assert.deepEqual([host, native.finishDigest], [{}, 3]);
  });

  it('ask the host where OpenSSL is not linked, or the algorithm is rare', () => {
    assert.equal(callsPerTurn(turn, { LAZULI_NO_LINKING: '1' }).host.finishHash, 2);
    assert.deepEqual(callsPerTurn((i) => require('crypto').createHash('sha3-256').update(`${i}`).digest()).host, {
      finishHash: 1,
    });
  });
});

describe('Random values', () => {
  const { callsPerTurn } = useDifferential();

  it('share calls to the host, unless they are long or told not to', () => {
    assert.deepEqual(callsPerTurn(() => [crypto.randomUUID(), require('crypto').randomBytes(16)]).host, {});
    const { host } = callsPerTurn(() => [
      require('crypto').randomUUID({ disableEntropyCache: true }),
      require('crypto').randomBytes(999),
    ]);
    assert.deepEqual(host, { fillRandomly: 2 });
  });

  it('never repeat, however the pool runs out', () => {
    const source = `const draws = Array.from({ length: 5000 }, (_, i) => require('crypto').randomBytes(24 + (i % 200)).toString('hex'));
      print(new Set(draws.flatMap((draw) => [draw.slice(0, 24), draw.slice(-24)])).size)`;
    assert.equal(run('-e', source).stdout, '10000\n');
  });
});
