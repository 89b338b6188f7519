/** https://tc39.es/ecma262/#sec-set-objects */
import {
  NON_ENUMERABLE,
  ObjectPrototype,
  createFromConstructor,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineSpecies,
  defineTag,
  defineValue,
  getProperty,
  iteratorSymbol,
  newPrototype,
} from '../../core';
import { samePayload } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { fillCollection, requireNewCollection, throwWrongCollection, visitEntries } from './common';
import { CollectionPart, createSetIterator } from './iterators';
import {
  clearOrderedTable,
  findPosition,
  newOrderedTable,
  removePosition,
  tableAdd,
  tableHas,
  tableSize,
} from './ordered-table';
import type { Table } from './ordered-table';

export interface SetObject {
  $$setTable: Table;
}

export const SetPrototype = newPrototype(ObjectPrototype);

/** @inline */
export function createSet(newTarget: Value, table: Table): SetObject {
  const set = createFromConstructor(newTarget, SetPrototype, 1) as unknown as SetObject;
  set.$$setTable = table;
  return set;
}

export function SetConstructor(iterable?: Value): Value {
  requireNewCollection(new.target, 'Set');
  const set = createSet(new.target, newOrderedTable());
  fillCollection(set, 'add', iterable);
  return set;
}

/** @inline */
export function tableOfSet(set: SetObject, method: string): Table {
  if (!('$$setTable' in set)) throwWrongCollection('Set', method, set);
  return set.$$setTable;
}

defineConstructor(SetConstructor, SetPrototype);
defineSpecies(SetConstructor);
defineMethods(SetPrototype, {
  /** @inline */
  has(this: SetObject, key: Value): boolean {
    return tableHas(tableOfSet(this, 'has'), key);
  },

  /** @inline */
  add(this: SetObject, key: Value): Value {
    const table = tableOfSet(this, 'add');
    const successor = tableAdd(table, key);
    if (!samePayload(successor, table)) this.$$setTable = successor;
    return this;
  },

  delete(this: SetObject, key: Value): boolean {
    const table = tableOfSet(this, 'delete');
    const position = findPosition(table, key);
    if (position === 0) return false;
    this.$$setTable = removePosition(table, position);
    return true;
  },

  clear(this: SetObject): void {
    this.$$setTable = clearOrderedTable(tableOfSet(this, 'clear'));
  },

  entries(this: SetObject): Value {
    return createSetIterator(tableOfSet(this, 'entries'), CollectionPart.Entries);
  },

  forEach(this: SetObject, callback: Value, thisValue?: Value): void {
    visitEntries(this, tableOfSet(this, 'forEach'), callback, thisValue);
  },

  /** @inline */
  get size(): number {
    return tableSize(tableOfSet(this as unknown as SetObject, 'size'));
  },

  values(this: SetObject): Value {
    return createSetIterator(tableOfSet(this, 'values'), CollectionPart.Keys);
  },
});
defineTag(SetPrototype, 'Set');

const setValues = getProperty(SetPrototype, 'values');
defineValue(SetPrototype, 'keys', setValues, NON_ENUMERABLE);
defineValue(SetPrototype, iteratorSymbol, setValues, NON_ENUMERABLE);
defineGlobal('Set', SetConstructor);
