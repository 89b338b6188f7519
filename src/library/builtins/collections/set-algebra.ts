/** The methods of Set that take another set: https://tc39.es/ecma262/#sec-set-records */
import {
  defineMethods,
  describe,
  isCallable,
  iteratorClose,
  iteratorFromMethod,
  iteratorStepValue,
  throwRangeError,
  throwTypeError,
  toBoolean,
  toIntegerOrInfinity,
  toNumber,
} from '../../core';
import type { Dynamic, IteratorRecord } from '../../core';
import { call, isHole, isObject } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { advanceCursor, newCursor } from './cursor';
import {
  copyOrderedTable,
  findPosition,
  newOrderedTable,
  removePosition,
  tableAdd,
  tableHas,
  tableSize,
} from './ordered-table';
import type { Table } from './ordered-table';
import { SetConstructor, SetPrototype, createSet, tableOfSet } from './set';
import type { SetObject } from './set';

interface SetRecord {
  readonly set: Value;
  readonly size: number;
  readonly has: Value;
  readonly keys: Value;
}

/** Checks the receiver, then reads the other operand. */
function getSetRecord(receiver: SetObject, method: string, set: Value): SetRecord {
  tableOfSet(receiver, method);
  if (!isObject(set)) throwTypeError(`Set.prototype.${method} argument ${describe(set)} is not an object`);
  const other = set as Dynamic;
  const rawSize = toNumber(other.size);
  if (rawSize !== rawSize) throwTypeError('The .size property must not be NaN');
  const size = toIntegerOrInfinity(rawSize);
  if (size < 0) throwRangeError(`'${size}' is an invalid size`);
  const has = other.has;
  if (!isCallable(has)) throwTypeError('The .has method must be callable');
  const keys = other.keys;
  if (!isCallable(keys)) throwTypeError('The .keys method must be callable');
  return { set, size, has, keys };
}

function recordHas(other: SetRecord, key: Value): boolean {
  return toBoolean(call(other.has, other.set, undefined, key));
}

function recordKeys(other: SetRecord): IteratorRecord {
  return iteratorFromMethod(other.set, other.keys);
}

function without(table: Table, key: Value): Table {
  const position = findPosition(table, key);
  return position === 0 ? table : removePosition(table, position);
}

/** Whether `other.has` gives the expected answer for every key of the set. */
function everyOwnKey(set: SetObject, other: SetRecord, expected: boolean): boolean {
  const cursor = newCursor(set.$$setTable);
  for (let key = advanceCursor(cursor); !isHole(key); key = advanceCursor(cursor)) {
    if (recordHas(other, key) !== expected) return false;
  }
  return true;
}

/** Whether every key of the other is in the set, or else whether none is. */
function everyOtherKey(set: SetObject, other: SetRecord, expected: boolean): boolean {
  const keys = recordKeys(other);
  for (let key = iteratorStepValue(keys); !isHole(key); key = iteratorStepValue(keys)) {
    if (tableHas(set.$$setTable, key) !== expected) {
      iteratorClose(keys);
      return false;
    }
  }
  return true;
}

defineMethods(SetPrototype, {
  union(this: SetObject, operand: Value): Value {
    const keys = recordKeys(getSetRecord(this, 'union', operand));
    let result = copyOrderedTable(this.$$setTable);
    for (let key = iteratorStepValue(keys); !isHole(key); key = iteratorStepValue(keys)) result = tableAdd(result, key);
    return createSet(SetConstructor, result);
  },

  intersection(this: SetObject, operand: Value): Value {
    const other = getSetRecord(this, 'intersection', operand);
    let result = newOrderedTable();
    if (tableSize(this.$$setTable) <= other.size) {
      const cursor = newCursor(this.$$setTable);
      for (let key = advanceCursor(cursor); !isHole(key); key = advanceCursor(cursor)) {
        if (recordHas(other, key)) result = tableAdd(result, key);
      }
    } else {
      const keys = recordKeys(other);
      for (let key = iteratorStepValue(keys); !isHole(key); key = iteratorStepValue(keys)) {
        if (tableHas(this.$$setTable, key)) result = tableAdd(result, key);
      }
    }
    return createSet(SetConstructor, result);
  },

  difference(this: SetObject, operand: Value): Value {
    const other = getSetRecord(this, 'difference', operand);
    let result = copyOrderedTable(this.$$setTable);
    if (tableSize(result) <= other.size) {
      const cursor = newCursor(result);
      for (let key = advanceCursor(cursor); !isHole(key); key = advanceCursor(cursor)) {
        if (recordHas(other, key)) result = without(result, key);
      }
    } else {
      const keys = recordKeys(other);
      for (let key = iteratorStepValue(keys); !isHole(key); key = iteratorStepValue(keys)) {
        result = without(result, key);
      }
    }
    return createSet(SetConstructor, result);
  },

  symmetricDifference(this: SetObject, operand: Value): Value {
    const keys = recordKeys(getSetRecord(this, 'symmetricDifference', operand));
    let result = copyOrderedTable(this.$$setTable);
    for (let key = iteratorStepValue(keys); !isHole(key); key = iteratorStepValue(keys)) {
      result = tableHas(this.$$setTable, key) ? without(result, key) : tableAdd(result, key);
    }
    return createSet(SetConstructor, result);
  },

  isSubsetOf(this: SetObject, operand: Value): boolean {
    const other = getSetRecord(this, 'isSubsetOf', operand);
    return tableSize(this.$$setTable) <= other.size && everyOwnKey(this, other, true);
  },

  isSupersetOf(this: SetObject, operand: Value): boolean {
    const other = getSetRecord(this, 'isSupersetOf', operand);
    return tableSize(this.$$setTable) >= other.size && everyOtherKey(this, other, true);
  },

  isDisjointFrom(this: SetObject, operand: Value): boolean {
    const other = getSetRecord(this, 'isDisjointFrom', operand);
    if (tableSize(this.$$setTable) <= other.size) return everyOwnKey(this, other, false);
    return everyOtherKey(this, other, false);
  },
});
