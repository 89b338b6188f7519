/** Tests and formatting for the integers that a double holds exactly. */
import { Unit, absF64, equalF64, floorF64, isFloat64, isInt32, store, subF64, truncF64 } from '../intrinsics';
import type { Value, int } from '../intrinsics';
import { numberToString, toFloat64 } from './conversions';
import { allocateString } from './natives';
import { charCodeOf } from './strings';

export const MAX_SAFE_INTEGER = 9007199254740991;

export const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';

/** @inline */
export function isFiniteNumber(value: Value): boolean {
  return isInt32(value) || (isFloat64(value) && equalF64(subF64(value, value), 0.0));
}

/** @inline */
export function isIntegralNumber(value: Value): boolean {
  return isInt32(value) || (isFloat64(value) && equalF64(subF64(value, truncF64(value)), 0.0));
}

/** @inline */
export function isSafeIntegralNumber(value: Value): boolean {
  return isInt32(value) || (isIntegralNumber(value) && absF64(value as number) <= MAX_SAFE_INTEGER);
}

/** @inline */
export function floorDivide(dividend: number, divisor: number): number {
  return floorF64(toFloat64(dividend) / toFloat64(divisor));
}

export function formatSafeInteger(value: number, radix: int): string {
  if (radix === 10) return numberToString(value);
  const magnitude = absF64(toFloat64(value));
  const signLength = value < 0 ? 1 : 0;
  let length = signLength + 1;
  for (let bound = toFloat64(radix); bound <= magnitude; bound *= radix) length++;
  const text = allocateString(length | 0, 0);
  const chars = text.$chars;
  if (value < 0) store(Unit.U8, chars, 0, 0, charCodeOf('-', 0));
  let rest = magnitude;
  for (let index = length - 1; index >= signLength; index--) {
    const quotient = floorDivide(rest, radix);
    store(Unit.U8, chars, 0, index | 0, charCodeOf(DIGITS, (rest - quotient * radix) | 0));
    rest = quotient;
  }
  return text;
}
