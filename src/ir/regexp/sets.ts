/** Sets of characters. */

/** The start of each range and one past its end, in order. No two ranges touch. */
export type CharSet = readonly number[];

/** Stands for the lack of a character, at either end of the subject. */
export const EDGE = -1;
export const LATIN1_END = 0x100;
export const LEAD_START = 0xd800;
export const TRAIL_START = 0xdc00;
export const TRAIL_END = 0xe000;
export const UNITS_END = 0x10000;
export const CODE_POINTS_END = 0x110000;

export const NOTHING: CharSet = [];
export const ONLY_EDGE: CharSet = [EDGE, 0];
export const ANYTHING: CharSet = [EDGE, CODE_POINTS_END];
export const LINE_TERMINATORS: CharSet = [0x0a, 0x0b, 0x0d, 0x0e, 0x2028, 0x202a];
export const DIGITS: CharSet = [0x30, 0x3a];
export const WORD_CHARACTERS: CharSet = [0x30, 0x3a, 0x41, 0x5b, 0x5f, 0x60, 0x61, 0x7b];
export const SPACES: CharSet = [
  0x09, 0x0e, 0x20, 0x21, 0xa0, 0xa1, 0x1680, 0x1681, 0x2000, 0x200b, 0x2028, 0x202a, 0x202f, 0x2030, 0x205f, 0x2060,
  0x3000, 0x3001, 0xfeff, 0xff00,
];

/** The bit in which the two cases of an ASCII letter differ. */
const CASE_BIT = 0x20;
const LOWER_CASE: CharSet = [0x61, 0x7b];
const [SMALL_K, KELVIN_SIGN, SMALL_S, LONG_S] = [0x6b, 0x212a, 0x73, 0x17f];

/** A truth table, with a bit for being in neither set, in the first alone, in the second alone, and in both. */
const enum Keep {
  Either = 0b1110,
  Both = 0b1000,
  FirstAlone = 0b0010,
}

function combine(a: CharSet, b: CharSet, keep: Keep): CharSet {
  const bounds: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const bound = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (i < a.length && a[i] === bound) i++;
    if (j < b.length && b[j] === bound) j++;
    if (((keep >> ((i & 1) | ((j & 1) << 1))) & 1) !== (bounds.length & 1)) bounds.push(bound);
  }
  return bounds;
}

export function union(a: CharSet, b: CharSet): CharSet {
  return a.length === 0 ? b : b.length === 0 ? a : combine(a, b, Keep.Either);
}

/** It joins halves, since adding one set at a time would take quadratic time. */
export function unionOfAll(sets: readonly CharSet[], start = 0, end = sets.length): CharSet {
  if (end - start <= 1) return end === start ? NOTHING : sets[start];
  const middle = (start + end) >> 1;
  return union(unionOfAll(sets, start, middle), unionOfAll(sets, middle, end));
}

export function intersection(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, Keep.Both);
}

export function difference(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, Keep.FirstAlone);
}

export function overlaps(a: CharSet, b: CharSet): boolean {
  return intersection(a, b).length > 0;
}

export function setOf(character: number): CharSet {
  return [character, character + 1];
}

export function hasEdge(set: CharSet): boolean {
  return set.length > 0 && set[0] === EDGE;
}

export function sizeOf(set: CharSet): number {
  let size = 0;
  for (let index = 0; index < set.length; index += 2) size += set[index + 1] - set[index];
  return size;
}

function shifted(set: CharSet, distance: number): CharSet {
  const bounds: number[] = [];
  for (let index = 0; index < set.length; index++) bounds.push(set[index] + distance);
  return bounds;
}

/** Adds the other cases of its ASCII letters. Unicode's folding gives two of them a third. */
export function withAsciiCases(set: CharSet, isUnicode: boolean): CharSet {
  const letters = intersection(union(set, shifted(set, CASE_BIT)), LOWER_CASE);
  let closed = union(set, union(letters, shifted(letters, -CASE_BIT)));
  if (isUnicode && overlaps(letters, setOf(SMALL_K))) closed = union(closed, setOf(KELVIN_SIGN));
  if (isUnicode && overlaps(letters, setOf(SMALL_S))) closed = union(closed, setOf(LONG_S));
  return closed;
}
