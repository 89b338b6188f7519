/**
 * The methods through which strings search by RegExp, each with a fast path for a pristine one:
 * https://tc39.es/ecma262/#sec-regexp.prototype-%symbol.match%
 */
import {
  RegExpPrototype,
  append,
  checkpoint,
  construct,
  defineMethods,
  isPristine,
  lengthOfArrayLike,
  matchSymbol,
  replaceSymbol,
  sameValue,
  searchSymbol,
  speciesConstructor,
  splitSymbol,
  substring,
  spliceMatches,
  flatten,
  throwInvalidStringLength,
  toLength,
  toString,
  type Dynamic,
} from '../../core/index';
import { identical, isNone, isString, type Value, type int } from '../../intrinsics';
import { appendSubstring, appendText, builtString, newBuilder } from './builder';
import {
  ALL_MATCHES,
  RegExpFlag,
  copyOffsets,
  gathered,
  groupEnd,
  groupStart,
  groupText,
  listCaptures,
  matchEverywhere,
  matchFrom,
  type Pattern,
} from './pattern';
import { RegExpConstructor, regExpLikeReceiver } from './regexp';
import {
  advanceRegExp,
  advanceStringIndex,
  builtinExec,
  hasFlagLetter,
  isFullUnicode,
  namedGroupsOf,
  regExpExec,
  takeGlobalMatch,
} from './regexp-exec';
import type { RegExpObject } from './regexp-object';
import { isPristineRegExp } from './regexp-pristine';
import { clampedPosition } from './string-arguments';
import { replaceRange, toReplacer, toSplitLimit } from './string-search';
import { appendTemplate, isLiteralReplacer, replacementFor, type Captures } from './substitution';
import type { Vector } from '../../layout.generated';

function matchPristine(regExp: RegExpObject, subject: string): Value {
  const pattern = regExp.$$pattern;
  if ((pattern.flagBits & RegExpFlag.Global) === 0) return builtinExec(regExp, subject);
  regExp.lastIndex = 0;
  const offsets = matchEverywhere(pattern, subject, ALL_MATCHES);
  if (offsets === undefined) return null;
  const matches: Value[] = [];
  for (let group = 0; group < gathered.total; group += pattern.groupCount) {
    append(matches, groupText(subject, offsets, group));
  }
  return matches;
}

function matchObservably(regExp: Dynamic, subject: string): Value {
  const flags = toString(regExp.flags);
  if (!hasFlagLetter(flags, 'g')) return regExpExec(regExp, subject);
  regExp.lastIndex = 0;
  const matches: Value[] = [];
  for (let result = regExpExec(regExp, subject); result !== null; result = regExpExec(regExp, subject)) {
    append(matches, takeGlobalMatch(regExp, result, subject, isFullUnicode(flags)));
  }
  return matches.length === 0 ? null : matches;
}

function replacementAt(replacer: Value, pattern: Pattern, subject: string, offsets: Vector, group: int): string {
  const captures = listCaptures(pattern, subject, offsets, group);
  return replacementFor(replacer, subject, groupStart(offsets, group), captures, namedGroupsOf(pattern, captures));
}

function replaceFirstPristine(regExp: RegExpObject, subject: string, replacer: Value): string {
  if (!advanceRegExp(regExp, subject)) return subject;
  const pattern = regExp.$$pattern;
  const start = groupStart(pattern.offsets, 0);
  const end = groupEnd(pattern.offsets, 0);
  if (isLiteralReplacer(replacer)) return replaceRange(subject, start, end, replacer);
  return replaceRange(subject, start, end, replacementAt(replacer, pattern, subject, pattern.offsets, 0));
}

function replaceEveryPristine(regExp: RegExpObject, subject: string, replacer: Value): string {
  const pattern = regExp.$$pattern;
  regExp.lastIndex = 0;
  const offsets = matchEverywhere(pattern, subject, ALL_MATCHES);
  if (offsets === undefined) return subject;
  const { total } = gathered;
  if (!isLiteralReplacer(replacer))
    return replaceEach(pattern, subject, replacer, copyOffsets(offsets, total, total), total);
  const result = spliceMatches(subject, offsets, total, pattern.groupCount, flatten(replacer));
  return isNone(result) ? throwInvalidStringLength() : result;
}

function replaceEach(pattern: Pattern, subject: string, replacer: Value, offsets: Vector, total: int): string {
  const builder = newBuilder();
  let copied = 0;
  for (let group = 0; group < total; group += pattern.groupCount) {
    const start = groupStart(offsets, group);
    appendSubstring(builder, subject, copied, start);
    if (isString(replacer) && pattern.groupNames === undefined) {
      appendTemplate(builder, replacer, subject, start, listCaptures(pattern, subject, offsets, group), undefined);
    } else {
      appendText(builder, replacementAt(replacer, pattern, subject, offsets, group));
    }
    copied = groupEnd(offsets, group);
  }
  appendSubstring(builder, subject, copied, subject.length);
  return builtString(builder);
}

function collectResults(regExp: Dynamic, subject: string): Dynamic[] {
  const flags = toString(regExp.flags);
  const isGlobal = hasFlagLetter(flags, 'g');
  if (isGlobal) regExp.lastIndex = 0;
  const results: Dynamic[] = [];
  for (let result = regExpExec(regExp, subject); result !== null; result = regExpExec(regExp, subject)) {
    append(results, result);
    if (!isGlobal) break;
    takeGlobalMatch(regExp, result, subject, isFullUnicode(flags));
  }
  return results;
}

