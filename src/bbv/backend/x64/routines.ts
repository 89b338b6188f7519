/** The code that belongs to no one function. */
import { Alu, Condition, negated, Reg, Shift } from '../../../asm';
import { Parameter } from '../../../ir/ir';
import { CODE_SIZE, Offset, Tag, Types } from '../../../runtime/view';
import { PAYLOAD_BITS } from '../../context';
import { Chunk, type Signature } from '../../functions';
import { ExitKind } from '../exit-table';
import { inCell, outgoingAddress } from './addresses';
import type { CodeSpace, Emitter } from './code-space';
import { Generic, RECEIVER_REGISTERS, SCRATCH, tagWord } from './conventions';
import type { Exits } from './exits';
import type { Registers } from './registers';
import { compareCallableKind } from './tests';
import type { Transfer } from './transfer';

/** Enough for the routine of cold calls to lie in one piece. */
const CALL_ROUTINE_ROOM = 128;

/** Puts the address of the code at the offset that a cell holds in the scratch register. */
export function loadCodeAddress(asm: Emitter, cell: Reg, offset: number): void {
  asm.mov32(SCRATCH, inCell(cell, offset));
  asm.lea64(SCRATCH, inCell(SCRATCH, -CODE_SIZE));
}

/** The same for the callee's generic entry point, or for one in its table. */
export function loadEntry(asm: Emitter, offset: number = Offset.entry): void {
  asm.mov32(SCRATCH, inCell(Generic.Callee, Offset.info));
  loadCodeAddress(asm, SCRATCH, offset);
}

export class Routines {
  /** Calls the code in the scratch register, and then leaves for the host. */
  readonly trampoline: number;
  /** Where a function's entry goes when the stack is full. */
  readonly stackOverflow: number;
  /** All cold calls of values go through it. It takes the callee boxed. */
  readonly coldCall: number;
  private readonly adapters = new Chunk(false);

  constructor(
    private readonly code: CodeSpace,
    private readonly registers: Registers,
    private readonly transfer: Transfer,
    exits: Exits,
  ) {
    const asm = code.inline;
    code.open(new Chunk(true));
    // At offset 0, where a FunctionInfo's `entry` points until it has code.
    exits.emit(asm, { kind: ExitKind.FirstCall });
    this.trampoline = asm.position;
    asm.callIndirect(SCRATCH);
    exits.emit(asm, { kind: ExitKind.Done });
    this.stackOverflow = asm.position;
    exits.emit(asm, { kind: ExitKind.StackOverflow });

    asm.reserve(CALL_ROUTINE_ROOM);
    const failure = asm.position;
    exits.emit(asm, { kind: ExitKind.NotCallable });
    this.coldCall = asm.position;
    asm.mov64(Reg.rcx, Generic.Callee);
    asm.shiftImm64(Shift.Right, Reg.rcx, PAYLOAD_BITS);
    asm.aluImm32(Alu.Cmp, Reg.rcx, tagWord(Tag.Object));
    code.branch(Types.Object, Condition.NotEqual, failure);
    asm.mov32(Reg.rcx, Generic.Callee);
    code.branch('callableTest', negated(compareCallableKind(asm, inCell(Reg.rcx, Offset.kind))), failure);
    asm.mov32(Generic.Callee, Reg.rcx);
    loadEntry(asm);
    asm.jumpIndirect(SCRATCH);
    code.close();
  }

  /** Passes a signature's inputs on to a generic entry point. The caller has left room for them on the stack. */
  adapterFor(signature: Signature): number {
    if (signature.adapter !== 0) return signature.adapter;
    const { code, registers, transfer } = this;
    const asm = code.inline;
    code.open(this.adapters);
    signature.adapter = asm.position;
    signature.inputs.forEach((input, index) => {
      // Past the return address.
      if (index >= Parameter.First) registers.storeBoxed(outgoingAddress(1 + index - Parameter.First), input);
      else if (index !== Parameter.Callee) transfer.toRegister(input, RECEIVER_REGISTERS[index], Types.Any);
    });
    transfer.run();
    asm.movImm32(Generic.Count, signature.inputs.length - Parameter.First);
    loadEntry(asm);
    asm.jumpIndirect(SCRATCH);
    code.close();
    return signature.adapter;
  }
}
