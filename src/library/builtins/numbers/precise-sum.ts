/**
 * https://tc39.es/ecma262/#sec-math.sumprecise
 *
 * The sum is kept exactly, in fixed point across the whole range of doubles, and rounded once at the end. Each limb
 * stands for 32 bits but is a double, so many terms can be added before a carry is due.
 */
import {
  append,
  describe,
  getIterator,
  iteratorCloseOnThrow,
  iteratorStepValue,
  requireObjectCoercible,
  throwTypeError,
  toFloat64,
} from '../../core';
import { floorF64, highBitsF64, isHole, isNumber, truncF64 } from '../../intrinsics';
import type { Value, double, int } from '../../intrinsics';

const LIMB_RADIX = 4294967296;
const TOP_LIMB = 65;
const TERMS_BETWEEN_CARRIES = 1 << 20;

function biasedExponentOf(x: double): int {
  return (highBitsF64(x) >> 20) & 0x7ff;
}

function weightOf(limb: int): number {
  return 2 ** (32 * limb - 1074);
}

function addTerm(limbs: number[], term: double): void {
  let limb = (biasedExponentOf(term) + 51) >> 5;
  for (let rest = term; rest !== 0; limb--) {
    const weight = weightOf(limb);
    const part = truncF64(toFloat64(rest / weight));
    limbs[limb] += part;
    rest -= part * weight;
  }
}

/** Leaves every limb but the top one between 0 and the radix. */
function carry(limbs: number[]): void {
  for (let limb = 0; limb < TOP_LIMB; limb++) {
    const excess = floorF64(toFloat64(limbs[limb] / LIMB_RADIX));
    limbs[limb] -= excess * LIMB_RADIX;
    limbs[limb + 1] += excess;
  }
}

function roundLimbs(limbs: number[]): number {
  carry(limbs);
  if (limbs[TOP_LIMB] < 0) {
    for (let limb = 0; limb <= TOP_LIMB; limb++) limbs[limb] = 0 - limbs[limb];
    return -roundLimbs(limbs);
  }
  let top = TOP_LIMB;
  while (top > 2 && limbs[top] === 0) top--;
  // Three limbs hold more bits than a double. The rest can only break a tie.
  let tieBreaker = 0;
  for (let limb = top - 3; limb >= 0; limb--) if (limbs[limb] !== 0) tieBreaker = 0.5;
  const high = limbs[top] * LIMB_RADIX;
  const head = high + limbs[top - 1];
  const tail = limbs[top - 1] - (head - high) + (limbs[top - 2] + tieBreaker) / LIMB_RADIX;
  return (head + tail) * weightOf(top - 1);
}

export function sumPrecisely(items: Value): number {
  requireObjectCoercible(items, 'Math.sumPrecise');
  const limbs: number[] = [];
  for (let limb = 0; limb <= TOP_LIMB; limb++) append(limbs, 0.0);
  let nonFinite = 0;
  let onlyNegativeZeros = true;
  const record = getIterator(items);
  for (let count = 1; ; count++) {
    const item = iteratorStepValue(record);
    if (isHole(item)) break;
    if (!isNumber(item)) {
      iteratorCloseOnThrow(record);
      throwTypeError(`Iterator value ${describe(item)} is not a number`);
    }
    const term = toFloat64(item);
    if (term !== 0 || 1 / term > 0) onlyNegativeZeros = false;
    if (term - term === 0) addTerm(limbs, term);
    else nonFinite += term;
    if (count % TERMS_BETWEEN_CARRIES === 0) carry(limbs);
  }
  if (nonFinite !== 0) return nonFinite;
  return onlyNegativeZeros ? -0.0 : roundLimbs(limbs);
}
