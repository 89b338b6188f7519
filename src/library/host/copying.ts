/** Takes objects apart for the host and builds them for it, one at a time. src/engine/copier.ts is the other half. */
import { isArrayBuffer, isDataView, typedArrayName } from '../builtins/binary/index';
import { isPromise, performThen } from '../builtins/control/index';
import {
  append,
  construct,
  createDataProperty,
  createObject,
  defineValue,
  enumerableOwnKeys,
  getPropertyOf,
  getPrototypeOf,
  globalObject,
  isArray,
  isCallable,
  isTypedArray,
  keyToValue,
  NON_ENUMERABLE,
  ownKeys,
  toPropertyKey,
  type Dynamic,
} from '../core/index';
import { call, isSymbol, type Value } from '../intrinsics';
import { Kind, PropertyFlag, type JSObject, type Vector } from '../layout.generated';
import { listFromHost } from './calls';

/** What an error takes across, besides its name and message. */
const ERROR_DETAILS = ['code', 'cause', 'errors'];

function copyOfGlobals(): Dynamic {
  const copy = createObject(null);
  const keys = ownKeys(globalObject);
  for (let index = 0; index < keys.length; index++) {
    createDataProperty(copy, keys[index], getPropertyOf(globalObject, keys[index], globalObject));
  }
  return copy as unknown as Dynamic;
}

/** The standard globals, whatever a program has since done to them. */
const standardGlobals = copyOfGlobals();

function standardMethod(constructorName: string, key: string): Value {
  return ((standardGlobals[constructorName] as Dynamic).prototype as Dynamic)[key];
}

const mapForEach = standardMethod('Map', 'forEach');
const mapSet = standardMethod('Map', 'set');
const setForEach = standardMethod('Set', 'forEach');
const setAdd = standardMethod('Set', 'add');

function constructNamed(name: string, values: Value[]): JSObject {
  return construct(standardGlobals[name] as never, values, standardGlobals[name] as never) as JSObject;
}

function bytesOfView(view: Dynamic): Value {
  return constructNamed('Uint8Array', [view.buffer, view.byteOffset, view.byteLength]);
}

function withProperties(parts: Value[], object: JSObject): Value[] {
  const keys = enumerableOwnKeys(object);
  for (let index = 0; index < keys.length; index++) {
    if (isSymbol(keys[index])) continue;
    append(parts, keyToValue(keys[index]));
    append(parts, getPropertyOf(object, keys[index], object));
  }
  return parts;
}

function withEntries(parts: Value[], collection: JSObject, forEach: Value): Value[] {
  call(forEach, collection, undefined, (value: Value, key: Value) => {
    if (forEach === mapForEach) append(parts, key);
    append(parts, value);
  });
  return parts;
}

function withErrorDetails(parts: Value[], error: JSObject): Value[] {
  for (let index = 0; index < ERROR_DETAILS.length; index++) {
    const key = ERROR_DETAILS[index];
    try {
      if (!(key in error)) continue;
      const value = getPropertyOf(error, key, error);
      append(parts, key);
      append(parts, value);
    } catch {
      // A getter or a trap that throws costs only its own detail.
    }
  }
  return parts;
}

/** Keys and values in turn. */
export function errorDetails(thrown: JSObject): Value[] {
  return withErrorDetails([], thrown);
}

/** The name of the value's type, the one detail that it takes to make its like, and then what it holds. */
export function dismantleForHost(value: Value): Value[] {
  if (isSymbol(value)) return ['Symbol', value.$description];
  const object = value as JSObject;
  const members = value as Dynamic;
  if (isCallable(value)) return ['Function', undefined];
  if (isArray(value)) return withProperties(['Array', members.length], object);
  if (isTypedArray(value)) return [typedArrayName(value as never), bytesOfView(members)];
  if (object.$kind === Kind.Error) return withErrorDetails(['Error', undefined], object);
  if (isPromise(value)) return ['Promise', undefined];
  if ('$$dateValue' in members) return ['Date', members.$$dateValue];
  if ('$$mapTable' in members) return withEntries(['Map', undefined], object, mapForEach);
  if ('$$setTable' in members) return withEntries(['Set', undefined], object, setForEach);
  if (isDataView(value)) return ['DataView', bytesOfView(members)];
  if (isArrayBuffer(value)) return ['ArrayBuffer', constructNamed('Uint8Array', [object])];
  if ('$$pattern' in members) return ['RegExp', `${members.flags}/${members.source}`];
  return withProperties(['Object', undefined], object);
}

export function constructForHost(name: string, values: Vector): Value {
  return constructNamed(name, listFromHost(values));
}

/** The buffer of a Uint8Array, or another kind of view of it. */
export function reinterpretForHost(bytes: Dynamic, type: string): Value {
  return type === 'ArrayBuffer' ? bytes.buffer : constructNamed(type, [bytes.buffer]);
}

export function newErrorForHost(name: string, message: string): Value {
  const constructor = standardGlobals[name] as JSObject | undefined;
  const isStandard = isCallable(constructor) && getPrototypeOf(constructor!) === standardGlobals.Error;
  if (isStandard) return constructNamed(name, name === 'AggregateError' ? [[], message] : [message]);
  const error = constructNamed('Error', [message]);
  if (name !== 'Error') defineValue(error, 'name', name, PropertyFlag.Writable | PropertyFlag.Configurable);
  return error;
}

/** `contents` are the members of a Set, or else keys and values in turn. */
export function fillFromHost(container: JSObject, contents: Vector): void {
  const list = listFromHost(contents);
  const isSet = '$$setTable' in container;
  const isError = container.$kind === Kind.Error;
  const isMap = '$$mapTable' in container;
  for (let index = 0; index < list.length; index += isSet ? 1 : 2) {
    if (isSet) call(setAdd, container, undefined, list[index]);
    else if (isMap) call(mapSet, container, undefined, list[index], list[index + 1]);
    else if (isError && (list[index] === 'cause' || list[index] === 'errors'))
      defineValue(container, toPropertyKey(list[index]), list[index + 1], NON_ENUMERABLE);
    else createDataProperty(container, toPropertyKey(list[index]), list[index + 1]);
  }
}

/** Calls `listener(fulfilled, value)` when the promise settles. */
export function watchPromise(promise: Value, listener: Value): void {
  performThen(
    promise as never,
    (value: Value) => call(listener, undefined, undefined, true, value),
    (reason: Value) => call(listener, undefined, undefined, false, reason),
  );
}
