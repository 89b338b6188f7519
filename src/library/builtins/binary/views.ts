/**
 * Typed array objects. One that is made from a length owns its bytes, and gets a buffer only if a program asks for it.
 * https://tc39.es/ecma262/#sec-typedarray-exotic-objects
 */
import {
  type Address,
  addressOfElement,
  type BufferObject,
  createObjectOfKind,
  elementShiftOf,
  holdsBigInts,
  isTypedArray,
  NOT_RESIZABLE,
  readElement,
  throwRangeError,
  throwTypeError,
  type TypedArrayObject,
  type Window,
  writeElement,
} from '../../core';
import { type int, type Value } from '../../intrinsics';
import type { JSObject, JSTypedArray, Kind } from '../../layout.generated';
import type { Indexable } from '../arrays';
import { ArrayBufferPrototype, createBuffer } from './array-buffer';
import { attachView, isWindowOutOfBounds, newBlock, throwDetachedBuffer } from './buffers';
import { addressOfByte, allocateBufferBytes, bytesStartingAt, copyMemory, MAX_BYTE_LENGTH } from './memory';

export interface View extends TypedArrayObject, Indexable {}

export const INVALID_VIEW_LENGTH = 'Invalid typed array length';

export function createOwningView(prototype: JSObject, kind: Kind, length: number): View {
  const shift = elementShiftOf(kind);
  if (length > MAX_BYTE_LENGTH >> shift) throwRangeError(`${INVALID_VIEW_LENGTH}: ${length}`);
  return viewOwning(prototype, kind, addressOfByte(allocateBufferBytes(length << shift), 0), length | 0);
}

/** `start` is the first byte of a cell that nothing else uses. @inline */
export function viewOwning(prototype: JSObject, kind: Kind, start: Address, length: int): View {
  const view = createObjectOfKind(prototype, kind, 1) as View;
  view.$$window = undefined;
  view.$viewData = start;
  view.$viewLength = length;
  return view;
}

export function openWindow(view: View, buffer: BufferObject, byteOffset: int, fixedLength: int): Window {
  const block = buffer.$$block;
  const window = { buffer, block, byteOffset, fixedLength, elementShift: elementShiftOf(view.$kind) };
  view.$$window = window;
  attachView(view, block);
  return window;
}

export function windowOfView(view: View): Window {
  const window = view.$$window;
  if (window !== undefined) return window;
  const block = newBlock(bytesStartingAt(view.$viewData), byteLengthOfView(view), NOT_RESIZABLE);
  return openWindow(view, createBuffer(ArrayBufferPrototype, block), 0, view.$viewLength);
}

/** @inline */
export function byteLengthOfView(view: JSTypedArray): int {
  return view.$viewLength << elementShiftOf(view.$kind);
}

export function isViewOutOfBounds(view: View): boolean {
  const window = view.$$window;
  return window !== undefined && isWindowOutOfBounds(window);
}

/** @inline */
export function requireView(value: Value): View {
  if (!isTypedArray(value)) throwTypeError('this is not a typed array.');
  return value as View;
}

/**
 * ValidateTypedArray. A view that has elements is always valid.
 * @inline
 */
export function validView(value: Value, method: string): View {
  const view = requireView(value);
  if (view.$viewLength === 0) requireEmptyViewInBounds(view, method);
  return view;
}

function requireEmptyViewInBounds(view: View, method: string): void {
  if (isViewOutOfBounds(view)) throwDetachedBuffer(`%TypedArray%.prototype.${method}`);
}

export function requireSameContent(kind: Kind, otherKind: Kind): void {
  if (holdsBigInts(kind) !== holdsBigInts(otherKind)) {
    throwTypeError('Cannot mix BigInt and other types, use explicit conversions');
  }
}

/** Both ranges must be in bounds. They may overlap only if the views are of one kind. */
export function copyViewElements(target: View, to: int, source: View, from: int, count: int): void {
  const targetKind: Kind = target.$kind;
  const sourceKind: Kind = source.$kind;
  const targetData = addressOfElement(target, to);
  const sourceData = addressOfElement(source, from);
  if (targetKind === sourceKind) {
    copyMemory(targetData, sourceData, count << elementShiftOf(targetKind));
    return;
  }
  for (let index = 0; index < count; index++) {
    writeElement(targetKind, targetData, index, readElement(sourceKind, sourceData, index));
  }
}
