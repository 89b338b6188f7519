/** https://tc39.es/ecma262/#sec-operations-on-objects */
import {
  call,
  hasBits,
  identical,
  type int,
  isHole,
  isInt32,
  isNone,
  isNullish,
  isObject,
  isSymbol,
  type Key,
  type Value,
} from '../intrinsics';
import {
  CellSize,
  type JSArray,
  type JSObject,
  Kind,
  PropertyFlag,
  ShapeFlag,
  Types,
  type Vector,
} from '../layout.generated';
import { getProperty, peekProperty } from './access';
import { toLength } from './conversions';
import { allocateObject } from './creation';
import { describe, describeKey } from './describe';
import { partialDescriptor } from './descriptors';
import { append, arrayShapeFor, elementAt, elementsEnd, hasFrozenElements, hasNoHoles } from './elements';
import { throwNotCallable, throwRangeError, throwTypeError } from './errors';
import { ownKeys, toPropertyKey } from './keys';
import { listProperties, reserveEntries } from './natives';
import {
  createDataProperty,
  defineOwnProperty,
  deleteProperty,
  getPropertyOf,
  hasOwnProperty,
  isExtensible,
  NO_PROPERTY,
  ownAttributes,
  preventExtensions,
  putProperty,
} from './objects';
import { isCallable, isConstructor, isProxy } from './predicates';
import { speciesSymbol } from './realm';
import { ATTRIBUTES, makeDictionary, propertyAt, replaceProperty } from './storage';
import type { Descriptor, Dynamic, IntegrityLevel } from './types';
import { copyValues } from './vectors';
import { checkpoint } from './safe-points';

/** Far more arguments than any stack holds. */
const MAX_LIST_LENGTH = 16777216;

export function createDataPropertyOrThrow(object: JSObject, key: Key, value: Value): void {
  if (!createDataProperty(object, key, value)) throwFailedDefinition(object, key);
}

export function definePropertyOrThrow(object: JSObject, key: Key, descriptor: Descriptor): void {
  if (!defineOwnProperty(object, key, descriptor)) throwFailedDefinition(object, key);
}

function throwFailedDefinition(object: JSObject, key: Key): never {
  if (isProxy(object))
    throwTypeError("'defineProperty' on proxy: trap returned falsish for property " + describeKey(key));
  if (hasOwnProperty(object, key)) throwTypeError('Cannot redefine property: ' + describe(key));
  throwTypeError('Cannot define property ' + describe(key) + ', object is not extensible');
}

export function deletePropertyOrThrow(object: JSObject, key: Key): void {
  if (deleteProperty(object, key)) return;
  if (isProxy(object))
    throwTypeError("'deleteProperty' on proxy: trap returned falsish for property " + describeKey(key));
  throwTypeError('Cannot delete property ' + describeKey(key) + ' of ' + describe(object));
}

export function preventExtensionsOrThrow(object: JSObject): void {
  if (preventExtensions(object)) return;
  throwTypeError(isProxy(object) ? "'preventExtensions' on proxy: trap returned falsish" : 'Cannot prevent extensions');
}

export function getMethod(value: Value, key: Key): Value {
  const method = getProperty(value, key);
  if (isNullish(method)) return undefined;
  if (!isCallable(method)) throwNotCallable(method, undefined);
  return method;
}

/** Passes the arguments up to the last that is not undefined. */
export function invoke(value: Value, key: Key, first?: Value, second?: Value, third?: Value): Value {
  const method = getProperty(value, key);
  if (third !== undefined) return call(method, value, undefined, first, second, third);
  if (second !== undefined) return call(method, value, undefined, first, second);
  return first === undefined ? call(method, value, undefined) : call(method, value, undefined, first);
}

/** @inline */
export function lengthOfArrayLike(object: JSObject): number {
  return toLength((object as Dynamic).length);
}

/** The length of an array or arguments object that has all its elements in `elements`. Else -1. @inline */
export function packedLength(object: JSObject): int {
  let length: Value;
  if (object.$kind === Kind.Array) length = (object as JSArray).$length;
  else if (object.$kind === Kind.Arguments) length = peekProperty(object, 'length');
  return isInt32(length) && hasNoHoles(object, length) ? length : -1;
}

/** A list of the first values of a vector, which are no holes and have these element types. */
export function listFromValues(values: Vector, count: int, types: Types): Value[] {
  const list = allocateObject(arrayShapeFor(types), Kind.Array, CellSize.JSArray) as JSArray;
  if (count > 0) {
    list.$elements = copyValues(values, 0, count, count);
    list.$length = count;
  }
  return list as Value as Value[];
}

