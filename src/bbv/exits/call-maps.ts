/** The frame map at a return address. Most calls never meet a collection, so it is worked out when the collector asks. */
import { Parameter, type Instruction } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { FrameFlag, Holds, registerHolding, slotHolding, type FrameMap } from '../../runtime/view';
import type { ExitTable } from '../backend';
import { coldFrameSlots, frameFlagsOf, Generic, mapOfSlots } from '../backend/x64';
import { namesLiveAcross } from '../cold';
import type { FrozenContexts } from '../context';
import type { InlineFrame, Spot } from '../functions';

const UNKNOWN_FRAME: FrameMap = [FrameFlag.Opaque | FrameFlag.ReadsArguments, 0];

/** The most arguments that a call leaves in its own frame. Those that it pushes lie below. */
function stackArgumentsOf({ op, operands }: Instruction, frame: InlineFrame): number {
  if (op === Op.call) return operands.length - Parameter.First;
  if (op === Op.callForwarding) return Math.max(frame.argumentCount, 0);
  return op === Op.callLibrary || op === Op.testLibrary ? operands.length : 0;
}

function coldMap(call: Spot, stackArguments: number): number[] {
  const places = Array.from(namesLiveAcross(call), (name) => slotHolding(name, Holds.Value));
  return [frameFlagsOf(call.frame), coldFrameSlots(call.frame.fn) - stackArguments].concat(places);
}

export function frameMapAt(table: ExitTable, contexts: FrozenContexts, offset: number): FrameMap {
  const call = table.callAt(offset);
  if (call?.optimised !== undefined) return call.optimised.frameMap;
  const resumption = call?.resumption;
  if (resumption === undefined) return table.frameMapAt(offset) ?? UNKNOWN_FRAME;
  const { frame, instruction, context, outcome } = resumption;
  const passed = stackArgumentsOf(instruction, frame);
  const isCold = outcome.kind === 'coldCaught';
  const map = isCold ? coldMap(resumption, passed) : mapOfSlots(contexts.thaw(context), frame, passed);
  // A call is the innermost only if it is of the host, or of the helper that makes a cold coroutine's frame.
  map.push(registerHolding(Generic.Result, instruction.op === Op.newFrame ? Holds.Reference : Holds.Value));
  return map;
}
