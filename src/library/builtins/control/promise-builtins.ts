/** The Promise constructor and prototype: https://tc39.es/ecma262/#sec-promise-constructor */
import {
  createFromConstructor,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineSpecies,
  defineTag,
  describe,
  isCallable,
  PromisePrototype,
  speciesConstructor,
  throwTypeError,
} from '../../core';
import { callWithList, type Value } from '../../intrinsics';
import {
  initialisePromise,
  isPromise,
  newPromiseCapability,
  newSettledPromise,
  PROMISE_SLOT_COUNT,
  promiseResolve,
  runExecutor,
  settleCapability,
  type Settler,
  thenWithSpecies,
} from './promise';
import { Combinator, combinePromises, type Thenable } from './promise-combinators';
import { incompatibleReceiverMessage, requireObjectReceiver } from './receivers';

export function PromiseConstructor(executor: Value): Value {
  if (new.target === undefined) throwTypeError("Promise constructor cannot be invoked without 'new'");
  if (!isCallable(executor)) throwTypeError(`Promise resolver ${describe(executor)} is not a function`);
  const promise = initialisePromise(createFromConstructor(new.target, PromisePrototype, PROMISE_SLOT_COUNT));
  runExecutor(promise, executor, undefined);
  return promise;
}

/** A handler for `finally`, which waits for the callback's result and then passes on the original outcome. */
function newFinallyHandler(constructor: Value, onFinally: () => Value, isRejected: boolean): Settler {
  return (outcome) =>
    (promiseResolve(constructor, onFinally()) as Thenable).then(() => {
      if (isRejected) throw outcome;
      return outcome;
    });
}

defineConstructor(PromiseConstructor, PromisePrototype);
defineSpecies(PromiseConstructor);
defineGlobal('Promise', PromiseConstructor);

defineMethods(PromiseConstructor, {
  all(iterable: Value) {
    return combinePromises(this, iterable, Combinator.All);
  },
  allSettled(iterable: Value) {
    return combinePromises(this, iterable, Combinator.AllSettled);
  },
  any(iterable: Value) {
    return combinePromises(this, iterable, Combinator.Any);
  },
  race(iterable: Value) {
    return combinePromises(this, iterable, Combinator.Race);
  },
  resolve(value: Value) {
    return promiseResolve(requireObjectReceiver(this, 'PromiseResolve'), value);
  },
  reject(reason: Value) {
    return newSettledPromise(this, reason, true);
  },
  try(callback: Value, ...values: Value[]) {
    const capability = newPromiseCapability(requireObjectReceiver(this, 'Promise.try'));
    let outcome: Value;
    let isRejected = false;
    try {
      outcome = callWithList(callback, undefined, undefined, values);
    } catch (error) {
      outcome = error;
      isRejected = true;
    }
    settleCapability(capability, outcome, isRejected);
    return capability.promise;
  },
  withResolvers() {
    const { promise, resolve, reject } = newPromiseCapability(this);
    return { promise, resolve, reject };
  },
});

defineMethods(PromisePrototype, {
  then(this: Value, onFulfilled: Value, onRejected: Value) {
    if (!isPromise(this)) throwTypeError(incompatibleReceiverMessage('Promise.prototype.then', this));
    return thenWithSpecies(this, onFulfilled, onRejected);
  },
  catch(this: Thenable, onRejected: Value) {
    return this.then(undefined, onRejected);
  },
  finally(this: Thenable, onFinally: () => Value) {
    const constructor = speciesConstructor(
      requireObjectReceiver(this, 'Promise.prototype.finally'),
      PromiseConstructor,
    );
    if (!isCallable(onFinally)) return this.then(onFinally, onFinally);
    return this.then(newFinallyHandler(constructor, onFinally, false), newFinallyHandler(constructor, onFinally, true));
  },
});
defineTag(PromisePrototype, 'Promise');
