/** Strings: flat, sliced or ropes. */
import {
  addI32,
  allocate,
  belowU32,
  equalI32,
  hasBits,
  isHot,
  isNone,
  lessI32,
  load,
  mulI32,
  orI32,
  payloadOf,
  retag,
  samePayload,
  store,
  subI32,
  trustTypes,
  Unit,
  type int,
  type Value,
} from '../intrinsics';
import { CellSize, Kind, Types, type JSArray, type Rope } from '../layout.generated';
import { throwRangeError } from './errors';
import {
  allocateString,
  compareText,
  concatFlat,
  copySlice,
  equalText,
  flattenRope,
  joinStrings,
  sliceString,
} from './natives';
import { characterStrings } from './realm';

export const MAX_STRING_LENGTH = 536870888;
/** A shorter string is no larger flat than as a rope. */
const MIN_ROPE_LENGTH = 17;
/** The Latin-1 units that one load and store copy. */
const WORD = 8;
/** A longer substring shares its parent's text, as in native/strings.c. */
const MAX_COPIED_SLICE = 3 * WORD;

/** Gives a string its `chars`. @inline */
export function flatten(text: string): string {
  if (isNone(text.$chars as never)) flattenRope(text);
  return text;
}

/** The index is in range. @inline */
export function charCodeOf(text: string, index: number): int {
  const chars = flatten(text).$chars;
  return hasBits(text.$wide, 1) ? load(Unit.U16, chars, 0, index | 0) : load(Unit.U8, chars, 0, index | 0);
}

/** @inline */
export function stringFromCode(unit: int): string {
  if (!belowU32(unit, 256)) return wideCharacter(unit);
  return retag<string>(load(Unit.Ref, characterStrings, CellSize.Vector, unit), Types.String);
}

function wideCharacter(unit: int): string {
  const text = allocateString(1, 1);
  store(Unit.U16, text.$chars, 0, 0, unit);
  return text;
}

/** Both ends are in range. Empty unless start is below end. */
export function substring(text: string, start: number, end: number): string {
  const length = (end - start) | 0;
  if (length <= 0) return '';
  if (length === text.$stringLength) return text;
  if (length === 1) return stringFromCode(charCodeOf(text, start));
  const from = start | 0;
  flatten(text);
  if (hasBits(text.$wide, 1)) return sliceString(text, from, end | 0);
  if (length > MAX_COPIED_SLICE) {
    const slice = allocateNarrow(length, 0);
    slice.$chars = addI32(text.$chars, from);
    return slice;
  }
  // The last word may reach past the text, which is in the heap.
  const copy =
    length <= WORD
      ? allocateNarrow(length, 1)
      : length <= 2 * WORD
        ? allocateNarrow(length, 2)
        : allocateNarrow(length, 3);
  for (let done = 0; done < length; done += WORD)
    copyWord(addI32(copy.$chars, done), addI32(text.$chars, addI32(from, done)));
  return copy;
}

/** A substring that does not keep the rest of the text alive. @inline */
export function detachedSubstring(text: string, start: int, end: int): string {
  return end - start <= WORD ? substring(text, start, end) : copySlice(text, start | 0, end | 0);
}

/** A flat Latin-1 string with room for a constant number of words of text. @inline */
function allocateNarrow(length: int, words: int): string {
  const text = allocate<string>(Kind.String, addI32(CellSize.StringCell, mulI32(words, WORD)), Types.String);
  text.$stringLength = length;
  text.$chars = addI32(payloadOf(text), CellSize.StringCell);
  return text;
}

/** As a double, which needs no write barrier. `Unit.F64` would alter a NaN. @inline */
function copyWord(to: int, from: int): void {
  const word = load<Value>(Unit.Value, from, 0, 0);
  trustTypes(word, Types.Float64);
  store(Unit.Value, to, 0, 0, word);
}

/** A string too short to be a rope is flat and holds its own text, so whole words can be read from it. @inline */
function copyShort(to: int, text: string): int {
  copyWord(to, text.$chars);
  if (lessI32(WORD, text.$stringLength)) copyWord(addI32(to, WORD), addI32(text.$chars, WORD));
  return addI32(to, text.$stringLength);
}

