/** The bitwise and shift operators. */
import {
  bitAndSlowly,
  bitNotSlowly,
  bitOrSlowly,
  bitXorSlowly,
  shiftLeftSlowly,
  shiftRightSlowly,
  shiftRightUnsignedSlowly,
  toInt32,
} from '../core';
import {
  andI32,
  BigIntOperator,
  hasWidened,
  isInt32,
  isKnownType,
  lessI32,
  orI32,
  payloadOf,
  sarI32,
  shlI32,
  shrI32,
  tryOperateOnBigInts,
  u32ToF64,
  widened,
  xorI32,
  type int,
  type Value,
} from '../intrinsics';
import { Types } from '../layout.generated';
import { isIntOrDouble } from './arithmetic';

/** @inline */
function hasBitsAtHand(x: Value): boolean {
  return isKnownType(x, Types.Nullish) || isKnownType(x, Types.Boolean) || isIntOrDouble(x);
}

/** @inline */
function haveBits(a: Value, b: Value): boolean {
  return hasBitsAtHand(a) && hasBitsAtHand(b);
}

/** @inline */
function bitsOf(x: Value): int {
  return isKnownType(x, Types.Nullish) ? 0 : isKnownType(x, Types.Boolean) ? payloadOf(x) : toInt32(x);
}

/** @inline */
export function bitAnd(a: Value, b: Value): Value {
  if (isInt32(a) && isInt32(b)) return andI32(a, b);
  return haveBits(a, b)
    ? andI32(bitsOf(a), bitsOf(b))
    : (tryOperateOnBigInts(a, b, BigIntOperator.And) ?? bitAndSlowly(a, b));
}

/** @inline */
export function bitOr(a: Value, b: Value): Value {
  if (isInt32(a) && isInt32(b)) return orI32(a, b);
  return haveBits(a, b)
    ? orI32(bitsOf(a), bitsOf(b))
    : (tryOperateOnBigInts(a, b, BigIntOperator.Or) ?? bitOrSlowly(a, b));
}

/** @inline */
export function bitXor(a: Value, b: Value): Value {
  if (isInt32(a) && isInt32(b)) return xorI32(a, b);
  return haveBits(a, b)
    ? xorI32(bitsOf(a), bitsOf(b))
    : (tryOperateOnBigInts(a, b, BigIntOperator.Xor) ?? bitXorSlowly(a, b));
}

/** @inline */
export function shiftLeft(a: Value, b: Value): Value {
  if (isInt32(a) && isInt32(b)) return shlI32(a, b);
  return haveBits(a, b)
    ? shlI32(bitsOf(a), bitsOf(b))
    : (tryOperateOnBigInts(a, b, BigIntOperator.ShiftLeft) ?? shiftLeftSlowly(a, b));
}

/** @inline */
export function shiftRight(a: Value, b: Value): Value {
  if (isInt32(a) && isInt32(b)) return sarI32(a, b);
  return haveBits(a, b)
    ? sarI32(bitsOf(a), bitsOf(b))
    : (tryOperateOnBigInts(a, b, BigIntOperator.ShiftRight) ?? shiftRightSlowly(a, b));
}

/** For a result that goes straight to another bitwise operator. @inline */
export function shiftRightUnsignedTruncated(a: Value, b: Value): Value {
  if (isInt32(a) && isInt32(b)) return shrI32(a, b);
  return haveBits(a, b) ? shrI32(bitsOf(a), bitsOf(b)) : shiftRightUnsignedSlowly(a, b);
}

/** @inline */
export function shiftRightUnsigned(a: Value, b: Value): Value {
  if (!isIntOrDouble(a) || !isIntOrDouble(b)) return shiftRightUnsignedSlowly(a, b);
  const bits = shrI32(toInt32(a), toInt32(b));
  if (hasWidened(false)) return u32ToF64(bits);
  return lessI32(bits, 0) ? widened(u32ToF64(bits)) : bits;
}

/** @inline */
export function bitNot(x: Value): Value {
  return isIntOrDouble(x) ? xorI32(toInt32(x), -1) : (tryOperateOnBigInts(x, x, BigIntOperator.Not) ?? bitNotSlowly(x));
}
