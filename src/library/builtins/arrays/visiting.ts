/** The methods that call back for each element. https://tc39.es/ecma262/#sec-properties-of-the-array-prototype-object */
import { ArrayPrototype, checkpoint, defineMethods, isArray, requireCallable, toIntegerOrInfinity } from '../../core';
import { argumentCount, call, HOLE, isHole, type Value } from '../../intrinsics';
import { arrayReceiver, elementCount, type Indexable, presentElement } from './access';
import { Absent, Direction, findByPredicate, Finding, reduceElements, someElementGives, visitElements } from './loops';
import { arraySpeciesOf, createOfSpecies, defineResultElement } from './results';

/** Adds a value at `start`, or its elements if it is an array and `depth` allows. Returns the next free index. */
function addFlattened(target: Indexable, start: number, value: Value, depth: number): number {
  if (depth > 0 && isArray(value)) {
    const source = value as Indexable;
    return flattenElements(target, start, source, elementCount(source), depth - 1);
  }
  defineResultElement(target, start, value);
  return start + 1;
}

function flattenElements(target: Indexable, start: number, source: Indexable, length: number, depth: number): number {
  checkpoint();
  let next = start;
  for (let index = 0; index < length; index++) {
    const value = presentElement(source, index);
    if (!isHole(value)) next = addFlattened(target, next, value, depth);
  }
  return next;
}

defineMethods(ArrayPrototype, {
  /** @inline */
  forEach(this: Value, callback: Value, thisArg?: Value): void {
    const object = arrayReceiver(this, 'forEach');
    visitElements(object, elementCount(object), callback, thisArg, Absent.Skip);
  },

  /** @inline */
  some(this: Value, predicate: Value, thisArg?: Value): boolean {
    const object = arrayReceiver(this, 'some');
    return someElementGives(true, object, elementCount(object), predicate, thisArg, Absent.Skip);
  },

  /** @inline */
  every(this: Value, predicate: Value, thisArg?: Value): boolean {
    const object = arrayReceiver(this, 'every');
    return !someElementGives(false, object, elementCount(object), predicate, thisArg, Absent.Skip);
  },

  /** @inline */
  find(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = arrayReceiver(this, 'find');
    return findByPredicate(Finding.Element, Direction.Forwards, object, elementCount(object), predicate, thisArg);
  },

  /** @inline */
  findIndex(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = arrayReceiver(this, 'findIndex');
    return findByPredicate(Finding.Index, Direction.Forwards, object, elementCount(object), predicate, thisArg);
  },

  /** @inline */
  findLast(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = arrayReceiver(this, 'findLast');
    return findByPredicate(Finding.Element, Direction.Backwards, object, elementCount(object), predicate, thisArg);
  },

  /** @inline */
  findLastIndex(this: Value, predicate: Value, thisArg?: Value): Value {
    const object = arrayReceiver(this, 'findLastIndex');
    return findByPredicate(Finding.Index, Direction.Backwards, object, elementCount(object), predicate, thisArg);
  },

  /** @inline */
  reduce(this: Value, callback: Value, initial?: Value): Value {
    const object = arrayReceiver(this, 'reduce');
    const start = argumentCount() > 1 ? initial : HOLE;
    return reduceElements(Direction.Forwards, object, elementCount(object), callback, start, Absent.Skip);
  },

  /** @inline */
  reduceRight(this: Value, callback: Value, initial?: Value): Value {
    const object = arrayReceiver(this, 'reduceRight');
    const start = argumentCount() > 1 ? initial : HOLE;
    return reduceElements(Direction.Backwards, object, elementCount(object), callback, start, Absent.Skip);
  },

  /** @inline */
  map(this: Value, callback: Value, thisArg?: Value): Indexable {
    const object = arrayReceiver(this, 'map');
    const length = elementCount(object);
    requireCallable(callback);
    const result = createOfSpecies(arraySpeciesOf(object), length);
    for (let index = 0; index < length; index++) {
      const value = presentElement(object, index);
      if (!isHole(value)) defineResultElement(result, index, call(callback, thisArg, undefined, value, index, object));
    }
    return result;
  },

  /** @inline */
  filter(this: Value, predicate: Value, thisArg?: Value): Indexable {
    const object = arrayReceiver(this, 'filter');
    const length = elementCount(object);
    requireCallable(predicate);
    const result = createOfSpecies(arraySpeciesOf(object), 0);
    for (let index = 0, count = 0; index < length; index++) {
      const value = presentElement(object, index);
      if (!isHole(value) && call(predicate, thisArg, undefined, value, index, object)) {
        defineResultElement(result, count++, value);
      }
    }
    return result;
  },

  flat(this: Value, depth?: Value): Indexable {
    const object = arrayReceiver(this, 'flat');
    const length = elementCount(object);
    const levels = depth === undefined ? 1 : toIntegerOrInfinity(depth);
    const result = createOfSpecies(arraySpeciesOf(object), 0);
    flattenElements(result, 0, object, length, levels);
    return result;
  },

  /** @inline */
  flatMap(this: Value, callback: Value, thisArg?: Value): Indexable {
    const object = arrayReceiver(this, 'flatMap');
    const length = elementCount(object);
    requireCallable(callback);
    const result = createOfSpecies(arraySpeciesOf(object), 0);
    for (let index = 0, next = 0; index < length; index++) {
      const value = presentElement(object, index);
      if (!isHole(value))
        next = addFlattened(result, next, call(callback, thisArg, undefined, value, index, object), 1);
    }
    return result;
  },
});
