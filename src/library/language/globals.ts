/** https://tc39.es/ecma262/#sec-globaldeclarationinstantiation */
import {
  addProperty,
  append,
  charCodeOf,
  defineValue,
  deleteProperty,
  findOwn,
  globalLexicals,
  globalObject,
  hasOwnProperty,
  internString,
  isExtensible,
  NO_PROPERTY,
  ownAttributes,
  setProperty,
  substring,
  throwSyntaxError,
  throwTypeError,
  writeProperty,
} from '../core';
import { call, hasBits, HOLE, type int, NONE, type Value } from '../intrinsics';
import { type FunctionInfo, PropertyFlag, type Vector } from '../layout.generated';
import { newClosure } from '../operators';

const COMMA = 44;
const VAR_FLAGS = PropertyFlag.Writable | PropertyFlag.Enumerable;

/** Gives the completion value. */
export function runScript(info: FunctionInfo): Value {
  return call(newClosure(info, NONE), globalObject, undefined);
}

/** The Keys in a list where each name is followed by a comma. */
function splitNames(list: string): string[] {
  const names: string[] = [];
  for (let start = 0, end = 0; end < list.length; end++) {
    if (charCodeOf(list, end) !== COMMA) continue;
    append(names, internString(substring(list, start, end)));
    start = end + 1;
  }
  return names;
}

function throwRedeclaration(name: string): never {
  throwSyntaxError("Identifier '" + name + "' has already been declared");
}

function varFlags(isDeletable: boolean): int {
  return isDeletable ? PropertyFlag.Plain : VAR_FLAGS;
}

export function checkGlobalLexicals(list: string): void {
  const names = splitNames(list);
  for (let i = 0; i < names.length; i++) {
    const flags = ownAttributes(globalObject, names[i]);
    const isPermanent = flags !== NO_PROPERTY && !hasBits(flags, PropertyFlag.Configurable);
    if (isPermanent || hasOwnProperty(globalLexicals, names[i])) throwRedeclaration(names[i]);
  }
}

export function checkGlobalVars(list: string, areFunctions: boolean): void {
  const names = splitNames(list);
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    if (hasOwnProperty(globalLexicals, name)) throwRedeclaration(name);
    const flags = ownAttributes(globalObject, name);
    if (flags === NO_PROPERTY) {
      if (!isExtensible(globalObject)) throwTypeError('Cannot add property ' + name + ', object is not extensible');
    } else if (areFunctions && !hasBits(flags, PropertyFlag.Configurable) && flags !== VAR_FLAGS) {
      throwTypeError('Cannot redefine property: ' + name);
    }
  }
}

export function declareGlobalLexicals(list: string, areWritable: boolean): void {
  const names = splitNames(list);
  for (let i = 0; i < names.length; i++)
    addProperty(globalLexicals, names[i], HOLE, areWritable ? PropertyFlag.Writable : 0);
}

export function initialiseGlobalLexical(name: string, value: Value): void {
  writeProperty(globalLexicals, findOwn(globalLexicals.$shape, name), value);
}

/** Skips a name that cannot be declared, which after the checks can only be that of a function in a block. */
export function declareGlobalVars(list: string, areDeletable: boolean): void {
  const names = splitNames(list);
  for (let i = 0; i < names.length && isExtensible(globalObject); i++) {
    if (hasOwnProperty(globalObject, names[i]) || hasOwnProperty(globalLexicals, names[i])) continue;
    addProperty(globalObject, names[i], undefined, varFlags(areDeletable));
  }
}

export function declareGlobalFunction(name: string, info: FunctionInfo, scope: Vector, isDeletable: boolean): void {
  const isPermanent = ownAttributes(globalObject, name) === VAR_FLAGS;
  defineValue(globalObject, name, newClosure(info, scope), varFlags(isDeletable && !isPermanent));
}

/** Annex B: a function in a block is also assigned to a global, unless a lexical declaration has its name. */
export function setGlobalBlockFunction(name: string, value: Value): void {
  if (!hasOwnProperty(globalLexicals, name)) setProperty(globalObject, name, value, false);
}

export function deleteGlobal(name: string): boolean {
  return !hasOwnProperty(globalLexicals, name) && deleteProperty(globalObject, name);
}
