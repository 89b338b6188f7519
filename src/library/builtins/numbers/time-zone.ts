/** https://tc39.es/ecma262/#sec-localtime and https://tc39.es/ecma262/#sec-utc-t */
import { append, floorDivide } from '../../core';
import { MAX_TIME, Milliseconds } from './calendar';

/** A host service: the milliseconds by which local time is ahead of UTC at a time. */
declare function timeZoneOffset(time: number): number;

const SPAN = 7 * Milliseconds.Day;
const CACHED_SPANS = 64;

/** Pairs of a span's number and its offset, which is NaN if the offset changes within the span. */
const cachedOffsets: number[] = [];
for (let index = 0; index < 2 * CACHED_SPANS; index++) append(cachedOffsets, NaN);

export function forgetTimeZone(): void {
  for (let index = 0; index < cachedOffsets.length; index++) cachedOffsets[index] = NaN;
}

export function localOffsetAt(time: number): number {
  const span = floorDivide(time, SPAN);
  const index = 2 * (span & (CACHED_SPANS - 1));
  if (cachedOffsets[index] !== span) {
    const atStart = timeZoneOffset(span * SPAN);
    cachedOffsets[index + 1] = atStart === timeZoneOffset((span + 1) * SPAN) ? atStart : NaN;
    cachedOffsets[index] = span;
  }
  const offset = cachedOffsets[index + 1];
  return offset === offset ? offset : timeZoneOffset(time);
}

export function toLocalTime(time: number): number {
  return time === time ? time + localOffsetAt(time) : NaN;
}

/** A local time that a change of offset repeats or skips is read with the offset from before the change. */
export function fromLocalTime(local: number): number {
  if (!(local >= -MAX_TIME - Milliseconds.Day && local <= MAX_TIME + Milliseconds.Day)) return NaN;
  const before = localOffsetAt(local - Milliseconds.Day);
  if (localOffsetAt(local - before) === before) return local - before;
  const after = localOffsetAt(local + Milliseconds.Day);
  return local - (localOffsetAt(local - after) === after ? after : before);
}
