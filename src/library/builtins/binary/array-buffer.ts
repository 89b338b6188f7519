/** https://tc39.es/ecma262/#sec-arraybuffer-objects */
import {
  type Block,
  type BufferObject,
  construct,
  createObjectOfKind,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineSpecies,
  defineTag,
  describe,
  isTypedArray,
  newPrototype,
  NOT_RESIZABLE,
  ObjectPrototype,
  prototypeFromConstructor,
  speciesConstructor,
  throwRangeError,
  throwTypeError,
  toRelativeIndex,
} from '../../core';
import { identical, isObject, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import {
  copyOfBlockBytes,
  detachBuffer,
  isArrayBuffer,
  newBlock,
  resizeBlock,
  throwDetachedBuffer,
  toBinarySize,
} from './buffers';
import { isDataView } from './data-view';
import { addressOfByte, allocateBufferBytes, copyMemory, throwBufferAllocationFailed } from './memory';

/** A maximum claims no memory, so it may be well beyond what a buffer can really grow to. */
const MAX_RESERVATION = 0x800000000;
const INVALID_BUFFER_LENGTH = 'Invalid array buffer length';

export const ArrayBufferPrototype = newPrototype(ObjectPrototype);

export function createBuffer(prototype: JSObject, block: Block): BufferObject {
  const buffer = createObjectOfKind(prototype, Kind.Ordinary, 1) as BufferObject;
  buffer.$$block = block;
  return buffer;
}

function requireWithinMaximum(byteLength: number, maxByteLength: number): void {
  if (maxByteLength !== NOT_RESIZABLE && byteLength > maxByteLength) {
    throwRangeError(`${INVALID_BUFFER_LENGTH}: ${byteLength} is more than the maximum of ${maxByteLength}`);
  }
}

function ArrayBufferConstructor(length: Value, options?: Value): BufferObject {
  if (new.target === undefined) throwTypeError("Constructor ArrayBuffer requires 'new'");
  const byteLength = toBinarySize(length, INVALID_BUFFER_LENGTH);
  const maximum = isObject(options) ? (options as { maxByteLength?: Value }).maxByteLength : undefined;
  const maxByteLength =
    maximum === undefined ? NOT_RESIZABLE : toBinarySize(maximum, 'Invalid array buffer max length');
  requireWithinMaximum(byteLength, maxByteLength);
  const prototype = prototypeFromConstructor(new.target, ArrayBufferPrototype);
  if (maxByteLength > MAX_RESERVATION) throwBufferAllocationFailed();
  return createBuffer(prototype, newBlock(allocateBufferBytes(byteLength), byteLength, maxByteLength));
}

function throwNotArrayBuffer(receiver: Value, method: string): never {
  throwTypeError(`Method ArrayBuffer.prototype.${method} called on incompatible receiver ${describe(receiver)}`);
}

function blockOfReceiver(receiver: Value, method: string): Block {
  if (!isArrayBuffer(receiver)) throwNotArrayBuffer(receiver, method);
  return receiver.$$block;
}

function requireAttachedBlock(block: Block, method: string): void {
  if (block.isDetached) throwDetachedBuffer(`ArrayBuffer.prototype.${method}`);
}

function transferBuffer(receiver: Value, newLength: Value, staysResizable: boolean, method: string): BufferObject {
  const block = blockOfReceiver(receiver, method);
  const byteLength = newLength === undefined ? block.byteLength : toBinarySize(newLength, INVALID_BUFFER_LENGTH);
  requireAttachedBlock(block, method);
  const maxByteLength = staysResizable ? block.maxByteLength : NOT_RESIZABLE;
  requireWithinMaximum(byteLength, maxByteLength);
  const bytes = byteLength === block.byteLength ? block.bytes : copyOfBlockBytes(block, byteLength);
  detachBuffer(receiver);
  return createBuffer(ArrayBufferPrototype, newBlock(bytes, byteLength, maxByteLength));
}

defineConstructor(ArrayBufferConstructor, ArrayBufferPrototype);
defineSpecies(ArrayBufferConstructor);
defineTag(ArrayBufferPrototype, 'ArrayBuffer');
defineGlobal('ArrayBuffer', ArrayBufferConstructor);

defineMethods(ArrayBufferConstructor, {
  isView(value: Value): boolean {
    return isTypedArray(value) || isDataView(value);
  },
});

defineMethods(ArrayBufferPrototype, {
  get byteLength(): number {
    return blockOfReceiver(this, 'byteLength').byteLength;
  },

  get maxByteLength(): number {
    const block = blockOfReceiver(this, 'maxByteLength');
    return block.isDetached || block.maxByteLength === NOT_RESIZABLE ? block.byteLength : block.maxByteLength;
  },

  get resizable(): boolean {
    return blockOfReceiver(this, 'resizable').maxByteLength !== NOT_RESIZABLE;
  },

  get detached(): boolean {
    return blockOfReceiver(this, 'detached').isDetached;
  },

  slice(this: JSObject, startPosition: Value, endPosition: Value): Value {
    const block = blockOfReceiver(this, 'slice');
    requireAttachedBlock(block, 'slice');
    const length = block.byteLength;
    const start = toRelativeIndex(startPosition, length, 0);
    const end = toRelativeIndex(endPosition, length, length);
    const wanted = end > start ? end - start : 0;

    const species = speciesConstructor(this, ArrayBufferConstructor);
    const result = construct(species, [wanted], species);
    const target = blockOfReceiver(result, 'slice');
    requireAttachedBlock(target, 'slice');
    if (identical(result, this)) throwTypeError('ArrayBuffer subclass returned this from species constructor');
    if (target.byteLength < wanted) throwTypeError('ArrayBuffer subclass returned too small a buffer');
    requireAttachedBlock(block, 'slice');

    const count = wanted < block.byteLength - start ? wanted : block.byteLength - start;
    if (count > 0) copyMemory(addressOfByte(target.bytes, 0), addressOfByte(block.bytes, start | 0), count | 0);
    return result;
  },

  resize(this: Value, newLength: Value): void {
    const block = blockOfReceiver(this, 'resize');
    if (block.maxByteLength === NOT_RESIZABLE) throwNotArrayBuffer(this, 'resize');
    const byteLength = toBinarySize(newLength, INVALID_BUFFER_LENGTH);
    requireAttachedBlock(block, 'resize');
    requireWithinMaximum(byteLength, block.maxByteLength);
    resizeBlock(block, byteLength);
  },

  transfer(this: Value, newLength?: Value): BufferObject {
    return transferBuffer(this, newLength, true, 'transfer');
  },

  transferToFixedLength(this: Value, newLength?: Value): BufferObject {
    return transferBuffer(this, newLength, false, 'transferToFixedLength');
  },
});
