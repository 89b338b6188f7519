/** https://nodejs.org/api/crypto.html#class-hash and #class-hmac. */
import type { Buffer } from '../buffer';
import { openHash, openHmac, type Digester } from './digests';
import { encode, encodingNamed, findEncoding } from '../encodings';
import { codedError, invalidValue, requireInteger, requireString, wrongType } from '../errors';
import { inheritTransformLazily } from '../stream/lazy-transform';
import { bytesOf, isObject, isUint8Array } from '../types';

const MAX_OUTPUT_LENGTH = 2 ** 32 - 1;
const DATA_TYPES = 'of type string or an instance of Buffer, TypedArray, or DataView';

function outputLengthOf(options: unknown): number | undefined {
  const length = isObject(options) ? options.outputLength : undefined;
  if (length !== undefined) requireInteger('options.outputLength', length, 0, MAX_OUTPUT_LENGTH);
  return length;
}

function feed(digester: Digester, data: unknown, encodingName: unknown): void {
  if (typeof data !== 'string') {
    if (!ArrayBuffer.isView(data)) throw wrongType('data', DATA_TYPES, data);
    return digester.add(isUint8Array(data) ? data : bytesOf(data));
  }
  const encoding = findEncoding(encodingName) ?? 'utf8';
  if (encoding === 'hex' && data.length % 2 !== 0) {
    throw invalidValue('encoding', encodingName, `is invalid for data of length ${data.length}`);
  }
  digester.add(encoding === 'utf8' ? data : encode(data, encoding));
}

function unfinished(digester: Digester | undefined): Digester {
  if (digester === undefined) throw codedError(Error, 'ERR_CRYPTO_HASH_FINALIZED', 'Digest already called');
  return digester;
}

export class Hash {
  /** Undefined after the digest. */
  #digester: Digester | undefined;

  /** Given another hash, it goes on from that one's state. */
  constructor(algorithm: unknown, options?: unknown) {
    if (isObject(algorithm) && #digester in algorithm) {
      this.#digester = unfinished(algorithm.#digester).copy(outputLengthOf(options));
    } else {
      requireString('algorithm', algorithm);
      this.#digester = openHash(algorithm, outputLengthOf(options));
    }
  }

  copy(options?: unknown): Hash {
    return new Hash(this, options);
  }

  update(data: unknown, encoding?: unknown): this {
    feed(unfinished(this.#digester), data, encoding);
    return this;
  }

  /** A name that is no encoding's asks for a Buffer. */
  digest(encodingName?: unknown): Buffer | string {
    const encoding = findEncoding(encodingName);
    const digester = unfinished(this.#digester);
    this.#digester = undefined;
    return digester.finish(encoding);
  }
}

function keyBytes(key: unknown, options: unknown): Uint8Array {
  if (ArrayBuffer.isView(key) || engine.brandOf(key) === 'ArrayBuffer') return bytesOf(key as ArrayBuffer);
  const encoding = isObject(options) ? options.encoding : undefined;
  if (typeof key === 'string') return encode(key, encodingNamed(encoding));
  return require<typeof import('./keys')>('./keys').KeyObject.bytesOf(key);
}

export class Hmac {
  #digester: Digester | undefined;

  constructor(algorithm: unknown, key: unknown, options?: unknown) {
    requireString('hmac', algorithm);
    this.#digester = openHmac(algorithm, keyBytes(key, options));
  }

  update(data: unknown, encoding?: unknown): this {
    feed(unfinished(this.#digester), data, encoding);
    return this;
  }

  /** Unlike a hash, it gives nothing the second time. */
  digest(encodingName?: unknown): Buffer | string {
    const encoding = findEncoding(encodingName);
    const digester = this.#digester;
    this.#digester = undefined;
    if (digester !== undefined) return digester.finish(encoding);
    return encoding ? '' : require<typeof import('../buffer')>('../buffer').Buffer.alloc(0);
  }
}

const streamMethods = {
  _transform(this: Hash, chunk: unknown, encoding: unknown, done: Callback): void {
    this.update(chunk, encoding);
    done();
  },
  _flush(this: Hash, done: Callback): void {
    const digest = this.digest();
    // A program may still ask for it, once the stream has ended.
    Object.defineProperty(this, 'digest', {
      value: (name: unknown) => (findEncoding(name) ? digest.toString(name as never) : digest),
    });
    done(null, digest);
  },
};

for (const { prototype } of [Hash, Hmac]) {
  inheritTransformLazily(prototype);
  for (const [name, value] of Object.entries(streamMethods))
    Object.defineProperty(prototype, name, { value, writable: true });
}

export function hash(algorithm: unknown, input: unknown, outputEncoding: unknown = 'hex'): Buffer | string {
  requireString('algorithm', algorithm);
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) throw wrongType('input', DATA_TYPES, input);
  requireString('outputEncoding', outputEncoding);
  const encoding = outputEncoding || 'utf8';
  if (!findEncoding(encoding) && encoding.toLowerCase() !== 'buffer') throw invalidValue('outputEncoding', encoding);
  return new Hash(algorithm).update(input).digest(encoding);
}
