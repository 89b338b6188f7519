/**
 * Compiled patterns, and matching them. A pattern starts on the host, and once it is warm gets a program for the
 * matcher in C. Both answer with offsets alone, so the text of a capture is a slice of the subject.
 */
import {
  allocateCell,
  append,
  charCodeOf,
  checkpoint,
  findText,
  internString,
  moveBytes,
  runPattern,
  stringFromCode,
  substring,
  throwSyntaxError,
  valueAt,
} from '../../core/index';
import { Unit, load, store, type int } from '../../intrinsics';
import { CellSize, Kind, type Vector, Verdict } from '../../layout.generated';
import type { Captures } from './substitution';

/** Checks a pattern, and gives Values with the name of each group, or undefined for one without. */
declare function compilePattern(id: int, source: string, flags: string): Vector;
/** Bytes, or undefined if only the host can match the pattern. */
declare function translatePattern(id: int, source: string, flags: string): Vector | undefined;
/** Writes the offsets only if there is a match. */
declare function matchPattern(
  id: int,
  source: string,
  flags: string,
  subject: string,
  start: int,
  offsets: Vector,
): boolean;
/** The offsets of the first `most` matches, one after another, or undefined if there is none. */
declare function matchPatternEverywhere(
  id: int,
  source: string,
  flags: string,
  subject: string,
  most: int,
): Vector | undefined;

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
  /** Bytes, made on first use: the `UnitResult` for each Latin-1 character as the whole subject. */
  unitResults: Vector | undefined;
  program: Vector | undefined;
  /** The crossings left before the pattern is translated. Negative once it has been, or has proved unfit. */
  crossingsLeft: int;
  /** Falls when the program gives up, and rises when it does not. At 0 it gets only short subjects. */
  credit: int;
}

const enum UnitResult {
  Unknown = 0,
  NoMatch = 1,
  /** Or-ed with the start of the match, shifted left by one, and with its end. */
  Match = 4,
}

/** About as many as take the time of a translation. */
const CROSSINGS_BEFORE_TRANSLATION = 50;
/** The host finds this many more matches of a global search in the time of one crossing. */
const MATCHES_PER_CROSSING = 4;
const MAX_GATHERED_GROUPS = 0x2000000;
const MAX_CREDIT = 64;
const COST_OF_GIVING_UP = 8;
const MAX_SHORT_SUBJECT = 100;

/** Where a global search gathers its matches, until they outgrow it. */
const scratchOffsets = allocateOffsets(256);

let patternCount = 0;

