/** `util.types`: tests of internal slots, which no prototype can fool. */
import { isObject, typedArrayName } from '../types';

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
  isKeyObject: (value) =>
    isObject(value) && value instanceof require<typeof import('../crypto/keys')>('../crypto/keys').KeyObject,
  isModuleNamespaceObject: (value) => engine.brandOf(value) === 'Module',
  isNativeError: (value) => engine.brandOf(value) === 'Error',
  isTypedArray: (value) => typedArrayName(value) !== undefined,
};

const BRANDS = 'ArrayBuffer Date Map MapIterator Promise Proxy RegExp Set SetIterator WeakMap WeakSet';
/** No value in Lazuli has one of these. */
const ABSENT_BRANDS = 'CryptoKey External SharedArrayBuffer';
for (const brand of `${BRANDS} ${ABSENT_BRANDS}`.split(' '))
  types[`is${brand}`] = (value) => engine.brandOf(value) === brand;

for (const name of ['BigInt', 'Boolean', 'Number', 'String', 'Symbol']) {
  types[`is${name}Object`] = (value) => wrappedType(value) === name.toLowerCase();
}

const ELEMENT_TYPES = 'Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64';
for (const type of ELEMENT_TYPES.split(' '))
  types[`is${type}Array`] = (value) => typedArrayName(value) === `${type}Array`;
