/** Function objects: their lazily made properties, and the operations on them. */
import {
  call,
  callWithList,
  equalI32,
  hasBits,
  identical,
  type int,
  isObject,
  isSymbol,
  type Key,
  lessI32,
  type Value,
} from '../intrinsics';
import {
  FunctionFlag,
  type FunctionInfo,
  type JSArray,
  type JSFunction,
  type JSObject,
  Kind,
  PropertyFlag,
  ShapeFlag,
  type Vector,
} from '../layout.generated';
import { createThisSlowly, newPrototype } from './creation';
import { describe } from './describe';
import { throwNotCallable, throwTypeError } from './errors';
import { keyToValue } from './keys';
import { getPropertyOf, getPrototypeOf, putProperty } from './objects';
import { isCallable } from './predicates';
import { AsyncGeneratorPrototype, GeneratorPrototype, hasInstanceSymbol, ObjectPrototype } from './realm';
import { addToDictionary, NON_ENUMERABLE, reshape, valueAt } from './storage';
import type { Dynamic } from './types';
import { checkpoint } from './safe-points';

/** A host service: the text of a function of the program. */
declare function functionSource(info: FunctionInfo): string | undefined;

/** Function.prototype[Symbol.hasInstance] */
export const ordinaryHasInstanceMethod = {
  hasInstance(this: Value, value: Value): boolean {
    return ordinaryHasInstance(this, value);
  },
}.hasInstance as Value as JSObject;
setFunctionName(ordinaryHasInstanceMethod, hasInstanceSymbol);

/** Classes and the library's constructors define their own `prototype`. */
function hasAutomaticPrototype(flags: int): boolean {
  if (hasBits(flags, FunctionFlag.Generator)) return true;
  return hasBits(flags, FunctionFlag.BaseConstructor) && !hasBits(flags, FunctionFlag.Class);
}

/** Whether the key names a property that the function is yet to make. */
export function isLazyKey(fn: JSObject, key: Key): boolean {
  if (!hasBits(fn.$shape.$shapeFlags, ShapeFlag.LazyFunction)) return false;
  if (identical(key, 'prototype')) return hasAutomaticPrototype((fn as JSFunction).$info.$functionFlags);
  return identical(key, 'length') || identical(key, 'name');
}

export function getLazyProperty(fn: JSObject, key: Key): Value {
  if (identical(key, 'length')) return (fn as JSFunction).$info.$functionLength;
  if (identical(key, 'name')) return (fn as JSFunction).$info.$functionName;
  materialiseFunction(fn, 0);
  return getPropertyOf(fn, key, fn);
}

/** Does nothing to any object but a lazy function. @inline */
export function makeFunctionEager(object: JSObject): void {
  if (hasBits(object.$shape.$shapeFlags, ShapeFlag.LazyFunction)) materialiseFunction(object, 0);
}

/** Turns a lazy function into a dictionary with these shape flags. */
export function materialiseFunction(fn: JSObject, shapeFlags: int): void {
  const info = (fn as JSFunction).$info;
  const flags = info.$functionFlags;
  reshape(fn, fn.$shape.$prototype, shapeFlags);
  addToDictionary(fn, 'length', info.$functionLength, PropertyFlag.Configurable);
  addToDictionary(fn, 'name', info.$functionName, PropertyFlag.Configurable);
  if (!hasAutomaticPrototype(flags)) return;
  let prototype: JSObject;
  if (hasBits(flags, FunctionFlag.Generator)) {
    prototype = newPrototype(hasBits(flags, FunctionFlag.Async) ? AsyncGeneratorPrototype : GeneratorPrototype);
  } else {
    prototype = newPrototype(ObjectPrototype);
    addToDictionary(prototype, 'constructor', fn, NON_ENUMERABLE);
  }
  addToDictionary(fn, 'prototype', prototype, PropertyFlag.Writable);
}

/** The prefix is a word such as `get`, without a space. */
export function setFunctionName(fn: Value, key: Key, prefix?: string): void {
  let name = keyToValue(key);
  if (isSymbol(name)) name = name.$description === undefined ? '' : '[' + (name.$description as string) + ']';
  if (prefix !== undefined) name = prefix + ' ' + name;
  if (isLazyKey(fn as JSObject, 'name') && (fn as JSFunction).$info.$functionName === name) return;
  putProperty(fn as JSObject, 'name', name, PropertyFlag.Configurable);
}

