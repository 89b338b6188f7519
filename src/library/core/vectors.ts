/** Values for elements. A small one has one of a few fixed sizes, which compiled code allocates without calling C. */
import { addI32, allocateValues, equalI32, type int, lessI32, lessOrEqualI32, shlI32 } from '../intrinsics';
import { CellSize, type Vector } from '../layout.generated';
import { moveReferences, resizeValues } from './natives';
import { setValueAt, valueAt } from './storage';

const MAX_SMALL_CAPACITY = 24;

/** At least this many holes. The count is positive. */
export function allocateElements(count: int): Vector {
  if (lessOrEqualI32(count, 4)) return lessOrEqualI32(count, 2) ? allocateValues(2) : allocateValues(4);
  if (lessOrEqualI32(count, 12)) return lessOrEqualI32(count, 8) ? allocateValues(8) : allocateValues(12);
  if (lessOrEqualI32(count, 16)) return allocateValues(16);
  return lessOrEqualI32(count, MAX_SMALL_CAPACITY) ? allocateValues(MAX_SMALL_CAPACITY) : allocateValues(count);
}

/** @inline */
export function moveValues(to: Vector, toIndex: int, from: Vector, fromIndex: int, count: int): void {
  const toOffset = addI32(shlI32(toIndex, 3), CellSize.Vector);
  const fromOffset = addI32(shlI32(fromIndex, 3), CellSize.Vector);
  moveReferences(to, toOffset, from, fromOffset, shlI32(count, 3));
}

/** `count` values from `start` on, and then holes up to at least `capacity`, which is positive. @inline */
export function copyValues(values: Vector, start: int, count: int, capacity: int): Vector {
  if (lessI32(MAX_SMALL_CAPACITY, capacity)) return copyManyValues(values, start, count, capacity);
  const copy = allocateElements(capacity);
  for (let i = 0; lessI32(i, count); i = addI32(i, 1)) setValueAt(copy, i, valueAt(values, addI32(start, i)));
  return copy;
}

function copyManyValues(values: Vector, start: int, count: int, capacity: int): Vector {
  const isPrefix = equalI32(start, 0) && (equalI32(count, capacity) || equalI32(count, values.$capacity));
  if (isPrefix) return resizeValues(values, capacity);
  const copy = allocateValues(capacity);
  moveValues(copy, 0, values, start, count);
  return copy;
}

/** An entry of the Values that a host service gave. */
export function hostItem<T>(values: Vector, index: int): T {
  return valueAt(values, index | 0) as T;
}
