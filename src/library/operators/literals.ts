/** Object and array literals, closures and scopes. */
import {
  allocateElements,
  allocateObject,
  arrayShapeFor,
  asyncFunctionShape,
  asyncGeneratorFunctionShape,
  breakBets,
  createDataProperty,
  expectField,
  functionShape,
  generatorFunctionShape,
  literalShapes,
  reserveSlots,
  setValueAt,
  storeElement,
} from '../core';
import {
  addI32,
  allocateValues,
  orI32,
  subI32,
  allocationSite,
  definesProperty,
  equalI32,
  guessShape,
  hasBits,
  type int,
  isConstant,
  isNone,
  isUndefined,
  type Key,
  lessI32,
  loadFixed,
  NONE,
  shlI32,
  siteTypes,
  storesOwn,
  typesOf,
  type Value,
} from '../intrinsics';
import {
  CellSize,
  FunctionFlag,
  type FunctionInfo,
  type JSArray,
  type JSFunction,
  type JSObject,
  Kind,
  type Property,
  PropertyFlag,
  type Shape,
  Types,
  type Vector,
} from '../layout.generated';
import { storesElement } from './elements';

/** An empty literal is usually filled in later. */
const ROOM_WHEN_EMPTY = 4;
const MAX_ROOM = 16;

/** @inline */
export function newObject(propertyCount: int): JSObject {
  const room = equalI32(propertyCount, 0)
    ? ROOM_WHEN_EMPTY
    : lessI32(propertyCount, MAX_ROOM)
      ? propertyCount
      : MAX_ROOM;
  const object = allocateObject(
    loadFixed<Shape>(literalShapes, room),
    Kind.Ordinary,
    addI32(CellSize.JSObject, shlI32(room, 3)),
  );
  reserveSlots(object, propertyCount, MAX_ROOM);
  return object;
}

/** @inline */
export function initNamed(object: JSObject, key: Key, value: Value): void {
  if (isConstant(key) && guessShape(object)) {
    if (definesProperty(object, key, value, PropertyFlag.Plain) || storesOwn(object, key, value)) return;
  }
  initNamedSlowly(object, key, value);
}

function initNamedSlowly(object: JSObject, key: Key, value: Value): void {
  expectField(object, key, true);
  createDataProperty(object, key, value);
}

/** An array of holes, with the element types that earlier arrays from the same place came to need. @inline */
export function newArray(length: int): JSArray {
  const site = allocationSite();
  return allocateArray(length, site, siteTypes(site));
}

/** `newArray` for cold code, which shares it among all places. */
export function newArrayAt(length: int, site: Property): JSArray {
  return allocateArray(length, site, isNone(site) ? siteTypes(NONE) : site.$types);
}

/** @inline */
function allocateArray(length: int, site: Property, types: Types): JSArray {
  const elements = equalI32(length, 0) ? NONE : isConstant(length) ? allocateValues(length) : allocateElements(length);
  const array = allocateObject(arrayShapeFor(types), Kind.Array, CellSize.JSArray) as JSArray;
  array.$elements = elements;
  array.$length = length;
  array.$allocationSite = site;
  return array;
}

/** @inline */
export function initElement(array: JSArray, index: int, value: Value): void {
  guessShape(array);
  if (!storesElement(array, index, value)) initWiderElement(array, index, value);
}

function initWiderElement(array: JSArray, index: int, value: Value): void {
  storeElement(array, index, value);
}

/** @inline */
export function newClosure(info: FunctionInfo, scope: Vector): JSFunction {
  const flags = info.$functionFlags;
  const isAsync = hasBits(flags, FunctionFlag.Async);
  const plainShape = isAsync ? asyncFunctionShape : functionShape;
  const generatorShape = isAsync ? asyncGeneratorFunctionShape : generatorFunctionShape;
  const shape = hasBits(flags, FunctionFlag.Generator) ? generatorShape : plainShape;
  const closure = allocateObject(shape, Kind.Function, CellSize.JSFunction) as JSFunction;
  closure.$info = info;
  closure.$scope = scope;
  if (equalI32(info.$hasManyClosures, 0)) noteClosure(info, closure);
  return closure;
}

/** The compiler takes a function's only closure for a constant, until there is a second. */
function noteClosure(info: FunctionInfo, closure: JSFunction): void {
  // Hot code allocates the closure only to pass it here, and a collection then may have found the first one dead.
  if (!equalI32(info.$hasManyClosures, 0)) return;
  if (isUndefined(info.$soleClosure)) {
    info.$soleClosure = closure;
    return;
  }
  info.$soleClosure = undefined;
  info.$hasManyClosures = 1;
  breakBets(info);
}

/** @inline */
export function newScope(parent: Vector, size: int): Vector {
  const scope = allocateValues(size);
  setValueAt(scope, 0, parent);
  return scope;
}

/** How cold code assigns a captured variable. Its record keeps up to two types, as the compiler's own stores do. */
export function storeRecorded(scope: Vector, record: Property, value: Value, index: int): void {
  setValueAt(scope, index, value);
  if (isNone(record)) return;
  const type = typesOf(value);
  const recorded = record.$types;
  if (hasBits(type, orI32(recorded, Types.Hole))) return;
  record.$types = hasBits(recorded, subI32(recorded, 1)) ? Types.Any : orI32(recorded, type);
  breakBets(record);
}

export function storeUnrecorded(scope: Vector, _record: Property, value: Value, index: int): void {
  setValueAt(scope, index, value);
}
