/** Async iterators, and those that wrap a synchronous one: https://tc39.es/ecma262/#sec-async-from-sync-iterator-objects */
import {
  AsyncIteratorPrototype,
  asyncIteratorSymbol,
  createObject,
  defineMethods,
  describe,
  getMethod,
  iteratorClose,
  iteratorCloseOnThrow,
  iteratorFromMethod,
  type IteratorRecord,
  iteratorResult,
  iteratorSymbol,
  newPrototype,
  throwTypeError,
} from '../../core';
import { argumentCount, call, HOLE, isHole, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';
import { newMissingThrowError, requireIteratorResult } from './coroutine';
import { getIteratorDirect } from './iterator-records';
import { awaitThen, type JSPromise, newPromise, rejectPromise, resolvePromise } from './promise';

interface AsyncFromSyncIterator extends JSObject {
  $$syncRecord: IteratorRecord;
}

type IteratorMethodName = 'next' | 'return' | 'throw';

interface PendingStep {
  readonly promise: JSPromise;
  readonly done: boolean;
  /** The iterator to close if the value rejects. */
  readonly toClose: IteratorRecord | undefined;
}

const AsyncFromSyncIteratorPrototype = newPrototype(AsyncIteratorPrototype);

export function getAsyncIterator(iterable: Value): IteratorRecord {
  if (iterable != null) {
    const method = getMethod(iterable, asyncIteratorSymbol);
    if (method !== undefined) return iteratorFromMethod(iterable, method);
    const syncMethod = getMethod(iterable, iteratorSymbol);
    if (syncMethod !== undefined) return createAsyncFromSyncIterator(iteratorFromMethod(iterable, syncMethod));
  }
  throwTypeError(`${describe(iterable)} is not async iterable`);
}

export function createAsyncFromSyncIterator(syncRecord: IteratorRecord): IteratorRecord {
  const iterator = createObject(AsyncFromSyncIteratorPrototype) as AsyncFromSyncIterator;
  iterator.$$syncRecord = syncRecord;
  return getIteratorDirect(iterator);
}

/** The argument is the hole if there is none to pass on. */
function forwardToSync(record: IteratorRecord, name: IteratorMethodName, argument: Value): JSPromise {
  const promise = newPromise();
  const iterator = record.iterator;
  try {
    const method = name === 'next' ? record.next : getMethod(iterator, name);
    if (method === undefined && name === 'return') {
      resolvePromise(promise, iteratorResult(isHole(argument) ? undefined : argument, true));
      return promise;
    }
    if (method === undefined && name === 'throw') {
      iteratorClose(record);
      throw newMissingThrowError();
    }
    const result = requireIteratorResult(
      isHole(argument) ? call(method, iterator, undefined) : call(method, iterator, undefined, argument),
    );
    const done = !!result.done;
    awaitThen(result.value, finishStep, { promise, done, toClose: done || name === 'return' ? undefined : record });
  } catch (error) {
    rejectPromise(promise, error);
  }
  return promise;
}

function finishStep(step: PendingStep, value: Value, isRejected: boolean): void {
  if (!isRejected) return resolvePromise(step.promise, iteratorResult(value, step.done));
  if (step.toClose !== undefined) iteratorCloseOnThrow(step.toClose);
  rejectPromise(step.promise, value);
}

defineMethods(AsyncFromSyncIteratorPrototype, {
  next(this: AsyncFromSyncIterator, value: Value) {
    return forwardToSync(this.$$syncRecord, 'next', argumentCount() > 0 ? value : HOLE);
  },
  return(this: AsyncFromSyncIterator, value: Value) {
    return forwardToSync(this.$$syncRecord, 'return', argumentCount() > 0 ? value : HOLE);
  },
  throw(this: AsyncFromSyncIterator, error: Value) {
    return forwardToSync(this.$$syncRecord, 'throw', argumentCount() > 0 ? error : HOLE);
  },
});
