/** Reading and writing properties and globals where the compiler could not: the megamorphic path. */
import {
  belowU32,
  equalI32,
  guessShape,
  hasBits,
  HOLE,
  identical,
  isHole,
  isInt32,
  isNone,
  isNullish,
  isNumber,
  isObject,
  isString,
  lessI32,
  tryLoadProperty,
  type Key,
  type Value,
} from '../intrinsics';
import { Kind, PropertyFlag, ShapeFlag, type JSObject, SharedLimit } from '../layout.generated';
import { isForeignIndex, isForeignView, readForeign, writeForeign } from './binary/foreign';
import { prototypeOfPrimitive } from './conversions';
import { describe, describeKey } from './describe';
import { throwReferenceError, throwTypeError } from './errors';
import { getVirtual, isVirtualKey } from './exotic';
import { toPropertyKey } from './keys';
import { getByName, setByName } from './lookup-cache';
import { addFieldTransition } from './natives';
import { getPropertyOf, hasProperty, NO_PROPERTY, ownAttributes, setPropertyOf } from './objects';
import { isProxy } from './predicates';
import { globalLexicals, globalObject, ObjectPrototype, StringPrototype } from './realm';
import { findOwn, isIndexKey, parentOf, readProperty, writeProperty } from './storage';
import { charCodeOf, stringFromCode } from './strings';

export function getProperty(base: Value, key: Key): Value {
  if (!isObject(base)) return getFromPrimitive(base, key);
  return isIndexKey(key) ? getPropertyOf(base, key, base) : getByName(base, key);
}

function getFromPrimitive(base: Value, key: Key): Value {
  if (isString(base)) {
    if (isInt32(key) && belowU32(key, base.$stringLength)) return stringFromCode(charCodeOf(base, key));
    return identical(key, 'length') ? base.$stringLength : getPropertyOf(StringPrototype, key, base);
  }
  if (isNullish(base)) throwNullishBase(base, key, 'read', 'reading');
  return getPropertyOf(prototypeOfPrimitive(base), key, base);
}

function throwNullishBase(base: Value, key: Value, verb: string, participle: string): never {
  throwTypeError(
    'Cannot ' + verb + ' properties of ' + describe(base) + ' (' + participle + " '" + describe(key) + "')",
  );
}

/**
 * Lets an object keep a shared shape when it is given a field that the source names. As a dictionary, each one would
 * have a shape of its own, and code would be compiled again for it.
 * @inline
 */
export function expectField(object: JSObject, key: Key, isDeclared: boolean): void {
  if (!lessI32(object.$shape.$propertyCount, SharedLimit.Keys)) shareLargeShape(object, key, isDeclared);
}

function shareLargeShape(object: JSObject, key: Key, isDeclared: boolean): void {
  const shape = object.$shape;
  if (hasBits(shape.$shapeFlags, ShapeFlag.Dictionary) || !equalI32(object.$kind, Kind.Ordinary)) return;
  // A plain object that is assigned this many is taken for a namespace, unless another has had the same keys.
  const isFirst = equalI32(shape.$propertyCount, SharedLimit.Keys) && equalI32(shape.$abandoned, 0);
  if (!isDeclared && isFirst && identical(shape.$prototype, ObjectPrototype)) return;
  if (!isIndexKey(key) && isNone(findOwn(shape, key))) addFieldTransition(shape, key);
}

/** @inline */
function setField(object: JSObject, key: Key, value: Value): boolean {
  expectField(object, key, false);
  return setByName(object, key, value);
}

export function setProperty(base: Value, key: Key, value: Value, strict: boolean): void {
  const succeeded = !isObject(base)
    ? setOnPrimitive(base, key, value)
    : isIndexKey(key)
      ? setPropertyOf(base, key, value, base)
      : setField(base, key, value);
  if (!succeeded && strict) throwFailedAssignment(base, key);
}

function setOnPrimitive(base: Value, key: Key, value: Value): boolean {
  if (isNullish(base)) throwNullishBase(base, key, 'set', 'setting');
  if (isString(base) && isInt32(key) && key < base.$stringLength) return false;
  return setPropertyOf(prototypeOfPrimitive(base), key, value, base);
}

