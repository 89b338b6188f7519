/** https://tc39.es/ecma262/#sec-the-%typedarray%-intrinsic-object and #sec-typedarray-constructors */
import {
  type Address,
  append,
  type BufferObject,
  checkpoint,
  construct,
  createObjectOfKind,
  defineConstants,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineSpecies,
  elementShiftOf,
  isConstructor,
  isTypedArray,
  iteratorFromMethod,
  iteratorStepValue,
  lengthOfArrayLike,
  newPrototype,
  NOT_RESIZABLE,
  ObjectPrototype,
  prototypeFromConstructor,
  requireCallable,
  setFunctionName,
  setPrototypeOf,
  speciesConstructor,
  throwNotConstructor,
  throwRangeError,
  throwTypeError,
  toObject,
  TRACKS_LENGTH,
  typedArraySet,
} from '../../core';
import { argumentAt, argumentCount, call, identical, type int, isHole, isObject, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { type Indexable, iteratesInPlace, iteratorMethodOfSource } from '../arrays';
import { isArrayBuffer, throwDetachedBuffer, toBinarySize } from './buffers';
import {
  copyViewElements,
  createOwningView,
  INVALID_VIEW_LENGTH,
  isViewOutOfBounds,
  openWindow,
  requireSameContent,
  validView,
  type View,
  viewOwning,
} from './views';

interface ViewClass {
  kind: Kind;
  name: string;
  create: object;
  prototype: JSObject;
}

export const TypedArrayPrototype = newPrototype(ObjectPrototype);

/** In the order of the kinds. */
const viewClasses: ViewClass[] = [];

/** @inline */
export function viewClassOf(kind: Kind): ViewClass {
  return viewClasses[kind - Kind.Int8Array];
}

export function typedArrayName(view: JSObject): string {
  return viewClassOf(view.$kind).name;
}

export function allocateView(kind: Kind, length: number): View {
  return createOwningView(viewClassOf(kind).prototype, kind, length);
}

/** A Uint8Array that takes over a whole cell of bytes. */
export function createViewOfBytes(start: Address, length: int): View {
  return viewOwning(viewClassOf(Kind.Uint8Array).prototype, Kind.Uint8Array, start, length);
}

export function copyOfView(view: View): View {
  const copy = allocateView(view.$kind, view.$viewLength);
  copyViewElements(copy, 0, view, 0, view.$viewLength);
  return copy;
}

function createViewOnBuffer(prototype: JSObject, kind: Kind, buffer: BufferObject, offset: Value, count: Value): View {
  const size = 1 << elementShiftOf(kind);
  const byteOffset = toBinarySize(offset, 'Invalid typed array offset');
  if (byteOffset % size !== 0) throwMisaligned('start offset', kind);
  let length = count === undefined ? TRACKS_LENGTH : toBinarySize(count, INVALID_VIEW_LENGTH);
  const block = buffer.$$block;
  if (block.isDetached) throwDetachedBuffer('Construct');

  const room = block.byteLength - byteOffset;
  if (count === undefined) {
    if (block.maxByteLength === NOT_RESIZABLE) {
      if (block.byteLength % size !== 0) throwMisaligned('byte length', kind);
      length = room >> elementShiftOf(kind);
    }
    if (room < 0) throwRangeError(`Start offset ${byteOffset} is outside the bounds of the buffer`);
  } else if (length * size > room) {
    throwRangeError(`${INVALID_VIEW_LENGTH}: ${length}`);
  }
  const view = createObjectOfKind(prototype, kind, 1) as View;
  openWindow(view, buffer, byteOffset | 0, length | 0);
  return view;
}

function throwMisaligned(subject: string, kind: Kind): never {
  throwRangeError(`${subject} of ${viewClassOf(kind).name} should be a multiple of ${1 << elementShiftOf(kind)}`);
}

/** What a new typed array takes its elements from: a list of an iterable's values, or else the array-like itself. */
function elementSourceOf(source: Value): Indexable {
  const method = iteratorMethodOfSource(source);
  if (method === undefined) return toObject(source) as Indexable;
  const values: Value[] = [];
  if (iteratesInPlace(source, method)) {
    const array = source as Value[];
    for (let index = 0; index < array.length; index++) append(values, array[index]);
  } else {
    const record = iteratorFromMethod(source, method);
    for (let value = iteratorStepValue(record); !isHole(value); value = iteratorStepValue(record))
      append(values, value);
  }
  return values as Value as Indexable;
}

function createViewFromObject(prototype: JSObject, kind: Kind, source: JSObject): View {
  if (isTypedArray(source)) {
    const original = source as View;
    if (isViewOutOfBounds(original)) throwDetachedBuffer('Construct');
    requireSameContent(kind, original.$kind);
    const copy = createOwningView(prototype, kind, original.$viewLength);
    copyViewElements(copy, 0, original, 0, original.$viewLength);
    return copy;
  }
  const values = elementSourceOf(source);
  const length = lengthOfArrayLike(values);
  const view = createOwningView(prototype, kind, length);
  for (let index = 0; index < length; index++) {
    checkpoint();
    typedArraySet(view, index, values[index]);
  }
  return view;
}

function prototypeForView(viewClass: ViewClass, newTarget: Value): JSObject {
  if (identical(newTarget, viewClass.create)) return viewClass.prototype;
  return prototypeFromConstructor(newTarget, viewClass.prototype);
}

function constructView(kind: Kind, newTarget: Value, source: Value, offset: Value, count: Value): View {
  const viewClass = viewClassOf(kind);
  if (newTarget === undefined) throwTypeError(`Constructor ${viewClass.name} requires 'new'`);
  if (!isObject(source)) {
    const length = toBinarySize(source, INVALID_VIEW_LENGTH);
    return createOwningView(prototypeForView(viewClass, newTarget), kind, length);
  }
  const prototype = prototypeForView(viewClass, newTarget);
  if (isArrayBuffer(source)) return createViewOnBuffer(prototype, kind, source, offset, count);
  return createViewFromObject(prototype, kind, source);
}

/** TypedArrayCreateFromCtor with a length. */
function constructViewOfLength(constructor: Value, length: number, method: string): View {
  const view = validView(construct(constructor, [length], constructor), method);
  if (view.$viewLength < length) throwTypeError('Derived TypedArray constructor created an array which was too small');
  return view;
}

export function createViewOfSpecies(exemplar: View, length: number, method: string): View {
  const viewClass = viewClassOf(exemplar.$kind);
  const species = speciesConstructor(exemplar, viewClass.create);
  if (identical(species, viewClass.create)) return createOwningView(viewClass.prototype, viewClass.kind, length);
  const view = constructViewOfLength(species, length, method);
  requireSameContent(view.$kind, viewClass.kind);
  return view;
}

export function createSubarrayOfSpecies(exemplar: View, buffer: BufferObject, offset: number, count: Value): View {
  const viewClass = viewClassOf(exemplar.$kind);
  const species = speciesConstructor(exemplar, viewClass.create);
  if (identical(species, viewClass.create)) {
    return createViewOnBuffer(viewClass.prototype, viewClass.kind, buffer, offset, count);
  }
  const values = count === undefined ? [buffer, offset] : [buffer, offset, count];
  const view = validView(construct(species, values, species), 'subarray');
  requireSameContent(view.$kind, viewClass.kind);
  return view;
}

function TypedArrayConstructor(): never {
  throwTypeError('Abstract class TypedArray not directly constructable');
}

function requireViewConstructor(receiver: Value): void {
  if (!isConstructor(receiver)) throwNotConstructor(receiver);
}

function defineViewClass(kind: Kind, name: string): void {
  const create = function (source: Value, byteOffset: Value, length: Value): View {
    return constructView(kind, new.target, source, byteOffset, length);
  };
  const prototype = newPrototype(TypedArrayPrototype);
  const constants = { BYTES_PER_ELEMENT: 1 << elementShiftOf(kind) };
  setFunctionName(create, name);
  setPrototypeOf(create as Value as JSObject, TypedArrayConstructor);
  defineConstructor(create, prototype);
  defineConstants(create, constants);
  defineConstants(prototype, constants);
  defineGlobal(name, create);
  append(viewClasses, { kind, name, create, prototype });
}

defineConstructor(TypedArrayConstructor, TypedArrayPrototype);
defineSpecies(TypedArrayConstructor);

defineMethods(TypedArrayConstructor, {
  from(this: Value, source: Value, mapper?: Value, thisArg?: Value): View {
    requireViewConstructor(this);
    if (mapper !== undefined) requireCallable(mapper);
    const values = elementSourceOf(source);
    const length = lengthOfArrayLike(values);
    const view = constructViewOfLength(this, length, 'from');
    for (let index = 0; index < length; index++) {
      checkpoint();
      const value = values[index];
      typedArraySet(view, index, mapper === undefined ? value : call(mapper, thisArg, undefined, value, index));
    }
    return view;
  },

  of(this: Value): View {
    requireViewConstructor(this);
    const count = argumentCount();
    const view = constructViewOfLength(this, count, 'of');
    for (let index = 0; index < count; index++) typedArraySet(view, index, argumentAt(index));
    return view;
  },
});

defineViewClass(Kind.Int8Array, 'Int8Array');
defineViewClass(Kind.Uint8Array, 'Uint8Array');
defineViewClass(Kind.Uint8ClampedArray, 'Uint8ClampedArray');
defineViewClass(Kind.Int16Array, 'Int16Array');
defineViewClass(Kind.Uint16Array, 'Uint16Array');
defineViewClass(Kind.Int32Array, 'Int32Array');
defineViewClass(Kind.Uint32Array, 'Uint32Array');
defineViewClass(Kind.Float32Array, 'Float32Array');
defineViewClass(Kind.Float64Array, 'Float64Array');
defineViewClass(Kind.Float16Array, 'Float16Array');
defineViewClass(Kind.BigInt64Array, 'BigInt64Array');
defineViewClass(Kind.BigUint64Array, 'BigUint64Array');
