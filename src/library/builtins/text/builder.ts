/** Builds a string in a buffer that doubles, and stays one byte wide for as long as it can. */
import {
  MAX_STRING_LENGTH,
  allocateString,
  charCodeOf,
  flatten,
  moveBytes,
  substring,
  throwInvalidStringLength,
} from '../../core/index';
import { Unit, load, store, type int } from '../../intrinsics';

export interface Builder {
  /** A flat string that no program sees until it is finished. Its length is the capacity. */
  buffer: string;
  size: int;
}

const INITIAL_CAPACITY = 48;
/** From this many units on, a call of `memmove` beats a loop. */
const BULK_COPY_LENGTH = 24;

export const LOWER_HEX_DIGITS = '0123456789abcdef';
export const UPPER_HEX_DIGITS = '0123456789ABCDEF';

export function newBuilder(): Builder {
  return { buffer: allocateString(INITIAL_CAPACITY, 0), size: 0 };
}

/** The builder must not be used again: the result may share its buffer. */
export function builtString(builder: Builder): string {
  return substring(builder.buffer, 0, builder.size);
}

/** Copies between flat strings. The target is at least as wide as the source. */
function copyUnits(target: string, offset: int, source: string, start: int, count: int): void {
  const wide = target.$wide;
  const to = target.$chars;
  const from = source.$chars;
  if (count >= BULK_COPY_LENGTH && wide === source.$wide) {
    moveBytes(to as never, offset << wide, from as never, start << wide, count << wide);
  } else if (wide === 0) {
    for (let index = 0; index < count; index++) {
      store(Unit.U8, to, 0, offset + index, load(Unit.U8, from, 0, start + index));
    }
  } else {
    for (let index = 0; index < count; index++) {
      store(Unit.U16, to, 0, offset + index, charCodeOf(source, start + index));
    }
  }
}

function replaceBuffer(builder: Builder, extra: int, wide: int): void {
  const needed = builder.size + extra;
  if (needed > MAX_STRING_LENGTH) throwInvalidStringLength();
  const old = builder.buffer;
  let capacity = old.length;
  if (needed > capacity) capacity = needed > MAX_STRING_LENGTH >> 1 ? MAX_STRING_LENGTH : needed << 1;
  const buffer = allocateString(capacity, wide | old.$wide);
  copyUnits(buffer, 0, old, 0, builder.size);
  builder.buffer = buffer;
}

export function appendUnit(builder: Builder, unit: int): void {
  const size = builder.size;
  const wide = unit > 0xff ? 1 : 0;
  if (size === builder.buffer.length || wide > builder.buffer.$wide) replaceBuffer(builder, 1, wide);
  const buffer = builder.buffer;
  if (buffer.$wide === 0) store(Unit.U8, buffer.$chars, 0, size, unit);
  else store(Unit.U16, buffer.$chars, 0, size, unit);
  builder.size = size + 1;
}

export function appendCodePoint(builder: Builder, codePoint: int): void {
  if (codePoint <= 0xffff) {
    appendUnit(builder, codePoint);
  } else {
    appendUnit(builder, 0xd800 | ((codePoint - 0x10000) >> 10));
    appendUnit(builder, 0xdc00 | (codePoint & 0x3ff));
  }
}

export function appendSubstring(builder: Builder, text: string, start: int, end: int): void {
  const count = end - start;
  if (count <= 0) return;
  flatten(text);
  const size = builder.size;
  const wide = text.$wide;
  if (count > builder.buffer.length - size || wide > builder.buffer.$wide) replaceBuffer(builder, count, wide);
  copyUnits(builder.buffer, size, text, start, count);
  builder.size = size + count;
}

/** @inline */
export function appendText(builder: Builder, text: string): void {
  appendSubstring(builder, text, 0, text.length);
}

/** Appends the prefix, and then the value in `count` of the given digits. */
export function appendHexadecimal(builder: Builder, prefix: string, value: int, count: int, digits: string): void {
  appendText(builder, prefix);
  for (let shift = (count - 1) << 2; shift >= 0; shift -= 4) {
    appendUnit(builder, charCodeOf(digits, (value >> shift) & 15));
  }
}
