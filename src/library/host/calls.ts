/** Calls between the host and the guest, and what the host needs to know when one ends. */
import { clearKeptObjects, runFinalizers } from '../builtins/collections/index';
import { runJobs } from '../builtins/control/index';
import { stringifyJson } from '../builtins/text/index';
import {
  dataDescriptor,
  definePropertyOrThrow,
  describe,
  getGlobalSlowly,
  globalObject,
  isCallable,
  listFromValues,
  setFunctionLength,
  setFunctionName,
  throwTypeError,
  toPropertyKey,
  type Dynamic,
} from '../core/index';
import { callWithList, isObject, isString, type int, type Value } from '../intrinsics';
import { PropertyFlag, Types, type Vector } from '../layout.generated';

declare function callRawFunction(index: int, values: Value[]): Value;

/** A host array arrives as a Values cell. */
export function listFromHost(values: Vector): Value[] {
  return listFromValues(values, values.$capacity, Types.Any);
}

export function callFromHost(callee: Value, thisValue: Value, values: Vector): Value {
  return callWithList(callee, thisValue, undefined, listFromHost(values));
}

export function newRawFunction(index: int, name: string, length: int): Value {
  const rawFunction = (...values: Value[]): Value => callRawFunction(index, values);
  setFunctionName(rawFunction as never, toPropertyKey(name));
  setFunctionLength(rawFunction as never, length);
  return rawFunction;
}

export function defineForHost(name: string, value: Value): void {
  definePropertyOrThrow(globalObject, toPropertyKey(name), dataDescriptor(value, PropertyFlag.Plain));
}

export function globalFunctionForHost(name: string): Value {
  const value = getGlobalSlowly(toPropertyKey(name) as string, true);
  if (!isCallable(value)) throwTypeError(`${name} is not a function`);
  return value;
}

export function settleJobs(): void {
  runJobs();
  clearKeptObjects();
  runFinalizers();
  runJobs();
}

/** Undefined where reading throws. */
function peek(value: Value, key: string): Value {
  try {
    return (value as Dynamic)[key];
  } catch {
    return undefined;
  }
}

function peekText(value: Value, key: string): string {
  const text = peek(value, key);
  return isString(text) ? text : text === undefined ? '' : describe(text);
}

function showThrown(thrown: Value): string {
  if (isString(thrown)) return thrown;
  try {
    if (isObject(thrown)) return (stringifyJson(thrown, undefined, undefined) as string) ?? describe(thrown);
  } catch {
    // A cycle, a BigInt or a getter that throws: the plain description will do.
  }
  return describe(thrown);
}

/** The name, message and stack of anything thrown. */
export function describeThrown(thrown: Value): string[] {
  if (!isObject(thrown) || peek(thrown, 'message') === undefined) return ['Uncaught', showThrown(thrown), ''];
  const name = peekText(thrown, 'name') || peekText(peek(thrown, 'constructor'), 'name');
  return [name, peekText(thrown, 'message'), peekText(thrown, 'stack')];
}
