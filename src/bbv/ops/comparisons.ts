/** Comparisons of 32-bit integers, and what each outcome tells of their ranges. */
import { Condition } from '../../asm';
import { Types } from '../../runtime/tags';
import { Expect, takeEdge } from '../compiler';
import type { Value } from '../context/value';
import type { Outcome } from '../functions/inline-frame';
import { enterBlock } from '../versioning/choice';
import type { Generator, Generators } from './generator';
import { intOperand } from './integers';
import { comparePayloads, reasonToCompare } from './type-tests';

/** Narrows both ranges by `smaller + gap <= larger`. */
function learnOrder(smaller: Value, larger: Value, gap: number): void {
  if (smaller.constant === undefined) smaller.high = Math.max(smaller.low, Math.min(smaller.high, larger.high - gap));
  if (larger.constant === undefined) larger.low = Math.min(larger.high, Math.max(larger.low, smaller.low + gap));
}

export const learnComparison: Outcome = (compiler, instruction, taken, condition) => {
  const x = compiler.operand(instruction, 0);
  const y = compiler.operand(instruction, 1);
  if (compiler.switches['overflow-removal'] && x.types === Types.Int32 && y.types === Types.Int32) {
    const gap = condition === Condition.LessOrEqual ? 0 : 1;
    if (condition !== Condition.Below) {
      if (taken) learnOrder(x, y, gap);
      else learnOrder(y, x, 1 - gap);
    } else if (taken && y.low >= 0) {
      x.low = Math.min(x.high, Math.max(x.low, 0));
      learnOrder(x, y, 1);
    }
  }
  compiler.cross(compiler.block.edges[taken ? 0 : 1]);
  enterBlock(compiler);
};

function knownOutcome(condition: Condition, x: Value, y: Value): boolean | undefined {
  if (condition === Condition.Below && (x.low < 0 || y.low < 0)) {
    if (x.constant !== undefined && y.constant !== undefined) return x.low >>> 0 < y.low >>> 0;
    return y.constant?.payload === 0 ? false : undefined;
  }
  if (condition === Condition.Equal) {
    return x.high < y.low || y.high < x.low
      ? false
      : x.constant !== undefined && y.constant !== undefined
        ? true
        : undefined;
  }
  const gap = condition === Condition.LessOrEqual ? 0 : 1;
  return x.high + gap <= y.low ? true : x.low + gap > y.high ? false : undefined;
}

const MIRRORED: Partial<Record<Condition, Condition>> = {
  [Condition.Less]: Condition.Greater,
  [Condition.LessOrEqual]: Condition.GreaterOrEqual,
  [Condition.Below]: Condition.Above,
};

function comparison(condition: Condition, isBoundsCheck = false): Generator {
  return (compiler, instruction) => {
    const x = intOperand(compiler, instruction, 0);
    const y = intOperand(compiler, instruction, 1);
    const known = knownOutcome(condition, x, y);
    if (known !== undefined) return compiler.decide(known);
    const isMirrored = x.constant !== undefined;
    comparePayloads(compiler, isMirrored ? y : x, isMirrored ? x : y);
    const wasOutside = x.seen !== undefined && y.seen !== undefined && x.seen.payload >>> 0 >= y.seen.payload >>> 0;
    const expect = isBoundsCheck && !wasOutside ? Expect.True : Expect.Neither;
    const flags = isMirrored ? (MIRRORED[condition] ?? condition) : condition;
    const reason = isBoundsCheck ? 'boundsCheck' : reasonToCompare(compiler, instruction);
    compiler.branch(reason, flags, expect, condition === Condition.Equal ? takeEdge : learnComparison, condition);
  };
}

export const COMPARISONS = {
  lessI32: comparison(Condition.Less),
  lessOrEqualI32: comparison(Condition.LessOrEqual),
  equalI32: comparison(Condition.Equal),
  belowU32: comparison(Condition.Below),
  inBounds: comparison(Condition.Below, true),

  hasBits(compiler, instruction) {
    const { asm, registers } = compiler;
    const x = intOperand(compiler, instruction, 0);
    const bits = intOperand(compiler, instruction, 1);
    if (x.constant !== undefined && bits.constant !== undefined) return compiler.decide((x.low & bits.low) !== 0);
    if (bits.constant !== undefined) asm.testImm32(registers.payloadOperand(x), bits.low);
    else asm.test32(registers.payloadOperand(x), registers.payload(bits));
    compiler.branch(reasonToCompare(compiler, instruction), Condition.NotEqual, Expect.Neither);
  },
} satisfies Generators;
