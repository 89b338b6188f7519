/**
 * https://tc39.es/ecma262/#sec-bound-function-exotic-objects
 *
 * A bound function is an object with a shared shape that behaves as one of the closures here. They are inlined, and
 * then so is the target.
 */
import {
  addProperty,
  adoptBehaviour,
  allocateObject,
  append,
  construct,
  type Dynamic,
  FunctionPrototype,
  getPrototypeOf,
  hasOwnProperty,
  isConstructor,
  listFromValues,
  makePrototype,
  rootShape,
  toIntegerOrInfinity,
  valueAt,
} from '../../core';
import {
  argumentAt,
  argumentCount,
  call,
  callForwarding,
  callWithList,
  currentFunction,
  definesProperty,
  equalI32,
  guessShape,
  hasBits,
  type int,
  isNone,
  isNumber,
  isObject,
  isString,
  lessOrEqualI32,
  NONE,
  type Value,
} from '../../intrinsics';
import {
  CellSize,
  type JSFunction,
  type JSObject,
  Kind,
  PropertyFlag,
  type Shape,
  ShapeFlag,
  Types,
  type Vector,
} from '../../layout.generated';

/** With room for `length`, `name` and the target. */
const BOUND_FUNCTION_SIZE = CellSize.JSFunction + 3 * 8;
const boundFunctionShape = boundFunctionRoot(FunctionPrototype);

function boundFunctionRoot(prototype: Value): Shape {
  if (isObject(prototype)) makePrototype(prototype);
  return rootShape(prototype, Kind.Function, 0, Types.Any, BOUND_FUNCTION_SIZE);
}

function listOfBound(boundArguments: Vector): Value[] {
  return listFromValues(boundArguments, boundArguments.$capacity, Types.Any);
}

/** Calls with the bound arguments and then up to two more. @inline */
function callAfterBound(target: Value, boundThis: Value, bound: Vector, count: int, a: Value, b: Value): Value {
  const first = valueAt(bound, 0);
  if (equalI32(bound.$capacity, 1)) {
    if (equalI32(count, 0)) return call(target, boundThis, undefined, first);
    return equalI32(count, 1)
      ? call(target, boundThis, undefined, first, a)
      : call(target, boundThis, undefined, first, a, b);
  }
  const second = valueAt(bound, 1);
  if (equalI32(count, 0)) return call(target, boundThis, undefined, first, second);
  if (equalI32(count, 1)) return call(target, boundThis, undefined, first, second, a);
  return call(target, boundThis, undefined, first, second, a, b);
}

/** @inline */
function areFew(bound: Vector, count: int): boolean {
  return lessOrEqualI32(bound.$capacity, 2) && lessOrEqualI32(count, 2);
}

/** @inline */
function bindMethod(target: JSObject, boundThis: Value, bound: Vector): Value {
  if (isNone(bound)) return /** @inline */ () => callForwarding(target, boundThis, undefined);
  return /** @inline */ (a: Value, b: Value) => {
    if (areFew(bound, argumentCount())) return callAfterBound(target, boundThis, bound, argumentCount(), a, b);
    const list = listOfBound(bound);
    for (let i = 0; i < argumentCount(); i++) append(list, argumentAt(i));
    return callWithList(target, boundThis, undefined, list);
  };
}

/** @inline */
function bindConstructible(target: JSObject, boundThis: Value, bound: Vector): Value {
  return /** @inline */ function (a: Value, b: Value): Value {
    const newTarget: Value = new.target;
    if (newTarget === undefined) {
      if (isNone(bound)) return callForwarding(target, boundThis, undefined);
      if (areFew(bound, argumentCount())) return callAfterBound(target, boundThis, bound, argumentCount(), a, b);
    }
    const list = listOfBound(bound);
    for (let i = 0; i < argumentCount(); i++) append(list, argumentAt(i));
    if (newTarget === undefined) return callWithList(target, boundThis, undefined, list);
    return construct(target, list, newTarget === currentFunction() ? target : newTarget);
  };
}

function boundLength(target: JSObject, boundCount: int): number {
  const length = hasOwnProperty(target, 'length') ? (target as Dynamic).length : 0;
  const remaining = isNumber(length) ? toIntegerOrInfinity(length) - boundCount : 0;
  return remaining > 0 ? remaining : 0;
}

/** @inline */
function defineConfigurable(fn: JSObject, key: string, value: Value): void {
  if (guessShape(fn) && definesProperty(fn, key, value, PropertyFlag.Configurable)) return;
  addProperty(fn, key, value, PropertyFlag.Configurable);
}

/** Inlined, so that hot code allocates no closure, nor anything for a bound function that it only calls. @inline */
export function createBoundFunction(target: Dynamic, boundThis: Value, bound: Vector): JSObject {
  guessShape(target);
  const prototype = getPrototypeOf(target);
  const isLazy = hasBits(target.$shape.$shapeFlags, ShapeFlag.LazyFunction);
  const info = (target as JSObject as JSFunction).$info;
  const count = bound.$capacity;
  const length = !isLazy ? boundLength(target, count) : info.$functionLength > count ? info.$functionLength - count : 0;
  const name = isLazy ? info.$functionName : target.name;
  const shape = prototype === FunctionPrototype ? boundFunctionShape : boundFunctionRoot(prototype);
  const boundName = isString(name) ? 'bound ' + name : 'bound ';
  const behaviour = isConstructor(target)
    ? bindConstructible(target, boundThis, bound)
    : bindMethod(target, boundThis, bound);
  const fn = allocateObject(shape, Kind.Function, BOUND_FUNCTION_SIZE) as Dynamic;
  adoptBehaviour(fn, behaviour);
  defineConfigurable(fn, 'length', length);
  defineConfigurable(fn, 'name', boundName);
  fn.$$boundTarget = target;
  return fn;
}

// The compiler takes a function's only closure for the callee, and here the callee is the bound function.
bindConstructible(FunctionPrototype, undefined, NONE);
bindConstructible(FunctionPrototype, undefined, NONE);
