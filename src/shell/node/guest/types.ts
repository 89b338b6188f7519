/** What kind of value something is, and what keys and bytes it has. */
const typedArrayPrototype: object = Object.getPrototypeOf(Uint8Array.prototype);
const typedArrayTag = Object.getOwnPropertyDescriptor(typedArrayPrototype, Symbol.toStringTag)!;

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

/** Undefined for any other value. */
export function typedArrayName(value: unknown): string | undefined {
  return typedArrayTag.get!.call(value);
}

export function isUint8Array(value: unknown): value is Uint8Array {
  return typedArrayName(value) === 'Uint8Array';
}

export function isError(value: unknown): value is Error {
  return engine.brandOf(value) === 'Error' || value instanceof Error;
}

export function bytesOf(source: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source);
  // The view may have lost its prototype, or have one that overrides these.
  const holder = typedArrayName(source) === undefined ? DataView.prototype : typedArrayPrototype;
  const read = (name: string) => Reflect.get(holder, name, source);
  return new Uint8Array(read('buffer'), read('byteOffset'), read('byteLength'));
}

/** A plain view of a range that lies within the bytes. */
export function rangeOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

export function enumerableKeys(object: object): (string | symbol)[] {
  const keys: (string | symbol)[] = Object.keys(object);
  for (const symbol of Object.getOwnPropertySymbols(object)) if (isEnumerable(object, symbol)) keys.push(symbol);
  return keys;
}

/** Whether it is the prototype of one of the language's global classes. */
export function isBuiltInPrototype(object: object): boolean {
  const type: unknown = Object.getOwnPropertyDescriptor(object, 'constructor')?.value;
  if (typeof type !== 'function' || !Object.hasOwn(globalThis, type.name)) return false;
  return Function.prototype.toString.call(type).endsWith('{ [native code] }');
}
