/** Bulk operations on the storage of fast arrays. Every index and count here must have the int32 tag. */
import {
  allocateObject,
  appendSlowly,
  arrayShapeFor,
  moveBytes,
  reserveElements,
  setValueAt,
  storeElement,
  valueAt,
  widenElementsTo,
} from '../../core';
import {
  addI32,
  allocateValues,
  HOLE,
  inBounds,
  type int,
  isHole,
  lessI32,
  shlI32,
  subI32,
  type Value,
} from '../../intrinsics';
import { CellSize, type JSArray, Kind, Types, type Vector } from '../../layout.generated';
import { storesElement } from '../../operators';

/** Longer arrays take the general paths, which leave it to the object model how to store them. */
export const MAX_BULK_LENGTH = 0x2000000;
const VALUE_SHIFT = 3;

/** @inline */
export function moveValues(to: Vector, toIndex: int, from: Vector, fromIndex: int, count: int): void {
  const toOffset = addI32(shlI32(toIndex, VALUE_SHIFT), CellSize.Vector);
  const fromOffset = addI32(shlI32(fromIndex, VALUE_SHIFT), CellSize.Vector);
  moveBytes(to, toOffset, from, fromOffset, shlI32(count, VALUE_SHIFT));
}

/** @inline */
function fillValues(values: Vector, start: int, end: int, value: Value): void {
  for (let index = start; lessI32(index, end); index = addI32(index, 1)) setValueAt(values, index, value);
}

/** @inline */
export function pushElement(array: JSArray, value: Value): void {
  const length = array.$length;
  if (inBounds(length, array.$elements.$capacity) && storesElement(array, length, value)) {
    array.$length = addI32(length, 1);
  } else {
    appendSlowly(array, value);
  }
}

export function copyOfElements(source: JSArray, start: int, count: int): JSArray {
  const copy = allocateObject(arrayShapeFor(source.$shape.$elementTypes), Kind.Array, CellSize.JSArray) as JSArray;
  if (count === 0) return copy;
  copy.$elements = allocateValues(count);
  copy.$length = count;
  moveValues(copy.$elements, 0, source.$elements, start, count);
  return copy;
}

/** Copies all of `source`, holes too, to `start`, which is at or past the end of `target`. */
export function appendElements(target: JSArray, start: int, source: JSArray): void {
  const count = source.$length;
  const types: Types = source.$shape.$elementTypes;
  const length = addI32(start, count);
  if (target.$shape.$elementTypes === Types.None && types !== Types.None) widenElementsTo(target, types);
  if (length > target.$elements.$capacity) reserveElements(target, length);
  target.$length = length;

  const targetTypes: Types = target.$shape.$elementTypes;
  if (targetTypes === types || targetTypes === Types.Any) {
    moveValues(target.$elements, start, source.$elements, 0, count);
    return;
  }
  for (let index = 0; index < count; index++) {
    const value = valueAt(source.$elements, index);
    if (!isHole(value)) storeElement(target, addI32(start, index), value);
  }
}

/** Turns `removed` elements at `start` into room for `inserted`, which the caller must fill. */
export function resizeGap(array: JSArray, start: int, removed: int, inserted: int): void {
  const oldLength = array.$length;
  const length = addI32(subI32(oldLength, removed), inserted);
  if (length > array.$elements.$capacity) reserveElements(array, addI32(length, length >> 1));
  const elements = array.$elements;
  const tail = addI32(start, removed);
  moveValues(elements, addI32(start, inserted), elements, tail, subI32(oldLength, tail));
  fillValues(elements, length, oldLength, HOLE);
  array.$length = length;
}

/** The range must not be empty. */
export function fillElements(array: JSArray, start: int, end: int, value: Value): void {
  // The first store widens the array and settles how the value is represented in it.
  storeElement(array, start, value);
  const elements = array.$elements;
  fillValues(elements, start, end, valueAt(elements, start));
}

export function reverseElements(array: JSArray): void {
  const elements = array.$elements;
  for (let low = 0, high = subI32(array.$length, 1); low < high; low++, high--) {
    const value = valueAt(elements, low);
    setValueAt(elements, low, valueAt(elements, high));
    setValueAt(elements, high, value);
  }
}
