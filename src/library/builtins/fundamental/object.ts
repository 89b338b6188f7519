/** https://tc39.es/ecma262/#sec-object-constructor */
import {
  append,
  cachedEnumerableKeys,
  cachedKeyList,
  createDataProperty,
  createObject,
  defineConstructor,
  defineGlobal,
  defineMethods,
  definePropertyOrThrow,
  describe,
  type Descriptor,
  type Dynamic,
  enumerableOwnKeys,
  fromPropertyDescriptor,
  getOwnProperty,
  getPropertyOf,
  getPrototypeOf,
  hasOwnProperty,
  type IntegrityLevel,
  isEnumerable,
  isExtensible,
  isProxy,
  keyToValue,
  ObjectPrototype,
  ownKeys,
  preventExtensionsOrThrow,
  prototypeFromConstructor,
  requireCallable,
  requireObjectCoercible,
  sameValue,
  setIntegrityLevel,
  setProperty,
  setPrototypeOf,
  testIntegrityLevel,
  throwTypeError,
  toObject,
  toPropertyDescriptor,
  toPropertyKey,
  visitIterable,
} from '../../core/index';
import {
  argumentAt,
  argumentCount,
  call,
  hasBits,
  isNullish,
  isObject,
  isSymbol,
  type Key,
  type Value,
} from '../../intrinsics';
import { type JSObject, Types } from '../../layout.generated';

export function ObjectConstructor(value: Value): JSObject {
  const newTarget: Value = new.target;
  if (newTarget !== undefined && newTarget !== ObjectConstructor) {
    return createObject(prototypeFromConstructor(newTarget, ObjectPrototype));
  }
  return isNullish(value) ? createObject(ObjectPrototype) : toObject(value);
}

export function requireTarget(value: Value, methodName: string): JSObject {
  if (!isObject(value)) throwTypeError(methodName + ' called on non-object');
  return value;
}

export function requirePrototype(value: Value): void {
  if (value !== null && !isObject(value))
    throwTypeError('Object prototype may only be an Object or null: ' + describe(value));
}

export function setPrototypeOrThrow(object: JSObject, prototype: Value): void {
  if (setPrototypeOf(object, prototype)) return;
  if (isProxy(object)) throwTypeError("'setPrototypeOf' on proxy: trap returned falsish");
  if (!isExtensible(object)) throwTypeError(describe(object) + ' is not extensible');
  if (object !== ObjectPrototype) throwTypeError('Cyclic __proto__ value');
  throwTypeError("Immutable prototype object 'Object.prototype' cannot have their prototype set");
}

/** An array of those keys whose tags, as programs see them, are among `types`. */
export function keysAsValues(keys: Key[], types: Types): Value[] {
  const values: Value[] = [];
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (hasBits(types, isSymbol(key) ? Types.Symbol : Types.String)) append(values, keyToValue(key));
  }
  return values;
}

function defineProperties(object: JSObject, properties: Value): JSObject {
  const source = toObject(properties);
  const keys = ownKeys(source);
  const descriptors: (Descriptor | undefined)[] = [];
  for (let i = 0; i < keys.length; i++) {
    const isListed = isEnumerable(source, keys[i]);
    append(descriptors, isListed ? toPropertyDescriptor(getPropertyOf(source, keys[i], source)) : undefined);
  }
  for (let i = 0; i < keys.length; i++) {
    const descriptor = descriptors[i];
    if (descriptor !== undefined) definePropertyOrThrow(object, keys[i], descriptor);
  }
  return object;
}

function assignFrom(target: JSObject, source: JSObject): void {
  const keys = ownKeys(source);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (isEnumerable(source, key)) setProperty(target, key, getPropertyOf(source, key, source), true);
  }
}

/** A getter may delete or hide a later property, so each is checked just before it is read. */
function enumerableValues(object: JSObject, withKeys: boolean): Value[] {
  const keys = ownKeys(object);
  const result: Value[] = [];
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (isSymbol(key) || !isEnumerable(object, key)) continue;
    const value = getPropertyOf(object, key, object);
    append(result, withKeys ? [keyToValue(key), value] : value);
  }
  return result;
}

function restrictOrThrow(value: Value, level: IntegrityLevel): Value {
  if (isObject(value) && !setIntegrityLevel(value, level)) throwTypeError(describe(value) + ' cannot be ' + level);
  return value;
}

defineConstructor(ObjectConstructor, ObjectPrototype);
defineGlobal('Object', ObjectConstructor);

