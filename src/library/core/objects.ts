/**
 * The internal methods, for objects of every kind: https://tc39.es/ecma262/#sec-ordinary-object-internal-methods-and-internal-slots
 * Each looks in `elements`, then in the shape, and then asks whether the object's kind gives the key a meaning.
 */
import {
  call,
  equalI32,
  hasBits,
  HOLE,
  identical,
  isHole,
  isNone,
  isObject,
  type int,
  type Key,
  type Value,
} from '../intrinsics';
import {
  PropertyFlag,
  ShapeFlag,
  Types,
  type Accessor,
  type JSArray,
  type JSObject,
  type Property,
} from '../layout.generated';
import { noteInheritedElements, watchAncestors } from './array-prototypes';
import { isFixedLengthView } from './binary/windows';
import {
  accessorDescriptor,
  dataDescriptor,
  isCompatibleDescriptor,
  isDeferredValue,
  mergeDescriptors,
  partialDescriptor,
  storedFlags,
  storedValue,
} from './descriptors';
import { arrayLength, elementAt, elementAttributes, hasFrozenElements, storeElement } from './elements';
import {
  defineVirtual,
  deleteVirtual,
  getOwnVirtual,
  getVirtual,
  hasVirtual,
  isVirtualKey,
  setVirtual,
} from './exotic';
import { makeFunctionEager } from './functions';
import { arrayIndexOf } from './keys';
import { rootShape } from './natives';
import { isProxy, isTypedArray } from './predicates';
import { proxyGetPrototypeOf, proxyIsExtensible, proxyPreventExtensions, proxySetPrototypeOf } from './proxy';
import { ObjectPrototype } from './realm';
import {
  addProperty,
  addToDictionary,
  ATTRIBUTES,
  changeShape,
  findOwn,
  isIndexKey,
  makeDictionary,
  makePrototype,
  parentOf,
  readProperty,
  removeProperty,
  replaceProperty,
  reshape,
  setValueAt,
  writeProperty,
} from './storage';
import { deleteElement } from './thinning';
import { DescriptorField, type Descriptor } from './types';

/** The attributes of a property that is not there. */
export const NO_PROPERTY = -1;

/** @inline */
function hasElement(object: JSObject, key: Key): boolean {
  return isIndexKey(key) && !isHole(elementAt(object, key));
}

/** The flags that a program sees. @inline */
function attributesOf(object: JSObject, property: Property): int {
  const flags = property.$flags & ATTRIBUTES;
  const isDeferred =
    hasBits(flags, PropertyFlag.Accessor) && isDeferredValue(readProperty(object, property) as Accessor);
  return isDeferred ? flags & PropertyFlag.Plain : flags;
}

/** [[Get]] */
export function getPropertyOf(object: JSObject, key: Key, receiver: Value): Value {
  for (let holder: JSObject | null = object; holder !== null; holder = parentOf(holder)) {
    if (hasElement(holder, key)) return elementAt(holder, key as int);
    const property = findOwn(holder.$shape, key);
    if (!isNone(property)) {
      const value = readProperty(holder, property);
      if (!hasBits(property.$flags, PropertyFlag.Accessor)) return value;
      const getter = (value as Accessor).$getter;
      return getter === undefined ? undefined : call(getter, receiver, undefined);
    }
    if (isVirtualKey(holder, key)) return getVirtual(holder, key, receiver);
  }
  return undefined;
}

/** [[Set]] */
export function setPropertyOf(object: JSObject, key: Key, value: Value, receiver: Value): boolean {
  for (let holder: JSObject | null = object; holder !== null; holder = parentOf(holder)) {
    if (hasElement(holder, key)) {
      if (hasFrozenElements(holder)) return false;
      if (!identical(holder, receiver)) break;
      storeElement(holder, key as int, value);
      return true;
    }
    const property = findOwn(holder.$shape, key);
    if (!isNone(property)) {
      const flags = attributesOf(holder, property);
      if (hasBits(flags, PropertyFlag.Accessor)) {
        const setter = (readProperty(holder, property) as Accessor).$setter;
        if (setter === undefined) return false;
        call(setter, receiver, undefined, value);
        return true;
      }
      if (!hasBits(flags, PropertyFlag.Writable)) return false;
      if (!identical(holder, receiver)) break;
      if (hasBits(property.$flags, PropertyFlag.Accessor)) replaceProperty(holder, property, value, flags);
      else writeProperty(holder, property, value);
      return true;
    }
    if (isVirtualKey(holder, key)) return setVirtual(holder, key, value, receiver);
  }
  if (identical(object, receiver)) return addIfAllowed(object, key, value, PropertyFlag.Plain);
  return setOnReceiver(receiver, key, value);
}

