/** `new`, `this` and `instanceof`. */
import {
  allocateObject,
  createThisSlowly,
  globalObject,
  hasInstanceSymbol,
  inheritsFrom,
  isConstructor,
  isInstanceOfSlowly,
  isProxy,
  MAX_INLINE_PROPERTIES,
  ordinaryHasInstanceMethod,
  reserveSlots,
  toObject,
} from '../core';
import {
  equalI32,
  guessConstant,
  guessShape,
  guessType,
  hasBits,
  identical,
  isConstant,
  isNone,
  isNullish,
  isObject,
  samePayload,
  tryLoadOwn,
  tryLoadProperty,
  type Value,
} from '../intrinsics';
import { FunctionFlag, type JSFunction, type JSObject, Kind } from '../layout.generated';

/** The `this` of a sloppy function. @inline */
export function coerceThis(value: Value): Value {
  if (isObject(value)) return value;
  return isNullish(value) ? globalObject : toObject(value);
}

/** The caller makes the object, so that the constructor is entered with its shape known. @inline */
export function createThis(callee: Value, newTarget: Value, text?: string): Value {
  if (isObject(callee) && guessConstant(callee) && isConstructor(callee)) {
    if (hasBits((callee as JSFunction).$info.$functionFlags, FunctionFlag.SelfConstructor)) return undefined;
    if (isObject(newTarget) && guessShape(newTarget)) {
      const prototype = tryLoadOwn(newTarget, 'prototype') ?? undefined;
      if (isObject(prototype) && guessShape(prototype)) {
        const root = prototype.$shape.$instanceRoot;
        if (!isNone(root) && guessConstant(root)) {
          const size = root.$instanceSize;
          if (!equalI32(size, 0) && guessConstant(size)) {
            const instance = allocateObject(root, Kind.Ordinary, size);
            reserveSlots(instance, (callee as JSFunction).$info.$expectedProperties, MAX_INLINE_PROPERTIES);
            return instance;
          }
        }
      }
    }
  }
  const instance = createThisSlowly(callee, newTarget, text);
  // Otherwise undefined would be among the return types of every function that returns one of the first instances.
  guessType(instance);
  return instance;
}

/** @inline */
export function constructResult(result: Value, instance: Value): Value {
  return isObject(result) ? result : instance;
}

/** @inline */
export function isInstanceOf(value: Value, target: Value): boolean {
  if (isObject(target) && guessConstant(target) && guessShape(target) && equalI32(target.$kind, Kind.Function)) {
    const method = tryLoadProperty(target, hasInstanceSymbol) ?? undefined;
    const prototype = tryLoadOwn(target, 'prototype') ?? undefined;
    if (identical(method, ordinaryHasInstanceMethod) && isObject(prototype) && !('$$boundTarget' in target)) {
      if (!isObject(value)) return false;
      guessShape(value);
      return hasAncestor(value, prototype);
    }
  }
  return isInstanceOfSlowly(value, target);
}

/** With the object's shape known, the whole chain folds. @inline */
function hasAncestor(object: JSObject, ancestor: JSObject): boolean {
  if (isProxy(object)) return inheritsFrom(object, ancestor);
  const parent = object.$shape.$prototype as JSObject;
  if (samePayload(parent, ancestor)) return true;
  if (samePayload(parent, null)) return false;
  return isConstant(parent) && guessShape(parent) ? hasAncestor(parent, ancestor) : inheritsFrom(parent, ancestor);
}
