/** https://encoding.spec.whatwg.org/#api and https://html.spec.whatwg.org/#atob */
import { ChunkJoiner, encodingNamed, isEncoding, wholeLength } from './encodings';
import { wrongType } from './errors';
import { bytesOf } from './types';

export class TextEncoder {
  get encoding(): string {
    return 'utf-8';
  }

  encode(text: unknown = ''): Uint8Array {
    return engine.ask('encodeText', `${text}`, 'utf8');
  }

  encodeInto(text: string, destination: Uint8Array): { read: number; written: number } {
    const bytes = this.encode(text.slice(0, destination.length + 1)).subarray(0, destination.length);
    const whole = bytes.subarray(0, wholeLength(bytes, 'utf8'));
    destination.set(whole);
    return { read: engine.ask('decodeBytes', whole, 'utf8').length, written: whole.length };
  }
}

export class TextDecoder {
  readonly encoding: string;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;
  readonly #joiner: ChunkJoiner;
  #isAtStart = true;

  constructor(label: unknown = 'utf-8', options?: { fatal?: boolean; ignoreBOM?: boolean }) {
    this.encoding = engine.ask('webEncodingOf', `${label}`);
    this.fatal = Boolean(options?.fatal);
    this.ignoreBOM = Boolean(options?.ignoreBOM);
    this.#joiner = new ChunkJoiner(isEncoding(this.encoding) ? encodingNamed(this.encoding) : 'latin1');
  }

  decode(input: ArrayBufferView | ArrayBuffer = new Uint8Array(0), options?: { stream?: boolean }): string {
    if (!ArrayBuffer.isView(input) && engine.brandOf(input) !== 'ArrayBuffer') {
      throw wrongType('input', 'an instance of ArrayBuffer or ArrayBufferView', input);
    }
    const isLast = !options?.stream;
    const text = engine.ask('decodeWebText', this.#joiner.take(bytesOf(input), isLast), this.encoding, this.fatal);
    const dropsMark = this.#isAtStart && !this.ignoreBOM && text.startsWith('\ufeff');
    this.#isAtStart = isLast || (this.#isAtStart && text === '');
    return dropsMark ? text.slice(1) : text;
  }
}

function invalidCharacter(message: string): Error {
  const { DOMException } = require<typeof import('./dom-exception')>('./dom-exception');
  return new DOMException(message, 'InvalidCharacterError');
}

function recode(text: string, from: string, to: string): string {
  return engine.ask('decodeBytes', engine.ask('encodeText', text, from), to);
}

export function btoa(data: unknown): string {
  const text = `${data}`;
  if (/[\u0100-\uffff]/.test(text)) throw invalidCharacter('Invalid character');
  return recode(text, 'latin1', 'base64');
}

export function atob(data: unknown): string {
  const padded = `${data}`.replace(/[\t\n\f\r ]/g, '');
  const digits = padded.length % 4 === 0 ? padded.replace(/==?$/, '') : padded;
  if (/[^A-Za-z0-9+/]/.test(digits)) throw invalidCharacter('Invalid character');
  if (digits.length % 4 === 1) throw invalidCharacter('The string to be decoded is not correctly encoded.');
  return recode(digits, 'base64', 'latin1');
}
