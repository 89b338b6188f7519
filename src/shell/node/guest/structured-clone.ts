/** https://html.spec.whatwg.org/#structured-cloning */
import { DOMException } from './dom-exception';
import { bytesOf, typedArrayName } from './types';

type Clone = (value: unknown) => unknown;
type ViewClass = new (buffer: unknown, byteOffset: number, length: number) => object;

const ERROR_CLASSES = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const PLAIN_BRANDS = ['', 'Arguments'];

function refuse(value: unknown): never {
  const name = typeof value === 'object' ? `#<${value!.constructor?.name ?? 'Object'}>` : String(value);
  throw new DOMException(`${name} could not be cloned.`, 'DataCloneError');
}

function cloneView(view: ArrayBufferView, clone: Clone): object {
  const type = (globalThis as unknown as Record<string, ViewClass>)[typedArrayName(view) ?? 'DataView'];
  return new type(clone(view.buffer), view.byteOffset, (view as Uint8Array).length ?? view.byteLength);
}

function cloneError(error: Error): Error {
  const type = ERROR_CLASSES.find(({ name }) => name === error.name) ?? Error;
  const copy = new type(Object.hasOwn(error, 'message') ? error.message : undefined);
  copy.stack = error.stack;
  return copy;
}

/** The copy, without the values that it holds. */
function emptyCopyOf(value: object, brand: string, clone: Clone): object {
  if (brand === 'Date') return new Date(value as Date);
  if (brand === 'RegExp') return new RegExp(value as RegExp);
  if (brand === 'Map') return new Map();
  if (brand === 'Set') return new Set();
  if (brand === 'Error') return cloneError(value as Error);
  if (brand === 'ArrayBuffer') return bytesOf(value as ArrayBuffer).slice().buffer;
  if (!PLAIN_BRANDS.includes(brand)) return refuse(value);
  if (ArrayBuffer.isView(value)) return cloneView(value, clone);
  const primitive = engine.primitiveOf(value);
  if (primitive !== undefined) return Object(clone(primitive));
  return Array.isArray(value) ? new Array(value.length) : {};
}

function fill(copy: object, value: Members, clone: Clone): void {
  const define = (key: string, enumerable: boolean) =>
    Object.defineProperty(copy, key, { value: clone(value[key]), writable: true, enumerable, configurable: true });
  if (copy instanceof Map) Map.prototype.forEach.call(value, (item, key) => copy.set(clone(key), clone(item)));
  else if (copy instanceof Set) Set.prototype.forEach.call(value, (item) => copy.add(clone(item)));
  else if (copy instanceof Error && Object.hasOwn(value, 'cause')) define('cause', false);
  else if (Array.isArray(copy) || Object.getPrototypeOf(copy) === Object.prototype) {
    for (const key of Object.keys(value)) define(key, true);
  }
}

export function structuredClone(root: unknown, options?: { transfer?: Iterable<ArrayBuffer> }): unknown {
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
  const transferred = [...(options?.transfer ?? [])];
  for (const buffer of transferred) if (engine.brandOf(buffer) !== 'ArrayBuffer') refuse(buffer);
  const result = clone(root);
  for (const buffer of transferred) engine.detachBuffer(buffer);
  return result;
}
