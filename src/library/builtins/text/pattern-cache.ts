/** The patterns made lately, so that building a RegExp again from the same source stays in the guest. */
import { append, internString } from '../../core/index';
import type { int } from '../../intrinsics';
import {
  entryKey,
  entryValue,
  findPosition,
  firstPosition,
  newOrderedTable,
  removePosition,
  tablePut,
} from '../collections/ordered-table';
import { newPattern, parseFlags, type Pattern } from './pattern';

/** A source weighs one, and one more for each 2 ** WEIGHT_SHIFT units. */
const MAX_WEIGHT = 16384;
const WEIGHT_SHIFT = 6;
/** A full cache takes in one new source of this many, so a cycle through more than it holds still finds most. */
const ADMISSION_PERIOD = 8;

/** The table leads from a source to a list with its pattern for each set of flags. */
const cache = { table: newOrderedTable(), weight: 0 };

function weightOf(source: string): int {
  return 1 + (source.length >> WEIGHT_SHIFT);
}

function dropOldest(): void {
  const position = firstPosition(cache.table);
  const weight = weightOf(entryKey(cache.table, position) as string);
  cache.table = removePosition(cache.table, position);
  cache.weight -= weight;
}

function admit(pattern: Pattern): void {
  const weight = weightOf(pattern.source);
  if (cache.weight + weight > MAX_WEIGHT && pattern.id % ADMISSION_PERIOD !== 0) return;
  while (cache.weight > 0 && cache.weight + weight > MAX_WEIGHT) dropOldest();
  cache.table = tablePut(cache.table, pattern.source, [pattern]);
  cache.weight += weight;
}

export function patternFor(source: string, flags: string): Pattern {
  const flagBits = parseFlags(flags);
  const position = findPosition(cache.table, source);
  const known = position === 0 ? undefined : (entryValue(cache.table, position) as Pattern[]);
  for (let index = 0; known !== undefined && index < known.length; index++) {
    if (known[index].flagBits === flagBits) return known[index];
  }
  // The interned source is no slice, so the cache keeps no larger text alive.
  const pattern = newPattern(internString(source), flagBits);
  if (known === undefined) admit(pattern);
  else append(known, pattern);
  return pattern;
}
