/** https://tc39.es/ecma262/#sec-function-objects */
import {
  append,
  construct,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineValue,
  describe,
  type Dynamic,
  FunctionPrototype,
  functionText,
  getPrototypeOf,
  hasInstanceSymbol,
  hasOwnProperty,
  isCallable,
  isConstructor,
  isLazyKey,
  listFromArrayLike,
  ordinaryHasInstanceMethod,
  packedLength,
  restrictedAccessor,
  setFunctionLength,
  setFunctionName,
  setPrototypeOf,
  throwTypeError,
  toIntegerOrInfinity,
  valueAt,
} from '../../core/index';
import {
  argumentAt,
  argumentCount,
  belowU32,
  call,
  callForwarding,
  callWithList,
  currentFunction,
  isNullish,
  isNumber,
  isObject,
  isString,
  type Value,
} from '../../intrinsics';
import { createDynamicFunction } from '../../language/index';
import { type JSFunction, type JSObject, PropertyFlag } from '../../layout.generated';

export function FunctionConstructor(...list: Value[]): Value {
  return createDynamicFunction('function', list, new.target);
}

function callWithArrayLike(fn: Value, thisValue: Value, list: Value): Value {
  if (!isCallable(fn)) {
    throwTypeError('Function.prototype.apply was called on ' + describe(fn) + ', which is not a function');
  }
  if (isNullish(list)) return call(fn, thisValue, undefined);
  return callWithList(fn, thisValue, undefined, listFromArrayLike(list));
}

function joinArguments(first: Value[], rest: Value[]): Value[] {
  const list = listFromArrayLike(first);
  for (let i = 0; i < rest.length; i++) append(list, rest[i]);
  return list;
}

function bindMethod(target: JSObject, boundThis: Value, boundArguments: Value[]): Value {
  if (boundArguments.length === 0) return () => callForwarding(target, boundThis, undefined);
  return (...rest: Value[]) => callWithList(target, boundThis, undefined, joinArguments(boundArguments, rest));
}

function bindConstructible(target: JSObject, boundThis: Value, boundArguments: Value[]): Value {
  return function (): Value {
    const newTarget: Value = new.target;
    if (newTarget === undefined && boundArguments.length === 0) return callForwarding(target, boundThis, undefined);
    const list = listFromArrayLike(boundArguments);
    for (let i = 0; i < argumentCount(); i++) append(list, argumentAt(i));
    if (newTarget === undefined) return callWithList(target, boundThis, undefined, list);
    return construct(target, list, newTarget === currentFunction() ? target : newTarget);
  };
}

function boundLength(target: JSObject, boundCount: number): number {
  const length = isLazyKey(target, 'length') || hasOwnProperty(target, 'length') ? (target as Dynamic).length : 0;
  const remaining = isNumber(length) ? toIntegerOrInfinity(length) - boundCount : 0;
  return remaining > 0 ? remaining : 0;
}

defineConstructor(FunctionConstructor, FunctionPrototype);
setFunctionLength(FunctionConstructor, 1);
defineGlobal('Function', FunctionConstructor);

defineValue(FunctionPrototype, 'arguments', restrictedAccessor, PropertyFlag.Accessor | PropertyFlag.Configurable);
defineValue(FunctionPrototype, 'caller', restrictedAccessor, PropertyFlag.Accessor | PropertyFlag.Configurable);
defineValue(FunctionPrototype, hasInstanceSymbol, ordinaryHasInstanceMethod, 0);

defineMethods(FunctionPrototype, {
  /** @inline */
  apply(thisValue: Value, list: Value): Value {
    const count = isObject(list) ? packedLength(list) : -1;
    if (!belowU32(count, 4)) return callWithArrayLike(this, thisValue, list);
    if (count === 0) return call(this, thisValue, undefined);
    const elements = (list as JSObject).$elements;
    const first = valueAt(elements, 0);
    if (count === 1) return call(this, thisValue, undefined, first);
    if (count === 2) return call(this, thisValue, undefined, first, valueAt(elements, 1));
    return call(this, thisValue, undefined, first, valueAt(elements, 1), valueAt(elements, 2));
  },

  bind(boundThis: Value): JSObject {
    if (!isCallable(this)) throwTypeError('Bind must be called on a function');
    const target = this as Dynamic;
    const boundArguments: Value[] = [];
    for (let i = 1; i < argumentCount(); i++) append(boundArguments, argumentAt(i));
    const bound = (
      isConstructor(target)
        ? bindConstructible(target, boundThis, boundArguments)
        : bindMethod(target, boundThis, boundArguments)
    ) as Dynamic;
    setPrototypeOf(bound, getPrototypeOf(target));
    bound.$$boundTarget = target;
    setFunctionLength(bound, boundLength(target, boundArguments.length));
    const name = target.name;
    setFunctionName(bound, isString(name) ? name : '', 'bound');
    return bound;
  },

  /** @inline */
  call(thisValue: Value): Value {
    const count = argumentCount();
    if (count <= 1) return call(this, thisValue, undefined);
    const first = argumentAt(1);
    if (count === 2) return call(this, thisValue, undefined, first);
    const second = argumentAt(2);
    if (count === 3) return call(this, thisValue, undefined, first, second);
    const third = argumentAt(3);
    if (count === 4) return call(this, thisValue, undefined, first, second, third);
    const fourth = argumentAt(4);
    if (count === 5) return call(this, thisValue, undefined, first, second, third, fourth);
    if (count === 6) return call(this, thisValue, undefined, first, second, third, fourth, argumentAt(5));
    const list: Value[] = [];
    for (let i = 1; i < count; i++) append(list, argumentAt(i));
    return callWithList(this, thisValue, undefined, list);
  },

  toString(): string {
    if (!isCallable(this)) throwTypeError("Function.prototype.toString requires that 'this' be a Function");
    return functionText(this as JSFunction);
  },
});
