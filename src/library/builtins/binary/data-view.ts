/** https://tc39.es/ecma262/#sec-dataview-objects */
import {
  type Address,
  type Block,
  createObjectOfKind,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineTag,
  describe,
  elementShiftOf,
  newPrototype,
  NOT_RESIZABLE,
  type Numeric,
  ObjectPrototype,
  prototypeFromConstructor,
  readElement,
  throwRangeError,
  throwTypeError,
  toElementOfKind,
  toIndex,
  TRACKS_LENGTH,
  type Window,
  writeElement,
} from '../../core';
import { addI32, type int, isInt32, lessOrEqualI32, load, store, subI32, Unit, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { attachView, isArrayBuffer, isWindowOutOfBounds, throwDetachedBuffer, toBinarySize } from './buffers';
import { addressOfByte, allocateBufferBytes, MAX_BYTE_LENGTH } from './memory';

export interface DataViewObject extends JSObject {
  $$dataWindow: Window;
  /** 0 if the view is detached or out of bounds. */
  $$dataLength: int;
  $$dataAddress: Address;
}

const DATA_VIEW_SLOT_COUNT = 3;
const OUTSIDE_DATA_VIEW = 'Offset is outside the bounds of the DataView';

const DataViewPrototype = newPrototype(ObjectPrototype);

/** A big-endian element passes through here with its bytes reversed. */
const reversedBytes = allocateBufferBytes(8);

/** @inline */
export function isDataView(value: Value): value is DataViewObject {
  return '$$dataWindow' in (value as JSObject);
}

function requireOffsetInBlock(block: Block, byteOffset: number): void {
  if (block.isDetached) throwDetachedBuffer('DataView');
  if (byteOffset > block.byteLength) throwRangeError(`Start offset ${byteOffset} is outside the bounds of the buffer`);
}

function DataViewConstructor(buffer: Value, offset?: Value, length?: Value): DataViewObject {
  if (new.target === undefined) throwTypeError("Constructor DataView requires 'new'");
  if (!isArrayBuffer(buffer)) throwTypeError('First argument to DataView constructor must be an ArrayBuffer');
  const block = buffer.$$block;
  const byteOffset = toBinarySize(offset, 'Invalid DataView offset');
  requireOffsetInBlock(block, byteOffset);
  const room = block.byteLength - byteOffset;
  let fixedLength = block.maxByteLength === NOT_RESIZABLE ? room : TRACKS_LENGTH;
  if (length !== undefined) fixedLength = toBinarySize(length, 'Invalid DataView length');
  if (fixedLength > room) throwRangeError(`Invalid DataView length ${fixedLength}`);

  // Reading the prototype can detach or shrink the buffer.
  const prototype = prototypeFromConstructor(new.target, DataViewPrototype);
  requireOffsetInBlock(block, byteOffset);
  if (fixedLength > block.byteLength - byteOffset) throwRangeError(`Invalid DataView length ${fixedLength}`);

  const view = createObjectOfKind(prototype, Kind.Ordinary, DATA_VIEW_SLOT_COUNT) as DataViewObject;
  view.$$dataWindow = { buffer, block, byteOffset: byteOffset | 0, fixedLength: fixedLength | 0, elementShift: 0 };
  attachView(view, block);
  return view;
}

/** @inline */
function requireDataView(receiver: Value, method: string): DataViewObject {
  if (!isDataView(receiver)) throwNotDataView(receiver, method);
  return receiver;
}

function throwNotDataView(receiver: Value, method: string): never {
  throwTypeError(`Method DataView.prototype.${method} called on incompatible receiver ${describe(receiver)}`);
}

function requireDataViewInBounds(view: DataViewObject, method: string): void {
  if (isWindowOutOfBounds(view.$$dataWindow)) throwDetachedBuffer(`DataView.prototype.${method}`);
}

/** @inline */
function toDataOffset(value: Value): int {
  return isInt32(value) && value >= 0 ? value : toDataOffsetSlowly(value);
}

function toDataOffsetSlowly(value: Value): int {
  const offset = toIndex(value, OUTSIDE_DATA_VIEW);
  return offset < MAX_BYTE_LENGTH ? offset | 0 : MAX_BYTE_LENGTH;
}

/** @inline */
function addressInDataView(view: DataViewObject, offset: int, size: int, method: string): Address {
  if (!lessOrEqualI32(offset, subI32(view.$$dataLength | 0, size))) throwOutsideDataView(view, method);
  return addI32(view.$$dataAddress | 0, offset);
}

function throwOutsideDataView(view: DataViewObject, method: string): never {
  requireDataViewInBounds(view, method);
  throwRangeError(OUTSIDE_DATA_VIEW);
}

/** @inline */
function reverseWord(word: int): int {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >> 8) & 0xff00) | ((word >> 24) & 0xff);
}

/** @inline */
function copyReversed(to: Address, from: Address, size: int): void {
  if (size === 2) {
    const half = load(Unit.U16, from, 0, 0);
    store(Unit.U16, to, 0, 0, (half << 8) | (half >> 8));
  } else if (size === 4) {
    store(Unit.I32, to, 0, 0, reverseWord(load(Unit.I32, from, 0, 0)));
  } else {
    store(Unit.I32, to, 0, 0, reverseWord(load(Unit.I32, from, 4, 0)));
    store(Unit.I32, to, 4, 0, reverseWord(load(Unit.I32, from, 0, 0)));
  }
}