/** The end of an assignment that found nothing in its way. */
export function setOnReceiver(receiver: Value, key: Key, value: Value): boolean {
  if (!isObject(receiver)) return false;
  const flags = ownAttributes(receiver, key);
  if (flags === NO_PROPERTY) return createDataProperty(receiver, key, value);
  if (!hasBits(flags, PropertyFlag.Writable)) return false;
  return defineOwnProperty(receiver, key, partialDescriptor(value, 0, DescriptorField.Value));
}

function addIfAllowed(object: JSObject, key: Key, value: Value, flags: int): boolean {
  const shapeFlags = object.$shape.$shapeFlags;
  if (hasBits(shapeFlags, ShapeFlag.NonExtensible)) return false;
  if (hasBits(shapeFlags, ShapeFlag.ReadonlyLength) && arrayIndexOf(key) >= arrayLength(object as JSArray))
    return false;
  addProperty(object, key, value, flags);
  return true;
}

/** Object literals fall back to this, so the common cases make no descriptor. */
export function createDataProperty(object: JSObject, key: Key, value: Value): boolean {
  if (hasElement(object, key)) {
    if (hasFrozenElements(object)) return false;
    storeElement(object, key as int, value);
    return true;
  }
  const property = findOwn(object.$shape, key);
  if (isNone(property)) {
    if (!isVirtualKey(object, key)) return addIfAllowed(object, key, value, PropertyFlag.Plain);
    return defineVirtual(object, key, dataDescriptor(value, PropertyFlag.Plain));
  }
  if (!hasBits(property.$flags, PropertyFlag.Configurable)) return false;
  replaceProperty(object, property, value, PropertyFlag.Plain);
  return true;
}

/** [[HasProperty]] */
export function hasProperty(object: JSObject, key: Key): boolean {
  for (let holder: JSObject | null = object; holder !== null; holder = parentOf(holder)) {
    if (hasElement(holder, key) || !isNone(findOwn(holder.$shape, key))) return true;
    if (isVirtualKey(holder, key)) return hasVirtual(holder, key);
  }
  return false;
}

/** The flags that [[GetOwnProperty]] would give, or NO_PROPERTY. */
export function ownAttributes(object: JSObject, key: Key): int {
  if (hasElement(object, key)) return elementAttributes(object);
  const property = findOwn(object.$shape, key);
  if (!isNone(property)) return attributesOf(object, property);
  if (!isVirtualKey(object, key)) return NO_PROPERTY;
  const descriptor = getOwnVirtual(object, key);
  return descriptor === undefined ? NO_PROPERTY : descriptor.flags;
}

/** @inline */
export function hasOwnProperty(object: JSObject, key: Key): boolean {
  return !equalI32(ownAttributes(object, key), NO_PROPERTY);
}

/** Whether the object has the key as an enumerable own property. */
export function isEnumerable(object: JSObject, key: Key): boolean {
  const flags = ownAttributes(object, key);
  return !equalI32(flags, NO_PROPERTY) && hasBits(flags, PropertyFlag.Enumerable);
}

/** [[GetOwnProperty]] */
export function getOwnProperty(object: JSObject, key: Key): Descriptor | undefined {
  if (hasElement(object, key)) return dataDescriptor(elementAt(object, key as int), elementAttributes(object));
  const property = findOwn(object.$shape, key);
  if (isNone(property)) return isVirtualKey(object, key) ? getOwnVirtual(object, key) : undefined;
  const value = readProperty(object, property);
  const flags = property.$flags & ATTRIBUTES;
  if (!hasBits(flags, PropertyFlag.Accessor)) return dataDescriptor(value, flags);
  const accessor = value as Accessor;
  if (!isDeferredValue(accessor)) return accessorDescriptor(accessor.$getter, accessor.$setter, flags);
  return dataDescriptor(call(accessor.$getter, object, undefined), flags & PropertyFlag.Plain);
}

