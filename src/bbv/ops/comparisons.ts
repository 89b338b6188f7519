/** Comparisons of 32-bit integers, and what each outcome tells of their ranges. */
import { Types } from '../../runtime/view';
import { Relation } from '../backend';
import { isAnyInt32, type Value } from '../context';
import { FAILED, PASSED, type OutcomeOf } from '../functions';
import { intOperand, reasonToCompare } from './guards';
import type { Generators, OpGenerator, Parts } from './parts';

/** Narrows both ranges by `smaller + gap <= larger`. */
function narrowRanges(smaller: Value, larger: Value, gap: number): void {
  if (smaller.constant === undefined) smaller.high = Math.max(smaller.low, Math.min(smaller.high, larger.high - gap));
  if (larger.constant === undefined) larger.low = Math.min(larger.high, Math.max(larger.low, smaller.low + gap));
}

export function learnOrder({ cursor, switches }: Parts, { taken, isStrict, isUnsigned }: OutcomeOf<'order'>): void {
  const x = cursor.operand(0);
  const y = cursor.operand(1);
  if (switches.on['overflow-removal'] && x.types === Types.Int32 && y.types === Types.Int32) {
    if (!isUnsigned) {
      if (taken) narrowRanges(x, y, isStrict ? 1 : 0);
      else narrowRanges(y, x, isStrict ? 0 : 1);
    } else if (taken && y.low >= 0) {
      x.low = Math.min(x.high, Math.max(x.low, 0));
      narrowRanges(x, y, 1);
    }
  }
  cursor.decide(taken);
}

function knownResult(relation: Relation, x: Value, y: Value): boolean | undefined {
  const isConstant = x.constant !== undefined && y.constant !== undefined;
  if (relation === Relation.Below && (x.low < 0 || y.low < 0)) {
    if (isConstant) return x.low >>> 0 < y.low >>> 0;
    return y.constant?.payload === 0 ? false : undefined;
  }
  if (relation === Relation.Equal) return x.high < y.low || y.high < x.low ? false : isConstant ? true : undefined;
  const gap = relation === Relation.LessOrEqual ? 0 : 1;
  return x.high + gap <= y.low ? true : x.low + gap > y.high ? false : undefined;
}

function comparison(relation: Relation, isBoundsCheck = false): OpGenerator<Parts> {
  const isStrict = relation !== Relation.LessOrEqual;
  const isUnsigned = relation === Relation.Below;
  const ifTrue = { kind: 'order', taken: true, isStrict, isUnsigned } as const;
  const ifFalse = { kind: 'order', taken: false, isStrict, isUnsigned } as const;
  return (parts) => {
    const { tests, exits } = parts.backend;
    const x = intOperand(parts, 0);
    const y = intOperand(parts, 1);
    const known = knownResult(relation, x, y);
    // The second pass must see that a sum is compared, or it would let one that is otherwise only truncated wrap around.
    const mustShow = parts.cursor.frame.root.code?.recording !== undefined && (isAnyInt32(x) || isAnyInt32(y));
    if (known !== undefined && !mustShow) return parts.cursor.decide(known);
    const test = tests.compare(x, relation, y);
    const reason = isBoundsCheck ? 'boundsCheck' : reasonToCompare(parts);
    if (relation === Relation.Equal) return exits.branch(test, reason, PASSED, FAILED);
    const wasOutside = x.seen !== undefined && y.seen !== undefined && x.seen.payload >>> 0 >= y.seen.payload >>> 0;
    if (!isBoundsCheck || wasOutside) return exits.branch(test, reason, ifTrue, ifFalse);
    exits.guard(test, reason, ifFalse);
    learnOrder(parts, ifTrue);
  };
}

export const COMPARISONS = {
  lessI32: comparison(Relation.Less),
  lessOrEqualI32: comparison(Relation.LessOrEqual),
  equalI32: comparison(Relation.Equal),
  belowU32: comparison(Relation.Below),
  inBounds: comparison(Relation.Below, true),

  hasBits(parts) {
    const { cursor, backend } = parts;
    const x = intOperand(parts, 0);
    const bits = intOperand(parts, 1);
    if (x.constant && bits.constant) return cursor.decide((x.low & bits.low) !== 0);
    backend.exits.branch(backend.tests.hasBits(x, bits), reasonToCompare(parts), PASSED, FAILED);
  },
} satisfies Generators<Parts>;
