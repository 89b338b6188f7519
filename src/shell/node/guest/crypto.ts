/** https://nodejs.org/api/crypto.html: random values, hashes, derived keys and symmetric ciphers. */
import { addConstants } from './absent/constants';
import { Hash, Hmac, hash } from './crypto/hash';
import { getRandomValues, randomBytes, randomFill, randomFillSync, randomInt, randomUUID } from './crypto/random';
import { addRefusals, codedError } from './errors';
import { defineLazily } from './lazy';
import { bytesOf } from './types';

type Derivations = typeof import('./crypto/derivation');

type CipherArguments = [algorithm: unknown, key: unknown, iv: unknown, options?: Members];

const loadKeys = () => require<typeof import('./crypto/keys')>('./crypto/keys');
const loadCiphers = () => require<typeof import('./crypto/ciphers')>('./crypto/ciphers');

function deriving(name: keyof Derivations): Callback {
  return (...values) => (require<Derivations>('./crypto/derivation')[name] as Callback)(...values);
}

function comparedBytes(name: string, value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value) || engine.brandOf(value) === 'ArrayBuffer') return bytesOf(value as ArrayBuffer);
  const message = `The "${name}" argument must be an instance of ArrayBuffer, Buffer, TypedArray, or DataView.`;
  throw codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
}

const WEB_DIGESTS = /^SHA-(1|256|384|512)$/i;

async function digest(algorithm: unknown, data: unknown): Promise<ArrayBufferLike> {
  const name = `${typeof algorithm === 'object' ? (algorithm as Members | null)?.name : algorithm}`;
  if (WEB_DIGESTS.test(name)) {
    const result = new Hash(name.replace('-', '').toLowerCase()).update(comparedBytes('data', data)).digest();
    return new Uint8Array(result as Uint8Array).buffer;
  }
  const { DOMException } = require<typeof import('./web/dom-exception')>('./web/dom-exception');
  throw new DOMException('Unrecognized algorithm name', 'NotSupportedError');
}

const subtle = addRefusals(
  { digest },
  'crypto.subtle',
  'encrypt decrypt sign verify generateKey deriveKey deriveBits importKey exportKey wrapKey unwrapKey',
);

export const crypto = { subtle, getRandomValues, randomUUID: () => randomUUID() };
Object.defineProperty(crypto, Symbol.toStringTag, { value: 'Crypto', configurable: true });

export const cryptoModule = {
  webcrypto: crypto,
  subtle,
  getFips: () => engine.ask('usesFips'),
  getRandomValues,
  randomBytes,
  randomFill,
  randomFillSync,
  randomInt,
  randomUUID,
  Hash,
  Hmac,
  createHash: (algorithm: unknown, options?: unknown) => new Hash(algorithm, options),
  createHmac: (algorithm: unknown, key: unknown, options?: unknown) => new Hmac(algorithm, key, options),
  hash,
  pbkdf2: deriving('pbkdf2'),
  pbkdf2Sync: deriving('pbkdf2Sync'),
  scrypt: deriving('scrypt'),
  scryptSync: deriving('scryptSync'),
  hkdf: deriving('hkdf'),
  hkdfSync: deriving('hkdfSync'),
  createSecretKey: (key: unknown, encoding?: unknown) => loadKeys().createSecretKey(key, encoding),
  createCipheriv: (...values: CipherArguments) => new (loadCiphers().Cipheriv)(...values),
  createDecipheriv: (...values: CipherArguments) => new (loadCiphers().Decipheriv)(...values),
  getCiphers: () => engine.ask('cipherNames'),
  getHashes: () => engine.ask('hashNames'),
  timingSafeEqual: (a: unknown, b: unknown) =>
    engine.ask('timingSafeEqual', comparedBytes('buf1', a), comparedBytes('buf2', b)),
};

defineLazily(cryptoModule, {
  KeyObject: () => loadKeys().KeyObject,
  Cipheriv: () => loadCiphers().Cipheriv,
  Decipheriv: () => loadCiphers().Decipheriv,
});
addConstants(cryptoModule, 'crypto', 'constants');
addRefusals(
  cryptoModule,
  'crypto',
  'checkPrime checkPrimeSync createDiffieHellman createDiffieHellmanGroup createECDH ' +
    'createPrivateKey createPublicKey createSign createVerify diffieHellman generatePrime ' +
    'generatePrimeSync getCipherInfo getCurves getDiffieHellman generateKeyPair generateKeyPairSync ' +
    'generateKey generateKeySync privateDecrypt privateEncrypt publicDecrypt publicEncrypt sign verify setEngine setFips ' +
    'secureHeapUsed Certificate Cipher Decipher DiffieHellman DiffieHellmanGroup ECDH Sign ' +
    'Verify X509Certificate',
);
