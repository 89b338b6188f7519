/**
 * `for-of`, array destructuring and spread. The state of an iteration is in its caller's variables: the iterable, an
 * index, and the iterator, which is undefined for an array that is read by index and null once it has finished.
 */
import { createArrayIterator, IterationMode, pushElement } from '../builtins/arrays';
import {
  allocateObject,
  arrayIteratorNext,
  ArrayIteratorPrototype,
  ArrayPrototype,
  arrayShapeFor,
  arrayValues,
  checkpoint,
  copyValues,
  type Dynamic,
  getMethod,
  hasNoHoles,
  isCallable,
  isPristine,
  iteratorSymbol,
  setArrayLength,
  throwBadIteratorResult,
  throwNotIterable,
  throwTypeError,
} from '../core';
import { addI32, call, equalI32, type int, isNullish, isObject, type Value } from '../intrinsics';
import type { JSObject } from '../layout.generated';
import { CellSize, type JSArray, Kind } from '../layout.generated';
import { newArray } from '../operators';

type Iterator = Dynamic | undefined | null;

/** Whether an object is an array that the built-in iterator would step through. @inline */
export function iteratesByIndex(object: JSObject): boolean {
  return (
    isPristine(object, iteratorSymbol, arrayValues) &&
    equalI32(object.$kind, Kind.Array) &&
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
    checkpoint();
    const result = stepIterator(iterator, next);
    if (isIterationDone(result, iterable, index)) return;
    pushElement(list as Value as JSArray, iterationValue(result, iterable, index));
  }
}

export function drainIterator(iterator: Iterator, next: Value, iterable: Value, index: int): Value[] {
  const list: Value[] = [];
  appendRemaining(list, iterator, next, iterable, index);
  return list;
}

/** Whether spreading a value would just read the elements that it stores. @inline */
export function isPackedIterable(value: Value): value is JSArray {
  return isObject(value) && iteratesByIndex(value) && hasNoHoles(value, (value as JSArray).$length);
}

/** Inlined, so that each place learns its own kinds of iterator. @inline */
export function appendSpread(list: Value[], iterable: Value, text: string | undefined): void {
  const iterator = openIterator(iterable, text);
  appendRemaining(list, iterator, nextMethodOf(iterator), iterable, 0);
}

/** `[...iterable]`, with room for some more elements. @inline */
export function spreadIntoNewArray(iterable: Value, room: int, text: string | undefined): Value {
  if (isPackedIterable(iterable)) return copyWithRoom(iterable, room);
  const list = newArray(0) as Value as Value[];
  appendSpread(list, iterable, text);
  return list;
}

function copyWithRoom(source: JSArray, room: int): JSArray {
  const copy = allocateObject(arrayShapeFor(source.$shape.$elementTypes), Kind.Array, CellSize.JSArray) as JSArray;
  const length = source.$length;
  const capacity = addI32(length, room);
  if (capacity > 0) copy.$elements = copyValues(source.$elements, 0, length, capacity);
  copy.$length = length;
  return copy;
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
