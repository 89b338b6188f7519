/**
 * Schoolbook arithmetic on magnitudes, where it beats a trip to the host: sums, shifts, products with a short factor,
 * and quotients with a one-digit divisor. It works on halves of digits, so that every step fits an int32 or a double.
 */
import { Unit, allocate, belowU32, i32ToF64, load, mulI32, shlI32, store, u32ToF64 } from '../../intrinsics';
import type { int } from '../../intrinsics';
import { Kind, Types } from '../../layout.generated';
import { compareMagnitudes, digitCountOf, digitOf, isNegativeBigInt } from './bigint-cells';
import { floorDivide } from './integers';

const HALF_BITS = 16;
const HALF_RADIX = 1 << HALF_BITS;

/** @inline */
function halfCountOf(value: bigint): int {
  return shlI32(digitCountOf(value), 1);
}

/**
 * 0 outside the magnitude.
 * @inline
 */
function halfOf(value: bigint, index: int): int {
  return belowU32(index | 0, halfCountOf(value)) ? load(Unit.U16, value, 8, index | 0) : 0;
}

/**
 * Keeps the low 16 bits.
 * @inline
 */
function setHalf(value: bigint, index: int, bits: int): void {
  store(Unit.U16, value, 8, index | 0, bits | 0);
}

function newMagnitude(digitCount: int): bigint {
  const value =
    digitCount <= 4
      ? allocate<bigint>(Kind.BigInt, 24, Types.BigInt)
      : allocate<bigint>(Kind.BigInt, (8 + 4 * (digitCount + 1)) & ~7, Types.BigInt);
  value.$digitCount = digitCount | 0;
  return value;
}

function finishMagnitude(value: bigint, isNegative: boolean): bigint {
  let count = digitCountOf(value);
  while (count > 0 && digitOf(value, count - 1) === 0) count--;
  value.$digitCount = count | 0;
  value.$negative = isNegative && count > 0 ? 1 : 0;
  return value;
}

/** `sign` is 1 to add the smaller magnitude to the larger, and -1 to take it away. */
function combineMagnitudes(larger: bigint, smaller: bigint, sign: int, isNegative: boolean): bigint {
  const result = newMagnitude(digitCountOf(larger) + 1);
  let carry = 0;
  for (let index = 0; index < halfCountOf(result); index++) {
    const sum = halfOf(larger, index) + mulI32(sign, halfOf(smaller, index)) + carry;
    setHalf(result, index, sum);
    carry = sum >> HALF_BITS;
  }
  return finishMagnitude(result, isNegative);
}

export function addBigInts(a: bigint, b: bigint, negatesB: boolean): bigint {
  const isBNegative = isNegativeBigInt(b) !== negatesB;
  const sign = isNegativeBigInt(a) === isBNegative ? 1 : -1;
  if (compareMagnitudes(a, b) < 0) return combineMagnitudes(b, a, sign, isBNegative);
  return combineMagnitudes(a, b, sign, isNegativeBigInt(a));
}

export function multiplyBigInts(a: bigint, b: bigint): bigint {
  const result = newMagnitude(digitCountOf(a) + digitCountOf(b));
  for (let i = 0; i < halfCountOf(a); i++) {
    const factor = halfOf(a, i);
    let carry = 0;
    for (let j = 0; j < halfCountOf(b); j++) {
      const sum = (mulI32(factor, halfOf(b, j)) + halfOf(result, i + j) + carry) | 0;
      setHalf(result, i + j, sum);
      carry = sum >>> HALF_BITS;
    }
    setHalf(result, i + halfCountOf(b), carry);
  }
  return finishMagnitude(result, isNegativeBigInt(a) !== isNegativeBigInt(b));
}

/** The quotient, or else the remainder, for a divisor of exactly one digit. */
export function divideBigInts(a: bigint, b: bigint, wantsQuotient: boolean): bigint {
  const divisor = u32ToF64(digitOf(b, 0));
  const result = newMagnitude(wantsQuotient ? digitCountOf(a) : 1);
  let rest = 0.0;
  for (let index = halfCountOf(a) - 1; index >= 0; index--) {
    const dividend = rest * HALF_RADIX + i32ToF64(halfOf(a, index));
    const quotient = floorDivide(dividend, divisor);
    rest = dividend - quotient * divisor;
    if (wantsQuotient) setHalf(result, index, quotient);
  }
  if (!wantsQuotient) store(Unit.I32, result, 8, 0, rest | 0);
  return finishMagnitude(result, isNegativeBigInt(a) !== (wantsQuotient && isNegativeBigInt(b)));
}

/** Shifts the magnitude left, or right for a negative count, dropping the bits that fall off. */
export function shiftMagnitude(value: bigint, count: int): bigint {
  const digitCount = digitCountOf(value) + (count >> 5) + 1;
  const result = newMagnitude(digitCount > 0 ? digitCount : 0);
  const halves = count >> 4;
  const bits = count & (HALF_BITS - 1);
  for (let index = 0; index < halfCountOf(result); index++) {
    const source = index - halves;
    setHalf(result, index, (halfOf(value, source) << bits) | (halfOf(value, source - 1) >> (HALF_BITS - bits)));
  }
  return finishMagnitude(result, isNegativeBigInt(value));
}
