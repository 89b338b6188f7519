/** Short BigInts as text and back. Both directions take several characters at a step, in exact doubles. */
import { divI32, floorF64, load, store, u32ToF64, Unit } from '../../intrinsics';
import type { int } from '../../intrinsics';
import { CellSize, Kind } from '../../layout.generated';
import { toFloat64 } from '../conversions';
import { DIGITS } from '../integers';
import { allocateCell, allocateString } from '../natives';
import { charCodeOf } from '../strings';
import { finishMagnitude, newMagnitude, shiftMagnitude } from './arithmetic';
import { DIGIT_RADIX, digitCountOf, digitOf, isNegativeBigInt } from './cells';

/** The work is quadratic, so beyond these the host is quicker. */
export const MAX_FORMATTED_DIGITS = 12;
const MAX_PARSED_LENGTH = 120;
/** A digit times this, with a carry, is a safe integer. */
const MAX_STEP = 0x100000;
const enum Character {
  Minus = 45,
  Zero = 48,
  Nine = 57,
  A = 97,
  B = 98,
  O = 111,
  X = 120,
  /** Sets a letter to lower case. */
  LowerCase = 32,
}

/** Room for the longest numeral in binary, with its sign. It is filled from the end. */
const BUFFER_LENGTH = 32 * MAX_FORMATTED_DIGITS + 1;
const buffer = allocateCell(Kind.Bytes, CellSize.Vector + BUFFER_LENGTH);

/** @inline */
function setDigit(value: bigint, index: int, digit: number): void {
  store(Unit.I32, value, CellSize.BigIntCell, index | 0, digit | 0);
}

/** Divides a magnitude that no program has seen, and gives the remainder. */
function divideInPlace(value: bigint, divisor: int): int {
  let rest = toFloat64(0);
  for (let index = digitCountOf(value) - 1; index >= 0; index--) {
    const dividend = rest * DIGIT_RADIX + u32ToF64(digitOf(value, index));
    const quotient = floorF64(dividend / divisor);
    rest = dividend - quotient * divisor;
    setDigit(value, index, quotient);
  }
  finishMagnitude(value, false);
  return rest | 0;
}

/** The value is not zero. */
export function formatShortBigInt(value: bigint, radix: int): string {
  let step = radix;
  let stepLength = 1;
  for (; step * radix <= MAX_STEP; stepLength++) step *= radix;
  const rest = shiftMagnitude(value, 0);
  let start = BUFFER_LENGTH;
  while (digitCountOf(rest) > 0) {
    let part = divideInPlace(rest, step | 0);
    const end = digitCountOf(rest) > 0 ? start - stepLength : start;
    while (part > 0 || start > end) {
      const quotient = divI32(part, radix | 0);
      store(Unit.U8, buffer, CellSize.Vector, --start | 0, charCodeOf(DIGITS, part - quotient * radix));
      part = quotient;
    }
  }
  if (isNegativeBigInt(value)) store(Unit.U8, buffer, CellSize.Vector, --start | 0, Character.Minus);
  const text = allocateString((BUFFER_LENGTH - start) | 0, 0);
  for (let index = 0; index < text.$stringLength; index++)
    store(Unit.U8, text.$chars, 0, index | 0, load(Unit.U8, buffer, CellSize.Vector, (start + index) | 0));
  return text;
}

/** The product must fit. */
function multiplyAndAdd(value: bigint, factor: int, addend: int): void {
  let carry = toFloat64(addend);
  for (let index = 0; index < digitCountOf(value); index++) {
    const product = u32ToF64(digitOf(value, index)) * factor + carry;
    carry = floorF64(product / DIGIT_RADIX);
    setDigit(value, index, product);
  }
}

function radixOfPrefix(text: string): int {
  if (text.$stringLength < 3 || charCodeOf(text, 0) !== Character.Zero) return 10;
  const letter = charCodeOf(text, 1);
  if (letter <= Character.Nine) return 10;
  const lower = letter | Character.LowerCase;
  return lower === Character.X ? 16 : lower === Character.O ? 8 : lower === Character.B ? 2 : 10;
}

/** Undefined unless the text is short, and nothing but digits after any minus sign or prefix. */
export function parseShortBigInt(text: string): bigint | undefined {
  const length = text.$stringLength;
  if (length === 0 || length > MAX_PARSED_LENGTH) return undefined;
  const radix = radixOfPrefix(text);
  const isNegative = length > 1 && charCodeOf(text, 0) === Character.Minus;
  // No character stands for more than four bits.
  const value = newMagnitude((length + 7) >> 3);
  let part = 0;
  let step = 1;
  for (let index = radix !== 10 ? 2 : isNegative ? 1 : 0; index < length; index++) {
    const unit = charCodeOf(text, index);
    const digit = unit <= Character.Nine ? unit - Character.Zero : (unit | Character.LowerCase) - Character.A + 10;
    if (digit < (unit <= Character.Nine ? 0 : 10) || digit >= radix) return undefined;
    part = part * radix + digit;
    step *= radix;
    if (index + 1 < length && step * radix <= MAX_STEP) continue;
    multiplyAndAdd(value, step | 0, part | 0);
    part = 0;
    step = 1;
  }
  return finishMagnitude(value, isNegative);
}
