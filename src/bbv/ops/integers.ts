/** 32-bit arithmetic, with the ranges that make overflow and sign checks needless. */
import { Tag } from '../../runtime/view';
import { ARITHMETIC, Check, commutes, IntOp, mayMakeMinusZero } from '../backend';
import { MAX_INT32, MIN_INT32, Value } from '../context';
import { FAILED } from '../functions';
import { intOperand, ranged } from './guards';
import type { Generators, OpGenerator, Parts } from './parts';

/** Folds what it can, and has the back end make the rest. It wraps around, unless it is given checks. */
function compute(parts: Parts, op: IntOp, left: Value, right: Value, checks?: Check): Value {
  const { fold, identity } = ARITHMETIC[op];
  if (left.constant && right.constant) return Value.int(fold(left.low, right.low) | 0);
  const swaps = left.constant !== undefined && commutes(op);
  const x = swaps ? right : left;
  const y = swaps ? left : right;
  if (y.constant && y.low === identity) return x;
  const { low, high } = ARITHMETIC[op].range(x, y);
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

function wrapping(op: IntOp): OpGenerator<Parts> {
  return (parts) => parts.cursor.define(compute(parts, op, intOperand(parts, 0), intOperand(parts, 1)));
}

/** Fails when the result is no int32: on overflow, and on -0, which is zero times a negative number. */
function checked(op: IntOp): OpGenerator<Parts> {
  return (parts) => {
    const x = intOperand(parts, 0);
    const y = intOperand(parts, 1);
    const { low, high } = ARITHMETIC[op].range(x, y);
    const mayOverflow = low < MIN_INT32 || high > MAX_INT32;
    const mayBeMinusZero = op === IntOp.Multiply && mayMakeMinusZero(x, y);
    const checks = (mayOverflow ? Check.Overflow : Check.None) | (mayBeMinusZero ? Check.MinusZero : Check.None);
    const isConstant = x.constant !== undefined && y.constant !== undefined;
    if (isConstant && checks !== Check.None) return parts.cursor.decide(false);
    if (!isConstant && !mayOverflow) parts.switches.apply('overflow-removal');
    parts.cursor.succeed(compute(parts, op, x, y, checks));
  };
}

export const INTEGERS = {
  addI32: wrapping(IntOp.Add),
  subI32: wrapping(IntOp.Subtract),
  mulI32: wrapping(IntOp.Multiply),
  tryAddI32: checked(IntOp.Add),
  trySubI32: checked(IntOp.Subtract),
  tryMulI32: checked(IntOp.Multiply),
  divI32: wrapping(IntOp.Divide),
  modI32: wrapping(IntOp.Remainder),
  andI32: wrapping(IntOp.And),
  orI32: wrapping(IntOp.Or),
  xorI32: wrapping(IntOp.Xor),
  shlI32: wrapping(IntOp.ShiftLeft),
  sarI32: wrapping(IntOp.ShiftRight),
  shrI32: wrapping(IntOp.ShiftRightUnsigned),

  clzI32(parts) {
    const result = ranged(parts, 0, 32);
    parts.backend.ints.countLeadingZeros(result, intOperand(parts, 0));
    parts.cursor.define(result);
  },
} satisfies Generators<Parts>;
