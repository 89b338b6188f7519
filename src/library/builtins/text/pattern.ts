/**
 * Compiled patterns, and matching them. A pattern starts on the host, which has it compiled to machine code once it
 * is hot. Both answer with offsets alone, so the text of a capture is a slice of the subject.
 */
import {
  allocateCell,
  append,
  charCodeOf,
  checkpoint,
  findText,
  flatten,
  internString,
  moveBytes,
  runPattern,
  stringFromCode,
  substring,
  throwSyntaxError,
  valueAt,
} from '../../core/index';
import { Unit, isInt32, load, store, type int } from '../../intrinsics';
import { CellSize, Kind, type Vector, Verdict } from '../../layout.generated';
import type { Captures } from './substitution';
import { codePointOf, unitCountOf } from './units';

/** Checks a pattern, and gives Values with the name of each group, or undefined for one without. */
declare function compilePattern(id: int, source: string, flags: string): Vector;
/** Writes the offsets only if there is a match. Unknown means that it has compiled the pattern instead. */
declare function matchPattern(
  id: int,
  source: string,
  flags: string,
  subject: string,
  code: Vector,
  start: int,
  offsets: Vector,
): Verdict;
/** The offsets of the first `most` matches, one after another. Without any it gives a verdict, as `matchPattern` does. */
declare function matchPatternEverywhere(
  id: int,
  source: string,
  flags: string,
  subject: string,
  code: Vector,
  most: int,
): Vector | Verdict;

/** The bits of `RegExpFlag`, in order. */
const FLAG_LETTERS = 'dgimsuvy';

export const enum RegExpFlag {
  HasIndices = 1,
  Global = 2,
  IgnoreCase = 4,
  Multiline = 8,
  DotAll = 16,
  Unicode = 32,
  UnicodeSets = 64,
  Sticky = 128,
}

export interface Pattern {
  /** The host's key for its compiled form. */
  readonly id: int;
  readonly source: string;
  readonly flagBits: int;
  readonly flagText: string;
  /** The whole match counts as group 0. */
  readonly groupCount: int;
  /** A list with the name of each group, if any group has one. */
  readonly groupNames: (string | undefined)[] | undefined;
  /** Bytes: the start and end of each group in the latest match, as int32s. Both are -1 for a group that took no part. */
  readonly offsets: Vector;
  /** Its code cell: see src/runtime/pattern-format.ts. */
  readonly code: Vector;
}

/** More matches than any subject has. */
export const ALL_MATCHES = 0x7fffffff;
const CODE_CELL_SIZE = CellSize.Vector + 8;
const MAX_GATHERED_GROUPS = 0x2000000;

/** Where a global search gathers its matches, until they outgrow it. */
const scratchOffsets = allocateOffsets(256);

let patternCount = 0;

/** The latest successful match, for the legacy static properties of RegExp. Its offsets are still its pattern's. */
export const lastMatch = {
  pattern: patternOf(0, '', 0, 1, undefined),
  subject: '',
  /** What a program has put in the subject's place since. */
  input: undefined as string | undefined,
};

/** How many groups the latest global search gathered, over all its matches. */
export const gathered = { total: 0 };

function allocateOffsets(groupCount: int): Vector {
  return allocateCell(Kind.Bytes, CellSize.Vector + (groupCount << 3)) as Vector;
}

export function parseFlags(flags: string): int {
  const bothUnicodeModes = RegExpFlag.Unicode | RegExpFlag.UnicodeSets;
  let bits = 0;
  for (let index = 0; index < flags.length; index++) {
    const position = findText(FLAG_LETTERS, stringFromCode(charCodeOf(flags, index)), 0);
    const next = position < 0 ? bits : bits | (1 << position);
    if (next === bits || (next & bothUnicodeModes) === bothUnicodeModes) {
      throwSyntaxError("Invalid flags supplied to RegExp constructor '" + flags + "'");
    }
    bits = next;
  }
  return bits;
}

export function formatRegExpFlags(bits: int): string {
  let text = '';
  for (let index = 0; index < FLAG_LETTERS.length; index++) {
    if ((bits & (1 << index)) !== 0) text += stringFromCode(charCodeOf(FLAG_LETTERS, index));
  }
  return text;
}

export function newPattern(source: string, flagBits: int): Pattern {
  const id = (patternCount = (patternCount + 1) | 0);
  const names = compilePattern(id, source, formatRegExpFlags(flagBits));
  const groupCount = names.$capacity;
  const list: (string | undefined)[] = [];
  let isNamed = false;
  for (let group = 0; group < groupCount; group++) {
    const name = valueAt(names, group) as string | undefined;
    append(list, name === undefined ? undefined : internString(name));
    if (name !== undefined) isNamed = true;
  }
  return patternOf(id, source, flagBits, groupCount, isNamed ? list : undefined);
}

function patternOf(
  id: int,
  source: string,
  flagBits: int,
  groupCount: int,
  groupNames: Pattern['groupNames'],
): Pattern {
  return {
    id,
    source,
    flagBits,
    flagText: formatRegExpFlags(flagBits),
    groupCount,
    groupNames,
    offsets: allocateOffsets(groupCount),
    code: allocateCell(Kind.Bytes, CODE_CELL_SIZE),
  };
}

