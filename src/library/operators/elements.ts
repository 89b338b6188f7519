/** Computed keys: the elements of arrays, typed arrays and strings. A known shape folds every test of kind here. */
import {
  appendSlowly,
  cachedRead,
  charCodeOf,
  getByName,
  getKeyedSlowly,
  hasFrozenElements,
  holdsBigInts,
  inheritsNoElements,
  isForeignView,
  readBigInt,
  readForeign,
  readProperty,
  readUint32,
  setByName,
  setKeyedSlowly,
  setValueAt,
  stringFromCode,
  throwFailedAssignment,
  toInt32,
  toPropertyKey,
  valueAt,
  writeBigInt,
  writeForeign,
} from '../core';
import {
  addI32,
  belowU32,
  equalI32,
  guessShape,
  guessType,
  guessUniformShape,
  hasBits,
  hasType,
  i32ToF64,
  inBounds,
  inCapacity,
  inLength,
  isBigInt,
  isConstant,
  isFloat64,
  isHole,
  isInt32,
  isNone,
  isObject,
  isString,
  isSymbol,
  lessI32,
  load,
  store,
  storesProperty,
  storeTyped,
  trustTypes,
  tryExactI32,
  tryLoadElement,
  tryLoadProperty,
  uniformTypes,
  Unit,
  type int,
  type Key,
  type Value,
} from '../intrinsics';
import {
  Kind,
  PropertyFlag,
  ShapeFlag,
  Types,
  type JSArray,
  type JSObject,
  type JSTypedArray,
} from '../layout.generated';
import { isIntOrDouble } from './arithmetic';
import { getNamed } from './properties';

/** @inline */
export function getKeyed(base: Value, key: Value): Value {
  guessType(base);
  guessType(key);
  if (isObject(base)) {
    if (isInt32(key)) return getIndexed(base, key);
    if (isConstant(key) && isSymbol(key)) return getNamed(base, key);
    if (isConstant(key) && !isFloat64(key) && guessShape(base))
      return tryLoadProperty(base, key as Key) ?? getKeyedSlowly(base, key);
    if (isString(key))
      return guessUniformShape(base) ? getFromUniform(base, preferAtom(key)) : getByName(base, preferAtom(key));
    if (isFloat64(key)) {
      const index = tryExactI32(key) ?? -1;
      if (!lessI32(index, 0)) return getIndexed(base, index);
    }
  } else if (isString(base) && isInt32(key) && inBounds(key, base.$stringLength)) {
    return stringFromCode(charCodeOf(base, key));
  }
  return getKeyedSlowly(base, key);
}

/** For an object used as a small table. @inline */
function getFromUniform(object: JSObject, key: string): Value {
  const property = cachedRead(object.$shape, key);
  if (isNone(property) || hasBits(property.$flags, PropertyFlag.Own)) return getByName(object, key);
  const value = readProperty(object, property);
  trustTypes(value, uniformTypes(object));
  return value;
}

/** The interned string with the same text, if one is known. @inline */
function preferAtom(text: string): string {
  return isNone(text.$chars as never) || isNone(text.$atom) ? text : text.$atom;
}

/** @inline */
function getIndexed(object: JSObject, index: int): Value {
  guessShape(object);
  if (!lessI32(object.$kind, Kind.Int8Array)) return getFromView(object as JSTypedArray, index);
  const elements = object.$elements;
  // A loop has usually compared its index with the length already, and a store will.
  const hasLength = isConstant(object.$shape) && hasBits(object.$shape.$shapeFlags, ShapeFlag.FastArray);
  if (hasLength ? !inLength(index, object as JSArray) : !inCapacity(index, elements)) return getMissing(object, index);
  return tryLoadElement(elements, index, object.$shape.$elementTypes) ?? getMissing(object, index);
}

/** @inline */
function getMissing(object: JSObject, index: int): Value {
  return inheritsNoElements(object.$shape) && !lessI32(index, 0) ? undefined : getKeyedSlowly(object, index);
}

