/** https://tc39.es/ecma262/#sec-proxy-object-internal-methods-and-internal-slots */
import { call, hasBits, isNullish, isObject, isString, isSymbol, type Key, type Value } from '../intrinsics';
import { type JSObject, Kind, PropertyFlag } from '../layout.generated';
import { allocateObject, createObject, createObjectOfKind, newDictionary } from './creation';
import { describe, describeKey } from './describe';
import {
  completeDescriptor,
  deniesAttribute,
  isAccessorDescriptor,
  isCompatibleDescriptor,
  toPropertyDescriptor,
} from './descriptors';
import { append } from './elements';
import { throwTypeError } from './errors';
import { adoptBehaviour, callWithElements, construct, requireCallable } from './functions';
import { keyToValue, ownKeys, toPropertyKey } from './keys';
import {
  createDataProperty,
  defineOwnProperty,
  deleteProperty,
  getOwnProperty,
  getPropertyOf,
  getPrototypeOf,
  hasOwnProperty,
  hasProperty,
  isExtensible,
  ownAttributes,
  preventExtensions,
  setPropertyOf,
  setPrototypeOf,
} from './objects';
import { lengthOfArrayLike } from './operations';
import { isCallable, isConstructor, isProxy, sameValue } from './predicates';
import { ObjectPrototype, PROXY_SIZE, proxyShape } from './realm';
import { type Descriptor, DescriptorField, type Dynamic } from './types';
import { checkpoint } from './safe-points';

interface ProxyObject extends JSObject {
  /** Both are null once the proxy is revoked. */
  $$proxyTarget: JSObject | null;
  $$proxyHandler: JSObject | null;
}

/** @inline */
export function createProxy(target: Value, handler: Value): JSObject {
  if (!isObject(target) || !isObject(handler))
    throwTypeError('Cannot create proxy with a non-object as target or handler');
  const proxy = isCallable(target)
    ? newCallableProxy(target)
    : (allocateObject(proxyShape, Kind.Proxy, PROXY_SIZE) as ProxyObject);
  proxy.$$proxyTarget = target;
  proxy.$$proxyHandler = handler;
  return proxy;
}

function newCallableProxy(target: JSObject): ProxyObject {
  const proxy = createObjectOfKind<ProxyObject>(null, Kind.CallableProxy, 2);
  if (isConstructor(target)) {
    adoptBehaviour(
      proxy,
      /** @inline */ function (this: Value, ...list: Value[]): Value {
        return new.target === undefined ? proxyCall(proxy, this, list) : proxyConstruct(proxy, list, new.target);
      },
    );
  } else {
    const behaviour = {
      /** @inline */
      forward(this: Value, ...list: Value[]): Value {
        return proxyCall(proxy, this, list);
      },
    };
    adoptBehaviour(proxy, behaviour.forward);
  }
  return proxy;
}

export function revokeProxy(proxy: JSObject): void {
  (proxy as ProxyObject).$$proxyTarget = null;
  (proxy as ProxyObject).$$proxyHandler = null;
}

/** @inline */
export function proxyTarget(proxy: JSObject): JSObject {
  return (proxy as ProxyObject).$$proxyTarget as JSObject;
}

/** @inline */
export function proxyHandler(proxy: JSObject, operation: string): JSObject {
  checkpoint();
  const handler = (proxy as ProxyObject).$$proxyHandler;
  if (handler === null) throwRevoked(operation);
  return handler;
}

function throwRevoked(operation: string): never {
  throwTypeError("Cannot perform '" + operation + "' on a proxy that has been revoked");
}

/** A trap with its operands, which are read first because looking it up may revoke the proxy. */
interface Trap {
  name: string;
  handler: JSObject;
  target: JSObject;
  method: Value;
}

/** The name is a constant, so each use tests for the handlers that it meets. @inline */
function trapMethod(handler: JSObject, name: string): Value {
  const method: Value = (handler as Dynamic)[name];
  if (isNullish(method)) return undefined;
  requireCallable(method);
  return method;
}

/** @inline */
function findTrap(proxy: JSObject, name: string): Trap {
  const handler = proxyHandler(proxy, name);
  return { name, handler, target: proxyTarget(proxy), method: trapMethod(handler, name) };
}

