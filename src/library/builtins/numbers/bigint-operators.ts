/**
 * https://tc39.es/ecma262/#sec-ecmascript-language-types-bigint-type
 *
 * Doubles do the arithmetic while the operands and the result are safe integers, and the host does the rest.
 */
import { toFloat64 } from '../../core';
import { truncF64 } from '../../intrinsics';
import {
  bigintFromSafeInteger,
  bigintFromWords,
  bigintHighWord,
  bigintLowWord,
  digitCountOf,
  digitOf,
  isNegativeBigInt,
  safeValueOf,
} from './bigint-cells';
import { floorDivide, isSafeIntegralNumber } from './integers';

/** A host service. */
declare function operateOnBigInts(operator: string, a: bigint, b: bigint): bigint;

function shiftLeftSafely(x: number, count: number): number {
  return floorDivide(x, 2 ** (count < -64 ? 64 : -count));
}

/** A result that is no safe integer may be inexact. */
function operateOnDoubles(operator: string, x: number, y: number): number {
  switch (operator) {
    case '+':
      return x + y;
    case '-':
      return x - y;
    case '*':
      return x * y;
    case '/':
      return truncF64(toFloat64(x / y));
    case '%':
      return x % y;
    case '<<':
      return shiftLeftSafely(x, y);
    case '>>':
      return shiftLeftSafely(x, -y);
    default:
      return NaN;
  }
}

function isInt64(value: bigint): boolean {
  return digitCountOf(value) <= 2 && digitOf(value, 1) >= 0;
}

function isUint64(value: bigint): boolean {
  return digitCountOf(value) <= 2 && !isNegativeBigInt(value);
}

function operateOnBits(operator: string, x: number, y: number): number {
  if (operator === '&') return x & y;
  return operator === '|' ? x | y : x ^ y;
}

function bitwiseOperation(operator: string, a: bigint, b: bigint): bigint {
  // A mask of 64 bits confines the result, however long the other operand is.
  const unsigned = operator === '&' ? isUint64(a) || isUint64(b) : isUint64(a) && isUint64(b);
  if (!unsigned && !(isInt64(a) && isInt64(b))) return operateOnBigInts(operator, a, b);
  const low = operateOnBits(operator, bigintLowWord(a), bigintLowWord(b));
  return bigintFromWords(low, operateOnBits(operator, bigintHighWord(a), bigintHighWord(b)), !unsigned);
}

export function bigintBinary(operator: string, a: bigint, b: bigint): bigint {
  if (operator === '&' || operator === '|' || operator === '^') return bitwiseOperation(operator, a, b);
  const result = operateOnDoubles(operator, safeValueOf(a), safeValueOf(b));
  return isSafeIntegralNumber(result) ? bigintFromSafeInteger(result) : operateOnBigInts(operator, a, b);
}

export function bigintUnary(operator: '-' | '~' | '++' | '--', a: bigint): bigint {
  if (operator === '-') return bigintBinary('-', bigintFromSafeInteger(0), a);
  if (operator === '~') return bigintBinary('-', bigintFromSafeInteger(-1), a);
  return bigintBinary('+', a, bigintFromSafeInteger(operator === '++' ? 1 : -1));
}
