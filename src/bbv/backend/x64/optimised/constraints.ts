/** What the instructions for each node need of the allocation of registers. */
import { Reg } from '../../../../asm';
import { Parameter } from '../../../../ir/ir';
import { Types } from '../../../../runtime/view';
import { FIRST_XMM, NOWHERE } from '../../../context';
import type { RegisterFile } from '../../graph';
import { Low, NO_ADDRESS, type Node } from '../../nodes';
import { commutes, IntOp } from '../../operands';
import { helperRegisters } from '../call-sequences';
import { bankOf, Generic, RECEIVER_REGISTERS } from '../conventions';
import { isPowerOfTwo } from '../integers';

const EVERY_REGISTER = -1;
const DIVIDING = (1 << Reg.rax) | (1 << Reg.rdx);
const KEPT_BY_C = (1 << Reg.rbx) | (1 << Reg.r12) | (1 << Reg.r13) | (1 << Reg.r14);

/** Whether it takes the processor's division, which works in rax and rdx. */
export function divides({ op, detail, inputs, isExact }: Node): boolean {
  if (op === Low.DoubleRemainder) return inputs[1].constant === undefined || !isPowerOfTwo(inputs[1].low);
  const isDivision = op === Low.Int && (detail === IntOp.Divide || detail === IntOp.Remainder);
  return isDivision && (!isExact || inputs[1].constant === undefined);
}

export const X64_REGISTERS: RegisterFile = {
  bankOf,

  clobbers(node) {
    if (node.op === Low.CallMathematics) return ~KEPT_BY_C;
    return node.op === Low.Call || node.op === Low.CallHelper ? EVERY_REGISTER : divides(node) ? DIVIDING : 0;
  },

  resultRegister(node) {
    if (node.callee !== undefined) return node.types === Types.Float64 ? FIRST_XMM : Generic.Result;
    return !divides(node) ? NOWHERE : node.op === Low.Int && node.detail === IntOp.Divide ? Reg.rax : Reg.rdx;
  },

  argumentRegister({ callee }, position) {
    if (callee?.kind === 'helper') return helperRegisters(callee.name)[position];
    if (callee?.kind !== 'entry' && callee?.kind !== 'value') return NOWHERE;
    const inputs = callee.kind === 'entry' ? callee.entry.inputs : callee.signature?.inputs;
    if (inputs !== undefined) return inputs[position]?.register ?? NOWHERE;
    return position < Parameter.First ? RECEIVER_REGISTERS[position] : NOWHERE;
  },

  mayOverwrite({ op, detail, memoryOperand }, position) {
    if (op === Low.Int) return position === 0 || (position === 1 && commutes(detail) && memoryOperand === NO_ADDRESS);
    if (op === Low.Select) return position >= 2;
    return op !== Low.Argument && op !== Low.ChosenArgument;
  },

  canRestore({ op, detail, inputs, memoryOperand }) {
    const isSum = op === Low.Int && (detail === IntOp.Add || detail === IntOp.Subtract);
    return isSum && inputs[0] !== inputs[1] && memoryOperand === NO_ADDRESS && !inputs.some((input) => input.isBoxed);
  },
};
