/** https://tc39.es/ecma262/#sec-math-object */
import {
  acos,
  acosh,
  append,
  asin,
  asinh,
  atan,
  atan2,
  atanh,
  cbrt,
  cos,
  cosh,
  defineConstants,
  defineGlobal,
  defineMethods,
  defineTag,
  exp,
  expm1,
  log,
  log10,
  log1p,
  log2,
  narrow,
  newDictionary,
  ObjectPrototype,
  random,
  roundToFloat16,
  sin,
  sinh,
  tan,
  tanh,
  toFloat64,
  toInt32,
  toNumber,
} from '../../core';
import {
  absF64,
  addF64,
  argumentAt,
  argumentCount,
  callForwarding,
  ceilF64,
  clzI32,
  equalF64,
  equalI32,
  floorF64,
  froundF64,
  highBitsF64,
  i32ToF64,
  isInt32,
  lessF64,
  lessI32,
  mulI32,
  sarI32,
  sqrtF64,
  subF64,
  truncF64,
  trySubI32,
  xorI32,
} from '../../intrinsics';
import type { Value, double } from '../../intrinsics';
import { sumPrecisely } from './precise-sum';

/** @inline */
function hasSignBit(x: double): boolean {
  return lessI32(highBitsF64(x), 0);
}

/** @inline */
function larger(a: Value, b: Value): number {
  if (isInt32(a) && isInt32(b)) return lessI32(a, b) ? b : a;
  const x = toFloat64(a);
  const y = toFloat64(b);
  if (lessF64(x, y)) return y;
  if (lessF64(y, x)) return x;
  if (!equalF64(x, y)) return NaN;
  return hasSignBit(x) ? y : x;
}

/** @inline */
function smaller(a: Value, b: Value): number {
  if (isInt32(a) && isInt32(b)) return lessI32(a, b) ? a : b;
  const x = toFloat64(a);
  const y = toFloat64(b);
  if (lessF64(x, y)) return x;
  if (lessF64(y, x)) return y;
  if (!equalF64(x, y)) return NaN;
  return hasSignBit(x) ? x : y;
}

function largestArgument(): number {
  if (argumentCount() === 0) return -Infinity;
  let result = toNumber(argumentAt(0));
  for (let index = 1; index < argumentCount(); index++) result = larger(result, argumentAt(index));
  return result;
}

function smallestArgument(): number {
  if (argumentCount() === 0) return Infinity;
  let result = toNumber(argumentAt(0));
  for (let index = 1; index < argumentCount(); index++) result = smaller(result, argumentAt(index));
  return result;
}

/** @inline */
function roundHalfUp(x: double): number {
  let rounded = floorF64(addF64(x, 0.5));
  // The addition itself rounds up just below one half, and at odd integers past 2^52.
  if (lessF64(x, subF64(rounded, 0.5))) rounded = subF64(rounded, 1.0);
  if (equalF64(rounded, 0.0)) return hasSignBit(x) ? -0.0 : 0;
  return narrow(rounded);
}

