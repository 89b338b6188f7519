/** https://tc39.es/ecma262/#sec-array-constructor */
import {
  allocateObject,
  ArrayPrototype,
  checkpoint,
  construct,
  createArray,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineSpecies,
  getMethod,
  isArray,
  isConstructor,
  iteratorCloseOnThrow,
  iteratorFromMethod,
  iteratorStepValue,
  iteratorSymbol,
  narrow,
  prototypeFromConstructor,
  requireCallable,
  SUBCLASS_ARRAY_SIZE,
  subclassArrayRoot,
  throwRangeError,
  throwNotIterable,
  toObject,
} from '../../core';
import {
  allocateValues,
  argumentAt,
  argumentCount,
  belowU32,
  call,
  identical,
  isConstant,
  isHole,
  isInt32,
  isNumber,
  type Value,
} from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { elementCount, type Indexable } from './access';
import { iteratesInPlace } from './iterator';
import { createOfSpecies, createSiteArray, defineResultElement } from './results';
import { MAX_BULK_LENGTH } from './storage';

/** @inline */
export function ArrayConstructor(first: Value): Indexable {
  const count = argumentCount();
  const isLength = count === 1 && isNumber(first);
  const length = isLength ? narrow(first) : count;
  const newTarget: Value = new.target;
  const array =
    newTarget === undefined || identical(newTarget, ArrayConstructor)
      ? createSiteArray(length)
      : createSubclassArray(newTarget, length);
  if (isLength) return array;
  // A constant index keeps the argument's type, and its register.
  if (count > 0) defineResultElement(array, 0, first);
  if (count > 1) defineResultElement(array, 1, argumentAt(1));
  if (count > 2) defineResultElement(array, 2, argumentAt(2));
  if (count > 3) defineResultElement(array, 3, argumentAt(3));
  if (count > 4) for (let index = 4; index < count; index++) defineResultElement(array, index, argumentAt(index));
  return array;
}

/** @inline */
function createSubclassArray(newTarget: Value, length: number): Indexable {
  const prototype = prototypeFromConstructor(newTarget, ArrayPrototype);
  if (!isConstant(length) || !isInt32(length) || !belowU32(length, MAX_BULK_LENGTH) || prototype === ArrayPrototype) {
    return createArrayOfLength(prototype, length);
  }
  const array = allocateObject(subclassArrayRoot(prototype), Kind.Array, SUBCLASS_ARRAY_SIZE) as Indexable;
  if (length > 0) array.$elements = allocateValues(length);
  array.$length = length;
  return array;
}

function createArrayOfLength(prototype: JSObject, length: number): Indexable {
  if (length >>> 0 !== length) throwRangeError('Invalid array length');
  return createArray(length >>> 0, prototype) as Indexable;
}

/**
 * What `from` and `of` build their result with: undefined for an ordinary array.
 * @inline
 */
function factorySpecies(receiver: Value): Value {
  return identical(receiver, ArrayConstructor) || !isConstructor(receiver) ? undefined : receiver;
}

/** The iterator method of the source of `Array.from` or `%TypedArray%.from`, if it has one. */
export function iteratorMethodOfSource(source: Value): Value {
  if (source == null) throwNotIterable(source);
  return getMethod(source, iteratorSymbol);
}

/** @inline */
function arrayFromIterable(species: Value, items: Value, method: Value, mapper: Value, thisArg: Value): Indexable {
  const result = species === undefined ? createSiteArray(0) : (construct(species, [], species) as Indexable);
  const record = iteratorFromMethod(items, method);
  let count = 0;
  for (let value = iteratorStepValue(record); !isHole(value); value = iteratorStepValue(record)) {
    try {
      defineResultElement(result, count, mapper === undefined ? value : call(mapper, thisArg, undefined, value, count));
    } catch (error) {
      iteratorCloseOnThrow(record);
      throw error;
    }
    count++;
  }
  if (species !== undefined) result.length = count;
  return result;
}

defineConstructor(ArrayConstructor, ArrayPrototype);
defineSpecies(ArrayConstructor);
defineGlobal('Array', ArrayConstructor);

defineMethods(ArrayConstructor, {
  /** @inline */
  isArray(value: Value): boolean {
    return isArray(value);
  },

  /** @inline */
  from(this: Value, items: Value, mapper?: Value, thisArg?: Value): Indexable {
    if (mapper !== undefined) requireCallable(mapper);
    const species = factorySpecies(this);
    const method = iteratorMethodOfSource(items);
    if (method !== undefined && (species !== undefined || mapper !== undefined || !iteratesInPlace(items, method))) {
      return arrayFromIterable(species, items, method, mapper, thisArg);
    }
    const source = toObject(items) as Indexable;
    const length = elementCount(source);
    const result = createOfSpecies(species, length);
    for (let index = 0; index < length; index++) {
      checkpoint();
      const value = source[index];
      defineResultElement(result, index, mapper === undefined ? value : call(mapper, thisArg, undefined, value, index));
    }
    if (species !== undefined) result.length = length;
    return result;
  },

  of(this: Value): Indexable {
    const count = argumentCount();
    const species = factorySpecies(this);
    const result = createOfSpecies(species, count);
    for (let index = 0; index < count; index++) defineResultElement(result, index, argumentAt(index));
    if (species !== undefined) result.length = count;
    return result;
  },
});
