/** The methods of Buffer that read and write text. */
import { checkedOffset, outsideBounds } from './bytes';
import { decode, encodingNamed, strictEncodingNamed, writeText } from '../encodings';
import { codedError } from '../errors';

/** Each has two undocumented methods that packages call, such as `utf8Slice` and `utf8Write`. */
const METHOD_PREFIXES = ['ascii', 'base64', 'base64url', 'latin1', 'hex', 'ucs2', 'utf8'];

function requireText(text: unknown): asserts text is string {
  if (typeof text !== 'string') throw codedError(TypeError, 'ERR_INVALID_ARG_TYPE', 'argument must be a string');
}

function indexOutOfRange(): Error {
  return codedError(RangeError, 'ERR_OUT_OF_RANGE', 'Index out of range');
}

function toIndex(value: unknown, fallback: number): number {
  const index = value === undefined ? fallback : Math.trunc(+(value as number)) || 0;
  if (index < 0) throw indexOutOfRange();
  return index;
}

function toString(this: Uint8Array, encoding?: unknown, start?: number, end?: number): string {
  const { length } = this;
  const first = start! > 0 ? Math.trunc(start!) : 0;
  const last = end === undefined || end > length ? length : Math.trunc(end) || 0;
  if (last <= first) return '';
  return decode(this, strictEncodingNamed(encoding), first, last);
}

/** The length, or both numbers, may be left out before the encoding. */
function write(this: Uint8Array, text: unknown, offset?: unknown, length?: unknown, encoding?: unknown): number {
  if (offset === undefined) [offset, length, encoding] = [0, undefined, undefined];
  else if (typeof offset === 'string' && length === undefined) [offset, encoding] = [0, offset];
  else if (typeof length === 'string') [length, encoding] = [undefined, length];
  const start = checkedOffset('offset', offset, this.length);
  const room = length === undefined ? this.length : checkedOffset('length', length, this.length);
  const name = encodingNamed(encoding);
  requireText(text);
  return writeText(this, text, name, start, Math.min(start + room, this.length));
}

export function addTextMethods(prototype: Members): void {
  Object.assign(prototype, { toString, toLocaleString: toString, write });
  for (const prefix of METHOD_PREFIXES) {
    const encoding = encodingNamed(prefix);
    prototype[`${prefix}Slice`] = function (this: Uint8Array, start?: unknown, end?: unknown): string {
      const first = toIndex(start, 0);
      const last = Math.max(toIndex(end, this.length), first);
      if (last > this.length) throw indexOutOfRange();
      return decode(this, encoding, first, last);
    };
    prototype[`${prefix}Write`] = function (this: Uint8Array, text: unknown, offset?: unknown, length?: unknown) {
      requireText(text);
      const start = toIndex(offset, 0);
      if (start > this.length) throw outsideBounds('offset');
      return writeText(this, text, encoding, start, Math.min(start + toIndex(length, Infinity), this.length));
    };
  }
}
