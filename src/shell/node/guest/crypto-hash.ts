/** https://nodejs.org/api/crypto.html#class-hash and #class-hmac. The host computes. */
import type { Buffer } from './buffer';
import { decode, encode, encodingNamed, findEncoding } from './encodings';
import { codedError, invalidValue, requireInteger, requireString, wrongType } from './errors';
import { HostHandle } from './host-handle';
import { bytesOf, isObject } from './types';

const MAX_OUTPUT_LENGTH = 2 ** 32 - 1;
const DATA_TYPES = 'of type string or an instance of Buffer, TypedArray, or DataView';

function finalized(): Error {
  return codedError(Error, 'ERR_CRYPTO_HASH_FINALIZED', 'Digest already called');
}

function outputLengthOf(options: unknown): number | undefined {
  const length = isObject(options) ? options.outputLength : undefined;
  if (length !== undefined) requireInteger('options.outputLength', length, 0, MAX_OUTPUT_LENGTH);
  return length;
}

/** A name that is no encoding's asks for a Buffer. */
function present(digest: Uint8Array, encodingName: unknown): Buffer | string {
  const encoding = findEncoding(encodingName);
  return encoding ? decode(digest, encoding) : require<typeof import('./buffer')>('./buffer').adopt(digest);
}

/** A hash or HMAC in progress. */
class Digester {
  #handle: HostHandle | undefined;

  constructor(handle: HostHandle) {
    this.#handle = handle;
  }

  get isFinished(): boolean {
    return this.#handle === undefined;
  }

  get handle(): HostHandle {
    if (this.#handle === undefined) throw finalized();
    return this.#handle;
  }

  update(data: unknown, encodingName: unknown): void {
    const { number } = this.handle;
    if (ArrayBuffer.isView(data)) return engine.ask('updateHash', number, bytesOf(data), undefined);
    if (typeof data !== 'string') throw wrongType('data', DATA_TYPES, data);
    const encoding = findEncoding(encodingName);
    if (encoding === 'hex' && data.length % 2 !== 0) {
      throw invalidValue('encoding', encodingName, `is invalid for data of length ${data.length}`);
    }
    engine.ask('updateHash', number, data, encoding);
  }

  finish(): Uint8Array {
    const { handle } = this;
    const digest = engine.ask('finishHash', handle.number);
    this.#handle = undefined;
    handle.release();
    return digest;
  }
}

export class Hash {
  readonly #digester: Digester;

  /** Given another hash, it goes on from that one's state. */
  constructor(algorithm: unknown, options?: unknown) {
    const isCopy = isObject(algorithm) && #digester in algorithm;
    if (!isCopy) requireString('algorithm', algorithm);
    const number = isCopy
      ? engine.ask('copyHash', algorithm.#digester.handle.number, outputLengthOf(options))
      : engine.ask('openHash', algorithm as string, outputLengthOf(options));
    this.#digester = new Digester(HostHandle.hold(number));
  }

  copy(options?: unknown): Hash {
    return new Hash(this, options);
  }

  update(data: unknown, encoding?: unknown): this {
    this.#digester.update(data, encoding);
    return this;
  }

  digest(encoding?: unknown): Buffer | string {
    return present(this.#digester.finish(), encoding);
  }
}

function keyBytes(key: unknown, options: unknown): Uint8Array {
  if (ArrayBuffer.isView(key) || engine.brandOf(key) === 'ArrayBuffer') return bytesOf(key as ArrayBuffer);
  if (typeof key === 'string') return encode(key, encodingNamed(isObject(options) ? options.encoding : undefined));
  const kinds = 'ArrayBuffer, Buffer, TypedArray, DataView, KeyObject, or CryptoKey';
  throw wrongType('key', `of type string or an instance of ${kinds}`, key);
}

export class Hmac {
  readonly #digester: Digester;

  constructor(algorithm: unknown, key: unknown, options?: unknown) {
    requireString('hmac', algorithm);
    this.#digester = new Digester(HostHandle.hold(engine.ask('openHmac', algorithm, keyBytes(key, options))));
  }

  update(data: unknown, encoding?: unknown): this {
    this.#digester.update(data, encoding);
    return this;
  }

  /** Unlike a hash, it gives nothing the second time. */
  digest(encoding?: unknown): Buffer | string {
    return present(this.#digester.isFinished ? new Uint8Array(0) : this.#digester.finish(), encoding);
  }
}

export function hash(algorithm: unknown, input: unknown, outputEncoding: unknown = 'hex'): Buffer | string {
  requireString('algorithm', algorithm);
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) throw wrongType('input', DATA_TYPES, input);
  requireString('outputEncoding', outputEncoding);
  const encoding = outputEncoding || 'utf8';
  if (!findEncoding(encoding) && encoding.toLowerCase() !== 'buffer') throw invalidValue('outputEncoding', encoding);
  return new Hash(algorithm).update(input).digest(encoding);
}
