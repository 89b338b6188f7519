/** The operations on iterators that the helpers share: https://tc39.es/ecma262/#sec-operations-on-iterator-objects */
import {
  describe,
  type Dynamic,
  getMethod,
  iteratorCloseOnThrow,
  type IteratorRecord,
  iteratorSymbol,
  requireCallable,
  throwTypeError,
} from '../../core';
import { call, isObject, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';
import { requireIteratorResult } from './coroutine';
import { requireObjectReceiver } from './receivers';

export type IteratorCallback = (value: Value, index: number) => Value;

export function getIteratorDirect(iterator: JSObject): IteratorRecord {
  return { iterator, next: (iterator as Dynamic).next, done: false };
}

/** Takes an iterable or a bare iterator. */
export function getIteratorFlattenable(source: Value): IteratorRecord {
  const method = getMethod(source, iteratorSymbol);
  const iterator = method === undefined ? source : call(method, source, undefined);
  if (!isObject(iterator)) throwTypeError(`${describe(iterator)} is not an iterator`);
  return getIteratorDirect(iterator);
}

/** Steps without reading the value. False when done. */
export function skipIteratorValue(record: IteratorRecord): boolean {
  return !requireIteratorResult(call(record.next, record.iterator, undefined)).done;
}

export function closeAndThrow(iterator: Value, error: Value): never {
  iteratorCloseOnThrow({ iterator: iterator as JSObject, next: undefined, done: false });
  throw error;
}

/** How every method that takes a callback starts. A bad callback closes the iterator before `next` is read. */
export function openWithCallback(receiver: Value, callback: Value, methodName: string): IteratorRecord {
  const iterator = requireObjectReceiver(receiver, methodName);
  try {
    requireCallable(callback);
  } catch (error) {
    closeAndThrow(iterator, error);
  }
  return getIteratorDirect(iterator);
}

/** @inline */
export function callOrClose(record: IteratorRecord, callback: IteratorCallback, value: Value, index: number): Value {
  try {
    return callback(value, index);
  } catch (error) {
    closeAndThrow(record.iterator, error);
  }
}
