/**
 * A pristine RegExp is one whose searches no program can watch: it has no properties of its own but a plain
 * `lastIndex`, and inherits the original `exec` and flag getters. Its matches can all be found in one crossing.
 */
import { RegExpPrototype, findOwn, isPristine } from '../../core/index';
import { guessShape, identical, isNone, isNumber, knownAccessor, type Value } from '../../intrinsics';
import type { Pattern } from './pattern';
import { regExpExecMethod } from './regexp';
import { allocateRegExp, type RegExpObject } from './regexp-object';

const pristineShape = allocateRegExp(RegExpPrototype, {} as Pattern).$shape;

const flagsAccessor = currentAccessor('flags');
const hasIndicesAccessor = currentAccessor('hasIndices');
const globalAccessor = currentAccessor('global');
const ignoreCaseAccessor = currentAccessor('ignoreCase');
const multilineAccessor = currentAccessor('multiline');
const dotAllAccessor = currentAccessor('dotAll');
const unicodeAccessor = currentAccessor('unicode');
const unicodeSetsAccessor = currentAccessor('unicodeSets');
const stickyAccessor = currentAccessor('sticky');

function currentAccessor(key: string): Value {
  const property = findOwn(RegExpPrototype.$shape, key);
  return isNone(property) ? undefined : property.$value;
}

/** @inline */
function keepsAccessor(regExp: RegExpObject, key: string, original: Value): boolean {
  return identical(knownAccessor(regExp, key), original) || identical(currentAccessor(key), original);
}

export function isPristineRegExp(object: Value): object is RegExpObject {
  const regExp = object as RegExpObject;
  if (!identical(regExp.$shape, pristineShape)) return false;
  guessShape(regExp);
  return (
    isNumber(regExp.lastIndex) &&
    isPristine(regExp, 'exec', regExpExecMethod) &&
    keepsAccessor(regExp, 'flags', flagsAccessor) &&
    keepsAccessor(regExp, 'hasIndices', hasIndicesAccessor) &&
    keepsAccessor(regExp, 'global', globalAccessor) &&
    keepsAccessor(regExp, 'ignoreCase', ignoreCaseAccessor) &&
    keepsAccessor(regExp, 'multiline', multilineAccessor) &&
    keepsAccessor(regExp, 'dotAll', dotAllAccessor) &&
    keepsAccessor(regExp, 'unicode', unicodeAccessor) &&
    keepsAccessor(regExp, 'unicodeSets', unicodeSetsAccessor) &&
    keepsAccessor(regExp, 'sticky', stickyAccessor)
  );
}
