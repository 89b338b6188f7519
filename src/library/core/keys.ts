/** Property keys, and listing them in order. */
import {
  allocateValues,
  belowU32,
  equalI32,
  hasBits,
  isFloat64,
  isHole,
  isInt32,
  isKnownType,
  isNone,
  isString,
  isSymbol,
  lessI32,
  samePayload,
  subI32,
  tryExactI32,
  type int,
  type Key,
  type Value,
} from '../intrinsics';
import { Kind, PropertyFlag, ShapeFlag, Types, type JSObject, type Shape, type Vector } from '../layout.generated';
import { int32ToString, toPrimitive, toString } from './conversions';
import { append, elementsEnd } from './elements';
import { appendVirtualIndexes, appendVirtualNames } from './exotic';
import { makeFunctionEager } from './functions';
import { internString, listProperties } from './natives';
import { isEnumerable } from './objects';
import { listFromValues } from './operations';
import { isProxy } from './predicates';
import { proxyOwnKeys } from './proxy';
import { propertyAt, setValueAt, valueAt } from './storage';
import { charCodeOf, flatten } from './strings';
import { vacateThinElements } from './thinning';

const DIGIT_ZERO = 48;
const MAX_INT32 = 2147483647;
const MAX_ARRAY_INDEX = 4294967294;
const MAX_INDEX_DIGITS = 10;

/** @inline */
export function toPropertyKey(value: Value): Key {
  // A name in the source is a key already, unless it starts with a digit.
  if (isKnownType(value, Types.String) && isPlainAtom(value as string)) return value as Key;
  return isInt32(value) && !lessI32(value, 0) ? value : toPropertyKeySlowly(value);
}

/** @inline */
function isPlainAtom(text: string): boolean {
  if (equalI32(text.$chars, 0) || !samePayload(text.$atom, text)) return false;
  return lessI32(0, text.$stringLength) && !belowU32(subI32(charCodeOf(text, 0), DIGIT_ZERO), 10);
}

function toPropertyKeySlowly(value: Value): Key {
  if (isString(value)) return stringToKey(value);
  if (isSymbol(value)) return value;
  if (isFloat64(value)) {
    const index = tryExactI32(value) ?? -1;
    if (index >= 0) return index;
  }
  const primitive = toPrimitive(value, 'string');
  return isSymbol(primitive) ? primitive : stringToKey(toString(primitive));
}

/** @inline */
function stringToKey(text: string): Key {
  flatten(text);
  if (lessI32(0, text.$stringLength) && belowU32(subI32(charCodeOf(text, 0), DIGIT_ZERO), 10)) {
    const index = parseArrayIndex(text);
    if (index >= 0 && index <= MAX_INT32) return index | 0;
  }
  const atom = text.$atom;
  return isNone(atom) ? internString(text) : atom;
}

function parseArrayIndex(text: string): number {
  const length = text.$stringLength;
  if (length > MAX_INDEX_DIGITS || (length > 1 && charCodeOf(text, 0) === DIGIT_ZERO)) return -1;
  let index = 0;
  for (let i = 0; i < length; i++) {
    const digit = subI32(charCodeOf(text, i), DIGIT_ZERO);
    if (!belowU32(digit, 10)) return -1;
    index = index * 10 + digit;
  }
  return index > MAX_ARRAY_INDEX ? -1 : index;
}

/** The array index that a key spells, or -1. Those past the int32s have string keys. */
export function arrayIndexOf(key: Key): number {
  if (isInt32(key)) return key;
  return isString(key) && key.$stringLength === MAX_INDEX_DIGITS ? parseArrayIndex(key) : -1;
}

/** A key as programs see it. @inline */
export function keyToValue(key: Key): string | symbol {
  return isInt32(key) ? int32ToString(key) : key;
}

