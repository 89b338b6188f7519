/** https://nodejs.org/api/crypto.html#class-hash and #class-hmac. The host computes. */
import type { Buffer } from './buffer';
import { decode, encode, encodingNamed, findEncoding } from './encodings';
import { codedError, invalidValue, requireInteger, requireString, wrongType } from './errors';
import { HostHandle } from './host-handle';
import { bytesOf, isObject } from './types';

const MAX_OUTPUT_LENGTH = 2 ** 32 - 1;
const STAGE_BYTES = 1024;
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
  /** Short runs of bytes gather here, since a call to the host costs more than hashing them. */
  #stage: Uint8Array | undefined;
  #stagedLength = 0;

  constructor(handle: HostHandle) {
    this.#handle = handle;
  }

  get isFinished(): boolean {
    return this.#handle === undefined;
  }

  /** The host's hash, with everything so far in it. */
  flush(): HostHandle {
    if (this.#handle === undefined) throw finalized();
    if (this.#stagedLength > 0) {
      engine.ask('updateHash', this.#handle.number, this.#stage!.subarray(0, this.#stagedLength), undefined);
      this.#stagedLength = 0;
    }
    return this.#handle;
  }

  #addBytes(bytes: Uint8Array): void {
    if (bytes.length > STAGE_BYTES) return engine.ask('updateHash', this.flush().number, bytes, undefined);
    if (this.#stagedLength + bytes.length > STAGE_BYTES) this.flush();
    (this.#stage ??= new Uint8Array(STAGE_BYTES)).set(bytes, this.#stagedLength);
    this.#stagedLength += bytes.length;
  }

  update(data: unknown, encodingName: unknown): void {
    if (this.isFinished) throw finalized();
    if (ArrayBuffer.isView(data)) return this.#addBytes(bytesOf(data));
    if (typeof data !== 'string') throw wrongType('data', DATA_TYPES, data);
    const encoding = findEncoding(encodingName);
    if (encoding === 'hex' && data.length % 2 !== 0) {
      throw invalidValue('encoding', encodingName, `is invalid for data of length ${data.length}`);
    }
    engine.ask('updateHash', this.flush().number, data, encoding);
  }

  finish(): Uint8Array {
    const handle = this.flush();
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
      ? engine.ask('copyHash', algorithm.#digester.flush().number, outputLengthOf(options))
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
