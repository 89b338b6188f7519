/** https://tc39.es/ecma262/#sec-uri-handling-functions */
import { defineMethods, findText, globalObject, throwURIError, toString } from '../../core/index';
import type { Value, int } from '../../intrinsics';
import {
  UPPER_HEX_DIGITS,
  appendCodePoint,
  appendHexadecimal,
  appendSubstring,
  appendUnit,
  builtString,
  newBuilder,
  type Builder,
} from './builder';
import {
  Char,
  codePointOf,
  containsUnit,
  hexadecimalAt,
  isAlphanumericUnit,
  isSurrogate,
  unitCountOf,
  unitOrEnd,
  utf8LengthOf,
} from './units';

const UNRESERVED_MARKS = "-_.!~*'()";
const RESERVED = ';/?:@&=+$,#';
/** The length of `%XX`. */
const ESCAPE_LENGTH = 3;

function throwMalformed(): never {
  return throwURIError('URI malformed');
}

function appendEscapedUtf8(builder: Builder, codePoint: int): void {
  const length = utf8LengthOf(codePoint);
  let shift = (length - 1) * 6;
  const lengthBits = length === 1 ? 0 : (0xf00 >> length) & 0xff;
  appendHexadecimal(builder, '%', lengthBits | (codePoint >> shift), 2, UPPER_HEX_DIGITS);
  for (shift -= 6; shift >= 0; shift -= 6) {
    appendHexadecimal(builder, '%', 0x80 | ((codePoint >> shift) & 0x3f), 2, UPPER_HEX_DIGITS);
  }
}

function encode(text: string, kept: string): string {
  const builder = newBuilder();
  for (let index = 0; index < text.length;) {
    const codePoint = codePointOf(text, index);
    if (isSurrogate(codePoint)) throwMalformed();
    if (isAlphanumericUnit(codePoint) || containsUnit(UNRESERVED_MARKS, codePoint) || containsUnit(kept, codePoint)) {
      appendUnit(builder, codePoint);
    } else {
      appendEscapedUtf8(builder, codePoint);
    }
    index += unitCountOf(codePoint);
  }
  return builtString(builder);
}

function escapedByteAt(text: string, index: int): int {
  const byte = unitOrEnd(text, index) === Char.Percent ? hexadecimalAt(text, index + 1, 2) : -1;
  return byte < 0 ? throwMalformed() : byte;
}

function escapedCodePointAt(text: string, start: int): int {
  const first = escapedByteAt(text, start);
  if (first < 0x80) return first;
  if (first < 0xc0 || first >= 0xf8) throwMalformed();
  const length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  let codePoint = first & (0x7f >> length);
  for (let count = 1; count < length; count++) {
    const byte = escapedByteAt(text, start + count * ESCAPE_LENGTH);
    if ((byte & 0xc0) !== 0x80) throwMalformed();
    codePoint = (codePoint << 6) | (byte & 0x3f);
  }
  if (utf8LengthOf(codePoint) !== length || isSurrogate(codePoint) || codePoint > 0x10ffff) throwMalformed();
  return codePoint;
}

function decode(text: string, leftEscaped: string): string {
  let start = findText(text, '%', 0);
  if (start < 0) return text;
  const builder = newBuilder();
  let copied = 0;
  while (start >= 0) {
    const codePoint = escapedCodePointAt(text, start);
    const end = start + utf8LengthOf(codePoint) * ESCAPE_LENGTH;
    if (!containsUnit(leftEscaped, codePoint)) {
      appendSubstring(builder, text, copied, start);
      appendCodePoint(builder, codePoint);
      copied = end;
    }
    start = findText(text, '%', end);
  }
  appendSubstring(builder, text, copied, text.length);
  return builtString(builder);
}

defineMethods(globalObject, {
  decodeURI(uri: Value): string {
    return decode(toString(uri), RESERVED);
  },

  decodeURIComponent(component: Value): string {
    return decode(toString(component), '');
  },

  encodeURI(uri: Value): string {
    return encode(toString(uri), RESERVED);
  },

  encodeURIComponent(component: Value): string {
    return encode(toString(component), '');
  },
});
