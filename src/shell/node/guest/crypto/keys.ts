/** https://nodejs.org/api/crypto.html#class-keyobject, for secret keys alone. */
import { Buffer } from '../buffer';
import { encode, encodingNamed } from '../encodings';
import { invalidValue, wrongType } from '../errors';
import { bytesOf, isObject } from '../types';

const KINDS = 'of type string or an instance of ArrayBuffer, Buffer, TypedArray, DataView, KeyObject, or CryptoKey';
/** Only this file can make one. */
const PERMIT = {};

export class KeyObject {
  readonly #bytes: Uint8Array;

  constructor(permit: unknown, bytes: Uint8Array) {
    if (permit !== PERMIT) throw wrongType('handle', 'of type object', bytes);
    this.#bytes = bytes.slice();
  }

  /** The bytes of a key, however it is given. */
  static bytesOf(key: unknown, encoding?: unknown, name = 'key'): Uint8Array {
    if (ArrayBuffer.isView(key) || engine.brandOf(key) === 'ArrayBuffer') return bytesOf(key as ArrayBuffer);
    if (typeof key === 'string') return encode(key, encodingNamed(encoding));
    if (isObject(key) && #bytes in key) return (key as KeyObject).#bytes;
    throw wrongType(name, KINDS, key);
  }

  get type(): string {
    return 'secret';
  }

  get symmetricKeySize(): number {
    return this.#bytes.length;
  }

  get [Symbol.toStringTag](): string {
    return 'KeyObject';
  }

  export({ format = 'buffer' }: Members = {}): unknown {
    const bytes = Buffer.from(this.#bytes);
    if (format !== 'buffer' && format !== 'jwk') throw invalidValue('options.format', format);
    return format === 'jwk' ? { kty: 'oct', k: bytes.toString('base64url') } : bytes;
  }

  equals(other: KeyObject): boolean {
    return Buffer.compare(this.#bytes, other.#bytes) === 0;
  }
}

export function createSecretKey(key: unknown, encoding?: unknown): KeyObject {
  return new KeyObject(PERMIT, KeyObject.bytesOf(key, encoding));
}
