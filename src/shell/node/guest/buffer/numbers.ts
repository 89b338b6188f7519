/** The methods of Buffer that read and write numbers, such as `readUInt16LE`. */
import { codedError, outOfRange, requireNumber } from '../errors';

type Method = (this: Uint8Array, ...values: never[]) => unknown;

const MAX_INTEGER_BYTES = 6;
/** Messages give the limits of wider integers as powers of two. */
const MAX_SPELLED_BYTES = 4;
const scratch = new DataView(new ArrayBuffer(8));

function requireWhole(name: string, value: unknown): asserts value is number {
  requireNumber(name, value);
  if (Math.floor(value) !== value) throw outOfRange(name, 'an integer', value);
}

function checkOffset(bytes: Uint8Array, offset: unknown, size: number): asserts offset is number {
  if (typeof offset === 'number' && bytes[offset] !== undefined && offset + size <= bytes.length) return;
  requireWhole('offset', offset);
  if (bytes.length >= size) throw outOfRange('offset', `>= 0 and <= ${bytes.length - size}`, offset);
  throw codedError(RangeError, 'ERR_BUFFER_OUT_OF_BOUNDS', 'Attempt to access memory outside buffer bounds');
}

function checkedSize(byteLength: unknown): number {
  requireWhole('byteLength', byteLength);
  if (byteLength >= 1 && byteLength <= MAX_INTEGER_BYTES) return byteLength;
  throw outOfRange('byteLength', `>= 1 and <= ${MAX_INTEGER_BYTES}`, byteLength);
}

function valueOutOfRange(value: unknown, size: number, isSigned: boolean): Error {
  const bits = 8 * size - Number(isSigned);
  if (size <= MAX_SPELLED_BYTES) {
    return outOfRange('value', `>= ${isSigned ? -(2 ** bits) : 0} and <= ${2 ** bits - 1}`, value);
  }
  const suffix = size > MAX_INTEGER_BYTES ? 'n' : '';
  const power = `2${suffix} ** ${bits}${suffix}`;
  return outOfRange('value', `>= ${isSigned ? `-(${power})` : `0${suffix}`} and < ${power}`, value);
}

/** The index of the byte with a given significance, 0 being the least. */
function placeOf(offset: number, size: number, significance: number, isLittle: boolean): number {
  return offset + (isLittle ? significance : size - 1 - significance);
}

function readInteger(bytes: Uint8Array, offset: unknown, size: number, isSigned: boolean, isLittle: boolean): number {
  checkOffset(bytes, offset, size);
  let value = bytes[placeOf(offset, size, size - 1, isLittle)];
  if (isSigned) value = (value << 24) >> 24;
  for (let index = size - 2; index >= 0; index--) value = value * 256 + bytes[placeOf(offset, size, index, isLittle)];
  return value;
}

/** Without a fixed size, the caller must give both an offset and a size. */
function integerMethods(isSigned: boolean, isLittle: boolean, fixedSize?: number): [Method, Method] {
  const firstOffset = fixedSize === undefined ? undefined : 0;
  function read(this: Uint8Array, offset: unknown = firstOffset, byteLength?: unknown): number {
    if (offset === undefined) requireNumber('offset', offset);
    return readInteger(this, offset, fixedSize ?? checkedSize(byteLength), isSigned, isLittle);
  }
  function write(this: Uint8Array, given: number, offset: unknown = firstOffset, byteLength?: unknown): number {
    const size = fixedSize ?? checkedSize(byteLength);
    const value = +given;
    const least = isSigned ? -(256 ** size) / 2 : 0;
    if (value < least || value > least + 256 ** size - 1) throw valueOutOfRange(value, size, isSigned);
    checkOffset(this, offset, size);
    for (let index = 0, rest = Math.trunc(value); index < size; index++, rest = Math.floor(rest / 256)) {
      this[placeOf(offset, size, index, isLittle)] = rest;
    }
    return offset + size;
  }
  return [read, write];
}

function checkingBigInt(isSigned: boolean): (value: bigint) => bigint {
  return (value) => {
    const least = isSigned ? -0x8000_0000_0000_0000n : 0n;
    if (value < least || value > least + 0xffff_ffff_ffff_ffffn) throw valueOutOfRange(value, 8, isSigned);
    // The operator refuses a string or a boolean, which a DataView would convert.
    return value & -1n;
  };
}

function viewMethods(
  type: string,
  size: number,
  isLittle: boolean,
  check: (value: never) => unknown,
): [Method, Method] {
  const { [`get${type}`]: get, [`set${type}`]: set } = DataView.prototype as unknown as Record<string, Callback>;
  function read(this: Uint8Array, offset: unknown = 0): unknown {
    checkOffset(this, offset, size);
    for (let index = 0; index < size; index++) scratch.setUint8(index, this[offset + index]);
    return get.call(scratch, 0, isLittle);
  }
  function write(this: Uint8Array, given: never, offset: unknown = 0): number {
    const value = check(given);
    checkOffset(this, offset, size);
    set.call(scratch, 0, value, isLittle);
    for (let index = 0; index < size; index++) this[offset + index] = scratch.getUint8(index);
    return offset + size;
  }
  return [read, write];
}

export function addNumberMethods(prototype: Members): void {
  function define(name: string, [read, write]: [Method, Method]): void {
    for (const spelling of [name, name.replace('UInt', 'Uint')]) {
      prototype[`read${spelling}`] = read;
      prototype[`write${spelling}`] = write;
    }
  }
  const toNumber = (value: number) => +value;
  define('Int8', integerMethods(true, true, 1));
  define('UInt8', integerMethods(false, true, 1));
  for (const order of ['LE', 'BE']) {
    const isLittle = order === 'LE';
    for (const size of [2, 4, undefined]) {
      define(`Int${size ? 8 * size : ''}${order}`, integerMethods(true, isLittle, size));
      define(`UInt${size ? 8 * size : ''}${order}`, integerMethods(false, isLittle, size));
    }
    define(`Float${order}`, viewMethods('Float32', 4, isLittle, toNumber));
    define(`Double${order}`, viewMethods('Float64', 8, isLittle, toNumber));
    define(`BigInt64${order}`, viewMethods('BigInt64', 8, isLittle, checkingBigInt(true)));
    define(`BigUInt64${order}`, viewMethods('BigUint64', 8, isLittle, checkingBigInt(false)));
  }
}
