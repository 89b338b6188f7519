/** For the REPL: scripts with a top-level `await`, whose promise holds their completion value in an array. */
import { type JSPromise, markHandled, PromiseState } from '../builtins/control/index';
import type { Value } from '../intrinsics';
import { runScript } from '../language/index';
import type { FunctionInfo } from '../layout.generated';

export function startAwaiting(info: FunctionInfo): JSPromise {
  const promise = runScript(info) as JSPromise;
  markHandled(promise);
  return promise;
}

export function isStillAwaiting(promise: JSPromise): boolean {
  return promise.$$promiseState === PromiseState.Pending;
}

export function resultOfAwaiting(promise: JSPromise): Value {
  if (promise.$$promiseState === PromiseState.Rejected) throw promise.$$promiseResult;
  return (promise.$$promiseResult as Value[])[0];
}
