/** https://nodejs.org/api/string_decoder.html */
import { decode, encodingNamed, leadingOnes, unfinishedUtf8Length } from './encodings';
import { wrongType } from './errors';
import { bytesOf, isUint8Array, joinBytes } from './types';

type Chunk = ArrayBufferView | string;

const NO_BYTES = new Uint8Array(0);
const LAST_CHAR_BYTES = 4;
/** The start of a character that the last chunk cut off. */
const held = Symbol('held');

export interface StringDecoder {
  encoding: string;
  [held]: Uint8Array;
  write(chunk: Chunk): string;
  end(chunk?: Chunk): string;
}

function isLeadSurrogate(highByte: number): boolean {
  return (highByte & 0xfc) === 0xd8;
}

/** How many of the last bytes need more to follow. */
function unfinishedLength(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding.startsWith('base64')) return length % 3;
  if (encoding === 'utf16le') return length % 2 || (isLeadSurrogate(bytes[length - 1]) ? 2 : 0);
  return encoding === 'utf8' ? unfinishedUtf8Length(bytes) : 0;
}

/** The size of the character that begins with these bytes, as far as they tell. */
function fullLength(start: Uint8Array, encoding: string): number {
  if (start.length === 0) return 0;
  if (encoding === 'utf16le') return start.length === 1 ? 2 : 4;
  return encoding === 'utf8' ? leadingOnes(start[0]) : 3;
}

function write(this: StringDecoder, chunk: Chunk): string {
  if (typeof chunk === 'string') return chunk;
  if (!ArrayBuffer.isView(chunk)) throw wrongType('buf', 'an instance of Buffer, TypedArray, or DataView', chunk);
  const { encoding, [held]: start } = this;
  const bytes = joinBytes(start, isUint8Array(chunk) ? chunk : bytesOf(chunk));
  const isHalfPair = encoding === 'utf16le' && start.length > 0 && bytes.length === 3 && isLeadSurrogate(bytes[1]);
  const length = isHalfPair ? 0 : bytes.length - unfinishedLength(bytes, encoding);
  this[held] = length === bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(length));
  return decode(bytes, encoding, 0, length);
}

function end(this: StringDecoder, chunk?: Chunk): string {
  const text = chunk === undefined ? '' : this.write(chunk);
  const rest = this[held];
  this[held] = NO_BYTES;
  return rest.length === 0 ? text : text + decode(rest, this.encoding);
}

/** A plain function, since packages inherit from it by calling it on their own object. */
const construct = function StringDecoder(this: StringDecoder, encoding?: unknown): void {
  this.encoding = encodingNamed(encoding);
  Object.defineProperty(this, held, { value: NO_BYTES, writable: true, configurable: true });
};

const methods: ThisType<StringDecoder> = {
  write,
  end,
  get lastChar(): Uint8Array {
    const bytes = require<typeof import('./buffer')>('./buffer').Buffer.alloc(LAST_CHAR_BYTES);
    bytes.set(this[held] ?? NO_BYTES);
    return bytes;
  },
  get lastTotal(): number {
    return fullLength(this[held] ?? NO_BYTES, this.encoding);
  },
  get lastNeed(): number {
    const start = this[held] ?? NO_BYTES;
    return fullLength(start, this.encoding) - start.length;
  },
};
Object.defineProperties(construct.prototype, Object.getOwnPropertyDescriptors(methods));

export const StringDecoder = construct as unknown as new (encoding?: unknown) => StringDecoder;
export const stringDecoderModule = { StringDecoder };
