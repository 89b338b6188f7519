/**
 * The methods of typed arrays that read each element in turn.
 * https://tc39.es/ecma262/#sec-properties-of-the-%typedarrayprototype%-object
 */
import { append, defineMethods, requireCallable } from '../../core';
import { argumentCount, call, HOLE, type Value } from '../../intrinsics';
import {
  Absent,
  createArrayIterator,
  Direction,
  elementFromEitherEnd,
  findByPredicate,
  Finding,
  firstIndexOfElement,
  includesElement,
  IterationMode,
  joinElements,
  lastIndexOfElement,
  reduceElements,
  someElementGives,
  visitElements,
} from '../arrays';
import { createViewOfSpecies, TypedArrayPrototype } from './constructors';
import { validView, type View } from './views';

defineMethods(TypedArrayPrototype, {
  /** @inline */
  forEach(this: Value, callback: Value, thisArg?: Value): void {
    const object = validView(this, 'forEach');
    visitElements(object, object.$viewLength, callback, thisArg, Absent.ReadAsUndefined);
  },

  /** @inline */
  some(this: Value, predicate: Value, thisArg?: Value): boolean {
    const object = validView(this, 'some');
    return someElementGives(true, object, object.$viewLength, predicate, thisArg, Absent.ReadAsUndefined);
  },

  /** @inline */
  every(this: Value, predicate: Value, thisArg?: Value): boolean {
    const object = validView(this, 'every');
    return !someElementGives(false, object, object.$viewLength, predicate, thisArg, Absent.ReadAsUndefined);
  },

  /** @inline */
  find(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = validView(this, 'find');
    return findByPredicate(Finding.Element, Direction.Forwards, object, object.$viewLength, predicate, thisArg);
  },

  /** @inline */
  findIndex(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = validView(this, 'findIndex');
    return findByPredicate(Finding.Index, Direction.Forwards, object, object.$viewLength, predicate, thisArg);
  },

  /** @inline */
  findLast(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = validView(this, 'findLast');
    return findByPredicate(Finding.Element, Direction.Backwards, object, object.$viewLength, predicate, thisArg);
  },

  /** @inline */
  findLastIndex(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = validView(this, 'findLastIndex');
    return findByPredicate(Finding.Index, Direction.Backwards, object, object.$viewLength, predicate, thisArg);
  },

  /** @inline */
  reduce(this: Value, callback: Value, initial?: Value): Value {
    const object = validView(this, 'reduce');
    const start = argumentCount() > 1 ? initial : HOLE;
    return reduceElements(Direction.Forwards, object, object.$viewLength, callback, start, Absent.ReadAsUndefined);
  },

  /** @inline */
  reduceRight(this: Value, callback: Value, initial?: Value): Value {
    const object = validView(this, 'reduceRight');
    const start = argumentCount() > 1 ? initial : HOLE;
    return reduceElements(Direction.Backwards, object, object.$viewLength, callback, start, Absent.ReadAsUndefined);
  },

  /** @inline */
  map(this: Value, callback: Value, thisArg?: Value): View {
    const object = validView(this, 'map');
    const length = object.$viewLength;
    requireCallable(callback);
    const result = createViewOfSpecies(object, length, 'map');
    for (let index = 0; index < length; index++) {
      result[index] = call(callback, thisArg, undefined, object[index], index, object);
    }
    return result;
  },

  filter(this: Value, predicate: Value, thisArg?: Value): View {
    const object = validView(this, 'filter');
    const length = object.$viewLength;
    requireCallable(predicate);
    const kept: Value[] = [];
    for (let index = 0; index < length; index++) {
      const value = object[index];
      if (call(predicate, thisArg, undefined, value, index, object)) append(kept, value);
    }
    const result = createViewOfSpecies(object, kept.length, 'filter');
    for (let index = 0; index < kept.length; index++) result[index] = kept[index];
    return result;
  },

  /** @inline */
  at(this: Value, index: Value): Value {
    const object = validView(this, 'at');
    return elementFromEitherEnd(object, object.$viewLength, index);
  },

  /** @inline */
  includes(this: Value, search: Value, fromIndex?: Value): boolean {
    const object = validView(this, 'includes');
    return includesElement(object, object.$viewLength, search, fromIndex);
  },

  /** @inline */
  indexOf(this: Value, search: Value, fromIndex?: Value): number {
    const object = validView(this, 'indexOf');
    const index = firstIndexOfElement(object, object.$viewLength, search, fromIndex, Absent.ReadAsUndefined);
    // Only an element that a shrinking buffer has taken away reads as undefined.
    return search === undefined ? -1 : index;
  },

  lastIndexOf(this: Value, search: Value, fromIndex?: Value): number {
    const object = validView(this, 'lastIndexOf');
    const start = argumentCount() > 1 ? fromIndex : -1;
    const index = lastIndexOfElement(object, object.$viewLength, search, start, Absent.ReadAsUndefined);
    return search === undefined ? -1 : index;
  },

  join(this: Value, separator: Value): string {
    const object = validView(this, 'join');
    return joinElements(object, object.$viewLength, separator);
  },

  toLocaleString(this: Value, locales?: Value, options?: Value): string {
    const object = validView(this, 'toLocaleString');
    return joinElements(object, object.$viewLength, undefined, { locales, options });
  },

  keys(this: Value): Value {
    return createArrayIterator(validView(this, 'keys'), IterationMode.Keys);
  },

  /** @inline */
  values(this: Value): Value {
    return createArrayIterator(validView(this, 'values'), IterationMode.Values);
  },

  entries(this: Value): Value {
    return createArrayIterator(validView(this, 'entries'), IterationMode.Entries);
  },
});
