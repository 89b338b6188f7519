/** Comparison, truth and `typeof`. */
import {
  compareBigInts,
  compareStrings,
  equalStrings,
  greaterOrEqualSlowly,
  greaterThanSlowly,
  isCallable,
  lessOrEqualSlowly,
  lessThanSlowly,
  looselyEqualSlowly,
} from '../core';
import {
  absF64,
  equalF64,
  equalI32,
  guessType,
  identical,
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
  isTrue,
  isUndefined,
  lessF64,
  lessI32,
  lessOrEqualF64,
  lessOrEqualI32,
  samePayload,
  tryBigIntDifferenceI32,
  tryBigIntOrderI32,
  type Value,
} from '../intrinsics';
import { Types } from '../layout.generated';
import { asNumber, isIntOrDouble, isOneMissing } from './arithmetic';

/** Values of these types are equal only if their bits are. */
const BY_IDENTITY = Types.Nullish | Types.Boolean | Types.Symbol | Types.Object | Types.Cell | Types.Hole;

/** @inline */
export function lessThan(a: Value, b: Value): boolean {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return lessF64(a, b as number);
  if (isInt32(a)) {
    if (isInt32(b)) return lessI32(a, b);
    if (isFloat64(b)) return lessF64(a, b);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return lessF64(a, b);
  }
  if (isOneMissing(a, b)) return lessF64(asNumber(a), asNumber(b));
  if (isString(a) && isString(b)) return lessI32(compareStrings(a, b), 0);
  const order = tryBigIntOrderI32(a, b) ?? undefined;
  return order === undefined ? lessThanSlowly(a, b) : lessI32(order, 0);
}

/** @inline */
export function lessOrEqual(a: Value, b: Value): boolean {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return lessOrEqualF64(a, b as number);
  if (isInt32(a)) {
    if (isInt32(b)) return lessOrEqualI32(a, b);
    if (isFloat64(b)) return lessOrEqualF64(a, b);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return lessOrEqualF64(a, b);
  }
  if (isOneMissing(a, b)) return lessOrEqualF64(asNumber(a), asNumber(b));
  if (isString(a) && isString(b)) return lessOrEqualI32(compareStrings(a, b), 0);
  const order = tryBigIntOrderI32(b, a) ?? undefined;
  return order === undefined ? lessOrEqualSlowly(a, b) : !lessI32(order, 0);
}

/** @inline */
export function greaterThan(a: Value, b: Value): boolean {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return lessF64(b as number, a);
  if (isInt32(a)) {
    if (isInt32(b)) return lessI32(b, a);
    if (isFloat64(b)) return lessF64(b, a);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return lessF64(b, a);
  }
  if (isOneMissing(a, b)) return lessF64(asNumber(b), asNumber(a));
  if (isString(a) && isString(b)) return lessI32(0, compareStrings(a, b));
  const order = tryBigIntOrderI32(b, a) ?? undefined;
  return order === undefined ? greaterThanSlowly(a, b) : lessI32(order, 0);
}

/** @inline */
export function greaterOrEqual(a: Value, b: Value): boolean {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return lessOrEqualF64(b as number, a);
  if (isInt32(a)) {
    if (isInt32(b)) return lessOrEqualI32(b, a);
    if (isFloat64(b)) return lessOrEqualF64(b, a);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return lessOrEqualF64(b, a);
  }
  if (isOneMissing(a, b)) return lessOrEqualF64(asNumber(b), asNumber(a));
  if (isString(a) && isString(b)) return lessOrEqualI32(0, compareStrings(a, b));
  const order = tryBigIntOrderI32(a, b) ?? undefined;
  return order === undefined ? greaterOrEqualSlowly(a, b) : !lessI32(order, 0);
}

/** @inline */
export function strictlyEqual(a: Value, b: Value): boolean {
  if (isKnownType(a, BY_IDENTITY) || isKnownType(b, BY_IDENTITY)) return identical(a, b);
  if (isKnownType(b, Types.String)) return isString(a) && equalStrings(a, b as string);
  guessType(a);
  if (!isKnownType(b, Types.Number) && isObject(a)) return samePayload(a, b) && isObject(b);
  if (isInt32(a)) return isInt32(b) ? equalI32(a, b) : isFloat64(b) && equalF64(a, b);
  if (isString(a)) return isString(b) && equalStrings(a, b);
  if (isFloat64(a)) return (isFloat64(b) || isInt32(b)) && equalF64(a, b);
  if (!isBigInt(a)) return identical(a, b);
  return isBigInt(b) && equalI32(tryBigIntDifferenceI32(a, b) ?? compareBigInts(a, b), 0);
}

/** @inline */
export function looselyEqual(a: Value, b: Value): boolean {
  if (isKnownType(b, Types.Nullish)) return isNullish(a);
  guessType(a);
  guessType(b);
  if (isInt32(a) && isInt32(b)) return equalI32(a, b);
  if (isObject(a) && isObject(b)) return samePayload(a, b);
  if (isNullish(a)) return isNullish(b);
  if (isNullish(b)) return false;
  if (isIntOrDouble(a) && isIntOrDouble(b)) return equalF64(a, b);
  if (isString(a) && isString(b)) return equalStrings(a, b);
  if (isBoolean(a) && isBoolean(b)) return samePayload(a, b);
  const difference = tryBigIntDifferenceI32(a, b) ?? undefined;
  return difference === undefined ? looselyEqualSlowly(a, b) : equalI32(difference, 0);
}

/** @inline */
export function isTruthy(x: Value): boolean {
  guessType(x);
  if (isBoolean(x)) return isTrue(x);
  if (isInt32(x)) return !equalI32(x, 0);
  if (isObject(x)) return true;
  if (isNullish(x)) return false;
  if (isString(x)) return !equalI32(x.$stringLength, 0);
  if (isFloat64(x)) return lessF64(0, absF64(x));
  return !isBigInt(x) || !equalI32(tryBigIntDifferenceI32(x, 0) ?? x.$digitCount, 0);
}

/** @inline */
export function isTypeofObject(x: Value): boolean {
  return isObject(x) ? !isCallable(x) : isNull(x);
}

/** @inline */
export function typeOf(x: Value): string {
  guessType(x);
  if (isObject(x)) return isCallable(x) ? 'function' : 'object';
  if (isString(x)) return 'string';
  if (isNumber(x)) return 'number';
  if (isUndefined(x)) return 'undefined';
  if (isBoolean(x)) return 'boolean';
  if (isNull(x)) return 'object';
  return isSymbol(x) ? 'symbol' : 'bigint';
}
