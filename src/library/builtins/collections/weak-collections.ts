/** https://tc39.es/ecma262/#sec-weakmap-objects and https://tc39.es/ecma262/#sec-weakset-objects */
import {
  ObjectPrototype,
  createFromConstructor,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineTag,
  newPrototype,
  requireCallable,
  throwTypeError,
} from '../../core';
import { call } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { fillCollection, requireNewCollection, throwWrongCollection } from './common';
import { canBeHeldWeakly, findWeakPair, newWeakTable, putWeakly, removeWeakly, weakPairValue } from './weak-table';
import type { WeakTable } from './weak-table';

interface WeakMapObject {
  $$weakMapTable: WeakTable;
}

interface WeakSetObject {
  $$weakSetTable: WeakTable;
}

const WeakMapPrototype = newPrototype(ObjectPrototype);
const WeakSetPrototype = newPrototype(ObjectPrototype);

function WeakMapConstructor(iterable?: Value): Value {
  requireNewCollection(new.target, 'WeakMap');
  const map = createFromConstructor(new.target, WeakMapPrototype, 1) as unknown as WeakMapObject;
  map.$$weakMapTable = newWeakTable();
  fillCollection(map, 'set', iterable);
  return map;
}

/** @inline */
function tableOfWeakMap(map: WeakMapObject, method: string): WeakTable {
  if (!('$$weakMapTable' in map)) throwWrongCollection('WeakMap', method, map);
  return map.$$weakMapTable;
}

function tableToStoreIn(map: WeakMapObject, method: string, key: Value): WeakTable {
  const table = tableOfWeakMap(map, method);
  if (!canBeHeldWeakly(key)) throwTypeError('Invalid value used as weak map key');
  return table;
}

defineConstructor(WeakMapConstructor, WeakMapPrototype);
defineMethods(WeakMapPrototype, {
  delete(this: WeakMapObject, key: Value): boolean {
    return removeWeakly(tableOfWeakMap(this, 'delete'), key);
  },

  /** @inline */
  get(this: WeakMapObject, key: Value): Value {
    const table = tableOfWeakMap(this, 'get');
    const index = findWeakPair(table, key);
    return index < 0 ? undefined : weakPairValue(table, index);
  },

  set(this: WeakMapObject, key: Value, value: Value): Value {
    putWeakly(tableToStoreIn(this, 'set', key), key, value);
    return this;
  },

  /** @inline */
  has(this: WeakMapObject, key: Value): boolean {
    return findWeakPair(tableOfWeakMap(this, 'has'), key) >= 0;
  },

  getOrInsert(this: WeakMapObject, key: Value, value: Value): Value {
    const table = tableToStoreIn(this, 'getOrInsert', key);
    const index = findWeakPair(table, key);
    if (index >= 0) return weakPairValue(table, index);
    putWeakly(table, key, value);
    return value;
  },

  getOrInsertComputed(this: WeakMapObject, key: Value, callback: Value): Value {
    const table = tableToStoreIn(this, 'getOrInsertComputed', key);
    requireCallable(callback);
    const index = findWeakPair(table, key);
    if (index >= 0) return weakPairValue(table, index);
    const value = call(callback, undefined, undefined, key);
    putWeakly(table, key, value);
    return value;
  },
});
defineTag(WeakMapPrototype, 'WeakMap');
defineGlobal('WeakMap', WeakMapConstructor);

function WeakSetConstructor(iterable?: Value): Value {
  requireNewCollection(new.target, 'WeakSet');
  const set = createFromConstructor(new.target, WeakSetPrototype, 1) as unknown as WeakSetObject;
  set.$$weakSetTable = newWeakTable();
  fillCollection(set, 'add', iterable);
  return set;
}

/** @inline */
function tableOfWeakSet(set: WeakSetObject, method: string): WeakTable {
  if (!('$$weakSetTable' in set)) throwWrongCollection('WeakSet', method, set);
  return set.$$weakSetTable;
}

defineConstructor(WeakSetConstructor, WeakSetPrototype);
defineMethods(WeakSetPrototype, {
  delete(this: WeakSetObject, key: Value): boolean {
    return removeWeakly(tableOfWeakSet(this, 'delete'), key);
  },

  /** @inline */
  has(this: WeakSetObject, key: Value): boolean {
    return findWeakPair(tableOfWeakSet(this, 'has'), key) >= 0;
  },

  add(this: WeakSetObject, key: Value): Value {
    const table = tableOfWeakSet(this, 'add');
    if (!canBeHeldWeakly(key)) throwTypeError('Invalid value used in weak set');
    putWeakly(table, key, true);
    return this;
  },
});
defineTag(WeakSetPrototype, 'WeakSet');
defineGlobal('WeakSet', WeakSetConstructor);
