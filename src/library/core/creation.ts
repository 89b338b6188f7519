/** Making objects and symbols. */
import {
  addI32,
  allocate,
  allocateValues,
  guessShape,
  isConstant,
  isNone,
  isNull,
  isObject,
  isString,
  lessI32,
  lessOrEqualI32,
  loadFixed,
  shlI32,
  subI32,
  type int,
  type Value,
} from '../intrinsics';
import {
  CellSize,
  FunctionFlag,
  Kind,
  ShapeFlag,
  SharedLimit,
  Types,
  type JSFunction,
  type JSObject,
  type Shape,
  type SymbolCell,
} from '../layout.generated';
import { describe } from './describe';
import { throwTypeError } from './errors';
import { reshapeAsDictionary, rootShape } from './natives';
import { isConstructor, isProxy } from './predicates';
import { proxyHandler } from './proxy';
import { literalShapes, MAX_LITERAL_ROOM, ObjectPrototype, recordShapes } from './realm';
import { makePrototype, valueAt } from './storage';
import type { Dynamic } from './types';

/** The size of a prototype's first instance, and the most that any has. */
const MAX_INSTANCE_SIZE = 256;
export const MAX_INLINE_PROPERTIES = (MAX_INSTANCE_SIZE - CellSize.JSObject) >> 3;
/** The inline properties of an object whose use is unknown. */
const DEFAULT_ROOM = 4;

export function newSymbol(description: string | undefined, isPrivate?: boolean): symbol {
  const symbol = allocate<SymbolCell>(Kind.Symbol, CellSize.SymbolCell, Types.Symbol);
  symbol.$description = description;
  symbol.$isPrivate = isPrivate === true ? 1 : 0;
  return symbol as Value as symbol;
}

/** @inline */
export function allocateObject(shape: Shape, kind: Kind, size: int): JSObject {
  const object = allocate<JSObject>(kind, size, Types.Object);
  object.$shape = shape;
  return object;
}

/** What an object literal in the library starts as. @inline */
export function newRecord(propertyCount: int): JSObject {
  const room = lessI32(propertyCount, MAX_LITERAL_ROOM) ? propertyCount : MAX_LITERAL_ROOM;
  return allocateObject(
    loadFixed<Shape>(recordShapes, room),
    Kind.Ordinary,
    addI32(CellSize.JSObject, shlI32(room, 3)),
  );
}

/** @inline */
function fixedSizeOf(kind: Kind): int {
  const hasFields = (kind >= Kind.Array && kind <= Kind.CallableProxy) || kind >= Kind.Int8Array;
  return hasFields ? CellSize.JSArray : CellSize.JSObject;
}

function newDictionaryOfKind(prototype: Value, kind: Kind, flags: int): JSObject {
  const size = fixedSizeOf(kind);
  const object = allocateObject(rootShape(null, kind, 0, Types.Any, size), kind, size);
  if (isObject(prototype)) makePrototype(prototype);
  // No code has seen the object, so its first shape need not be abandoned.
  reshapeAsDictionary(object, prototype, ShapeFlag.Dictionary | flags);
  return object;
}

export function newDictionary(prototype: Value): JSObject {
  return newDictionaryOfKind(prototype, Kind.Ordinary, 0);
}

export function newPrototype(parent: Value): JSObject {
  return newPrototypeOfKind(parent, Kind.Ordinary);
}

export function newPrototypeOfKind(parent: Value, kind: Kind): JSObject {
  return newDictionaryOfKind(parent, kind, ShapeFlag.Prototype);
}

/** OrdinaryObjectCreate. The prototype is an object or null. */
export function createObject(prototype: Value): JSObject {
  if (isNull(prototype)) return createObjectOfKindSlowly(null, Kind.Ordinary, DEFAULT_ROOM);
  if (prototype !== ObjectPrototype) return createInstance(prototype as JSObject, 2);
  const shape = valueAt(literalShapes, DEFAULT_ROOM) as Shape;
  return allocateObject(shape, Kind.Ordinary, CellSize.JSObject + DEFAULT_ROOM * 8);
}

/** @inline */
export function createObjectOfKind<T extends JSObject = Dynamic>(prototype: Value, kind: Kind, slotCount: int): T {
  if (kind === Kind.Ordinary && isObject(prototype)) {
    // With its shape known, a constant prototype gives a constant root and size.
    if (isConstant(prototype)) guessShape(prototype);
    const root = prototype.$shape.$instanceRoot;
    if (!isNone(root)) {
      const size = root.$instanceSize;
      if (size !== 0) return allocateObject(root, Kind.Ordinary, size) as T;
    }
  }
  return createObjectOfKindSlowly(prototype, kind, slotCount) as T;
}

