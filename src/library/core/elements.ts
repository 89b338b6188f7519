/** Where index keys are kept, and what keeps an array fast. */
import {
  addI32,
  allocateValues,
  belowU32,
  equalI32,
  hasBits,
  HOLE,
  i32ToF64,
  type int,
  isConstant,
  isHole,
  isInt32,
  isNone,
  type Key,
  lessI32,
  trustTypes,
  typesOf,
  u32ToF64,
  type Value,
} from '../intrinsics';
import {
  CellSize,
  type JSArray,
  type JSObject,
  Kind,
  PropertyFlag,
  type Shape,
  ShapeFlag,
  Types,
} from '../layout.generated';
import { noteInheritedElements, SUBCLASS_ARRAY_SIZE, subclassArrayRoot } from './array-prototypes';
import { allocateObject } from './creation';
import { throwRangeError } from './errors';
import { arrayIndexOf, toPropertyKey } from './keys';
import { listProperties } from './natives';
import { deleteProperty } from './objects';
import { isFastArray } from './predicates';
import {
  anyArrayShape,
  ArrayPrototype,
  booleanArrayShape,
  emptyArrayShape,
  float64ArrayShape,
  int32ArrayShape,
  objectArrayShape,
  stringArrayShape,
} from './realm';
import {
  addToDictionary,
  ATTRIBUTES,
  breakBets,
  changeShape,
  makeDictionary,
  propertyAt,
  removeProperty,
  setValueAt,
  valueAt,
} from './storage';
import { vacateThinElements } from './thinning';
import { allocateElements, copyValues } from './vectors';

export const MAX_ARRAY_LENGTH = 4294967295;
/** The most elements that one vector holds. */
export const MAX_ELEMENTS = 134217720;
/** The longest array of nothing but holes that is still fast. */
const MAX_PREALLOCATION = 50000000;
/** How far past the end an index may be and still go in `elements`. */
const MAX_ARRAY_GAP = 1024;
const MAX_OBJECT_GAP = 128;
const FIRST_CAPACITY = 4;
/** A sparse array becomes fast again once it has one element in this many. */
const DENSITY = 16;

/** The value at an index of `elements`, or the hole. @inline */
export function elementAt(object: JSObject, index: int): Value {
  const elements = object.$elements;
  return belowU32(index, elements.$capacity) ? valueAt(elements, index) : HOLE;
}

/** No element lies at this index or beyond. An array that has shrunk keeps its capacity. */
export function elementsEnd(object: JSObject): int {
  const capacity = object.$elements.$capacity;
  const isShorter = equalI32(object.$kind, Kind.Array) && belowU32((object as JSArray).$length, capacity);
  return isShorter ? (object as JSArray).$length : capacity;
}

/** The attributes of all that is in `elements`. @inline */
export function elementAttributes(object: JSObject): int {
  return hasFrozenElements(object) ? PropertyFlag.Enumerable : PropertyFlag.Plain;
}

/** @inline */
export function hasFrozenElements(object: JSObject): boolean {
  return hasBits(object.$shape.$shapeFlags, ShapeFlag.FrozenElements);
}

/** Stores at an index below the capacity. @inline */
export function storeElement(object: JSObject, index: int, value: Value): void {
  if (!hasBits(object.$shape.$elementTypes, typesOf(value))) value = widenElements(object as JSArray, value);
  setValueAt(object.$elements, index, value);
}

/** @inline */
export function arrayLength(array: JSArray): number {
  const length = array.$length;
  return lessI32(length, 0) ? u32ToF64(length) : length;
}

/** The root of fast arrays whose elements have these tags. @inline */
export function arrayShapeFor(types: Types): Shape {
  if (equalI32(types, Types.None)) return emptyArrayShape;
  if (equalI32(types, Types.Int32)) return int32ArrayShape;
  if (equalI32(types, Types.Float64) || equalI32(types, Types.Number)) return float64ArrayShape;
  if (equalI32(types, Types.Object)) return objectArrayShape;
  if (equalI32(types, Types.String)) return stringArrayShape;
  return equalI32(types, Types.Boolean) ? booleanArrayShape : anyArrayShape;
}

/** Lets a fast array hold a value, and gives the value in the form in which to store it. */
export function widenElements(array: JSArray, value: Value): Value {
  if (!isInt32(value)) {
    widenElementsTo(array, typesOf(value));
    return value;
  }
  if (equalI32(array.$shape.$elementTypes, Types.Float64)) return i32ToF64(value);
  widenElementsTo(array, Types.Int32);
  return value;
}

