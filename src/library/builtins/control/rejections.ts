/** Rejections that nothing handles: https://tc39.es/ecma262/#sec-host-promise-rejection-tracker */
import { append } from '../../core';
import { HOLE, type Value } from '../../intrinsics';
import type { JSPromise } from './promise';

/** The promises that had no handler when they were rejected, oldest first, from `nextSuspect` on. */
let suspects: JSPromise[] = [];
let nextSuspect = 0;
/** Promises that were reported as unhandled and then got a handler, oldest first, from `nextLate` on. */
let handledLate: JSPromise[] = [];
let nextLate = 0;
/** Until this is set, the host need not ask for unhandled rejections. */
export let hasTrackedRejection = false;

export function trackRejection(promise: JSPromise): void {
  hasTrackedRejection = true;
  // Most get their handler at once, so reusing the last place keeps the list short.
  const last = suspects.length - 1;
  if (last >= nextSuspect && suspects[last].$$isHandled) suspects[last] = promise;
  else append(suspects, promise);
}

/** The oldest rejected promise that still has no handler. Gives each only once. */
export function takeUnhandledPromise(): JSPromise | undefined {
  while (nextSuspect < suspects.length) {
    const promise = suspects[nextSuspect++];
    if (!promise.$$isHandled) return promise;
  }
  if (nextSuspect > 0) {
    suspects = [];
    nextSuspect = 0;
  }
  return undefined;
}

/** The reason of the oldest such promise, or the hole. */
export function takeUnhandledRejection(): Value {
  const promise = takeUnhandledPromise();
  return promise === undefined ? HOLE : promise.$$promiseResult;
}

/** As `takeUnhandledPromise`, for a host that also asks `takeLateHandledPromise`. */
export function takeWatchedRejection(): JSPromise | undefined {
  const promise = takeUnhandledPromise();
  if (promise !== undefined) promise.$$wasReported = true;
  return promise;
}

/** Must come before a rejected promise is marked as handled. */
export function trackHandler(promise: JSPromise): void {
  if (!promise.$$isHandled && '$$wasReported' in promise) append(handledLate, promise);
}

export function takeLateHandledPromise(): JSPromise | undefined {
  if (nextLate < handledLate.length) return handledLate[nextLate++];
  if (nextLate > 0) {
    handledLate = [];
    nextLate = 0;
  }
  return undefined;
}
