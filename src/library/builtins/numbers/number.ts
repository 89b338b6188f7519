/** https://tc39.es/ecma262/#sec-number-objects, with the global functions on numbers. */
import {
  bigintToNumber,
  createWrapper,
  defineConstants,
  defineConstructor,
  defineGlobal,
  defineMethods,
  floorDivide,
  formatSafeInteger,
  getProperty,
  globalObject,
  isFiniteNumber,
  isIntegralNumber,
  isSafeIntegralNumber,
  MAX_SAFE_INTEGER,
  narrow,
  NumberPrototype,
  numberToString,
  prototypeFromConstructor,
  substring,
  throwRangeError,
  throwTypeError,
  toFloat64,
  toInt32,
  toIntegerOrInfinity,
  toNumber,
  toNumeric,
  toString,
} from '../../core';
import {
  absF64,
  argumentCount,
  equalF64,
  hasWidened,
  isBigInt,
  isFloat64,
  isInt32,
  isNumber,
  isObject,
  roundEvenF64,
  subF64,
  tryBigIntToNumber,
  tryExactI32,
  widened,
} from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import { localeSettings, NUMBER_OPTIONS } from '../text';
import { parseDecimalPrefix, parseIntegerPrefix } from './parse';

// Host services.
declare function formatInRadix(value: number, radix: int): string;
declare function formatFixed(value: number, digits: number): string;
declare function formatExponential(value: number, digits: number | undefined): string;
declare function formatPrecision(value: number, digits: number): string;
declare function formatLocaleNumber(value: number | bigint, settings: string): string;

export interface Wrapper {
  $$primitive: Value;
}

/** @inline */
function NumberConstructor(value: Value): Value {
  const numeric = argumentCount() === 0 ? 0 : toNumeric(value);
  let number = numeric;
  if (isBigInt(numeric)) {
    number = tryBigIntToNumber(numeric) ?? bigintToNumber(numeric);
    if (isFloat64(number) && !hasWidened(false)) number = tryExactI32(number) ?? widened(number);
  }
  return new.target === undefined
    ? number
    : createWrapper(prototypeFromConstructor(new.target, NumberPrototype), number);
}

/** @inline */
function thisNumber(receiver: Value, method: string): number {
  return isNumber(receiver) ? receiver : unwrapNumber(receiver, method);
}

function unwrapNumber(receiver: Value, method: string): number {
  const primitive = isObject(receiver) ? (receiver as unknown as Wrapper).$$primitive : undefined;
  if (isNumber(primitive)) return primitive;
  return throwTypeError(`Number.prototype.${method} requires that 'this' be a Number`);
}

function checkDigitCount(count: number, fewest: int, subject: string): void {
  if (count < fewest || count > 100) throwRangeError(`${subject} argument must be between ${fewest} and 100`);
}

export function toRadix(radix: Value): int {
  if (radix === undefined) return 10;
  const integer = toIntegerOrInfinity(radix);
  if (integer < 2 || integer > 36) throwRangeError('toString() radix argument must be between 2 and 36');
  return integer | 0;
}

function numberToRadixString(number: number, radix: int): string {
  if (radix === 10 || !isFiniteNumber(number)) return numberToString(number);
  return isSafeIntegralNumber(number) ? formatSafeInteger(number, radix) : formatInRadix(number, radix);
}

export function numericToLocaleString(value: number | bigint, locales: Value, options: Value): string {
  return formatLocaleNumber(value, localeSettings(locales, options, NUMBER_OPTIONS));
}

(NumberPrototype as unknown as Wrapper).$$primitive = 0;
defineConstructor(NumberConstructor, NumberPrototype);
const MAX_SMALL_FIXED_DIGITS = 9;
const MAX_SMALL_FIXED = 1e12;
/** More than the rounding error of a product below that bound. */
const TIE_MARGIN = 1e-3;

