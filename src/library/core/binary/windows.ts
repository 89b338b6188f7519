/** The state behind array buffers, and the windows that views have on them. */
import type { int } from '../../intrinsics';
import type { JSObject, JSTypedArray, Vector } from '../../layout.generated';

/** The `maxByteLength` of a buffer that cannot be resized. */
export const NOT_RESIZABLE = -1;
/** The `fixedLength` of a view that reaches to the end of a resizable buffer. */
export const TRACKS_LENGTH = -1;

export interface Block {
  bytes: Vector;
  byteLength: int;
  maxByteLength: number;
  isDetached: boolean;
  /** WeakValues. */
  views: Vector;
  viewCount: int;
}

export interface BufferObject extends JSObject {
  $$block: Block;
}

export interface Window {
  buffer: BufferObject;
  block: Block;
  byteOffset: int;
  /** In elements. */
  fixedLength: int;
  elementShift: int;
}

export interface TypedArrayObject extends JSTypedArray {
  /** Undefined while the view owns its bytes. */
  $$window: Window | undefined;
}

/** IsTypedArrayFixedLength */
export function isFixedLengthView(view: JSTypedArray): boolean {
  const window = (view as TypedArrayObject).$$window;
  return window === undefined || window.block.maxByteLength === NOT_RESIZABLE;
}
