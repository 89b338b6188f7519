/** Comparing, copying, filling and searching, with Node's checks. As in Node, each works on any Uint8Array. */
import { encode, encodingNamed, findEncoding, strictEncodingNamed } from '../encodings';
import { codedError, invalidValue, outOfRange, requireInteger, requireString, wrongType } from '../errors';
import { bytesOf, isUint8Array, rangeOf } from '../types';

const MAX_OFFSET = 2 ** 32;
/** About as many bytes are compared here in the time of a call to the host, which goes on from there. */
const MOST_COMPARED_HERE = 2048;
const { fill: fillWithByte, indexOf: indexOfByte, lastIndexOf: lastIndexOfByte } = Uint8Array.prototype;

export function requireBytes(name: string, value: unknown): asserts value is Uint8Array {
  if (!isUint8Array(value)) throw wrongType(name, 'an instance of Buffer or Uint8Array', value);
}

export function checkedOffset(name: string, value: unknown, most = MAX_OFFSET): number {
  requireInteger(name, value, 0, most);
  return value;
}

export function outsideBounds(name: string): Error {
  return codedError(RangeError, 'ERR_BUFFER_OUT_OF_BOUNDS', `"${name}" is outside of buffer bounds`);
}

function compareSpans(a: Uint8Array, aStart: number, aLength: number, b: Uint8Array, bStart: number, bLength: number) {
  const shared = Math.min(aLength, bLength);
  const mostHere = Math.min(shared, MOST_COMPARED_HERE);
  let index = 0;
  while (index < mostHere && a[aStart + index] === b[bStart + index]) index++;
  if (index === MOST_COMPARED_HERE) {
    return engine.ask('compareBytes', rangeOf(a, aStart, aStart + aLength), rangeOf(b, bStart, bStart + bLength));
  }
  return Math.sign(index < shared ? a[aStart + index] - b[bStart + index] : aLength - bLength);
}

export function compareWhole(a: unknown, b: unknown): number {
  requireBytes('buf1', a);
  requireBytes('buf2', b);
  return compareSpans(a, 0, a.length, b, 0, b.length);
}

/** What is no number counts as 0. */
function looseInteger(value: unknown): number {
  if (Number.isInteger(value)) return value as number;
  const number = +(value as number);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? Math.floor(number) : 0;
}

function fillRange(bytes: Uint8Array, value: unknown, start: number, end: number, encoding: string): void {
  if (value === '' || (typeof value !== 'string' && !ArrayBuffer.isView(value))) {
    return void fillWithByte.call(bytes, value as number, start, end);
  }
  const pattern = typeof value === 'string' ? encode(value, encoding) : bytesOf(value);
  if (pattern.length === 0) throw invalidValue('value', value);
  const range = rangeOf(bytes, start, end);
  range.set(pattern.subarray(0, range.length));
  for (let filled = pattern.length; filled < range.length; filled *= 2) range.copyWithin(filled, 0, filled);
}

export function fill(bytes: Uint8Array, value: unknown, offset: unknown, end: unknown, encoding: unknown): void {
  let textEncoding = 'utf8';
  if (typeof value === 'string') {
    if (offset === undefined || typeof offset === 'string') [encoding, offset] = [offset, undefined];
    else if (typeof end === 'string') [encoding, end] = [end, undefined];
    if (encoding !== undefined && encoding !== null) requireString('encoding', encoding);
    textEncoding = encodingNamed(encoding);
  }
  if (offset === undefined) return fillRange(bytes, value, 0, bytes.length, textEncoding);
  const start = checkedOffset('offset', offset);
  const stop = end === undefined ? bytes.length : checkedOffset('end', end, bytes.length);
  if (start < stop) fillRange(bytes, value, start, stop, textEncoding);
}

/** Matches start only at multiples of `unit`. */
function findPattern(bytes: Uint8Array, pattern: Uint8Array, start: number, step: 1 | -1, unit: 1 | 2): number {
  const length = pattern.length - (pattern.length % unit);
  const last = bytes.length - length;
  if (length === 0) return -1;
  let at = step > 0 ? start : Math.min(start, last);
  let compared = 0;
  for (at -= at % unit; at >= 0 && at <= last; at += step * unit) {
    if (compared > MOST_COMPARED_HERE && unit === 1) return engine.ask('findBytes', bytes, pattern, at, step > 0);
    let matched = 0;
    while (matched < length && bytes[at + matched] === pattern[matched]) matched++;
    if (matched === length) return at;
    compared += matched + 1;
  }
  return -1;
}

