/** https://nodejs.org/api/crypto.html: random values, hashes and derived keys. */
import { Hash, Hmac, hash } from './crypto-hash';
import { getRandomValues, randomBytes, randomFill, randomFillSync, randomInt, randomUUID } from './crypto-random';
import { codedError } from './errors';
import { bytesOf } from './types';

type Derivations = typeof import('./crypto-derivation');

function deriving(name: keyof Derivations): Callback {
  return (...values) => (require<Derivations>('./crypto-derivation')[name] as Callback)(...values);
}

function comparedBytes(name: string, value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value) || engine.brandOf(value) === 'ArrayBuffer') return bytesOf(value as ArrayBuffer);
  const message = `The "${name}" argument must be an instance of ArrayBuffer, Buffer, TypedArray, or DataView.`;
  throw codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
}

export const crypto = { getRandomValues, randomUUID: () => randomUUID() };
Object.defineProperty(crypto, Symbol.toStringTag, { value: 'Crypto', configurable: true });

export const cryptoModule = {
  webcrypto: crypto,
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
  getHashes: () => engine.ask('hashNames'),
  timingSafeEqual: (a: unknown, b: unknown) =>
    engine.ask('timingSafeEqual', comparedBytes('buf1', a), comparedBytes('buf2', b)),
};
