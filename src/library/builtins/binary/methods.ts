/**
 * The accessors of typed arrays, and the methods that move their bytes. Converting an argument can shrink or detach
 * the buffer, so each method validates the view again and clips its range before it touches memory.
 * https://tc39.es/ecma262/#sec-properties-of-the-%typedarrayprototype%-object
 */
import {
  addressOfElement,
  append,
  ArrayPrototype,
  checkpointAt,
  defineMethods,
  defineValue,
  type Dynamic,
  elementShiftOf,
  isTypedArray,
  isValidTypedIndex,
  iteratorSymbol,
  lengthOfArrayLike,
  type Numeric,
  readElement,
  throwRangeError,
  toElementOfKind,
  toIntegerOrInfinity,
  toObject,
  toRelativeIndex,
  toStringTagSymbol,
  TRACKS_LENGTH,
  typedArrayGet,
  typedArraySet,
  writeElement,
} from '../../core';
import { addI32, belowU32, identical, type int, load, store, subI32, Unit, type Value } from '../../intrinsics';
import { type Kind, PropertyFlag } from '../../layout.generated';
import { type Indexable, indexFromEitherEnd, requireComparator, sortList } from '../arrays';
import {
  allocateView,
  copyOfView,
  createSubarrayOfSpecies,
  createViewOfSpecies,
  TypedArrayPrototype,
  typedArrayName,
} from './constructors';
import { repeatMemory } from './memory';
import {
  byteLengthOfView,
  copyViewElements,
  isViewOutOfBounds,
  requireSameContent,
  requireView,
  validView,
  type View,
  windowOfView,
} from './views';

/** @inline */
function smallerCount(a: number, b: number): int {
  return (a < b ? a : b) | 0;
}

function shareBytes(view: View, other: View): boolean {
  const window = view.$$window;
  const otherWindow = other.$$window;
  return window !== undefined && otherWindow !== undefined && identical(window.block, otherWindow.block);
}

function requireRoom(count: number, offset: number, length: number): void {
  if (offset + count > length) throwRangeError('offset is out of bounds');
}

function setFromView(target: View, offset: number, source: View): void {
  const count = validView(source, 'set').$viewLength;
  requireSameContent(target.$kind, source.$kind);
  requireRoom(count, offset, target.$viewLength);
  const needsCopy = target.$kind !== source.$kind && shareBytes(target, source);
  copyViewElements(target, offset | 0, needsCopy ? copyOfView(source) : source, 0, count);
}

function setFromArrayLike(target: View, offset: number, source: Indexable): void {
  const length = target.$viewLength;
  const count = lengthOfArrayLike(source);
  requireRoom(count, offset, length);
  for (let index = 0; index < count; index++) {
    checkpointAt(index);
    typedArraySet(target, offset + index, source[index]);
  }
}

/** A species may return a view of the same buffer, and the standard then copies forwards, over what it has yet to read. */
function copySlice(target: View, source: View, start: int, count: int): void {
  if (target.$kind !== source.$kind) {
    for (let index = 0; index < count; index++) typedArraySet(target, index, typedArrayGet(source, start + index));
    return;
  }
  const from = addressOfElement(source, start);
  const byteCount = count << elementShiftOf(source.$kind);
  if (!belowU32(subI32(target.$viewData, from), byteCount)) {
    copyViewElements(target, 0, source, start, count);
    return;
  }
  for (let index = 0; index < byteCount; index++) {
    store(Unit.U8, target.$viewData, 0, index, load(Unit.U8, from, 0, index));
  }
}

function reverseView(view: View): View {
  const kind: Kind = view.$kind;
  const data = view.$viewData;
  for (let low = 0, high = subI32(view.$viewLength, 1); low < high; low++, high--) {
    const value = readElement(kind, data, low);
    writeElement(kind, data, low, readElement(kind, data, high));
    writeElement(kind, data, high, value);
  }
  return view;
}

/** `<` cannot place NaN or -0, so they sit the sort out: the NaNs go last, and the -0s just before the first 0. */
function sortViewNumerically(view: View): void {
  const kind: Kind = view.$kind;
  const data = view.$viewData;
  const length = view.$viewLength;
  const list: Numeric[] = [];
  let negativeZeros = 0;
  for (let index = 0; index < length; index++) {
    const value = readElement(kind, data, index);
    if (value === 0 && 1 / value < 0) negativeZeros++;
    else if (value === value) append(list, value);
  }
  sortList(list, undefined);
  let next = 0;
  for (let index = 0; index < length; index++) {
    const value = next < list.length ? list[next] : NaN;
    const takesZero = negativeZeros > 0 && !(value < 0);
    if (takesZero) negativeZeros--;
    else next++;
    writeElement(kind, data, index, takesZero ? -0 : value);
  }
}

function sortView(view: View, comparator: Value): View {
  if (comparator === undefined) {
    sortViewNumerically(view);
    return view;
  }
  const list: Value[] = [];
  for (let index = 0; index < view.$viewLength; index++) append(list, typedArrayGet(view, index));
  sortList(list, comparator);
  for (let index = 0; index < list.length; index++) typedArraySet(view, index, list[index]);
  return view;
}

