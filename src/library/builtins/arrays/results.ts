/** Making and filling the arrays that methods return. https://tc39.es/ecma262/#sec-arrayspeciescreate */
import {
  ArrayPrototype,
  construct,
  createArray,
  createDataPropertyOrThrow,
  type Dynamic,
  isArray,
  isConstructor,
  isFastArray,
  isPristine,
  MAX_ARRAY_LENGTH,
  speciesSymbol,
  throwRangeError,
  throwTypeError,
  toPropertyKey,
} from '../../core';
import { belowU32, equalI32, identical, isInt32, isObject, type Value } from '../../intrinsics';
import type { JSArray } from '../../layout.generated';
import { initElement, newArray } from '../../operators';
import { guessFastArray, type Indexable, isPlainArray } from './access';
import { ArrayConstructor } from './constructor';
import { MAX_BULK_LENGTH, pushElement } from './storage';

/**
 * An array of holes that starts with the element types that earlier arrays from the same place came to need.
 * @inline
 */
export function createSiteArray(length: number): Indexable {
  return (
    isInt32(length) && belowU32(length, MAX_BULK_LENGTH) ? newArray(length) : createUnusualArray(length)
  ) as Indexable;
}

function createUnusualArray(length: number): JSArray {
  if (length < 0 || length > MAX_ARRAY_LENGTH || length % 1 !== 0) throwRangeError('Invalid array length');
  return createArray(length);
}

/**
 * The constructor of the arrays derived from this object, or undefined for ordinary arrays.
 * @inline
 */
export function arraySpeciesOf(object: Indexable): Value {
  if (!isPlainArray(object) || !isPristine(ArrayPrototype, 'constructor', ArrayConstructor)) {
    return arraySpeciesOfSlowly(object);
  }
  const species = (ArrayConstructor as Value as Dynamic)[speciesSymbol];
  return identical(species, ArrayConstructor) ? undefined : checkArraySpecies(species ?? undefined);
}

function arraySpeciesOfSlowly(object: Indexable): Value {
  if (!isArray(object)) return undefined;
  const constructor: Value = object.constructor;
  if (!isObject(constructor)) return checkArraySpecies(constructor);
  return checkArraySpecies((constructor as Dynamic)[speciesSymbol] ?? undefined);
}

function checkArraySpecies(species: Value): Value {
  if (species === undefined || identical(species, ArrayConstructor)) return undefined;
  if (!isConstructor(species)) throwTypeError('object.constructor[Symbol.species] is not a constructor');
  return species;
}

/** @inline */
export function createOfSpecies(species: Value, length: number): Indexable {
  return species === undefined ? createSiteArray(length) : constructWithLength(species, length);
}

export function constructWithLength(constructor: Value, length: number): Indexable {
  return construct(constructor, [length], constructor) as Indexable;
}

/**
 * CreateDataPropertyOrThrow at an index.
 * @inline
 */
export function defineResultElement(target: Indexable, index: number, value: Value): void {
  if (!isInt32(index) || !guessFastArray(target) || !definesFastElement(target, index, value)) {
    defineResultElementSlowly(target, index, value);
  }
}

function defineResultElementSlowly(target: Indexable, index: number, value: Value): void {
  if (!isInt32(index) || !isFastArray(target) || !definesFastElement(target, index, value)) {
    createDataPropertyOrThrow(target, toPropertyKey(index), value);
  }
}

/** @inline */
function definesFastElement(array: Indexable, index: number, value: Value): boolean {
  if (belowU32(index, array.$length)) initElement(array, index, value);
  else if (equalI32(index, array.$length)) pushElement(array, value);
  else return false;
  return true;
}
