/** Making and recognising RegExp objects: https://tc39.es/ecma262/#sec-abstract-operations-for-regexp-creation */
import {
  RegExpPrototype,
  createObjectOfKind,
  defineValue,
  matchSymbol,
  toBoolean,
  toString,
  type Dynamic,
} from '../../core/index';
import { definesProperty, guessShape, isObject, type Value } from '../../intrinsics';
import { Kind, PropertyFlag, type JSObject, type Property } from '../../layout.generated';
import type { Pattern } from './pattern';
import { patternFor } from './pattern-cache';

export interface RegExpObject extends JSObject {
  $$pattern: Pattern;
  lastIndex: Value;
}

/** @inline */
export function allocateRegExp(prototype: JSObject, pattern: Pattern): RegExpObject {
  const regExp = createObjectOfKind<RegExpObject>(prototype, Kind.Ordinary, 2);
  regExp.$$pattern = pattern;
  if (!(guessShape(regExp) && definesProperty(regExp, 'lastIndex', 0, PropertyFlag.Writable))) {
    defineValue(regExp, 'lastIndex', 0, PropertyFlag.Writable);
  }
  return regExp;
}

export function toPattern(source: Value, flags: Value): Pattern {
  return patternFor(source === undefined ? '' : toString(source), flags === undefined ? '' : toString(flags));
}

export function createRegExp(source: Value, flags: Value): RegExpObject {
  return allocateRegExp(RegExpPrototype, toPattern(source, flags));
}

/** The cache is a cell of the literal's own, so it is compiled once however often it is evaluated. */
export function regExpLiteral(cache: Property, source: string, flags: string): RegExpObject {
  if (!isObject(cache.$value)) cache.$value = patternFor(source, flags);
  return allocateRegExp(RegExpPrototype, cache.$value as Pattern);
}

/** @inline */
export function hasPattern(value: Value): value is RegExpObject {
  return '$$pattern' in (value as RegExpObject);
}

export function isRegExp(value: Value): boolean {
  if (!isObject(value)) return false;
  const matcher = (value as Dynamic)[matchSymbol];
  return matcher === undefined ? hasPattern(value) : toBoolean(matcher);
}
