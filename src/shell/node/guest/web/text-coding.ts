/** https://encoding.spec.whatwg.org/#api and https://html.spec.whatwg.org/#atob */
import { decode, encode, leadingOnes, unfinishedUtf8Length, writeText } from '../encodings';
import { requireArguments, requireString, wrongType } from '../errors';
import type { HostHandle } from '../host-handle';
import { bytesOf, isUint8Array, joinBytes } from '../types';

const inspectCustom = Symbol.for('nodejs.util.inspect.custom');
const { coding } = engine;
const NO_BYTES = new Uint8Array(0);
const BYTE_ORDER_MARK = 0xfeff;
/** The host knows the others. */
const COMMON_LABELS = new Map([
  ['utf-8', 'utf-8'],
  ['utf8', 'utf-8'],
  ['utf-16le', 'utf-16le'],
  ['latin1', 'windows-1252'],
  ['ascii', 'windows-1252'],
]);

function optionsOf(options: unknown): Members {
  if (typeof options !== 'object' && typeof options !== 'function')
    throw wrongType('options', 'of type object', options);
  return (options ?? {}) as Members;
}

function showName(coder: object, { stylize }: Members): unknown {
  return (stylize as Callback)(`[${coder.constructor.name}]`, 'special');
}

export class TextEncoder {
  get encoding(): string {
    return 'utf-8';
  }

  encode(text: unknown = ''): Uint8Array {
    return encode(`${text}`, 'utf8');
  }

  encodeInto(text: unknown, destination: unknown): { read: number; written: number } {
    requireString('src', text);
    if (!isUint8Array(destination)) throw wrongType('dest', 'an instance of Uint8Array', destination);
    const written = writeText(destination, text, 'utf8');
    let read = 0;
    // A character's first byte is no continuation, and tells whether it took two code units.
    for (let index = 0; index < written; index++) {
      if ((destination[index] & 0xc0) !== 0x80) read += destination[index] >= 0xf0 ? 2 : 1;
    }
    return { read, written };
  }

  get [Symbol.toStringTag](): string {
    return 'TextEncoder';
  }

  [inspectCustom](depth: number, options: Members): unknown {
    return depth < 0 ? showName(this, options) : { encoding: this.encoding };
  }
}

/** Whether more bytes could make a character of these. If none could, a stream reports the error at once. */
function mayBeCompleted(start: Uint8Array): boolean {
  if (start.length === 1) return start[0] >= 0xc2 && start[0] <= 0xf4;
  const completed = new Uint8Array(leadingOnes(start[0])).fill(0x80);
  completed.set(start);
  return coding.decodeBytes(completed, 'utf8', 0, completed.length) !== undefined;
}

/** Undefined for what the host must decode: all but well-formed UTF-8 and UTF-16LE, and ASCII. */
function decodeWhole(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding === 'utf-16le') {
    const text = bytes.length % 2 === 0 ? coding.decodeBytes(bytes, 'utf16le', 0, bytes.length) : undefined;
    return text?.isWellFormed() ? text : undefined;
  }
  if (encoding !== 'utf-8' && encoding !== 'windows-1252') return undefined;
  const text = coding.decodeBytes(bytes, 'utf8', 0, bytes.length);
  return encoding === 'utf-8' || text?.length === bytes.length ? text : undefined;
}

/** A stream of UTF-8 is decoded here until its first malformed chunk, and any other by the host. */
export class TextDecoder {
  readonly #encoding: string;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  /** The start of a character that the last chunk cut off. */
  #held: Uint8Array = NO_BYTES;
  /** Whether the stream has given a character, after which U+FEFF is no byte order mark. */
  #hasBegun = false;
  /** The host's decoder, until the stream's last chunk. */
  #stream: HostHandle | undefined;

  constructor(label: unknown = 'utf-8', options: unknown = null) {
    const name = `${label}`;
    const { fatal, ignoreBOM } = optionsOf(options);
    this.#encoding = COMMON_LABELS.get(name.toLowerCase()) ?? engine.ask('webEncodingOf', name);
    this.#fatal = Boolean(fatal);
    this.#ignoreBOM = Boolean(ignoreBOM);
  }