/** A list of the first elements of an object. */
export function copyElements(object: JSObject, count: int): Value[] {
  return listFromValues(object.$elements, count, object.$shape.$elementTypes);
}

/** CreateListFromArrayLike. */
export function listFromArrayLike(value: Value): Value[] {
  if (!isObject(value)) throwTypeError('CreateListFromArrayLike called on non-object');
  const count = packedLength(value);
  if (count >= 0) return copyElements(value, count);
  const length = lengthOfArrayLike(value);
  if (length > MAX_LIST_LENGTH) throwRangeError('Too many arguments in function call');
  const list: Value[] = [];
  for (let index = 0; index < length; index++) append(list, getPropertyOf(value, index, value));
  return list;
}

export function speciesConstructor(object: JSObject, fallback: Value): Value {
  const constructor: Value = object.constructor;
  if (constructor === undefined) return fallback;
  if (!isObject(constructor)) throwTypeError('The .constructor property is not an object');
  const species = (constructor as Dynamic)[speciesSymbol];
  if (isNullish(species)) return fallback;
  if (!isConstructor(species)) throwTypeError('object.constructor[Symbol.species] is not a constructor');
  return species;
}

export function includesKey(keys: Value[], key: Key): boolean {
  checkpoint();
  for (let i = 0; i < keys.length; i++) {
    if (identical(toPropertyKey(keys[i]), key)) return true;
  }
  return false;
}

export function setIntegrityLevel(object: JSObject, level: IntegrityLevel): boolean {
  if (hasFrozenElements(object)) return true;
  if (object.$kind <= Kind.Error || object.$kind === Kind.Array) {
    setOrdinaryIntegrityLevel(object, level);
    return true;
  }
  if (!preventExtensions(object)) return false;
  const keys = ownKeys(object);
  const sealed = partialDescriptor(undefined, 0, PropertyFlag.Configurable);
  const frozen = partialDescriptor(undefined, 0, PropertyFlag.Configurable | PropertyFlag.Writable);
  for (let i = 0; i < keys.length; i++) {
    const flags = level === 'frozen' ? ownAttributes(object, keys[i]) : PropertyFlag.Accessor;
    if (flags === NO_PROPERTY) continue;
    definePropertyOrThrow(object, keys[i], hasBits(flags, PropertyFlag.Accessor) ? sealed : frozen);
  }
  return true;
}

function forbiddenAttributes(level: IntegrityLevel): int {
  return level === 'frozen' ? PropertyFlag.Configurable | PropertyFlag.Writable : PropertyFlag.Configurable;
}

/** Frozen elements stay where they are, and sealed ones move to the dictionary. */
function setOrdinaryIntegrityLevel(object: JSObject, level: IntegrityLevel): void {
  const moved = level === 'frozen' ? 0 : elementsEnd(object) | 0;
  let flags: int = ShapeFlag.NonExtensible;
  if (level === 'frozen' && object.$kind === Kind.Array) flags |= ShapeFlag.FrozenElements | ShapeFlag.ReadonlyLength;
  else if (level === 'frozen' && !isNone(object.$elements)) flags |= ShapeFlag.FrozenElements;
  makeDictionary(object, 0, ShapeFlag.FastArray);
  if (moved > 0) reserveEntries(object.$shape, moved);
  const properties = listProperties(object.$shape);
  makeDictionary(object, flags, 0);
  clearAttributes(object, properties, forbiddenAttributes(level));
  for (let index = 0; index < moved; index++) {
    const value = elementAt(object, index);
    if (!isHole(value)) putProperty(object, index, value, PropertyFlag.Writable | PropertyFlag.Enumerable);
  }
}

function clearAttributes(object: JSObject, properties: Vector, attributes: int): void {
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    const key = property.$key;
    if (isSymbol(key) && key.$isPrivate !== 0) continue;
    replaceProperty(object, property, property.$value, property.$flags & ATTRIBUTES & ~attributes);
  }
}

export function testIntegrityLevel(object: JSObject, level: IntegrityLevel): boolean {
  // Elements are frozen only with the whole object.
  if (hasFrozenElements(object)) return true;
  if (isExtensible(object)) return false;
  const forbidden = forbiddenAttributes(level);
  const keys = ownKeys(object);
  for (let i = 0; i < keys.length; i++) {
    const flags = ownAttributes(object, keys[i]);
    if (flags !== NO_PROPERTY && hasBits(flags, forbidden)) return false;
  }
  return true;
}
