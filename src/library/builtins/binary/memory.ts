/** Allocating, addressing and copying raw bytes. */
import { type Address, allocateCell, moveBytes, throwRangeError } from '../../core';
import { addI32, type int, payloadOf, retag, subI32 } from '../../intrinsics';
import { CellSize, Kind, Types, type Vector } from '../../layout.generated';

/** Sizes must fit an int32 with room for the cell's header and rounding. */
export const MAX_BYTE_LENGTH = 0x7fff0000;

export function throwBufferAllocationFailed(): never {
  throwRangeError('Array buffer allocation failed');
}

/** Zeroed bytes. There is always at least one, so that their first address is inside the cell. */
export function allocateBufferBytes(byteLength: number): Vector {
  if (byteLength > MAX_BYTE_LENGTH) throwBufferAllocationFailed();
  return allocateCell(Kind.Bytes, (CellSize.Vector + (byteLength === 0 ? 1 : byteLength) + 7) & ~7) as Vector;
}

/** @inline */
export function addressOfByte(bytes: Vector, offset: int): Address {
  return addI32(addI32(payloadOf(bytes), CellSize.Vector), offset);
}

export function bytesStartingAt(address: Address): Vector {
  return retag<Vector>(subI32(address, CellSize.Vector), Types.Cell);
}

/**
 * The ranges may overlap.
 * @inline
 */
export function copyMemory(to: Address, from: Address, byteCount: int): void {
  moveBytes(retag<Vector>(to, Types.Cell), 0, retag<Vector>(from, Types.Cell), 0, byteCount);
}

/** Fills `byteCount` bytes with copies of the first `patternSize` of them, doubling the filled part each time. */
export function repeatMemory(start: Address, patternSize: int, byteCount: int): void {
  for (let filled = patternSize; filled < byteCount;) {
    const left = subI32(byteCount, filled);
    const count = filled < left ? filled : left;
    copyMemory(addI32(start, filled), start, count);
    filled = addI32(filled, count);
  }
}
