/** The abstract operations on promises: https://tc39.es/ecma262/#sec-promise-abstract-operations */
import {
  construct,
  createObjectOfKind,
  describe,
  type Dynamic,
  isCallable,
  isConstructor,
  newTypeError,
  PromisePrototype,
  speciesConstructor,
  throwTypeError,
} from '../../core';
import { call, isObject, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { type Job, type JobHandler, newJob, scheduleJob } from './jobs';
import { PromiseConstructor } from './promise-builtins';
import { trackHandler, trackRejection } from './rejections';

export const enum PromiseState {
  Pending,
  Fulfilled,
  Rejected,
}

export interface JSPromise extends JSObject {
  $$promiseState: PromiseState;
  /** While it is pending, undefined or a lead: see awaiters.ts. */
  $$promiseResult: Value;
  /** Newest first. */
  $$reactions: Job | undefined;
  $$isHandled: boolean;
  /** Only a promise that the host has reported as unhandled has this slot. */
  $$wasReported?: true;
}

export const PROMISE_SLOT_COUNT = 4;

export type Settler = (value: Value) => Value;

export interface Capability {
  readonly promise: Value;
  readonly resolve: Settler;
  readonly reject: Settler;
}

/** What a `then` does. Its result goes to `derived` if the built-in constructor made that, or else to `capability`. */
export interface Reaction {
  readonly onFulfilled: Settler | undefined;
  readonly onRejected: Settler | undefined;
  readonly derived: JSPromise | undefined;
  readonly capability: Capability | undefined;
}

/** @inline */
export function isPromise(value: Value): value is JSPromise {
  return '$$promiseState' in (value as JSObject);
}

/** @inline */
export function initialisePromise(object: JSObject): JSPromise {
  const promise = object as JSPromise;
  promise.$$promiseState = PromiseState.Pending;
  promise.$$promiseResult = undefined;
  promise.$$reactions = undefined;
  promise.$$isHandled = false;
  return promise;
}

export function newPromise(): JSPromise {
  return initialisePromise(createObjectOfKind(PromisePrototype, Kind.Ordinary, PROMISE_SLOT_COUNT));
}

export function markHandled(promise: JSPromise): void {
  promise.$$isHandled = true;
}

function settle(promise: JSPromise, value: Value, isRejected: boolean): void {
  let oldestFirst: Job | undefined = undefined;
  for (let job = promise.$$reactions; job !== undefined;) {
    const older: Job | undefined = job.next;
    job.next = oldestFirst;
    oldestFirst = job;
    job = older;
  }
  promise.$$promiseState = isRejected ? PromiseState.Rejected : PromiseState.Fulfilled;
  promise.$$promiseResult = value;
  promise.$$reactions = undefined;
  for (let job = oldestFirst; job !== undefined;) {
    const newer: Job | undefined = job.next;
    scheduleJob(job, value, isRejected);
    job = newer;
  }
}

/** The promise must be pending. */
export function rejectPromise(promise: JSPromise, reason: Value): void {
  settle(promise, reason, true);
  if (!promise.$$isHandled) trackRejection(promise);
}

/** What a resolve function does on its first call. */
export function resolvePromise(promise: JSPromise, resolution: Value): void {
  if (!isObject(resolution)) return settle(promise, resolution, false);
  if (resolution === promise)
    return rejectPromise(promise, newTypeError('Chaining cycle detected for promise #<Promise>'));
  let then: Value;
  try {
    then = (resolution as Dynamic).then;
  } catch (error) {
    return rejectPromise(promise, error);
  }
  if (isCallable(then)) scheduleJob(newJob(adoptThenable, { promise, then }), resolution, false);
  else settle(promise, resolution, false);
}

export function resolveOrReject(promise: JSPromise, value: Value, isRejected: boolean): void {
  if (isRejected) rejectPromise(promise, value);
  else resolvePromise(promise, value);
}

function adoptThenable(adoption: { promise: JSPromise; then: Value }, thenable: Value): void {
  noteLead(runExecutor(adoption.promise, adoption.then, thenable), adoption.promise);
}

/** Takes what a `then` gave. */
export function noteLead(derived: Value, lead: object): void {
  if (isPromise(derived) && derived.$$promiseState === PromiseState.Pending) derived.$$promiseResult = lead;
}

/** Hands a fresh pair of resolving functions to an executor or a `then` method, and gives its result. */
export function runExecutor(promise: JSPromise, executor: Value, thisValue: Value): Value {
  const { resolve, reject } = createResolvingFunctions(promise);
  try {
    return call(executor, thisValue, undefined, resolve, reject);
  } catch (error) {
    return reject(error);
  }
}

/** @inline The functions are arguments, not fields, at their definition, because they must have no name. */
function newCapability(promise: Value, resolve: Settler, reject: Settler): Capability {
  return { promise, resolve, reject };
}

function createResolvingFunctions(promise: JSPromise): Capability {
  let isResolved = false;
  return newCapability(
    promise,
    (resolution) => {
      if (isResolved) return;
      isResolved = true;
      resolvePromise(promise, resolution);
    },
    (reason) => {
      if (isResolved) return;
      isResolved = true;
      rejectPromise(promise, reason);
    },
  );
}

export function newPromiseCapability(constructor: Value): Capability {
  if (constructor === PromiseConstructor) return createResolvingFunctions(newPromise());
  if (!isConstructor(constructor)) throwTypeError(`${describe(constructor)} is not a constructor`);
  let resolve: Value = undefined;
  let reject: Value = undefined;
  const executorArguments = [
    (givenResolve: Value, givenReject: Value) => {
      if (resolve !== undefined || reject !== undefined) {
        throwTypeError('Promise executor has already been invoked with non-undefined arguments');
      }
      resolve = givenResolve;
      reject = givenReject;
    },
  ];
  const promise = construct(constructor, executorArguments, constructor);
  if (!isCallable(resolve) || !isCallable(reject)) throwTypeError('Promise resolve or reject function is not callable');
  return newCapability(promise, resolve as Settler, reject as Settler);
}

export function settleCapability(capability: Capability, value: Value, isRejected: boolean): void {
  call(isRejected ? capability.reject : capability.resolve, undefined, undefined, value);
}

/** A new promise of this constructor, resolved or rejected at once. */
export function newSettledPromise(constructor: Value, value: Value, isRejected: boolean): Value {
  if (constructor === PromiseConstructor) {
    const promise = newPromise();
    resolveOrReject(promise, value, isRejected);
    return promise;
  }
  const capability = newPromiseCapability(constructor);
  settleCapability(capability, value, isRejected);
  return capability.promise;
}

export function promiseResolve(constructor: Value, value: Value): Value {
  if (isPromise(value) && (value as unknown as Dynamic).constructor === constructor) return value;
  return newSettledPromise(constructor, value, false);
}

/** Runs the handler in a job of its own once the promise has settled. */
export function whenSettled<Context>(promise: JSPromise, handler: JobHandler<Context>, context: Context): void {
  const job = newJob(handler, context);
  const state = promise.$$promiseState;
  if (state === PromiseState.Pending) {
    job.next = promise.$$reactions;
    promise.$$reactions = job;
  } else {
    if (state === PromiseState.Rejected) trackHandler(promise);
    scheduleJob(job, promise.$$promiseResult, state === PromiseState.Rejected);
  }
  promise.$$isHandled = true;
}

/** Await. Throws if reading the `constructor` of a promise does. */
export function whenResolved<Context>(value: Value, handler: JobHandler<Context>, context: Context): void {
  if (isObject(value)) whenSettled(promiseResolve(PromiseConstructor, value) as JSPromise, handler, context);
  else scheduleJob(newJob(handler, context), value, false);
}

/** Await, where the handler also takes an exception of the Await itself, at once. */
export function awaitThen<Context>(value: Value, handler: JobHandler<Context>, context: Context): void {
  try {
    whenResolved(value, handler, context);
  } catch (error) {
    handler(context, error, true);
  }
}

export function runReaction(reaction: Reaction, value: Value, isRejected: boolean): void {
  const callback = isRejected ? reaction.onRejected : reaction.onFulfilled;
  if (callback !== undefined) {
    try {
      value = callback(value);
      isRejected = false;
    } catch (error) {
      value = error;
      isRejected = true;
    }
  }
  if (reaction.derived !== undefined) resolveOrReject(reaction.derived, value, isRejected);
  else settleCapability(reaction.capability!, value, isRejected);
}

function addReaction(
  promise: JSPromise,
  onFulfilled: Value,
  onRejected: Value,
  derived: JSPromise | undefined,
  capability: Capability | undefined,
): void {
  whenSettled(promise, runReaction, {
    onFulfilled: isCallable(onFulfilled) ? (onFulfilled as Settler) : undefined,
    onRejected: isCallable(onRejected) ? (onRejected as Settler) : undefined,
    derived,
    capability,
  });
}

/** `then` with the built-in constructor, whatever the promise's species. */
export function performThen(promise: JSPromise, onFulfilled: Value, onRejected: Value): JSPromise {
  const derived = newPromise();
  addReaction(promise, onFulfilled, onRejected, derived, undefined);
  return derived;
}

export function thenWithSpecies(promise: JSPromise, onFulfilled: Value, onRejected: Value): Value {
  const constructor = speciesConstructor(promise, PromiseConstructor);
  if (constructor === PromiseConstructor) return performThen(promise, onFulfilled, onRejected);
  const capability = newPromiseCapability(constructor);
  addReaction(promise, onFulfilled, onRejected, undefined, capability);
  return capability.promise;
}
