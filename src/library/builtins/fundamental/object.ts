/** https://tc39.es/ecma262/#sec-object-constructor */
import {
  append,
  cachedEnumerableKeys,
  cachedKeyList,
  Copying,
  copyProperties,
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
  enumerableValue,
  fixedKeyAt,
  fixedKeysOf,
  fromPropertyDescriptor,
  getOwnProperty,
  getPropertyOf,
  getPrototypeOf,
  hasOwnByName,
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
  setPrototypeOf,
  testIntegrityLevel,
  throwTypeError,
  toObject,
  toPropertyDescriptor,
  toPropertyKey,
  valueOfFixedKey,
  visitIterable,
} from '../../core/index';
import {
  argumentAt,
  argumentCount,
  call,
  hasBits,
  isHole,
  isNullish,
  isObject,
  isString,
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

/** @inline */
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
  copyProperties(target, source, Copying.Assign, undefined);
}

/** @inline */
function addItem(list: Value[], withKeys: boolean, key: Key, value: Value): void {
  if (!isHole(value)) append(list, withKeys ? [keyToValue(key), value] : value);
}

/** @inline */
function enumerableValues(object: JSObject, withKeys: boolean): Value[] {
  const result: Value[] = [];
  const shape = object.$shape;
  const fixedKeys = fixedKeysOf(object);
  if (fixedKeys !== undefined) {
    for (let i = 0; i < fixedKeys.$capacity; i++) {
      const key = fixedKeyAt(fixedKeys, i);
      addItem(result, withKeys, key, valueOfFixedKey(object, shape, key));
    }
    return result;
  }
  const keys = ownKeys(object);
  for (let i = 0; i < keys.length; i++) {
    if (!isSymbol(keys[i])) addItem(result, withKeys, keys[i], enumerableValue(object, keys[i]));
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

  /** @inline */
  hasOwn(object: Value, key: Value): boolean {
    if (isString(key) && isObject(object)) return hasOwnByName(object, key);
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
