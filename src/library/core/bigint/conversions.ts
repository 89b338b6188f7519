/** https://tc39.es/ecma262/#sec-tobigint and the other conversions from and to BigInts. */
import { isBigInt, isBoolean, isString } from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import { narrow, toPrimitive } from '../conversions';
import { describe } from '../describe';
import { throwRangeError, throwSyntaxError, throwTypeError } from '../errors';
import { formatSafeInteger, isIntegralNumber, isSafeIntegralNumber } from '../integers';
import { bigintFromSafeInteger, safeValueOf } from './cells';

// Host services.
declare function formatBigInt(value: bigint, radix: int): string;
declare function parseBigInt(text: string): bigint | undefined;
declare function roundBigInt(value: bigint): number;
declare function bigintFromLargeNumber(value: number): bigint;

export function bigintToString(value: bigint, radix: int): string {
  const safe = safeValueOf(value);
  return safe === safe ? formatSafeInteger(narrow(safe), radix) : formatBigInt(value, radix);
}

export function bigintToNumber(value: bigint): number {
  const safe = safeValueOf(value);
  return safe === safe ? narrow(safe) : roundBigInt(value);
}

export function stringToBigInt(text: string): bigint | undefined {
  return parseBigInt(text);
}

export function numberToBigInt(value: number): bigint {
  if (isSafeIntegralNumber(value)) return bigintFromSafeInteger(value);
  if (isIntegralNumber(value)) return bigintFromLargeNumber(value);
  return throwRangeError(`The number ${value} cannot be converted to a BigInt because it is not an integer`);
}

export function toBigInt(value: Value): bigint {
  if (isBigInt(value)) return value;
  const primitive: Value = toPrimitive(value, 'number');
  if (isBigInt(primitive)) return primitive;
  if (isBoolean(primitive)) return bigintFromSafeInteger(primitive ? 1 : 0);
  if (!isString(primitive)) return throwTypeError(`Cannot convert ${describe(primitive)} to a BigInt`);
  return stringToBigInt(primitive) ?? throwSyntaxError(`Cannot convert ${primitive} to a BigInt`);
}
