/** 32-bit arithmetic. */
import { Alu, at, Condition, indexed, Reg, Shift } from '../../../asm';
import { Types } from '../../../runtime/view';
import { NOWHERE, type Value } from '../../context';
import type { Outcome, OutcomeOf } from '../../functions';
import type { IntOps } from '../backend';
import { Check, commutes, IntOp } from '../operands';
import type { Emitter } from './code-space';
import { SCRATCH } from './conventions';
import { Family } from './family';

/** By IntOp. */
export const ALU: Partial<Record<IntOp, Alu>> = {
  [IntOp.Add]: Alu.Add,
  [IntOp.Subtract]: Alu.Sub,
  [IntOp.And]: Alu.And,
  [IntOp.Or]: Alu.Or,
  [IntOp.Xor]: Alu.Xor,
};
export const SHIFT_COUNT_MASK = 31;

export function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

/** In place, of a dividend that is not negative. */
export function divideByConstant(asm: Emitter, to: Reg, divisor: number, wantsRemainder: boolean): void {
  const bits = 32 - Math.clz32(divisor - 1);
  if (isPowerOfTwo(divisor))
    return wantsRemainder ? asm.aluImm32(Alu.And, to, divisor - 1) : asm.shiftImm32(Shift.Right, to, bits);
  // For a 31-bit dividend, multiplying by the reciprocal, rounded up to 32 bits, gives the exact quotient.
  asm.movImm32(SCRATCH, Number((1n << BigInt(31 + bits)) / BigInt(divisor)) + 1);
  asm.imul64(SCRATCH, to);
  asm.shiftImm64(Shift.Right, SCRATCH, 31 + bits);
  if (!wantsRemainder) return asm.mov32(to, SCRATCH);
  asm.imulImm32(SCRATCH, SCRATCH, divisor);
  asm.alu32(Alu.Sub, to, SCRATCH);
}

/** A MultiplyHigh or a Borrow, in place. Both registers are zero above their words. */
export function takeUpperBits(asm: Emitter, op: IntOp, to: Reg, right: Reg): void {
  if (op === IntOp.Borrow) asm.alu64(Alu.Sub, to, right);
  else asm.imul64(to, right);
  asm.shiftImm64(Shift.Right, to, op === IntOp.Borrow ? 63 : 32);
}

export class Integers extends Family implements IntOps {
  compute(result: Value, op: IntOp, x: Value, y: Value, setsFlags = false): void {
    const swaps = y.constant === undefined && commutes(op) && this.cursor.isLastUse(y);
    const left = swaps ? y : x;
    const right = swaps ? x : y;
    if (op === IntOp.Add && !setsFlags) this.add(result, left, right);
    else if (op === IntOp.Multiply) this.multiply(result, left, right);
    else if (op === IntOp.ShiftLeft) this.shift(result, Shift.Left, x, y);
    else if (op === IntOp.ShiftRight) this.shift(result, Shift.RightSigned, x, y);
    else if (op === IntOp.ShiftRightUnsigned) this.shift(result, Shift.Right, x, y);
    else if (op === IntOp.Divide || op === IntOp.Remainder) this.divide(result, x, y, op === IntOp.Remainder);
    else if (op === IntOp.MultiplyHigh || op === IntOp.Borrow) this.upperBits(result, op, x, y);
    else this.alu(result, ALU[op] as Alu, left, right);
  }

  attempt(result: Value, op: IntOp, x: Value, y: Value, checks: Check, exit: Outcome): void {
    const { cursor, exits } = this;
    const mayOverflow = (checks & Check.Overflow) !== 0;
    // Optimised code jumps to the stubs of recorded code with its operands whole.
    const isApart = op === IntOp.Multiply || exits.newStubs !== undefined;
    const operand = isApart ? undefined : this.findOverwritable(op);
    if (operand !== undefined) {
      const wasAddition = op === IntOp.Add;
      const overwritten = this.addInPlace(operand, wasAddition);
      if (mayOverflow)
        exits.exitIf(Condition.Overflow, 'overflowCheck', { kind: 'undo', operand, wasAddition, then: exit });
      this.registers.assignOver(result, overwritten);
    } else if ((checks & Check.MinusZero) === 0) {
      this.compute(result, op, x, y, mayOverflow);
      if (mayOverflow) exits.exitIf(Condition.Overflow, 'overflowCheck', exit);
    } else {
      cursor.context.keeping([x, y], () => {
        this.attempt(result, op, x, y, checks & Check.Overflow, exit);
        this.exitOnMinusZero(result, x, y, exit);
      });
    }
  }

  /** Restores the operand that an attempt overwrote. What the stopped guest holds there is the wrapped result. */
  undo({ operand, wasAddition }: OutcomeOf<'undo'>): void {
    this.addInPlace(operand, !wasAddition).seen = undefined;
    this.cursor.passStop();
  }

  countLeadingZeros(result: Value, x: Value): void {
    const from = this.registers.payloadOperand(x);
    this.asm.lzcnt32(this.registers.assign(result), from);
  }

