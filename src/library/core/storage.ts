/**
 * Where named properties are kept: shapes, dictionaries and slots. Every inlined access falls back to this file, so it
 * uses only fields and intrinsics. docs/library.md gives the rules that it keeps.
 */
import {
  addI32,
  andI32,
  belowU32,
  equalI32,
  hasBits,
  i32ToF64,
  identical,
  invalidate,
  isInt32,
  isNone,
  isObject,
  load,
  mulI32,
  NONE,
  payloadOf,
  samePayload,
  shrI32,
  store,
  subI32,
  trustTypes,
  typesOf,
  Unit,
  xorI32,
  type int,
  type Key,
  type Value,
} from '../intrinsics';
import {
  CellSize,
  Kind,
  PropertyFlag,
  ShapeFlag,
  Types,
  type JSObject,
  type Property,
  type Shape,
  type Vector,
  type Watchable,
} from '../layout.generated';
import { addElement, addsFarElement } from './elements';
import { materialiseFunction } from './functions';
import { noteKeysChanged } from './lookup-cache';
import {
  addEntry,
  addTransition,
  admitValue,
  buildTable,
  removeEntry,
  reshapeAsDictionary,
  resizeValues,
  retypeShape,
} from './natives';

/** 0x9e3779b1, as the C side hashes. */
const HASH_MULTIPLIER = -1640531535;
/** The flags of a Property that a program can observe. */
export const ATTRIBUTES = 15;
/** Writable and configurable: the attributes of a built-in method. */
export const NON_ENUMERABLE = 5;

/** @inline */
export function valueAt(values: Vector, index: int): Value {
  return load<Value>(Unit.Value, values, CellSize.Vector, index);
}

/** @inline */
export function setValueAt(values: Vector, index: int, value: Value): void {
  store(Unit.Value, values, CellSize.Vector, index, value);
}

/** @inline */
export function propertyAt(properties: Vector, index: int): Property {
  return load<Property>(Unit.Ref, properties, CellSize.Vector, index);
}

/** The prototype in an object's shape. It is an object or null, which the payload alone tells apart. @inline */
export function parentOf(object: JSObject): JSObject | null {
  const parent = object.$shape.$prototype;
  if (samePayload(parent, null)) return null;
  trustTypes(parent, Types.Object);
  return parent as JSObject;
}

/** Recompiles any code that relies on the cell as it was. @inline */
export function breakBets(cell: Watchable): void {
  if (hasBits(cell.$watched, 0xff)) invalidate(cell);
}

/** Whether a key is an int32. The compiler learns what else it is, which spares a loop or a callee the same test. @inline */
export function isIndexKey(key: Key): key is int {
  if (isInt32(key)) return true;
  trustTypes(key, Types.String | Types.Symbol);
  return false;
}

/** The Property for a key, or a placeholder for it, or none. @inline */
export function findEntry(shape: Shape, key: Key): Property {
  if (isNone(shape.$table)) {
    if (equalI32(shape.$propertyCount, 0)) return NONE;
    buildTable(shape);
  }
  const table = shape.$table;
  const mask = subI32(table.$capacity, 1);
  const hash = mulI32(payloadOf(key), HASH_MULTIPLIER);
  for (let index = xorI32(xorI32(hash, shrI32(hash, 15)), shrI32(hash, 24)); ; index = addI32(index, 1)) {
    const property = propertyAt(table, andI32(index, mask));
    if (isNone(property)) return property;
    // Only an index can have the payload of a key that is not the same.
    if (
      samePayload(property.$key, key) &&
      (!hasBits(shape.$shapeFlags, ShapeFlag.Indexed) ? !isInt32(key) : identical(property.$key, key))
    )
      return property;
  }
}

/** The Property for a key, or none. Elements and the virtual properties of exotic objects have no Property. */
export function findOwn(shape: Shape, key: Key): Property {
  const property = findEntry(shape, key);
  return isNone(property) || hasBits(property.$flags, PropertyFlag.Absent) ? NONE : property;
}

/** What the object holds for one of its Properties: a value or an Accessor. @inline */
export function readProperty(object: JSObject, property: Property): Value {
  const flags = property.$flags;
  if (hasBits(flags, PropertyFlag.Own)) return property.$value;
  if (hasBits(flags, PropertyFlag.Overflow)) return valueAt(object.$slots, property.$location);
  return load<Value>(Unit.Value, object, 0, shrI32(property.$location, 3));
}

export function writeProperty(object: JSObject, property: Property, value: Value): void {
  storeAdmitted(object, property, admits(property, value) ? value : admit(retype(object, property, value), value));
}

/** Moves the object to the shape for the value's type, if shapes split. Gives its Property, at the same location. @inline */
function retype(object: JSObject, property: Property, value: Value): Property {
  if (hasBits(property.$flags, PropertyFlag.Own)) return property;
  const shape = retypeShape(object.$shape, property, typesOf(value), 0);
  if (samePayload(shape, object.$shape)) return property;
  const retyped = findEntry(shape, property.$key as Key);
  changeShape(object, shape);
  return retyped;
}

/** @inline */
function admits(property: Property, value: Value): boolean {
  return hasBits(property.$constant, 1) ? identical(property.$value, value) : hasBits(property.$types, typesOf(value));
}

