/**
 * Finds the async functions that wait for the running job, for the `at async` lines of a stack.
 *
 * A promise that is pending has no result yet, so that slot may hold a lead: the promise, or the element of a
 * combinator, that settles with it. Only the promises that `then` makes for the library's own callbacks have one.
 */
import { append, setAwaiterFinder, setValueAt, valueAt } from '../../core';
import { allocateValues, isObject, type int, type Value } from '../../intrinsics';
import { CoroutineField, type Vector } from '../../layout.generated';
import { type AsyncCoroutine, resumeAsyncGenerator } from './async-generator';
import { resumeAsyncFunction } from './coroutine';
import { runningJob, withoutAsyncContext, type Job } from './jobs';
import { isPromise, type JSPromise, PromiseState, type Reaction, runReaction } from './promise';
import type { CombinedElement } from './promise-combinators';

function frameOf(job: Job): Vector | undefined {
  const handler: Value = job.handler;
  if (handler === resumeAsyncFunction) return job.context as Vector;
  return handler === resumeAsyncGenerator ? (job.context as AsyncCoroutine).frame : undefined;
}

/** The promise that a job works towards. */
function outcomeOf(job: Job): Value {
  const handler: Value = job.handler;
  if (handler === resumeAsyncFunction) return valueAt(job.context as Vector, CoroutineField.Promise);
  if (handler === resumeAsyncGenerator) return (job.context as AsyncCoroutine).firstRequest?.promise;
  return handler === runReaction ? (job.context as Reaction).derived : undefined;
}

/**
 * Up to so many, innermost first, as Values: a function and the position of its `await`, or a combinator's number and
 * the index of the element.
 */
function listAwaiters(most: int): Vector | undefined {
  if (runningJob === undefined) return undefined;
  const found: Value[] = [];
  let next = outcomeOf(withoutAsyncContext(runningJob));
  // Promises may wait for each other in a circle.
  for (let steps = 0; steps < 4 * most && found.length < 2 * most && isPromise(next); steps++) {
    const promise: JSPromise = next;
    if (promise.$$promiseState !== PromiseState.Pending) break;
    const job = promise.$$reactions;
    const lead = promise.$$promiseResult;
    if (job === undefined && isObject(lead)) {
      next = lead;
      if (isPromise(lead)) continue;
      const { combination, index } = lead as Value as CombinedElement;
      append(found, combination.combinator);
      append(found, index);
      next = combination.capability.promise;
      continue;
    }
    if (job === undefined || job.next !== undefined) break;
    const waiter = withoutAsyncContext(job);
    const frame = frameOf(waiter);
    if (frame !== undefined) {
      append(found, valueAt(frame, CoroutineField.Callee));
      append(found, valueAt(frame, CoroutineField.Position));
    }
    next = outcomeOf(waiter);
  }
  if (found.length === 0) return undefined;
  const values = allocateValues(found.length);
  for (let index = 0; index < found.length; index++) setValueAt(values, index, found[index]);
  return values;
}

setAwaiterFinder(listAwaiters);
