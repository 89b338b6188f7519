/** The checks that the methods in this folder make of `this`. */
import { describe, throwTypeError } from '../../core';
import { isObject, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';

export function incompatibleReceiverMessage(methodName: string, receiver: Value): string {
  return `${methodName} method called on incompatible receiver ${describe(receiver)}`;
}

/** @inline */
export function requireObjectReceiver(receiver: Value, methodName: string): JSObject {
  if (!isObject(receiver)) throwTypeError(`${methodName} called on non-object`);
  return receiver;
}
