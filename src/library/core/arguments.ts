/** https://tc39.es/ecma262/#sec-arguments-exotic-objects */
import { allocateValues, argumentCount, hasBits, HOLE, type int, isHole, type Key, type Value } from '../intrinsics';
import {
  CellSize,
  type JSArray,
  type JSObject,
  Kind,
  PropertyFlag,
  type Shape,
  Types,
  type Vector,
} from '../layout.generated';
import { allocateObject } from './creation';
import { isCompatibleDescriptor, mergeDescriptors, newAccessor, storedFlags, storedValue } from './descriptors';
import { append } from './elements';
import { throwTypeError } from './errors';
import { isSloppyFunction } from './functions';
import { addTransition, rootShape } from './natives';
import { preventExtensions, putProperty } from './objects';
import { arrayValues, iteratorSymbol, ObjectPrototype } from './realm';
import { addProperty, NON_ENUMERABLE, setValueAt, valueAt, writeProperty } from './storage';
import { type Descriptor, DescriptorField, type Dynamic } from './types';

interface MappedArguments extends JSObject {
  $$scope: Vector;
  /** For each index, the hole, or its variable's index in the scope shifted left over its attributes. */
  $$parameterMap: Vector;
}

const ATTRIBUTE_BITS = 3;
const ARGUMENTS_SIZE = CellSize.JSObject + 3 * 8;
const MAPPED_ARGUMENTS_SIZE = ARGUMENTS_SIZE + 2 * 8;

/** %ThrowTypeError%. Old programs read `caller` of sloppy functions, so for those it gives undefined. */
export const throwTypeErrorFunction = {
  restricted(this: Value): void {
    if (argumentCount() === 0 && isSloppyFunction(this)) return;
    throwTypeError(
      "'caller', 'callee', and 'arguments' properties may not be accessed on strict mode functions or the arguments objects for calls to them",
    );
  },
}.restricted as Value as Dynamic;
putProperty(throwTypeErrorFunction, 'length', 0, 0);
putProperty(throwTypeErrorFunction, 'name', '', 0);
preventExtensions(throwTypeErrorFunction);

export const restrictedAccessor = newAccessor(throwTypeErrorFunction, throwTypeErrorFunction);

const strictShape = argumentsShape(Kind.Arguments, ARGUMENTS_SIZE, PropertyFlag.Accessor);
const sloppyShape = argumentsShape(Kind.Arguments, ARGUMENTS_SIZE, NON_ENUMERABLE);
const mappedShape = argumentsShape(Kind.MappedArguments, MAPPED_ARGUMENTS_SIZE, NON_ENUMERABLE);

function argumentsShape(kind: Kind, size: int, calleeFlags: int): Shape {
  const withLength = addTransition(rootShape(ObjectPrototype, kind, 0, Types.Any, size), 'length', NON_ENUMERABLE);
  return addTransition(addTransition(withLength, 'callee', calleeFlags), iteratorSymbol, NON_ENUMERABLE);
}

/** @inline */
function newArguments(shape: Shape, kind: Kind, size: int, values: Value[], callee: Value): JSObject {
  const list = values as Value as JSArray;
  const object = allocateObject(shape, kind, size);
  object.$elements = list.$elements;
  writeProperty(object, shape.$parent.$parent.$added, list.$length);
  writeProperty(object, shape.$parent.$added, callee);
  writeProperty(object, shape.$added, arrayValues);
  return object;
}

/** Takes over the list's elements. A strict function passes no callee. */
export function createArguments(values: Value[], callee: Value): JSObject {
  if (callee === undefined)
    return newArguments(strictShape, Kind.Arguments, ARGUMENTS_SIZE, values, restrictedAccessor);
  return newArguments(sloppyShape, Kind.Arguments, ARGUMENTS_SIZE, values, callee);
}

/** `scopeIndexes` says where in the scope each parameter is, or -1 if it is not mapped. */
export function createMappedArguments(callee: Value, scope: Vector, scopeIndexes: int[], values: Value[]): JSObject {
  const object = newArguments(
    mappedShape,
    Kind.MappedArguments,
    MAPPED_ARGUMENTS_SIZE,
    values,
    callee,
  ) as MappedArguments;
  const count = scopeIndexes.length < values.length ? scopeIndexes.length : values.length;
  const map = allocateValues(count);
  for (let index = 0; index < count; index++) {
    if (scopeIndexes[index] < 0) continue;
    setValueAt(map, index, (scopeIndexes[index] << ATTRIBUTE_BITS) | PropertyFlag.Plain);
    setValueAt(object.$elements, index, HOLE);
  }
  object.$$scope = scope;
  object.$$parameterMap = map;
  return object;
}

/** @inline */
function parameterMap(object: JSObject): Vector {
  return (object as MappedArguments).$$parameterMap;
}

export function isMapped(object: JSObject, index: int): boolean {
  const map = parameterMap(object);
  return index < map.$capacity && !isHole(valueAt(map, index));
}

export function mappedAttributes(object: JSObject, index: int): int {
  return (valueAt(parameterMap(object), index) as int) & PropertyFlag.Plain;
}

export function getMapped(object: JSObject, index: int): Value {
  return valueAt((object as MappedArguments).$$scope, (valueAt(parameterMap(object), index) as int) >> ATTRIBUTE_BITS);
}

export function unmap(object: JSObject, index: int): void {
  setValueAt(parameterMap(object), index, HOLE);
}

export function defineMapped(object: JSObject, index: int, change: Descriptor, current: Descriptor): boolean {
  if (!isCompatibleDescriptor(change, current)) return false;
  const map = parameterMap(object);
  const scopeIndex = (valueAt(map, index) as int) >> ATTRIBUTE_BITS;
  if (hasBits(change.fields, DescriptorField.Value)) {
    setValueAt((object as MappedArguments).$$scope, scopeIndex, change.value);
  }
  const merged = mergeDescriptors(change, current);
  const flags = storedFlags(merged);
  if (hasBits(flags, PropertyFlag.Writable)) {
    setValueAt(map, index, (scopeIndex << ATTRIBUTE_BITS) | flags);
  } else {
    unmap(object, index);
    addProperty(object, index, storedValue(merged), flags);
  }
  return true;
}

export function appendMappedIndexes(object: JSObject, keys: Key[]): void {
  for (let index = 0; index < parameterMap(object).$capacity; index++) {
    if (isMapped(object, index)) append(keys, index);
  }
}
