/** https://nodejs.org/api/crypto.html: PBKDF2, scrypt and HKDF. The host checks the numbers, and computes. */
import type { Derivation } from '../../protocol/coding-protocol';
import { adopt } from '../buffer';
import { encode } from '../encodings';
import { requireFunction, wrongType } from '../errors';
import { bytesOf, isObject } from '../types';

const SCRYPT_OPTIONS = ['N', 'cost', 'r', 'blockSize', 'p', 'parallelization', 'maxmem'];
const INPUT_TYPES = 'of type string or an instance of ArrayBuffer, Buffer, TypedArray, or DataView';

function inputBytes(name: string, value: unknown): Uint8Array {
  if (typeof value === 'string') return encode(value, 'utf8');
  if (ArrayBuffer.isView(value) || engine.brandOf(value) === 'ArrayBuffer') return bytesOf(value as ArrayBuffer);
  throw wrongType(name, INPUT_TYPES, value);
}

function derive(method: Derivation, ...values: unknown[]): Uint8Array {
  return engine.ask('deriveKey', method, ...values);
}

/** The key is derived at once, so that wrong arguments throw as in Node. Only the report waits. */
function reportLater(key: unknown, callback: unknown): void {
  requireFunction('callback', callback);
  require<typeof import('../event-loop')>('../event-loop').inputAndOutput.push(() => callback(null, key));
}

export function pbkdf2Sync(password: unknown, salt: unknown, iterations: unknown, length: unknown, digest: unknown) {
  return adopt(
    derive('pbkdf2', inputBytes('password', password), inputBytes('salt', salt), iterations, length, digest),
  );
}

export function scryptSync(password: unknown, salt: unknown, length: unknown, options?: unknown): Uint8Array {
  const known = isObject(options) ? Object.fromEntries(SCRYPT_OPTIONS.map((name) => [name, options[name]])) : undefined;
  return adopt(derive('scrypt', inputBytes('password', password), inputBytes('salt', salt), length, known));
}

export function hkdfSync(
  digest: unknown,
  key: unknown,
  salt: unknown,
  info: unknown,
  length: unknown,
): ArrayBufferLike {
  return derive('hkdf', digest, inputBytes('ikm', key), inputBytes('salt', salt), inputBytes('info', info), length)
    .buffer;
}

export function pbkdf2(...[password, salt, iterations, length, digest, callback]: unknown[]): void {
  reportLater(
    pbkdf2Sync(password, salt, iterations, length, typeof digest === 'function' ? undefined : digest),
    callback,
  );
}

export function scrypt(password: unknown, salt: unknown, length: unknown, options: unknown, callback?: unknown): void {
  if (callback === undefined) reportLater(scryptSync(password, salt, length), options);
  else reportLater(scryptSync(password, salt, length, options), callback);
}

export function hkdf(...[digest, key, salt, info, length, callback]: unknown[]): void {
  reportLater(hkdfSync(digest, key, salt, info, length), callback);
}
