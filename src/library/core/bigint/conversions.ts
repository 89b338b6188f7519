/** https://tc39.es/ecma262/#sec-tobigint and the other conversions from and to BigInts. */
import {
  absF64,
  divF64,
  equalF64,
  floorF64,
  isBigInt,
  isBoolean,
  isInt32,
  isString,
  lessF64,
  tryBigIntOfInt32,
  u32ToF64,
} from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import { narrow, toInt32, toPrimitive } from '../conversions';
import { describe } from '../describe';
import { throwRangeError, throwSyntaxError, throwTypeError } from '../errors';
import { formatSafeInteger, isIntegralNumber } from '../integers';
import {
  bigintFromSafeInteger,
  bigintFromWords,
  DIGIT_RADIX,
  digitCountOf,
  digitOf,
  isNegativeBigInt,
  safeValueOf,
} from './cells';
import { formatShortBigInt, MAX_FORMATTED_DIGITS, parseShortBigInt } from './text';

// Host services.
declare function formatBigInt(value: bigint, radix: int): string;
declare function parseBigInt(text: string): bigint | undefined;
declare function roundBigInt(value: bigint): number;
declare function bigintFromLargeNumber(value: number): bigint;

const INT64_LIMIT = 9223372036854775808;

export function bigintToString(value: bigint, radix: int): string {
  const safe = safeValueOf(value);
  if (safe === safe) return formatSafeInteger(narrow(safe), radix);
  return digitCountOf(value) <= MAX_FORMATTED_DIGITS ? formatShortBigInt(value, radix) : formatBigInt(value, radix);
}

export function bigintToNumber(value: bigint): number {
  if (digitCountOf(value) > 2) return roundBigInt(value);
  // Both terms are exact, so only the sum is rounded.
  const magnitude = u32ToF64(digitOf(value, 1)) * DIGIT_RADIX + u32ToF64(digitOf(value, 0));
  return narrow(isNegativeBigInt(value) ? -magnitude : magnitude);
}

export function stringToBigInt(text: string): bigint | undefined {
  return parseShortBigInt(text) ?? parseBigInt(text);
}

/** @inline */
export function numberToBigInt(value: number): bigint {
  if (isInt32(value)) return tryBigIntOfInt32(value) ?? bigintFromSafeInteger(value);
  if (!lessF64(absF64(value), INT64_LIMIT) || !equalF64(value, floorF64(value))) return numberToLongBigInt(value);
  return bigintFromWords(toInt32(value), toInt32(floorF64(divF64(value, DIGIT_RADIX))), true);
}

function numberToLongBigInt(value: number): bigint {
  if (isIntegralNumber(value)) return bigintFromLargeNumber(value);
  return throwRangeError(`The number ${value} cannot be converted to a BigInt because it is not an integer`);
}

/** @inline */
export function toBigInt(value: Value): bigint {
  return isBigInt(value) ? value : toBigIntSlowly(value);
}

function toBigIntSlowly(value: Value): bigint {
  const primitive: Value = toPrimitive(value, 'number');
  if (isBigInt(primitive)) return primitive;
  if (isBoolean(primitive)) return bigintFromSafeInteger(primitive ? 1 : 0);
  if (!isString(primitive)) return throwTypeError(`Cannot convert ${describe(primitive)} to a BigInt`);
  return stringToBigInt(primitive) ?? throwSyntaxError(`Cannot convert ${primitive} to a BigInt`);
}
