/** Runs of bytes at an address, be they a narrow string's or a typed array's. */
import { addI32, hasBits, type int, load, orI32, Unit } from '../intrinsics';
import type { Address } from './binary/elements';

const HIGH_BITS = 0x80808080 | 0;
/** The bytes that one turn of the loop tests. */
const STRIDE = 16;

/** How many of the first `count` bytes come before any that is not ASCII. */
export function asciiPrefixLength(start: Address, count: int): int {
  let index = 0;
  for (; index <= count - STRIDE; index += STRIDE) {
    const at = addI32(start, index);
    const low = orI32(load(Unit.I32, at, 0, 0), load(Unit.I32, at, 4, 0));
    if (hasBits(orI32(low, orI32(load(Unit.I32, at, 8, 0), load(Unit.I32, at, 12, 0))), HIGH_BITS)) break;
  }
  while (index < count && load(Unit.U8, start, 0, index) < 0x80) index++;
  return index;
}

/** Takes a flat string. False for any wide one, whatever it holds. @inline */
export function isNarrowAscii(text: string): boolean {
  return text.$wide === 0 && asciiPrefixLength(text.$chars, text.length) === text.length;
}
