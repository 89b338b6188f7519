/** Named properties, globals and internal slots. Each tests the object's shape, after which the access is one load or store. */
import {
  arrayLength,
  getByName,
  getGlobalSlowly,
  getProperty,
  getSlotSlowly,
  hasInSlowly,
  hasSlotSlowly,
  isProxy,
  NON_ENUMERABLE,
  NumberPrototype,
  proxyGet,
  proxyHas,
  proxySet,
  setGlobalSlowly,
  setProperty,
  setSlotSlowly,
  StringPrototype,
  throwFailedAssignment,
  toPropertyKey,
} from '../core';
import {
  call,
  definesProperty,
  equalI32,
  guessBrand,
  guessShape,
  guessType,
  hasBits,
  isConstant,
  isNone,
  isNumber,
  isObject,
  isString,
  isUndefined,
  type Key,
  knownAccessor,
  knownPresence,
  Presence,
  storesGlobal,
  storesOwn,
  storesProperty,
  tryLoadGlobal,
  tryLoadOwn,
  tryLoadProperty,
  type Value,
} from '../intrinsics';
import { type JSArray, type JSObject, Kind, ShapeFlag } from '../layout.generated';

/** @inline */
export function getNamed(base: Value, key: Key): Value {
  if (isObject(base)) {
    return guessShape(base) ? (tryLoadProperty(base, key) ?? getThroughAccessor(base, key)) : getByName(base, key);
  } else if (isString(base)) {
    return tryLoadProperty(StringPrototype, key) ?? getProperty(base, key);
  } else if (isNumber(base)) {
    return tryLoadProperty(NumberPrototype, key) ?? getProperty(base, key);
  }
  return getProperty(base, key);
}

/** @inline */
export function getThroughAccessor(object: JSObject, key: Key): Value {
  const accessor = knownAccessor(object, key);
  if (isNone(accessor)) return isProxy(object) ? proxyGet(object, key, object) : getByName(object, key);
  const getter = accessor.$getter;
  return isUndefined(getter) ? undefined : call(getter, object, undefined);
}

/** @inline */
export function setNamed(base: Value, key: Key, value: Value, strict: boolean): void {
  if (isObject(base) && guessShape(base)) {
    if (storesProperty(base, key, value)) return;
    const accessor = knownAccessor(base, key);
    if (!isNone(accessor) && isObject(accessor.$setter)) {
      call(accessor.$setter, base, undefined, value);
      return;
    }
    if (isProxy(base)) {
      if (!proxySet(base, key, value, base) && strict) throwFailedAssignment(base, key);
      return;
    }
  }
  setProperty(base, key, value, strict);
}

/** @inline */
export function getLength(base: Value): Value {
  guessType(base);
  if (!isObject(base)) return isString(base) ? base.$stringLength : getProperty(base, 'length');
  guessShape(base);
  if (hasBits(base.$shape.$shapeFlags, ShapeFlag.FastArray)) return (base as JSArray).$length;
  if (equalI32(base.$kind, Kind.Array)) return arrayLength(base as JSArray);
  return tryLoadProperty(base, 'length') ?? getThroughAccessor(base, 'length');
}

/** @inline */
export function hasIn(key: Value, object: Value): boolean {
  if (isConstant(key) && isObject(object) && guessShape(object)) {
    const presence = knownPresence(object, key as Key);
    if (!equalI32(presence, Presence.Unknown)) return !equalI32(presence, Presence.Missing);
    if (isProxy(object)) return proxyHas(object, toPropertyKey(key));
  }
  return hasInSlowly(key, object);
}

/** @inline */
export function getGlobal(name: string): Value {
  return tryLoadGlobal(name) ?? getGlobalSlowly(name, true);
}

/** @inline */
export function getGlobalOrUndefined(name: string): Value {
  return tryLoadGlobal(name) ?? getGlobalSlowly(name, false);
}

/** @inline */
export function setGlobal(name: string, value: Value, strict: boolean): void {
  if (!storesGlobal(name, value)) setGlobalSlowly(name, value, strict);
}

/** @inline */
export function getSlot(object: JSObject, key: symbol): Value {
  if (!isConstant(key) || !guessBrand(object)) return getSlotSlowly(object, key);
  return tryLoadOwn(object, key) ?? getSlotSlowly(object, key);
}

/** @inline */
export function setSlot(object: JSObject, key: symbol, value: Value): void {
  if (isConstant(key) && guessBrand(object)) {
    if (storesOwn(object, key, value) || definesProperty(object, key, value, NON_ENUMERABLE)) return;
  }
  setSlotSlowly(object, key, value);
}

/** @inline */
export function hasSlot(value: Value, key: symbol): boolean {
  if (!isObject(value)) return false;
  if (isConstant(key) && guessBrand(value)) {
    const presence = knownPresence(value, key);
    if (!equalI32(presence, Presence.Unknown)) return equalI32(presence, Presence.Own);
  }
  return hasSlotSlowly(value, key);
}
