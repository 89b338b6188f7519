/** 32-bit arithmetic, with the ranges that make overflow and sign checks needless. */
import { Tag } from '../../runtime/view';
import { Check, commutes, IntOp } from '../backend';
import { MAX_INT32, MIN_INT32, Value } from '../context';
import { FAILED } from '../functions';
import { intOperand, ranged } from './guards';
import type { Generators, OpGenerator, Parts } from './parts';

type Range = readonly [low: number, high: number];
const FULL_RANGE: Range = [MIN_INT32, MAX_INT32];

interface Arithmetic {
  readonly op: IntOp;
  fold(x: number, y: number): number;
  /** Of the exact result, which may not fit. */
  range(x: Value, y: Value): Range;
  /** The right operand that changes nothing. */
  readonly identity?: number;
}

function rangeOfBits(x: Value, y: Value): Range {
  return x.low < 0 || y.low < 0 ? FULL_RANGE : [0, 2 ** (32 - Math.clz32(x.high | y.high)) - 1];
}

function rangeOfMask(x: Value, y: Value): Range {
  if (x.low < 0 && y.low < 0) return FULL_RANGE;
  return [0, Math.min(x.low < 0 ? MAX_INT32 : x.high, y.low < 0 ? MAX_INT32 : y.high)];
}

function rangeOfProduct(x: Value, y: Value): Range {
  const corners = [x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high];
  return [Math.min(...corners), Math.max(...corners)];
}

function rangeTowardsZero(x: Value): Range {
  return [Math.min(x.low, 0), Math.max(x.high, 0)];
}

function rangeOfLeftShift(x: Value, y: Value): Range {
  return y.constant === undefined ? FULL_RANGE : [x.low * ((1 << y.low) >>> 0), x.high * ((1 << y.low) >>> 0)];
}

function rangeOfSignedShift(x: Value, y: Value): Range {
  return y.constant === undefined ? rangeTowardsZero(x) : [x.low >> y.low, x.high >> y.low];
}

function rangeOfUnsignedShift(x: Value, y: Value): Range {
  return x.low >= 0 ? rangeOfSignedShift(x, y) : y.constant === undefined ? FULL_RANGE : [0, -1 >>> y.low];
}

const ADD: Arithmetic = {
  op: IntOp.Add,
  fold: (x, y) => x + y,
  range: (x, y) => [x.low + y.low, x.high + y.high],
  identity: 0,
};
const SUBTRACT: Arithmetic = {
  op: IntOp.Subtract,
  fold: (x, y) => x - y,
  range: (x, y) => [x.low - y.high, x.high - y.low],
  identity: 0,
};
const MULTIPLY: Arithmetic = { op: IntOp.Multiply, fold: Math.imul, range: rangeOfProduct, identity: 1 };

/** Folds what it can, and has the back end make the rest. It wraps around, unless it is given checks. */
function compute(parts: Parts, arithmetic: Arithmetic, left: Value, right: Value, checks?: Check): Value {
  const { op, fold } = arithmetic;
  if (left.constant && right.constant) return Value.int(fold(left.low, right.low) | 0);
  const swaps = left.constant !== undefined && commutes(op);
  const x = swaps ? right : left;
  const y = swaps ? left : right;
  if (y.constant && y.low === arithmetic.identity) return x;
  const [low, high] = arithmetic.range(x, y);
  let result: Value;
  if (checks === undefined) {
    result = ranged(parts, low, high);
    parts.backend.ints.compute(result, op, x, y);
  } else {
    result = ranged(parts, Math.max(low, MIN_INT32), Math.min(high, MAX_INT32));
    parts.backend.ints.attempt(result, op, x, y, checks, FAILED);
  }
  // A likely index lets the compiler peek at the element that it will load.
  if (x.seen && y.seen) result.seen = { tag: Tag.Int32, payload: fold(x.seen.payload, y.seen.payload) | 0 };
  return result;
}

function wrapping(arithmetic: Arithmetic): OpGenerator<Parts> {
  return (parts) => parts.cursor.define(compute(parts, arithmetic, intOperand(parts, 0), intOperand(parts, 1)));
}

function hasZero(value: Value): boolean {
  return value.low <= 0 && value.high >= 0;
}

/** Fails when the result is no int32: on overflow, and on -0, which is zero times a negative number. */
function checked(arithmetic: Arithmetic): OpGenerator<Parts> {
  return (parts) => {
    const x = intOperand(parts, 0);
    const y = intOperand(parts, 1);
    const [low, high] = arithmetic.range(x, y);
    const mayOverflow = low < MIN_INT32 || high > MAX_INT32;
    const mayBeMinusZero = arithmetic === MULTIPLY && ((x.low < 0 && hasZero(y)) || (y.low < 0 && hasZero(x)));
    const checks = (mayOverflow ? Check.Overflow : Check.None) | (mayBeMinusZero ? Check.MinusZero : Check.None);
    const isConstant = x.constant !== undefined && y.constant !== undefined;
    if (isConstant && checks !== Check.None) return parts.cursor.decide(false);
    if (!isConstant && !mayOverflow) parts.switches.apply('overflow-removal');
    parts.cursor.succeed(compute(parts, arithmetic, x, y, checks));
  };
}

export const INTEGERS = {
  addI32: wrapping(ADD),
  subI32: wrapping(SUBTRACT),
  mulI32: wrapping(MULTIPLY),
  tryAddI32: checked(ADD),
  trySubI32: checked(SUBTRACT),
  tryMulI32: checked(MULTIPLY),
  divI32: wrapping({ op: IntOp.Divide, fold: (x, y) => x / y, range: rangeTowardsZero, identity: 1 }),
  modI32: wrapping({
    op: IntOp.Remainder,
    fold: (x, y) => x % y,
    range: (x, y) => [x.low < 0 ? 1 - y.high : 0, y.high - 1],
  }),
  andI32: wrapping({ op: IntOp.And, fold: (x, y) => x & y, range: rangeOfMask, identity: -1 }),
  orI32: wrapping({ op: IntOp.Or, fold: (x, y) => x | y, range: rangeOfBits, identity: 0 }),
  xorI32: wrapping({ op: IntOp.Xor, fold: (x, y) => x ^ y, range: rangeOfBits, identity: 0 }),
  shlI32: wrapping({ op: IntOp.ShiftLeft, fold: (x, y) => x << y, range: rangeOfLeftShift, identity: 0 }),
  sarI32: wrapping({ op: IntOp.ShiftRight, fold: (x, y) => x >> y, range: rangeOfSignedShift, identity: 0 }),
  shrI32: wrapping({ op: IntOp.ShiftRightUnsigned, fold: (x, y) => x >>> y, range: rangeOfUnsignedShift, identity: 0 }),

  clzI32(parts) {
    const result = ranged(parts, 0, 32);
    parts.backend.ints.countLeadingZeros(result, intOperand(parts, 0));
    parts.cursor.define(result);
  },
} satisfies Generators<Parts>;