  get encoding(): string {
    return this.#encoding;
  }

  get fatal(): boolean {
    return this.#fatal;
  }

  get ignoreBOM(): boolean {
    return this.#ignoreBOM;
  }

  decode(input: ArrayBufferView | ArrayBuffer = NO_BYTES, options: unknown = null): string {
    if (!ArrayBuffer.isView(input) && engine.brandOf(input) !== 'ArrayBuffer') {
      throw wrongType('input', 'an instance of ArrayBuffer or ArrayBufferView', input);
    }
    const isLast = options === null || !optionsOf(options).stream;
    const bytes = joinBytes(this.#held, isUint8Array(input) ? input : bytesOf(input));
    const keepsMark = this.#ignoreBOM || this.#hasBegun;
    this.#held = NO_BYTES;
    this.#hasBegun &&= !isLast;
    const text = this.#stream === undefined ? this.#decodeHere(bytes, isLast) : undefined;
    if (text === undefined) return this.#decodeOnHost(bytes, isLast, keepsMark);
    return !keepsMark && text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
  }

  #decodeHere(bytes: Uint8Array, isLast: boolean): string | undefined {
    if (isLast) return decodeWhole(bytes, this.#encoding);
    if (this.#encoding !== 'utf-8') return undefined;
    const end = bytes.length - unfinishedUtf8Length(bytes);
    const rest = end === bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(end));
    const text = rest === NO_BYTES || mayBeCompleted(rest) ? coding.decodeBytes(bytes, 'utf8', 0, end) : undefined;
    if (text !== undefined) this.#held = rest;
    if (text) this.#hasBegun = true;
    return text;
  }

  #decodeOnHost(bytes: Uint8Array, isLast: boolean, keepsMark: boolean): string {
    if (this.#stream === undefined) {
      if (isLast) return engine.ask('decodeWebText', bytes, this.#encoding, this.#fatal, keepsMark);
      const { HostHandle } = require<typeof import('../host-handle')>('../host-handle');
      this.#stream = new HostHandle(engine.ask('openWebDecoder', this.#encoding, this.#fatal, keepsMark));
    }
    const stream = this.#stream;
    if (isLast) this.#stream = undefined;
    return engine.ask('decodeWebChunk', isLast ? stream.surrender() : stream.number, bytes, isLast);
  }

  get [Symbol.toStringTag](): string {
    return 'TextDecoder';
  }

  [inspectCustom](depth: number, options: Members, inspect: Callback): unknown {
    if (depth < 0) return showName(this, options);
    const { encoding, fatal, ignoreBOM } = this;
    return `${this.constructor.name} ${inspect({ encoding, fatal, ignoreBOM }, options)}`;
  }
}

function invalidCharacter(message: string): Error {
  const { DOMException } = require<typeof import('./dom-exception')>('./dom-exception');
  return new DOMException(message, 'InvalidCharacterError');
}

export function btoa(data: unknown): string {
  requireArguments(arguments.length, 'input');
  const text = `${data}`;
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) > 0xff) throw invalidCharacter('Invalid character');
  }
  return decode(encode(text, 'latin1'), 'base64');
}

/** Undefined if the text has white space or a fault. Buffer's base64 takes a second alphabet, and padding that is short. */
function plainBase64Bytes(text: string): Uint8Array | undefined {
  if (text.includes('-') || text.includes('_') || (text.length % 4 !== 0 && text.endsWith('='))) return undefined;
  return coding.encodeText(text, 'base64');
}

export function atob(data: unknown): string {
  requireArguments(arguments.length, 'input');
  const text = `${data}`;
  const bytes = plainBase64Bytes(text);
  if (bytes !== undefined) return decode(bytes, 'latin1');
  const padded = text.replace(/[\t\n\f\r ]/g, '');
  const digits = padded.length % 4 === 0 ? padded.replace(/==?$/, '') : padded;
  if (/[^A-Za-z0-9+/]/.test(digits)) throw invalidCharacter('Invalid character');
  if (digits.length % 4 === 1) throw invalidCharacter('The string to be decoded is not correctly encoded.');
  return decode(encode(digits, 'base64'), 'latin1');
}
