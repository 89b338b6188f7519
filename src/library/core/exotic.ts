/**
 * Virtual keys: those to which an object's kind gives a meaning, such as an array's `length` or any key of a proxy.
 * They are in neither `elements` nor the shape, and a search for one never goes on to the prototype.
 * https://tc39.es/ecma262/#sec-built-in-exotic-object-internal-methods-and-slots
 */
import {
  hasBits,
  identical,
  type int,
  isHole,
  isInt32,
  isString,
  isSymbol,
  type Key,
  lessOrEqualI32,
  type Value,
} from '../intrinsics';
import { type JSArray, type JSObject, type JSTypedArray, Kind, PropertyFlag, ShapeFlag } from '../layout.generated';
import { appendMappedIndexes, defineMapped, getMapped, isMapped, mappedAttributes, unmap } from './arguments';
import { isValidTypedIndex, typedArrayGet, typedArraySet } from './binary/elements';
import { numberToString, toNumber, toUint32 } from './conversions';
import {
  dataDescriptor,
  deniesAttribute,
  isAccessorDescriptor,
  isCompatibleDescriptor,
  partialDescriptor,
} from './descriptors';
import { append, arrayLength, setArrayLength } from './elements';
import { throwRangeError } from './errors';
import { getLazyProperty, isLazyKey, makeFunctionEager } from './functions';
import { toPropertyKey } from './keys';
import { namespaceGet, namespaceHas, namespaceKeys } from './namespaces';
import { stringToNumber } from './numerals';
import { defineOwnProperty, deleteProperty, getOwnProperty, setOnReceiver, setPropertyOf } from './objects';
import { isProxy, isTypedArray, sameValue } from './predicates';
import { proxyDefineOwnProperty, proxyDelete, proxyGet, proxyGetOwnProperty, proxyHas, proxySet } from './proxy';
import { makeDictionary } from './storage';
import { charCodeOf, stringFromCode } from './strings';
import { type Descriptor, DescriptorField, type Dynamic } from './types';

const DIGIT_NINE = 57;

/** @inline */
export function isVirtualKey(object: JSObject, key: Key): boolean {
  return lessOrEqualI32(Kind.Array, object.$kind) && isVirtualKeyOfExotic(object, key);
}

function isVirtualKeyOfExotic(object: JSObject, key: Key): boolean {
  const kind = object.$kind;
  if (kind === Kind.Array) return identical(key, 'length');
  if (kind === Kind.Function) return isLazyKey(object, key);
  if (isProxy(object)) return true;
  if (isSymbol(key)) return false;
  if (kind === Kind.Namespace) return true;
  if (kind === Kind.MappedArguments) return isInt32(key) && isMapped(object, key);
  if (kind === Kind.StringWrapper) return isInt32(key) ? key < wrappedString(object).length : identical(key, 'length');
  return isInt32(key) || isCanonicalNumeral(key);
}

function isCanonicalNumeral(key: string): boolean {
  if (key.length === 0) return false;
  if (charCodeOf(key, 0) > DIGIT_NINE) return identical(key, 'Infinity') || identical(key, 'NaN');
  return identical(key, '-0') || numberToString(stringToNumber(key)) === key;
}

function wrappedString(wrapper: JSObject): string {
  return (wrapper as Dynamic).$$primitive as string;
}

/** A typed array holds fewer than 2^31 elements, so a numeral that is not an int32 key is never a valid index. */
function typedIndexOf(key: Key): int {
  return isInt32(key) ? key : -1;
}

export function getVirtual(object: JSObject, key: Key, receiver: Value): Value {
  const kind = object.$kind;
  if (kind === Kind.Array) return arrayLength(object as JSArray);
  if (kind === Kind.Function) return getLazyProperty(object, key);
  if (isProxy(object)) return proxyGet(object, key, receiver);
  if (kind === Kind.MappedArguments) return getMapped(object, key as int);
  if (kind === Kind.Namespace) {
    const value = namespaceGet(object as never, key);
    return isHole(value) ? undefined : value;
  }
  if (kind === Kind.StringWrapper) {
    const text = wrappedString(object);
    return isString(key) ? text.length : stringFromCode(charCodeOf(text, key as int));
  }
  return typedArrayGet(object as never, typedIndexOf(key));
}

export function hasVirtual(object: JSObject, key: Key): boolean {
  if (isProxy(object)) return proxyHas(object, key);
  if (object.$kind === Kind.Namespace) return namespaceHas(object as never, key);
  return !isTypedArray(object) || isValidTypedIndex(object as never, typedIndexOf(key));
}

export function getOwnVirtual(object: JSObject, key: Key): Descriptor | undefined {
  if (isProxy(object)) return proxyGetOwnProperty(object, key);
  if (object.$kind === Kind.Function) {
    makeFunctionEager(object);
    return getOwnProperty(object, key);
  }
  if (!hasVirtual(object, key)) return undefined;
  return dataDescriptor(getVirtual(object, key, object), virtualAttributes(object, key));
}