/** [[DefineOwnProperty]] */
export function defineOwnProperty(object: JSObject, key: Key, descriptor: Descriptor): boolean {
  if (isVirtualKey(object, key)) return defineVirtual(object, key, descriptor);
  const current = getOwnProperty(object, key);
  if (current === undefined) return addIfAllowed(object, key, storedValue(descriptor), storedFlags(descriptor));
  if (!isCompatibleDescriptor(descriptor, current)) return false;
  const merged = mergeDescriptors(descriptor, current);
  putProperty(object, key, storedValue(merged), storedFlags(merged));
  return true;
}

/** Adds or replaces a property that is not virtual, whatever its attributes were. */
export function putProperty(object: JSObject, key: Key, value: Value, flags: int): void {
  if (hasElement(object, key)) {
    if (flags === elementAttributes(object)) return storeElement(object, key as int, value);
    makeDictionary(object, ShapeFlag.Indexed, ShapeFlag.FastArray);
    addToDictionary(object, key, value, flags);
    return setValueAt(object.$elements, key as int, HOLE);
  }
  makeFunctionEager(object);
  const property = findOwn(object.$shape, key);
  if (isNone(property)) addProperty(object, key, value, flags);
  else replaceProperty(object, property, value, flags);
}

/** [[Delete]] */
export function deleteProperty(object: JSObject, key: Key): boolean {
  if (hasElement(object, key)) {
    if (hasFrozenElements(object)) return false;
    deleteElement(object, key as int);
    return true;
  }
  const property = findOwn(object.$shape, key);
  if (isNone(property)) return !isVirtualKey(object, key) || deleteVirtual(object, key);
  if (!hasBits(property.$flags, PropertyFlag.Configurable)) return false;
  removeProperty(object, property);
  return true;
}

/** [[GetPrototypeOf]] @inline */
export function getPrototypeOf(object: JSObject): JSObject | null {
  return isProxy(object) ? proxyGetPrototypeOf(object) : (object.$shape.$prototype as JSObject | null);
}

/** [[SetPrototypeOf]] */
export function setPrototypeOf(object: JSObject, prototype: Value): boolean {
  if (isProxy(object)) return proxySetPrototypeOf(object, prototype);
  if (identical(object.$shape.$prototype, prototype)) return true;
  if (!isExtensible(object) || object === ObjectPrototype) return false;
  // The shape of a proxy has no prototype, so the walk ends there.
  for (let ancestor = prototype; isObject(ancestor); ancestor = ancestor.$shape.$prototype) {
    if (ancestor === object) return false;
  }
  if (isObject(prototype)) makePrototype(prototype);
  noteInheritedElements(object);
  makeFunctionEager(object);
  const shape = object.$shape;
  let flags = shape.$shapeFlags & ~ShapeFlag.WatchedAncestors;
  if (hasBits(flags, ShapeFlag.FastArray)) flags |= watchAncestors(prototype);
  if (hasBits(flags, ShapeFlag.Dictionary) || shape.$propertyCount > 0 || shape.$instanceSize === 0) {
    reshape(object, prototype, flags);
  } else {
    changeShape(object, rootShape(prototype, object.$kind, flags, Types.Any, shape.$instanceSize));
  }
  return true;
}

/** [[IsExtensible]] */
export function isExtensible(object: JSObject): boolean {
  return isProxy(object) ? proxyIsExtensible(object) : !hasBits(object.$shape.$shapeFlags, ShapeFlag.NonExtensible);
}

/** [[PreventExtensions]] */
export function preventExtensions(object: JSObject): boolean {
  if (isProxy(object)) return proxyPreventExtensions(object);
  if (isTypedArray(object) && !isFixedLengthView(object as never)) return false;
  makeDictionary(object, ShapeFlag.NonExtensible, ShapeFlag.FastArray);
  return true;
}