export function widenElementsTo(array: JSArray, types: Types): void {
  const oldTypes = array.$shape.$elementTypes;
  if (equalI32(oldTypes, Types.Any)) return;
  const shape = arrayShapeFor(oldTypes | types);
  const newTypes = shape.$elementTypes;
  if (equalI32(newTypes, oldTypes)) return;
  if (equalI32(oldTypes, Types.Int32) && equalI32(newTypes, Types.Float64)) convertToDoubles(array);
  changeShape(array, shape);

  const site = array.$allocationSite;
  if (isNone(site)) return;
  const siteTypes = arrayShapeFor(site.$types | newTypes).$elementTypes;
  if (equalI32(siteTypes, site.$types)) return;
  site.$types = siteTypes;
  breakBets(site);
}

/** Goes up to the capacity, as a caller may fill an array before it sets the length. */
function convertToDoubles(array: JSArray): void {
  const elements = array.$elements;
  for (let index = 0; lessI32(index, elements.$capacity); index = addI32(index, 1)) {
    const element = valueAt(elements, index);
    if (isHole(element)) continue;
    trustTypes(element, Types.Int32);
    setValueAt(elements, index, i32ToF64(element as int));
  }
}

export function reserveElements(object: JSObject, capacity: number): void {
  if (capacity <= object.$elements.$capacity) return;
  if (capacity > MAX_ELEMENTS) throwRangeError('Invalid array length');
  const elements = object.$elements;
  object.$elements = copyValues(elements, 0, elements.$capacity, capacity | 0);
}

/** Makes room for an index, and for enough after it that appending takes constant time. */
function growElements(object: JSObject, index: int): void {
  const capacity = index + (index >> 1) + (index === 0 ? FIRST_CAPACITY : 6);
  reserveElements(object, index < MAX_ELEMENTS && capacity > MAX_ELEMENTS ? MAX_ELEMENTS : capacity);
}

/** Adds to the end of a fast array. @inline */
export function append<T>(list: T[] | JSArray, value: T): void {
  const array = list as JSArray;
  const length = array.$length;
  const elements = array.$elements;
  if (belowU32(length, elements.$capacity) && hasBits(array.$shape.$elementTypes, typesOf(value))) {
    setValueAt(elements, length, value);
    array.$length = addI32(length, 1);
  } else {
    appendSlowly(array, value);
  }
}

export function appendSlowly(list: Value[] | JSArray, value: Value): void {
  const array = list as JSArray;
  const length = array.$length;
  if (isNone(array.$elements)) array.$elements = allocateValues(FIRST_CAPACITY);
  else if (!belowU32(length, array.$elements.$capacity)) growElements(array, length);
  storeElement(array, length, value);
  array.$length = addI32(length, 1);
}

/** ArrayCreate. */
export function createArray<T extends JSArray | Value[] = JSArray>(length: number, prototype?: JSObject): T {
  if (length > MAX_ARRAY_LENGTH) throwRangeError('Invalid array length');
  const array = (
    prototype === undefined || prototype === ArrayPrototype
      ? allocateObject(emptyArrayShape, Kind.Array, CellSize.JSArray)
      : allocateObject(subclassArrayRoot(prototype), Kind.Array, SUBCLASS_ARRAY_SIZE)
  ) as JSArray;
  if (length > MAX_PREALLOCATION) makeSparse(array);
  else if (length > 0) array.$elements = allocateElements(length | 0);
  array.$length = length | 0;
  return array as T;
}

function makeSparse(array: JSObject): void {
  makeDictionary(array, 0, ShapeFlag.FastArray);
}

/** Readies an array for a new key that is not an int32. True if the key is an array index past its end, now added. */
export function addsFarElement(object: JSObject, key: Key, value: Value, flags: int): boolean {
  const array = object as JSArray;
  if (!equalI32(array.$shape.$elementTypes, Types.Any)) changeShape(array, anyArrayShape);
  const index = arrayIndexOf(key);
  if (index < arrayLength(array)) return false;
  makeSparse(array);
  addToDictionary(array, key, value, flags);
  array.$length = (index + 1) | 0;
  return true;
}

