/** The methods that change an array in place. https://tc39.es/ecma262/#sec-properties-of-the-array-prototype-object */
import {
  append,
  ArrayPrototype,
  checkpointAt,
  defineMethods,
  moveValues,
  setValueAt,
  storeElement,
  toRelativeIndex,
  valueAt,
} from '../../core';
import {
  argumentAt,
  argumentCount,
  guessShape,
  HOLE,
  isHole,
  isObject,
  subI32,
  tryLoadElement,
  type Value,
} from '../../intrinsics';
import {
  arrayReceiver,
  elementCount,
  guessFastArray,
  type Indexable,
  isDenseArray,
  isDenseOfLength,
  presentElement,
  requireArrayLikeLength,
} from './access';
import { sliceOfSpecies, splicedCount } from './copying';
import {
  dropFirstElement,
  fillElements,
  MAX_BULK_LENGTH,
  pushElement,
  reserveMore,
  resizeGap,
  reverseElements,
} from './storage';

function setOrDeleteElement(object: Indexable, index: number, valueOrHole: Value): void {
  if (isHole(valueOrHole)) delete object[index];
  else object[index] = valueOrHole;
}

function moveElementsOneByOne(object: Indexable, to: number, from: number, count: number, backwards: boolean): void {
  for (let step = 0; step < count; step++) {
    const offset = backwards ? count - 1 - step : step;
    setOrDeleteElement(object, to + offset, presentElement(object, from + offset));
  }
}

function deleteElements(object: Indexable, start: number, end: number): void {
  for (let index = end - 1; index >= start; index--) {
    checkpointAt(end - index);
    delete object[index];
  }
}

function fillOneByOne(object: Indexable, start: number, end: number, value: Value): void {
  for (let index = start; index < end; index++) {
    checkpointAt(index - start);
    object[index] = value;
  }
}

/** Replaces `removed` elements at `start` with the items, and returns the new length. */
function replaceElements(object: Indexable, length: number, start: number, removed: number, items: Value[]): number {
  const inserted = items.length;
  const newLength = length - removed + inserted;
  if (isDenseOfLength(object, length) && newLength < MAX_BULK_LENGTH) {
    if (inserted !== removed) resizeGap(object, start | 0, removed | 0, inserted);
    for (let index = 0; index < inserted; index++) storeElement(object, (start + index) | 0, items[index]);
    return newLength;
  }
  if (inserted !== removed) {
    moveElementsOneByOne(object, start + inserted, start + removed, length - start - removed, inserted > removed);
  }
  deleteElements(object, newLength, length);
  for (let index = 0; index < inserted; index++) object[start + index] = items[index];
  object.length = newLength;
  return newLength;
}

function pushSlowly(receiver: Value, items: Value[]): number {
  const object = arrayReceiver(receiver, 'push');
  const length = elementCount(object);
  requireArrayLikeLength(length + items.length);
  for (let index = 0; index < items.length; index++) object[length + index] = items[index];
  object.length = length + items.length;
  return length + items.length;
}

function popSlowly(receiver: Value): Value {
  const object = arrayReceiver(receiver, 'pop');
  const length = elementCount(object);
  if (length === 0) {
    if (!isDenseArray(object)) object.length = 0;
    return undefined;
  }
  const last = object[length - 1];
  replaceElements(object, length, length - 1, 1, []);
  return last;
}

/**
 * Drops a fast array's last element, which has been read as `last`.
 * @inline
 */
function dropLastElement(array: Indexable, index: number, last: Value): Value {
  setValueAt(array.$elements, index, HOLE);
  array.$length = index;
  return last;
}

defineMethods(ArrayPrototype, {
  /** @inline */
  push(this: Indexable, value: Value): number {
    const count = argumentCount();
    if (isObject(this)) {
      guessShape(this);
      if (isDenseArray(this)) {
        if (count === 1) pushElement(this, value);
        else {
          reserveMore(this, count);
          for (let index = 0; index < count; index++) pushElement(this, argumentAt(index));
        }
        return this.$length;
      }
    }
    const items: Value[] = [];
    for (let index = 0; index < count; index++) append(items, argumentAt(index));
    return pushSlowly(this, items);
  },

  /** @inline */
  pop(this: Indexable): Value {
    if (isObject(this) && guessFastArray(this) && this.$length > 0) {
      const index = subI32(this.$length, 1);
      const last = tryLoadElement(this.$elements, index, this.$shape.$elementTypes) ?? HOLE;
      if (!isHole(last)) return dropLastElement(this, index, last);
    }
    return popSlowly(this);
  },

  shift(this: Value): Value {
    const object = arrayReceiver(this, 'shift');
    if (isDenseArray(object)) {
      if (object.$length === 0) return undefined;
      const first = valueAt(object.$elements, 0);
      dropFirstElement(object);
      return isHole(first) ? undefined : first;
    }
    const length = elementCount(object);
    const first = length === 0 ? undefined : object[0];
    replaceElements(object, length, 0, length === 0 ? 0 : 1, []);
    return first;
  },

  unshift(this: Value, _first: Value): number {
    const object = arrayReceiver(this, 'unshift');
    const length = elementCount(object);
    const items: Value[] = [];
    for (let index = 0; index < argumentCount(); index++) append(items, argumentAt(index));
    requireArrayLikeLength(length + items.length);
    return replaceElements(object, length, 0, 0, items);
  },

  splice(this: Value, position: Value, deleteCount: Value, ...items: Value[]): Indexable {
    const object = arrayReceiver(this, 'splice');
    const length = elementCount(object);
    const start = toRelativeIndex(position, length, 0);
    const removed = splicedCount(argumentCount(), deleteCount, length - start);
    requireArrayLikeLength(length - removed + items.length);
    const result = sliceOfSpecies(object, length, start, removed);
    replaceElements(object, length, start, removed, items);
    return result;
  },

  fill(this: Value, value: Value, startPosition?: Value, endPosition?: Value): Indexable {
    const object = arrayReceiver(this, 'fill');
    const length = elementCount(object);
    const start = toRelativeIndex(startPosition, length, 0);
    const end = toRelativeIndex(endPosition, length, length);
    if (start < end && isDenseOfLength(object, length)) fillElements(object, start | 0, end | 0, value);
    else fillOneByOne(object, start, end, value);
    return object;
  },

  copyWithin(this: Value, targetPosition: Value, startPosition: Value, endPosition?: Value): Indexable {
    const object = arrayReceiver(this, 'copyWithin');
    const length = elementCount(object);
    const to = toRelativeIndex(targetPosition, length, 0);
    const from = toRelativeIndex(startPosition, length, 0);
    const wanted = toRelativeIndex(endPosition, length, length) - from;
    const count = wanted < length - to ? wanted : length - to;
    if (count > 0 && isDenseOfLength(object, length)) {
      moveValues(object.$elements, to | 0, object.$elements, from | 0, count | 0);
    } else {
      moveElementsOneByOne(object, to, from, count, from < to && to < from + count);
    }
    return object;
  },

  reverse(this: Value): Indexable {
    const object = arrayReceiver(this, 'reverse');
    if (isDenseArray(object)) {
      reverseElements(object);
      return object;
    }
    for (let low = 0, high = elementCount(object) - 1; low < high; low++, high--) {
      const lowValue = presentElement(object, low);
      const highValue = presentElement(object, high);
      if (isHole(lowValue) && isHole(highValue)) continue;
      setOrDeleteElement(object, low, highValue);
      setOrDeleteElement(object, high, lowValue);
    }
    return object;
  },
});
