/** https://encoding.spec.whatwg.org/#api and https://html.spec.whatwg.org/#atob */
import { decode, encode, writeText } from './encodings';
import { requireArguments, requireString, wrongType } from './errors';
import type { HostHandle } from './host-handle';
import { bytesOf, isUint8Array } from './types';

const inspectCustom = Symbol.for('nodejs.util.inspect.custom');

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

export class TextDecoder {
  readonly #encoding: string;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  /** The host's decoder, from the first chunk of a stream to its last. */
  #stream: HostHandle | undefined;

  constructor(label: unknown = 'utf-8', options: unknown = null) {
    const name = `${label}`;
    const { fatal, ignoreBOM } = optionsOf(options);
    this.#encoding = name === 'utf-8' ? name : engine.ask('webEncodingOf', name);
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

  decode(input: ArrayBufferView | ArrayBuffer = new Uint8Array(0), options: unknown = null): string {
    if (!ArrayBuffer.isView(input) && engine.brandOf(input) !== 'ArrayBuffer') {
      throw wrongType('input', 'an instance of ArrayBuffer or ArrayBufferView', input);
    }
    const isLast = options === null || !optionsOf(options).stream;
    const bytes = isUint8Array(input) ? input : bytesOf(input);
    if (this.#stream === undefined) {
      if (isLast) return engine.ask('decodeWebText', bytes, this.#encoding, this.#fatal, this.#ignoreBOM);
      const { HostHandle } = require<typeof import('./host-handle')>('./host-handle');
      this.#stream = new HostHandle(engine.ask('openWebDecoder', this.#encoding, this.#fatal, this.#ignoreBOM));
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
  if (/[\u0100-\uffff]/.test(text)) throw invalidCharacter('Invalid character');
  return decode(encode(text, 'latin1'), 'base64');
}

export function atob(data: unknown): string {
  requireArguments(arguments.length, 'input');
  const padded = `${data}`.replace(/[\t\n\f\r ]/g, '');
  const digits = padded.length % 4 === 0 ? padded.replace(/==?$/, '') : padded;
  if (/[^A-Za-z0-9+/]/.test(digits)) throw invalidCharacter('Invalid character');
  if (digits.length % 4 === 1) throw invalidCharacter('The string to be decoded is not correctly encoded.');
  return decode(encode(digits, 'base64'), 'latin1');
}
