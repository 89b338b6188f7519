/** https://tc39.es/ecma262/#sec-tonumber-applied-to-the-string-type */
import { type int, negF64 } from '../intrinsics';
import { bigintToNumber, stringToBigInt } from './bigint/conversions';
import { narrow } from './conversions';
import { parseDecimal } from './natives';
import { charCodeOf, isWhitespace, substring } from './strings';

const enum Char {
  Plus = 43,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
  A = 97,
  B = 98,
  E = 101,
  O = 111,
  X = 120,
  Z = 122,
  /** The bit that makes a letter lower case. */
  LowerCase = 32,
}

const NOT_A_DIGIT = 36;
const FIRST_INEXACT_INTEGER = 9007199254740992;

export function stringToNumber(text: string): number {
  let start = 0;
  let end = text.length;
  while (start < end && isWhitespace(charCodeOf(text, start))) start++;
  while (start < end && isWhitespace(charCodeOf(text, end - 1))) end--;
  if (start === end) return 0;

  const first = charCodeOf(text, start);
  if (first === Char.Zero && end - start > 2) {
    const prefix = charCodeOf(text, start + 1) | Char.LowerCase;
    if (prefix === Char.X) return parsePrefixed(text, start + 2, end, 16);
    if (prefix === Char.O) return parsePrefixed(text, start + 2, end, 8);
    if (prefix === Char.B) return parsePrefixed(text, start + 2, end, 2);
  }
  if (first === Char.Plus || first === Char.Minus) start++;
  if (decimalLiteralEnd(text, start, end) === end && start < end) {
    const magnitude = parseDecimal(text, start, end);
    return narrow(first === Char.Minus ? negF64(magnitude) : magnitude);
  }
  if (substring(text, start, end) !== 'Infinity') return NaN;
  return first === Char.Minus ? -Infinity : Infinity;
}

/** The value of a digit or letter, or 36. @inline */
export function digitValueOf(unit: int): int {
  if (unit >= Char.Zero && unit <= Char.Nine) return unit - Char.Zero;
  const letter = unit | Char.LowerCase;
  return letter >= Char.A && letter <= Char.Z ? letter - Char.A + 10 : NOT_A_DIGIT;
}

function parsePrefixed(text: string, start: int, end: int, radix: int): number {
  let value = 0;
  for (let index = start; index < end; index++) {
    const digit = digitValueOf(charCodeOf(text, index));
    if (digit >= radix) return NaN;
    value = value * radix + digit;
  }
  // Rounding at each digit can differ from rounding once.
  if (value < FIRST_INEXACT_INTEGER || value === Infinity) return value;
  return bigintToNumber(stringToBigInt(text) as bigint);
}

function skipDecimalDigits(text: string, index: int, end: int): int {
  while (index < end && digitValueOf(charCodeOf(text, index)) < 10) index++;
  return index;
}

/** The end of the longest unsigned decimal literal that begins at `start`, or `start` if there is none. */
export function decimalLiteralEnd(text: string, start: int, end: int): int {
  let index = skipDecimalDigits(text, start, end);
  if (index < end && charCodeOf(text, index) === Char.Point) {
    const fractionEnd = skipDecimalDigits(text, index + 1, end);
    if (fractionEnd === start + 1) return start;
    index = fractionEnd;
  }
  if (index === start || index + 1 >= end || (charCodeOf(text, index) | Char.LowerCase) !== Char.E) return index;
  const sign = charCodeOf(text, index + 1);
  const exponentStart = sign === Char.Plus || sign === Char.Minus ? index + 2 : index + 1;
  const exponentEnd = skipDecimalDigits(text, exponentStart, end);
  return exponentEnd > exponentStart ? exponentEnd : index;
}
