/** https://nodejs.org/api/buffer.html */
import { addNumberMethods } from './buffer-numbers';
import { encodingNamed, isEncoding, wholeLength } from './encodings';
import { codedError, outOfRange, requireInteger, requireString, wrongType } from './errors';
import { isObject, isUint8Array } from './types';

export const MAX_LENGTH = 2 ** 31 - 1;
const INSPECTED_BYTES = 50;

function requireBytes(name: string, value: unknown): asserts value is Uint8Array {
  if (!isUint8Array(value)) throw wrongType(name, 'an instance of Buffer or Uint8Array', value);
}

function encode(text: string, encoding: unknown): Uint8Array {
  return engine.ask('encodeText', text, encodingNamed(encoding));
}

/** What to search for or fill with. */
function patternOf(value: unknown, encoding: unknown): Uint8Array {
  if (typeof value === 'string') return encode(value, encoding);
  return isUint8Array(value) ? value : Uint8Array.of(Number(value));
}

function compare(a: Uint8Array, b: Uint8Array): number {
  requireBytes('buf1', a);
  requireBytes('buf2', b);
  const shared = Math.min(a.length, b.length);
  let index = 0;
  while (index < shared && a[index] === b[index]) index++;
  return Math.sign(index < shared ? a[index] - b[index] : a.length - b.length);
}

function search(bytes: Uint8Array, value: unknown, from: unknown, encoding: unknown, step: 1 | -1): number {
  if (typeof from === 'string') return search(bytes, value, undefined, from, step);
  const pattern = patternOf(value, encoding);
  const last = bytes.length - pattern.length;
  let start = Math.trunc(Number(from));
  if (Number.isNaN(start)) start = step > 0 ? 0 : last;
  else if (start < 0) start += bytes.length;
  for (let at = step > 0 ? Math.max(start, 0) : Math.min(start, last); at >= 0 && at <= last; at += step) {
    let matched = 0;
    while (matched < pattern.length && bytes[at + matched] === pattern[matched]) matched++;
    if (matched === pattern.length) return at;
  }
  return -1;
}

function swap<Bytes extends Uint8Array>(bytes: Bytes, size: number): Bytes {
  if (bytes.length % size !== 0) {
    throw codedError(RangeError, 'ERR_INVALID_BUFFER_SIZE', `Buffer size must be a multiple of ${8 * size}-bits`);
  }
  for (let at = 0; at < bytes.length; at += size) bytes.subarray(at, at + size).reverse();
  return bytes;
}

/** Programs see its prototype under the function `Buffer`, which can be called without `new`. */
class BufferObject extends Uint8Array {
  override toString(encoding?: unknown, start = 0, end = this.length): string {
    const bytes = start === 0 && end === this.length ? this : this.subarray(Math.max(start, 0), Math.max(end, 0));
    return engine.ask('decodeBytes', bytes, encodingNamed(encoding));
  }

  toJSON(): { type: 'Buffer'; data: number[] } {
    return { type: 'Buffer', data: Array.from(this) };
  }

  /** After the text come an offset, a length and an encoding, of which the numbers may be left out. */
  write(text: unknown, ...rest: unknown[]): number {
    requireString('string', text);
    const encoding = encodingNamed(rest.find((value) => typeof value === 'string'));
    const [offset = 0, length = this.length] = rest.filter((value) => typeof value === 'number');
    requireInteger('offset', offset, 0, this.length);
    const bytes = encode(text, encoding).subarray(0, Math.min(length, this.length - offset));
    const count = encoding === 'utf8' || encoding === 'utf16le' ? wholeLength(bytes, encoding) : bytes.length;
    this.set(bytes.subarray(0, count), offset);
    return count;
  }

  override fill(value: unknown, ...rest: unknown[]): this {
    const [start = 0, end = this.length] = rest.filter((each) => typeof each === 'number');
    requireInteger('offset', start, 0, MAX_LENGTH);
    requireInteger('end', end, 0, this.length);
    const pattern = patternOf(
      value,
      rest.find((each) => typeof each === 'string'),
    );
    if (pattern.length <= 1) return super.fill(pattern[0] ?? 0, start, end);
    for (let index = start; index < end; index++) this[index] = pattern[(index - start) % pattern.length];
    return this;
  }

  override subarray(start?: number, end?: number): BufferObject {
    return adopt(new Uint8Array(this.buffer, this.byteOffset, this.length).subarray(start, end));
  }

  override slice(start?: number, end?: number): BufferObject {
    return this.subarray(start, end);
  }

