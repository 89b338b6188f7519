/** IEEE 754 half precision: a sign, 5 bits of exponent and 10 of fraction. */
import { absF64, type double, highBitsF64, type int, roundEvenF64 } from '../../intrinsics';
import { toFloat64 } from '../conversions';

const HALF_SIGN = 0x8000;
const HALF_INFINITY = 0x7c00;
const HALF_NAN = 0x7e00;
const HALF_FRACTION_BITS = 10;
const HALF_IMPLICIT_ONE = 0x400;
/** The least magnitude that rounds to infinity. */
const HALF_OVERFLOW = 65520;
/** How many of the smallest subnormal make 1. */
const HALF_STEPS_IN_ONE = 0x1000000;
/** The biased exponent of the double that equals the smallest normal half. */
const SMALLEST_NORMAL_EXPONENT = 1009;

export function encodeFloat16(x: double): int {
  if (x !== x) return HALF_NAN;
  const high = highBitsF64(x);
  const sign = high < 0 ? HALF_SIGN : 0;
  const magnitude = absF64(x);
  if (magnitude >= HALF_OVERFLOW) return sign | HALF_INFINITY;
  const exponent = (high >> 20) & 0x7ff;
  const scale = exponent > SMALLEST_NORMAL_EXPONENT ? exponent - SMALLEST_NORMAL_EXPONENT : 0;
  // The implicit one, and any carry from rounding, add themselves to the exponent.
  const significand = roundEvenF64(toFloat64((magnitude * HALF_STEPS_IN_ONE) / (1 << scale)));
  return sign | ((scale << HALF_FRACTION_BITS) + significand);
}

export function decodeFloat16(bits: int): double {
  const exponent = (bits & HALF_INFINITY) >> HALF_FRACTION_BITS;
  const fraction = bits & (HALF_IMPLICIT_ONE - 1);
  let steps = fraction;
  if ((bits & HALF_INFINITY) === HALF_INFINITY) steps = fraction === 0 ? Infinity : NaN;
  else if (exponent > 0) steps = (HALF_IMPLICIT_ONE + fraction) * (1 << (exponent - 1));
  const magnitude = toFloat64(steps) / HALF_STEPS_IN_ONE;
  return bits & HALF_SIGN ? -magnitude : magnitude;
}

export function roundToFloat16(x: double): double {
  return decodeFloat16(encodeFloat16(x));
}
