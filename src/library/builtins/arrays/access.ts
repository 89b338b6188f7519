/** How the array methods read their receiver, which may be any object, and when they may skip to its storage. */
import {
  anyArrayShape,
  checkpointAt,
  elementAt,
  inheritsNoElements,
  lengthOfArrayLike,
  MAX_LENGTH,
  throwTypeError,
  toObject,
} from '../../core';
import {
  guessShape,
  hasBits,
  HOLE,
  inBounds,
  isHole,
  isInt32,
  isObject,
  samePayload,
  tryLoadElement,
  type Value,
} from '../../intrinsics';
import { type JSArray, type JSObject, ShapeFlag, Types } from '../../layout.generated';

/** Any object, used as an array. The raw array fields are valid only once it is known to be a fast array. */
export interface Indexable extends JSArray {
  [index: number]: Value;
  length: Value;
}

/** @inline */
export function arrayReceiver(value: Value, method: string): Indexable {
  return (isObject(value) ? value : wrapArrayReceiver(value, method)) as Indexable;
}

function wrapArrayReceiver(value: Value, method: string): JSObject {
  if (value == null) throwTypeError(`Array.prototype.${method} called on null or undefined`);
  return toObject(value);
}

export function requireArrayLikeLength(length: number): void {
  if (length > MAX_LENGTH) throwTypeError('Invalid array length');
}

/**
 * Whether the object is a fast array of a shape that this site has specialised on.
 * @inline
 */
export function guessFastArray(object: JSObject): boolean {
  return guessShape(object) && hasBits(object.$shape.$shapeFlags, ShapeFlag.FastArray);
}

/** @inline */
export function elementCount(object: Indexable): number {
  return guessFastArray(object) ? object.$length : lengthOfArrayLike(object);
}

/**
 * A dense array is a fast array that inherits no elements, so its storage is all there is to read or write.
 * @inline
 */
export function isDenseArray(object: JSObject): boolean {
  return inheritsNoElements(object.$shape);
}

/**
 * Converting an argument can run a program's code, so the length that was read before may be stale.
 * @inline
 */
export function isDenseOfLength(object: Indexable, length: number): boolean {
  return isDenseArray(object) && object.$length === length;
}

/**
 * Whether the object is a fast array with `Array.prototype` and no named property of its own.
 * @inline
 */
export function isPlainArray(object: JSObject): boolean {
  const shape = object.$shape;
  return (
    hasBits(shape.$shapeFlags, ShapeFlag.FastArray) &&
    (shape.$elementTypes !== Types.Any || samePayload(shape, anyArrayShape))
  );
}

/**
 * HasProperty and then Get: the hole if the element is absent.
 * @inline
 */
export function presentElement(object: Indexable, index: number): Value {
  if (isInt32(index) && guessShape(object)) {
    const elements = object.$elements;
    if (inBounds(index, elements.$capacity)) {
      return tryLoadElement(elements, index, object.$shape.$elementTypes) ?? presentElementSlowly(object, index);
    }
  }
  return presentElementSlowly(object, index);
}

function presentElementSlowly(object: Indexable, index: number): Value {
  if (isInt32(index)) {
    const value = elementAt(object, index);
    if (!isHole(value) || isDenseArray(object)) return value;
  }
  checkpointAt(index);
  return index in object ? object[index] : HOLE;
}