defineMethods(ObjectConstructor, {
  assign(target: Value, _source: Value): JSObject {
    const object = toObject(target);
    for (let i = 1; i < argumentCount(); i++) {
      const source = argumentAt(i);
      if (!isNullish(source)) assignFrom(object, toObject(source));
    }
    return object;
  },

  getOwnPropertyDescriptor(object: Value, key: Value): Value {
    return fromPropertyDescriptor(getOwnProperty(toObject(object), toPropertyKey(key)));
  },

  getOwnPropertyDescriptors(value: Value): JSObject {
    const object = toObject(value);
    const keys = ownKeys(object);
    const result = createObject(ObjectPrototype);
    for (let i = 0; i < keys.length; i++) {
      const descriptor = getOwnProperty(object, keys[i]);
      if (descriptor !== undefined) createDataProperty(result, keys[i], fromPropertyDescriptor(descriptor));
    }
    return result;
  },

  getOwnPropertyNames(object: Value): Value[] {
    return keysAsValues(ownKeys(toObject(object)), Types.String);
  },

  getOwnPropertySymbols(object: Value): Value[] {
    return keysAsValues(ownKeys(toObject(object)), Types.Symbol);
  },

  hasOwn(object: Value, key: Value): boolean {
    return hasOwnProperty(toObject(object), toPropertyKey(key));
  },

  is(a: Value, b: Value): boolean {
    return sameValue(a, b);
  },

  preventExtensions(value: Value): Value {
    if (isObject(value)) preventExtensionsOrThrow(value);
    return value;
  },

  seal(value: Value): Value {
    return restrictOrThrow(value, 'sealed');
  },

  create(prototype: Value, properties: Value): JSObject {
    requirePrototype(prototype);
    const object = createObject(prototype);
    return properties === undefined ? object : defineProperties(object, properties);
  },

  defineProperties(object: Value, properties: Value): JSObject {
    return defineProperties(requireTarget(object, 'Object.defineProperties'), properties);
  },

  defineProperty(object: Value, key: Value, attributes: Value): Value {
    const target = requireTarget(object, 'Object.defineProperty');
    definePropertyOrThrow(target, toPropertyKey(key), toPropertyDescriptor(attributes));
    return target;
  },

  freeze(value: Value): Value {
    return restrictOrThrow(value, 'frozen');
  },

  /** @inline */
  getPrototypeOf(object: Value): Value {
    return getPrototypeOf(toObject(object));
  },

  setPrototypeOf(value: Value, prototype: Value): Value {
    requireObjectCoercible(value, 'Object.setPrototypeOf');
    requirePrototype(prototype);
    if (isObject(value)) setPrototypeOrThrow(value, prototype);
    return value;
  },

  isExtensible(value: Value): boolean {
    return isObject(value) && isExtensible(value);
  },

  isFrozen(value: Value): boolean {
    return !isObject(value) || testIntegrityLevel(value, 'frozen');
  },

  isSealed(value: Value): boolean {
    return !isObject(value) || testIntegrityLevel(value, 'sealed');
  },

  keys(value: Value): Value[] {
    const object = toObject(value);
    const cached = cachedEnumerableKeys(object);
    return cached === undefined ? keysAsValues(enumerableOwnKeys(object), Types.String) : cachedKeyList(cached);
  },

  entries(object: Value): Value[] {
    return enumerableValues(toObject(object), true);
  },

  fromEntries(iterable: Value): JSObject {
    const object = createObject(ObjectPrototype);
    visitIterable(iterable, (entry) => {
      if (!isObject(entry)) throwTypeError('Iterator value ' + describe(entry) + ' is not an entry object');
      const key = (entry as Dynamic)[0];
      const value = (entry as Dynamic)[1];
      createDataProperty(object, toPropertyKey(key), value);
    });
    return object;
  },

  values(object: Value): Value[] {
    return enumerableValues(toObject(object), false);
  },

  groupBy(items: Value, callback: Value): JSObject {
    requireObjectCoercible(items, 'Object.groupBy');
    requireCallable(callback);
    const groups = createObject(null);
    let index = 0;
    visitIterable(items, (item) => {
      const key = toPropertyKey(call(callback, undefined, undefined, item, index++));
      const group = getPropertyOf(groups, key, groups) as Value[] | undefined;
      if (group === undefined) createDataProperty(groups, key, [item]);
      else append(group, item);
    });
    return groups;
  },
});