/** @inline */
function concatShort(left: string, right: string, length: int): string {
  if (hasBits(orI32(left.$wide, right.$wide), 1)) return concatFlat(left, right);
  const text = lessI32(WORD, length) ? allocateNarrow(length, 3) : allocateNarrow(length, 2);
  copyShort(copyShort(text.$chars, left), right);
  return text;
}

/** Negative, zero or positive as the first is less, equal or greater. Most strings differ in their first unit. @inline */
export function compareStrings(a: string, b: string): int {
  if (equalI32(a.$stringLength, 0) || equalI32(b.$stringLength, 0)) return subI32(a.$stringLength, b.$stringLength);
  const difference = subI32(charCodeOf(a, 0), charCodeOf(b, 0));
  return !equalI32(difference, 0) || samePayload(a, b) ? difference : compareText(a, b);
}

export function concatStrings(left: string, right: string): string {
  if (equalI32(left.$stringLength, 0)) return right;
  if (equalI32(right.$stringLength, 0)) return left;
  const length = addI32(left.$stringLength, right.$stringLength);
  if (lessI32(length, MIN_ROPE_LENGTH)) return concatShort(left, right, length);
  if (lessI32(MAX_STRING_LENGTH, length)) throwInvalidStringLength();
  return newRope(left, right, length);
}

/** The same, for the operator. A string that is being built up is long, and what is added to it is not empty. @inline */
export function addStrings(left: string, right: string): string {
  if (!isHot()) return concatStrings(left, right);
  const length = addI32(left.$stringLength, right.$stringLength);
  const isLong = belowU32(subI32(length, MIN_ROPE_LENGTH), MAX_STRING_LENGTH - MIN_ROPE_LENGTH);
  if (!isLong || equalI32(left.$stringLength, 0) || equalI32(right.$stringLength, 0)) return concatStrings(left, right);
  return newRope(left, right, length);
}

/** @inline */
function newRope(left: string, right: string, length: int): string {
  const rope = allocate<Rope>(Kind.String, CellSize.Rope, Types.String);
  rope.$wide = orI32(left.$wide, right.$wide);
  rope.$stringLength = length;
  rope.$left = left;
  rope.$right = right;
  return rope as Value as string;
}

/** For a template. A short result is made in one step, since reading text that was just written in pieces stalls. */
export function concatThree(first: string, second: string, third: string): string {
  const length = addI32(addI32(first.$stringLength, second.$stringLength), third.$stringLength);
  const isShort = lessI32(1, length) && lessI32(length, MIN_ROPE_LENGTH);
  if (!isShort || hasBits(orI32(orI32(first.$wide, second.$wide), third.$wide), 1)) {
    return concatStrings(concatStrings(first, second), third);
  }
  const text = allocateNarrow(length, 3);
  copyShort(copyShort(copyShort(text.$chars, first), second), third);
  return text;
}

export function throwInvalidStringLength(): never {
  throwRangeError('Invalid string length');
}

/** @inline */
export function equalStrings(a: string, b: string): boolean {
  if (samePayload(a, b)) return true;
  if (samePayload(a.$atom, a) && samePayload(b.$atom, b)) return false;
  return equalI32(a.$stringLength, b.$stringLength) && equalContents(a, b);
}

function equalContents(a: string, b: string): boolean {
  const atomOfA = flatten(a).$atom;
  const atomOfB = flatten(b).$atom;
  return isNone(atomOfA) || isNone(atomOfB) ? equalText(a, b) : samePayload(atomOfA, atomOfB);
}

export function joinList(strings: string[], separator: string): string {
  const list = strings as Value as JSArray;
  if (list.$length === 0) return '';
  const joined = joinStrings(list.$elements, list.$length, separator);
  if (isNone(joined)) throwInvalidStringLength();
  return joined;
}

/** WhiteSpace or LineTerminator. */
export function isWhitespace(unit: int): boolean {
  if (unit < 0xa0) return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d);
  if (unit < 0x2000) return unit === 0xa0 || unit === 0x1680;
  if (unit <= 0x200a) return true;
  return unit === 0x2028 || unit === 0x2029 || unit === 0x202f || unit === 0x205f || unit === 0x3000 || unit === 0xfeff;
}
