/** https://tc39.es/ecma262/#sec-parseint-string-radix and https://tc39.es/ecma262/#sec-parsefloat-string */
import {
  charCodeOf,
  decimalLiteralEnd,
  digitValueOf,
  isWhitespace,
  MAX_SAFE_INTEGER,
  narrow,
  parseDecimal,
  substring,
} from '../../core';
import type { int } from '../../intrinsics';

/** A host service, for digits that a double cannot hold exactly. */
declare function parseLongInteger(digits: string, radix: int): number;

export const enum NumeralUnit {
  Plus = 0x2b,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  T = 0x54,
  Z = 0x5a,
  LowerX = 0x78,
  LowerCaseBit = 0x20,
}

/**
 * The code unit, or -1 past the end.
 * @inline
 */
export function numeralUnitAt(text: string, index: int): int {
  return index < text.length ? charCodeOf(text, index | 0) : -1;
}

/** @inline */
function digitAt(text: string, index: int): int {
  return digitValueOf(numeralUnitAt(text, index));
}

function skipSpace(text: string): int {
  let index = 0;
  while (index < text.length && isWhitespace(charCodeOf(text, index))) index++;
  return index;
}

function skipSign(text: string, index: int): int {
  const unit = numeralUnitAt(text, index);
  return unit === NumeralUnit.Plus || unit === NumeralUnit.Minus ? index + 1 : index;
}

export function skipDecimalDigits(text: string, start: int): int {
  let index = start;
  while (digitAt(text, index) < 10) index++;
  return index;
}

/** The value of the digits from an index on, or NaN if there are none. */
export function parseDigitsAt(text: string, start: int, radix: int): number {
  let value = 0;
  let end = start;
  for (let digit = digitAt(text, end); digit < radix; digit = digitAt(text, ++end)) value = value * radix + digit;
  if (end === start) return NaN;
  if (value <= MAX_SAFE_INTEGER) return value;
  if (radix === 10) return parseDecimal(text, start | 0, end | 0);
  return parseLongInteger(substring(text, start, end), radix);
}

export function parseIntegerPrefix(text: string, givenRadix: int): number {
  if (givenRadix !== 0 && (givenRadix < 2 || givenRadix > 36)) return NaN;
  const signIndex = skipSpace(text);
  const start = skipSign(text, signIndex);
  const hasHexPrefix =
    (givenRadix === 0 || givenRadix === 16) &&
    numeralUnitAt(text, start) === NumeralUnit.Zero &&
    (numeralUnitAt(text, start + 1) | NumeralUnit.LowerCaseBit) === NumeralUnit.LowerX;
  const value = hasHexPrefix ? parseDigitsAt(text, start + 2, 16) : parseDigitsAt(text, start, givenRadix || 10);
  return numeralUnitAt(text, signIndex) === NumeralUnit.Minus ? -value : value;
}

function parseUnsignedDecimalPrefix(text: string, start: int): number {
  const end = decimalLiteralEnd(text, start, text.length);
  if (end > start) return narrow(parseDecimal(text, start | 0, end | 0));
  return start + 8 <= text.length && substring(text, start, start + 8) === 'Infinity' ? Infinity : NaN;
}

export function parseDecimalPrefix(text: string): number {
  const signIndex = skipSpace(text);
  const value = parseUnsignedDecimalPrefix(text, skipSign(text, signIndex));
  return numeralUnitAt(text, signIndex) === NumeralUnit.Minus ? -value : value;
}
