/** https://tc39.es/ecma262/#sec-reflection */
import {
  callWithFew,
  construct,
  createProxy,
  defineGlobal,
  defineMethods,
  defineOwnProperty,
  defineTag,
  deleteProperty,
  fromPropertyDescriptor,
  getOwnProperty,
  getPropertyOf,
  getPrototypeOf,
  hasProperty,
  isConstructor,
  isExtensible,
  listFromArrayLike,
  MAX_FEW_ARGUMENTS,
  newDictionary,
  ObjectPrototype,
  ownKeys,
  packedLength,
  preventExtensions,
  requireCallable,
  revokeProxy,
  setPropertyOf,
  setPrototypeOf,
  throwNotConstructor,
  throwTypeError,
  toPropertyDescriptor,
  toPropertyKey,
} from '../../core/index';
import { argumentCount, belowU32, callWithList, isObject, type Value } from '../../intrinsics';
import { type JSObject, Types } from '../../layout.generated';
import { keysAsValues, requirePrototype, requireTarget } from './object';

const ReflectObject = newDictionary(ObjectPrototype);
defineGlobal('Reflect', ReflectObject);

defineMethods(ReflectObject, {
  defineProperty(target: Value, key: Value, attributes: Value): boolean {
    const object = requireTarget(target, 'Reflect.defineProperty');
    return defineOwnProperty(object, toPropertyKey(key), toPropertyDescriptor(attributes));
  },

  deleteProperty(target: Value, key: Value): boolean {
    return deleteProperty(requireTarget(target, 'Reflect.deleteProperty'), toPropertyKey(key));
  },

  /** @inline */
  apply(target: Value, thisValue: Value, list: Value): Value {
    requireCallable(target);
    const count = isObject(list) ? packedLength(list) : -1;
    if (!belowU32(count, MAX_FEW_ARGUMENTS + 1))
      return callWithList(target, thisValue, undefined, listFromArrayLike(list));
    return callWithFew(target, thisValue, undefined, (list as JSObject).$elements, count);
  },

  construct(target: Value, list: Value, newTarget?: Value): JSObject {
    if (!isConstructor(target)) throwNotConstructor(target);
    if (argumentCount() > 2 && !isConstructor(newTarget)) throwNotConstructor(newTarget);
    return construct(target, listFromArrayLike(list), newTarget);
  },

  /** @inline */
  get(target: Value, key: Value, receiver?: Value): Value {
    const object = requireTarget(target, 'Reflect.get');
    return getPropertyOf(object, toPropertyKey(key), argumentCount() > 2 ? receiver : object);
  },

  getOwnPropertyDescriptor(target: Value, key: Value): Value {
    const object = requireTarget(target, 'Reflect.getOwnPropertyDescriptor');
    return fromPropertyDescriptor(getOwnProperty(object, toPropertyKey(key)));
  },

  getPrototypeOf(target: Value): Value {
    return getPrototypeOf(requireTarget(target, 'Reflect.getPrototypeOf'));
  },

  /** @inline */
  has(target: Value, key: Value): boolean {
    return hasProperty(requireTarget(target, 'Reflect.has'), toPropertyKey(key));
  },

  isExtensible(target: Value): boolean {
    return isExtensible(requireTarget(target, 'Reflect.isExtensible'));
  },

  ownKeys(target: Value): Value[] {
    return keysAsValues(ownKeys(requireTarget(target, 'Reflect.ownKeys')), Types.String | Types.Symbol);
  },

  preventExtensions(target: Value): boolean {
    return preventExtensions(requireTarget(target, 'Reflect.preventExtensions'));
  },

  /** @inline */
  set(target: Value, key: Value, value: Value, receiver?: Value): boolean {
    const object = requireTarget(target, 'Reflect.set');
    return setPropertyOf(object, toPropertyKey(key), value, argumentCount() > 3 ? receiver : object);
  },

  setPrototypeOf(target: Value, prototype: Value): boolean {
    const object = requireTarget(target, 'Reflect.setPrototypeOf');
    requirePrototype(prototype);
    return setPrototypeOf(object, prototype);
  },
});
defineTag(ReflectObject, 'Reflect');

/** @inline */
export function ProxyConstructor(target: Value, handler: Value): JSObject {
  if (new.target === undefined) throwTypeError("Constructor Proxy requires 'new'");
  return createProxy(target, handler);
}

defineGlobal('Proxy', ProxyConstructor);

defineMethods(ProxyConstructor, {
  revocable(target: Value, handler: Value): Value {
    const proxy = createProxy(target, handler);
    return { proxy, revoke: revokerOf(proxy) };
  },
});

/** Made apart from the literal, which would give it a name. */
function revokerOf(proxy: JSObject): Value {
  return () => revokeProxy(proxy);
}
