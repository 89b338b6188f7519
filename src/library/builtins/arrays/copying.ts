/** The methods that return a changed copy. https://tc39.es/ecma262/#sec-properties-of-the-array-prototype-object */
import {
  ArrayPrototype,
  checkpoint,
  defineMethods,
  describe,
  type Dynamic,
  isArray,
  isConcatSpreadableSymbol,
  isFastArray,
  isPristine,
  reserveElements,
  throwRangeError,
  toIntegerOrInfinity,
  toRelativeIndex,
} from '../../core';
import { argumentAt, argumentCount, isHole, isObject, type Value } from '../../intrinsics';
import {
  arrayReceiver,
  elementCount,
  type Indexable,
  isDenseArray,
  isDenseOfLength,
  isPlainArray,
  presentElement,
  requireArrayLikeLength,
} from './access';
import { arraySpeciesOf, createOfSpecies, createSiteArray, defineResultElement } from './results';
import { indexFromEitherEnd } from './searching';
import { appendElements, copyOfElements, MAX_BULK_LENGTH } from './storage';

function copyPresentElements(target: Indexable, to: number, source: Indexable, from: number, count: number): void {
  for (let offset = 0; offset < count; offset++) {
    const value = presentElement(source, from + offset);
    if (!isHole(value)) defineResultElement(target, to + offset, value);
  }
}

function copyAllElements(target: Indexable, to: number, source: Indexable, from: number, count: number): void {
  for (let offset = 0; offset < count; offset++) {
    checkpoint();
    defineResultElement(target, to + offset, source[from + offset]);
  }
}

export function sliceOfSpecies(object: Indexable, length: number, start: number, count: number): Indexable {
  const species = arraySpeciesOf(object);
  if (species === undefined && isDenseOfLength(object, length)) {
    return copyOfElements(object, start | 0, count | 0) as Indexable;
  }
  const result = createOfSpecies(species, count);
  copyPresentElements(result, 0, object, start, count);
  if (species !== undefined) result.length = count;
  return result;
}

/** How many of the `available` elements a `splice` or `toSpliced` with `given` arguments removes. */
export function splicedCount(given: number, deleteCount: Value, available: number): number {
  if (given < 2) return given === 0 ? 0 : available;
  const count = toIntegerOrInfinity(deleteCount);
  if (count < 0) return 0;
  return count < available ? count : available;
}

function isConcatSpreadable(value: Value): boolean {
  if (!isObject(value)) return false;
  if (isPlainArray(value) && isPristine(ArrayPrototype, isConcatSpreadableSymbol, undefined)) return true;
  const spreadable = (value as Dynamic)[isConcatSpreadableSymbol];
  return spreadable === undefined ? isArray(value) : !!spreadable;
}

/** Adds an argument of `concat` at `start`, and returns the next index. No program can reach a private result. */
function concatItem(result: Indexable, isPrivate: boolean, start: number, item: Value): number {
  if (!isConcatSpreadable(item)) {
    requireArrayLikeLength(start + 1);
    defineResultElement(result, start, item);
    return start + 1;
  }
  const source = item as Indexable;
  const count = isFastArray(source) ? source.$length : elementCount(source);
  const end = start + count;
  if (isPrivate && isDenseArray(source) && isFastArray(result) && end < MAX_BULK_LENGTH) {
    appendElements(result, start | 0, source);
  } else {
    requireArrayLikeLength(end);
    copyPresentElements(result, start, source, 0, count);
  }
  return end;
}

/** @inline */
function likelyConcatLength(item: Value): number {
  return isFastArray(item) ? (item as Indexable).$length : 1;
}

defineMethods(ArrayPrototype, {
  slice(this: Value, startPosition: Value, endPosition: Value): Indexable {
    const object = arrayReceiver(this, 'slice');
    const length = elementCount(object);
    const start = toRelativeIndex(startPosition, length, 0);
    const end = toRelativeIndex(endPosition, length, length);
    return sliceOfSpecies(object, length, start, end > start ? end - start : 0);
  },

  concat(this: Value, _first: Value): Indexable {
    const object = arrayReceiver(this, 'concat');
    const count = argumentCount();
    const species = arraySpeciesOf(object);
    const result = createOfSpecies(species, 0);
    const isPrivate = species === undefined;
    if (isPrivate) {
      let capacity = likelyConcatLength(object);
      for (let index = 0; index < count; index++) capacity += likelyConcatLength(argumentAt(index));
      if (capacity < MAX_BULK_LENGTH) reserveElements(result, capacity | 0);
    }
    let length = concatItem(result, isPrivate, 0, object);
    for (let index = 0; index < count; index++) length = concatItem(result, isPrivate, length, argumentAt(index));
    if (!isPrivate || result.$length !== length) result.length = length;
    return result;
  },

  toReversed(this: Value): Indexable {
    const object = arrayReceiver(this, 'toReversed');
    const length = elementCount(object);
    const result = createSiteArray(length);
    for (let index = 0; index < length; index++) {
      checkpoint();
      defineResultElement(result, index, object[length - 1 - index]);
    }
    return result;
  },

  toSpliced(this: Value, position: Value, skipCount: Value, ...items: Value[]): Indexable {
    const object = arrayReceiver(this, 'toSpliced');
    const length = elementCount(object);
    const start = toRelativeIndex(position, length, 0);
    const skipped = splicedCount(argumentCount(), skipCount, length - start);
    const newLength = length - skipped + items.length;
    requireArrayLikeLength(newLength);
    const result = createSiteArray(newLength);
    copyAllElements(result, 0, object, 0, start);
    copyAllElements(result, start, items as Value as Indexable, 0, items.length);
    copyAllElements(result, start + items.length, object, start + skipped, length - start - skipped);
    return result;
  },

  with(this: Value, position: Value, value: Value): Indexable {
    const object = arrayReceiver(this, 'with');
    const length = elementCount(object);
    const index = indexFromEitherEnd(position, length);
    if (index < 0 || index >= length) throwRangeError(`Invalid index : ${describe(position)}`);
    const result = createSiteArray(length);
    copyAllElements(result, 0, object, 0, index);
    defineResultElement(result, index, value);
    copyAllElements(result, index + 1, object, index + 1, length - index - 1);
    return result;
  },
});