/** @inline */
function getFromView(view: JSTypedArray, index: int): Value {
  if (!inLength(index, view)) return undefined;
  const kind = view.$kind;
  const data = view.$viewData;
  if (equalI32(kind, Kind.Uint8Array) || equalI32(kind, Kind.Uint8ClampedArray)) return load(Unit.U8, data, 0, index);
  if (equalI32(kind, Kind.Int32Array)) return load(Unit.I32, data, 0, index);
  if (equalI32(kind, Kind.Float64Array)) return load(Unit.F64, data, 0, index);
  if (equalI32(kind, Kind.Float32Array)) return load(Unit.F32, data, 0, index);
  if (equalI32(kind, Kind.Uint16Array)) return load(Unit.U16, data, 0, index);
  if (equalI32(kind, Kind.Uint32Array)) return readUint32(data, index);
  if (equalI32(kind, Kind.Int16Array)) return load(Unit.I16, data, 0, index);
  if (equalI32(kind, Kind.Int8Array)) return load(Unit.I8, data, 0, index);
  if (isForeignView(view)) return readForeign(view, index);
  return holdsBigInts(kind) ? readBigInt(kind, data, index) : getKeyedSlowly(view, index);
}

/** @inline */
export function setKeyed(base: Value, key: Value, value: Value, strict: boolean): void {
  if (isObject(base)) {
    guessType(key);
    if (isInt32(key)) {
      if (storesIndexed(base, key, value)) return;
    } else if (isFloat64(key)) {
      if (storesIndexed(base, tryExactI32(key) ?? -1, value)) return;
    } else if (isConstant(key) && guessShape(base) && storesProperty(base, key as Key, value)) {
      return;
    } else if (isString(key)) {
      if (!setByName(base, preferAtom(key), value) && strict) throwFailedAssignment(base, toPropertyKey(key));
      return;
    }
  }
  setKeyedSlowly(base, key, value, strict);
}

/** @inline */
function storesIndexed(object: JSObject, index: int, value: Value): boolean {
  guessShape(object);
  if (!lessI32(object.$kind, Kind.Int8Array)) return storesInView(object as JSTypedArray, index, value);
  if (!inheritsNoElements(object.$shape)) {
    if (hasFrozenElements(object)) return false;
    const elements = object.$elements;
    return inCapacity(index, elements) && !isHole(valueAt(elements, index)) && storesElement(object, index, value);
  }
  const array = object as JSArray;
  if (inLength(index, array)) return storesElement(array, index, value);
  if (belowU32(index, array.$elements.$capacity)) {
    if (!storesElement(array, index, value)) return false;
    array.$length = addI32(index, 1);
    return true;
  }
  if (!equalI32(index, array.$length)) return false;
  appendSlowly(array, value);
  return true;
}

/** Stores below the capacity, unless the array's element types must first be widened. @inline */
export function storesElement(object: JSObject, index: int, value: Value): boolean {
  const types = object.$shape.$elementTypes;
  if (equalI32(types, Types.Any) || hasType(value, types)) storeTyped(object.$elements, index, value, types);
  else if (equalI32(types, Types.Float64) && isInt32(value)) setValueAt(object.$elements, index, i32ToF64(value));
  else return false;
  return true;
}

/** @inline */
function storesInView(view: JSTypedArray, index: int, value: Value): boolean {
  guessType(value);
  if (!isIntOrDouble(value)) return storesBigInt(view, index, value);
  if (!inLength(index, view)) return false;
  const kind = view.$kind;
  if (equalI32(kind, Kind.Float64Array)) store(Unit.F64, view.$viewData, 0, index, value);
  else if (equalI32(kind, Kind.Float32Array)) store(Unit.F32, view.$viewData, 0, index, value);
  else if (equalI32(kind, Kind.Uint8ClampedArray)) return storesClamped(view, index, value);
  else if (!lessI32(Kind.Uint32Array, kind)) storeInteger(view, index, toInt32(value));
  else if (isForeignView(view)) writeForeign(view, index, value);
  else return false;
  return true;
}

/** @inline */
function storesBigInt(view: JSTypedArray, index: int, value: Value): boolean {
  if (!holdsBigInts(view.$kind) || isForeignView(view) || !isBigInt(value) || !inLength(index, view)) return false;
  writeBigInt(view.$viewData, index, value);
  return true;
}

/** @inline */
function storesClamped(view: JSTypedArray, index: int, value: number): boolean {
  if (!isInt32(value)) return false;
  store(Unit.U8, view.$viewData, 0, index, belowU32(value, 256) ? value : lessI32(value, 0) ? 0 : 255);
  return true;
}

/** @inline */
function storeInteger(view: JSTypedArray, index: int, value: int): void {
  const kind = view.$kind;
  if (lessI32(kind, Kind.Int16Array)) store(Unit.U8, view.$viewData, 0, index, value);
  else if (lessI32(kind, Kind.Int32Array)) store(Unit.U16, view.$viewData, 0, index, value);
  else store(Unit.I32, view.$viewData, 0, index, value);
}
