/** Signs and sizes for the schoolbook arithmetic whose loops are in native/digits.c. */
import { allocate } from '../../intrinsics';
import type { int } from '../../intrinsics';
import { Kind, Types } from '../../layout.generated';
import { charCodeOf } from '../strings';
import { compareMagnitudes, digitCountOf, digitOf, isNegativeBigInt } from './cells';

declare function addDigits(result: bigint, larger: bigint, smaller: bigint, subtracts: int): void;
declare function multiplyDigits(result: bigint, shorter: bigint, longer: bigint): void;
declare function divideDigits(quotient: bigint, remainder: bigint, dividend: bigint, divisor: bigint): void;
declare function shiftDigits(result: bigint, value: bigint, count: int): void;
declare function combineDigits(result: bigint, a: bigint, b: bigint, symbol: int): void;

export function newMagnitude(digitCount: int): bigint {
  const value =
    digitCount <= 4
      ? allocate<bigint>(Kind.BigInt, 24, Types.BigInt)
      : allocate<bigint>(Kind.BigInt, (8 + 4 * (digitCount + 1)) & ~7, Types.BigInt);
  value.$digitCount = digitCount | 0;
  return value;
}

export function finishMagnitude(value: bigint, isNegative: boolean): bigint {
  let count = digitCountOf(value);
  while (count > 0 && digitOf(value, count - 1) === 0) count--;
  value.$digitCount = count | 0;
  value.$negative = isNegative && count > 0 ? 1 : 0;
  return value;
}

function combineMagnitudes(larger: bigint, smaller: bigint, subtracts: int, isNegative: boolean): bigint {
  const result = newMagnitude(digitCountOf(larger) + 1);
  addDigits(result, larger, smaller, subtracts);
  return finishMagnitude(result, isNegative);
}

export function addBigInts(a: bigint, b: bigint, negatesB: boolean): bigint {
  const isBNegative = isNegativeBigInt(b) !== negatesB;
  const subtracts = isNegativeBigInt(a) === isBNegative ? 0 : 1;
  if (compareMagnitudes(a, b) < 0) return combineMagnitudes(b, a, subtracts, isBNegative);
  return combineMagnitudes(a, b, subtracts, isNegativeBigInt(a));
}

export function multiplyBigInts(shorter: bigint, longer: bigint): bigint {
  const result = newMagnitude(digitCountOf(shorter) + digitCountOf(longer));
  multiplyDigits(result, shorter, longer);
  return finishMagnitude(result, isNegativeBigInt(shorter) !== isNegativeBigInt(longer));
}

/** The quotient, or else the remainder. The divisor is not zero. */
export function divideBigInts(a: bigint, b: bigint, wantsQuotient: boolean): bigint {
  const surplus = digitCountOf(a) - digitCountOf(b);
  if (surplus < 0) return wantsQuotient ? newMagnitude(0) : a;
  const quotient = newMagnitude(surplus + 1);
  const rest = newMagnitude(digitCountOf(a) + 2);
  divideDigits(quotient, rest, a, b);
  if (wantsQuotient) return finishMagnitude(quotient, isNegativeBigInt(a) !== isNegativeBigInt(b));
  // A copy, so that a small remainder does not keep a cell as long as the dividend.
  const remainder = newMagnitude(digitCountOf(b));
  shiftDigits(remainder, rest, 0);
  return finishMagnitude(remainder, isNegativeBigInt(a));
}

/** Shifts the magnitude left, or right for a negative count, dropping the bits that fall off. */
export function shiftMagnitude(value: bigint, count: int): bigint {
  const digitCount = digitCountOf(value) + (count >> 5) + 1;
  const result = newMagnitude(digitCount > 0 ? digitCount : 0);
  shiftDigits(result, value, count | 0);
  return finishMagnitude(result, isNegativeBigInt(value));
}

/** @inline */
export function operateOnBits(operator: string, x: number, y: number): number {
  if (operator === '&') return x & y;
  return operator === '|' ? x | y : x ^ y;
}

/** `&`, `|` or `^`. */
export function combineBigInts(operator: string, a: bigint, b: bigint): bigint {
  let digitCount = (digitCountOf(a) > digitCountOf(b) ? digitCountOf(a) : digitCountOf(b)) + 1;
  if (operator === '&' && !isNegativeBigInt(a)) digitCount = digitCountOf(a);
  if (operator === '&' && !isNegativeBigInt(b) && digitCountOf(b) < digitCount) digitCount = digitCountOf(b);
  const result = newMagnitude(digitCount);
  result.$negative = operateOnBits(operator, a.$negative, b.$negative) | 0;
  combineDigits(result, a, b, charCodeOf(operator, 0));
  return finishMagnitude(result, isNegativeBigInt(result));
}