/** Finds out again why an assignment failed, so that those which succeed need not keep track. */
export function throwFailedAssignment(base: Value, key: Key): never {
  const name = describeKey(key);
  if (!isObject(base))
    throwTypeError('Cannot create property ' + name + ' on ' + typeof base + " '" + describe(base) + "'");
  for (let holder: Value = base; isObject(holder); holder = holder.$shape.$prototype) {
    if (isProxy(holder)) throwTypeError("'set' on proxy: trap returned falsish for property " + name);
    const flags = holder.$kind === Kind.Namespace ? 0 : ownAttributes(holder, key);
    if (flags === NO_PROPERTY) continue;
    if (hasBits(flags, PropertyFlag.Accessor)) {
      throwTypeError('Cannot set property ' + describe(key) + ' of ' + describe(base) + ' which has only a getter');
    }
    if (hasBits(flags, PropertyFlag.Writable) && holder !== base) break;
    throwTypeError('Cannot assign to read only property ' + name + ' of ' + typeof base + " '" + describe(base) + "'");
  }
  if (hasBits(base.$shape.$shapeFlags, ShapeFlag.NonExtensible)) {
    throwTypeError('Cannot add property ' + describe(key) + ', object is not extensible');
  }
  throwTypeError('Cannot add property ' + describe(key) + ", the array's length is read only");
}

export function getKeyedSlowly(base: Value, key: Value): Value {
  if (isObject(base)) {
    if (isForeignView(base) && isNumber(key)) return isForeignIndex(base, key) ? readForeign(base, key | 0) : undefined;
    return getProperty(base, toPropertyKey(key));
  }
  if (isNullish(base)) throwNullishBase(base, key, 'read', 'reading');
  return getFromPrimitive(base, toPropertyKey(key));
}

export function setKeyedSlowly(base: Value, key: Value, value: Value, strict: boolean): void {
  if (!isObject(base)) {
    if (isNullish(base)) throwNullishBase(base, key, 'set', 'setting');
  } else if (isForeignView(base) && isNumber(key)) {
    return isForeignIndex(base, key) ? writeForeign(base, key | 0, value) : undefined;
  }
  setProperty(base, toPropertyKey(key), value, strict);
}

export function hasInSlowly(key: Value, object: Value): boolean {
  if (!isObject(object)) {
    throwTypeError("Cannot use 'in' operator to search for '" + describe(key) + "' in " + describe(object));
  }
  return hasProperty(object, toPropertyKey(key));
}

export function getGlobalSlowly(name: string, throwIfMissing: boolean): Value {
  const lexical = findOwn(globalLexicals.$shape, name);
  if (!isNone(lexical)) {
    if (isHole(lexical.$value)) throwUninitialisedGlobal(name);
    return lexical.$value;
  }
  if (hasProperty(globalObject, name)) return getPropertyOf(globalObject, name, globalObject);
  if (throwIfMissing) throwReferenceError(name + ' is not defined');
  return undefined;
}

export function setGlobalSlowly(name: string, value: Value, strict: boolean): void {
  const lexical = findOwn(globalLexicals.$shape, name);
  if (isNone(lexical)) {
    if (strict && !hasProperty(globalObject, name)) throwReferenceError(name + ' is not defined');
    return setProperty(globalObject, name, value, strict);
  }
  if (isHole(lexical.$value)) throwUninitialisedGlobal(name);
  if (!hasBits(lexical.$flags, PropertyFlag.Writable)) throwTypeError('Assignment to constant variable.');
  writeProperty(globalLexicals, lexical, value);
}

function throwUninitialisedGlobal(name: string): never {
  throwReferenceError("Cannot access '" + name + "' before initialization");
}

/** What reading a named property would give, or the hole if finding out could run a program's code. */
export function peekProperty(object: JSObject, key: Key): Value {
  for (let holder: JSObject | null = object; holder !== null; holder = parentOf(holder)) {
    const property = findOwn(holder.$shape, key);
    if (!isNone(property))
      return hasBits(property.$flags, PropertyFlag.Accessor) ? HOLE : readProperty(holder, property);
    if (isVirtualKey(holder, key)) return holder.$kind <= Kind.Function ? getVirtual(holder, key, holder) : HOLE;
  }
  return undefined;
}

/** Whether reading a named property would just give the original value. @inline */
export function isPristine(object: JSObject, key: Key, original: Value): boolean {
  if (!guessShape(object)) return identical(peekProperty(object, key), original);
  return identical(tryLoadProperty(object, key) ?? peekProperty(object, key), original);
}
