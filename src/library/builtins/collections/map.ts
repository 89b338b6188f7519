/** https://tc39.es/ecma262/#sec-map-objects */
import {
  NON_ENUMERABLE,
  ObjectPrototype,
  append,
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
  requireObjectCoercible,
  requireCallable,
  visitIterable,
} from '../../core';
import { call, equalI32, samePayload } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { fillCollection, requireNewCollection, throwWrongCollection, visitEntries } from './common';
import { CollectionPart, createMapIterator } from './iterators';
import {
  clearOrderedTable,
  entryValue,
  findPosition,
  newOrderedTable,
  normaliseKey,
  removePosition,
  tableHas,
  tablePut,
  tableSize,
} from './ordered-table';
import type { Table } from './ordered-table';

interface MapObject {
  $$mapTable: Table;
}

const MapPrototype = newPrototype(ObjectPrototype);

/** @inline */
function createMap(newTarget: Value): MapObject {
  const map = createFromConstructor(newTarget, MapPrototype, 1) as unknown as MapObject;
  map.$$mapTable = newOrderedTable();
  return map;
}

export function MapConstructor(iterable?: Value): Value {
  requireNewCollection(new.target, 'Map');
  const map = createMap(new.target);
  fillCollection(map, 'set', iterable);
  return map;
}

/** @inline */
function tableOfMap(map: MapObject, method: string): Table {
  if (!('$$mapTable' in map)) throwWrongCollection('Map', method, map);
  return map.$$mapTable;
}

/** @inline */
function putInMap(map: MapObject, table: Table, key: Value, value: Value): void {
  const successor = tablePut(table, key, value);
  if (!samePayload(successor, table)) map.$$mapTable = successor;
}

function addToGroup(groups: MapObject, key: Value, item: Value): void {
  const table = groups.$$mapTable;
  const position = findPosition(table, key);
  if (position === 0) putInMap(groups, table, key, [item]);
  else append(entryValue(table, position) as Value[], item);
}

defineConstructor(MapConstructor, MapPrototype);
defineSpecies(MapConstructor);
defineMethods(MapConstructor, {
  groupBy(items: Value, callback: Value): Value {
    requireObjectCoercible(items, 'Map.groupBy');
    requireCallable(callback);
    const groups = createMap(MapConstructor);
    let index = 0;
    visitIterable(items, (item) => addToGroup(groups, call(callback, undefined, undefined, item, index++), item));
    return groups;
  },
});

defineMethods(MapPrototype, {
  /** @inline */
  get(this: MapObject, key: Value): Value {
    const table = tableOfMap(this, 'get');
    const position = findPosition(table, key);
    return equalI32(position, 0) ? undefined : entryValue(table, position);
  },

  /** @inline */
  set(this: MapObject, key: Value, value: Value): Value {
    putInMap(this, tableOfMap(this, 'set'), key, value);
    return this;
  },

  /** @inline */
  has(this: MapObject, key: Value): boolean {
    return tableHas(tableOfMap(this, 'has'), key);
  },

  delete(this: MapObject, key: Value): boolean {
    const table = tableOfMap(this, 'delete');
    const position = findPosition(table, key);
    if (position === 0) return false;
    this.$$mapTable = removePosition(table, position);
    return true;
  },

  clear(this: MapObject): void {
    this.$$mapTable = clearOrderedTable(tableOfMap(this, 'clear'));
  },

  entries(this: MapObject): Value {
    return createMapIterator(tableOfMap(this, 'entries'), CollectionPart.Entries);
  },

  forEach(this: MapObject, callback: Value, thisValue?: Value): void {
    visitEntries(this, tableOfMap(this, 'forEach'), callback, thisValue);
  },

  keys(this: MapObject): Value {
    return createMapIterator(tableOfMap(this, 'keys'), CollectionPart.Keys);
  },

  /** @inline */
  get size(): number {
    return tableSize(tableOfMap(this as unknown as MapObject, 'size'));
  },

  values(this: MapObject): Value {
    return createMapIterator(tableOfMap(this, 'values'), CollectionPart.Values);
  },

  getOrInsert(this: MapObject, key: Value, value: Value): Value {
    const table = tableOfMap(this, 'getOrInsert');
    const position = findPosition(table, key);
    if (position !== 0) return entryValue(table, position);
    putInMap(this, table, key, value);
    return value;
  },

  getOrInsertComputed(this: MapObject, key: Value, callback: Value): Value {
    const table = tableOfMap(this, 'getOrInsertComputed');
    requireCallable(callback);
    const position = findPosition(table, key);
    if (position !== 0) return entryValue(table, position);
    const value = call(callback, undefined, undefined, normaliseKey(table, key));
    putInMap(this, this.$$mapTable, key, value);
    return value;
  },
});
defineTag(MapPrototype, 'Map');
defineValue(MapPrototype, iteratorSymbol, getProperty(MapPrototype, 'entries'), NON_ENUMERABLE);
defineGlobal('Map', MapConstructor);
