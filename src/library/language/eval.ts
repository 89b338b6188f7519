/** Code from text: https://tc39.es/ecma262/#sec-eval-x */
import { addProperty, defineGlobal, hasOwnProperty, newDictionary } from '../core';
import { call, identical, isString, NONE, type Value } from '../intrinsics';
import { type FunctionInfo, type JSObject, PropertyFlag, type Vector } from '../layout.generated';
import { newClosure } from '../operators';
import { runScript } from './globals';

/** A host service. A direct eval passes its site, which says what its scope holds. */
declare function compileEval(text: string, site: FunctionInfo | undefined): FunctionInfo;

const evalFunction = {
  eval(text: Value): Value {
    return isString(text) ? runScript(compileEval(text, undefined)) : text;
  },
}.eval;
defineGlobal('eval', evalFunction);

/** @inline */
export function isEvalFunction(value: Value): boolean {
  return identical(value, evalFunction);
}

/** For a function that the host has compiled alone. */
export function closureOf(info: FunctionInfo): Value {
  return newClosure(info, NONE);
}

export function evalDirectly(text: Value, site: FunctionInfo, scope: Vector): Value {
  return isString(text) ? call(newClosure(compileEval(text, site), scope), undefined, undefined) : text;
}

/** The object for the variables that sloppy evals declare in a function. */
export function newEvalVariables(): JSObject {
  return newDictionary(null);
}

export function declareEvalVar(variables: JSObject, name: string): void {
  if (!hasOwnProperty(variables, name)) addProperty(variables, name, undefined, PropertyFlag.Plain);
}
