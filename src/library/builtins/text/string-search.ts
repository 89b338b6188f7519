/** The methods of strings that search: https://tc39.es/ecma262/#sec-properties-of-the-string-prototype-object */
import {
  StringPrototype,
  append,
  charCodeOf,
  checkpoint,
  concatStrings,
  defineMethods,
  findText,
  invoke,
  isCallable,
  matchAllSymbol,
  matchSymbol,
  replaceSymbol,
  searchSymbol,
  splitSymbol,
  stringFromCode,
  substring,
  throwNotCallable,
  throwTypeError,
  toNumber,
  toString,
  toUint32,
  type Dynamic,
} from '../../core/index';
import { call, isNullish, isObject, isString, type Value, type int } from '../../intrinsics';
import { appendSubstring, appendText, builtString, newBuilder } from './builder';
import { createRegExp, isRegExp } from './regexp-object';
import { clampedPosition, receiverText, requireReceiver } from './string-arguments';
import { isLiteralReplacer, replacementFor } from './substitution';
import { containsUnit, hasTextAt } from './units';

const GLOBAL_FLAG = 0x67;

/** @inline */
function toSearchText(value: Value, method: string): string {
  if (isString(value)) return value;
  if (isRegExp(value)) {
    throwTypeError('First argument to String.prototype.' + method + ' must not be a regular expression');
  }
  return toString(value);
}

/**
 * The method by which an object takes a search over, if it has one.
 * @inline
 */
function delegateOf(searcher: Value, symbol: symbol): Value {
  if (!isObject(searcher)) return undefined;
  const method = (searcher as Dynamic)[symbol];
  return isCallable(method) ? method : isNullish(method) ? undefined : throwNotCallable(method, undefined);
}

function requireGlobalFlag(searcher: Value, method: string): void {
  if (!isRegExp(searcher)) return;
  const flags = (searcher as Dynamic).flags;
  if (isNullish(flags) || !containsUnit(toString(flags), GLOBAL_FLAG)) {
    throwTypeError('String.prototype.' + method + ' called with a non-global RegExp argument');
  }
}

/** @inline */
function searchByRegExp(receiver: Value, searcher: Value, symbol: symbol, flags: string): Value {
  const delegate = delegateOf(searcher, symbol);
  if (delegate !== undefined) return call(delegate, searcher, undefined, receiver);
  const text = toString(receiver);
  return invoke(createRegExp(searcher, flags), symbol, text);
}

/** @inline */
export function toReplacer(value: Value): Value {
  return isCallable(value) ? value : toString(value);
}

/** The most pieces that a split may give, saturated to an int32. */
export function toSplitLimit(limit: Value): int {
  const count = limit === undefined ? Infinity : toUint32(limit);
  return count > 0x7fffffff ? 0x7fffffff : count | 0;
}

export function replaceRange(text: string, start: int, end: int, replacement: string): string {
  return concatStrings(concatStrings(substring(text, 0, start), replacement), substring(text, end, text.length));
}

function replaceFirstText(text: string, target: string, replacer: Value): string {
  const start = findText(text, target, 0);
  if (start < 0) return text;
  const replacement = isLiteralReplacer(replacer)
    ? replacer
    : replacementFor(replacer, text, start, [target], undefined);
  return replaceRange(text, start, start + target.length, replacement);
}

export function replaceEveryText(text: string, target: string, replacer: Value): string {
  let start = findText(text, target, 0);
  if (start < 0) return text;
  const builder = newBuilder();
  const isLiteral = isLiteralReplacer(replacer);
  const step = target.length === 0 ? 1 : target.length;
  let copied = 0;
  while (start >= 0) {
    appendSubstring(builder, text, copied, start);
    appendText(builder, isLiteral ? replacer : replacementFor(replacer, text, start, [target], undefined));
    copied = start + target.length;
    start = start + step > text.length ? -1 : findText(text, target, start + step);
  }
  appendSubstring(builder, text, copied, text.length);
  return builtString(builder);
}

