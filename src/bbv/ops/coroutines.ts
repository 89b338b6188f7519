/**
 * Suspending and resuming. A frame is Values: the code offset to resume at, then one entry for each name. Each
 * compiled `suspend` has its own resume code, so the types known there are still known afterwards.
 */
import { indexed, Reg, type Address } from '../../asm';
import { CELLS, CODE_SIZE } from '../../runtime/layout';
import { NO_REF, Tag, Types } from '../../runtime/tags';
import { HEAP, SCRATCH, tagWord } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { Context } from '../context/context';
import { Value } from '../context/value';
import type { Outcome } from '../functions/inline-frame';
import { rejoin } from '../versioning/choice';
import { emitVersionedPrologue } from '../versioning/entries';
import { allocateValues } from './allocation';
import { emitBarriers, mayBeYoung } from './barriers';
import { awaitReturn, saveLiveValues, UNKNOWN_CALLEE } from './continuations';
import { emitReturn } from './control';
import type { Generators } from './generator';
import { materialiseAll } from './virtuals';

const RESUME_OFFSET = CELLS.Vector.size;
export const FIRST_NAME = RESUME_OFFSET + 8;
export const FRAME_REGISTER = Reg.rdi;
export const SENT_REGISTER = Reg.rsi;

export const afterResuming: Outcome = (compiler) => {
  compiler.index++;
  rejoin(compiler, true);
};

/** Makes the frame resume at the code that follows the return which `leave` emits. */
export function emitResumePoint(compiler: Compiler, saved: Address, leave: () => void): void {
  const { asm } = compiler;
  emitBarriers(compiler, saved, FIRST_NAME + 8 * compiler.frame.end);
  asm.storeImm32(saved.plus(RESUME_OFFSET + 4), tagWord(Tag.Int32));
  asm.storeImm32(saved.plus(RESUME_OFFSET), 0);
  const offsetEnd = asm.position;
  leave();
  asm.reserve(32);
  asm.patchWord(offsetEnd - 4, asm.position);
}

/** No later `suspend` need overwrite an entry, which would then keep its value alive. This makes a double of it. */
export function emitForgetting({ asm }: Compiler, entry: Address): void {
  asm.storeImm32(entry.plus(4), 0);
}

export const COROUTINES = {
  newFrame(compiler, instruction) {
    compiler.define(instruction, allocateValues(compiler, instruction, Value.int(compiler.frame.end + 1)));
  },

  suspend(compiler, instruction) {
    const { registers } = compiler;
    materialiseAll(compiler, compiler.context.names);
    const [saved, result] = instruction.operands.map((operand) => compiler.retained(operand));
    compiler.killOperands(instruction);
    const { names } = compiler.context;
    const start = registers.field(saved, 0);
    names.forEach((value, name) => {
      if (value === undefined || value.constant !== undefined || value === saved || names.indexOf(value) < name) return;
      registers.storeBoxed(start.plus(FIRST_NAME + 8 * name), value);
    });
    emitResumePoint(compiler, start, () => emitReturn(compiler, result));
    registers.endInstruction();

    const context = (compiler.context = registers.context = new Context());
    emitVersionedPrologue(compiler);
    const resumed = new Value(Types.Cell);
    const sent = new Value(Types.Any);
    resumed.uses++;
    context.place(resumed, FRAME_REGISTER);
    context.place(sent, SENT_REGISTER);
    compiler.bindResult(instruction, sent);
    names.forEach((value, name) => {
      if (value === undefined) return;
      const first = names.indexOf(value);
      if (value === saved || first < name) return context.bind(name, value === saved ? resumed : context.names[first]);
      const restored = value.copy();
      restored.shape = NO_REF;
      context.bind(name, restored);
      const entry = registers.field(resumed, FIRST_NAME + 8 * name);
      registers.loadInto(restored, entry);
      if (mayBeYoung(restored)) emitForgetting(compiler, entry);
      registers.endInstruction();
    });
    context.release(resumed);
    compiler.stopAt(compiler.here(afterResuming));
  },

  resume(compiler, instruction) {
    const { asm, context, transfer } = compiler;
    const inputs = instruction.operands.map((operand) => compiler.valueOf(operand));
    compiler.registers.narrow(inputs[0], Types.Cell);
    saveLiveValues(compiler, instruction, inputs);
    transfer.toRegister(inputs[0], FRAME_REGISTER, Types.Cell);
    transfer.toRegister(inputs[1], SENT_REGISTER, Types.Any);
    transfer.run();
    for (const input of inputs) context.release(input);
    asm.mov32(SCRATCH, indexed(HEAP, FRAME_REGISTER, 0, RESUME_OFFSET));
    asm.lea64(SCRATCH, indexed(HEAP, SCRATCH, 0, -CODE_SIZE));
    asm.callIndirect(SCRATCH);
    awaitReturn(compiler, UNKNOWN_CALLEE);
  },
} satisfies Generators;
