/** Finding an element by value or by position. https://tc39.es/ecma262/#sec-array.prototype.indexof */
import { ArrayPrototype, checkpoint, defineMethods, toIntegerOrInfinity, toRelativeIndex } from '../../core';
import { argumentCount, isHole, type Value } from '../../intrinsics';
import { arrayReceiver, elementCount, type Indexable } from './access';
import { Absent, visitedElement } from './loops';

/**
 * A position that counts from the end if it is negative. The result may be outside the array.
 * @inline
 */
export function indexFromEitherEnd(position: Value, length: number): number {
  const index = toIntegerOrInfinity(position);
  return index < 0 ? length + index : index;
}

/** @inline */
export function elementFromEitherEnd(object: Indexable, length: number, position: Value): Value {
  const index = indexFromEitherEnd(position, length);
  return index >= 0 && index < length ? object[index] : undefined;
}

/** @inline */
function searchStart(fromIndex: Value, length: number): number {
  return fromIndex === undefined || length === 0 ? 0 : toRelativeIndex(fromIndex, length, 0);
}

/** @inline */
export function includesElement(object: Indexable, length: number, search: Value, fromIndex: Value): boolean {
  const seeksNaN = search !== search;
  for (let index = searchStart(fromIndex, length); index < length; index++) {
    checkpoint();
    const value = object[index];
    if (seeksNaN ? value !== value : value === search) return true;
  }
  return false;
}

/** @inline */
export function firstIndexOfElement(
  object: Indexable,
  length: number,
  search: Value,
  fromIndex: Value,
  absent: Absent,
): number {
  for (let index = searchStart(fromIndex, length); index < length; index++) {
    const value = visitedElement(object, index, absent);
    if (!isHole(value) && value === search) return index;
  }
  return -1;
}

/** @inline */
export function lastIndexOfElement(
  object: Indexable,
  length: number,
  search: Value,
  fromIndex: Value,
  absent: Absent,
): number {
  if (length === 0) return -1;
  const start = indexFromEitherEnd(fromIndex, length);
  for (let index = start < length ? start : length - 1; index >= 0; index--) {
    const value = visitedElement(object, index, absent);
    if (!isHole(value) && value === search) return index;
  }
  return -1;
}

defineMethods(ArrayPrototype, {
  /** @inline */
  at(this: Value, index: Value): Value {
    const object = arrayReceiver(this, 'at');
    return elementFromEitherEnd(object, elementCount(object), index);
  },

  /** @inline */
  includes(this: Value, search: Value, fromIndex?: Value): boolean {
    const object = arrayReceiver(this, 'includes');
    return includesElement(object, elementCount(object), search, fromIndex);
  },

  /** @inline */
  indexOf(this: Value, search: Value, fromIndex?: Value): number {
    const object = arrayReceiver(this, 'indexOf');
    return firstIndexOfElement(object, elementCount(object), search, fromIndex, Absent.Skip);
  },

  lastIndexOf(this: Value, search: Value, fromIndex?: Value): number {
    const object = arrayReceiver(this, 'lastIndexOf');
    return lastIndexOfElement(object, elementCount(object), search, argumentCount() > 1 ? fromIndex : -1, Absent.Skip);
  },
});