/** @inline */
function getViewValue(receiver: Value, method: string, kind: Kind, offset: Value, littleEndian: Value): Numeric {
  const view = requireDataView(receiver, method);
  const size = 1 << elementShiftOf(kind);
  const address = addressInDataView(view, toDataOffset(offset), size, method);
  if (littleEndian) return readElement(kind, address, 0);
  const reversed = addressOfByte(reversedBytes, 0);
  copyReversed(reversed, address, size);
  return readElement(kind, reversed, 0);
}

/** @inline */
function setViewValue(
  receiver: Value,
  method: string,
  kind: Kind,
  offset: Value,
  value: Value,
  littleEndian: Value,
): void {
  const view = requireDataView(receiver, method);
  const size = 1 << elementShiftOf(kind);
  const index = toDataOffset(offset);
  const element = toElementOfKind(kind, value);
  const address = addressInDataView(view, index, size, method);
  if (littleEndian) return writeElement(kind, address, 0, element);
  const reversed = addressOfByte(reversedBytes, 0);
  writeElement(kind, reversed, 0, element);
  copyReversed(address, reversed, size);
}

defineConstructor(DataViewConstructor, DataViewPrototype);
defineTag(DataViewPrototype, 'DataView');
defineGlobal('DataView', DataViewConstructor);

defineMethods(DataViewPrototype, {
  get buffer(): Value {
    return requireDataView(this, 'buffer').$$dataWindow.buffer;
  },

  /** @inline */
  get byteLength(): number {
    const view = requireDataView(this, 'byteLength');
    if (view.$$dataLength === 0) requireDataViewInBounds(view, 'byteLength');
    return view.$$dataLength;
  },

  get byteOffset(): number {
    const view = requireDataView(this, 'byteOffset');
    requireDataViewInBounds(view, 'byteOffset');
    return view.$$dataWindow.byteOffset;
  },

  /** @inline */
  getInt8(this: Value, offset: Value): Numeric {
    return getViewValue(this, 'getInt8', Kind.Int8Array, offset, true);
  },

  /** @inline */
  setInt8(this: Value, offset: Value, value: Value): void {
    setViewValue(this, 'setInt8', Kind.Int8Array, offset, value, true);
  },

  /** @inline */
  getUint8(this: Value, offset: Value): Numeric {
    return getViewValue(this, 'getUint8', Kind.Uint8Array, offset, true);
  },

  /** @inline */
  setUint8(this: Value, offset: Value, value: Value): void {
    setViewValue(this, 'setUint8', Kind.Uint8Array, offset, value, true);
  },

  /** @inline */
  getInt16(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getInt16', Kind.Int16Array, offset, littleEndian);
  },

  /** @inline */
  setInt16(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setInt16', Kind.Int16Array, offset, value, littleEndian);
  },

  /** @inline */
  getUint16(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getUint16', Kind.Uint16Array, offset, littleEndian);
  },

  /** @inline */
  setUint16(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setUint16', Kind.Uint16Array, offset, value, littleEndian);
  },

  /** @inline */
  getInt32(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getInt32', Kind.Int32Array, offset, littleEndian);
  },

  /** @inline */
  setInt32(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setInt32', Kind.Int32Array, offset, value, littleEndian);
  },

  /** @inline */
  getUint32(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getUint32', Kind.Uint32Array, offset, littleEndian);
  },

  /** @inline */
  setUint32(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setUint32', Kind.Uint32Array, offset, value, littleEndian);
  },

  /** @inline */
  getFloat16(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getFloat16', Kind.Float16Array, offset, littleEndian);
  },

  /** @inline */
  setFloat16(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setFloat16', Kind.Float16Array, offset, value, littleEndian);
  },

  /** @inline */
  getFloat32(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getFloat32', Kind.Float32Array, offset, littleEndian);
  },

  /** @inline */
  setFloat32(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setFloat32', Kind.Float32Array, offset, value, littleEndian);
  },

  /** @inline */
  getFloat64(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getFloat64', Kind.Float64Array, offset, littleEndian);
  },

  /** @inline */
  setFloat64(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setFloat64', Kind.Float64Array, offset, value, littleEndian);
  },

  /** @inline */
  getBigInt64(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getBigInt64', Kind.BigInt64Array, offset, littleEndian);
  },

  /** @inline */
  setBigInt64(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setBigInt64', Kind.BigInt64Array, offset, value, littleEndian);
  },

  /** @inline */
  getBigUint64(this: Value, offset: Value, littleEndian?: Value): Numeric {
    return getViewValue(this, 'getBigUint64', Kind.BigUint64Array, offset, littleEndian);
  },

  /** @inline */
  setBigUint64(this: Value, offset: Value, value: Value, littleEndian?: Value): void {
    setViewValue(this, 'setBigUint64', Kind.BigUint64Array, offset, value, littleEndian);
  },
});