/** @inline */
export function groupStart(offsets: Vector, group: int): int {
  return load(Unit.I32, offsets, CellSize.Vector, group << 1);
}

/** @inline */
export function groupEnd(offsets: Vector, group: int): int {
  return load(Unit.I32, offsets, CellSize.Vector + 4, group << 1);
}

/**
 * How many groups the offsets have room for.
 * @inline
 */
function roomOf(offsets: Vector): int {
  return offsets.$capacity >> 3;
}

/** @inline */
export function groupText(subject: string, offsets: Vector, group: int): string | undefined {
  const start = groupStart(offsets, group);
  return start < 0 ? undefined : substring(subject, start, groupEnd(offsets, group));
}

export function listCaptures(pattern: Pattern, subject: string, offsets: Vector, firstGroup: int): Captures {
  const captures: Captures = [];
  for (let group = 0; group < pattern.groupCount; group++) {
    append(captures, groupText(subject, offsets, firstGroup + group));
  }
  return captures;
}

/** @inline */
function recordMatch(pattern: Pattern, subject: string): void {
  lastMatch.pattern = pattern;
  lastMatch.subject = subject;
  lastMatch.input = undefined;
}

/** A matcher also gives up when the guest is to stop. */
function matchOnHost(pattern: Pattern, subject: string, start: int): Verdict {
  const { id, source, flagText, code, offsets } = pattern;
  let verdict = Verdict.Unknown;
  while (verdict === Verdict.Unknown) {
    checkpoint();
    verdict = matchPattern(id, source, flagText, subject, code, start, offsets);
    if (verdict === Verdict.Unknown) verdict = runPattern(code, subject, start, offsets, 0);
  }
  return verdict;
}

/**
 * Leaves the match in `pattern.offsets`, which must be read before any of the program's code can run.
 * @inline
 */
export function matchFrom(pattern: Pattern, subject: string, start: int): boolean {
  let verdict: Verdict = runPattern(pattern.code, flatten(subject), start, pattern.offsets, 0);
  if (verdict === Verdict.Unknown) verdict = matchOnHost(pattern, subject, start);
  if (verdict === Verdict.No) return false;
  recordMatch(pattern, subject);
  return true;
}

function matchEverywhereOnHost(pattern: Pattern, subject: string, most: int): Vector | undefined {
  checkpoint();
  const found = matchPatternEverywhere(pattern.id, pattern.source, pattern.flagText, subject, pattern.code, most);
  if (isInt32(found)) return found === Verdict.No ? undefined : matchEverywhere(pattern, subject, most);
  return finishGathering(pattern, subject, found, roomOf(found));
}

export function copyOffsets(offsets: Vector, groupCount: int, room: int): Vector {
  const copy = allocateOffsets(room);
  moveBytes(copy, CellSize.Vector, offsets, CellSize.Vector, groupCount << 3);
  return copy;
}

/** Where a global search goes on after an empty match. */
function indexAfter(pattern: Pattern, subject: string, index: int): int {
  const readsPairs = (pattern.flagBits & (RegExpFlag.Unicode | RegExpFlag.UnicodeSets)) !== 0;
  return index + (readsPairs && index < subject.length ? unitCountOf(codePointOf(subject, index)) : 1);
}

/** @inline */
function finishGathering(pattern: Pattern, subject: string, offsets: Vector, total: int): Vector {
  const { groupCount } = pattern;
  for (let group = 0, last = total - groupCount; group < groupCount; group++, last++) {
    store(Unit.I32, pattern.offsets, CellSize.Vector, group << 1, groupStart(offsets, last));
    store(Unit.I32, pattern.offsets, CellSize.Vector + 4, group << 1, groupEnd(offsets, last));
  }
  recordMatch(pattern, subject);
  gathered.total = total;
  return offsets;
}

/** The first `most` matches of a global search. The next such search may overwrite them, and `gathered.total`. */
export function matchEverywhere(pattern: Pattern, subject: string, most: int): Vector | undefined {
  const { code, groupCount } = pattern;
  let offsets = scratchOffsets;
  let total = 0;
  flatten(subject);
  for (let start = 0, count = 0; start <= subject.length && count < most; count++) {
    checkpoint();
    if (total + groupCount > roomOf(offsets)) {
      if (total > MAX_GATHERED_GROUPS) return matchEverywhereOnHost(pattern, subject, most);
      offsets = copyOffsets(offsets, total, (total + groupCount) << 1);
    }
    const verdict: Verdict = runPattern(code, subject, start, offsets, total);
    if (verdict === Verdict.No) break;
    if (verdict === Verdict.Unknown) return matchEverywhereOnHost(pattern, subject, most);
    start = groupEnd(offsets, total);
    if (start === groupStart(offsets, total)) start = indexAfter(pattern, subject, start);
    total += groupCount;
  }
  return total === 0 ? undefined : finishGathering(pattern, subject, offsets, total);
}
