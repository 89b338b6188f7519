/**
 * The frame of cold code. Each live value is boxed in the stack slot that has its name's number, and nothing is known
 * of it. That is the same everywhere, so cold code is compiled with an empty context and each block has one version.
 */
import { NO_SLOT, NO_VALUE, type Block } from '../../ir/ir';
import { findLiveValues } from '../../ir/liveness';
import { Types } from '../../runtime/view';
import { coldFrameSlots } from '../backend/x64';
import { Context, Origin, Value } from '../context';
import type { CompiledFunction, Spot } from '../functions';

/** The names that are live before an instruction. */
function liveNames(fn: CompiledFunction, block: Block, index: number): Set<number> {
  const { slots, slotCount, readsArguments, blocks } = fn.ir;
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

/** Those that outlive an instruction. Its result is not there yet. */
export function namesLiveAcross({ frame: { fn }, block, index }: Spot): Set<number> {
  const live = liveNames(fn, block, index + 1);
  const { result } = block.instructions[index];
  if (result !== NO_VALUE) live.delete(fn.ir.slots[result]);
  return live;
}

/** The frame at the start of a block, as a context from which the versioner can go on. */
export function describeFrame(fn: CompiledFunction, block: Block): Context {
  const context = new Context(coldFrameSlots(fn));
  for (const name of liveNames(fn, block, 0)) {
    const value = Value.from(Origin.ColdCode, name === fn.ir.slotCount ? Types.Int32 : Types.Any);
    context.bind(name, value);
    context.occupy(value, name);
  }
  return context;
}