/** Adds an index key that the object lacks. */
export function addElement(object: JSObject, index: int, value: Value, flags: int): void {
  const isArray = equalI32(object.$kind, Kind.Array);
  if (hasBits(object.$shape.$shapeFlags, ShapeFlag.Prototype)) noteInheritedElements(object);
  const fits = equalI32(flags, PropertyFlag.Plain) && makeRoom(object, index, isArray ? MAX_ARRAY_GAP : MAX_OBJECT_GAP);
  if (fits) {
    storeElement(object, index, value);
  } else {
    makeDictionary(object, ShapeFlag.Indexed, ShapeFlag.FastArray);
    addToDictionary(object, index, value, flags);
  }
  if (!isArray) return;
  const array = object as JSArray;
  if (!belowU32(index, array.$length)) array.$length = addI32(index, 1);
  if (!fits) tryMakeFast(array);
}

function makeRoom(object: JSObject, index: int, maxGap: int): boolean {
  const capacity = object.$elements.$capacity;
  if (lessI32(index, capacity)) return true;
  if (index - capacity >= maxGap || index >= MAX_ELEMENTS || vacateThinElements(object)) return false;
  growElements(object, index);
  return true;
}

/** Rescues an array that is being filled backwards or at random. Looks only each time that the additions double. */
function tryMakeFast(array: JSArray): void {
  const shape = array.$shape;
  const additions = shape.$nextOrder;
  const length = arrayLength(array);
  if ((additions & (additions - 1)) !== 0) return;
  if (shape.$propertyCount * DENSITY < length || length > MAX_PREALLOCATION) return;
  if (shape.$shapeFlags !== (ShapeFlag.Dictionary | ShapeFlag.Indexed) || shape.$prototype !== ArrayPrototype) return;
  const properties = listProperties(shape);
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    if (!isInt32(property.$key) || (property.$flags & ATTRIBUTES) !== PropertyFlag.Plain) return;
  }
  reserveElements(array, length);
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    setValueAt(array.$elements, property.$key as int, property.$value);
    breakBets(property);
  }
  changeShape(array, anyArrayShape);
}

/** Sets a writable length. False if an element that cannot be deleted stopped it short. */
export function setArrayLength(list: JSArray | Value[], length: number): boolean {
  const array = list as JSArray;
  const oldLength = arrayLength(array);
  if (length >= oldLength) {
    if (isFastArray(array) && length > array.$elements.$capacity) {
      if (length > MAX_PREALLOCATION) makeSparse(array);
      else if (length === oldLength + 1) growElements(array, oldLength);
      else reserveElements(array, length);
    }
    array.$length = length | 0;
    return true;
  }
  const reached = isFastArray(array) ? length : removeSparseElements(array, length);
  const elements = array.$elements;
  if (reached < elements.$capacity) {
    const end = oldLength < elements.$capacity ? oldLength | 0 : elements.$capacity;
    for (let index = reached | 0; index < end; index++) setValueAt(elements, index, HOLE);
  }
  array.$length = reached | 0;
  return reached === length;
}

/** Removes the dictionary's indexes from the top down to a length, and gives the length that it got to. */
function removeSparseElements(array: JSArray, length: number): number {
  if (arrayLength(array) - length <= array.$shape.$propertyCount) {
    let reached = arrayLength(array);
    while (reached > length && deleteProperty(array, toPropertyKey(reached - 1))) reached--;
    return reached;
  }
  const properties = listProperties(array.$shape);
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    const index = arrayIndexOf(property.$key as Key);
    if (index >= length && !hasBits(property.$flags, PropertyFlag.Configurable)) length = index + 1;
  }
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    if (arrayIndexOf(property.$key as Key) >= length) removeProperty(array, property);
  }
  return length;
}

/** Whether the first `count` elements are all there. @inline */
export function hasNoHoles(object: JSObject, count: int): boolean {
  const elements = object.$elements;
  if (belowU32(elements.$capacity, count)) return false;
  if (isConstant(count) && lessI32(count, 4)) {
    // A loop would force a virtual array to be allocated.
    if (lessI32(0, count) && isHole(valueAt(elements, 0))) return false;
    if (lessI32(1, count) && isHole(valueAt(elements, 1))) return false;
    return !(lessI32(2, count) && isHole(valueAt(elements, 2)));
  }
  for (let index = 0; lessI32(index, count); index = addI32(index, 1)) {
    if (isHole(valueAt(elements, index))) return false;
  }
  return true;
}