/** Scales by the largest magnitude, so that no square overflows, and sums with Kahan's compensation. */
function hypotenuse(magnitudes: number[]): number {
  let largest = 0;
  let sawNaN = false;
  for (let index = 0; index < magnitudes.length; index++) {
    const magnitude = magnitudes[index];
    if (magnitude !== magnitude) sawNaN = true;
    else if (magnitude > largest) largest = magnitude;
  }
  if (largest === Infinity) return Infinity;
  if (sawNaN) return NaN;
  if (largest === 0) return 0;
  let sum = 0.0;
  let lost = 0.0;
  for (let index = 0; index < magnitudes.length; index++) {
    const scaled = magnitudes[index] / largest;
    const term = scaled * scaled - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sqrtF64(toFloat64(sum)) * largest;
}

// A dictionary, so that compiled code takes each method for a constant.
const MathObject = newDictionary(ObjectPrototype);

defineMethods(MathObject, {
  /** @inline */
  abs(x: Value): number {
    if (!isInt32(x)) return absF64(toFloat64(x));
    const sign = sarI32(x, 31);
    return trySubI32(xorI32(x, sign), sign) ?? absF64(i32ToF64(x));
  },
  /** @inline */
  ceil(x: Value): number {
    return isInt32(x) ? x : narrow(ceilF64(toFloat64(x)));
  },
  /** @inline */
  floor(x: Value): number {
    return isInt32(x) ? x : narrow(floorF64(toFloat64(x)));
  },
  /** @inline */
  round(x: Value): number {
    return isInt32(x) ? x : roundHalfUp(toFloat64(x));
  },
  /** @inline */
  trunc(x: Value): number {
    return isInt32(x) ? x : narrow(truncF64(toFloat64(x)));
  },
  /** @inline */
  sign(x: Value): number {
    const number = toNumber(x);
    if (number > 0) return 1;
    return number < 0 ? -1 : number;
  },
  /** @inline */
  max(a: Value, b: Value): Value {
    if (equalI32(argumentCount(), 2)) return larger(a, b);
    if (equalI32(argumentCount(), 3)) return larger(larger(a, b), argumentAt(2));
    return callForwarding(largestArgument, undefined, undefined);
  },
  /** @inline */
  min(a: Value, b: Value): Value {
    if (equalI32(argumentCount(), 2)) return smaller(a, b);
    if (equalI32(argumentCount(), 3)) return smaller(smaller(a, b), argumentAt(2));
    return callForwarding(smallestArgument, undefined, undefined);
  },
  /** @inline */
  clz32(x: Value): number {
    return clzI32(toInt32(x));
  },
  /** @inline */
  imul(a: Value, b: Value): number {
    return mulI32(toInt32(a), toInt32(b));
  },
  /** @inline */
  fround(x: Value): number {
    return froundF64(toFloat64(x));
  },
  f16round(x: Value): number {
    return roundToFloat16(toFloat64(x));
  },
  /** @inline */
  sqrt(x: Value): number {
    return sqrtF64(toFloat64(x));
  },
  /** @inline */
  pow(base: Value, exponent: Value): number {
    return toNumber(base) ** toNumber(exponent);
  },
  /** @inline */
  random(): number {
    return random();
  },
  hypot(_x: Value, _y: Value): number {
    const magnitudes: number[] = [];
    for (let index = 0; index < argumentCount(); index++) append(magnitudes, absF64(toFloat64(argumentAt(index))));
    return hypotenuse(magnitudes);
  },
  sumPrecise(items: Value): number {
    return sumPrecisely(items);
  },
  /** @inline */
  atan2(y: Value, x: Value): number {
    return atan2(toFloat64(y), toFloat64(x));
  },
  /** @inline */
  acos(x: Value): number {
    return acos(toFloat64(x));
  },
  /** @inline */
  acosh(x: Value): number {
    return acosh(toFloat64(x));
  },
  /** @inline */
  asin(x: Value): number {
    return asin(toFloat64(x));
  },
  /** @inline */
  asinh(x: Value): number {
    return asinh(toFloat64(x));
  },
  /** @inline */
  atan(x: Value): number {
    return atan(toFloat64(x));
  },
  /** @inline */
  atanh(x: Value): number {
    return atanh(toFloat64(x));
  },
  /** @inline */
  cbrt(x: Value): number {
    return cbrt(toFloat64(x));
  },
  /** @inline */
  cos(x: Value): number {
    return cos(toFloat64(x));
  },
  /** @inline */
  cosh(x: Value): number {
    return cosh(toFloat64(x));
  },
  /** @inline */
  exp(x: Value): number {
    return exp(toFloat64(x));
  },
  /** @inline */
  expm1(x: Value): number {
    return expm1(toFloat64(x));
  },
  /** @inline */
  log(x: Value): number {
    return log(toFloat64(x));
  },
  /** @inline */
  log10(x: Value): number {
    return log10(toFloat64(x));
  },
  /** @inline */
  log1p(x: Value): number {
    return log1p(toFloat64(x));
  },
  /** @inline */
  log2(x: Value): number {
    return log2(toFloat64(x));
  },
  /** @inline */
  sin(x: Value): number {
    return sin(toFloat64(x));
  },
  /** @inline */
  sinh(x: Value): number {
    return sinh(toFloat64(x));
  },
  /** @inline */
  tan(x: Value): number {
    return tan(toFloat64(x));
  },
  /** @inline */
  tanh(x: Value): number {
    return tanh(toFloat64(x));
  },
});
defineConstants(MathObject, {
  E: 2.718281828459045,
  LN10: 2.302585092994046,
  LN2: 0.6931471805599453,
  LOG10E: 0.4342944819032518,
  LOG2E: 1.4426950408889634,
  PI: 3.141592653589793,
  SQRT1_2: 0.7071067811865476,
  SQRT2: 1.4142135623730951,
});
defineTag(MathObject, 'Math');
defineGlobal('Math', MathObject);
