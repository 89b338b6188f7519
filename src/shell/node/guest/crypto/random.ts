/** Random values, from the host's secure source. */
import type { Buffer } from '../buffer';
import { decode } from '../encodings';
import { outOfRange, requireBoolean, requireFunction, requireNumber, requireObject, wrongType } from '../errors';
import { bytesOf, typedArrayName } from '../types';

const MAX_SIZE = 2 ** 31 - 1;
const MAX_WEB_BYTES = 65536;
const INTEGER_BYTES = 6;
const INTEGER_LIMIT = 256 ** INTEGER_BYTES;
const POOL_BYTES = 4096;
const MOST_FROM_POOL = POOL_BYTES / 16;

const pool = new Uint8Array(POOL_BYTES);
let pooledCount = 0;

const newBuffer = (size: number) => require<typeof import('../buffer')>('../buffer').Buffer.alloc(size);
const loadEventLoop = () => require<typeof import('../event-loop')>('../event-loop');

function fillOnHost<Bytes extends Uint8Array>(bytes: Bytes): Bytes {
  engine.ask('fillRandomly', bytes);
  return bytes;
}

/** Short draws share one call to the host. A byte is cleared as it leaves the pool. */
function fillBytes<Bytes extends Uint8Array>(bytes: Bytes): Bytes {
  const { length } = bytes;
  if (length > MOST_FROM_POOL) return fillOnHost(bytes);
  if (length > pooledCount) pooledCount = fillOnHost(pool).length;
  for (let index = 0; index < length; index++) {
    bytes[index] = pool[--pooledCount];
    pool[pooledCount] = 0;
  }
  return bytes;
}

/** Turns a count of elements into one of bytes. */
function byteCount(name: string, count: unknown, elementSize: number, most: number): number {
  requireNumber(name, count);
  const bytes = count * elementSize;
  if (!(bytes >= 0 && bytes <= most)) throw outOfRange(name, `>= 0 && <= ${most}`, bytes);
  return Math.trunc(bytes);
}

function requireFillable(target: unknown): asserts target is Uint8Array {
  if (ArrayBuffer.isView(target) || engine.brandOf(target) === 'ArrayBuffer') return;
  throw wrongType('buf', 'an instance of ArrayBuffer or ArrayBufferView', target);
}

/** The offset and the size count elements. */
function rangeToFill(target: Uint8Array, offset: unknown, size: unknown): Uint8Array {
  const { byteLength, BYTES_PER_ELEMENT: elementSize = 1 } = target;
  const start = byteCount('offset', offset, elementSize, byteLength);
  const end = size === undefined ? byteLength : start + byteCount('size', size, elementSize, MAX_SIZE);
  if (end > byteLength) throw outOfRange('size + offset', `<= ${byteLength}`, end);
  return bytesOf(target).subarray(start, end);
}

export function randomFillSync(target: unknown, offset: unknown = 0, size?: unknown): unknown {
  requireFillable(target);
  fillBytes(rangeToFill(target, offset, size));
  return target;
}

export function randomFill(target: unknown, offset?: unknown, size?: unknown, callback?: unknown): void {
  requireFillable(target);
  if (typeof offset === 'function') return randomFill(target, 0, undefined, offset);
  if (typeof size === 'function') return randomFill(target, offset, undefined, size);
  requireFunction('callback', callback);
  const range = rangeToFill(target, offset, size);
  if (range.length === 0) return void callback(null, target);
  loadEventLoop().inputAndOutput.push(() => {
    fillBytes(range);
    callback(null, target);
  });
}

export function randomBytes(size: unknown, callback?: unknown): Buffer | void {
  const bytes = newBuffer(byteCount('size', size, 1, MAX_SIZE));
  return callback === undefined ? fillBytes(bytes) : randomFill(bytes, 0, undefined, callback);
}

function requireSafeInteger(name: string, value: unknown): asserts value is number {
  if (!Number.isSafeInteger(value)) throw wrongType(name, 'a safe integer', value);
}

export function randomInt(min: unknown, max?: unknown, callback?: unknown): number | void {
  if (max === undefined || typeof max === 'function') [min, max, callback] = [0, min, max];
  if (callback !== undefined) requireFunction('callback', callback);
  requireSafeInteger('min', min);
  requireSafeInteger('max', max);
  if (max <= min) throw outOfRange('max', `greater than the value of "min" (${min})`, max);
  const range = max - min;
  if (range >= INTEGER_LIMIT) throw outOfRange('max - min', `<= ${INTEGER_LIMIT - 1}`, range);
  // A draw from beyond the last whole multiple of the range would favour small results.
  const fairLimit = INTEGER_LIMIT - (INTEGER_LIMIT % range);
  let draw = fairLimit;
  while (draw >= fairLimit) draw = fillBytes(newBuffer(INTEGER_BYTES)).readUIntBE(0, INTEGER_BYTES);
  const result = min + (draw % range);
  if (callback === undefined) return result;
  loadEventLoop().inputAndOutput.push(() => (callback as Callback)(undefined, result));
}

export function getRandomValues(view: Uint8Array): Uint8Array {
  const refuse = (message: string, name: string) =>
    new (require<typeof import('../web/dom-exception')>('../web/dom-exception').DOMException)(message, name);
  if (typedArrayName(view)?.startsWith('Float') !== false) {
    throw refuse('The data argument must be an integer-type TypedArray', 'TypeMismatchError');
  }
  if (view.byteLength > MAX_WEB_BYTES) throw refuse('The requested length exceeds 65,536 bytes', 'QuotaExceededError');
  fillBytes(bytesOf(view));
  return view;
}

export function randomUUID(options: unknown = {}): string {
  requireObject('options', options);
  const { disableEntropyCache = false } = options;
  requireBoolean('options.disableEntropyCache', disableEntropyCache);
  const bytes = (disableEntropyCache ? fillOnHost : fillBytes)(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = decode(bytes, 'hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}
