/** https://tc39.es/ecma262/#sec-testing-and-comparison-operations */
import {
  belowU32,
  equalF64,
  equalI32,
  hasBits,
  identical,
  isNumber,
  isObject,
  lessOrEqualI32,
  subI32,
  type Value,
} from '../intrinsics';
import { FunctionFlag, type JSFunction, type JSObject, Kind, ShapeFlag } from '../layout.generated';
import { toFloat64 } from './conversions';
import { proxyHandler, proxyTarget } from './proxy';

/** @inline */
export function isCallable(value: Value): boolean {
  return isObject(value) && belowU32(subI32(value.$kind, Kind.Function), 2);
}

/** @inline */
export function isConstructor(value: Value): boolean {
  return (
    isCallable(value) &&
    hasBits((value as JSFunction).$info.$functionFlags, FunctionFlag.BaseConstructor | FunctionFlag.SelfConstructor)
  );
}

/** @inline */
export function isProxy(object: JSObject): boolean {
  return belowU32(subI32(object.$kind, Kind.CallableProxy), 2);
}

/** @inline */
export function isArray(value: Value): boolean {
  return isObject(value) && (equalI32(value.$kind, Kind.Array) || (isProxy(value) && isArrayProxy(value)));
}

function isArrayProxy(proxy: JSObject): boolean {
  proxyHandler(proxy, 'IsArray');
  return isArray(proxyTarget(proxy));
}

/** Whatever its prototype is. @inline */
export function isFastArray(value: Value): boolean {
  return isObject(value) && hasBits(value.$shape.$shapeFlags, ShapeFlag.FastArray);
}

/** @inline */
export function isTypedArray(value: Value): boolean {
  return isObject(value) && lessOrEqualI32(Kind.Int8Array, value.$kind);
}

export function sameValue(a: Value, b: Value): boolean {
  if (!isNumber(a) || !isNumber(b)) return a === b;
  const x = toFloat64(a);
  const y = toFloat64(b);
  return equalF64(x, x) ? identical(x, y) : !equalF64(y, y);
}

/** @inline */
export function sameValueZero(a: Value, b: Value): boolean {
  return a === b || (a !== a && b !== b);
}
