/** The operators on any operands. The inlined fast paths end here, so nothing here may use the operator it defines. */
import {
  addF64,
  andI32,
  divF64,
  type double,
  equalF64,
  isBigInt,
  isNullish,
  isObject,
  isString,
  isSymbol,
  lessF64,
  lessOrEqualF64,
  mulF64,
  negF64,
  orI32,
  samePayload,
  sarI32,
  shlI32,
  shrI32,
  subF64,
  type Value,
  xorI32,
} from '../intrinsics';
import { bigintCompare } from './bigint/cells';
import { stringToBigInt } from './bigint/conversions';
import { bigintBinary, bigintUnary } from './bigint/operators';
import { narrow, toFloat64, toInt32, toNumeric, toPrimitive, toString, toUint32 } from './conversions';
import { throwTypeError } from './errors';
import { power, remainder } from './natives';
import { compareStrings, concatStrings, equalStrings } from './strings';

type Numeric = number | bigint;

/** @inline */
function applyToBigInts(operator: string, a: Numeric, b: Numeric): bigint {
  if (!isBigInt(a) || !isBigInt(b)) throwTypeError('Cannot mix BigInt and other types, use explicit conversions');
  if (operator === '>>>') throwTypeError('BigInts have no unsigned right shift, use >> instead');
  return bigintBinary(operator, a, b);
}

/** The operator is a constant, so all but one of these tests fold. @inline */
function applyToNumbers(operator: string, a: number, b: number): number {
  if (samePayload(operator, '&')) return andI32(toInt32(a), toInt32(b));
  if (samePayload(operator, '|')) return orI32(toInt32(a), toInt32(b));
  if (samePayload(operator, '^')) return xorI32(toInt32(a), toInt32(b));
  if (samePayload(operator, '<<')) return shlI32(toInt32(a), toInt32(b));
  if (samePayload(operator, '>>')) return sarI32(toInt32(a), toInt32(b));
  if (samePayload(operator, '>>>')) return toUint32(shrI32(toInt32(a), toInt32(b)));
  const x = toFloat64(a);
  const y = toFloat64(b);
  if (samePayload(operator, '+')) return narrow(addF64(x, y));
  if (samePayload(operator, '-')) return narrow(subF64(x, y));
  if (samePayload(operator, '*')) return narrow(mulF64(x, y));
  if (samePayload(operator, '/')) return narrow(divF64(x, y));
  return narrow(samePayload(operator, '%') ? remainder(x, y) : power(x, y));
}

/** @inline */
function applyOperator(operator: string, left: Value, right: Value): Numeric {
  const a = toNumeric(left);
  const b = toNumeric(right);
  return isBigInt(a) || isBigInt(b) ? applyToBigInts(operator, a, b) : applyToNumbers(operator, a, b);
}

export function addSlowly(left: Value, right: Value): Value {
  const a = toPrimitive(left, 'default');
  const b = toPrimitive(right, 'default');
  return isString(a) || isString(b) ? concatStrings(toString(a), toString(b)) : applyOperator('+', a, b);
}

export function subtractSlowly(a: Value, b: Value): Numeric {
  return applyOperator('-', a, b);
}

export function multiplySlowly(a: Value, b: Value): Numeric {
  return applyOperator('*', a, b);
}

export function divideSlowly(a: Value, b: Value): Numeric {
  return applyOperator('/', a, b);
}

export function moduloSlowly(a: Value, b: Value): Numeric {
  return applyOperator('%', a, b);
}

export function exponentiateSlowly(a: Value, b: Value): Numeric {
  return applyOperator('**', a, b);
}

export function bitAndSlowly(a: Value, b: Value): Numeric {
  return applyOperator('&', a, b);
}

export function bitOrSlowly(a: Value, b: Value): Numeric {
  return applyOperator('|', a, b);
}

export function bitXorSlowly(a: Value, b: Value): Numeric {
  return applyOperator('^', a, b);
}

export function shiftLeftSlowly(a: Value, b: Value): Numeric {
  return applyOperator('<<', a, b);
}

export function shiftRightSlowly(a: Value, b: Value): Numeric {
  return applyOperator('>>', a, b);
}

export function shiftRightUnsignedSlowly(a: Value, b: Value): Numeric {
  return applyOperator('>>>', a, b);
}

export function bitNotSlowly(value: Value): Numeric {
  const x = toNumeric(value);
  return isBigInt(x) ? bigintUnary('~', x) : xorI32(toInt32(x), -1);
}

export function negateSlowly(value: Value): Numeric {
  const x = toNumeric(value);
  return isBigInt(x) ? bigintUnary('-', x) : narrow(negF64(toFloat64(x)));
}

export function incrementSlowly(value: Value): Numeric {
  const x = toNumeric(value);
  return isBigInt(x) ? bigintUnary('++', x) : narrow(addF64(toFloat64(x), 1));
}

export function decrementSlowly(value: Value): Numeric {
  const x = toNumeric(value);
  return isBigInt(x) ? bigintUnary('--', x) : narrow(subF64(toFloat64(x), 1));
}

/** Negative, zero or positive as the left is less, equal or greater. NaN if the two have no order. */
function compareOperands(left: Value, right: Value): double {
  const a = toPrimitive(left, 'number');
  const b = toPrimitive(right, 'number');
  if (isString(a) && isString(b)) return toFloat64(compareStrings(a, b));
  if (isBigInt(a)) return compareWithBigInt(a, b);
  if (isBigInt(b)) return negF64(compareWithBigInt(b, a));
  const x = toFloat64(a);
  const y = toFloat64(b);
  return equalF64(x, y) ? toFloat64(0) : subF64(x, y);
}

function compareWithBigInt(a: bigint, primitive: Value): double {
  const b = isString(primitive) ? stringToBigInt(primitive) : toNumeric(primitive);
  return toFloat64(b === undefined ? NaN : bigintCompare(a, b));
}

export function lessThanSlowly(a: Value, b: Value): boolean {
  return lessF64(compareOperands(a, b), 0);
}

export function lessOrEqualSlowly(a: Value, b: Value): boolean {
  return lessOrEqualF64(compareOperands(a, b), 0);
}

export function greaterThanSlowly(a: Value, b: Value): boolean {
  return lessF64(0, compareOperands(a, b));
}

export function greaterOrEqualSlowly(a: Value, b: Value): boolean {
  return lessOrEqualF64(0, compareOperands(a, b));
}

export function looselyEqualSlowly(left: Value, right: Value): boolean {
  if (isNullish(left) || isNullish(right)) return isNullish(left) && isNullish(right);
  if (isObject(left) && isObject(right)) return samePayload(left, right);
  const a = toPrimitive(left, 'default');
  const b = toPrimitive(right, 'default');
  if (isNullish(a) || isNullish(b)) return false;
  if (isSymbol(a) || isSymbol(b)) return a === b;
  if (isString(a) && isString(b)) return equalStrings(a, b);
  return equalF64(compareOperands(a, b), 0);
}
