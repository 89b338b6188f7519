/** `util.types`: tests of internal slots, which no prototype can fool. */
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

function wrappedType(value: unknown): string {
  return isObject(value) ? typeof engine.primitiveOf(value) : 'undefined';
}

export const types: Record<string, (value: unknown) => boolean> = {
  isAnyArrayBuffer: (value) => engine.brandOf(value) === 'ArrayBuffer',
  isArgumentsObject: (value) => engine.brandOf(value) === 'Arguments',
  isArrayBufferView: ArrayBuffer.isView,
  isAsyncFunction: (value) => engine.functionTypeOf(value).startsWith('Async'),
  isBoxedPrimitive: (value) => wrappedType(value) !== 'undefined',
  isDataView: (value) => ArrayBuffer.isView(value) && typedArrayName(value) === undefined,
  isGeneratorFunction: (value) => engine.functionTypeOf(value).endsWith('GeneratorFunction'),
  isGeneratorObject: (value) => engine.brandOf(value) === 'Generator',
  isModuleNamespaceObject: (value) => engine.brandOf(value) === 'Module',
  isNativeError: (value) => engine.brandOf(value) === 'Error',
  isTypedArray: (value) => typedArrayName(value) !== undefined,
};

const BRANDS = 'ArrayBuffer Date Map MapIterator Promise Proxy RegExp Set SetIterator WeakMap WeakSet';
/** No value in Lazuli has one of these. */
const ABSENT_BRANDS = 'CryptoKey External KeyObject SharedArrayBuffer';
for (const brand of `${BRANDS} ${ABSENT_BRANDS}`.split(' '))
  types[`is${brand}`] = (value) => engine.brandOf(value) === brand;

for (const name of ['BigInt', 'Boolean', 'Number', 'String', 'Symbol']) {
  types[`is${name}Object`] = (value) => wrappedType(value) === name.toLowerCase();
}

const ELEMENT_TYPES = 'Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64';
for (const type of ELEMENT_TYPES.split(' '))
  types[`is${type}Array`] = (value) => typedArrayName(value) === `${type}Array`;
