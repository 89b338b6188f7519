/** `{ ...source }`, as a literal and as a pattern. */
import {
  allocateObject,
  copyDataProperties,
  createObject,
  ObjectPrototype,
  resizeValues,
  setValueAt,
  valueAt,
} from '../core';
import {
  addI32,
  equalI32,
  guessShape,
  identical,
  type int,
  isNone,
  isObject,
  isString,
  lessI32,
  shrI32,
  subI32,
  type Value,
} from '../intrinsics';
import { CellSize, type JSObject, Kind, PropertyFlag, type Vector } from '../layout.generated';
import { newObject } from '../operators';

/** Whether an object could have been made by a literal with nothing but `name: value` in it. */
function isPlainRecord(object: JSObject): boolean {
  let shape = object.$shape;
  if (!equalI32(object.$kind, Kind.Ordinary) || !isNone(object.$elements)) return false;
  if (!equalI32(shape.$shapeFlags, 0) || !identical(shape.$prototype, ObjectPrototype)) return false;
  for (; !isNone(shape.$added); shape = shape.$parent) {
    const { $flags: flags, $key: key } = shape.$added;
    if (!equalI32(flags & ~PropertyFlag.Overflow, PropertyFlag.Plain) || !isString(key)) return false;
  }
  return !equalI32(shape.$instanceSize, 0) && lessI32(0, object.$shape.$propertyCount);
}

/** The same values fit the same shape. @inline */
function cloneRecord(source: JSObject): JSObject {
  guessShape(source);
  const size = source.$shape.$root.$instanceSize;
  const copy = allocateObject(source.$shape, Kind.Ordinary, size);
  // Seen as Values, an object has its inline properties from index 1 on.
  const end = shrI32(subI32(size, CellSize.Vector), 3);
  for (let i = 1; lessI32(i, end); i = addI32(i, 1))
    setValueAt(copy as Value as Vector, i, valueAt(source as Value as Vector, i));
  if (!isNone(source.$slots)) copy.$slots = resizeValues(source.$slots, source.$slots.$capacity);
  return copy;
}

/** The object for a literal that starts with a spread. @inline */
export function spreadIntoNewObject(source: Value, room: int): JSObject {
  if (isObject(source) && isPlainRecord(source)) return cloneRecord(source);
  const object = newObject(room);
  copyDataProperties(object, source);
  return object;
}

export function copyRestProperties(source: Value, excluded: Value[]): JSObject {
  const rest = createObject(ObjectPrototype);
  copyDataProperties(rest, source, excluded);
  return rest;
}
