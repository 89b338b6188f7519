/**
 * Making, resizing and detaching the blocks behind array buffers, and attaching views to them.
 *
 * Compiled code reads only a view's length and address, so resizing or detaching a buffer must rewrite those in all
 * of its views. The buffer lists them weakly.
 */
import {
  allocateCell,
  type Block,
  type BufferObject,
  MAX_LENGTH,
  setValueAt,
  throwRangeError,
  throwTypeError,
  toIntegerOrInfinity,
  TRACKS_LENGTH,
  valueAt,
  type Window,
} from '../../core';
import { isObject, NONE, store, Unit, type Value } from '../../intrinsics';
import { CellSize, type JSObject, Kind, type Vector } from '../../layout.generated';
import type { DataViewObject } from './data-view';
import { addressOfByte, allocateBufferBytes, copyMemory, MAX_BYTE_LENGTH, repeatMemory } from './memory';
import type { View } from './views';

export function isArrayBuffer(value: Value): value is BufferObject {
  return '$$block' in (value as JSObject);
}

/** ToIndex, with a message that says what the number is for. `prefix` is followed by the number. */
export function toBinarySize(value: Value, prefix: string): number {
  const size = toIntegerOrInfinity(value);
  if (size < 0 || size > MAX_LENGTH) throwRangeError(`${prefix}: ${size}`);
  return size;
}

export function throwDetachedBuffer(operation: string): never {
  throwTypeError(`Cannot perform ${operation} on a detached ArrayBuffer`);
}

export function newBlock(bytes: Vector, byteLength: number, maxByteLength: number): Block {
  return { bytes, byteLength: byteLength | 0, maxByteLength, isDetached: false, views: NONE, viewCount: 0 };
}

export function isWindowOutOfBounds(window: Window): boolean {
  const room = window.block.byteLength - window.byteOffset;
  return window.block.isDetached || room < 0 || window.fixedLength > room >> window.elementShift;
}

function refreshView(view: JSObject): void {
  const isData = view.$kind === Kind.Ordinary;
  const window = isData ? (view as DataViewObject).$$dataWindow : ((view as View).$$window as Window);
  const block = window.block;
  let length = window.fixedLength;
  if (isWindowOutOfBounds(window)) length = 0;
  else if (length === TRACKS_LENGTH) length = (block.byteLength - window.byteOffset) >> window.elementShift;
  // Even an empty view points into its cell, since the collector follows the address.
  const address = addressOfByte(block.bytes, length === 0 ? 0 : window.byteOffset);
  if (isData) {
    (view as DataViewObject).$$dataLength = length;
    (view as DataViewObject).$$dataAddress = address;
  } else {
    (view as View).$viewLength = length;
    (view as View).$viewData = address;
  }
}

function refreshViews(block: Block): void {
  for (let index = 0; index < block.viewCount; index++) {
    const view = valueAt(block.views, index);
    if (isObject(view)) refreshView(view);
  }
}

/** Moves the views that are still alive to the start of `views`, which may be the block's own list. */
function keepLiveViews(block: Block, views: Vector): void {
  let count = 0;
  for (let index = 0; index < block.viewCount; index++) {
    const view = valueAt(block.views, index);
    if (isObject(view)) setValueAt(views, count++, view);
  }
  block.views = views;
  block.viewCount = count;
}

/** Sets the length and address of a view that has just got its window, and keeps them current from now on. */
export function attachView(view: JSObject, block: Block): void {
  if (block.viewCount === block.views.$capacity) {
    keepLiveViews(block, block.views);
    const wanted = block.viewCount * 2 + 1;
    if (wanted > block.views.$capacity) {
      keepLiveViews(block, allocateCell(Kind.WeakValues, (CellSize.Vector + wanted * 8) | 0) as Vector);
    }
  }
  setValueAt(block.views, block.viewCount++, view);
  refreshView(view);
}

export function detachBuffer(buffer: Value): void {
  if (!isArrayBuffer(buffer)) throwTypeError('Only an ArrayBuffer can be detached');
  const block = buffer.$$block;
  block.bytes = allocateBufferBytes(0);
  block.byteLength = 0;
  block.isDetached = true;
  refreshViews(block);
}

/** New bytes that start with as many of the block's as fit. */
export function copyOfBlockBytes(block: Block, byteLength: number): Vector {
  const bytes = allocateBufferBytes(byteLength);
  const kept = byteLength < block.byteLength ? byteLength | 0 : block.byteLength;
  copyMemory(addressOfByte(bytes, 0), addressOfByte(block.bytes, 0), kept);
  return bytes;
}

export function resizeBlock(block: Block, byteLength: number): void {
  if (byteLength > block.bytes.$capacity) {
    // Doubling keeps a run of small resizes linear, without claiming the maximum up front.
    const doubled = block.byteLength * 2;
    const canDouble = doubled > byteLength && doubled <= MAX_BYTE_LENGTH;
    const roomy = doubled < block.maxByteLength ? doubled : block.maxByteLength;
    block.bytes = copyOfBlockBytes(block, canDouble ? roomy : byteLength);
  } else if (byteLength > block.byteLength) {
    const added = addressOfByte(block.bytes, block.byteLength);
    store(Unit.U8, added, 0, 0, 0);
    repeatMemory(added, 1, (byteLength - block.byteLength) | 0);
  }
  block.byteLength = byteLength | 0;
  refreshViews(block);
}
