/** https://tc39.es/ecma262/#sec-function-objects */
import {
  append,
  callWithFew,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineValue,
  describe,
  type Dynamic,
  FunctionPrototype,
  functionText,
  hasInstanceSymbol,
  isCallable,
  listFromArrayLike,
  MAX_FEW_ARGUMENTS,
  ordinaryHasInstanceMethod,
  packedLength,
  restrictedAccessor,
  setFunctionLength,
  setValueAt,
  throwTypeError,
} from '../../core/index';
import {
  allocateValues,
  argumentAt,
  argumentCount,
  belowU32,
  call,
  callWithList,
  isNullish,
  isObject,
  NONE,
  subI32,
  type Value,
} from '../../intrinsics';
import { type JSFunction, type JSObject, PropertyFlag, type Vector } from '../../layout.generated';
import { createBoundFunction } from './bound-function';
import { createDynamicFunction } from './dynamic-function';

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
    if (!belowU32(count, MAX_FEW_ARGUMENTS + 1)) return callWithArrayLike(this, thisValue, list);
    return callWithFew(this, thisValue, undefined, (list as JSObject).$elements, count);
  },

  /** @inline */
  bind(boundThis: Value): JSObject {
    if (!isCallable(this)) throwTypeError('Bind must be called on a function');
    const count = argumentCount();
    const boundArguments: Vector = count > 1 ? allocateValues(subI32(count, 1)) : NONE;
    // A loop would force a virtual vector to be allocated.
    if (count > 1) setValueAt(boundArguments, 0, argumentAt(1));
    if (count > 2) setValueAt(boundArguments, 1, argumentAt(2));
    if (count > 3) for (let i = 3; i < count; i++) setValueAt(boundArguments, i - 1, argumentAt(i));
    return createBoundFunction(this as Dynamic, boundThis, boundArguments);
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