function createObjectOfKindSlowly(prototype: Value, kind: Kind, slotCount: int): JSObject {
  if (isObject(prototype)) makePrototype(prototype);
  const size = addI32(fixedSizeOf(kind), shlI32(slotCount, 3));
  const root = rootShape(prototype, kind, 0, Types.Any, size);
  if (kind === Kind.Ordinary && isObject(prototype) && prototype !== ObjectPrototype) {
    const shape = prototype.$shape;
    if (isNone(shape.$instanceRoot)) shape.$instanceRoot = root;
  }
  return allocateObject(root, kind, size);
}

/** Fewer than the runs of cold code, so that versioned code finds the size settled. */
const ROOMY_INSTANCES = 6;

/** The first instances of a prototype have room to spare, and show how much the later ones need. */
function createInstance(prototype: JSObject, expectedProperties: int): JSObject {
  let root = prototype.$shape.$instanceRoot;
  if (isNone(root)) {
    makePrototype(prototype);
    root = rootShape(prototype, Kind.Ordinary, 0, Types.Any, 0);
    prototype.$shape.$instanceRoot = root;
  }
  if (root.$instanceSize === 0) {
    if (prototype.$roomyInstances < ROOMY_INSTANCES) {
      prototype.$roomyInstances = prototype.$roomyInstances + 1;
      return allocateObject(root, Kind.Ordinary, MAX_INSTANCE_SIZE);
    }
    let size = CellSize.JSObject + expectedProperties * 8;
    if (size > MAX_INSTANCE_SIZE) size = MAX_INSTANCE_SIZE;
    root.$instanceSize = size > root.$usedSize ? size : root.$usedSize;
  }
  return allocateObject(root, Kind.Ordinary, root.$instanceSize);
}

/** The `this` for `new`, or undefined if the callee makes its own. `text` is the callee as the program spelt it. */
export function createThisSlowly(callee: Value, newTarget: Value, text?: string): JSObject | undefined {
  if (!isConstructor(callee)) throwNotConstructor(callee, text);
  const info = (callee as JSFunction).$info;
  if ((info.$functionFlags & FunctionFlag.SelfConstructor) !== 0) return undefined;
  const instance = createInstance(prototypeFromConstructor(newTarget, ObjectPrototype), info.$expectedProperties);
  reserveSlots(instance, info.$expectedProperties, MAX_INLINE_PROPERTIES);
  return instance;
}

/** Gives a new object room for the properties that will not fit inline, which spares it growing several times. @inline */
export function reserveSlots(object: JSObject, count: int, inlineCount: int): void {
  if (lessI32(inlineCount, count) && lessOrEqualI32(count, SharedLimit.Fields))
    object.$slots = allocateValues(subI32(count, inlineCount));
}

export function throwNotConstructor(value: Value, text?: string): never {
  const isFunction = isObject(value) && value.$kind === Kind.Function;
  const name = isFunction ? (value as JSFunction).$info.$functionName : '';
  throwTypeError((text ?? (name === '' ? describe(value) : name)) + ' is not a constructor');
}

/** GetPrototypeFromConstructor. Gives the fallback if there is no new.target. @inline */
export function prototypeFromConstructor(newTarget: Value, fallback: JSObject): JSObject {
  if (!isObject(newTarget)) return fallback;
  const prototype = (newTarget as Dynamic).prototype;
  if (isObject(prototype)) return prototype;
  // Finding a proxy's realm fails once it is revoked.
  if (isProxy(newTarget)) proxyHandler(newTarget, 'get');
  return fallback;
}

/** OrdinaryCreateFromConstructor. @inline */
export function createFromConstructor<T extends JSObject = Dynamic>(
  newTarget: Value,
  fallback: JSObject,
  slotCount: int,
): T {
  return createObjectOfKind<T>(prototypeFromConstructor(newTarget, fallback), Kind.Ordinary, slotCount);
}

/** A Boolean, Number, String, Symbol or BigInt object. */
export function createWrapper(prototype: JSObject, primitive: Value): JSObject {
  const wrapper = isString(primitive)
    ? createObjectOfKind(prototype, Kind.StringWrapper, 1)
    : createObjectOfKind(prototype, Kind.Ordinary, 1);
  wrapper.$$primitive = primitive;
  return wrapper;
}