/** The latest successful match, for the legacy static properties of RegExp. */
export const lastMatch = {
  input: '',
  subject: '',
  offsets: allocateOffsets(1),
  /** The number, within `offsets`, of the match's group 0. */
  firstGroup: 0,
  groupCount: 1,
};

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
  const flagText = formatRegExpFlags(flagBits);
  const names = compilePattern(id, source, flagText);
  const groupCount = names.$capacity;
  const list: (string | undefined)[] = [];
  let isNamed = false;
  for (let group = 0; group < groupCount; group++) {
    const name = valueAt(names, group) as string | undefined;
    append(list, name === undefined ? undefined : internString(name));
    if (name !== undefined) isNamed = true;
  }
  const groupNames = isNamed ? list : undefined;
  return {
    id,
    source,
    flagBits,
    flagText,
    groupCount,
    groupNames,
    offsets: allocateOffsets(groupCount),
    unitResults: undefined,
    program: undefined,
    crossingsLeft: CROSSINGS_BEFORE_TRANSLATION,
    credit: MAX_CREDIT,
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
 * How many groups the offsets hold, over all their matches.
 * @inline
 */
export function groupTotal(offsets: Vector): int {
  return offsets.$capacity >> 3;
}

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

function recordMatch(pattern: Pattern, subject: string, offsets: Vector, firstGroup: int): void {
  lastMatch.input = subject;
  lastMatch.subject = subject;
  lastMatch.offsets = offsets;
  lastMatch.firstGroup = firstGroup;
  lastMatch.groupCount = pattern.groupCount;
}

function countCrossings(pattern: Pattern, count: int): void {
  if (pattern.crossingsLeft < 0) return;
  pattern.crossingsLeft -= count;
  if (pattern.crossingsLeft < 0) pattern.program = translatePattern(pattern.id, pattern.source, pattern.flagText);
}

/** @inline */
function runProgram(pattern: Pattern, subject: string, start: int): Verdict {
  const program = pattern.program;
  if (program === undefined || (pattern.credit <= 0 && subject.length > MAX_SHORT_SUBJECT)) return Verdict.Unknown;
  const verdict: Verdict = runPattern(program, subject, start, pattern.offsets);
  if (verdict === Verdict.Unknown) {
    if (pattern.credit > 0) pattern.credit -= COST_OF_GIVING_UP;
  } else if (pattern.credit < MAX_CREDIT && subject.length > MAX_SHORT_SUBJECT) {
    pattern.credit++;
  }
  return verdict;
}

function matchOnce(pattern: Pattern, subject: string, start: int): boolean {
  const verdict = runProgram(pattern, subject, start);
  if (verdict !== Verdict.Unknown) return verdict === Verdict.Yes;
  countCrossings(pattern, 1);
  return matchPattern(pattern.id, pattern.source, pattern.flagText, subject, start, pattern.offsets);
}

/** Scanners test one character at a time, as in `/\s/.test(c)`. Each character is matched only once. */
function matchUnit(pattern: Pattern, subject: string, unit: int): boolean {
  const results = (pattern.unitResults ??= allocateCell(Kind.Bytes, CellSize.Vector + 0x100) as Vector);
  const offsets = pattern.offsets;
  let result = load<int>(Unit.U8, results, CellSize.Vector, unit);
  if (result === UnitResult.Unknown) {
    result = matchOnce(pattern, subject, 0)
      ? UnitResult.Match | (groupStart(offsets, 0) << 1) | groupEnd(offsets, 0)
      : UnitResult.NoMatch;
    store(Unit.U8, results, CellSize.Vector, unit, result);
  }
  if (result === UnitResult.NoMatch) return false;
  store(Unit.I32, offsets, CellSize.Vector, 0, (result >> 1) & 1);
  store(Unit.I32, offsets, CellSize.Vector, 1, result & 1);
  return true;
}

/** Leaves the match in `pattern.offsets`, which must be read before any of the program's code can run. */
export function matchFrom(pattern: Pattern, subject: string, start: int): boolean {
  const isUnit = subject.length === 1 && start === 0 && pattern.groupCount === 1 && charCodeOf(subject, 0) <= 0xff;
  const isMatch = isUnit ? matchUnit(pattern, subject, charCodeOf(subject, 0)) : matchOnce(pattern, subject, start);
  if (isMatch) recordMatch(pattern, subject, pattern.offsets, 0);
  return isMatch;
}

function matchEverywhereOnHost(pattern: Pattern, subject: string, most: int): Vector | undefined {
  const offsets = matchPatternEverywhere(pattern.id, pattern.source, pattern.flagText, subject, most);
  const matchCount = offsets === undefined ? 0 : groupTotal(offsets) / pattern.groupCount;
  countCrossings(pattern, 1 + ((matchCount / MATCHES_PER_CROSSING) | 0));
  return offsets;
}

function copyOffsets(offsets: Vector, groupCount: int, room: int): Vector {
  const copy = allocateOffsets(room);
  moveBytes(copy, CellSize.Vector, offsets, CellSize.Vector, groupCount << 3);
  return copy;
}

function gatherMatches(pattern: Pattern, subject: string, most: int): Vector | undefined {
  const { offsets, groupCount } = pattern;
  let gathered = scratchOffsets;
  let total = 0;
  for (let start = 0, count = 0; start <= subject.length && count < most; count++) {
    checkpoint();
    const verdict = runProgram(pattern, subject, start);
    if (verdict === Verdict.No) break;
    if (verdict === Verdict.Unknown) return matchEverywhereOnHost(pattern, subject, most);
    if (total + groupCount > groupTotal(gathered)) {
      if (total > MAX_GATHERED_GROUPS) return matchEverywhereOnHost(pattern, subject, most);
      gathered = copyOffsets(gathered, total, total << 1);
    }
    for (let group = 0; group < groupCount; group++, total++) {
      store(Unit.I32, gathered, CellSize.Vector, total << 1, groupStart(offsets, group));
      store(Unit.I32, gathered, CellSize.Vector + 4, total << 1, groupEnd(offsets, group));
    }
    start = groupEnd(offsets, 0);
    // This may land inside a surrogate pair, where a program with the `u` flag gives up.
    if (start === groupStart(offsets, 0)) start++;
  }
  return total === 0 ? undefined : copyOffsets(gathered, total, total);
}

/** The matches of a global search: all of them, or the first `most`. */
export function matchEverywhere(pattern: Pattern, subject: string, most?: int): Vector | undefined {
  const offsets = gatherMatches(pattern, subject, most ?? subject.length + 1);
  if (offsets !== undefined) recordMatch(pattern, subject, offsets, groupTotal(offsets) - pattern.groupCount);
  return offsets;
}
