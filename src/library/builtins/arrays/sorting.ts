/** https://tc39.es/ecma262/#sec-array.prototype.sort */
import { append, ArrayPrototype, checkpoint, checkpointAt, defineMethods, toString } from '../../core';
import { isHole, isString, type Value } from '../../intrinsics';
import { arrayReceiver, elementCount, type Indexable } from './access';
import { Absent, visitedElement } from './loops';
import { requireComparator, sortList } from './merge-sort';
import { createSiteArray, defineResultElement } from './results';

interface TextAndValue {
  text: string;
  value: Value;
}

function compareByText(later: TextAndValue, earlier: TextAndValue): number {
  return later.text < earlier.text ? -1 : 0;
}

function isListOfStrings(list: Value[]): boolean {
  for (let index = 0; index < list.length; index++) if (!isString(list[index])) return false;
  return true;
}

/** The default order. Each value is converted once, not at every comparison. */
function sortListByText(list: Value[]): void {
  const entries: TextAndValue[] = [];
  for (let index = 0; index < list.length; index++) {
    append(entries, { text: toString(list[index]), value: list[index] });
  }
  sortList(entries, compareByText);
  for (let index = 0; index < list.length; index++) list[index] = entries[index].value;
}

/** SortIndexedProperties: a sorted list of the elements, in which undefined comes last. */
function sortedElements(object: Indexable, length: number, comparator: Value, absent: Absent): Value[] {
  const list: Value[] = [];
  let undefinedCount = 0;
  for (let index = 0; index < length; index++) {
    checkpoint();
    const value = visitedElement(object, index, absent);
    if (value === undefined) undefinedCount++;
    else if (!isHole(value)) append(list, value);
  }
  if (comparator !== undefined || list.length < 2 || isListOfStrings(list)) sortList(list, comparator);
  else sortListByText(list);
  for (; undefinedCount > 0; undefinedCount--) append(list, undefined);
  return list;
}

defineMethods(ArrayPrototype, {
  sort(this: Value, comparator: Value): Indexable {
    requireComparator(comparator);
    const object = arrayReceiver(this, 'sort');
    const length = elementCount(object);
    const sorted = sortedElements(object, length, comparator, Absent.Skip);
    for (let index = 0; index < sorted.length; index++) object[index] = sorted[index];
    for (let index = sorted.length; index < length; index++) {
      checkpointAt(index - sorted.length);
      delete object[index];
    }
    return object;
  },

  toSorted(this: Value, comparator: Value): Indexable {
    requireComparator(comparator);
    const object = arrayReceiver(this, 'toSorted');
    const length = elementCount(object);
    const result = createSiteArray(length);
    const sorted = sortedElements(object, length, comparator, Absent.ReadAsUndefined);
    for (let index = 0; index < length; index++) defineResultElement(result, index, sorted[index]);
    return result;
  },
});
