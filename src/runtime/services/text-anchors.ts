/**
 * Where in a subject the matches of a pattern can start. Only the jump that ends a loop goes backwards, so one pass
 * from the last step to the first meets every other successor of a step before the step itself.
 */
import { PatternOp } from '../pattern-format';
import { UNBOUNDED, type Step } from './text-steps';

/** Whether every way to match passes a `^`. No step moves back, so such a match starts at 0. */
export function isAnchoredAtStart(steps: readonly Step[]): boolean {
  const passes = new Array<boolean>(steps.length).fill(false);
  for (let index = steps.length - 1; index >= 0; index--) {
    const { op, a, b } = steps[index];
    if (op === PatternOp.Start) passes[index] = true;
    else if (op === PatternOp.Fork) passes[index] = passes[index + a] && passes[index + b];
    // The way out of the loop decides, and its Fork looks at that.
    else if (op === PatternOp.Jump) passes[index] = a < 0 || passes[index + a];
    else if (op === PatternOp.Lookahead) passes[index] = passes[index + a] || (b === 1 && passes[index + 1]);
    else if (op !== PatternOp.Match) passes[index] = passes[index + 1];
  }
  return passes[0];
}

function mostConsumed({ op, b }: Step): number {
  if (op === PatternOp.Unit || op === PatternOp.Class) return 1;
  if (op === PatternOp.Repeat || op === PatternOp.RepeatAll) return b === UNBOUNDED ? Infinity : b;
  return op === PatternOp.Backreference || op === PatternOp.Match ? Infinity : 0;
}

/** The most characters that a match can take before it passes a `$`. Infinity if it need not pass one. */
export function furthestFromEnd(steps: readonly Step[]): number {
  const reach = new Array<number>(steps.length + 1).fill(Infinity);
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const { op, a, b } = step;
    if (op === PatternOp.End) reach[index] = 0;
    else if (op === PatternOp.Fork) reach[index] = Math.max(reach[index + a], reach[index + b]);
    else if (op === PatternOp.Jump) reach[index] = reach[index + a];
    else if (op === PatternOp.Lookahead)
      reach[index] = Math.min(reach[index + a], b === 1 ? reach[index + 1] : Infinity);
    else reach[index] = mostConsumed(step) + reach[index + 1];
  }
  return reach[0];
}
