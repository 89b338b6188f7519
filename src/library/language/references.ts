/** `delete`, `with`, `super.x` and object destructuring: https://tc39.es/ecma262/#sec-reference-record-specification-type */
import {
  deleteProperty,
  deletePropertyOrThrow,
  describe,
  describeWithType,
  getKeyedSlowly,
  getProperty,
  getPropertyOf,
  hasProperty,
  setKeyedSlowly,
  setProperty,
  setPropertyOf,
  throwFailedAssignment,
  throwReferenceError,
  throwTypeError,
  toObject,
  toPropertyKey,
  unscopablesSymbol,
} from '../core';
import { guessShape, isInt32, isNullish, isObject, tryLoadProperty, type Value } from '../intrinsics';
import type { JSObject } from '../layout.generated';

/** Converts a key whose conversion could be observed, before it is used twice. @inline */
export function settleKey(base: Value, key: Value): Value {
  return isInt32(key) || !isObject(key) || isNullish(base) ? key : toPropertyKey(key);
}

export function deleteKeyed(base: Value, key: Value, strict: boolean): boolean {
  const object = toObject(base);
  if (!strict) return deleteProperty(object, toPropertyKey(key));
  deletePropertyOrThrow(object, toPropertyKey(key));
  return true;
}

export function isVisibleThroughWith(name: string, object: JSObject): boolean {
  if (!hasProperty(object, name)) return false;
  const unscopables = getProperty(object, unscopablesSymbol);
  return !isObject(unscopables) || !getProperty(unscopables, name);
}

/** The property may have gone since the name was resolved. */
function isStillBound(object: JSObject, name: string, strict: boolean): boolean {
  if (hasProperty(object, name)) return true;
  if (strict) throwReferenceError(name + ' is not defined');
  return false;
}

export function getObjectBinding(object: JSObject, name: string, strict: boolean): Value {
  return isStillBound(object, name, strict) ? getProperty(object, name) : undefined;
}

export function setObjectBinding(object: JSObject, name: string, value: Value, strict: boolean): void {
  isStillBound(object, name, strict);
  setProperty(object, name, value, strict);
}

/** The prototype of a home object or a class. Knowing the shape makes it a constant. @inline */
export function superOf(home: JSObject): Value {
  guessShape(home);
  return home.$shape.$prototype;
}

/** @inline */
export function getSuperNamed(base: Value, name: string, receiver: Value): Value {
  if (!isObject(base) || !guessShape(base)) return getSuperKeyed(base, name, receiver);
  return tryLoadProperty(base, name) ?? getSuperKeyed(base, name, receiver);
}

export function getSuperKeyed(base: Value, key: Value, receiver: Value): Value {
  return isObject(base) ? getPropertyOf(base, toPropertyKey(key), receiver) : getKeyedSlowly(base, key);
}

export function setSuperKeyed(base: Value, name: Value, value: Value, receiver: Value, strict: boolean): void {
  if (!isObject(base)) return setKeyedSlowly(base, name, value, strict);
  const key = toPropertyKey(name);
  if (!setPropertyOf(base, key, value, receiver) && strict) throwFailedAssignment(receiver, key);
}

/** The pattern's first key and the source of the value are for the error message. @inline */
export function requireDestructurable(value: Value, key: string | undefined, text: string | undefined): void {
  if (!isObject(value) && isNullish(value)) throwNotDestructurable(value, key, text);
}

function throwNotDestructurable(value: Value, key: string | undefined, text: string | undefined): never {
  const property = key === undefined ? '' : `property '${key}' of `;
  throwTypeError(`Cannot destructure ${property}'${text ?? describeWithType(value)}' as it is ${describe(value)}.`);
}