  retag(result: Value, x: Value): void {
    const from = this.registers.payloadOperand(x);
    this.asm.mov32(this.registers.assignReusing(result, x), from);
  }

  /** Starts a two-address instruction: the result's register, holding `x`. */
  private copyOf(result: Value, x: Value): Reg {
    const { asm, registers } = this;
    if (x.constant) {
      const to = registers.assign(result);
      asm.movImm32(to, x.low);
      return to;
    }
    const from = registers.payloadOperand(x);
    const to = registers.assignReusing(result, x);
    if (to !== from) asm.mov32(to, from);
    return to;
  }

  private alu(result: Value, op: Alu, x: Value, y: Value): void {
    const right = y.constant === undefined ? this.registers.payloadOperand(y) : undefined;
    const to = this.copyOf(result, x);
    if (right === undefined) this.asm.aluImm32(op, to, y.low);
    else this.asm.alu32(op, to, right);
  }

  /** `lea` needs no copy, but sets no flags. */
  private add(result: Value, x: Value, y: Value): void {
    const { asm, registers } = this;
    if (x.register === NOWHERE || (y.constant === undefined && y.register === NOWHERE))
      return this.alu(result, Alu.Add, x, y);
    const left = registers.payload(x);
    const address = y.constant === undefined ? indexed(left, registers.payload(y), 0, 0) : at(left, y.low);
    asm.lea32(registers.assignReusing(result, x), address);
  }

  private multiply(result: Value, x: Value, y: Value): void {
    const { asm, registers } = this;
    const from = registers.payloadOperand(y.constant === undefined ? y : x);
    if (y.constant === undefined) asm.imul32(this.copyOf(result, x), from);
    else asm.imulImm32(registers.assignReusing(result, x), from, y.low);
  }

  private upperBits(result: Value, op: IntOp, x: Value, y: Value): void {
    const right = this.registers.payload(y);
    takeUpperBits(this.asm, op, this.copyOf(result, x), right);
  }

  private shift(result: Value, kind: Shift, x: Value, y: Value): void {
    const { asm, registers } = this;
    if (y.constant) return asm.shiftImm32(kind, this.copyOf(result, x), y.low & SHIFT_COUNT_MASK);
    const count = registers.payload(y);
    const from = registers.payloadOperand(x);
    asm.shift32(kind, registers.assignReusing(result, x), from, count);
  }

  private divide(result: Value, x: Value, y: Value, wantsRemainder: boolean): void {
    const { asm, registers } = this;
    if (y.constant === undefined || x.low < 0) {
      registers.vacate(Reg.rax, Reg.rdx);
      const divisor = registers.payloadOperand(y);
      asm.mov32(Reg.rax, registers.payloadOperand(x));
      asm.cdq();
      asm.idiv32(divisor);
      return registers.claim(result, wantsRemainder ? Reg.rdx : Reg.rax);
    }
    divideByConstant(asm, this.copyOf(result, x), y.low, wantsRemainder);
  }

  /** The position of an operand whose register is needed only if the attempt fails. */
  private findOverwritable(op: IntOp): number | undefined {
    const { cursor } = this;
    const { dead, operands: passed } = cursor.block.edges[0];
    for (let position = 0; position < (commutes(op) ? 2 : 1); position++) {
      const value = cursor.operand(position);
      const other = cursor.operand(1 - position);
      if (value.register === NOWHERE || value.constant || value === other) continue;
      if (value.types !== Types.Int32 || other.types !== Types.Int32) continue;
      if (!passed.includes(cursor.instruction.operands[position]) && cursor.isLastUse(value, dead)) return position;
    }
    return undefined;
  }

  private addInPlace(position: number, isAddition: boolean): Value {
    const { asm, cursor, registers } = this;
    const op = isAddition ? Alu.Add : Alu.Sub;
    const value = cursor.operand(position);
    const other = cursor.operand(1 - position);
    const to = registers.load(value);
    if (other.constant === undefined) asm.alu32(op, to, registers.payloadOperand(other));
    else asm.aluImm32(op, to, other.low);
    return value;
  }

  /** A product is -0 when it is zero and a factor is negative. */
  private exitOnMinusZero(product: Value, x: Value, y: Value, exit: Outcome): void {
    const { asm, code, exits, registers } = this;
    const { outlined } = code;
    const register = registers.payload(product);
    const left = registers.payloadOperand(x);
    if (y.constant) {
      asm.aluImm32(Alu.Cmp, left, 0);
      return void exits.exitIf(y.low === 0 ? Condition.Less : Condition.Equal, 'minusZeroCheck', exit);
    }
    const right = registers.payloadOperand(y);
    const stub = exits.newStub(this.cursor.here(exit));
    asm.test32(register, register);
    const end = code.branch('minusZeroCheck', Condition.Equal, outlined.position);
    outlined.mov32(SCRATCH, left);
    outlined.alu32(Alu.Or, SCRATCH, right);
    code.branch('minusZeroCheck', Condition.NoSign, end, outlined);
    stub.jumpEnd = outlined.jump(stub.address);
  }
}
