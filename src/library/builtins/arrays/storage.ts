/** Bulk operations on the storage of fast arrays. Every index and count here must have the int32 tag. */
import {
  allocateObject,
  appendSlowly,
  arrayShapeFor,
  copyValues,
  moveValues,
  reserveElements,
  setValueAt,
  storeElement,
  valueAt,
  widenElementsTo,
} from '../../core';
import {
  addI32,
  HOLE,
  inBounds,
  type int,
  isHole,
  lessI32,
  payloadOf,
  retag,
  store,
  subI32,
  Unit,
  type Value,
} from '../../intrinsics';
import { CellSize, type JSArray, Kind, Types, type Vector } from '../../layout.generated';
import { storesElement } from '../../operators';

/** Longer arrays take the general paths, which leave it to the object model how to store them. */
export const MAX_BULK_LENGTH = 0x2000000;
/** Moving fewer elements than this costs less than the growth that trimming brings on. */
const MIN_TRIMMED_LENGTH = 16;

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

/** Before pushing several elements, so that a full heap leaves none of them pushed. @inline */
export function reserveMore(array: JSArray, count: int): void {
  const length = addI32(array.$length, count);
  if (lessI32(array.$elements.$capacity, length) && lessI32(length, MAX_BULK_LENGTH)) {
    reserveElements(array, addI32(addI32(length, length >> 1), 2));
  }
}

export function copyOfElements(source: JSArray, start: int, count: int): JSArray {
  const copy = allocateObject(arrayShapeFor(source.$shape.$elementTypes), Kind.Array, CellSize.JSArray) as JSArray;
  if (count === 0) return copy;
  copy.$elements = copyValues(source.$elements, start, count, count);
  copy.$length = count;
  return copy;
}

/** Copies all of `source`, holes too, to `start`, which is at or past the end of `target`. */
export function appendElements(target: JSArray, start: int, source: JSArray): void {
  const count = source.$length;
  const types: Types = source.$shape.$elementTypes;
  const length = addI32(start, count);
  if (target.$shape.$elementTypes === Types.None && types !== Types.None) widenElementsTo(target, types);
  if (length > target.$elements.$capacity) reserveElements(target, addI32(length, start >> 1));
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

/** A long array's `elements` move up a word, and a new header takes the place of the first element. */
export function dropFirstElement(array: JSArray): void {
  const elements = array.$elements;
  const length = subI32(array.$length, 1);
  array.$length = length;
  if (lessI32(length, MIN_TRIMMED_LENGTH)) {
    for (let i = 0; lessI32(i, length); i = addI32(i, 1)) setValueAt(elements, i, valueAt(elements, addI32(i, 1)));
    return setValueAt(elements, length, HOLE);
  }
  // The collector traces the whole cell, and takes each such header for a double.
  store(Unit.I32, elements, CellSize.Vector, 0, Kind.Values);
  store(Unit.I32, elements, CellSize.Vector, 1, subI32(elements.$capacity, 1));
  array.$isTrimmed = 1;
  array.$elements = retag<Vector>(addI32(payloadOf(elements), CellSize.Vector), Types.Cell);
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
