/** What each IntOp gives, of two constants and of two ranges. */
import { MAX_INT32, MIN_INT32 } from '../context';
import { IntOp } from './operands';

export interface Range {
  readonly low: number;
  readonly high: number;
}

export const FULL_RANGE: Range = { low: MIN_INT32, high: MAX_INT32 };

interface Arithmetic {
  fold(x: number, y: number): number;
  /** Of the exact result, which may not fit. */
  range(x: Range, y: Range): Range;
  /** The right operand that changes nothing. */
  readonly identity?: number;
}

export function fitsInt32({ low, high }: Range): boolean {
  return low >= MIN_INT32 && high <= MAX_INT32;
}

function hasZero({ low, high }: Range): boolean {
  return low <= 0 && high >= 0;
}

/** A product is -0 when it is zero times a negative number. */
export function mayMakeMinusZero(x: Range, y: Range): boolean {
  return (x.low < 0 && hasZero(y)) || (y.low < 0 && hasZero(x));
}

function between(low: number, high: number): Range {
  return { low, high };
}

function rangeOfBits(x: Range, y: Range): Range {
  return x.low < 0 || y.low < 0 ? FULL_RANGE : between(0, 2 ** (32 - Math.clz32(x.high | y.high)) - 1);
}

function rangeOfMask(x: Range, y: Range): Range {
  if (x.low < 0 && y.low < 0) return FULL_RANGE;
  return between(0, Math.min(x.low < 0 ? MAX_INT32 : x.high, y.low < 0 ? MAX_INT32 : y.high));
}

function rangeOfProduct(x: Range, y: Range): Range {
  const corners = [x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high];
  return between(Math.min(...corners), Math.max(...corners));
}

function rangeTowardsZero(x: Range): Range {
  return between(Math.min(x.low, 0), Math.max(x.high, 0));
}

function rangeOfLeftShift(x: Range, y: Range): Range {
  return y.low !== y.high ? FULL_RANGE : between(x.low * ((1 << y.low) >>> 0), x.high * ((1 << y.low) >>> 0));
}

function rangeOfSignedShift(x: Range, y: Range): Range {
  return y.low !== y.high ? rangeTowardsZero(x) : between(x.low >> y.low, x.high >> y.low);
}

function rangeOfUnsignedShift(x: Range, y: Range): Range {
  return x.low >= 0 ? rangeOfSignedShift(x, y) : y.low !== y.high ? FULL_RANGE : between(0, -1 >>> y.low);
}

/** In halves, since a double cannot hold the whole product. */
function highProduct(x: number, y: number): number {
  const factor = y >>> 0;
  return Math.floor(((x >>> 16) * factor + Math.floor(((x & 0xffff) * factor) / 0x10000)) / 0x10000);
}

export const ARITHMETIC: Readonly<Record<IntOp, Arithmetic>> = {
  [IntOp.Add]: { fold: (x, y) => x + y, range: (x, y) => between(x.low + y.low, x.high + y.high), identity: 0 },
  [IntOp.Subtract]: { fold: (x, y) => x - y, range: (x, y) => between(x.low - y.high, x.high - y.low), identity: 0 },
  [IntOp.Multiply]: { fold: Math.imul, range: rangeOfProduct, identity: 1 },
  [IntOp.And]: { fold: (x, y) => x & y, range: rangeOfMask, identity: -1 },
  [IntOp.Or]: { fold: (x, y) => x | y, range: rangeOfBits, identity: 0 },
  [IntOp.Xor]: { fold: (x, y) => x ^ y, range: rangeOfBits, identity: 0 },
  [IntOp.ShiftLeft]: { fold: (x, y) => x << y, range: rangeOfLeftShift, identity: 0 },
  [IntOp.ShiftRight]: { fold: (x, y) => x >> y, range: rangeOfSignedShift, identity: 0 },
  [IntOp.ShiftRightUnsigned]: { fold: (x, y) => x >>> y, range: rangeOfUnsignedShift, identity: 0 },
  [IntOp.Divide]: { fold: (x, y) => x / y, range: rangeTowardsZero, identity: 1 },
  [IntOp.Remainder]: { fold: (x, y) => x % y, range: (x, y) => between(x.low < 0 ? 1 - y.high : 0, y.high - 1) },
  [IntOp.RotateLeft]: { fold: (x, y) => (x << y) | (x >>> -y), range: () => FULL_RANGE, identity: 0 },
  [IntOp.MultiplyHigh]: { fold: highProduct, range: () => FULL_RANGE },
  [IntOp.Borrow]: { fold: (x, y) => Number(x >>> 0 < y >>> 0), range: () => between(0, 1) },
};
