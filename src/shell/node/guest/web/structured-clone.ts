/** https://html.spec.whatwg.org/#structured-cloning */
import { DOMException } from './dom-exception';
import { codedError } from '../errors';
import { bytesOf, isEnumerable, isObject, typedArrayName } from '../types';

type Clone = (value: unknown) => unknown;
type ViewClass = new (buffer: unknown, byteOffset: number, length: number) => object;

const ERROR_CLASSES = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
/** Objects with internal state, which `brandOf` does not tell apart, have these tags. */
const OPAQUE_TAG = /^(FinalizationRegistry|.* Iterator|Iterator Helper)$/;

function cloneFailure(message: string): DOMException {
  return new DOMException(message, 'DataCloneError');
}

export function uncloneableMessage(value: unknown): string {
  let name = '#<Object>';
  if (!isObject(value)) name = String(value);
  else if (engine.brandOf(value) !== 'Proxy')
    name = `#<${(value.constructor?.name ?? 'Object').replace('Iterator', 'Object')}>`;
  return `${name} could not be cloned.`;
}

function refuse(value: unknown): never {
  throw cloneFailure(uncloneableMessage(value));
}

export function isOpaque(value: object): boolean {
  const tag = (value as Members)[Symbol.toStringTag];
  return typeof tag === 'string' && OPAQUE_TAG.test(tag) && !Object.hasOwn(value, Symbol.toStringTag);
}

function cloneBuffer(buffer: ArrayBuffer & Members): ArrayBuffer {
  if (buffer.detached) throw cloneFailure('An ArrayBuffer is detached and could not be cloned.');
  const options = buffer.resizable ? { maxByteLength: buffer.maxByteLength } : undefined;
  const copy: ArrayBuffer = Reflect.construct(ArrayBuffer, [buffer.byteLength, options]);
  bytesOf(copy).set(bytesOf(buffer));
  return copy;
}

/** It is a proxy here, and not in Node. */
export function isEnvironment(value: object): boolean {
  return value === (require<Members>('../process').process as Members).env;
}

function cloneView(view: ArrayBufferView, clone: Clone): object {
  const type = (globalThis as unknown as Record<string, ViewClass>)[typedArrayName(view) ?? 'DataView'];
  return new type(clone(view.buffer), view.byteOffset, (view as Uint8Array).length ?? view.byteLength);
}

function cloneError(error: Error): Error {
  const type = ERROR_CLASSES.find(({ name }) => name === error.name) ?? Error;
  const copy = new type(Object.getOwnPropertyDescriptor(error, 'message')?.value);
  copy.stack = typeof error.stack === 'string' ? error.stack : undefined;
  return copy;
}

/** The copy, without the values that it holds. */
function emptyCopyOf(value: object, brand: string, clone: Clone): object {
  if (brand === 'Date') return new Date(value as Date);
  if (brand === 'RegExp') return new RegExp(value as RegExp);
  if (brand === 'Map') return new Map();
  if (brand === 'Set') return new Set();
  if (brand === 'Error') return cloneError(value as Error);
  if (brand === 'ArrayBuffer') return cloneBuffer(value as never);
  if (brand === 'Proxy' && isEnvironment(value)) return {};
  if (brand !== '') return refuse(value);
  if (ArrayBuffer.isView(value)) return cloneView(value, clone);
  const primitive = engine.primitiveOf(value);
  if (primitive !== undefined) return Object(clone(primitive));
  if (Array.isArray(value)) return [];
  if (isOpaque(value)) refuse(value);
  const tag = (value as Members)[Symbol.toStringTag];
  const blobs = tag === 'Blob' || tag === 'File' ? require<typeof import('./blob')>('./blob') : undefined;
  return blobs?.bytesOfBlob(value) ? new blobs.Blob([value], value) : {};
}

function define(copy: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(copy, key, { value, writable: true, enumerable, configurable: true });
}

function copyProperties(copy: Members, value: Members, keys: string[], clone: Clone): void {
  for (const key of keys) {
    // A getter may have deleted it.
    if (!Object.hasOwn(value, key)) continue;
    if (key in copy) define(copy, key, clone(value[key]), true);
    else copy[key] = clone(value[key]);
  }
}

/** Goes by index as far as the first hole, beyond which the array may be vast and almost empty. */
function copyElements(copy: unknown[], array: unknown[], clone: Clone): void {
  const { length } = array;
  while (copy.length < length && Object.hasOwn(array, copy.length)) copy.push(clone(array[copy.length]));
  const keys = copy.length < length ? Object.keys(array).slice(copy.length) : engine.nonIndexKeys(array);
  copy.length = length;
  const names = keys.filter((key): key is string => typeof key === 'string' && isEnumerable(array, key));
  copyProperties(copy as never, array as never, names, clone);
}

function fill(copy: object, value: Members, clone: Clone): void {
  if (Array.isArray(copy)) copyElements(copy, value as never, clone);
  else if (Object.getPrototypeOf(copy) === Object.prototype)
    copyProperties(copy as Members, value, Object.keys(value), clone);
  else if (copy instanceof Map) Map.prototype.forEach.call(value, (item, key) => copy.set(clone(key), clone(item)));
  else if (copy instanceof Set) Set.prototype.forEach.call(value, (item) => copy.add(clone(item)));
  else if (copy instanceof Error && Object.hasOwn(value, 'cause')) define(copy, 'cause', clone(value.cause), false);
}

function transferListOf(options: unknown): Set<ArrayBuffer> {
  const wrongType = (message: string) => codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
  if (options !== undefined && options !== null && Object(options) !== options) {
    throw wrongType('The options argument must be either an object or undefined');
  }
  const { transfer = [] } = (options ?? {}) as Members;
  if (!isObject(transfer) || !(Symbol.iterator in transfer))
    throw wrongType('Optional transferList argument must be an iterable');
  const buffers = new Set<ArrayBuffer>();
  for (const buffer of transfer as unknown as Iterable<ArrayBuffer>) {
    if (engine.brandOf(buffer) !== 'ArrayBuffer') {
      throw codedError(TypeError, 'ERR_INVALID_TRANSFER_OBJECT', 'Found invalid object in transferList');
    }
    if (buffers.has(buffer)) throw cloneFailure('Transfer list contains duplicate ArrayBuffer');
    buffers.add(buffer);
  }
  return buffers;
}

export function structuredClone(root: unknown, options?: unknown): unknown {
  if (arguments.length === 0) throw codedError(TypeError, 'ERR_MISSING_ARGS', 'The value argument must be specified');
  const transferred = transferListOf(options);
  const copies = new Map<unknown, object>();
  const clone: Clone = (value) => {
    if (typeof value === 'function' || typeof value === 'symbol') refuse(value);
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const copy = emptyCopyOf(value, engine.brandOf(value), clone);
    copies.set(value, copy);
    fill(copy, value as Members, clone);
    return copy;
  };
  const result = clone(root);
  for (const buffer of transferred) engine.detachBuffer(buffer);
  return result;
}
