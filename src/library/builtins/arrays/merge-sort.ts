/**
 * A stable merge sort of a list's storage. It only moves values that it has read, so a comparator that is
 * inconsistent, throws or changes the original array can do no harm.
 */
import { checkpoint, isCallable, moveValues, setValueAt, throwTypeError, valueAt } from '../../core';
import { addI32, allocateValues, call, type int, lessI32, subI32, type Value } from '../../intrinsics';
import type { JSArray, Vector } from '../../layout.generated';

/** Below this, insertion makes as few comparisons as merging and moves less. */
const MAX_INSERTION_RUN = 8;

export function requireComparator(comparator: Value): void {
  if (comparator !== undefined && !isCallable(comparator)) {
    throwTypeError('The comparison function must be either a function or undefined');
  }
}

/**
 * Whether a later value must go before an earlier one. Asking it this way round, as Node does, leaves an array
 * unchanged under a comparator that returns booleans.
 * @inline
 */
function overtakes(later: Value, earlier: Value, comparator: Value): boolean {
  if (comparator === undefined) return (later as number) < (earlier as number);
  return +call<number>(comparator, undefined, undefined, later, earlier) < 0;
}

function insertionSort(values: Vector, start: int, end: int, comparator: Value): void {
  for (let next = addI32(start, 1); lessI32(next, end); next = addI32(next, 1)) {
    const value = valueAt(values, next);
    let place = next;
    while (lessI32(start, place)) {
      const earlier = valueAt(values, subI32(place, 1));
      if (!overtakes(value, earlier, comparator)) break;
      setValueAt(values, place, earlier);
      place = subI32(place, 1);
    }
    setValueAt(values, place, value);
  }
}

function mergeRuns(values: Vector, start: int, middle: int, end: int, spare: Vector, comparator: Value): void {
  checkpoint();
  if (!overtakes(valueAt(values, middle), valueAt(values, subI32(middle, 1)), comparator)) return;
  const leftCount = subI32(middle, start);
  moveValues(spare, 0, values, start, leftCount);
  let left = 0;
  let right = middle;
  let place = start;
  while (lessI32(left, leftCount) && lessI32(right, end)) {
    const earlier = valueAt(spare, left);
    const later = valueAt(values, right);
    if (overtakes(later, earlier, comparator)) {
      setValueAt(values, place, later);
      right = addI32(right, 1);
    } else {
      setValueAt(values, place, earlier);
      left = addI32(left, 1);
    }
    place = addI32(place, 1);
  }
  moveValues(values, place, spare, left, subI32(leftCount, left));
}

function sortRange(values: Vector, start: int, end: int, spare: Vector, comparator: Value): void {
  const count = subI32(end, start);
  if (count <= MAX_INSERTION_RUN) {
    insertionSort(values, start, end, comparator);
    return;
  }
  const middle = addI32(start, count >> 1);
  sortRange(values, start, middle, spare, comparator);
  sortRange(values, middle, end, spare, comparator);
  mergeRuns(values, start, middle, end, spare, comparator);
}

/** Without a comparator, the values must be primitives that `<` puts in order. */
export function sortList(list: Value[], comparator: Value): void {
  const values = (list as Value as JSArray).$elements;
  const count = list.length;
  if (count <= MAX_INSERTION_RUN) insertionSort(values, 0, count, comparator);
  else sortRange(values, 0, count, allocateValues(count >> 1), comparator);
}
