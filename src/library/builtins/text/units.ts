/** UTF-16 code units: surrogates, hexadecimal digits, and the ones that the parsers here name. */
import { charCodeOf } from '../../core/index';
import { mulI32, type int } from '../../intrinsics';

export const enum Char {
  Backspace = 0x08,
  Tab = 0x09,
  LineFeed = 0x0a,
  VerticalTab = 0x0b,
  FormFeed = 0x0c,
  CarriageReturn = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Dollar = 0x24,
  Percent = 0x25,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Colon = 0x3a,
  Less = 0x3c,
  UpperA = 0x41,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Backtick = 0x60,
  LowerA = 0x61,
  LowerB = 0x62,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerN = 0x6e,
  LowerR = 0x72,
  LowerT = 0x74,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  LineSeparator = 0x2028,
  ParagraphSeparator = 0x2029,
  /** The bit by which the two cases of an ASCII letter differ. */
  CaseBit = 0x20,
  /** What `unitOrEnd` gives past the end of a string. */
  End = -1,
}

/** @inline */
export function unitOrEnd(text: string, index: int): int {
  return index < text.length ? charCodeOf(text, index) : Char.End;
}

/** @inline */
export function isLeadingSurrogate(unit: int): boolean {
  return unit >> 10 === 0x36;
}

/** @inline */
export function isTrailingSurrogate(unit: int): boolean {
  return unit >> 10 === 0x37;
}

/** @inline */
export function isSurrogate(codePoint: int): boolean {
  return codePoint >> 11 === 0x1b;
}

/** @inline */
export function isDigitUnit(unit: int): boolean {
  return unit >= Char.Zero && unit <= Char.Zero + 9;
}

/** @inline */
export function isAlphanumericUnit(unit: int): boolean {
  const lower = unit | Char.CaseBit;
  return isDigitUnit(unit) || (lower >= Char.LowerA && lower < Char.LowerA + 26);
}

/**
 * The code point at an index that is in range. A lone surrogate stands for itself.
 * @inline
 */
export function codePointOf(text: string, index: int): int {
  const unit = charCodeOf(text, index);
  if (!isLeadingSurrogate(unit)) return unit;
  const next = unitOrEnd(text, index + 1);
  return isTrailingSurrogate(next) ? 0x10000 + (((unit & 0x3ff) << 10) | (next & 0x3ff)) : unit;
}

/** @inline */
export function unitCountOf(codePoint: int): int {
  return codePoint > 0xffff ? 2 : 1;
}

/** @inline */
export function utf8LengthOf(codePoint: int): int {
  if (codePoint < 0x80) return 1;
  if (codePoint < 0x800) return 2;
  return codePoint < 0x10000 ? 3 : 4;
}

export function containsUnit(text: string, unit: int): boolean {
  for (let index = 0; index < text.length; index++) {
    if (charCodeOf(text, index) === unit) return true;
  }
  return false;
}

/** Whether `text` has `part` at `start`, which may lie anywhere. */
export function hasTextAt(text: string, part: string, start: int): boolean {
  const length = part.length;
  if (start < 0 || length > text.length - start) return false;
  for (let index = 0; index < length; index++) {
    if (charCodeOf(text, start + index) !== charCodeOf(part, index)) return false;
  }
  return true;
}

/** The value of `count` hexadecimal digits at `start`, or -1 if they are not all there. */
export function hexadecimalAt(text: string, start: int, count: int): int {
  let value = 0;
  for (let index = start; index < start + count; index++) {
    const unit = unitOrEnd(text, index);
    const letter = (unit | Char.CaseBit) - Char.LowerA;
    if (isDigitUnit(unit)) value = (value << 4) | (unit - Char.Zero);
    else if (letter >= 0 && letter < 6) value = (value << 4) | (letter + 10);
    else return -1;
  }
  return value;
}

/** A hash of part of a string, for the small caches here. */
export function textHash(text: string, start: int, end: int): int {
  let hash = 0;
  for (let index = start; index < end; index++) hash = mulI32(hash ^ charCodeOf(text, index), 0x01000193);
  return (hash ^ (hash >> 15)) & 0xffffff;
}
