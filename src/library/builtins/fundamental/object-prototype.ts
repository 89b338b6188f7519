/** https://tc39.es/ecma262/#sec-properties-of-the-object-prototype-object */
import {
  accessorDescriptor,
  defineMethods,
  definePropertyOrThrow,
  type Descriptor,
  type Dynamic,
  getOwnProperty,
  getPropertyOf,
  getPrototypeOf,
  hasOwnByName,
  hasOwnProperty,
  inheritsFrom,
  invoke,
  isArray,
  isCallable,
  isEnumerable,
  ObjectPrototype,
  requireObjectCoercible,
  throwTypeError,
  toObject,
  toPropertyKey,
  toStringTagSymbol,
} from '../../core/index';
import { HOLE, isBoolean, isNullish, isNumber, isObject, isString, type Value } from '../../intrinsics';
import { type JSObject, Kind, PropertyFlag } from '../../layout.generated';
import { setPrototypeOrThrow } from './object';

function builtinDescription(object: JSObject): string {
  if (isArray(object)) return '[object Array]';
  if (isCallable(object)) return '[object Function]';
  if (object.$kind === Kind.Arguments || object.$kind === Kind.MappedArguments) return '[object Arguments]';
  if (object.$kind === Kind.Error) return '[object Error]';
  const primitive = (object as Dynamic).$$primitive;
  if (isString(primitive)) return '[object String]';
  if (isNumber(primitive)) return '[object Number]';
  if (isBoolean(primitive)) return '[object Boolean]';
  if ('$$dateValue' in object) return '[object Date]';
  return '$$pattern' in object ? '[object RegExp]' : '[object Object]';
}

/** Object.prototype.toString */
export function objectToString(value: Value): string {
  if (isNullish(value)) return value === null ? '[object Null]' : '[object Undefined]';
  const object = toObject(value);
  const description = builtinDescription(object);
  const tag = getPropertyOf(object, toStringTagSymbol, object);
  return isString(tag) ? '[object ' + tag + ']' : description;
}

function defineLegacyAccessor(receiver: Value, key: Value, fn: Value, isGetter: boolean): void {
  const object = toObject(receiver);
  if (!isCallable(fn)) {
    throwTypeError('Object.prototype.' + (isGetter ? '__defineGetter__' : '__defineSetter__') + ': Expecting function');
  }
  const flags = PropertyFlag.Enumerable | PropertyFlag.Configurable;
  definePropertyOrThrow(
    object,
    toPropertyKey(key),
    accessorDescriptor(isGetter ? fn : HOLE, isGetter ? HOLE : fn, flags),
  );
}

function findInheritedProperty(receiver: Value, name: Value): Descriptor | undefined {
  let object: JSObject | null = toObject(receiver);
  const key = toPropertyKey(name);
  for (; object !== null; object = getPrototypeOf(object)) {
    const descriptor = getOwnProperty(object, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

defineMethods(ObjectPrototype, {
  __defineGetter__(key: Value, getter: Value): void {
    defineLegacyAccessor(this, key, getter, true);
  },

  __defineSetter__(key: Value, setter: Value): void {
    defineLegacyAccessor(this, key, setter, false);
  },

  /** @inline */
  hasOwnProperty(name: Value): boolean {
    if (isString(name) && isObject(this)) return hasOwnByName(this, name);
    const key = toPropertyKey(name);
    return hasOwnProperty(toObject(this), key);
  },

  __lookupGetter__(key: Value): Value {
    return findInheritedProperty(this, key)?.getter;
  },

  __lookupSetter__(key: Value): Value {
    return findInheritedProperty(this, key)?.setter;
  },

  isPrototypeOf(value: Value): boolean {
    return isObject(value) && inheritsFrom(value, toObject(this));
  },

  propertyIsEnumerable(name: Value): boolean {
    const key = toPropertyKey(name);
    return isEnumerable(toObject(this), key);
  },

  toString(): string {
    return objectToString(this);
  },

  valueOf(): JSObject {
    return toObject(this);
  },

  get __proto__(): Value {
    return getPrototypeOf(toObject(this));
  },

  set __proto__(prototype: Value) {
    const receiver = requireObjectCoercible(this, 'set Object.prototype.__proto__');
    if (isObject(receiver) && (prototype === null || isObject(prototype))) setPrototypeOrThrow(receiver, prototype);
  },

  toLocaleString(): Value {
    return invoke(this, 'toString');
  },
});
