/**
 * What passes between a suspended function and the code that drives it.
 *
 * The driver sends a completion. A normal one is the value itself, and an abrupt one is a cell, which no program can
 * send, so the common case costs one type test and no allocation.
 */
import { getMethod, type IteratorRecord, newTypeError, setValueAt, throwBadIteratorResult, valueAt } from '../../core';
import { allocateValues, hasType, isObject, resume, type Value } from '../../intrinsics';
import { Types, type Vector } from '../../layout.generated';

export type Completion = Value;

const enum AbruptField {
  Value,
  IsThrow,
  Count,
}

function abruptCompletion(value: Value, isThrow: boolean): Completion {
  const cell = allocateValues(AbruptField.Count);
  setValueAt(cell, AbruptField.Value, value);
  setValueAt(cell, AbruptField.IsThrow, isThrow);
  return cell;
}

export function throwCompletion(error: Value): Completion {
  return abruptCompletion(error, true);
}

export function returnCompletion(value: Value): Completion {
  return abruptCompletion(value, false);
}

/** @inline */
export function settledCompletion(value: Value, isRejected: boolean): Completion {
  return isRejected ? throwCompletion(value) : value;
}

export function resumeAsyncFunction(frame: Vector, value: Value, isRejected: boolean): void {
  resume(frame, settledCompletion(value, isRejected));
}

/** @inline */
export function isAbrupt(completion: Completion): boolean {
  return hasType(completion, Types.Cell);
}

export function isThrowCompletion(completion: Completion): boolean {
  return isAbrupt(completion) && valueAt(completion as Vector, AbruptField.IsThrow) === true;
}

export function isReturnCompletion(completion: Completion): boolean {
  return isAbrupt(completion) && !isThrowCompletion(completion);
}

export function completionValue(completion: Completion): Value {
  return isAbrupt(completion) ? valueAt(completion as Vector, AbruptField.Value) : completion;
}

/** Throws the value of a throw completion, and gives that of any other. */
export function unwrapCompletion(completion: Completion): Value {
  const value = completionValue(completion);
  if (isThrowCompletion(completion)) throw value;
  return value;
}

/**
 * The driver sets Running, and the body says why it suspends. So a body that comes back Running has returned.
 */
export const enum GeneratorState {
  Yielded,
  Created,
  /** Suspended in a `yield*`, which the driver carries out without resuming the body. */
  Delegating,
  Running,
  Awaiting,
  Finished,
}

/** Apart from the generator object, so that the driver sees one shape whatever the prototype. */
export interface Coroutine {
  frame: Vector | undefined;
  state: GeneratorState;
  delegate: IteratorRecord | undefined;
}

export function finishCoroutine(coroutine: Coroutine): void {
  coroutine.state = GeneratorState.Finished;
  coroutine.frame = undefined;
}

/** The method of a `yield*`'s iterator that takes this completion. Undefined if `throw` or `return` is missing. */
export function delegateMethod(record: IteratorRecord, completion: Completion): Value {
  if (!isAbrupt(completion)) return record.next;
  return getMethod(record.iterator, isThrowCompletion(completion) ? 'throw' : 'return');
}

export function newMissingThrowError(): Value {
  return newTypeError("The iterator does not provide a 'throw' method");
}

export interface IteratorResult {
  readonly value: Value;
  readonly done: Value;
}

/** @inline */
export function requireIteratorResult(result: Value): IteratorResult {
  if (!isObject(result)) throwBadIteratorResult(result);
  return result as Value as IteratorResult;
}
