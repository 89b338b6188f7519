import type { Heap } from './heap';
import { Offset } from './layout';
import type { Ref } from './tags';

const CACHED_STRINGS = 8;
const MIN_CACHED_LENGTH = 32;
/** A shorter string is copied in about the time that it takes to find the text that it is part of. */
const MIN_TRACKED_LENGTH = 1024;

/** The host's copy of the characters between two heap offsets. */
interface Copy {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The text of a cell, which any number of slices may share. */
interface LongText {
  copiedBytes: number;
  whole?: Copy;
}

/**
 * Remembers the long strings that the host has read since the last collection. They are found by where their
 * characters lie, so a program that matches many slices of one text, or many texts in turn, has little copied twice.
 */
export class StringCache {
  /** The most recently used first. */
  private readonly copies: Copy[] = [];
  /** By where each starts. */
  private readonly texts = new Map<number, LongText>();
  private age = 0;

  constructor(private readonly heap: Heap) {}

  read(string: Ref): string {
    const { heap, copies } = this;
    const length = heap.i32[(string + Offset.stringLength) >>> 2];
    if (length < MIN_CACHED_LENGTH) return heap.readString(string);
    if (this.age !== heap.collections) {
      copies.length = 0;
      this.texts.clear();
      this.age = heap.collections;
    }
    const charsIndex = (string + Offset.chars) >>> 2;
    if (heap.u32[charsIndex] === 0) heap.callNative('flattenRope', string);
    const shift = heap.u8[string + Offset.wide];
    const start = heap.u32[charsIndex];
    const end = start + (length << shift);

    let place = 0;
    while (place < copies.length && (start < copies[place].start || end > copies[place].end)) place++;
    const copy = place < copies.length ? copies[place] : this.copyOf(string, start, end, shift);
    for (place = Math.min(place, CACHED_STRINGS - 1); place > 0; place--) copies[place] = copies[place - 1];
    copies[0] = copy;
    const first = (start - copy.start) >> shift;
    return copy.text.slice(first, first + length);
  }

  /** Copies slices of a text until that has cost as much as copying all of it, and then keeps a copy of all of it. */
  private copyOf(string: Ref, start: number, end: number, shift: number): Copy {
    const { heap, texts } = this;
    if ((end - start) >> shift < MIN_TRACKED_LENGTH) return { start, end, text: heap.readString(string) };
    const textStart = heap.callNative('textBound', string, 0) >>> 0;
    let text = texts.get(textStart);
    if (text === undefined) texts.set(textStart, (text = { copiedBytes: 0 }));
    // Appending to a string may have extended the text in place.
    if (text.whole !== undefined && end <= text.whole.end) return text.whole;
    const textEnd = heap.callNative('textBound', string, 1) >>> 0;
    text.copiedBytes += end - start;
    if (text.copiedBytes <= textEnd - textStart) return { start, end, text: heap.readString(string) };
    text.copiedBytes = 0;
    return (text.whole = { start: textStart, end: textEnd, text: heap.readText(textStart, textEnd, shift !== 0) });
  }
}
