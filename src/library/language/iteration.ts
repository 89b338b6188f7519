/**
 * `for-of`, array destructuring and spread. The state of an iteration is in its caller's variables: the iterable, an
 * index, and the iterator, which is undefined for an array that is read by index and null once it has finished.
 */
import { arrayIteratorNext, arrayValues, createArrayIterator, IterationMode } from '../builtins/arrays';
import {
  append,
  ArrayIteratorPrototype,
  ArrayPrototype,
  type Dynamic,
  getMethod,
  isCallable,
  isFastArray,
  isPristine,
  iteratorSymbol,
  setArrayLength,
  throwBadIteratorResult,
  throwNotIterable,
  throwTypeError,
} from '../core';
import { addI32, call, type int, isNullish, isObject, type Value } from '../intrinsics';
import type { JSObject } from '../layout.generated';

type Iterator = Dynamic | undefined | null;

/** Whether an object is an array that the built-in iterator would step through. @inline */
export function iteratesByIndex(object: JSObject): boolean {
  return (
    isPristine(object, iteratorSymbol, arrayValues) &&
    isFastArray(object) &&
    isPristine(ArrayIteratorPrototype, 'next', arrayIteratorNext)
  );
}

/** Whether destructuring a new array would run no code of the program. @inline */
export function isArrayIterationPristine(): boolean {
  return (
    isPristine(ArrayPrototype, iteratorSymbol, arrayValues) &&
    isPristine(ArrayIteratorPrototype, 'next', arrayIteratorNext) &&
    isPristine(ArrayIteratorPrototype, 'return', undefined)
  );
}

/** `text` is the source of the iterable, for error messages. @inline */
export function openIterator(iterable: Value, text?: string): Iterator {
  if (isObject(iterable) && iteratesByIndex(iterable)) return undefined;
  const method = isNullish(iterable) ? undefined : (iterable as Dynamic)[iteratorSymbol];
  if (!isCallable(method)) throwCannotIterate(iterable, text);
  const iterator = call<Dynamic>(method, iterable, undefined);
  if (!isObject(iterator)) throwTypeError('Result of the Symbol.iterator method is not an object');
  return iterator;
}

function throwCannotIterate(iterable: Value, text: string | undefined): never {
  if (text === undefined) throwNotIterable(iterable);
  throwTypeError(text + ' is not iterable');
}

/** @inline */
export function nextMethodOf(iterator: Iterator): Value {
  return iterator === undefined ? undefined : iterator!.next;
}

/** The iterator's next result. If there is no iterator, whatever stands in its place. @inline */
export function stepIterator(iterator: Iterator, next: Value): Iterator {
  if (!isObject(iterator)) return iterator;
  const result = call<Dynamic>(next, iterator, undefined);
  if (!isObject(result)) throwBadIteratorResult(result);
  return result;
}

/** @inline */
export function isIterationDone(result: Iterator, iterable: Value, index: int): boolean {
  if (result === undefined) return !(index < (iterable as Value[]).length);
  return result === null || !!result.done;
}

/** @inline */
export function iterationValue(result: Iterator, iterable: Value, index: int): Value {
  return result === undefined ? (iterable as Value[])[index] : result!.value;
}

/** @inline */
function appendRemaining(list: Value[], iterator: Iterator, next: Value, iterable: Value, start: int): void {
  for (let index = start; ; index = addI32(index, 1)) {
    const result = stepIterator(iterator, next);
    if (isIterationDone(result, iterable, index)) return;
    append(list, iterationValue(result, iterable, index));
  }
}

export function drainIterator(iterator: Iterator, next: Value, iterable: Value, index: int): Value[] {
  const list: Value[] = [];
  appendRemaining(list, iterator, next, iterable, index);
  return list;
}

export function appendSpread(list: Value[], iterable: Value): void {
  const iterator = openIterator(iterable, undefined);
  appendRemaining(list, iterator, nextMethodOf(iterator), iterable, 0);
}

export function appendHole(list: Value[]): void {
  setArrayLength(list, list.length + 1);
}

/** @inline */
export function closeIterator(iterator: Iterator, iterable: Value, index: int): void {
  if (iterator === undefined ? isPristine(ArrayIteratorPrototype, 'return', undefined) : iterator === null) return;
  callReturnMethod(iterator ?? arrayIteratorAt(iterable as JSObject, index));
}

export function closeIteratorOnThrow(iterator: Iterator, iterable: Value, index: int): void {
  try {
    closeIterator(iterator, iterable, index);
  } catch {
    // The exception that is on its way takes precedence.
  }
}

/** The iterator that reading by index has stood in for. */
function arrayIteratorAt(array: JSObject, index: int): JSObject {
  const iterator = createArrayIterator(array, IterationMode.Values);
  iterator.$$nextIndex = index;
  return iterator;
}

function callReturnMethod(iterator: JSObject): void {
  const method = getMethod(iterator, 'return');
  if (method === undefined) return;
  const result = call(method, iterator, undefined);
  if (!isObject(result)) throwBadIteratorResult(result);
}