function search(bytes: Uint8Array, value: unknown, from: unknown, encoding: unknown, step: 1 | -1): number {
  if (typeof from === 'string') return search(bytes, value, undefined, from, step);
  let start = Math.trunc(+(from as number));
  if (Number.isNaN(start)) start = step > 0 ? 0 : bytes.length;
  else if (start < 0) start += bytes.length;
  const within = Math.min(Math.max(start, 0), bytes.length);
  const isBeforeAll = step < 0 && start < 0;
  if (typeof value === 'number') {
    return isBeforeAll ? -1 : (step > 0 ? indexOfByte : lastIndexOfByte).call(bytes, value & 0xff, within);
  }
  if (typeof value !== 'string' && !isUint8Array(value)) {
    throw wrongType('value', 'one of type number or string or an instance of Buffer or Uint8Array', value);
  }
  const pattern = typeof value === 'string' ? encode(value, strictEncodingNamed(encoding)) : value;
  if (pattern.length === 0) return within;
  if (isBeforeAll || (step > 0 && within + pattern.length > bytes.length)) return -1;
  return findPattern(bytes, pattern, within, step, findEncoding(encoding) === 'utf16le' ? 2 : 1);
}

function swap(bytes: Uint8Array, size: number): Uint8Array {
  if (bytes.length % size !== 0) {
    throw codedError(RangeError, 'ERR_INVALID_BUFFER_SIZE', `Buffer size must be a multiple of ${8 * size}-bits`);
  }
  for (let at = 0; at < bytes.length; at += size) {
    for (let low = at, high = at + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
  return bytes;
}

export const byteMethods = {
  copy(this: Uint8Array, target: unknown, targetStart?: unknown, sourceStart?: unknown, sourceEnd?: unknown): number {
    requireBytes('target', target);
    const at = looseInteger(targetStart);
    if (at < 0) throw outOfRange('targetStart', '>= 0', at);
    const start = looseInteger(sourceStart);
    if (start < 0 || start > this.length) throw outOfRange('sourceStart', `>= 0 && <= ${this.length}`, start);
    const end = sourceEnd === undefined ? this.length : looseInteger(sourceEnd);
    if (end < 0) throw outOfRange('sourceEnd', '>= 0', end);
    const count = Math.min(Math.min(end, this.length) - start, target.length - at);
    if (count <= 0) return 0;
    target.set(count === this.length ? this : rangeOf(this, start, start + count), at);
    return count;
  },

  equals(this: Uint8Array, other: unknown): boolean {
    requireBytes('otherBuffer', other);
    return this.length === other.length && compareSpans(this, 0, this.length, other, 0, other.length) === 0;
  },

  compare(
    this: Uint8Array,
    target: unknown,
    targetStart?: unknown,
    targetEnd?: unknown,
    start?: unknown,
    end?: unknown,
  ) {
    requireBytes('target', target);
    const theirStart = targetStart === undefined ? 0 : checkedOffset('targetStart', targetStart);
    const theirEnd = targetEnd === undefined ? target.length : checkedOffset('targetEnd', targetEnd, target.length);
    const ownStart = start === undefined ? 0 : checkedOffset('sourceStart', start);
    const ownEnd = end === undefined ? this.length : checkedOffset('sourceEnd', end, this.length);
    const ownLength = Math.max(ownEnd - ownStart, 0);
    return compareSpans(this, ownStart, ownLength, target, theirStart, Math.max(theirEnd - theirStart, 0));
  },

  indexOf(this: Uint8Array, value: unknown, from?: unknown, encoding?: unknown): number {
    return search(this, value, from, encoding, 1);
  },

  lastIndexOf(this: Uint8Array, value: unknown, from?: unknown, encoding?: unknown): number {
    return search(this, value, from, encoding, -1);
  },

  includes(this: Uint8Array, value: unknown, from?: unknown, encoding?: unknown): boolean {
    return search(this, value, from, encoding, 1) >= 0;
  },

  fill<Bytes extends Uint8Array>(
    this: Bytes,
    value: unknown,
    offset?: unknown,
    end?: unknown,
    encoding?: unknown,
  ): Bytes {
    fill(this, value, offset, end, encoding);
    return this;
  },

  swap16(this: Uint8Array): Uint8Array {
    return swap(this, 2);
  },

  swap32(this: Uint8Array): Uint8Array {
    return swap(this, 4);
  },

  swap64(this: Uint8Array): Uint8Array {
    return swap(this, 8);
  },
};
