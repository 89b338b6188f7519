/**
 * The frame of cold code. Each live value is boxed in the stack slot that has its name's number, and nothing is known
 * of it. That is the same everywhere, so cold code is compiled with an empty context and each block has one version.
 */
import { Alu, at, Reg } from '../../asm';
import type { Address } from '../../asm';
import { NO_SLOT, NO_VALUE } from '../../ir/ir';
import type { Block, Edge, Instruction, IrFunction, Operand } from '../../ir/ir';
import { findLiveValues } from '../../ir/liveness';
import { Types } from '../../runtime/tags';
import type { Tag } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import { Context } from '../context';
import { SCRATCH, slotAddress } from '../conventions';
import { emitPrologue } from '../entries';
import type { Unit } from '../unit';
import { Origin, Value } from '../value';

/** After the names come the count of arguments, and the arguments of calls. */
export function frameSlotsOf({ ir, maxOperands }: Unit): number {
  return Context.frameSizeFor(ir.slotCount + 1 + maxOperands);
}

export function argumentCountAddress({ ir }: Unit): Address {
  return slotAddress(ir.slotCount);
}

export function emitColdPrologue(compiler: Compiler): void {
  const { unit } = compiler.site;
  // An edge may push as many values as there are slots.
  emitPrologue(compiler, frameSlotsOf(unit), unit.ir.slotCount);
}

export function restoreStackPointer({ asm, site }: Compiler): void {
  asm.lea64(Reg.rsp, at(Reg.rbp, -8 * frameSlotsOf(site.unit)));
}

export function loadOperand(compiler: Compiler, to: Reg, operand: Operand): void {
  const { unit } = compiler.site;
  if (operand >= 0) compiler.asm.mov64(to, slotAddress(unit.ir.slots[operand]));
  else compiler.registers.boxConstant(to, compiler.units.constant(unit, ~operand));
}

export function loadPayload(compiler: Compiler, to: Reg, operand: Operand): void {
  const { unit } = compiler.site;
  if (operand >= 0) compiler.asm.mov32(to, slotAddress(unit.ir.slots[operand]));
  else compiler.asm.movImm32(to, compiler.units.constant(unit, ~operand).payload);
}

export function box({ asm, code }: Compiler, payload: Reg, tag: Tag): void {
  asm.alu64(Alu.Or, payload, code.tagBits(tag));
}

export function storeResult({ asm, site }: Compiler, { result }: Instruction, from: Reg): void {
  const slot = result === NO_VALUE ? NO_SLOT : site.unit.ir.slots[result];
  if (slot !== NO_SLOT) asm.store64(slotAddress(slot), from);
}

/** An operand as the versioner's own tests take it. */
export function operandAsValue(compiler: Compiler, operand: Operand): Value {
  if (operand < 0) return compiler.valueOf(operand);
  const value = Value.from(Origin.ColdCode, Types.Any);
  value.slot = compiler.site.unit.ir.slots[operand];
  return value;
}

/** Sets the parameters of an edge's target, from this one on, all at once. */
export function passOperands(compiler: Compiler, { operands, target }: Edge, firstParameter: number): void {
  const { asm } = compiler;
  const { slots } = compiler.site.unit.ir;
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
export function liveNames(unit: Unit, block: Block, index: number): Set<number> {
  const { slots, slotCount, readsArguments, blocks }: IrFunction = unit.ir;
  unit.liveValues ??= findLiveValues(blocks, slots.length);
  const live = new Set<number>([...unit.liveValues[block.id], ...block.parameters].map((value) => slots[value]));
  for (const { result, dead } of block.instructions.slice(0, index)) {
    if (result !== NO_VALUE) live.add(slots[result]);
    for (const slot of dead) live.delete(slot);
  }
  if (readsArguments) live.add(slotCount);
  live.delete(NO_SLOT);
  return live;
}

/** The frame at the start of a block, as a context from which the versioner can go on. */
export function describeFrame(unit: Unit, block: Block): Context {
  const context = new Context();
  context.frameSlots = frameSlotsOf(unit);
  for (const name of liveNames(unit, block, 0)) {
    const value = Value.from(Origin.ColdCode, name === unit.ir.slotCount ? Types.Int32 : Types.Any);
    context.bind(name, value);
    context.occupy(value, name);
  }
  return context;
}
