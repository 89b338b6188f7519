/** The classes of characters, and the escapes in strings and templates. */

export const enum Char {
  None = -1,
  Tab = 9,
  LineFeed = 10,
  VerticalTab = 11,
  FormFeed = 12,
  CarriageReturn = 13,
  Space = 32,
  Exclamation = 33,
  DoubleQuote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Ampersand = 38,
  SingleQuote = 39,
  OpenParenthesis = 40,
  CloseParenthesis = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Caret = 94,
  Underscore = 95,
  Backtick = 96,
  A = 97,
  B = 98,
  E = 101,
  N = 110,
  O = 111,
  U = 117,
  X = 120,
  Z = 122,
  OpenBrace = 123,
  Bar = 124,
  CloseBrace = 125,
  Tilde = 126,
  LastAscii = 127,
  NoBreakSpace = 0xa0,
  LineSeparator = 0x2028,
  ParagraphSeparator = 0x2029,
  ByteOrderMark = 0xfeff,
}

/** Or-ed with a letter, it gives the small one. */
export const SMALL = 0x20;
export const INVALID = -1;

const NOT_A_DIGIT = 36;
const MAX_CODE_POINT = 0x10ffff;
const NAME_START = /\p{ID_Start}/u;
const NAME_PART = /\p{ID_Continue}/u;
const SINGLE_ESCAPES = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0' }));

export function unitAt(text: string, position: number): Char {
  return position < text.length ? text.charCodeAt(position) : Char.None;
}

export function isDigit(unit: Char): boolean {
  return unit >= Char.Zero && unit <= Char.Nine;
}

/** In any radix up to 36. */
export function digitValue(unit: Char): number {
  if (isDigit(unit)) return unit - Char.Zero;
  return (unit | SMALL) >= Char.A && (unit | SMALL) <= Char.Z ? (unit | SMALL) - Char.A + 10 : NOT_A_DIGIT;
}

/** 1 for each ASCII character that a name may hold. */
export const ASCII_NAME_PARTS = Uint8Array.from({ length: Char.LastAscii + 1 }, (_, unit) =>
  Number(digitValue(unit) !== NOT_A_DIGIT || unit === Char.Dollar || unit === Char.Underscore),
);

/** For a unit beyond ASCII. Half of a surrogate pair is none. */
export function isWideNamePart(unit: Char, isFirst: boolean): boolean {
  return (isFirst ? NAME_START : NAME_PART).test(String.fromCharCode(unit));
}

export function isLineEnd(unit: Char): boolean {
  return unit === Char.LineFeed || unit === Char.CarriageReturn || (unit | 1) === Char.ParagraphSeparator;
}

function hexEnd(text: string, start: number, count: number): number {
  for (let at = start; at < start + count; at++) if (digitValue(unitAt(text, at)) >= 16) return INVALID;
  return start + count;
}

/** The end of the escape whose backslash is at a position. The octal ones of sloppy code are INVALID. */
export function escapeEnd(text: string, backslash: number): number {
  const unit = unitAt(text, backslash + 1);
  let at = backslash + 2;
  if (unit === Char.X) return hexEnd(text, at, 2);
  if (unit === Char.CarriageReturn) return unitAt(text, at) === Char.LineFeed ? at + 1 : at;
  if (isDigit(unit)) return unit === Char.Zero && !isDigit(unitAt(text, at)) ? at : INVALID;
  if (unit !== Char.U) return unit === Char.None ? INVALID : at;
  if (unitAt(text, at) !== Char.OpenBrace) return hexEnd(text, at, 4);
  let point = 0;
  while (digitValue(unitAt(text, ++at)) < 16 && point <= MAX_CODE_POINT)
    point = 16 * point + digitValue(unitAt(text, at));
  return at > backslash + 3 && point <= MAX_CODE_POINT && unitAt(text, at) === Char.CloseBrace ? at + 1 : INVALID;
}

function meaningOf(escape: string): string {
  const unit: Char = escape.charCodeAt(1);
  if (isLineEnd(unit)) return '';
  if (unit !== Char.X && unit !== Char.U) return SINGLE_ESCAPES.get(escape[1]) ?? escape[1];
  return String.fromCodePoint(parseInt(escape.slice(escape[2] === '{' ? 3 : 2), 16));
}

/** What the inside of a string or a template stands for, if all its escapes are valid. */
export function cook(raw: string): string {
  let cooked = '';
  let done = 0;
  for (let at = raw.indexOf('\\'); at >= 0; at = raw.indexOf('\\', done)) {
    const end = escapeEnd(raw, at);
    cooked += raw.slice(done, at) + meaningOf(raw.slice(at, end));
    done = end;
  }
  return cooked + raw.slice(done);
}
