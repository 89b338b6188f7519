/** Making and filling the arrays that methods return. https://tc39.es/ecma262/#sec-arrayspeciescreate */
import {
  append,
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
  storeElement,
  throwRangeError,
  throwTypeError,
  toPropertyKey,
} from '../../core';
import {
  allocationSite,
  belowU32,
  equalI32,
  identical,
  isInt32,
  isNone,
  isObject,
  siteTypes,
  type Value,
} from '../../intrinsics';
import { Types } from '../../layout.generated';
import { guessFastArray, type Indexable, isPlainArray } from './access';
import { ArrayConstructor } from './constructor';
import { allocateFastArray, MAX_BULK_LENGTH } from './storage';

/**
 * An array of holes that starts with the element types that earlier arrays from the same place came to need.
 * @inline
 */
export function createSiteArray(length: number): Indexable {
  if (!isInt32(length) || !belowU32(length, MAX_BULK_LENGTH)) return createUnusualArray(length);
  const site = allocationSite();
  const array = allocateFastArray(isNone(site) ? Types.None : siteTypes(site), length);
  array.$allocationSite = site;
  return array as Indexable;
}

function createUnusualArray(length: number): Indexable {
  if (length < 0 || length > MAX_ARRAY_LENGTH || length % 1 !== 0) throwRangeError('Invalid array length');
  return (length < MAX_BULK_LENGTH ? allocateFastArray(Types.None, length | 0) : createArray(length)) as Indexable;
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
  if (belowU32(index, array.$length)) storeElement(array, index, value);
  else if (equalI32(index, array.$length)) append(array, value);
  else return false;
  return true;
}