export function setFunctionLength(fn: Value, length: number): void {
  putProperty(fn as JSObject, 'length', length, PropertyFlag.Configurable);
}

/** Gives a newly allocated callable object the behaviour of a closure. @inline */
export function adoptBehaviour(object: JSObject, closure: Value): void {
  (object as JSFunction).$info = (closure as JSFunction).$info;
  (object as JSFunction).$scope = (closure as JSFunction).$scope;
}

/** Whether a value is a plain `function` of a sloppy program. */
export function isSloppyFunction(value: Value): boolean {
  if (!isObject(value) || value.$kind !== Kind.Function) return false;
  const flags = (value as JSFunction).$info.$functionFlags;
  const excluded = FunctionFlag.Strict | FunctionFlag.Class | FunctionFlag.Library;
  return hasBits(flags, FunctionFlag.BaseConstructor) && !hasBits(flags, excluded);
}

export function functionText(fn: JSFunction): string {
  const isNative = hasBits(fn.$info.$functionFlags, FunctionFlag.Library);
  const text = isNative ? undefined : functionSource(fn.$info);
  if (text !== undefined) return text;
  const isAnonymous = fn.$kind !== Kind.Function || '$$boundTarget' in fn;
  return 'function ' + (isAnonymous ? '' : fn.$info.$functionName) + '() { [native code] }';
}

/** @inline */
export function requireCallable(value: Value): void {
  if (!isCallable(value)) throwNotCallable(value, undefined);
}

/** The most arguments that `callWithFew` takes. */
export const MAX_FEW_ARGUMENTS = 3;

/** A call whose count of arguments the compiler knows, so that it can guess the callee and inline it. @inline */
export function callWithFew(callee: Value, thisValue: Value, newTarget: Value, values: Vector, count: int): Value {
  if (equalI32(count, 0)) return call(callee, thisValue, newTarget);
  const first = valueAt(values, 0);
  if (equalI32(count, 1)) return call(callee, thisValue, newTarget, first);
  if (equalI32(count, 2)) return call(callee, thisValue, newTarget, first, valueAt(values, 1));
  return call(callee, thisValue, newTarget, first, valueAt(values, 1), valueAt(values, 2));
}

/** The list has no holes. @inline */
export function callWithElements(callee: Value, thisValue: Value, newTarget: Value, list: Value[]): Value {
  const { $elements: elements, $length: count } = list as Value as JSArray;
  if (lessI32(MAX_FEW_ARGUMENTS, count)) return callWithList(callee, thisValue, newTarget, list);
  return callWithFew(callee, thisValue, newTarget, elements, count);
}

/** Construct. The list has no holes. */
export function construct(constructor: Value, list: Value[], newTarget?: Value): JSObject {
  newTarget ??= constructor;
  const instance = createThisSlowly(constructor, newTarget);
  const result = callWithList(constructor, instance, newTarget, list);
  return isObject(result) ? result : (instance as JSObject);
}

export function ordinaryHasInstance(constructor: Value, value: Value): boolean {
  if (!isCallable(constructor)) return false;
  const boundTarget = (constructor as Dynamic).$$boundTarget;
  if (boundTarget !== undefined) return isInstanceOfSlowly(value, boundTarget);
  if (!isObject(value)) return false;
  const prototype = (constructor as Dynamic).prototype;
  if (!isObject(prototype)) {
    throwTypeError("Function has non-object prototype '" + describe(prototype) + "' in instanceof check");
  }
  return inheritsFrom(value, prototype);
}

export function inheritsFrom(object: JSObject, prototype: JSObject): boolean {
  for (let ancestor = getPrototypeOf(object); ancestor !== null; ancestor = getPrototypeOf(ancestor)) {
    if (identical(ancestor, prototype)) return true;
  }
  return false;
}

export function isInstanceOfSlowly(value: Value, target: Value): boolean {
  checkpoint();
  if (!isObject(target)) throwTypeError("Right-hand side of 'instanceof' is not an object");
  const method = getPropertyOf(target, hasInstanceSymbol, target);
  if (method == null) {
    if (!isCallable(target)) throwTypeError("Right-hand side of 'instanceof' is not callable");
  } else if (method !== ordinaryHasInstanceMethod) {
    return !!call(method, target, undefined, value);
  }
  return ordinaryHasInstance(target, value);
}
