/**
 * The frame of cold code. Each live value is boxed in the stack slot that has its name's number, and nothing is known
 * of it. That is the same everywhere, so cold code is compiled with an empty context and each block has one version.
 */
import { Alu, at, Reg, type Address } from '../../asm';
import { NO_SLOT, NO_VALUE, type Block, type Edge, type Instruction, type IrFunction, type Operand } from '../../ir/ir';
import { findLiveValues } from '../../ir/liveness';
import { Types, type Tag } from '../../runtime/tags';
import { SCRATCH, slotAddress } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { Context } from '../context/context';
import { Origin, Value } from '../context/value';
import type { CompiledFunction } from '../functions/compiled-function';
import { emitPrologue } from '../versioning/entries';

/** After the names come the count of arguments, and the arguments of calls. */
export function frameSlotsOf({ ir, maxOperands }: CompiledFunction): number {
  return Context.frameSizeFor(ir.slotCount + 1 + maxOperands);
}

export function argumentCountAddress({ ir }: CompiledFunction): Address {
  return slotAddress(ir.slotCount);
}

export function emitColdPrologue(compiler: Compiler): void {
  const { fn } = compiler.frame;
  // An edge may push as many values as there are slots.
  emitPrologue(compiler, frameSlotsOf(fn), fn.ir.slotCount);
}

export function restoreStackPointer({ asm, frame }: Compiler): void {
  asm.lea64(Reg.rsp, at(Reg.rbp, -8 * frameSlotsOf(frame.fn)));
}

export function loadOperand(compiler: Compiler, to: Reg, operand: Operand): void {
  const { fn } = compiler.frame;
  if (operand >= 0) compiler.asm.mov64(to, slotAddress(fn.ir.slots[operand]));
  else compiler.registers.boxConstant(to, compiler.functions.constant(fn, ~operand));
}

export function loadPayload(compiler: Compiler, to: Reg, operand: Operand): void {
  const { fn } = compiler.frame;
  if (operand >= 0) compiler.asm.mov32(to, slotAddress(fn.ir.slots[operand]));
  else compiler.asm.movImm32(to, compiler.functions.constant(fn, ~operand).payload);
}

export function box({ asm, code }: Compiler, payload: Reg, tag: Tag): void {
  asm.alu64(Alu.Or, payload, code.tagBits(tag));
}

export function storeResult({ asm, frame }: Compiler, { result }: Instruction, from: Reg): void {
  const slot = result === NO_VALUE ? NO_SLOT : frame.fn.ir.slots[result];
  if (slot !== NO_SLOT) asm.store64(slotAddress(slot), from);
}

/** An operand as the versioner's own tests take it. */
export function operandAsValue(compiler: Compiler, operand: Operand): Value {
  if (operand < 0) return compiler.valueOf(operand);
  const value = Value.from(Origin.ColdCode, Types.Any);
  value.slot = compiler.frame.fn.ir.slots[operand];
  return value;
}

/** Sets the parameters of an edge's target, from this one on, all at once. */
export function passOperands(compiler: Compiler, { operands, target }: Edge, firstParameter: number): void {
  const { asm } = compiler;
  const { slots } = compiler.frame.fn.ir;
  const waiting: number[] = [];
  for (let index = 0; index < operands.length; index++) {
    const slot = slots[target.parameters[firstParameter + index]];
    if (slot === NO_SLOT || (operands[index] >= 0 && slots[operands[index]] === slot)) continue;
    if (waiting.length > 0) asm.push(SCRATCH);
    loadOperand(compiler, SCRATCH, operands[index]);
    waiting.push(slot);
  }
  if (waiting.length > 0) asm.store64(slotAddress(waiting.pop() as number), SCRATCH);
  while (waiting.length > 0) asm.popTo(slotAddress(waiting.pop() as number));
}

/** The names that are live before an instruction. */
export function liveNames(fn: CompiledFunction, block: Block, index: number): Set<number> {
  const { slots, slotCount, readsArguments, blocks }: IrFunction = fn.ir;
  fn.liveValues ??= findLiveValues(blocks, slots.length);
  const live = new Set<number>([...fn.liveValues[block.id], ...block.parameters].map((value) => slots[value]));
  for (const { result, dead } of block.instructions.slice(0, index)) {
    if (result !== NO_VALUE) live.add(slots[result]);
    for (const slot of dead) live.delete(slot);
  }
  if (readsArguments) live.add(slotCount);
  live.delete(NO_SLOT);
  return live;
}

/** The frame at the start of a block, as a context from which the versioner can go on. */
export function describeFrame(fn: CompiledFunction, block: Block): Context {
  const context = new Context();
  context.frameSlots = frameSlotsOf(fn);
  for (const name of liveNames(fn, block, 0)) {
    const value = Value.from(Origin.ColdCode, name === fn.ir.slotCount ? Types.Int32 : Types.Any);
    context.bind(name, value);
    context.occupy(value, name);
  }
  return context;
}
