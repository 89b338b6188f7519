/** Running a RegExp once: https://tc39.es/ecma262/#sec-regexpexec */
import {
  addTransition,
  allocateElements,
  allocateObject,
  append,
  ArrayPrototype,
  checkpoint,
  createDataProperty,
  createObject,
  describe,
  type Dynamic,
  isCallable,
  listFromValues,
  rootShape,
  setValueAt,
  throwTypeError,
  toLength,
  toString,
  writeProperty,
} from '../../core/index';
import { call, identical, isObject, type Value } from '../../intrinsics';
import { CellSize, type JSArray, Kind, PropertyFlag, ShapeFlag, Types, type Vector } from '../../layout.generated';
import { RegExpFlag, groupEnd, groupStart, groupText, matchFrom, type Pattern } from './pattern';
import { regExpExecMethod } from './regexp';
import { hasPattern, type RegExpObject } from './regexp-object';
import { throwIncompatibleReceiver } from './string-arguments';
import { codePointOf, containsUnit, unitCountOf } from './units';

/** An array with room for `index`, `input` and `groups`. */
const MATCH_ARRAY_SIZE = CellSize.JSArray + 3 * 8;
const matchArrayShape = rootShape(ArrayPrototype, Kind.Array, ShapeFlag.FastArray, Types.Any, MATCH_ARRAY_SIZE);

const shapeWithIndex = addTransition(matchArrayShape, 'index', PropertyFlag.Plain);
const shapeWithInput = addTransition(shapeWithIndex, 'input', PropertyFlag.Plain);
const shapeWithGroups = addTransition(shapeWithInput, 'groups', PropertyFlag.Plain);
const groupsShape = createObject(null).$shape;

/**
 * RegExpBuiltinExec up to the making of its result: a match is left in the offsets of the RegExp's pattern.
 * @inline
 */
export function advanceRegExp(regExp: RegExpObject, subject: string): boolean {
  const lastIndex = toLength(regExp.lastIndex);
  const pattern = regExp.$$pattern;
  if ((pattern.flagBits & (RegExpFlag.Global | RegExpFlag.Sticky)) === 0) return matchFrom(pattern, subject, 0);
  const isMatch = lastIndex <= subject.length && matchFrom(pattern, subject, lastIndex | 0);
  regExp.lastIndex = isMatch ? groupEnd(pattern.offsets, 0) : 0;
  return isMatch;
}

/** The `groups` object for a list with one value for each group. Of groups that share a name, one at most took part. */
export function namedGroupsOf(pattern: Pattern, values: Value[]): Value {
  const names = pattern.groupNames;
  if (names === undefined) return undefined;
  const groups = allocateObject(groupsShape, Kind.Ordinary, groupsShape.$instanceSize) as Dynamic;
  for (let group = 1; group < names.length; group++) {
    const name = names[group];
    // With no prototype, an assignment defines.
    if (name !== undefined && (values[group] !== undefined || groups[name] === undefined)) groups[name] = values[group];
  }
  return groups;
}

function matchIndices(pattern: Pattern, offsets: Vector): Value {
  const indices: Value[] = [];
  for (let group = 0; group < pattern.groupCount; group++) {
    const start = groupStart(offsets, group);
    append(indices, start < 0 ? undefined : [start, groupEnd(offsets, group)]);
  }
  createDataProperty(indices as Value as JSArray, 'groups', namedGroupsOf(pattern, indices));
  return indices;
}

export function builtinExec(regExp: RegExpObject, subject: string): Dynamic | null {
  if (!advanceRegExp(regExp, subject)) return null;
  const pattern = regExp.$$pattern;
  const offsets = pattern.offsets;
  const count = pattern.groupCount;
  const elements = allocateElements(count);
  for (let group = 0; group < count; group++) {
    setValueAt(elements, group, groupText(subject, offsets, group));
  }
  const groups = pattern.groupNames && namedGroupsOf(pattern, listFromValues(elements, count, Types.Any));
  const result = allocateObject(shapeWithGroups, Kind.Array, MATCH_ARRAY_SIZE) as JSArray;
  result.$elements = elements;
  result.$length = count;
  writeProperty(result, shapeWithIndex.$added, groupStart(offsets, 0));
  writeProperty(result, shapeWithInput.$added, subject);
  writeProperty(result, shapeWithGroups.$added, groups);
  if ((pattern.flagBits & RegExpFlag.HasIndices) !== 0) {
    createDataProperty(result, 'indices', matchIndices(pattern, offsets));
  }
  return result as Value as Dynamic;
}

/** RegExpExec, once the object's `exec` has been read. */
export function execWith(exec: Value, regExp: Dynamic, subject: string): Dynamic | null {
  if (identical(exec, regExpExecMethod) || !isCallable(exec)) {
    return hasPattern(regExp)
      ? builtinExec(regExp, subject)
      : throwIncompatibleReceiver('RegExp.prototype.exec', regExp);
  }
  const result = call(exec, regExp, undefined, subject);
  if (result !== null && !isObject(result)) throwTypeError(describe(result) + ' is not an object or null');
  return result as Dynamic | null;
}

export function regExpExec(regExp: Dynamic, subject: string): Dynamic | null {
  checkpoint();
  return execWith(regExp.exec, regExp, subject);
}

export function hasFlagLetter(flags: string, letter: string): boolean {
  return containsUnit(flags, codePointOf(letter, 0));
}

export function isFullUnicode(flags: string): boolean {
  return hasFlagLetter(flags, 'u') || hasFlagLetter(flags, 'v');
}

export function advanceStringIndex(subject: string, index: number, fullUnicode: boolean): number {
  return index + (fullUnicode && index < subject.length ? unitCountOf(codePointOf(subject, index | 0)) : 1);
}

/** The text of one of a global search's matches. If it is empty, this moves the search on. */
export function takeGlobalMatch(regExp: Dynamic, result: Dynamic, subject: string, fullUnicode: boolean): string {
  const matched = toString(result[0]);
  if (matched.length === 0) regExp.lastIndex = advanceStringIndex(subject, toLength(regExp.lastIndex), fullUnicode);
  return matched;
}
