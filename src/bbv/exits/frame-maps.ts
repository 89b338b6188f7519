/**
 * Tells the collector which places of a frame hold references. Most calls never meet a collection, so a call's map is
 * worked out from its context only when the collector asks. An allocation and a call of C keep no context, so their
 * maps are made as they are emitted.
 */
import { Reg } from '../../asm';
import { NO_VALUE, Parameter, type Instruction } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { FrameFlag, Holds, registerHolding, slotHolding, type FrameMap } from '../../runtime/frame-format';
import { Types } from '../../runtime/tags';
import { GENERAL_REGISTERS } from '../backend/x64/conventions';
import { landColdly } from '../cold/flow';
import { frameSlotsOf, liveNames } from '../cold/frame';
import type { Compiler } from '../compiler';
import type { Context } from '../context/context';
import type { Value } from '../context/value';
import { UNKNOWN_COUNT, type InlineFrame, type Resumption } from '../functions/inline-frame';

const UNKNOWN_FRAME: FrameMap = [FrameFlag.Opaque | FrameFlag.ReadsArguments, 0];
const NOTHING = -1;

function holdingOfTypes(types: Types, mayBeAddress: boolean): number {
  const isBoxed = (types & (types - 1)) !== 0;
  if (mayBeAddress && (types & Types.Int32) !== 0) return isBoxed ? Holds.ValueOrAddress : Holds.Address;
  if ((types & Types.Reference) === 0) return NOTHING;
  return isBoxed ? Holds.Value : Holds.Reference;
}

/** Only the library holds addresses, so a value that the user's code has a name for is none. */
function holdingOf(value: Value, { names }: Context, innermost: InlineFrame): number {
  if (value.constant !== undefined) return NOTHING;
  let isUsers = false;
  for (let frame: InlineFrame | undefined = innermost; frame !== undefined && !isUsers; frame = frame.parent) {
    if (frame.fn.isLibrary || (value.types & Types.Int32) === 0) continue;
    const name = names.indexOf(value, frame.base);
    isUsers = name >= 0 && name < frame.end;
  }
  return holdingOfTypes(value.types, !isUsers);
}

function flagsOf(innermost: InlineFrame): number {
  let frame = innermost;
  while (frame.parent !== undefined) frame = frame.parent;
  return frame.fn.ir.readsArguments && frame.argumentCount === UNKNOWN_COUNT ? FrameFlag.ReadsArguments : 0;
}

function mapOfSlots(context: Context, frame: InlineFrame, stackArguments: number): number[] {
  const map = [flagsOf(frame), context.frameSlots - stackArguments];
  const { slotOwners } = context;
  for (let slot = 0; slot < slotOwners.length; slot++) {
    const value = slotOwners[slot];
    const holding = value === undefined ? NOTHING : holdingOf(value, context, frame);
    if (holding !== NOTHING) map.push(slotHolding(slot, holding));
  }
  return map;
}

/** The most arguments that a call leaves in its own frame. Those that it pushes lie below. */
function stackArgumentsOf({ op, operands }: Instruction, frame: InlineFrame): number {
  if (op === Op.call) return operands.length - Parameter.First;
  if (op === Op.callForwarding) return Math.max(frame.argumentCount, 0);
  return op === Op.callLibrary || op === Op.testLibrary ? operands.length : 0;
}

function mapOfColdCall({ frame, block, index, instruction }: Resumption): number[] {
  const { fn } = frame;
  const live = liveNames(fn, block, index + 1);
  if (instruction.result !== NO_VALUE) live.delete(fn.ir.slots[instruction.result]);
  const places = Array.from(live, (name) => slotHolding(name, Holds.Value));
  return [flagsOf(frame), frameSlotsOf(fn) - stackArgumentsOf(instruction, frame)].concat(places);
}

export class FrameMaps {
  /** By the code offset after the call. */
  readonly recorded = new Map<number, FrameMap>();

  constructor(private readonly compiler: Compiler) {}

  /** For the allocator's slow path, which is to fill the register of `cell`. */
  recordAllocation(end: number, cell: Value): void {
    const { context, registers, frame } = this.compiler;
    const map = mapOfSlots(context, frame, 0);
    for (let index = 0; index < GENERAL_REGISTERS.length; index++) {
      const register = GENERAL_REGISTERS[index];
      const value = context.owners[register];
      let holding: number = registers.isLocked(register) ? Holds.Reference : NOTHING;
      if (value !== undefined) holding = value === cell ? NOTHING : holdingOf(value, context, frame);
      if (holding !== NOTHING) map.push(registerHolding(register, holding));
    }
    this.recorded.set(end, map);
  }

  /** The collection may come as the helper returns, with its result in rax. */
  recordHelperCall(end: number, resultTypes: Types): void {
    const map = mapOfSlots(this.compiler.context, this.compiler.frame, 0);
    const holding = holdingOfTypes(resultTypes, false);
    if (holding !== NOTHING) map.push(registerHolding(Reg.rax, holding));
    this.recorded.set(end, map);
  }

  at(offset: number): FrameMap {
    const { compiler } = this;
    const resumption = compiler.callAt(offset)?.resumption;
    if (resumption === undefined) {
      return this.recorded.get(offset) ?? compiler.precompiled?.frameMapAt(offset) ?? UNKNOWN_FRAME;
    }
    const { frame, instruction, context, outcome } = resumption;
    const map =
      outcome === landColdly
        ? mapOfColdCall(resumption)
        : mapOfSlots(compiler.contexts.thaw(context), frame, stackArgumentsOf(instruction, frame));
    // A call is the innermost only if it is of the host, or of the helper that makes a cold coroutine's frame.
    map.push(registerHolding(Reg.rax, instruction.op === Op.newFrame ? Holds.Reference : Holds.Value));
    return map;
  }
}
