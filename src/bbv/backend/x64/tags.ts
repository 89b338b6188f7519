/** Tests of a boxed value's tag. They need only the scratch register, which may hold the upper half already. */
import { Alu, Condition, Shift, type Reg, type RegOrAddress } from '../../../asm';
import { Tag, TAG_BASE, Types } from '../../../runtime/view';
import { isOneType, tagOf } from '../../context';
import type { CodeSpace, Emitter } from './code-space';
import { SCRATCH, tagWord } from './conventions';

function lowestTag(types: Types): Tag {
  return tagOf(types & -types);
}

/** Of an object, null and undefined, only the first has a payload. */
export function isToldByPayload(known: Types, types: Types): boolean {
  const isOfObject = (known & types) === Types.Object || (known & ~types) === Types.Object;
  return isOfObject && (known & ~Types.Nullish) === Types.Object;
}

/** Doubles have every upper half up to their own tag's, so a set with them in is a range. */
export function compareUpperHalf(code: CodeSpace, upper: RegOrAddress, known: Types, types: Types): Condition {
  const asm = code.inline;
  const wanted = known & types;
  const others = known & ~types;
  const compareHighest = (set: Types, condition: Condition): Condition => {
    asm.aluImm32(Alu.Cmp, upper, tagWord(tagOf(set)));
    return condition;
  };
  if (isOneType(wanted) && wanted !== Types.Float64) return compareHighest(wanted, Condition.Equal);
  if (isOneType(others) && others !== Types.Float64) return compareHighest(others, Condition.NotEqual);
  if (tagOf(wanted) < lowestTag(others)) return compareHighest(wanted, Condition.BelowOrEqual);
  if (tagOf(others) < lowestTag(wanted)) return compareHighest(others, Condition.Above);
  const lowest = lowestTag(wanted);
  if (upper !== SCRATCH) asm.mov32(SCRATCH, upper);
  if (lowest !== Tag.Float64 && (others & ((2 << tagOf(wanted)) - (1 << lowest))) === 0) {
    asm.aluImm32(Alu.Sub, SCRATCH, tagWord(lowest));
    asm.aluImm32(Alu.Cmp, SCRATCH, tagOf(wanted) - lowest);
    return Condition.BelowOrEqual;
  }
  // The lower half of a tag's bits is zero, which is a double's tag. The least doubles hold any word in theirs.
  asm.aluImm32(Alu.Add, SCRATCH, -TAG_BASE);
  asm.cmov32(Condition.AboveOrEqual, SCRATCH, code.tagBits(Tag.Float64));
  asm.shift32(Shift.Right, SCRATCH, code.double(wanted * Number.MIN_VALUE), SCRATCH);
  asm.testImm32(SCRATCH, 1);
  return Condition.NotEqual;
}

/** The set of just its tag. */
export function loadTypes(asm: Emitter, to: Reg, upper: RegOrAddress): void {
  if (upper !== SCRATCH) asm.mov32(SCRATCH, upper);
  asm.movImm32(to, Tag.Float64);
  asm.aluImm32(Alu.Add, SCRATCH, -TAG_BASE);
  asm.cmov32(Condition.AboveOrEqual, SCRATCH, to);
  asm.movImm32(to, 1);
  asm.shift32(Shift.Left, to, to, SCRATCH);
}
