/** https://nodejs.org/api/crypto.html#class-hash and #class-hmac. The host computes. */
import type { HandleNumber } from '../protocol/coding-protocol';
import type { Buffer } from './buffer';
import { encode, encodingNamed, findEncoding } from './encodings';
import { codedError, invalidValue, requireInteger, requireString, wrongType } from './errors';
import type { HostHandle } from './host-handle';
import { bytesOf, isObject, isUint8Array } from './types';

const MAX_OUTPUT_LENGTH = 2 ** 32 - 1;
/** In bytes, or in code units. */
const STAGE_LENGTH = 1024;
const DATA_TYPES = 'of type string or an instance of Buffer, TypedArray, or DataView';

function finalized(): Error {
  return codedError(Error, 'ERR_CRYPTO_HASH_FINALIZED', 'Digest already called');
}

function outputLengthOf(options: unknown): number | undefined {
  const length = isObject(options) ? options.outputLength : undefined;
  if (length !== undefined) requireInteger('options.outputLength', length, 0, MAX_OUTPUT_LENGTH);
  return length;
}

const loadBuffer = () => require<typeof import('./buffer')>('./buffer');

/** The algorithms that the host has accepted. A hash with one of these need not be opened to check its name. */
const knownAlgorithms = new Set<string>();

function hold(number: HandleNumber): HostHandle {
  return new (require<typeof import('./host-handle')>('./host-handle').HostHandle)(number);
}

/** Text that followed this might complete its last character. */
function endsInLeadSurrogate(text: string): boolean {
  return text !== '' && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}

/** A hash or HMAC in progress. Short input is staged, since a call to the host costs more than hashing it. */
class Digester {
  /** An algorithm's name until the host has to keep some state, and undefined after the digest. */
  #state: HostHandle | string | undefined;
  /** Text for UTF-8, or bytes and perhaps room for more. */
  #stage: string | Uint8Array = '';
  #stagedLength = 0;

  constructor(state: HostHandle | string) {
    this.#state = state;
  }

  get isFinished(): boolean {
    return this.#state === undefined;
  }

  #takeStaged(): string | Uint8Array {
    const stage = this.#stage;
    const length = this.#stagedLength;
    this.#stagedLength = 0;
    if (length === 0) return '';
    return length === stage.length ? stage : (stage as Uint8Array).subarray(0, length);
  }

  /** The host's hash, with everything so far in it. */
  flush(): HandleNumber {
    if (this.#state === undefined) throw finalized();
    if (typeof this.#state === 'string') this.#state = hold(engine.ask('openHash', this.#state, undefined));
    if (this.#stagedLength > 0) engine.ask('updateHash', this.#state.number, this.#takeStaged(), undefined);
    return this.#state.number;
  }

  #makeRoomFor(data: string | Uint8Array): void {
    const fits = typeof data === typeof this.#stage && this.#stagedLength + data.length <= STAGE_LENGTH;
    if (!fits && this.#stagedLength > 0) this.flush();
  }

  #addBytes(bytes: Uint8Array): void {
    if (bytes.length > STAGE_LENGTH) return engine.ask('updateHash', this.flush(), bytes, undefined);
    this.#makeRoomFor(bytes);
    const length = this.#stagedLength + bytes.length;
    let stage = this.#stage;
    if (typeof stage === 'string') stage = new Uint8Array(length);
    else if (stage.length < length) {
      stage = new Uint8Array(STAGE_LENGTH);
      stage.set(this.#stage as Uint8Array);
    }
    stage.set(bytes, this.#stagedLength);
    this.#stage = stage;
    this.#stagedLength = length;
  }

  #addText(text: string, encoding: string): void {
    if (encoding !== 'utf8' || text.length > STAGE_LENGTH || endsInLeadSurrogate(text)) {
      return engine.ask('updateHash', this.flush(), text, encoding);
    }
    this.#makeRoomFor(text);
    this.#stage = this.#stagedLength > 0 ? this.#stage + text : text;
    this.#stagedLength += text.length;
  }

  update(data: unknown, encodingName: unknown): void {
    if (this.isFinished) throw finalized();
    if (ArrayBuffer.isView(data)) return this.#addBytes(isUint8Array(data) ? data : bytesOf(data));
    if (typeof data !== 'string') throw wrongType('data', DATA_TYPES, data);
    const encoding = findEncoding(encodingName) ?? 'utf8';
    if (encoding === 'hex' && data.length % 2 !== 0) {
      throw invalidValue('encoding', encodingName, `is invalid for data of length ${data.length}`);
    }
    this.#addText(data, encoding);
  }

  /** A name that is no encoding's asks for a Buffer. */
  finish(encodingName: unknown): Buffer | string {
    const encoding = findEncoding(encodingName);
    const state = this.#state;
    if (state === undefined) throw finalized();
    this.#state = undefined;
    const hash = typeof state === 'string' ? state : state.surrender();
    const digest = engine.ask('finishHash', hash, this.#takeStaged(), encoding);
    return typeof digest === 'string' ? digest : loadBuffer().adopt(digest);
  }
}

function startHash(algorithm: unknown, options: unknown): HostHandle | string {
  requireString('algorithm', algorithm);
  const outputLength = outputLengthOf(options);
  if (outputLength !== undefined) return hold(engine.ask('openHash', algorithm, outputLength));
  if (!knownAlgorithms.has(algorithm)) engine.ask('releaseHandle', engine.ask('openHash', algorithm, undefined));
  knownAlgorithms.add(algorithm);
  return algorithm;
}

export class Hash {
  readonly #digester: Digester;

  /** Given another hash, it goes on from that one's state. */
  constructor(algorithm: unknown, options?: unknown) {
    const isCopy = isObject(algorithm) && #digester in algorithm;
    this.#digester = new Digester(
      isCopy
        ? hold(engine.ask('copyHash', algorithm.#digester.flush(), outputLengthOf(options)))
        : startHash(algorithm, options),
    );
  }

  copy(options?: unknown): Hash {
    return new Hash(this, options);
  }

  update(data: unknown, encoding?: unknown): this {
    this.#digester.update(data, encoding);
    return this;
  }

  digest(encoding?: unknown): Buffer | string {
    return this.#digester.finish(encoding);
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
    this.#digester = new Digester(hold(engine.ask('openHmac', algorithm, keyBytes(key, options))));
  }

  update(data: unknown, encoding?: unknown): this {
    this.#digester.update(data, encoding);
    return this;
  }

  /** Unlike a hash, it gives nothing the second time. */
  digest(encoding?: unknown): Buffer | string {
    if (!this.#digester.isFinished) return this.#digester.finish(encoding);
    return findEncoding(encoding) ? '' : loadBuffer().Buffer.alloc(0);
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
