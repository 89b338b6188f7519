/** RegExp, its accessors, `exec` and `test`: https://tc39.es/ecma262/#sec-regexp-regular-expression-objects */
import {
  RegExpPrototype,
  charCodeOf,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineSpecies,
  describe,
  prototypeFromConstructor,
  throwTypeError,
  toString,
  type Dynamic,
} from '../../core/index';
import { identical, isObject, type Value, type int } from '../../intrinsics';
import { appendText, appendUnit, builtString, newBuilder } from './builder';
import { RegExpFlag, formatRegExpFlags } from './pattern';
import { advanceRegExp, builtinExec, execWith } from './regexp-exec';
import { allocateRegExp, hasPattern, isRegExp, toPattern, type RegExpObject } from './regexp-object';
import { throwIncompatibleReceiver } from './string-arguments';
import { Char } from './units';

export function RegExpConstructor(pattern: Value, flags: Value): Value {
  const isRegExpLike = isRegExp(pattern);
  if (new.target === undefined && isRegExpLike && flags === undefined) {
    if (identical((pattern as Dynamic).constructor, RegExpConstructor)) return pattern;
  }
  let source = pattern;
  if (hasPattern(pattern)) {
    source = pattern.$$pattern.source;
    if (flags === undefined) flags = pattern.$$pattern.flagText;
  } else if (isRegExpLike) {
    source = (pattern as Dynamic).source;
    if (flags === undefined) flags = (pattern as Dynamic).flags;
  }
  return allocateRegExp(prototypeFromConstructor(new.target, RegExpPrototype), toPattern(source, flags));
}

defineConstructor(RegExpConstructor, RegExpPrototype);
defineSpecies(RegExpConstructor);
defineGlobal('RegExp', RegExpConstructor);

/** @inline */
export function regExpLikeReceiver(value: Value, method: string): Dynamic {
  return isObject(value) ? (value as Dynamic) : throwIncompatibleReceiver('RegExp.prototype.' + method, value);
}

/** @inline */
function regExpReceiver(value: Value, method: string): RegExpObject {
  return hasPattern(value) ? value : throwIncompatibleReceiver('RegExp.prototype.' + method, value);
}

/** RegExp.prototype is no RegExp, yet its getters accept it. */
function requirePrototypeItself(value: Value, getter: string): void {
  if (identical(value, RegExpPrototype)) return;
  const receiver = isObject(value) ? 'non-RegExp object' : 'non-object ' + describe(value);
  throwTypeError('RegExp.prototype.' + getter + ' getter called on ' + receiver);
}

function readFlag(value: Value, flag: int, getter: string): boolean | undefined {
  if (hasPattern(value)) return (value.$$pattern.flagBits & flag) !== 0;
  requirePrototypeItself(value, getter);
  return undefined;
}

function lineTerminatorEscape(unit: int): string | undefined {
  if (unit === Char.LineFeed) return 'n';
  if (unit === Char.CarriageReturn) return 'r';
  if (unit === Char.LineSeparator) return 'u2028';
  return unit === Char.ParagraphSeparator ? 'u2029' : undefined;
}

/** Spells a source so that it can stand between the slashes of a literal. */
function escapeSource(source: string): string {
  if (source.length === 0) return '(?:)';
  const builder = newBuilder();
  let isEscaped = false;
  let isInClass = false;
  for (let index = 0; index < source.length; index++) {
    const unit = charCodeOf(source, index);
    const escape = lineTerminatorEscape(unit);
    if (!isEscaped) {
      if (escape !== undefined || (unit === Char.Slash && !isInClass)) appendUnit(builder, Char.Backslash);
      if (unit === Char.OpenBracket) isInClass = true;
      if (unit === Char.CloseBracket) isInClass = false;
    }
    if (escape === undefined) appendUnit(builder, unit);
    else appendText(builder, escape);
    isEscaped = !isEscaped && unit === Char.Backslash;
  }
  return builtString(builder);
}

defineMethods(RegExpPrototype, {
  exec(subject: Value): Value {
    return builtinExec(regExpReceiver(this, 'exec'), toString(subject));
  },

  test(subject: Value): boolean {
    const regExp = regExpLikeReceiver(this, 'test');
    const text = toString(subject);
    const exec = regExp.exec;
    if (identical(exec, regExpExecMethod) && hasPattern(regExp)) return advanceRegExp(regExp, text);
    return execWith(exec, regExp, text) !== null;
  },

  toString(): string {
    const regExp = regExpLikeReceiver(this, 'toString');
    return '/' + toString(regExp.source) + '/' + toString(regExp.flags);
  },

  compile(pattern: Value, flags: Value): Value {
    const regExp = regExpReceiver(this, 'compile');
    if (hasPattern(pattern) && flags !== undefined) {
      throwTypeError('Cannot supply flags when constructing one RegExp from another');
    }
    regExp.$$pattern = hasPattern(pattern) ? pattern.$$pattern : toPattern(pattern, flags);
    regExp.lastIndex = 0;
    return regExp;
  },

  get source(): string {
    const regExp: Value = this;
    if (hasPattern(regExp)) return escapeSource(regExp.$$pattern.source);
    requirePrototypeItself(regExp, 'source');
    return '(?:)';
  },

  get flags(): string {
    const regExp = regExpLikeReceiver(this, 'flags');
    let bits = 0;
    if (regExp.hasIndices) bits |= RegExpFlag.HasIndices;
    if (regExp.global) bits |= RegExpFlag.Global;
    if (regExp.ignoreCase) bits |= RegExpFlag.IgnoreCase;
    if (regExp.multiline) bits |= RegExpFlag.Multiline;
    if (regExp.dotAll) bits |= RegExpFlag.DotAll;
    if (regExp.unicode) bits |= RegExpFlag.Unicode;
    if (regExp.unicodeSets) bits |= RegExpFlag.UnicodeSets;
    if (regExp.sticky) bits |= RegExpFlag.Sticky;
    return formatRegExpFlags(bits);
  },

  get hasIndices(): boolean | undefined {
    return readFlag(this, RegExpFlag.HasIndices, 'hasIndices');
  },

  get global(): boolean | undefined {
    return readFlag(this, RegExpFlag.Global, 'global');
  },

  get ignoreCase(): boolean | undefined {
    return readFlag(this, RegExpFlag.IgnoreCase, 'ignoreCase');
  },

  get multiline(): boolean | undefined {
    return readFlag(this, RegExpFlag.Multiline, 'multiline');
  },

  get dotAll(): boolean | undefined {
    return readFlag(this, RegExpFlag.DotAll, 'dotAll');
  },

  get unicode(): boolean | undefined {
    return readFlag(this, RegExpFlag.Unicode, 'unicode');
  },

  get unicodeSets(): boolean | undefined {
    return readFlag(this, RegExpFlag.UnicodeSets, 'unicodeSets');
  },

  get sticky(): boolean | undefined {
    return readFlag(this, RegExpFlag.Sticky, 'sticky');
  },
});

export const regExpExecMethod: Value = (RegExpPrototype as Dynamic).exec;
