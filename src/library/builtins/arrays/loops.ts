/**
 * The loops that the methods of arrays and of typed arrays share. Each is inlined into its caller, so that every call
 * site gets a copy for its own shapes and callback, in which the constant options fold away.
 */
import { requireCallable, throwTypeError } from '../../core';
import { call, isHole, type Value } from '../../intrinsics';
import { type Indexable, presentElement } from './access';

export const enum Absent {
  Skip,
  ReadAsUndefined,
}

export const enum Direction {
  Forwards,
  Backwards,
}

export const enum Finding {
  Element,
  Index,
}

/** @inline */
export function visitedElement(object: Indexable, index: number, absent: Absent): Value {
  return absent === Absent.Skip ? presentElement(object, index) : object[index];
}

/** @inline */
export function visitElements(
  object: Indexable,
  length: number,
  callback: Value,
  thisArg: Value,
  absent: Absent,
): void {
  requireCallable(callback);
  for (let index = 0; index < length; index++) {
    const value = visitedElement(object, index, absent);
    if (!isHole(value)) call(callback, thisArg, undefined, value, index, object);
  }
}

/**
 * Whether the predicate gives `outcome` for some element.
 * @inline
 */
export function someElementGives(
  outcome: boolean,
  object: Indexable,
  length: number,
  predicate: Value,
  thisArg: Value,
  absent: Absent,
): boolean {
  requireCallable(predicate);
  for (let index = 0; index < length; index++) {
    const value = visitedElement(object, index, absent);
    if (isHole(value)) continue;
    if (call(predicate, thisArg, undefined, value, index, object) ? outcome : !outcome) return true;
  }
  return false;
}

/** @inline */
export function findByPredicate(
  finding: Finding,
  direction: Direction,
  object: Indexable,
  length: number,
  predicate: Value,
  thisArg: Value,
): Value {
  requireCallable(predicate);
  for (let step = 0; step < length; step++) {
    const index = direction === Direction.Forwards ? step : length - 1 - step;
    const value = object[index];
    if (call(predicate, thisArg, undefined, value, index, object)) return finding === Finding.Index ? index : value;
  }
  return finding === Finding.Index ? -1 : undefined;
}

/**
 * `initial` is the hole if none was given.
 * @inline
 */
export function reduceElements(
  direction: Direction,
  object: Indexable,
  length: number,
  callback: Value,
  initial: Value,
  absent: Absent,
): Value {
  requireCallable(callback);
  let result = initial;
  for (let step = 0; step < length; step++) {
    const index = direction === Direction.Forwards ? step : length - 1 - step;
    const value = visitedElement(object, index, absent);
    if (isHole(value)) continue;
    result = isHole(result) ? value : call(callback, undefined, undefined, result, value, index, object);
  }
  if (isHole(result)) throwTypeError('Reduce of empty array with no initial value');
  return result;
}
