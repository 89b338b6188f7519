/** Argument lists, rest parameters, and the `arguments` that has no object. */
import {
  FunctionPrototype,
  getKeyedSlowly,
  iterableToList,
  throwTypeError,
  ObjectPrototype,
  prototypesHaveNoElements,
} from '../core';
import { identical, type int, lessI32, subI32, type Value } from '../intrinsics';
import { newArray } from '../operators';
import { isPackedIterable } from './iteration';

const applyFunction = (FunctionPrototype as Value as { apply: Value }).apply;

/** @inline */
export function isApplyFunction(value: Value): boolean {
  return identical(value, applyFunction);
}

/** An array with room for the arguments from an index on. @inline */
export function newRestArray(count: int, start: int): Value {
  return newArray(lessI32(start, count) ? subI32(count, start) : 0);
}

/** `arguments[index]`, past either end. @inline */
export function missingArgument(index: int): Value {
  return prototypesHaveNoElements && !lessI32(index, 0) ? undefined : getKeyedSlowly(ObjectPrototype, index);
}

/** The list for `f(...iterable)`. The call copies it, so an array without holes will do as it is. @inline */
export function spreadArguments(iterable: Value, text: string | undefined): Value {
  return isPackedIterable(iterable) ? iterable : listArguments(iterable, text);
}

function listArguments(iterable: Value, text: string | undefined): Value[] {
  if (iterable == null && text !== undefined)
    throwTypeError(`${text} is not iterable (cannot read property ${iterable})`);
  return iterableToList(iterable);
}

export function firstArgument(list: Value[]): Value {
  return list.length > 0 ? list[0] : undefined;
}
