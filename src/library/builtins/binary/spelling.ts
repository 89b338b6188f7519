/** Bytes spelt in base64 or hexadecimal, for Uint8Array and for Node's Buffer. */
import { type Address, flatten } from '../../core';
import { addI32, type int, load, store, Unit } from '../../intrinsics';
import { allocateEncodedText } from './codec';

export const STANDARD_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
export const URL_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
export const BASE64_PADDING = 0x3d;
export const NIBBLE_DIGITS = '0123456789abcdef';

export function encodeBase64(bytes: Address, count: int, alphabet: string, omitsPadding: boolean): string {
  const sextetCount = ((count * 4 + 2) / 3) >>> 0;
  const text = allocateEncodedText(omitsPadding ? sextetCount : (((count + 2) / 3) | 0) * 4);
  const digits = flatten(alphabet).$chars;
  let to = text.$chars;
  let index = 0;
  for (; index < count - 2; index += 3, to = addI32(to, 4)) {
    const group =
      (load(Unit.U8, bytes, 0, index) << 16) | (load(Unit.U8, bytes, 1, index) << 8) | load(Unit.U8, bytes, 2, index);
    store(Unit.U8, to, 0, 0, load(Unit.U8, digits, 0, group >> 18));
    store(Unit.U8, to, 1, 0, load(Unit.U8, digits, 0, (group >> 12) & 63));
    store(Unit.U8, to, 2, 0, load(Unit.U8, digits, 0, (group >> 6) & 63));
    store(Unit.U8, to, 3, 0, load(Unit.U8, digits, 0, group & 63));
  }
  const left = count - index;
  if (left === 0) return text;
  const last = (load(Unit.U8, bytes, 0, index) << 16) | (left === 2 ? load(Unit.U8, bytes, 1, index) << 8 : 0);
  for (let place = 0; place <= (omitsPadding ? left : 3); place++) {
    store(
      Unit.U8,
      to,
      0,
      place,
      place > left ? BASE64_PADDING : load(Unit.U8, digits, 0, (last >> (18 - 6 * place)) & 63),
    );
  }
  return text;
}

export function encodeHex(bytes: Address, count: int): string {
  const text = allocateEncodedText(count * 2);
  const digits = flatten(NIBBLE_DIGITS).$chars;
  const to = text.$chars;
  for (let index = 0; index < count; index++) {
    const byte = load(Unit.U8, bytes, 0, index);
    store(Unit.U16, to, 0, index, load(Unit.U8, digits, 0, byte >> 4) | (load(Unit.U8, digits, 0, byte & 15) << 8));
  }
  return text;
}