/** `toFixed`, unless the number is large or so near a tie that only exact arithmetic can round it. */
function formatSmallFixed(number: number, digits: int): string | undefined {
  if (digits > MAX_SMALL_FIXED_DIGITS) return undefined;
  let scale = 1;
  for (let i = 0; i < digits; i++) scale *= 10;
  const scaled = absF64(toFloat64(number * scale));
  const rounded = roundEvenF64(scaled);
  if (!(scaled < MAX_SMALL_FIXED && absF64(subF64(scaled, rounded)) < 0.5 - TIE_MARGIN)) return undefined;
  const whole = floorDivide(rounded, scale);
  const text = (number < 0 ? '-' : '') + numberToString(narrow(whole));
  if (digits === 0) return text;
  // Adding the scale pads the fraction with zeros, after a 1 that is dropped.
  return text + '.' + substring(numberToString(narrow(rounded - whole * scale + scale)), 1, digits + 1);
}

defineMethods(NumberPrototype, {
  toExponential(this: Value, fractionDigits: Value): string {
    const number = thisNumber(this, 'toExponential');
    const count = toIntegerOrInfinity(fractionDigits);
    if (!isFiniteNumber(number)) return numberToString(number);
    checkDigitCount(count, 0, 'toExponential()');
    return formatExponential(number, fractionDigits === undefined ? undefined : count);
  },

  toFixed(this: Value, fractionDigits: Value): string {
    const number = thisNumber(this, 'toFixed');
    const count = toIntegerOrInfinity(fractionDigits);
    checkDigitCount(count, 0, 'toFixed() digits');
    return formatSmallFixed(number, count | 0) ?? formatFixed(number, count);
  },

  toPrecision(this: Value, precision: Value): string {
    const number = thisNumber(this, 'toPrecision');
    if (precision === undefined) return numberToString(number);
    const count = toIntegerOrInfinity(precision);
    if (!isFiniteNumber(number)) return numberToString(number);
    checkDigitCount(count, 1, 'toPrecision()');
    return formatPrecision(number, count);
  },

  /** @inline */
  toString(this: Value, radix: Value): string {
    const number = thisNumber(this, 'toString');
    return radix === undefined ? numberToString(number) : numberToRadixString(number, toRadix(radix));
  },

  /** @inline */
  valueOf(this: Value): number {
    return thisNumber(this, 'valueOf');
  },

  toLocaleString(this: Value, locales?: Value, options?: Value): string {
    return numericToLocaleString(thisNumber(this, 'toLocaleString'), locales, options);
  },
});

defineMethods(NumberConstructor, {
  /** @inline */
  isFinite(value: Value): boolean {
    return isFiniteNumber(value);
  },

  /** @inline */
  isInteger(value: Value): boolean {
    return isIntegralNumber(value);
  },

  /** @inline */
  isNaN(value: Value): boolean {
    return isFloat64(value) && !equalF64(value, value);
  },

  /** @inline */
  isSafeInteger(value: Value): boolean {
    return isSafeIntegralNumber(value);
  },

  parseFloat(value: Value): number {
    return isInt32(value) ? value : parseDecimalPrefix(toString(value));
  },

  /** @inline */
  parseInt(value: Value, radix: Value): number {
    if (radix === undefined || radix === 10) {
      if (isInt32(value)) return value;
      if (isFloat64(value) && value >= 1 && value <= 0x7fffffff) return value | 0;
    }
    return parseIntegerPrefix(toString(value), toInt32(radix));
  },
});
defineConstants(NumberConstructor, {
  MAX_VALUE: 1.7976931348623157e308,
  MIN_VALUE: 5e-324,
  NaN: NaN,
  NEGATIVE_INFINITY: -Infinity,
  POSITIVE_INFINITY: Infinity,
  MAX_SAFE_INTEGER: MAX_SAFE_INTEGER,
  MIN_SAFE_INTEGER: -MAX_SAFE_INTEGER,
  EPSILON: 2.220446049250313e-16,
});

defineGlobal('Number', NumberConstructor);
defineGlobal('parseFloat', getProperty(NumberConstructor, 'parseFloat'));
defineGlobal('parseInt', getProperty(NumberConstructor, 'parseInt'));
defineMethods(globalObject, {
  /** @inline */
  isFinite(value: Value): boolean {
    return isFiniteNumber(toNumber(value));
  },

  /** @inline */
  isNaN(value: Value): boolean {
    const number = toNumber(value);
    return number !== number;
  },
});
