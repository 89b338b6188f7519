/** Reading, making and comparing the cells of BigInts. */
import {
  tryBigIntOfWords,
  tryBigIntWordI32,
  Unit,
  absF64,
  allocate,
  belowU32,
  isBigInt,
  load,
  store,
  u32ToF64,
} from '../../intrinsics';
import type { double, int } from '../../intrinsics';
import { Kind, Types } from '../../layout.generated';
import type { BigIntCell } from '../../layout.generated';
import { toFloat64 } from '../conversions';

/** A host service. */
declare function compareBigIntToNumber(a: bigint, b: number): number;

export const DIGIT_RADIX = 4294967296;
/** The upper digit of 2^53. */
const UNSAFE_HIGH_DIGIT = 0x200000;

/** @inline */
export function digitCountOf(value: bigint): int {
  return value.$digitCount;
}

/** @inline */
export function isNegativeBigInt(value: bigint): boolean {
  return value.$negative !== 0;
}

/**
 * The bits of one digit of the magnitude, which are 0 past the last.
 * @inline
 */
export function digitOf(value: bigint, index: int): int {
  return index < digitCountOf(value) ? load(Unit.I32, value, 8, index) : 0;
}

/** @inline */
function bigintFromMagnitude(low: int, high: int, isNegative: boolean): bigint {
  const cell = allocate<BigIntCell>(Kind.BigInt, 16, Types.BigInt);
  store(Unit.I32, cell, 8, 0, low);
  store(Unit.I32, cell, 8, 1, high);
  cell.$digitCount = high !== 0 ? 2 : low !== 0 ? 1 : 0;
  cell.$negative = isNegative ? 1 : 0;
  return cell as unknown as bigint;
}

/** The upper word of a negated 64-bit number. */
function negateHighWord(low: int, high: int): int {
  return low === 0 ? (0 - high) | 0 : ~high;
}

/** @inline */
export function bigintFromWords(low: int, high: int, signed: boolean): bigint {
  return tryBigIntOfWords(low, high, signed) ?? allocateFromWords(low, high, signed);
}

function allocateFromWords(low: int, high: int, signed: boolean): bigint {
  if (signed && (high | 0) < 0) return bigintFromMagnitude((0 - low) | 0, negateHighWord(low, high), true);
  return bigintFromMagnitude(low | 0, high | 0, false);
}

/** @inline */
export function bigintLowWord(value: bigint): int {
  return tryBigIntWordI32(value, 0) ?? lowWordOfCell(value);
}

/** @inline */
export function bigintHighWord(value: bigint): int {
  return tryBigIntWordI32(value, 1) ?? highWordOfCell(value);
}

function lowWordOfCell(value: bigint): int {
  const low = digitOf(value, 0);
  return isNegativeBigInt(value) ? (0 - low) | 0 : low;
}

function highWordOfCell(value: bigint): int {
  const high = digitOf(value, 1);
  return isNegativeBigInt(value) ? negateHighWord(digitOf(value, 0), high) : high;
}

export function bigintFromSafeInteger(value: number): bigint {
  const magnitude = absF64(toFloat64(value));
  return bigintFromMagnitude(magnitude | 0, (magnitude / DIGIT_RADIX) | 0, value < 0);
}

/** The same value as a double if it is a safe integer, else NaN. */
export function safeValueOf(value: bigint): double {
  const high = digitOf(value, 1);
  if (digitCountOf(value) > 2 || !belowU32(high, UNSAFE_HIGH_DIGIT)) return NaN;
  const magnitude = u32ToF64(high) * DIGIT_RADIX + u32ToF64(digitOf(value, 0));
  return isNegativeBigInt(value) ? -magnitude : magnitude;
}

export function compareMagnitudes(a: bigint, b: bigint): int {
  const count = digitCountOf(a);
  if (count !== digitCountOf(b)) return count < digitCountOf(b) ? -1 : 1;
  for (let index = count - 1; index >= 0; index--) {
    const x = digitOf(a, index);
    const y = digitOf(b, index);
    if (x !== y) return belowU32(x, y) ? -1 : 1;
  }
  return 0;
}

export function compareBigInts(a: bigint, b: bigint): int {
  if (isNegativeBigInt(a)) return isNegativeBigInt(b) ? compareMagnitudes(b, a) : -1;
  return isNegativeBigInt(b) ? 1 : compareMagnitudes(a, b);
}

/** -1, 0 or 1, or NaN if the number is. */
export function bigintCompare(a: bigint, b: bigint | number): number {
  if (isBigInt(b)) return compareBigInts(a, b);
  if (b !== b) return NaN;
  const safe = safeValueOf(a);
  if (safe === safe) return safe < b ? -1 : safe > b ? 1 : 0;
  if (absF64(toFloat64(b)) < UNSAFE_HIGH_DIGIT * DIGIT_RADIX) return isNegativeBigInt(a) ? -1 : 1;
  return compareBigIntToNumber(a, b);
}

export function bigintEqual(a: bigint, b: bigint): boolean {
  return compareBigInts(a, b) === 0;
}
