/** Reading all of an object's own properties, as spread, rest, `Object.assign` and `Object.entries` do. */
import {
  addI32,
  equalI32,
  hasBits,
  HOLE,
  type int,
  isHole,
  isNullish,
  type Key,
  lessI32,
  samePayload,
  trustTypes,
  type Value,
} from '../intrinsics';
import { type JSObject, type Shape, ShapeFlag, Types, type Vector } from '../layout.generated';
import { expectField, setProperty } from './access';
import { toObject } from './conversions';
import { cachedEnumerableKeys, ownKeys } from './keys';
import { getByName, initByName } from './lookup-cache';
import { getPropertyOf, isEnumerable } from './objects';
import { includesKey } from './operations';
import { valueAt } from './storage';

/** Values: all of an object's own keys, if its shape is shared and they are enumerable strings. @inline */
export function fixedKeysOf(object: JSObject): Vector | undefined {
  const shape = object.$shape;
  if (hasBits(shape.$shapeFlags, ShapeFlag.Dictionary)) return undefined;
  const keys = cachedEnumerableKeys(object);
  return keys !== undefined && equalI32(keys.$capacity, shape.$propertyCount) ? keys : undefined;
}

/** The value of an enumerable own property, or else the hole. A getter may have deleted or hidden it. */
export function enumerableValue(object: JSObject, key: Key): Value {
  return isEnumerable(object, key) ? getPropertyOf(object, key, object) : HOLE;
}

/** The same, for one of the fixed keys that the object had when it had this shape. @inline */
export function valueOfFixedKey(object: JSObject, shape: Shape, key: string): Value {
  return samePayload(object.$shape, shape) ? getByName(object, key) : enumerableValue(object, key);
}

/** @inline */
export function fixedKeyAt(keys: Vector, index: int): string {
  const key = valueAt(keys, index);
  trustTypes(key, Types.String);
  return key as string;
}

export const enum Copying {
  /** Into an object literal, whose data properties are all plain. */
  Define,
  Assign,
}

/** @inline */
function copyProperty(target: JSObject, key: Key, value: Value, copying: Copying): void {
  if (isHole(value)) return;
  if (copying === Copying.Assign) return setProperty(target, key, value, true);
  expectField(target, key, false);
  initByName(target, key, value);
}

/** @inline */
export function copyProperties(target: JSObject, source: JSObject, copying: Copying, excluded?: Value[]): void {
  const shape = source.$shape;
  const fixedKeys = fixedKeysOf(source);
  if (fixedKeys !== undefined) {
    for (let i = 0; lessI32(i, fixedKeys.$capacity); i = addI32(i, 1)) {
      const key = fixedKeyAt(fixedKeys, i);
      if (!isExcluded(key, excluded)) copyProperty(target, key, valueOfFixedKey(source, shape, key), copying);
    }
    return;
  }
  const keys = ownKeys(source);
  for (let i = 0; i < keys.length; i++) {
    if (!isExcluded(keys[i], excluded)) copyProperty(target, keys[i], enumerableValue(source, keys[i]), copying);
  }
}

/** @inline */
function isExcluded(key: Key, excluded: Value[] | undefined): boolean {
  return excluded !== undefined && includesKey(excluded, key);
}

/** The target is an object literal. */
export function copyDataProperties(target: JSObject, source: Value, excluded?: Value[]): void {
  if (!isNullish(source)) copyProperties(target, toObject(source), Copying.Define, excluded);
}