function virtualAttributes(object: JSObject, key: Key): int {
  const kind = object.$kind;
  if (kind === Kind.Array)
    return hasBits(object.$shape.$shapeFlags, ShapeFlag.ReadonlyLength) ? 0 : PropertyFlag.Writable;
  if (kind === Kind.Namespace) return PropertyFlag.Writable | PropertyFlag.Enumerable;
  if (kind === Kind.MappedArguments) return mappedAttributes(object, key as int);
  if (kind === Kind.StringWrapper) return isString(key) ? 0 : PropertyFlag.Enumerable;
  return PropertyFlag.Plain;
}

export function setVirtual(object: JSObject, key: Key, value: Value, receiver: Value): boolean {
  const kind = object.$kind;
  if (isProxy(object)) return proxySet(object, key, value, receiver);
  if (kind === Kind.Function) {
    makeFunctionEager(object);
    return setPropertyOf(object, key, value, receiver);
  }
  if (kind === Kind.Namespace || !hasBits(virtualAttributes(object, key), PropertyFlag.Writable)) return false;
  if (!identical(object, receiver)) return !hasVirtual(object, key) || setOnReceiver(receiver, key, value);
  if (kind === Kind.Array && isInt32(value) && value >= 0) return setArrayLength(object as JSArray, value);
  if (!isTypedArray(object)) return defineVirtual(object, key, partialDescriptor(value, 0, DescriptorField.Value));
  typedArraySet(object as never, typedIndexOf(key), value);
  return true;
}

export function defineVirtual(object: JSObject, key: Key, descriptor: Descriptor): boolean {
  const kind = object.$kind;
  if (isProxy(object)) return proxyDefineOwnProperty(object, key, descriptor);
  if (kind === Kind.Function) {
    makeFunctionEager(object);
    return defineOwnProperty(object, key, descriptor);
  }
  if (kind === Kind.Array) return defineArrayLength(object as JSArray, descriptor);
  const current = getOwnVirtual(object, key);
  if (current === undefined) return false;
  if (kind === Kind.MappedArguments) return defineMapped(object, key as int, descriptor, current);
  if (kind === Kind.StringWrapper) return isCompatibleDescriptor(descriptor, current);
  if (
    isAccessorDescriptor(descriptor) ||
    hasBits((descriptor.flags ^ current.flags) & descriptor.fields, PropertyFlag.Plain)
  ) {
    return false;
  }
  if (!hasBits(descriptor.fields, DescriptorField.Value)) return true;
  if (kind === Kind.Namespace) return sameValue(descriptor.value, current.value);
  typedArraySet(object as never, key as int, descriptor.value);
  return true;
}

/** ArraySetLength. */
function defineArrayLength(array: JSArray, descriptor: Descriptor): boolean {
  const hasLength = hasBits(descriptor.fields, DescriptorField.Value);
  const length = hasLength ? toUint32(descriptor.value) : 0;
  if (hasLength) {
    if (length !== toNumber(descriptor.value)) throwRangeError('Invalid array length');
    descriptor = partialDescriptor(length, descriptor.flags, descriptor.fields);
  }
  if (!isCompatibleDescriptor(descriptor, getOwnVirtual(array, 'length') as Descriptor)) return false;
  const succeeded = !hasLength || setArrayLength(array, length);
  if (deniesAttribute(descriptor, PropertyFlag.Writable)) {
    makeDictionary(array, ShapeFlag.ReadonlyLength, ShapeFlag.FastArray);
  }
  return succeeded;
}

export function deleteVirtual(object: JSObject, key: Key): boolean {
  if (isProxy(object)) return proxyDelete(object, key);
  if (object.$kind === Kind.Function) {
    makeFunctionEager(object);
    return deleteProperty(object, key);
  }
  if (object.$kind !== Kind.MappedArguments) return !hasVirtual(object, key);
  if (!hasBits(mappedAttributes(object, key as int), PropertyFlag.Configurable)) return false;
  unmap(object, key as int);
  return true;
}

export function appendVirtualIndexes(object: JSObject, keys: Key[]): void {
  if (object.$kind === Kind.MappedArguments) return appendMappedIndexes(object, keys);
  let count = 0;
  if (object.$kind === Kind.StringWrapper) count = wrappedString(object).length;
  else if (isTypedArray(object)) count = (object as JSTypedArray).$viewLength;
  for (let index = 0; index < count; index++) append(keys, index);
}

export function appendVirtualNames(object: JSObject, keys: Key[]): void {
  if (object.$kind === Kind.Array || object.$kind === Kind.StringWrapper) return append(keys, 'length');
  if (object.$kind !== Kind.Namespace) return;
  const names = namespaceKeys(object as never);
  for (let i = 0; i < names.length; i++) append(keys, toPropertyKey(names[i]));
}