function replaceObservably(regExp: Dynamic, subject: string, replacer: Value): string {
  const results = collectResults(regExp, subject);
  const builder = newBuilder();
  let copied = 0;
  for (let index = 0; index < results.length; index++) {
    const result = results[index];
    const groupCount = lengthOfArrayLike(result);
    const matched = toString(result[0]);
    const position = clampedPosition(result.index, subject.length);
    const captures: Captures = [matched];
    for (let group = 1; group < groupCount; group++) {
      checkpoint();
      const capture = result[group];
      append(captures, capture === undefined ? undefined : toString(capture));
    }
    const replacement = replacementFor(replacer, subject, position, captures, result.groups);
    if (position < copied) continue;
    appendSubstring(builder, subject, copied, position);
    appendText(builder, replacement);
    copied = position + matched.length;
  }
  appendSubstring(builder, subject, copied, subject.length);
  return builtString(builder);
}

function searchObservably(regExp: Dynamic, subject: string): Value {
  const previous = regExp.lastIndex;
  if (!sameValue(previous, 0)) regExp.lastIndex = 0;
  const result = regExpExec(regExp, subject);
  if (!sameValue(regExp.lastIndex, previous)) regExp.lastIndex = previous;
  return result === null ? -1 : result.index;
}

/** A split finds the matches of a global search, less the empty ones at the start of a piece or the end of the subject. */
function splitByPattern(pattern: Pattern, subject: string, limit: int): Value[] {
  const pieces: Value[] = [];
  if (limit === 0) return pieces;
  // Each piece passes over one empty match at most.
  const offsets = matchEverywhere(pattern, subject, limit < subject.length ? 2 * limit : ALL_MATCHES);
  let start = 0;
  if (offsets !== undefined) {
    if (subject.length === 0) return pieces;
    for (let first = 0; first < gathered.total && pieces.length < limit; first += pattern.groupCount) {
      if (groupEnd(offsets, first) === start || groupStart(offsets, first) === subject.length) continue;
      append(pieces, substring(subject, start, groupStart(offsets, first)));
      for (let group = 1; group < pattern.groupCount && pieces.length < limit; group++) {
        append(pieces, groupText(subject, offsets, first + group));
      }
      start = groupEnd(offsets, first);
    }
  }
  if (pieces.length < limit) append(pieces, substring(subject, start, subject.length));
  return pieces;
}

function splitObservably(splitter: Dynamic, subject: string, limit: int, fullUnicode: boolean): Value[] {
  const pieces: Value[] = [];
  const length = subject.length;
  if (limit === 0 || (length === 0 && regExpExec(splitter, subject) !== null)) return pieces;
  let start = 0;
  let position = 0;
  while (position < length && pieces.length < limit) {
    splitter.lastIndex = position;
    const result = regExpExec(splitter, subject);
    const end = result === null ? start : clampedPosition(toLength(splitter.lastIndex), length);
    if (result === null || end === start) {
      position = advanceStringIndex(subject, position, fullUnicode) | 0;
      continue;
    }
    append(pieces, substring(subject, start, position));
    const groupCount = pieces.length < limit ? lengthOfArrayLike(result) : 0;
    for (let group = 1; group < groupCount && pieces.length < limit; group++) {
      checkpoint();
      append(pieces, result[group]);
    }
    position = start = end;
  }
  if (pieces.length < limit) append(pieces, substring(subject, start, length));
  return pieces;
}

/** Whether making the sticky copy that a split runs, and converting its limit, would run none of the program's code. */
function splitsUnobserved(regExp: RegExpObject, species: Value, limit: Value): boolean {
  return (
    identical(species, RegExpConstructor) &&
    (limit === undefined || typeof limit === 'number') &&
    (regExp.$$pattern.flagBits & RegExpFlag.Sticky) === 0 &&
    isPristine(regExp, matchSymbol, matchMethod)
  );
}

defineMethods(RegExpPrototype, {
  [matchSymbol](value: Value): Value {
    const regExp = regExpLikeReceiver(this, '@@match');
    const subject = toString(value);
    return isPristineRegExp(regExp) ? matchPristine(regExp, subject) : matchObservably(regExp, subject);
  },

  [replaceSymbol](value: Value, replacement: Value): string {
    const regExp = regExpLikeReceiver(this, '@@replace');
    const subject = toString(value);
    const replacer = toReplacer(replacement);
    if (!isPristineRegExp(regExp)) return replaceObservably(regExp, subject, replacer);
    if ((regExp.$$pattern.flagBits & RegExpFlag.Global) === 0) return replaceFirstPristine(regExp, subject, replacer);
    return replaceEveryPristine(regExp, subject, replacer);
  },

  [searchSymbol](value: Value): Value {
    const regExp = regExpLikeReceiver(this, '@@search');
    const subject = toString(value);
    if (!isPristineRegExp(regExp)) return searchObservably(regExp, subject);
    return matchFrom(regExp.$$pattern, subject, 0) ? groupStart(regExp.$$pattern.offsets, 0) : -1;
  },

  [splitSymbol](value: Value, limit: Value): Value {
    const regExp = regExpLikeReceiver(this, '@@split');
    const subject = toString(value);
    const species = speciesConstructor(regExp, RegExpConstructor);
    if (isPristineRegExp(regExp) && splitsUnobserved(regExp, species, limit)) {
      return splitByPattern(regExp.$$pattern, subject, toSplitLimit(limit));
    }
    const flags = toString(regExp.flags);
    const splitter = construct(species, [regExp, hasFlagLetter(flags, 'y') ? flags : flags + 'y'], species);
    return splitObservably(splitter as Dynamic, subject, toSplitLimit(limit), isFullUnicode(flags));
  },
});

const matchMethod: Value = (RegExpPrototype as Dynamic)[matchSymbol];
