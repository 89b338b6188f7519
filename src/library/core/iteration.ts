/** https://tc39.es/ecma262/#sec-operations-on-iterator-objects */
import { call, HOLE, isHole, isNullish, isObject, type Value } from '../intrinsics';
import type { JSObject } from '../layout.generated';
import { getProperty, isPristine } from './access';
import { describe, describeWithType } from './describe';
import { append } from './elements';
import { throwTypeError } from './errors';
import { copyElements, getMethod, packedLength } from './operations';
import { isCallable } from './predicates';
import { arrayIteratorNext, ArrayIteratorPrototype, arrayValues, iteratorSymbol } from './realm';
import type { Dynamic, IteratorRecord } from './types';

export function getIterator(value: Value): IteratorRecord {
  const method = isNullish(value) ? undefined : getProperty(value, iteratorSymbol);
  if (!isCallable(method)) throwNotIterable(value);
  return iteratorFromMethod(value, method);
}

export function throwNotIterable(value: Value): never {
  throwTypeError(describeWithType(value) + ' is not iterable (cannot read property Symbol(Symbol.iterator))');
}

export function iteratorFromMethod(value: Value, method: Value): IteratorRecord {
  const iterator = call(method, value, undefined);
  if (!isObject(iterator)) throwTypeError('Result of the Symbol.iterator method is not an object');
  return { iterator, next: (iterator as Dynamic).next, done: false };
}

/** The next value, or the hole at the end. The record is also done once this has thrown. @inline */
export function iteratorStepValue(record: IteratorRecord): Value {
  record.done = true;
  const result = call<Dynamic>(record.next, record.iterator, undefined);
  if (!isObject(result)) throwBadIteratorResult(result);
  if (result.done) return HOLE;
  const value = result.value;
  record.done = false;
  return value;
}

export function throwBadIteratorResult(result: Value): never {
  throwTypeError('Iterator result ' + describe(result) + ' is not an object');
}

export function iteratorClose(record: IteratorRecord): void {
  const method = getMethod(record.iterator, 'return');
  if (method === undefined) return;
  const result = call(method, record.iterator, undefined);
  if (!isObject(result)) throwBadIteratorResult(result);
}

export function iteratorCloseOnThrow(record: IteratorRecord): void {
  try {
    iteratorClose(record);
  } catch {
    // The exception that is on its way takes precedence.
  }
}

/** Calls `visit` with each value, and closes the iterator if that throws. */
export function visitIterable(iterable: Value, visit: (value: Value) => void): void {
  const record = getIterator(iterable);
  for (let value = iteratorStepValue(record); !isHole(value); value = iteratorStepValue(record)) {
    try {
      visit(value);
    } catch (error) {
      iteratorCloseOnThrow(record);
      throw error;
    }
  }
}

export function iterableToList(iterable: Value): Value[] {
  if (
    isObject(iterable) &&
    isPristine(iterable, iteratorSymbol, arrayValues) &&
    isPristine(ArrayIteratorPrototype, 'next', arrayIteratorNext)
  ) {
    const count = packedLength(iterable);
    if (count >= 0) return copyElements(iterable, count);
  }
  const record = getIterator(iterable);
  const list: Value[] = [];
  for (let value = iteratorStepValue(record); !isHole(value); value = iteratorStepValue(record)) append(list, value);
  return list;
}

/** @inline */
export function iteratorResult(value: Value, done: boolean): JSObject {
  return { value, done } as Value as JSObject;
}
