/** What the methods of strings make of their receiver and their positions. */
import { describe, throwTypeError, toIntegerOrInfinity, toString } from '../../core/index';
import { isInt32, isNullish, isString, type Value, type int } from '../../intrinsics';

export function requireReceiver(value: Value, method: string): void {
  if (isNullish(value)) throwTypeError('String.prototype.' + method + ' called on null or undefined');
}

/** @inline */
export function receiverText(value: Value, method: string): string {
  if (isString(value)) return value;
  requireReceiver(value, method);
  return toString(value);
}

/**
 * ToIntegerOrInfinity as an int32. It saturates far beyond the length of any string.
 * @inline
 */
export function toTextPosition(value: Value): int {
  return isInt32(value) ? value : toTextPositionSlowly(value);
}

function toTextPositionSlowly(value: Value): int {
  const integer = toIntegerOrInfinity(value);
  if (integer > 0x3fffffff) return 0x3fffffff;
  return integer < -0x3fffffff ? -0x3fffffff : integer | 0;
}

/** @inline */
export function clampedPosition(value: Value, length: int): int {
  const position = toTextPosition(value);
  if (position < 0) return 0;
  return position < length ? position : length;
}

/**
 * A position that counts from the end if it is negative.
 * @inline
 */
export function relativePosition(value: Value, length: int): int {
  const position = toTextPosition(value);
  if (position >= 0) return position < length ? position : length;
  return position + length > 0 ? position + length : 0;
}

export function throwIncompatibleReceiver(method: string, receiver: Value): never {
  return throwTypeError('Method ' + method + ' called on incompatible receiver ' + describe(receiver));
}