function callTrap(trap: Trap): Value {
  return call(trap.method, trap.handler, undefined, trap.target);
}

function callTrapWith(trap: Trap, argument: Value): Value {
  return call(trap.method, trap.handler, undefined, trap.target, argument);
}

function throwBrokenInvariant(trap: Trap, problem: string): never {
  throwTypeError("'" + trap.name + "' on proxy: " + problem);
}

function throwMisreported(trap: Trap, key: Key, problem: string): never {
  throwBrokenInvariant(trap, "trap's result for property " + describeKey(key) + ' is not allowed, as ' + problem);
}

/** @inline */
function proxyCall(proxy: JSObject, thisValue: Value, list: Value[]): Value {
  const handler = proxyHandler(proxy, 'apply');
  const target = proxyTarget(proxy);
  const method = trapMethod(handler, 'apply');
  if (method === undefined) return callWithElements(target, thisValue, undefined, list);
  return call(method, handler, undefined, target, thisValue, list);
}

function proxyConstruct(proxy: JSObject, list: Value[], newTarget: Value): JSObject {
  const trap = findTrap(proxy, 'construct');
  if (trap.method === undefined) return construct(trap.target, list, newTarget);
  const result = call(trap.method, trap.handler, undefined, trap.target, list, newTarget);
  if (!isObject(result)) throwTypeError('proxy [[Construct]] must return an object');
  return result;
}

export function proxyGetPrototypeOf(proxy: JSObject): JSObject | null {
  const trap = findTrap(proxy, 'getPrototypeOf');
  if (trap.method === undefined) return getPrototypeOf(trap.target);
  const prototype = callTrap(trap);
  if (prototype !== null && !isObject(prototype)) throwBrokenInvariant(trap, 'trap returned neither object nor null');
  checkPrototype(trap, prototype);
  return prototype;
}

export function proxySetPrototypeOf(proxy: JSObject, prototype: Value): boolean {
  const trap = findTrap(proxy, 'setPrototypeOf');
  if (trap.method === undefined) return setPrototypeOf(trap.target, prototype);
  if (!callTrapWith(trap, prototype)) return false;
  checkPrototype(trap, prototype);
  return true;
}

function checkPrototype(trap: Trap, prototype: Value): void {
  if (isExtensible(trap.target) || getPrototypeOf(trap.target) === prototype) return;
  throwBrokenInvariant(trap, 'proxy target is non-extensible and has another prototype');
}

export function proxyIsExtensible(proxy: JSObject): boolean {
  const trap = findTrap(proxy, 'isExtensible');
  if (trap.method === undefined) return isExtensible(trap.target);
  const result = !!callTrap(trap);
  if (result !== isExtensible(trap.target)) {
    throwBrokenInvariant(trap, 'trap result does not reflect extensibility of proxy target');
  }
  return result;
}

export function proxyPreventExtensions(proxy: JSObject): boolean {
  const trap = findTrap(proxy, 'preventExtensions');
  if (trap.method === undefined) return preventExtensions(trap.target);
  if (!callTrap(trap)) return false;
  if (isExtensible(trap.target)) throwBrokenInvariant(trap, 'trap returned truish but the proxy target is extensible');
  return true;
}

/** A trap may hide or delete a property only if the target could really lose it and stay consistent. */
function checkAbsence(trap: Trap, key: Key, actual: Descriptor | undefined): void {
  if (actual === undefined) return;
  if (!hasBits(actual.flags, PropertyFlag.Configurable)) {
    throwMisreported(trap, key, 'it is non-configurable in the proxy target');
  }
  if (!isExtensible(trap.target)) throwMisreported(trap, key, 'the proxy target has it and is non-extensible');
}

