/** https://encoding.spec.whatwg.org/#utf-8. Each string here is flat. */
import { allocateEncodedText, copyMemory } from '../../builtins/binary/index';
import { codePointOf, isSurrogate, unitCountOf, utf8LengthOf } from '../../builtins/text/index';
import { type Address, allocateString, asciiPrefixLength, MAX_STRING_LENGTH } from '../../core/index';
import { addI32, type int, load, store, Unit } from '../../intrinsics';

const REPLACEMENT_CHARACTER = 0xfffd;
const MALFORMED = -1;

/** @inline */
function leadingAscii(text: string, most: int): int {
  return text.$wide === 0 ? asciiPrefixLength(text.$chars, most < text.length ? most : text.length) : 0;
}

export function utf8Length(text: string): int {
  let index = leadingAscii(text, text.length);
  let count = index;
  while (index < text.length) {
    const codePoint = codePointOf(text, index);
    count += utf8LengthOf(codePoint);
    index += unitCountOf(codePoint);
  }
  return count;
}

/** Writes as many whole characters as fit, and gives the count of bytes. */
export function writeUtf8(text: string, to: Address, room: int): int {
  let index = leadingAscii(text, room);
  let at = index;
  if (at > 0) copyMemory(to, text.$chars, at);
  for (; index < text.length && at < room; index++) {
    const found = codePointOf(text, index);
    if (found < 0x80) {
      store(Unit.U8, to, 0, at++, found);
      continue;
    }
    const codePoint = isSurrogate(found) ? REPLACEMENT_CHARACTER : found;
    const length = utf8LengthOf(codePoint);
    if (length > room - at) break;
    if (length === 2) {
      store(Unit.U8, to, 0, at, 0xc0 | (codePoint >> 6));
    } else if (length === 3) {
      store(Unit.U8, to, 0, at, 0xe0 | (codePoint >> 12));
      store(Unit.U8, to, 1, at, 0x80 | ((codePoint >> 6) & 0x3f));
    } else {
      store(Unit.U8, to, 0, at, 0xf0 | (codePoint >> 18));
      store(Unit.U8, to, 1, at, 0x80 | ((codePoint >> 12) & 0x3f));
      store(Unit.U8, to, 2, at, 0x80 | ((codePoint >> 6) & 0x3f));
      index++;
    }
    at += length;
    store(Unit.U8, to, 0, at - 1, 0x80 | (codePoint & 0x3f));
  }
  return at;
}

/** The code point whose first byte, which is not ASCII, is at the address. `count` bytes are there. @inline */
function sequenceAt(at: Address, count: int): int {
  const first = load(Unit.U8, at, 0, 0);
  if (count < 2 || first < 0xc2) return MALFORMED;
  const second = load(Unit.U8, at, 1, 0) ^ 0x80;
  if (first < 0xe0) return second < 0x40 ? ((first & 0x1f) << 6) | second : MALFORMED;
  if (count < 3) return MALFORMED;
  const third = load(Unit.U8, at, 2, 0) ^ 0x80;
  if ((second | third) >= 0x40) return MALFORMED;
  const bits = ((first & 0xf) << 12) | (second << 6) | third;
  if (first < 0xf0) return bits < 0x800 || isSurrogate(bits) ? MALFORMED : bits;
  if (count < 4) return MALFORMED;
  const fourth = load(Unit.U8, at, 3, 0) ^ 0x80;
  const codePoint = (bits << 6) | fourth;
  return fourth >= 0x40 || codePoint < 0x10000 || codePoint > 0x10ffff ? MALFORMED : codePoint;
}

/** The bytes are well formed, and the text has just the room for them. */
function fillFromUtf8(text: string, bytes: Address, count: int, asciiCount: int): string {
  const to = text.$chars;
  const isWide = text.$wide !== 0;
  let index = isWide ? 0 : asciiCount;
  if (index > 0) copyMemory(to, bytes, index);
  for (let at = index; at < count; index++) {
    let unit: int = load(Unit.U8, bytes, 0, at);
    if (unit >= 0x80) unit = sequenceAt(addI32(bytes, at), count - at);
    at += utf8LengthOf(unit);
    if (unit > 0xffff) {
      store(Unit.U16, to, 0, index++, 0xd800 | ((unit - 0x10000) >> 10));
      unit = 0xdc00 | (unit & 0x3ff);
    }
    if (isWide) store(Unit.U16, to, 0, index, unit);
    else store(Unit.U8, to, 0, index, unit);
  }
  return text;
}

/** Undefined if the bytes are malformed. There are no more of them than a string can hold. */
export function readUtf8(bytes: Address, count: int): string | undefined {
  const asciiCount = asciiPrefixLength(bytes, count);
  let length = asciiCount;
  let allBits = 0;
  for (let at = asciiCount; at < count;) {
    let codePoint: int = load(Unit.U8, bytes, 0, at);
    if (codePoint >= 0x80) codePoint = sequenceAt(addI32(bytes, at), count - at);
    if (codePoint === MALFORMED) return undefined;
    allBits |= codePoint;
    at += utf8LengthOf(codePoint);
    length += unitCountOf(codePoint);
  }
  return fillFromUtf8(allocateString(length, allBits > 0xff ? 1 : 0), bytes, count, asciiCount);
}

/** A narrow string with a unit for each byte of the text's UTF-8. Undefined if that would be too long. */
export function utf8Units(text: string): string | undefined {
  const count = utf8Length(text);
  if (count === text.length && text.$wide === 0) return text;
  if (count > MAX_STRING_LENGTH) return undefined;
  const units = allocateEncodedText(count);
  writeUtf8(text, units.$chars, count);
  return units;
}
