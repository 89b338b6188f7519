/** https://tc39.es/ecma262/#sec-enumerate-object-properties */
import {
  append,
  cachedEnumerableKeys,
  enumerableOwnKeys,
  getPrototypeOf,
  hasOwnProperty,
  hasProperty,
  isProxy,
  keyToValue,
  ObjectPrototype,
  parentOf,
  setValueAt,
  toPropertyKey,
  valueAt,
} from '../core';
import {
  allocateValues,
  equalI32,
  guessShape,
  identical,
  isHot,
  lessI32,
  samePayload,
  trustTypes,
  type int,
  type Key,
  type Value,
} from '../intrinsics';
import { Types, type JSObject, type Vector } from '../layout.generated';

/** Values: the keys to visit, as strings. Usually they are the ones that the object's shape has cached. @inline */
export function forInKeys(object: JSObject): Vector {
  if (isHot() && guessShape(object) && samePayload(object.$shape.$prototype, ObjectPrototype)) {
    const own = cachedEnumerableKeys(object);
    const inherited = cachedEnumerableKeys(ObjectPrototype);
    if (own !== undefined && inherited !== undefined && equalI32(inherited.$capacity, 0)) return own;
  }
  return findKeys(object);
}

function findKeys(object: JSObject): Vector {
  const own = cachedEnumerableKeys(object);
  if (own === undefined) return collectKeys(object);
  for (let holder = parentOf(object); holder !== null; holder = parentOf(holder)) {
    const inherited = cachedEnumerableKeys(holder);
    if (inherited === undefined || !equalI32(inherited.$capacity, 0)) return collectKeys(object);
  }
  return own;
}

function collectKeys(object: JSObject): Vector {
  const keys = enumerableOwnKeys(object);
  const nearer = [object];
  for (let holder = getPrototypeOf(object); holder !== null; holder = getPrototypeOf(holder)) {
    const inherited = enumerableOwnKeys(holder);
    for (let i = 0; i < inherited.length; i++) {
      if (!isShadowed(nearer, inherited[i])) append(keys, inherited[i]);
    }
    append(nearer, holder);
  }
  const vector = allocateValues(keys.length);
  for (let i = 0; i < keys.length; i++) setValueAt(vector, i, keyToValue(keys[i]));
  return vector;
}

function isShadowed(objects: JSObject[], key: Key): boolean {
  for (let i = 0; i < objects.length; i++) {
    if (hasOwnProperty(objects[i], key)) return true;
  }
  return false;
}

/** @inline */
export function hasMoreKeys(keys: Vector, index: int): boolean {
  return lessI32(index, keys.$capacity);
}

/** A key that is deleted before its turn is skipped. While the shape still caches these keys, none has been. @inline */
export function isKeyStillPresent(object: JSObject, keys: Vector, index: int): boolean {
  return (
    identical(object.$shape.$enumerableKeys, keys) ||
    isProxy(object) ||
    hasProperty(object, toPropertyKey(valueAt(keys, index)))
  );
}

/** @inline */
export function forInKeyAt(keys: Vector, index: int): Value {
  const key = valueAt(keys, index);
  trustTypes(key, Types.String);
  return key;
}
