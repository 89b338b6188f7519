/** https://tc39.es/ecma262/#sec-class-definitions */
import {
  createDataPropertyOrThrow,
  dataDescriptor,
  definePropertyOrThrow,
  defineValue,
  describe,
  expectField,
  hasInSlowly,
  isConstructor,
  newPrototype,
  NON_ENUMERABLE,
  ObjectPrototype,
  setPrototypeOf,
  throwTypeError,
  type Dynamic,
} from '../core';
import { definesProperty, guessShape, isHole, isInt32, isObject, type Key, type Value } from '../intrinsics';
import { PropertyFlag, type JSObject } from '../layout.generated';
import { getSlot, hasSlot, setSlot } from '../operators';

/** Gives a constructor its parent and its `prototype`, which it returns. The parent is the hole if there is no `extends`. */
export function linkClass(constructor: JSObject, parent: Value): JSObject {
  let inherited: Value = isHole(parent) ? ObjectPrototype : null;
  if (!isHole(parent) && parent !== null) {
    if (!isConstructor(parent))
      throwTypeError('Class extends value ' + describe(parent) + ' is not a constructor or null');
    inherited = (parent as Dynamic).prototype;
    if (!isObject(inherited) && inherited !== null) {
      throwTypeError('Class extends value does not have valid prototype property ' + describe(inherited));
    }
    setPrototypeOf(constructor, parent);
  }
  const prototype = newPrototype(inherited);
  defineValue(constructor, 'prototype', prototype, 0);
  defineValue(prototype, 'constructor', constructor, NON_ENUMERABLE);
  return prototype;
}

export function defineClassMethod(home: JSObject, key: Key, method: Value): void {
  definePropertyOrThrow(home, key, dataDescriptor(method, NON_ENUMERABLE));
}

/** Unlike a literal, the instance may be any object by now. @inline */
export function defineField(object: JSObject, key: Key, value: Value): void {
  if (!isInt32(key) && guessShape(object) && definesProperty(object, key, value, PropertyFlag.Plain)) return;
  expectField(object, key, true);
  createDataPropertyOrThrow(object, key, value);
}

/** What a derived constructor returns, if that is not undefined. @inline */
export function requireConstructedObject(value: Value): Value {
  if (!isObject(value)) throwTypeError('Derived constructors may only return object or undefined');
  return value;
}

/** @inline */
export function addPrivateField(object: JSObject, name: symbol, value: Value): void {
  if (hasSlot(object, name)) throwPrivateError('Cannot initialize ', name, ' twice on the same object');
  setSlot(object, name, value);
}

/** @inline */
export function getPrivateField(object: Value, name: symbol): Value {
  if (!hasSlot(object, name))
    throwPrivateError('Cannot read private member ', name, ' from an object whose class did not declare it');
  return getSlot(object as JSObject, name);
}

/** @inline */
export function setPrivateField(object: Value, name: symbol, value: Value): void {
  if (!hasSlot(object, name))
    throwPrivateError('Cannot write private member ', name, ' to an object whose class did not declare it');
  setSlot(object as JSObject, name, value);
}

function throwPrivateError(before: string, name: symbol, after: string): never {
  throwTypeError(before + (name.$description as string) + after);
}

/** The check that `#name in value` shares with the usual `in`. @inline */
export function requireObjectForIn(name: string, value: Value): void {
  if (!isObject(value)) hasInSlowly(name, value);
}
