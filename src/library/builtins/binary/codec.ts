/** What the base64 and hexadecimal methods of Uint8Array share. https://tc39.es/ecma262/#sec-uint8array */
import {
  allocateString,
  describe,
  MAX_STRING_LENGTH,
  throwInvalidStringLength,
  throwSyntaxError,
  throwTypeError,
} from '../../core';
import { type int, isObject, isString, store, Unit, type Value } from '../../intrinsics';
import { Kind } from '../../layout.generated';
import { allocateView } from './constructors';
import { copyViewElements, type View } from './views';

/** How far decoding has come. What was written before an error stays written. */
export interface Decoding {
  target: View;
  read: int;
  written: int;
}

export function requireByteView(receiver: Value, method: string): View {
  if (!isObject(receiver) || receiver.$kind !== Kind.Uint8Array) {
    throwTypeError(`Method Uint8Array.prototype.${method} called on incompatible receiver ${describe(receiver)}`);
  }
  return receiver as View;
}

export function requireEncodedText(text: Value): string {
  if (!isString(text)) throwTypeError('input argument must be a string');
  return text;
}

export function allocateEncodedText(length: number): string {
  if (length > MAX_STRING_LENGTH) throwInvalidStringLength();
  return length === 0 ? '' : allocateString(length | 0, 0);
}

export function startDecoding(target: View): Decoding {
  return { target, read: 0, written: 0 };
}

/** @inline */
export function emitDecodedByte(decoding: Decoding, byte: int): void {
  store(Unit.U8, decoding.target.$viewData, 0, decoding.written++, byte);
}

export function throwMalformedText(encoding: string, problem: string, index: int): never {
  throwSyntaxError(`Invalid ${encoding} string: ${problem} at position ${index}`);
}

/** A view of just the bytes that were written. */
export function decodedBytes(decoding: Decoding): View {
  if (decoding.written === decoding.target.$viewLength) return decoding.target;
  const bytes = allocateView(Kind.Uint8Array, decoding.written);
  copyViewElements(bytes, 0, decoding.target, 0, decoding.written);
  return bytes;
}

export function decodingProgress(decoding: Decoding): Value {
  return { read: decoding.read, written: decoding.written };
}