/** Checks a descriptor that a trap gave or accepted against the target's own. */
function checkDescriptor(
  trap: Trap,
  key: Key,
  claimed: Descriptor,
  actual: Descriptor | undefined,
  extensible: boolean,
): void {
  if (actual === undefined ? !extensible : !isCompatibleDescriptor(claimed, actual)) {
    throwMisreported(trap, key, 'it is incompatible with the proxy target');
  }
  if (actual === undefined || hasBits(actual.flags, PropertyFlag.Configurable)) {
    if (deniesAttribute(claimed, PropertyFlag.Configurable)) {
      throwMisreported(trap, key, 'it is either non-existent or configurable in the proxy target');
    }
  } else if (hasBits(actual.flags, PropertyFlag.Writable) && deniesAttribute(claimed, PropertyFlag.Writable)) {
    throwMisreported(trap, key, 'it is non-configurable and writable in the proxy target');
  }
}

export function proxyGetOwnProperty(proxy: JSObject, key: Key): Descriptor | undefined {
  const trap = findTrap(proxy, 'getOwnPropertyDescriptor');
  if (trap.method === undefined) return getOwnProperty(trap.target, key);
  const result = callTrapWith(trap, keyToValue(key));
  if (result !== undefined && !isObject(result)) throwMisreported(trap, key, 'it is neither object nor undefined');
  const actual = getOwnProperty(trap.target, key);
  if (result === undefined) {
    checkAbsence(trap, key, actual);
    return undefined;
  }
  const extensible = isExtensible(trap.target);
  const claimed = completeDescriptor(toPropertyDescriptor(result));
  checkDescriptor(trap, key, claimed, actual, extensible);
  return claimed;
}

export function proxyDefineOwnProperty(proxy: JSObject, key: Key, descriptor: Descriptor): boolean {
  const trap = findTrap(proxy, 'defineProperty');
  if (trap.method === undefined) return defineOwnProperty(trap.target, key, descriptor);
  if (!call(trap.method, trap.handler, undefined, trap.target, keyToValue(key), presentFields(descriptor)))
    return false;
  checkDescriptor(trap, key, descriptor, getOwnProperty(trap.target, key), isExtensible(trap.target));
  return true;
}

/** FromPropertyDescriptor, for a descriptor that may lack fields. */
function presentFields(descriptor: Descriptor): JSObject {
  const object = createObject(ObjectPrototype);
  const fields = descriptor.fields;
  const flags = descriptor.flags;
  if (hasBits(fields, DescriptorField.Value)) createDataProperty(object, 'value', descriptor.value);
  if (hasBits(fields, DescriptorField.Writable)) {
    createDataProperty(object, 'writable', hasBits(flags, PropertyFlag.Writable));
  }
  if (hasBits(fields, DescriptorField.Getter)) createDataProperty(object, 'get', descriptor.getter);
  if (hasBits(fields, DescriptorField.Setter)) createDataProperty(object, 'set', descriptor.setter);
  if (hasBits(fields, DescriptorField.Enumerable)) {
    createDataProperty(object, 'enumerable', hasBits(flags, PropertyFlag.Enumerable));
  }
  if (hasBits(fields, DescriptorField.Configurable)) {
    createDataProperty(object, 'configurable', hasBits(flags, PropertyFlag.Configurable));
  }
  return object;
}

/** @inline */
export function proxyHas(proxy: JSObject, key: Key): boolean {
  const handler = proxyHandler(proxy, 'has');
  const target = proxyTarget(proxy);
  const method = trapMethod(handler, 'has');
  if (method === undefined) return hasProperty(target, key);
  if (call(method, handler, undefined, target, keyToValue(key))) return true;
  const actual = getOwnProperty(target, key);
  if (actual !== undefined) checkAbsence({ name: 'has', handler, target, method }, key, actual);
  return false;
}

export function proxyDelete(proxy: JSObject, key: Key): boolean {
  const trap = findTrap(proxy, 'deleteProperty');
  if (trap.method === undefined) return deleteProperty(trap.target, key);
  if (!callTrapWith(trap, keyToValue(key))) return false;
  checkAbsence(trap, key, getOwnProperty(trap.target, key));
  return true;
}

/** Checks a value against a data property of the target that can never change. Gives such an accessor to the caller. */
function checkFixedValue(trap: Trap, key: Key, value: Value): Descriptor | undefined {
  const actual = getOwnProperty(trap.target, key);
  if (actual === undefined || hasBits(actual.flags, PropertyFlag.Configurable | PropertyFlag.Writable))
    return undefined;
  if (isAccessorDescriptor(actual)) return actual;
  if (!sameValue(value, actual.value)) {
    throwMisreported(trap, key, 'it is read-only and non-configurable in the proxy target, with another value');
  }
  return undefined;
}