  copy(target: Uint8Array, targetStart = 0, sourceStart = 0, sourceEnd = this.length): number {
    requireBytes('target', target);
    if (targetStart < 0) throw outOfRange('targetStart', '>= 0', targetStart);
    if (targetStart >= target.length) return 0;
    const source = this.subarray(sourceStart, Math.min(sourceEnd, sourceStart + target.length - targetStart));
    target.set(source, targetStart);
    return source.length;
  }

  equals(other: Uint8Array): boolean {
    requireBytes('otherBuffer', other);
    return this.length === other.length && compare(this, other) === 0;
  }

  compare(target: Uint8Array, targetStart?: number, targetEnd?: number, start?: number, end?: number): number {
    requireBytes('target', target);
    return compare(this.subarray(start, end), target.subarray(targetStart, targetEnd));
  }

  override indexOf(value: unknown, from?: unknown, encoding?: unknown): number {
    return search(this, value, from, encoding, 1);
  }

  override lastIndexOf(value: unknown, from?: unknown, encoding?: unknown): number {
    return search(this, value, from, encoding, -1);
  }

  override includes(value: unknown, from?: unknown, encoding?: unknown): boolean {
    return this.indexOf(value, from, encoding) >= 0;
  }

  swap16(): this {
    return swap(this, 2);
  }

  swap32(): this {
    return swap(this, 4);
  }

  swap64(): this {
    return swap(this, 8);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `<Buffer ${require<typeof import('./inspect-kinds')>('./inspect-kinds').hexBytes(this, INSPECTED_BYTES)}>`;
  }
}

/** A Buffer over the same memory. */
export function adopt(bytes: Uint8Array): BufferObject {
  return new BufferObject(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length);
}

function from(value: unknown, encodingOrOffset?: unknown, length?: number): BufferObject {
  if (typeof value === 'string') return adopt(encode(value, encodingOrOffset));
  if (engine.brandOf(value) === 'ArrayBuffer') {
    return new BufferObject(value as ArrayBuffer, encodingOrOffset as number, length);
  }
  if (isObject(value)) {
    if (typeof engine.primitiveOf(value) === 'string') return from(String(value), encodingOrOffset);
    const elements = value.type === 'Buffer' ? value.data : value;
    if (isObject(elements) && 'length' in elements) return new BufferObject(elements as unknown as number[]);
  }
  const expected = 'of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object';
  throw wrongType('value', expected, value);
}

function alloc(size: unknown, filler?: unknown, encoding?: unknown): BufferObject {
  if (typeof size !== 'number') throw wrongType('size', 'of type number', size);
  if (!(size >= 0 && size <= MAX_LENGTH)) throw outOfRange('size', `>= 0 && <= ${MAX_LENGTH}`, size);
  const buffer = new BufferObject(size);
  return filler === undefined ? buffer : buffer.fill(filler, encoding);
}

function concat(list: Uint8Array[], totalLength?: number): BufferObject {
  if (!Array.isArray(list)) throw wrongType('list', 'an instance of Array', list);
  list.forEach((bytes, index) => requireBytes(`list[${index}]`, bytes));
  const result = alloc(totalLength ?? list.reduce((sum, bytes) => sum + bytes.length, 0));
  let at = 0;
  for (const bytes of list) {
    const fitting = bytes.length > result.length - at ? bytes.subarray(0, result.length - at) : bytes;
    result.set(fitting, at);
    at += fitting.length;
  }
  return result;
}

function byteLength(value: unknown, encoding?: unknown): number {
  if (typeof value === 'string') return engine.ask('encodedLength', value, encodingNamed(encoding));
  if (isObject(value) && typeof value.byteLength === 'number') return value.byteLength;
  throw wrongType('string', 'of type string or an instance of Buffer or ArrayBuffer', value);
}

const construct = function Buffer(value: unknown, encodingOrOffset?: unknown, length?: number): BufferObject {
  return typeof value === 'number' ? alloc(value) : from(value, encodingOrOffset, length);
};
construct.prototype = BufferObject.prototype;
BufferObject.prototype.constructor = construct;
Object.setPrototypeOf(construct, Uint8Array);
addNumberMethods(construct.prototype as unknown as Members);

export type Buffer = BufferObject;
export const Buffer = Object.assign(construct, {
  poolSize: 8192,
  from,
  of: (...bytes: number[]) => from(bytes),
  alloc,
  allocUnsafe: (size: unknown) => alloc(size),
  allocUnsafeSlow: (size: unknown) => alloc(size),
  isBuffer: (value: unknown) => value instanceof BufferObject,
  compare,
  isEncoding,
  concat,
  byteLength,
});
