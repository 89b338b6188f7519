/** Rejections that nothing handles: https://tc39.es/ecma262/#sec-host-promise-rejection-tracker */
import { append } from '../../core';
import { HOLE, type Value } from '../../intrinsics';
import type { JSPromise } from './promise';

/** The promises that had no handler when they were rejected, oldest first, from `nextSuspect` on. */
let suspects: JSPromise[] = [];
let nextSuspect = 0;

export function trackRejection(promise: JSPromise): void {
  // Most get their handler at once, so reusing the last place keeps the list short.
  const last = suspects.length - 1;
  if (last >= nextSuspect && suspects[last].$$isHandled) suspects[last] = promise;
  else append(suspects, promise);
}

/** The reason of the oldest rejection that still has no handler, or the hole. Gives each only once. */
export function takeUnhandledRejection(): Value {
  while (nextSuspect < suspects.length) {
    const promise = suspects[nextSuspect++];
    if (!promise.$$isHandled) return promise.$$promiseResult;
  }
  if (nextSuspect > 0) {
    suspects = [];
    nextSuspect = 0;
  }
  return HOLE;
}