function splitByText(text: string, separator: string, limit: int): Value[] {
  const pieces: Value[] = [];
  if (separator.length === 0) {
    const count = limit < text.length ? limit : text.length;
    for (let index = 0; index < count; index++) append(pieces, stringFromCode(charCodeOf(text, index)));
    return pieces;
  }
  for (let start = 0; start <= text.length && pieces.length < limit;) {
    const found = findText(text, separator, start);
    const end = found < 0 ? text.length : found;
    append(pieces, substring(text, start, end));
    start = end + separator.length;
  }
  return pieces;
}

defineMethods(StringPrototype, {
  indexOf(search: Value, position?: Value): int {
    const text = receiverText(this, 'indexOf');
    const target = toString(search);
    return findText(text, target, position === undefined ? 0 : clampedPosition(position, text.length));
  },

  lastIndexOf(search: Value, position?: Value): int {
    const text = receiverText(this, 'lastIndexOf');
    const target = toString(search);
    const number = position === undefined ? NaN : toNumber(position);
    const last = text.length - target.length;
    if (last < 0) return -1;
    let index = number === number ? clampedPosition(number, last) : last;
    if (target.length === 0) return index;
    const first = charCodeOf(target, 0);
    while (index >= 0 && !(charCodeOf(text, index) === first && hasTextAt(text, target, index))) {
      checkpoint();
      index--;
    }
    return index;
  },

  includes(search: Value, position?: Value): boolean {
    const text = receiverText(this, 'includes');
    const target = toSearchText(search, 'includes');
    return findText(text, target, position === undefined ? 0 : clampedPosition(position, text.length)) >= 0;
  },

  startsWith(search: Value, position?: Value): boolean {
    const text = receiverText(this, 'startsWith');
    const target = toSearchText(search, 'startsWith');
    return hasTextAt(text, target, position === undefined ? 0 : clampedPosition(position, text.length));
  },

  endsWith(search: Value, position?: Value): boolean {
    const text = receiverText(this, 'endsWith');
    const target = toSearchText(search, 'endsWith');
    const end = position === undefined ? text.length : clampedPosition(position, text.length);
    return hasTextAt(text, target, end - target.length);
  },

  match(searcher: Value): Value {
    requireReceiver(this, 'match');
    return searchByRegExp(this, searcher, matchSymbol, '');
  },

  matchAll(searcher: Value): Value {
    requireReceiver(this, 'matchAll');
    requireGlobalFlag(searcher, 'matchAll');
    return searchByRegExp(this, searcher, matchAllSymbol, 'g');
  },

  search(searcher: Value): Value {
    requireReceiver(this, 'search');
    return searchByRegExp(this, searcher, searchSymbol, '');
  },

  replace(searcher: Value, replacement: Value): Value {
    requireReceiver(this, 'replace');
    const delegate = delegateOf(searcher, replaceSymbol);
    if (delegate !== undefined) return call(delegate, searcher, undefined, this, replacement);
    return replaceFirstText(toString(this), toString(searcher), toReplacer(replacement));
  },

  replaceAll(searcher: Value, replacement: Value): Value {
    requireReceiver(this, 'replaceAll');
    requireGlobalFlag(searcher, 'replaceAll');
    const delegate = delegateOf(searcher, replaceSymbol);
    if (delegate !== undefined) return call(delegate, searcher, undefined, this, replacement);
    return replaceEveryText(toString(this), toString(searcher), toReplacer(replacement));
  },

  split(separator: Value, limit: Value): Value {
    requireReceiver(this, 'split');
    const delegate = delegateOf(separator, splitSymbol);
    if (delegate !== undefined) return call(delegate, separator, undefined, this, limit);
    const text = toString(this);
    const count = toSplitLimit(limit);
    if (separator === undefined) return count === 0 ? [] : [text];
    return splitByText(text, toString(separator), count);
  },
});
