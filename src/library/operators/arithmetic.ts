/**
 * The arithmetic operators. Every type test here is one that the versioner sees, and folds if it can. A double's
 * partner is usually another double, so it is tested for that first.
 */
import {
  addSlowly,
  addStrings,
  decrementSlowly,
  divideSlowly,
  exponentiateSlowly,
  incrementSlowly,
  moduloSlowly,
  multiplySlowly,
  narrow,
  negateSlowly,
  power,
  remainder,
  subtractSlowly,
  toNumber,
  toNumeric,
} from '../core';
import {
  addF64,
  addI32,
  BigIntOperator,
  divF64,
  divI32,
  equalI32,
  guessType,
  hasWidened,
  isFloat64,
  isInt32,
  isKnownType,
  isString,
  lessI32,
  lessOrEqualI32,
  modI32,
  mulF64,
  mulI32,
  negF64,
  subF64,
  subI32,
  tryAddI32,
  tryModF64,
  tryMulI32,
  tryOperateOnBigInts,
  trySubI32,
  widened,
  type Value,
} from '../intrinsics';
import { Types } from '../layout.generated';

/** Tests for each tag apart, so that the code that follows knows which it is. @inline */
export function isIntOrDouble(x: Value): x is number {
  return isInt32(x) || isFloat64(x);
}

/** Whether one is known to be a number, and the other a hole's or a missing argument's undefined, or null. @inline */
export function isOneMissing(a: Value, b: Value): boolean {
  if (isKnownType(a, Types.Undefined) || isKnownType(a, Types.Null)) return isKnownType(b, Types.Number);
  return isKnownType(a, Types.Number) && (isKnownType(b, Types.Undefined) || isKnownType(b, Types.Null));
}

/** Of either of those. @inline */
export function asNumber(x: Value): number {
  return isKnownType(x, Types.Undefined) ? divF64(0, 0) : isKnownType(x, Types.Null) ? 0 : (x as number);
}

/** @inline */
export function add(a: Value, b: Value): Value {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return addF64(a, b as number);
  if (isInt32(a)) {
    if (isInt32(b)) return hasWidened(false) ? addF64(a, b) : (tryAddI32(a, b) ?? widened(addF64(a, b)));
    if (isFloat64(b)) return addF64(a, b);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return addF64(a, b);
  }
  return isString(a) && isString(b)
    ? addStrings(a, b)
    : (tryOperateOnBigInts(a, b, BigIntOperator.Add) ?? addSlowly(a, b));
}

/** @inline */
export function subtract(a: Value, b: Value): Value {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return subF64(a, b as number);
  if (isInt32(a)) {
    if (isInt32(b)) return trySubI32(a, b) ?? subF64(a, b);
    if (isFloat64(b)) return subF64(a, b);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return subF64(a, b);
  }
  return tryOperateOnBigInts(a, b, BigIntOperator.Subtract) ?? subtractSlowly(a, b);
}

/** @inline */
export function multiply(a: Value, b: Value): Value {
  guessType(a);
  guessType(b);
  if (isKnownType(b, Types.Float64) && isFloat64(a)) return mulF64(a, b as number);
  if (isInt32(a)) {
    if (isInt32(b)) return hasWidened(false) ? mulF64(a, b) : (tryMulI32(a, b) ?? widened(mulF64(a, b)));
    if (isFloat64(b)) return mulF64(a, b);
  } else if (isFloat64(a) && (isFloat64(b) || isInt32(b))) {
    return mulF64(a, b);
  }
  return tryOperateOnBigInts(a, b, BigIntOperator.Multiply) ?? multiplySlowly(a, b);
}

/** @inline */
export function divide(a: Value, b: Value): Value {
  guessType(a);
  guessType(b);
  if (!hasWidened(true) && isInt32(a) && isInt32(b)) {
    if (lessOrEqualI32(0, a) && lessI32(0, b)) {
      const quotient = divI32(a, b);
      if (equalI32(mulI32(quotient, b), a)) return quotient;
    }
    return widened(divF64(a, b));
  }
  return (isFloat64(a) || isInt32(a)) && (isFloat64(b) || isInt32(b))
    ? divF64(a, b)
    : (tryOperateOnBigInts(a, b, BigIntOperator.Divide) ?? divideSlowly(a, b));
}

/** @inline */
export function modulo(a: Value, b: Value): Value {
  guessType(a);
  guessType(b);
  if (isInt32(a) && isInt32(b) && lessI32(0, b)) {
    if (lessOrEqualI32(0, a)) return modI32(a, b);
    const negative = modI32(a, b);
    return equalI32(negative, 0) ? negF64(0) : negative;
  }
  if (!isIntOrDouble(a) || !isIntOrDouble(b))
    return tryOperateOnBigInts(a, b, BigIntOperator.Remainder) ?? moduloSlowly(a, b);
  if (!isInt32(b) || !lessI32(0, b)) return remainder(a, b);
  return tryModF64(a, b) ?? narrow(remainder(a, b));
}

/** @inline */
export function exponentiate(a: Value, b: Value): Value {
  if (!isIntOrDouble(a) || !isIntOrDouble(b))
    return tryOperateOnBigInts(a, b, BigIntOperator.Exponentiate) ?? exponentiateSlowly(a, b);
  if (isInt32(b) && equalI32(b, 2)) return multiply(a, a);
  return isInt32(a) && isInt32(b) ? narrow(power(a, b)) : power(a, b);
}

// The result of these three goes straight to a bitwise operator, so only its low 32 bits matter.

/** @inline */
export function addTruncated(a: Value, b: Value): Value {
  return isInt32(a) && isInt32(b) ? addI32(a, b) : add(a, b);
}

/** @inline */
export function subtractTruncated(a: Value, b: Value): Value {
  return isInt32(a) && isInt32(b) ? subI32(a, b) : subtract(a, b);
}

/** @inline */
export function divideTruncated(a: Value, b: Value): Value {
  return isInt32(a) && isInt32(b) && lessI32(0, b) ? divI32(a, b) : divide(a, b);
}

/** @inline */
export function negate(x: Value): Value {
  guessType(x);
  if (isInt32(x)) return equalI32(x, 0) ? negF64(0) : (trySubI32(0, x) ?? negF64(x));
  return isFloat64(x) ? negF64(x) : (tryOperateOnBigInts(x, x, BigIntOperator.Negate) ?? negateSlowly(x));
}

/** @inline */
export function plus(x: Value): Value {
  guessType(x);
  return isInt32(x) || isFloat64(x) ? x : toNumber(x);
}

/** @inline */
export function toNumericValue(x: Value): Value {
  return isInt32(x) || isFloat64(x) ? x : toNumeric(x);
}

/** @inline */
export function increment(x: Value): Value {
  if (isInt32(x)) return tryAddI32(x, 1) ?? addF64(x, 1);
  return isFloat64(x) ? addF64(x, 1) : (tryOperateOnBigInts(x, x, BigIntOperator.Increment) ?? incrementSlowly(x));
}

/** @inline */
export function decrement(x: Value): Value {
  if (isInt32(x)) return trySubI32(x, 1) ?? subF64(x, 1);
  return isFloat64(x) ? subF64(x, 1) : (tryOperateOnBigInts(x, x, BigIntOperator.Decrement) ?? decrementSlowly(x));
}