/** Gives the value in the form in which to store it. */
function admit(property: Property, value: Value): Value {
  if (admitValue(property, value)) breakBets(property);
  return equalI32(property.$types, Types.Float64) && isInt32(value) ? i32ToF64(value) : value;
}

/** @inline */
function storeAdmitted(object: JSObject, property: Property, value: Value): void {
  const flags = property.$flags;
  if (hasBits(flags, PropertyFlag.Own)) property.$value = value;
  else if (hasBits(flags, PropertyFlag.Overflow)) setValueAt(object.$slots, property.$location, value);
  else store(Unit.Value, object, 0, shrI32(property.$location, 3), value);
}

/** Must come before any object leaves the shape. @inline */
export function abandonShape(shape: Shape): void {
  shape.$abandoned = 1;
  breakBets(shape);
}

/** @inline */
export function changeShape(object: JSObject, shape: Shape): void {
  abandonShape(object.$shape);
  object.$shape = shape;
}

/** Gives the object a new dictionary shape. Its Properties must be looked up again. */
export function reshape(object: JSObject, prototype: Value, flags: int): void {
  abandonShape(object.$shape);
  noteKeysChanged(object.$shape);
  reshapeAsDictionary(object, prototype, flags | ShapeFlag.Dictionary);
}

/** Makes sure that the object is a dictionary with some shape flags set and others clear. */
export function makeDictionary(object: JSObject, set: int, clear: int): void {
  if (hasBits(object.$shape.$shapeFlags, ShapeFlag.LazyFunction)) materialiseFunction(object, set);
  const shape = object.$shape;
  const flags = (shape.$shapeFlags | set | ShapeFlag.Dictionary) & ~clear;
  if (!equalI32(flags, shape.$shapeFlags)) reshape(object, shape.$prototype, flags);
}

export function makePrototype(object: JSObject): void {
  if (hasBits(object.$shape.$shapeFlags, ShapeFlag.Prototype)) return;
  makeDictionary(object, ShapeFlag.Prototype, ShapeFlag.FastArray);
}

/** Adds a property that the object lacks, even if it is not extensible. The value of an accessor is its Accessor. */
export function addProperty(object: JSObject, key: Key, value: Value, flags: int): void {
  if (isIndexKey(key)) return addElement(object, key, value, flags);
  if (equalI32(object.$kind, Kind.Array) && addsFarElement(object, key, value, flags)) return;
  const shape = object.$shape;
  if (!hasBits(shape.$shapeFlags, ShapeFlag.Dictionary)) {
    const next = hasBits(shape.$shapeFlags, ShapeFlag.LazyFunction) ? NONE : addTransition(shape, key, flags);
    if (!isNone(next)) return followTransition(object, next, value);
    makeDictionary(object, 0, 0);
  }
  addToDictionary(object, key, value, flags);
}

/** @inline */
export function followTransition(object: JSObject, next: Shape, value: Value): void {
  if (!admits(next.$added, value)) {
    next = retypeShape(next, next.$added, typesOf(value), 1);
    value = admit(next.$added, value);
  }
  const property = next.$added;
  const index = property.$location;
  if (hasBits(property.$flags, PropertyFlag.Overflow) && !belowU32(index, object.$slots.$capacity)) {
    object.$slots = resizeValues(object.$slots, addI32(addI32(index, index), 3));
  }
  storeAdmitted(object, property, value);
  changeShape(object, next);
}

/** @inline */
function forgetKeys(dictionary: Shape): void {
  dictionary.$enumerableKeys = NONE;
  noteKeysChanged(dictionary);
}

export function addToDictionary(object: JSObject, key: Key, value: Value, flags: int): void {
  const shape = object.$shape;
  const placeholder = findEntry(shape, key);
  if (!isNone(placeholder)) breakBets(placeholder);
  forgetKeys(shape);
  writeProperty(object, addEntry(shape, key, flags), value);
}

/** Gives a property that the object has in its shape a new value and attributes. */
export function replaceProperty(object: JSObject, property: Property, value: Value, flags: int): void {
  if (!equalI32(property.$flags & ATTRIBUTES, flags)) {
    property = dictionaryEntry(object, property);
    breakBets(property);
    property.$flags = flags | PropertyFlag.Own;
    forgetKeys(object.$shape);
  }
  writeProperty(object, property, value);
}

export function removeProperty(object: JSObject, property: Property): void {
  const entry = dictionaryEntry(object, property);
  breakBets(entry);
  forgetKeys(object.$shape);
  removeEntry(object.$shape, entry);
}

/** The same property, once the object is a dictionary. */
function dictionaryEntry(object: JSObject, property: Property): Property {
  if (hasBits(property.$flags, PropertyFlag.Own)) return property;
  makeDictionary(object, 0, 0);
  return findOwn(object.$shape, property.$key as Key);
}

export function getSlotSlowly(object: JSObject, slot: symbol): Value {
  const property = findOwn(object.$shape, slot);
  return isNone(property) ? undefined : readProperty(object, property);
}

export function setSlotSlowly(object: JSObject, slot: symbol, value: Value): void {
  const property = findOwn(object.$shape, slot);
  if (isNone(property)) addProperty(object, slot, value, NON_ENUMERABLE);
  else writeProperty(object, property, value);
}

export function hasSlotSlowly(value: Value, slot: symbol): boolean {
  return isObject(value) && !isNone(findOwn(value.$shape, slot));
}
