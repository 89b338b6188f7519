/** Reading base64 and hexadecimal as Node's Buffer does, so long as the text is regular. Each string here is flat. */
import { BASE64_PADDING, NIBBLE_DIGITS, STANDARD_ALPHABET, URL_ALPHABET } from '../../builtins/binary/index';
import { type Address, allocateString, charCodeOf, copySlice } from '../../core/index';
import { addI32, type int, load, store, Unit } from '../../intrinsics';

/** For a text that the host must read: what Node skips or stops at differs between its versions. */
export const IRREGULAR = -1;
const NO_DIGIT = 0xff;
const LATIN1_COUNT = 256;

const sextets = digitValues(STANDARD_ALPHABET, URL_ALPHABET);
const nibbles = digitValues(NIBBLE_DIGITS, '0123456789ABCDEF');

function digitValues(alphabet: string, otherAlphabet: string): string {
  const table = allocateString(LATIN1_COUNT, 0);
  for (let unit = 0; unit < LATIN1_COUNT; unit++) store(Unit.U8, table.$chars, 0, unit, NO_DIGIT);
  for (let value = 0; value < alphabet.length; value++) {
    store(Unit.U8, table.$chars, 0, charCodeOf(alphabet, value), value);
    store(Unit.U8, table.$chars, 0, charCodeOf(otherAlphabet, value), value);
  }
  return table;
}

/** @inline */
function narrowedIfPossible(text: string): string {
  return text.$wide === 0 ? text : copySlice(text, 0, text.length);
}

function unpaddedLength(text: string): int {
  let length = text.length;
  if (length > 0 && charCodeOf(text, length - 1) === BASE64_PADDING) length--;
  return length > 1 && charCodeOf(text, length - 1) === BASE64_PADDING ? length - 1 : length;
}

/** As if the text were regular. */
export function base64Length(text: string): int {
  return (unpaddedLength(text) * 3) >> 2;
}

/** Either alphabet will do. What it writes before it finds the text irregular, the host writes too. */
export function writeBase64(input: string, to: Address, room: int): int {
  const text = narrowedIfPossible(input);
  const length = unpaddedLength(text);
  const count = (length * 3) >> 2;
  if (text.$wide !== 0 || count > room || (length & 3) === 1) return IRREGULAR;
  const values = sextets.$chars;
  let from = text.$chars;
  let at = 0;
  for (; at < count - 2; at += 3, from = addI32(from, 4)) {
    const first = load(Unit.U8, values, 0, load(Unit.U8, from, 0, 0));
    const second = load(Unit.U8, values, 0, load(Unit.U8, from, 1, 0));
    const third = load(Unit.U8, values, 0, load(Unit.U8, from, 2, 0));
    const fourth = load(Unit.U8, values, 0, load(Unit.U8, from, 3, 0));
    if ((first | second | third | fourth) === NO_DIGIT) return IRREGULAR;
    store(Unit.U8, to, 0, at, (first << 2) | (second >> 4));
    store(Unit.U8, to, 1, at, (second << 4) | (third >> 2));
    store(Unit.U8, to, 2, at, (third << 6) | fourth);
  }
  let last = 0;
  for (let place = 0; place < (length & 3); place++) {
    const value = load(Unit.U8, values, 0, load(Unit.U8, from, 0, place));
    if (value === NO_DIGIT) return IRREGULAR;
    last |= value << (18 - 6 * place);
  }
  for (let shift = 16; at < count; shift -= 8) store(Unit.U8, to, 0, at++, last >> shift);
  return count;
}

export function writeHex(input: string, to: Address, room: int): int {
  const text = narrowedIfPossible(input);
  if (text.$wide !== 0) return IRREGULAR;
  const count = text.length >> 1 < room ? text.length >> 1 : room;
  const values = nibbles.$chars;
  const from = text.$chars;
  for (let at = 0; at < count; at++) {
    const high = load(Unit.U8, values, 0, load(Unit.U8, from, 0, at << 1));
    const low = load(Unit.U8, values, 0, load(Unit.U8, from, 1, at << 1));
    if ((high | low) === NO_DIGIT) return IRREGULAR;
    store(Unit.U8, to, 0, at, (high << 4) | low);
  }
  return count;
}
