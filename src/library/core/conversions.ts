/** https://tc39.es/ecma262/#sec-type-conversion */
import {
  addF64,
  belowU32,
  call,
  type double,
  equalF64,
  equalI32,
  highBitsF64,
  i32ToF64,
  type int,
  isBigInt,
  isBoolean,
  isFloat64,
  isInt32,
  isKnownType,
  isNull,
  isNullish,
  isNumber,
  isObject,
  isString,
  isSymbol,
  lessI32,
  truncF64,
  tryExactI32,
  tryTruncateI32,
  u32ToF64,
  type Value,
} from '../intrinsics';
import type { JSObject } from '../layout.generated';
import { Types } from '../layout.generated';
import { bigintToString } from './bigint/conversions';
import { createWrapper } from './creation';
import { throwRangeError, throwTypeError } from './errors';
import { formatFloat64, formatInt32, wrapToInt32 } from './natives';
import { stringToNumber } from './numerals';
import { getPropertyOf } from './objects';
import { getMethod } from './operations';
import { isCallable } from './predicates';
import {
  BigIntPrototype,
  BooleanPrototype,
  NumberPrototype,
  numerals,
  StringPrototype,
  SymbolPrototype,
  toPrimitiveSymbol,
} from './realm';
import { setValueAt, valueAt } from './storage';
import type { Hint } from './types';

export const MAX_LENGTH = 9007199254740991;

/** @inline */
export function toPrimitive(value: Value, hint: Hint): Value {
  return isObject(value) ? objectToPrimitive(value, hint) : value;
}

function objectToPrimitive(object: JSObject, hint: Hint): Value {
  const method = getMethod(object, toPrimitiveSymbol);
  if (method === undefined) return ordinaryToPrimitive(object, hint);
  return requirePrimitive(call(method, object, undefined, hint));
}

export function ordinaryToPrimitive(object: JSObject, hint: Hint): Value {
  const prefersString = hint === 'string';
  const result = tryConversion(object, prefersString ? 'toString' : 'valueOf');
  return isObject(result) ? requirePrimitive(tryConversion(object, prefersString ? 'valueOf' : 'toString')) : result;
}

/** Gives the object itself if it has no such method. */
function tryConversion(object: JSObject, name: string): Value {
  const method = getPropertyOf(object, name, object);
  return isCallable(method) ? call(method, object, undefined) : object;
}

function requirePrimitive(value: Value): Value {
  if (isObject(value)) throwTypeError('Cannot convert object to primitive value');
  return value;
}

/** @inline */
export function toBoolean(value: Value): boolean {
  return !!value;
}

/** @inline */
export function toNumber(value: Value): number {
  return isNumber(value) ? value : toNumberSlowly(value);
}

function toNumberSlowly(value: Value): number {
  if (isString(value)) return stringToNumber(value);
  if (isBoolean(value)) return value ? 1 : 0;
  if (isObject(value)) return toNumber(objectToPrimitive(value, 'number'));
  if (isNull(value)) return 0;
  if (isSymbol(value)) throwTypeError('Cannot convert a Symbol value to a number');
  if (isBigInt(value)) throwTypeError('Cannot convert a BigInt value to a number');
  return NaN;
}

/** @inline */
export function toNumeric(value: Value): number | bigint {
  return isKnownType(value, Types.BigInt) || isNumber(value) ? (value as number | bigint) : toNumericSlowly(value);
}

function toNumericSlowly(value: Value): number | bigint {
  const primitive = toPrimitive(value, 'number');
  return isBigInt(primitive) ? primitive : toNumber(primitive);
}

/** ToNumber, with the float64 tag. @inline */
export function toFloat64(value: Value): double {
  if (isFloat64(value)) return value;
  return isInt32(value) ? i32ToF64(value) : toFloat64Slowly(value);
}

function toFloat64Slowly(value: Value): double {
  const number = toNumberSlowly(value);
  return isInt32(number) ? i32ToF64(number) : number;
}

