/**
 * https://tc39.es/ecma262/#sec-ecmascript-language-types-bigint-type
 *
 * Doubles do the arithmetic while the operands and the result are safe integers. Schoolbook methods take the
 * next sizes up, and the host does the rest.
 */
import { type int, truncF64 } from '../../intrinsics';
import { toFloat64 } from '../conversions';
import { floorDivide, isSafeIntegralNumber } from '../integers';
import {
  addBigInts,
  combineBigInts,
  divideBigInts,
  multiplyBigInts,
  operateOnBits,
  shiftMagnitude,
} from './arithmetic';
import {
  bigintFromSafeInteger,
  bigintFromWords,
  bigintHighWord,
  bigintLowWord,
  digitCountOf,
  digitOf,
  isNegativeBigInt,
  safeValueOf,
} from './cells';

// Host services.
declare function truncateBigInt(bits: number, value: bigint, signed: boolean): bigint;
declare function operateOnBigInts(operator: string, a: bigint, b: bigint): bigint;

/** Beyond these sizes the host's methods are quicker, and it also enforces the largest size and the time-out. */
const MAX_DIGITS = 1 << 20;
const MAX_FACTOR_DIGITS = 128;
const MAX_SHIFT = 4096;

function shiftLeftSafely(x: number, count: number): number {
  return floorDivide(x, 2 ** (count < -64 ? 64 : -count));
}

/** A result that is no safe integer may be inexact. @inline */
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

function bitwiseOperation(operator: string, a: bigint, b: bigint): bigint {
  // A mask of 64 bits confines the result, however long the other operand is.
  const unsigned = operator === '&' ? isUint64(a) || isUint64(b) : isUint64(a) && isUint64(b);
  if (!unsigned && !(isInt64(a) && isInt64(b))) return combineBigInts(operator, a, b);
  const low = operateOnBits(operator, bigintLowWord(a), bigintLowWord(b));
  return bigintFromWords(low, operateOnBits(operator, bigintHighWord(a), bigintHighWord(b)), !unsigned);
}

function raise(base: bigint, exponent: int): bigint {
  if (exponent <= 1) return exponent === 1 ? base : bigintFromSafeInteger(1);
  const root = raise(base, exponent >> 1);
  const square = multiplyBigInts(root, root);
  return (exponent & 1) === 0 ? square : multiplyBigInts(base, square);
}

/** `BigInt.asIntN` or `asUintN`, for any number of bits. */
export function truncateLongBigInt(bits: number, value: bigint, signed: boolean): bigint {
  if (bits === 0 || bits > MAX_SHIFT) return truncateBigInt(bits, value, signed);
  const modulus = shiftMagnitude(bigintFromSafeInteger(1), bits | 0);
  const low = combineBigInts('&', value, bigintUnary('--', modulus));
  const isNegative = signed && ((digitOf(low, (bits - 1) >> 5) >> (bits - 1)) & 1) !== 0;
  return isNegative ? addBigInts(low, modulus, true) : low;
}

function operateOnDigits(operator: string, a: bigint, b: bigint): bigint {
  const aDigits = digitCountOf(a);
  const bDigits = digitCountOf(b);
  if (aDigits + bDigits > MAX_DIGITS) return operateOnBigInts(operator, a, b);
  if (operator === '+' || operator === '-') return addBigInts(a, b, operator === '-');
  if (operator === '*' && (aDigits <= MAX_FACTOR_DIGITS || bDigits <= MAX_FACTOR_DIGITS)) {
    return aDigits < bDigits ? multiplyBigInts(a, b) : multiplyBigInts(b, a);
  }
  if ((operator === '/' || operator === '%') && bDigits > 0) {
    const hasShortFactor = bDigits <= MAX_FACTOR_DIGITS || aDigits - bDigits <= MAX_FACTOR_DIGITS;
    if (hasShortFactor) return divideBigInts(a, b, operator === '/');
  }
  if (operator === '<<' || operator === '>>') {
    const count = operator === '<<' ? safeValueOf(b) : -safeValueOf(b);
    if (count >= -MAX_SHIFT && count <= MAX_SHIFT) {
      // A negative value shifted right rounds away from zero, which a shift of its magnitude does not.
      if (count >= 0 || !isNegativeBigInt(a)) return shiftMagnitude(a, count | 0);
      return bigintUnary('~', shiftMagnitude(bigintUnary('~', a), count | 0));
    }
  }
  if (operator === '**') {
    const exponent = safeValueOf(b);
    if (exponent >= 0 && exponent <= MAX_SHIFT && exponent * aDigits <= 2 * MAX_FACTOR_DIGITS)
      return raise(a, exponent | 0);
  }
  return operateOnBigInts(operator, a, b);
}

/** @inline */
export function bigintBinary(operator: string, a: bigint, b: bigint): bigint {
  if (operator === '&' || operator === '|' || operator === '^') return bitwiseOperation(operator, a, b);
  const result = operateOnDoubles(operator, safeValueOf(a), safeValueOf(b));
  return isSafeIntegralNumber(result) ? bigintFromSafeInteger(result) : operateOnDigits(operator, a, b);
}

export function bigintUnary(operator: '-' | '~' | '++' | '--', a: bigint): bigint {
  if (operator === '-') return bigintBinary('-', bigintFromSafeInteger(0), a);
  if (operator === '~') return bigintBinary('-', bigintFromSafeInteger(-1), a);
  return bigintBinary('+', a, bigintFromSafeInteger(operator === '++' ? 1 : -1));
}
