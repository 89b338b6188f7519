/** Values that go up or down by a constant in each iteration of a loop. */
import { IntOp, Low, type Node } from '../backend';
import { isInt, wordOf } from './folding';

/** `base + offset`, and whether no sum on the way can have wrapped. */
export interface Sum {
  readonly base: Node;
  readonly offset: number;
  readonly isExact: boolean;
}

const MAX_OFFSET = 1 << 20;

export function asSum(value: Node): Sum {
  let [base, offset, isExact] = [value, 0, true];
  while (isInt(base, IntOp.Add) || isInt(base, IntOp.Subtract)) {
    const term = wordOf(base.inputs[1]);
    if (term === undefined || Math.abs(offset) + Math.abs(term) > MAX_OFFSET) break;
    offset += base.detail === IntOp.Add ? term : -term;
    isExact &&= base.isExact || base.test !== undefined;
    base = base.inputs[0];
  }
  return { base, offset, isExact };
}

/** The step of a loop's phi, if every way round adds the same, and else 0. */
export function stepOf(phi: Node): number {
  if (phi.op !== Low.Phi || !phi.block!.isHeader) return 0;
  const sums = phi.inputs.slice(1).map(asSum);
  return sums.every(({ base, offset }) => base === phi && offset === sums[0].offset) ? sums[0].offset : 0;
}

/** 1 if a loop's phi never falls, -1 if it never rises, and else 0. */
export function directionOf(phi: Node): number {
  const seen = new Set([phi]);
  const moves = (value: Node, sign: number): boolean => {
    const { base, offset, isExact } = asSum(value);
    if (!isExact || offset * sign < 0) return false;
    if (seen.has(base)) return true;
    seen.add(base);
    return (
      base.op === Low.Phi && phi.block!.loop!.contains(base.block) && base.inputs.every((input) => moves(input, sign))
    );
  };
  for (const sign of [1, -1]) {
    if (phi.inputs.slice(1).every((input) => moves(input, sign))) return sign;
    seen.clear();
    seen.add(phi);
  }
  return 0;
}