/** The same number, with the int32 tag if it can have it. @inline */
export function narrow(number: number): number {
  if (isInt32(number)) return number;
  const integer = tryExactI32(number) ?? 0;
  if (!equalI32(integer, 0)) return integer;
  return equalF64(number, 0) && !lessI32(highBitsF64(number), 0) ? 0 : number;
}

/** @inline */
export function toInt32(value: Value): int {
  if (isInt32(value)) return value;
  const number = isFloat64(value) ? value : toFloat64Slowly(value);
  return tryTruncateI32(number) ?? wrapToInt32(number);
}

/** @inline */
export function toUint32(value: Value): number {
  const integer = toInt32(value);
  return lessI32(integer, 0) ? u32ToF64(integer) : integer;
}

/** @inline */
export function toIntegerOrInfinity(value: Value): number {
  return isInt32(value) ? value : toIntegerSlowly(value);
}

function toIntegerSlowly(value: Value): number {
  const number = toFloat64(value);
  // Adding 0 turns -0 into 0.
  return equalF64(number, number) ? narrow(addF64(truncF64(number), 0)) : 0;
}

/** @inline */
export function toLength(value: Value): number {
  return isInt32(value) && !lessI32(value, 0) ? value : toLengthSlowly(value);
}

function toLengthSlowly(value: Value): number {
  const length = toIntegerOrInfinity(value);
  if (length <= 0) return 0;
  return length > MAX_LENGTH ? MAX_LENGTH : length;
}

export function toIndex(value: Value, message?: string): number {
  const index = toIntegerOrInfinity(value);
  if (index < 0 || index > MAX_LENGTH) throwRangeError(message ?? 'Invalid index: ' + numberToString(index));
  return index;
}

/** An index from 0 to the length, counted from the end if negative, as `slice` takes. @inline */
export function toRelativeIndex(value: Value, length: number, whenUndefined: number): number {
  if (value === undefined) return whenUndefined;
  const index = toIntegerOrInfinity(value);
  if (index >= 0) return index < length ? index : length;
  return index + length > 0 ? narrow(index + length) : 0;
}

/** @inline */
export function toString(value: Value): string {
  if (isString(value)) return value;
  return isKnownType(value, Types.Int32) ? int32ToString(value as int) : toStringSlowly(value);
}

function toStringSlowly(value: Value): string {
  if (isNumber(value)) return numberToString(value);
  if (isObject(value)) return toString(objectToPrimitive(value, 'string'));
  if (isBoolean(value)) return value ? 'true' : 'false';
  if (isBigInt(value)) return bigintToString(value, 10);
  if (isSymbol(value)) throwTypeError('Cannot convert a Symbol value to a string');
  return isNull(value) ? 'null' : 'undefined';
}

/** @inline */
export function numberToString(number: number): string {
  return isInt32(number) ? int32ToString(number) : formatFloat64(number);
}

export function int32ToString(integer: int): string {
  if (!belowU32(integer, numerals.$capacity)) return formatInt32(integer);
  const known = valueAt(numerals, integer);
  if (isString(known)) return known;
  const text = formatInt32(integer);
  setValueAt(numerals, integer, text);
  return text;
}

/** @inline */
export function toObject(value: Value): JSObject {
  return isObject(value) ? value : wrapPrimitive(value);
}

function wrapPrimitive(value: Value): JSObject {
  if (isNullish(value)) throwTypeError('Cannot convert undefined or null to object');
  return createWrapper(prototypeOfPrimitive(value), value);
}

/** The value is neither undefined nor null. */
export function prototypeOfPrimitive(value: Value): JSObject {
  if (isString(value)) return StringPrototype;
  if (isNumber(value)) return NumberPrototype;
  if (isBoolean(value)) return BooleanPrototype;
  return isSymbol(value) ? SymbolPrototype : BigIntPrototype;
}

/** @inline */
export function requireObjectCoercible<T>(value: T, methodName: string): T {
  if (isNullish(value)) throwNullishReceiver(methodName);
  return value;
}

function throwNullishReceiver(methodName: string): never {
  throwTypeError(methodName + ' called on null or undefined');
}
