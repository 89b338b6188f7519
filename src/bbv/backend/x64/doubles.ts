/** Arithmetic, comparison and conversion of doubles, which stay in xmm registers. */
import { Alu, Condition, FloatOp, negated, Reg, Rounding, Shift, type Xmm, type XmmOrAddress } from '../../../asm';
import { Types } from '../../../runtime/view';
import { PAYLOAD_BITS, type Value } from '../../context';
import type { Outcome } from '../../functions';
import type { DoubleOps } from '../backend';
import { DoubleFunction, Relation, type DoubleOp, type Test } from '../operands';
import type { CodeSpace, Emitter } from './code-space';
import { IDLE_XMM, SCRATCH, SCRATCH_XMM, xmmOf } from './conventions';
import { conditionOf, holdsIf } from './exits';
import { Family } from './family';
import { isPowerOfTwo } from './integers';

/** By DoubleOp, and by the first four of DoubleFunction. */
export const FLOAT_OPS = [FloatOp.Add, FloatOp.Sub, FloatOp.Mul, FloatOp.Div];
const ROUNDINGS = [Rounding.NearestEven, Rounding.Down, Rounding.Up, Rounding.TowardZero];

/** Leaves all ones in the scratch register if they are equal, and else zero. `ucomisd` would need two flags, for NaN. */
export function compareForEquality(asm: Emitter, left: Xmm, right: XmmOrAddress): Condition {
  asm.equalityMask(SCRATCH_XMM, left, right);
  asm.doubleToBits(SCRATCH, SCRATCH_XMM);
  asm.test32(SCRATCH, SCRATCH);
  return Condition.NotEqual;
}

/** The double that the int32 stands for is left in the scratch register. */
export function truncateAndBack(asm: Emitter, to: Reg, from: Xmm): void {
  asm.truncateToInt32(to, from);
  asm.int32ToDouble(SCRATCH_XMM, IDLE_XMM, to);
}

export function applyFunction(code: CodeSpace, op: DoubleFunction, to: Xmm, from: Xmm): void {
  const asm = code.inline;
  if (op < ROUNDINGS.length) return asm.roundDouble(ROUNDINGS[op], to, from);
  if (op === DoubleFunction.Negate) return asm.xorDouble(to, from, code.signBit);
  if (op === DoubleFunction.Abs) return asm.andDouble(to, from, code.allButSignBit);
  if (op === DoubleFunction.Sqrt) return asm.floatOp(FloatOp.Sqrt, to, from, from);
  asm.floatOp(FloatOp.ToSingle, to, from, from);
  asm.singleToDouble(to, to, to);
}

export class Doubles extends Family implements DoubleOps {
  fromNumber(result: Value, x: Value): void {
    const { code, registers } = this;
    const from = registers.load(x);
    const to = xmmOf(registers.assign(result));
    this.asm.bitsToDouble(to, from);
    const end = code.branch(Types.Int32, conditionOf(this.tests.hasTypes(x, Types.Int32)), code.outlined.position);
    code.outlined.int32ToDouble(to, IDLE_XMM, from);
    code.outlined.jump(end);
  }

  fromUnsigned(result: Value, x: Value): void {
    const from = this.registers.payload(x);
    this.asm.int64ToDouble(xmmOf(this.registers.assign(result)), IDLE_XMM, from);
  }

  compute(result: Value, op: DoubleOp, x: Value, y: Value): void {
    const { registers } = this;
    const left = registers.double(x);
    const right = registers.doubleOperand(y);
    this.asm.floatOp(FLOAT_OPS[op], xmmOf(registers.assignReusing(result, x, y)), left, right);
  }

  apply(result: Value, op: DoubleFunction, x: Value): void {
    const from = this.registers.double(x);
    applyFunction(this.code, op, xmmOf(this.registers.assignReusing(result, x)), from);
  }

  highBits(result: Value, x: Value): void {
    const from = this.registers.double(x);
    const to = this.registers.assign(result);
    this.asm.doubleToBits(to, from);
    this.asm.shiftImm64(Shift.Right, to, PAYLOAD_BITS);
  }

  compare(x: Value, relation: Relation, y: Value): Test {
    const { asm, registers } = this;
    if (relation === Relation.Equal)
      return holdsIf(compareForEquality(asm, registers.double(x), registers.doubleOperand(y)));
    // With the operands swapped, a NaN makes "above" false.
    asm.compareDoubles(registers.double(y), registers.doubleOperand(x));
    return holdsIf(relation === Relation.Less ? Condition.Above : Condition.AboveOrEqual);
  }

  toExactInt(result: Value, x: Value, exit: Outcome): void {
    const { asm, registers } = this;
    const from = registers.double(x);
    truncateAndBack(asm, registers.assign(result), from);
    this.exits.exitIf(negated(compareForEquality(asm, SCRATCH_XMM, from)), 'exactnessCheck', exit);
  }

  truncate(result: Value, x: Value, exit: Outcome): void {
    const { asm, registers } = this;
    const from = registers.doubleOperand(x);
    const to = registers.assign(result);
    asm.truncateToInt64(to, from);
    // Failure gives the lowest integer, the only one from which subtracting 1 overflows.
    asm.aluImm64(Alu.Cmp, to, 1);
    this.exits.exitIf(Condition.Overflow, 'exactnessCheck', exit);
    asm.mov32(to, to);
  }

  remainder(result: Value, x: Value, divisor: Value, exit: Outcome): void {
    const { asm, registers } = this;
    registers.vacate(Reg.rax, Reg.rdx);
    const from = registers.double(x);
    const by = divisor.constant !== undefined && isPowerOfTwo(divisor.low) ? undefined : registers.payload(divisor);
    asm.truncateToInt64(Reg.rax, from);
    asm.int64ToDouble(SCRATCH_XMM, IDLE_XMM, Reg.rax);
    // Inequality leaves a mask of zero, which then fails the test for a positive number.
    asm.cmov64(negated(compareForEquality(asm, SCRATCH_XMM, from)), Reg.rax, SCRATCH);
    asm.aluImm64(Alu.Cmp, Reg.rax, 0);
    this.exits.exitIf(Condition.LessOrEqual, 'exactnessCheck', exit);
    if (by === undefined) {
      asm.aluImm32(Alu.And, Reg.rax, divisor.low - 1);
    } else {
      asm.movImm32(Reg.rdx, 0);
      asm.div64(by);
    }
    registers.claim(result, by === undefined ? Reg.rax : Reg.rdx);
  }
}
