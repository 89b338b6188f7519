/** https://nodejs.org/api/buffer.html: making Buffers. The other buffer-*.ts files hold most of their methods. */
import { byteMethods, checkedOffset, compareWhole, fill, outsideBounds, requireBytes } from './buffer/bytes';
import { addNumberMethods } from './buffer/numbers';
import { addTextMethods } from './buffer/text';
import { encodedLength, encodingNamed, findEncoding, isEncoding } from './encodings';
import { outOfRange, requireInteger, requireNumber, requireString, wrongType } from './errors';
import { isEnumerable, isObject, isUint8Array, rangeOf, typedArrayName } from './types';

export const MAX_LENGTH = 2 ** 31 - 1;
export const settings = { inspectedBytes: 50 };

export interface Buffer extends Uint8Array {
  toString(encoding?: unknown, start?: number, end?: number): string;
  subarray(start?: number, end?: number): Buffer;
  readUIntBE(offset: number, byteLength: number): number;
}

/** Programs see its prototype under the function `Buffer`, which can be called without `new`. */
const BufferObject = class extends Uint8Array {} as unknown as {
  new (source: number | ArrayLike<number> | ArrayBufferLike, offset?: number, length?: number): Buffer;
  prototype: Buffer;
};

export const bufferPrototype = BufferObject.prototype;

/** A Buffer over the same memory. */
export function adopt(bytes: Uint8Array): Buffer {
  return new BufferObject(bytes.buffer, bytes.byteOffset, bytes.length);
}

function relativeIndex(value: number | undefined, length: number): number {
  const index = Math.trunc(value!) || 0;
  return index < 0 ? Math.max(index + length, 0) : Math.min(index, length);
}

function subarray(this: Uint8Array, start?: number, end?: number): Buffer {
  const first = relativeIndex(start, this.length);
  const last = end === undefined ? this.length : relativeIndex(end, this.length);
  return new BufferObject(this.buffer, this.byteOffset + first, Math.max(last - first, 0));
}

function toJSON(this: Uint8Array): { type: 'Buffer'; data: number[] } {
  return { type: 'Buffer', data: Array.from(this) };
}

function inspect(this: Uint8Array, _depth?: number, options?: object): string {
  const { hexBytes } = require<typeof import('./inspect/kinds')>('./inspect/kinds');
  const parts = this.length > 0 ? [hexBytes(this, settings.inspectedBytes).trim()] : [];
  const extraKeys = options ? engine.nonIndexKeys(this).filter((key) => isEnumerable(this, key)) : [];
  if (extraKeys.length > 0) {
    const extras = Object.fromEntries(extraKeys.map((key) => [key, (this as unknown as Members)[key]]));
    const onOneLine = { ...options, breakLength: Infinity, compact: true };
    parts.push(require<typeof import('./inspect')>('./inspect').inspect(extras, onOneLine).slice(2, -2));
  }
  return `<${this.constructor.name} ${parts.join(', ')}>`;
}

function fromArrayBuffer(buffer: ArrayBuffer, byteOffset: unknown, length: unknown): Buffer {
  const start = +(byteOffset as number) || 0;
  const room = buffer.byteLength - start;
  if (room < 0) throw outsideBounds('offset');
  const count = length === undefined ? undefined : Math.max(+(length as number) || 0, 0);
  if (count !== undefined && count > room) throw outsideBounds('length');
  return new BufferObject(buffer, start, count);
}

function fromArrayLike(elements: ArrayLike<number>): Buffer {
  if (typedArrayName(elements) !== undefined) return new BufferObject(elements);
  const buffer = new BufferObject(typeof elements.length === 'number' && elements.length > 0 ? elements.length : 0);
  buffer.set(buffer.length > 0 ? elements : []);
  return buffer;
}

function fromText(text: string, encoding: string): Buffer {
  return engine.coding.encodeText(text, encoding, bufferPrototype) ?? adopt(engine.ask('encodeText', text, encoding));
}

