/** The methods of Buffer that read and write numbers, such as `readUInt16LE`. */
import { codedError, outOfRange, requireInteger } from './errors';

type Method = (this: Uint8Array, ...values: never[]) => unknown;

const MAX_INTEGER_BYTES = 6;
const scratch = new DataView(new ArrayBuffer(8));

function checkOffset(bytes: Uint8Array, offset: number, size: number): void {
  if (typeof offset === 'number' && bytes[offset] !== undefined && offset + size <= bytes.length) return;
  if (bytes.length >= size) requireInteger('offset', offset, 0, bytes.length - size);
  throw codedError(RangeError, 'ERR_BUFFER_OUT_OF_BOUNDS', 'Attempt to access memory outside buffer bounds');
}

/** The index of the byte with a given significance, 0 being the least. */
function placeOf(offset: number, size: number, significance: number, isLittle: boolean): number {
  return offset + (isLittle ? significance : size - 1 - significance);
}

function readInteger(bytes: Uint8Array, offset: number, size: number, isSigned: boolean, isLittle: boolean): number {
  checkOffset(bytes, offset, size);
  let value = bytes[placeOf(offset, size, size - 1, isLittle)];
  if (isSigned) value = (value << 24) >> 24;
  for (let index = size - 2; index >= 0; index--) value = value * 256 + bytes[placeOf(offset, size, index, isLittle)];
  return value;
}

function integerMethods(isSigned: boolean, isLittle: boolean, fixedSize?: number): [Method, Method] {
  const sizeFor = (given: number) => {
    if (fixedSize === undefined) requireInteger('byteLength', given, 1, MAX_INTEGER_BYTES);
    return fixedSize ?? given;
  };
  function read(this: Uint8Array, offset = 0, byteLength = 0): number {
    return readInteger(this, offset, sizeFor(byteLength), isSigned, isLittle);
  }
  function write(this: Uint8Array, value: number, offset = 0, byteLength = 0): number {
    const size = sizeFor(byteLength);
    const least = isSigned ? -(256 ** size) / 2 : 0;
    const most = least + 256 ** size - 1;
    if (value < least || value > most) throw outOfRange('value', `>= ${least} and <= ${most}`, value);
    checkOffset(this, offset, size);
    for (let index = 0, rest = Math.trunc(value); index < size; index++, rest = Math.floor(rest / 256)) {
      this[placeOf(offset, size, index, isLittle)] = rest;
    }
    return offset + size;
  }
  return [read, write];
}

function viewMethods(type: string, size: number, isLittle: boolean): [Method, Method] {
  const { [`get${type}`]: get, [`set${type}`]: set } = DataView.prototype as unknown as Record<string, Callback>;
  function read(this: Uint8Array, offset = 0): unknown {
    checkOffset(this, offset, size);
    for (let index = 0; index < size; index++) scratch.setUint8(index, this[offset + index]);
    return get.call(scratch, 0, isLittle);
  }
  function write(this: Uint8Array, value: unknown, offset = 0): number {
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
  define('Int8', integerMethods(true, true, 1));
  define('UInt8', integerMethods(false, true, 1));
  for (const order of ['LE', 'BE']) {
    const isLittle = order === 'LE';
    for (const size of [2, 4, undefined]) {
      define(`Int${size ? 8 * size : ''}${order}`, integerMethods(true, isLittle, size));
      define(`UInt${size ? 8 * size : ''}${order}`, integerMethods(false, isLittle, size));
    }
    define(`Float${order}`, viewMethods('Float32', 4, isLittle));
    define(`Double${order}`, viewMethods('Float64', 8, isLittle));
    define(`BigInt64${order}`, viewMethods('BigInt64', 8, isLittle));
    define(`BigUInt64${order}`, viewMethods('BigUint64', 8, isLittle));
  }
}
