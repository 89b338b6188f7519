import type { Heap } from './heap';
import { Offset } from './layout';
import type { Ref } from './tags';

const CACHED_STRINGS = 8;
const MIN_CACHED_LENGTH = 32;

/** The host's copy of the characters between two heap offsets. */
interface Copy {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * Remembers the long strings that the host has read since the last collection. They are found by where their
 * characters lie, so a program that matches ever shorter slices of one text has it copied only once.
 */
export class StringCache {
  /** The most recently used first. */
  private readonly copies: Copy[] = [];
  private age = 0;

  constructor(private readonly heap: Heap) {}

  read(string: Ref): string {
    const { heap, copies } = this;
    const length = heap.i32[(string + Offset.stringLength) >>> 2];
    if (length < MIN_CACHED_LENGTH) return heap.readString(string);
    if (this.age !== heap.collections) {
      copies.length = 0;
      this.age = heap.collections;
    }
    const charsIndex = (string + Offset.chars) >>> 2;
    if (heap.u32[charsIndex] === 0) heap.callNative('flattenRope', string);
    const shift = heap.u8[string + Offset.wide];
    const start = heap.u32[charsIndex];
    const end = start + (length << shift);

    let place = 0;
    while (place < copies.length && (start < copies[place].start || end > copies[place].end)) place++;
    const copy = place < copies.length ? copies[place] : { start, end, text: heap.readString(string) };
    for (place = Math.min(place, CACHED_STRINGS - 1); place > 0; place--) copies[place] = copies[place - 1];
    copies[0] = copy;
    const first = (start - copy.start) >> shift;
    return copy.text.slice(first, first + length);
  }
}
