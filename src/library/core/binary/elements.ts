/**
 * The element types of typed arrays and data views, each named by the kind of its typed array.
 * https://tc39.es/ecma262/#table-the-typedarray-constructors
 */
import {
  addI32,
  belowU32,
  equalI32,
  hasElementWidened,
  type int,
  isInt32,
  lessI32,
  load,
  roundEvenF64,
  shlI32,
  store,
  tryExactI32,
  tryTruncateBigInt,
  u32ToF64,
  Unit,
  type Value,
  widenedElement,
} from '../../intrinsics';
import { type JSTypedArray, Kind } from '../../layout.generated';
import { bigintFromWords, bigintHighWord, bigintLowWord } from '../bigint/cells';
import { toBigInt } from '../bigint/conversions';
import { toFloat64, toNumber } from '../conversions';
import { decodeFloat16, encodeFloat16 } from './float16';

/**
 * An int32 that points into a Bytes cell. It keeps the cell alive from the stack or from a view's `$viewData`, but not
 * from a property.
 */
export type Address = int;

export type Numeric = number | bigint;

/** @inline */
export function holdsBigInts(kind: Kind): boolean {
  return kind >= Kind.BigInt64Array;
}

/**
 * The base-2 logarithm of an element's size.
 * @inline
 */
export function elementShiftOf(kind: Kind): int {
  if (kind <= Kind.Uint8ClampedArray) return 0;
  if (kind <= Kind.Uint16Array || kind === Kind.Float16Array) return 1;
  return kind <= Kind.Float32Array ? 2 : 3;
}

/** @inline */
export function toElementOfKind(kind: Kind, value: Value): Numeric {
  return holdsBigInts(kind) ? toBigInt(value) : toNumber(value);
}

/** A place that has read a large element goes on giving doubles, or its tag would hang on a random bit. @inline */
export function readUint32(data: Address, index: int): number {
  const bits = load(Unit.I32, data, 0, index);
  if (hasElementWidened()) return u32ToF64(bits);
  return lessI32(bits, 0) ? widenedElement(u32ToF64(bits)) : bits;
}

/** @inline */
export function readElement(kind: Kind, data: Address, index: int): Numeric {
  switch (kind) {
    case Kind.Uint8Array:
    case Kind.Uint8ClampedArray:
      return load(Unit.U8, data, 0, index);
    case Kind.Int32Array:
      return load(Unit.I32, data, 0, index);
    case Kind.Float64Array:
      return load(Unit.F64, data, 0, index);
    case Kind.Float32Array:
      return load(Unit.F32, data, 0, index);
    case Kind.Uint32Array:
      return readUint32(data, index);
    case Kind.Uint16Array:
      return load(Unit.U16, data, 0, index);
    case Kind.Int16Array:
      return load(Unit.I16, data, 0, index);
    case Kind.Int8Array:
      return load(Unit.I8, data, 0, index);
    case Kind.Float16Array:
      return decodeFloat16(load(Unit.U16, data, 0, index));
    default:
      return readBigInt(kind, data, index);
  }
}

/** @inline */
export function readBigInt(kind: Kind, data: Address, index: int): bigint {
  const word = shlI32(index, 1);
  const low = load(Unit.I32, data, 0, word);
  const high = load(Unit.I32, data, 4, word);
  return equalI32(kind, Kind.BigInt64Array) ? bigintFromWords(low, high, true) : bigintFromWords(low, high, false);
}

/** @inline */
export function writeBigInt(data: Address, index: int, value: bigint): void {
  const truncated = tryTruncateBigInt(value, 64, false) ?? value;
  const word = shlI32(index, 1);
  store(Unit.I32, data, 0, word, bigintLowWord(truncated) | 0);
  store(Unit.I32, data, 4, word, bigintHighWord(truncated) | 0);
}

/**
 * The value must come from `toElementOfKind`.
 * @inline
 */
export function writeElement(kind: Kind, data: Address, index: int, value: Numeric): void {
  const number = value as number;
  switch (kind) {
    case Kind.Uint8Array:
    case Kind.Int8Array:
      return store(Unit.U8, data, 0, index, number | 0);
    case Kind.Int32Array:
    case Kind.Uint32Array:
      return store(Unit.I32, data, 0, index, number | 0);
    case Kind.Float64Array:
      return store(Unit.F64, data, 0, index, toFloat64(number));
    case Kind.Float32Array:
      return store(Unit.F32, data, 0, index, toFloat64(number));
    case Kind.Uint16Array:
    case Kind.Int16Array:
      return store(Unit.U16, data, 0, index, number | 0);
    case Kind.Uint8ClampedArray:
      return store(Unit.U8, data, 0, index, clampElementToByte(number));
    case Kind.Float16Array:
      return store(Unit.U16, data, 0, index, encodeFloat16(toFloat64(number)));
    default:
      return writeBigInt(data, index, value as bigint);
  }
}

function clampElementToByte(number: number): int {
  if (number >= 255) return 255;
  return number > 0 ? roundEvenF64(toFloat64(number)) | 0 : 0;
}

/** @inline */
export function addressOfElement(view: JSTypedArray, index: int): Address {
  return addI32(view.$viewData, shlI32(index, elementShiftOf(view.$kind)));
}

/** @inline */
export function isValidTypedIndex(view: JSTypedArray, index: number): boolean {
  if (isInt32(index)) return belowU32(index, view.$viewLength);
  return belowU32(tryExactI32(index) ?? -1, view.$viewLength) && 1 / index > 0;
}

export function typedArrayGet(view: JSTypedArray, index: number): Numeric | undefined {
  return isValidTypedIndex(view, index) ? readElement(view.$kind, view.$viewData, index | 0) : undefined;
}

export function typedArraySet(view: JSTypedArray, index: number, value: Value): void {
  const element = toElementOfKind(view.$kind, value);
  if (isValidTypedIndex(view, index)) writeElement(view.$kind, view.$viewData, index | 0, element);
}
