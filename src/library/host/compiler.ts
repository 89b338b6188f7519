/** What the compiler has when it runs as a guest: see docs/bootstrap.md. src/compiler/guest/client.ts declares it. */
import {
  allocateObject,
  currentTime,
  defineGlobal,
  defineMethods,
  type ForeignView,
  isForeignView,
  newPrototype,
  ObjectPrototype,
  rootShape,
  throwRangeError,
} from '../core';
import { allocateView } from '../builtins/binary/constructors';
import { inBounds, type int, isInt32, loadForeign, store, storeForeign, Unit, type Value } from '../intrinsics';
import { CellSize, type JSObject, Kind, Types } from '../layout.generated';

/** Calls a helper of the machine that this one compiles for, and gives a `Stop`. */
declare function callClientNative(index: int): int;
/** A host service. Unlike `new RegExp`, it leaves nothing behind in either heap. */
declare function checkPattern(source: string, flags: string): string | undefined;
declare function moveBetweenViews(to: JSObject, toByte: int, from: JSObject, fromByte: int, bytes: int): void;

const TWO_TO_31 = 2147483648;
const TWO_TO_32 = 4294967296;

function shiftOf(kind: Kind): int {
  if (kind === Kind.ForeignUint8) return 0;
  return kind === Kind.ForeignUint16 ? 1 : kind === Kind.ForeignFloat64 ? 3 : 2;
}

function newForeignView(prototype: Value, kind: Kind, address: number, length: number): ForeignView {
  const shape = rootShape(prototype, kind, 0, Types.Any, CellSize.JSTypedArray);
  const view = allocateObject(shape, kind, CellSize.ForeignCell) as ForeignView;
  // Inlined accesses compare an int32 with it as unsigned, and must take none that is negative.
  view.$viewLength = (length < TWO_TO_31 ? length : TWO_TO_31) | 0;
  store(Unit.I32, view, CellSize.JSTypedArray, 0, address | 0);
  store(Unit.I32, view, CellSize.JSTypedArray, 1, (address / TWO_TO_32) | 0);
  view.$$foreignAddress = address;
  view.$$foreignLength = length;
  return view;
}

function requireRange(view: ForeignView, start: number, end: number): void {
  if (!(start >= 0 && start <= end && end <= view.$$foreignLength && end < TWO_TO_31)) throwOutside();
}

function throwOutside(): never {
  throwRangeError("The range is outside the machine's memory");
}

/** For a view of bytes. @inline */
function offsetFor(view: ForeignView, offset: number, size: int): int {
  const first = isInt32(offset) ? offset : offset | 0;
  if (!inBounds(first, view.$viewLength - size + 1)) throwOutside();
  return first;
}

/** The few methods of a typed array and of a little-endian DataView that the compiler uses. */
function newForeignPrototype(): JSObject {
  const prototype = newPrototype(ObjectPrototype);
  defineMethods(prototype, {
    /** @inline */
    get length(): number {
      const view = this as ForeignView;
      return view.$viewLength < 0 ? view.$$foreignLength : view.$viewLength;
    },
    subarray(this: ForeignView, start: number, end: number): ForeignView {
      requireRange(this, start, end);
      const address = this.$$foreignAddress + start * (1 << shiftOf(this.$kind));
      return newForeignView(this.$shape.$prototype, this.$kind, address, end - start);
    },
    /** Of bytes only. */
    slice(this: ForeignView, start: number, end: number): JSObject {
      requireRange(this, start, end);
      const copy = allocateView(Kind.Uint8Array, end - start);
      moveBetweenViews(copy, 0, this, start | 0, (end - start) | 0);
      return copy;
    },
    /** Of bytes only. */
    copyWithin(this: ForeignView, to: number, start: number, end: number): void {
      requireRange(this, start, end);
      requireRange(this, to, to + end - start);
      moveBetweenViews(this, to | 0, this, start | 0, (end - start) | 0);
    },
    set(this: ForeignView, source: ArrayLike<number>, start: number): void {
      const from = source as Value as ForeignView;
      const { length } = source;
      requireRange(this, start, start + length);
      const shift = shiftOf(this.$kind);
      if (isForeignView(from) && from.$kind === this.$kind)
        moveBetweenViews(this, start << shift, from, 0, length << shift);
      else for (let index = 0; index < length; index++) (this as Value as number[])[start + index] = source[index];
    },
    /** @inline */
    getInt32(this: ForeignView, offset: number): number {
      return loadForeign(Unit.I32, this, offsetFor(this, offset, 4), 0);
    },
    /** @inline */
    getUint32(this: ForeignView, offset: number): number {
      return loadForeign(Unit.I32, this, offsetFor(this, offset, 4), 0) >>> 0;
    },
    /** @inline */
    getFloat64(this: ForeignView, offset: number): number {
      return loadForeign(Unit.F64, this, offsetFor(this, offset, 8), 0);
    },
    /** @inline */
    setInt32(this: ForeignView, offset: number, value: number): void {
      storeForeign(Unit.I32, this, offsetFor(this, offset, 4), 0, value | 0);
    },
    /** @inline */
    setFloat64(this: ForeignView, offset: number, value: number): void {
      storeForeign(Unit.F64, this, offsetFor(this, offset, 8), 0, +value);
    },
  });
  return prototype;
}

export function installCompilerHost(): void {
  const prototype = newForeignPrototype();
  defineGlobal('compilerHost', {
    view: (kind: Kind, address: number, length: number): JSObject =>
      newForeignView(prototype, kind | 0, address, length),
    callNative: (index: number): number => callClientNative(index | 0),
    checkPattern: (source: string, flags: string): string | undefined => checkPattern(source, flags),
    now: (): number => currentTime(),
  });
}