function from(value: unknown, encodingOrOffset?: unknown, length?: unknown): Buffer {
  if (typeof value === 'string') {
    return fromText(value, typeof encodingOrOffset === 'string' ? encodingNamed(encodingOrOffset) : 'utf8');
  }
  if (engine.brandOf(value) === 'ArrayBuffer') return fromArrayBuffer(value as ArrayBuffer, encodingOrOffset, length);
  if (isObject(value)) {
    const inner: unknown = value.valueOf?.();
    if (inner !== value && (typeof inner === 'string' || isObject(inner))) return from(inner, encodingOrOffset, length);
    if (value.length !== undefined || engine.brandOf(value.buffer) === 'ArrayBuffer') {
      return fromArrayLike(value as unknown as ArrayLike<number>);
    }
    if (value.type === 'Buffer' && Array.isArray(value.data)) return fromArrayLike(value.data);
    const toPrimitive = value[Symbol.toPrimitive];
    const text = typeof toPrimitive === 'function' ? toPrimitive.call(value, 'string') : undefined;
    if (typeof text === 'string') return from(text, encodingOrOffset);
  }
  const expected = 'of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object';
  throw wrongType('first argument', expected, value);
}

function copyBytesFrom(view: Uint8Array, offset: unknown = 0, length?: unknown): Buffer {
  if (typedArrayName(view) === undefined) throw wrongType('view', 'an instance of TypedArray', view);
  if (view.length === 0) return alloc(0);
  requireInteger('offset', offset, 0, Number.MAX_SAFE_INTEGER);
  if (offset >= view.length) return alloc(0);
  const count = length === undefined ? view.length : checkedOffset('length', length, Number.MAX_SAFE_INTEGER);
  const size = view.BYTES_PER_ELEMENT;
  return new BufferObject(rangeOf(view, offset * size, Math.min(offset + count, view.length) * size));
}

function alloc(size: unknown, filler?: unknown, encoding?: unknown): Buffer {
  requireNumber('size', size);
  if (!(size >= 0 && size <= MAX_LENGTH)) throw outOfRange('size', `>= 0 && <= ${MAX_LENGTH}`, size);
  const buffer = new BufferObject(size);
  if (filler !== undefined && size > 0) fill(buffer, filler, 0, buffer.length, encoding);
  return buffer;
}

function concat(list: Uint8Array[], totalLength?: unknown): Buffer {
  if (!Array.isArray(list)) throw wrongType('list', 'an instance of Array', list);
  if (list.length === 0) return alloc(0);
  if (totalLength !== undefined) checkedOffset('length', totalLength);
  let sum = 0;
  for (let index = 0; index < list.length; index++) {
    if (!isUint8Array(list[index])) requireBytes(`list[${index}]`, list[index]);
    sum += list[index].length;
  }
  const result = alloc(totalLength ?? sum);
  let at = 0;
  for (const bytes of list) {
    const fitting = bytes.length > result.length - at ? rangeOf(bytes, 0, result.length - at) : bytes;
    result.set(fitting, at);
    at += fitting.length;
  }
  return result;
}

function byteLength(value: unknown, encoding?: unknown): number {
  if (typeof value === 'string') return encodedLength(value, findEncoding(encoding) ?? 'utf8');
  if (ArrayBuffer.isView(value) || engine.brandOf(value) === 'ArrayBuffer') return (value as ArrayBuffer).byteLength;
  throw wrongType('string', 'of type string or an instance of Buffer or ArrayBuffer', value);
}

const construct = function Buffer(value: unknown, encodingOrOffset?: unknown, length?: unknown): Uint8Array {
  if (typeof value !== 'number') return from(value, encodingOrOffset, length);
  if (typeof encodingOrOffset === 'string') requireString('string', value);
  return alloc(value);
};
construct.prototype = BufferObject.prototype;
Object.setPrototypeOf(construct, Uint8Array);

const prototype = BufferObject.prototype as unknown as Members;
addNumberMethods(prototype);
addTextMethods(prototype);
Object.assign(prototype, byteMethods, {
  constructor: construct,
  toJSON,
  subarray,
  slice: subarray,
  inspect,
});
prototype[Symbol.for('nodejs.util.inspect.custom')] = inspect;

function defineAlias(oldName: string, name: string): void {
  Object.defineProperty(prototype, oldName, {
    get(this: Members) {
      return isUint8Array(this) ? (this as Members)[name] : undefined;
    },
    enumerable: true,
  });
}

defineAlias('parent', 'buffer');
defineAlias('offset', 'byteOffset');

export const Buffer = Object.assign(construct, {
  poolSize: 8192,
  from,
  copyBytesFrom,
  of: (...bytes: number[]) => from(bytes),
  alloc,
  allocUnsafe: (size: unknown) => alloc(size),
  allocUnsafeSlow: (size: unknown) => alloc(size),
  isBuffer: (value: unknown) => value instanceof BufferObject,
  compare: compareWhole,
  isEncoding,
  concat,
  byteLength,
});