/** [[OwnPropertyKeys]] */
export function ownKeys(object: JSObject): Key[] {
  if (isProxy(object)) return proxyOwnKeys(object);
  const shape = object.$shape;
  const cached = hasBits(shape.$shapeFlags, ShapeFlag.Dictionary) ? undefined : cachedEnumerableKeys(object);
  if (cached !== undefined && cached.$capacity === shape.$propertyCount) return cachedKeyList(cached);
  makeFunctionEager(object);
  vacateThinElements(object);
  const properties = listProperties(object.$shape);
  const keys = ownIndexes(object, properties);
  if (object.$kind >= Kind.Array) appendVirtualNames(object, keys);
  for (let i = 0; i < properties.$capacity; i++) {
    const key = propertyAt(properties, i).$key as Key;
    if (isString(key) && arrayIndexOf(key) < 0) append(keys, key);
  }
  for (let i = 0; i < properties.$capacity; i++) {
    const key = propertyAt(properties, i).$key;
    if (isSymbol(key) && key.$isPrivate === 0) append(keys, key);
  }
  return keys;
}

function ownIndexes(object: JSObject, properties: Vector): Key[] {
  const keys: Key[] = [];
  if (object.$kind >= Kind.Array) appendVirtualIndexes(object, keys);
  const elements = object.$elements;
  for (let index = 0, end = elementsEnd(object); index < end; index++) {
    if (!isHole(valueAt(elements, index))) append(keys, index);
  }
  for (let i = 0; i < properties.$capacity; i++) {
    const key = propertyAt(properties, i).$key as Key;
    if (arrayIndexOf(key) >= 0) append(keys, key);
  }
  for (let i = 1; i < keys.length; i++) {
    if (arrayIndexOf(keys[i - 1]) > arrayIndexOf(keys[i])) return sortIndexes(keys);
  }
  return keys;
}

/** Heapsort. */
function sortIndexes(keys: Key[]): Key[] {
  for (let start = keys.length >> 1; start >= 0; start--) siftDown(keys, start, keys.length, keys[start]);
  for (let end = keys.length - 1; end > 0; end--) {
    const last = keys[end];
    keys[end] = keys[0];
    siftDown(keys, 0, end, last);
  }
  return keys;
}

function siftDown(keys: Key[], parent: int, end: int, key: Key): void {
  for (let child = parent * 2 + 1; child < end; child = parent * 2 + 1) {
    if (child + 1 < end && arrayIndexOf(keys[child + 1]) > arrayIndexOf(keys[child])) child++;
    if (arrayIndexOf(keys[child]) <= arrayIndexOf(key)) break;
    keys[parent] = keys[child];
    parent = child;
  }
  keys[parent] = key;
}

/** The keys of the enumerable own properties, less the symbols. */
export function enumerableOwnKeys(object: JSObject): Key[] {
  const cached = cachedEnumerableKeys(object);
  if (cached !== undefined) return cachedKeyList(cached);
  const result: Key[] = [];
  const keys = ownKeys(object);
  for (let i = 0; i < keys.length; i++) {
    if (!isSymbol(keys[i]) && isEnumerable(object, keys[i])) append(result, keys[i]);
  }
  return result;
}

/** Values, not to be changed: an object's enumerable own string keys, if its shape alone decides them. @inline */
export function cachedEnumerableKeys(object: JSObject): Vector | undefined {
  const shape = object.$shape;
  if (object.$kind > Kind.Error || !isNone(object.$elements) || hasBits(shape.$shapeFlags, ShapeFlag.Indexed)) {
    return undefined;
  }
  return isNone(shape.$enumerableKeys) ? cacheEnumerableKeys(shape) : shape.$enumerableKeys;
}

/** @inline */
export function cachedKeyList(cached: Vector): string[] {
  return listFromValues(cached, cached.$capacity, Types.String) as string[];
}

function cacheEnumerableKeys(shape: Shape): Vector | undefined {
  const properties = listProperties(shape);
  const keys: string[] = [];
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    const key = property.$key;
    if (!isString(key) || !hasBits(property.$flags, PropertyFlag.Enumerable)) continue;
    if (arrayIndexOf(key) >= 0) return undefined;
    append(keys, key);
  }
  const cached = allocateValues(keys.length);
  for (let i = 0; i < keys.length; i++) setValueAt(cached, i, keys[i]);
  shape.$enumerableKeys = cached;
  return cached;
}
