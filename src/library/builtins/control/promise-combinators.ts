/** Promise.all, allSettled, any and race: https://tc39.es/ecma262/#sec-promise.all */
import {
  AggregateErrorPrototype,
  append,
  defineValue,
  type Dynamic,
  getIterator,
  isCallable,
  iteratorCloseOnThrow,
  type IteratorRecord,
  iteratorStepValue,
  newError,
  throwTypeError,
} from '../../core';
import { call, isHole, type Value } from '../../intrinsics';
import { PropertyFlag } from '../../layout.generated';
import { type Capability, newPromiseCapability, noteLead, settleCapability, type Settler } from './promise';

export interface Thenable {
  then(onFulfilled: Value, onRejected?: Value): Value;
}

/** In the order of `COMBINATORS` in src/engine/stack-services.ts. */
export const enum Combinator {
  All,
  AllSettled,
  Any,
  Race,
}

interface Combination {
  readonly combinator: Combinator;
  readonly capability: Capability;
  readonly outcomes: Value[];
  /** The elements yet to settle, and one more until the iterator is exhausted. */
  remaining: number;
}

export interface CombinedElement {
  readonly combination: Combination;
  readonly index: number;
  isSettled: boolean;
}

export function combinePromises(constructor: Value, iterable: Value, combinator: Combinator): Value {
  const capability = newPromiseCapability(constructor);
  try {
    const resolve = (constructor as Dynamic).resolve;
    if (!isCallable(resolve)) throwTypeError('Promise resolve or reject function is not callable');
    const combination: Combination = { combinator, capability, outcomes: [], remaining: 1 };
    subscribeToAll(combination, getIterator(iterable), constructor, resolve);
    if (combinator !== Combinator.Race && --combination.remaining === 0) {
      if (combinator === Combinator.Any) throw newAllRejectedError(combination.outcomes);
      settleCapability(capability, combination.outcomes, false);
    }
  } catch (error) {
    settleCapability(capability, error, true);
  }
  return capability.promise;
}

function subscribeToAll(combination: Combination, record: IteratorRecord, constructor: Value, resolve: Value): void {
  for (;;) {
    const value = iteratorStepValue(record);
    if (isHole(value)) return;
    try {
      subscribe(combination, call<Thenable>(resolve, constructor, undefined, value));
    } catch (error) {
      iteratorCloseOnThrow(record);
      throw error;
    }
  }
}

function subscribe(combination: Combination, promise: Thenable): void {
  const { combinator, capability, outcomes } = combination;
  if (combinator === Combinator.Race) return void promise.then(capability.resolve, capability.reject);
  const element: CombinedElement = { combination, index: outcomes.length, isSettled: false };
  append(outcomes, undefined);
  combination.remaining++;
  const onFulfilled = combinator === Combinator.Any ? capability.resolve : newElementHandler(element, false);
  const onRejected = combinator === Combinator.All ? capability.reject : newElementHandler(element, true);
  noteLead(promise.then(onFulfilled, onRejected), element);
}

function newElementHandler(element: CombinedElement, isRejected: boolean): Settler {
  return (value) => {
    if (element.isSettled) return undefined;
    element.isSettled = true;
    const { combination } = element;
    const { combinator, capability, outcomes } = combination;
    if (combinator !== Combinator.AllSettled) outcomes[element.index] = value;
    else outcomes[element.index] = isRejected ? { status: 'rejected', reason: value } : { status: 'fulfilled', value };
    if (--combination.remaining > 0) return undefined;
    const { resolve, reject } = capability;
    return combinator === Combinator.Any ? reject(newAllRejectedError(outcomes)) : resolve(outcomes);
  };
}

function newAllRejectedError(errors: Value[]): Value {
  const error = newError(AggregateErrorPrototype, 'All promises were rejected');
  defineValue(error, 'errors', errors, PropertyFlag.Writable | PropertyFlag.Configurable);
  return error;
}
