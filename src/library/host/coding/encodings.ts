/** Node's encodings, by their usual names. Each function gives undefined for what it leaves to the host. */
import {
  allocateEncodedText,
  byteLengthOfView,
  copyMemory,
  createOwningView,
  encodeBase64,
  encodeHex,
  requireView,
  STANDARD_ALPHABET,
  URL_ALPHABET,
  type View,
} from '../../builtins/binary/index';
import {
  type Address,
  allocateString,
  asciiPrefixLength,
  charCodeOf,
  flatten,
  MAX_STRING_LENGTH,
  throwRangeError,
  toString,
} from '../../core/index';
import { addI32, type int, load, store, Unit, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { base64Length, IRREGULAR, writeBase64, writeHex } from './digits';
import { readUtf8, utf8Length, writeUtf8 } from './utf8';

/** The text of more bytes may be too long for a string, and the error is Node's to word. */
const MOST_DECODED = MAX_STRING_LENGTH >> 1;
/** From about here Node's vector instructions make up for the crossing and the copy. */
const MOST_SPELT_IN_BASE64 = 4096;

/** @inline */
function isBase64(encoding: string): boolean {
  return encoding === 'base64' || encoding === 'base64url';
}

/** As `Buffer.byteLength`, which takes base64 and hexadecimal to be regular. */
export function encodedLength(value: Value, encoding: string): int {
  const text = toString(value);
  if (encoding === 'utf8') return utf8Length(flatten(text));
  if (isBase64(encoding)) return base64Length(text);
  if (encoding === 'hex') return text.length >> 1;
  return encoding === 'utf16le' ? text.length << 1 : text.length;
}

/** Writes the units, or their low bytes. */
function writeUnits(text: string, to: Address, room: int, wide: int): int {
  const length = text.length < room >> wide ? text.length : room >> wide;
  if (text.$wide === wide) copyMemory(to, text.$chars, length << wide);
  else if (wide === 0)
    for (let index = 0; index < length; index++) store(Unit.U8, to, 0, index, charCodeOf(text, index));
  else for (let index = 0; index < length; index++) store(Unit.U16, to, 0, index, charCodeOf(text, index));
  return length << wide;
}

function writeAt(text: string, encoding: string, to: Address, room: int): int {
  if (encoding === 'utf8') return writeUtf8(text, to, room);
  if (isBase64(encoding)) return writeBase64(text, to, room);
  return encoding === 'hex' ? writeHex(text, to, room) : writeUnits(text, to, room, encoding === 'utf16le' ? 1 : 0);
}

/** A caller gets its bounds from `length`, which a program can replace. @inline */
function addressOfRange(bytes: Value, start: int, end: int): Address {
  const view = requireView(bytes);
  if (start < 0 || start > end || end > byteLengthOfView(view)) throwRangeError('Index out of range');
  return addI32(view.$viewData, start);
}

export function writeText(value: Value, encoding: string, bytes: Value, start: int, end: int): int | undefined {
  const text = flatten(toString(value));
  const count = writeAt(text, encoding, addressOfRange(bytes, start, end), end - start);
  return count === IRREGULAR ? undefined : count;
}

export function encodeText(value: Value, encoding: string, prototype: JSObject): View | undefined {
  const text = flatten(toString(value));
  const count = encodedLength(text, encoding);
  const bytes = createOwningView(prototype, Kind.Uint8Array, count);
  return writeAt(text, encoding, bytes.$viewData, count) === IRREGULAR ? undefined : bytes;
}

function readUnits(from: Address, length: int, wide: int): string {
  const text = length === 0 ? '' : allocateString(length, wide);
  copyMemory(text.$chars, from, length << wide);
  return text;
}

function readAscii(from: Address, count: int): string {
  const text = allocateEncodedText(count);
  const asciiCount = asciiPrefixLength(from, count);
  copyMemory(text.$chars, from, asciiCount);
  for (let at = asciiCount; at < count; at++) store(Unit.U8, text.$chars, 0, at, load(Unit.U8, from, 0, at) & 0x7f);
  return text;
}

export function decodeBytes(bytes: Value, encoding: string, start: int, end: int): string | undefined {
  const from = addressOfRange(bytes, start, end);
  const count = end - start;
  if (count === 0) return '';
  if (count > (isBase64(encoding) ? MOST_SPELT_IN_BASE64 : MOST_DECODED)) return undefined;
  if (encoding === 'utf8') return readUtf8(from, count);
  if (encoding === 'hex') return encodeHex(from, count);
  if (encoding === 'base64') return encodeBase64(from, count, STANDARD_ALPHABET, false);
  if (encoding === 'base64url') return encodeBase64(from, count, URL_ALPHABET, true);
  if (encoding === 'utf16le') return readUnits(from, count >> 1, 1);
  return encoding === 'ascii' ? readAscii(from, count) : readUnits(from, count, 0);
}