defineMethods(TypedArrayPrototype, {
  /** @inline */
  get length(): number {
    return requireView(this).$viewLength;
  },

  /** @inline */
  get byteLength(): number {
    return byteLengthOfView(requireView(this));
  },

  get byteOffset(): number {
    const view = requireView(this);
    const window = view.$$window;
    return window === undefined || isViewOutOfBounds(view) ? 0 : window.byteOffset;
  },

  get buffer(): Value {
    return windowOfView(requireView(this)).buffer;
  },

  get [toStringTagSymbol](): string | undefined {
    return isTypedArray(this) ? typedArrayName(requireView(this)) : undefined;
  },

  set(this: Value, source: Value, position?: Value): void {
    const view = requireView(this);
    const offset = toIntegerOrInfinity(position);
    if (offset < 0) throwRangeError('offset is out of bounds');
    validView(view, 'set');
    if (isTypedArray(source)) setFromView(view, offset, source as View);
    else setFromArrayLike(view, offset, toObject(source) as Indexable);
  },

  fill(this: Value, value: Value, startPosition?: Value, endPosition?: Value): View {
    const view = validView(this, 'fill');
    const length = view.$viewLength;
    const element = toElementOfKind(view.$kind, value);
    const start = toRelativeIndex(startPosition, length, 0) | 0;
    const end = toRelativeIndex(endPosition, length, length);
    const count = subI32(smallerCount(end, validView(view, 'fill').$viewLength), start);
    if (count > 0) {
      const shift = elementShiftOf(view.$kind);
      writeElement(view.$kind, view.$viewData, start, element);
      repeatMemory(addressOfElement(view, start), 1 << shift, count << shift);
    }
    return view;
  },

  copyWithin(this: Value, targetPosition: Value, startPosition: Value, endPosition?: Value): View {
    const view = validView(this, 'copyWithin');
    const length = view.$viewLength;
    const to = toRelativeIndex(targetPosition, length, 0) | 0;
    const from = toRelativeIndex(startPosition, length, 0) | 0;
    const wanted = smallerCount(toRelativeIndex(endPosition, length, length) - from, length - to);
    if (wanted > 0) {
      const count = smallerCount(wanted, validView(view, 'copyWithin').$viewLength - (from > to ? from : to));
      if (count > 0) copyViewElements(view, to, view, from, count);
    }
    return view;
  },

  slice(this: Value, startPosition: Value, endPosition: Value): View {
    const view = validView(this, 'slice');
    const length = view.$viewLength;
    const start = toRelativeIndex(startPosition, length, 0) | 0;
    const end = toRelativeIndex(endPosition, length, length);
    const result = createViewOfSpecies(view, end > start ? end - start : 0, 'slice');
    if (end > start) {
      const count = subI32(smallerCount(end, validView(view, 'slice').$viewLength), start);
      if (count > 0) copySlice(result, view, start, count);
    }
    return result;
  },

  subarray(this: Value, startPosition: Value, endPosition: Value): View {
    const view = requireView(this);
    const window = windowOfView(view);
    const length = view.$viewLength;
    const start = toRelativeIndex(startPosition, length, 0);
    const byteOffset = window.byteOffset + (start << window.elementShift);
    if (window.fixedLength === TRACKS_LENGTH && endPosition === undefined) {
      return createSubarrayOfSpecies(view, window.buffer, byteOffset, undefined);
    }
    const end = toRelativeIndex(endPosition, length, length);
    return createSubarrayOfSpecies(view, window.buffer, byteOffset, end > start ? end - start : 0);
  },

  reverse(this: Value): View {
    return reverseView(validView(this, 'reverse'));
  },

  toReversed(this: Value): View {
    return reverseView(copyOfView(validView(this, 'toReversed')));
  },

  sort(this: Value, comparator: Value): View {
    requireComparator(comparator);
    return sortView(validView(this, 'sort'), comparator);
  },

  toSorted(this: Value, comparator: Value): View {
    requireComparator(comparator);
    return sortView(copyOfView(validView(this, 'toSorted')), comparator);
  },

  with(this: Value, position: Value, value: Value): View {
    const view = validView(this, 'with');
    const length = view.$viewLength;
    const index = indexFromEitherEnd(position, length);
    const element = toElementOfKind(view.$kind, value);
    if (!isValidTypedIndex(view, index)) throwRangeError('Invalid typed array index');
    const result = allocateView(view.$kind, length);
    const kept = smallerCount(length, view.$viewLength);
    copyViewElements(result, 0, view, 0, kept);
    for (let lost = kept; lost < length; lost = addI32(lost, 1)) typedArraySet(result, lost, undefined);
    typedArraySet(result, index, element);
    return result;
  },
});

function shareViewMethod(key: string | symbol, owner: Value, name: string): void {
  const method = (owner as Dynamic)[name];
  defineValue(TypedArrayPrototype, key, method, PropertyFlag.Writable | PropertyFlag.Configurable);
}

shareViewMethod('toString', ArrayPrototype, 'toString');
shareViewMethod(iteratorSymbol, TypedArrayPrototype, 'values');