/** Whether `checkFixedValue` has anything to do. Asking a proxy would run its trap once too often. @inline */
function mayBeFixed(target: JSObject, key: Key): boolean {
  return isProxy(target) || !hasBits(ownAttributes(target, key), PropertyFlag.Configurable | PropertyFlag.Writable);
}

/** Inlined, and so can the trap be. @inline */
export function proxyGet(proxy: JSObject, key: Key, receiver: Value): Value {
  const handler = proxyHandler(proxy, 'get');
  const target = proxyTarget(proxy);
  const method = trapMethod(handler, 'get');
  if (method === undefined) return getPropertyOf(target, key, receiver);
  const value = call(method, handler, undefined, target, keyToValue(key), receiver);
  if (mayBeFixed(target, key)) checkRead({ name: 'get', handler, target, method }, key, value);
  return value;
}

function checkRead(trap: Trap, key: Key, value: Value): void {
  const accessor = checkFixedValue(trap, key, value);
  if (accessor !== undefined && accessor.getter === undefined && value !== undefined) {
    throwMisreported(trap, key, 'it is a non-configurable accessor without a getter in the proxy target');
  }
}

/** @inline */
export function proxySet(proxy: JSObject, key: Key, value: Value, receiver: Value): boolean {
  const handler = proxyHandler(proxy, 'set');
  const target = proxyTarget(proxy);
  const method = trapMethod(handler, 'set');
  if (method === undefined) return setPropertyOf(target, key, value, receiver);
  if (!call(method, handler, undefined, target, keyToValue(key), value, receiver)) return false;
  if (mayBeFixed(target, key)) checkWrite({ name: 'set', handler, target, method }, key, value);
  return true;
}

function checkWrite(trap: Trap, key: Key, value: Value): void {
  const accessor = checkFixedValue(trap, key, value);
  if (accessor !== undefined && accessor.setter === undefined) {
    throwMisreported(trap, key, 'it is a non-configurable accessor without a setter in the proxy target');
  }
}

export function proxyOwnKeys(proxy: JSObject): Key[] {
  const trap = findTrap(proxy, 'ownKeys');
  if (trap.method === undefined) return ownKeys(trap.target);
  const keys = keysFromArrayLike(callTrap(trap));
  const reported = newDictionary(null);
  for (let i = 0; i < keys.length; i++) {
    if (hasOwnProperty(reported, keys[i])) {
      throwBrokenInvariant(trap, 'trap returned duplicate entries: ' + describeKey(keys[i]));
    }
    createDataProperty(reported, keys[i], true);
  }

  const extensible = isExtensible(trap.target);
  const actual = ownKeys(trap.target);
  let missing: Key | undefined;
  for (let i = 0; i < actual.length; i++) {
    // NO_PROPERTY has every bit, so a key without a property counts as configurable.
    const mayBeHidden = hasBits(ownAttributes(trap.target, actual[i]), PropertyFlag.Configurable) && extensible;
    if (!mayBeHidden && !hasOwnProperty(reported, actual[i])) missing ??= actual[i];
  }
  if (missing !== undefined) throwBrokenInvariant(trap, 'trap result did not include ' + describeKey(missing));
  if (!extensible && keys.length !== actual.length) {
    throwBrokenInvariant(trap, 'trap returned extra keys but proxy target is non-extensible');
  }
  return keys;
}

function keysFromArrayLike(source: Value): Key[] {
  if (!isObject(source)) throwTypeError('CreateListFromArrayLike called on non-object');
  const length = lengthOfArrayLike(source);
  const keys: Key[] = [];
  for (let index = 0; index < length; index++) {
    const name = getPropertyOf(source, index, source);
    if (!isString(name) && !isSymbol(name)) throwTypeError(describe(name) + ' is not a valid property name');
    append(keys, toPropertyKey(name));
  }
  return keys;
}
