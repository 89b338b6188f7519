/** Frame maps, which tell the collector which places of a frame hold references. */
import { FrameFlag, Holds, registerHolding, slotHolding, Types, type FrameMap } from '../../../runtime/view';
import { isOneType, type Context, type Value } from '../../context';
import { UNKNOWN_COUNT, type Cursor, type InlineFrame } from '../../functions';
import { GENERAL_REGISTERS, Generic } from './conventions';
import type { Registers } from './registers';

export const NOTHING = -1;

export function holdingOfTypes(types: Types, mayBeAddress: boolean): number {
  const isBoxed = !isOneType(types);
  if (mayBeAddress && (types & Types.Int32) !== 0) return isBoxed ? Holds.ValueOrAddress : Holds.Address;
  if ((types & Types.Reference) === 0) return NOTHING;
  return isBoxed ? Holds.Value : Holds.Reference;
}

/** Only the library holds addresses, so a value that the user's code has a name for is none. */
function holdingOf(value: Value, { names }: Context, innermost: InlineFrame): number {
  if (value.constant) return NOTHING;
  let isUsers = false;
  for (let frame: InlineFrame | undefined = innermost; frame !== undefined && !isUsers; frame = frame.parent) {
    if (frame.fn.isLibrary || (value.types & Types.Int32) === 0) continue;
    const name = names.indexOf(value, frame.base);
    isUsers = name >= 0 && name < frame.end;
  }
  return holdingOfTypes(value.types, !isUsers);
}

export function frameFlagsOf(innermost: InlineFrame): number {
  let frame = innermost;
  while (frame.parent !== undefined) frame = frame.parent;
  return frame.fn.ir.readsArguments && frame.argumentCount === UNKNOWN_COUNT ? FrameFlag.ReadsArguments : 0;
}

export function mapOfSlots(context: Context, frame: InlineFrame, stackArguments: number): number[] {
  const map = [frameFlagsOf(frame), context.frameSlots - stackArguments];
  const { slotOwners } = context;
  for (let slot = 0; slot < slotOwners.length; slot++) {
    const value = slotOwners[slot];
    const holding = value === undefined ? NOTHING : holdingOf(value, context, frame);
    if (holding !== NOTHING) map.push(slotHolding(slot, holding));
  }
  return map;
}

/** For the allocator's slow path, which is to fill the register of `cell`. */
export function mapOfAllocation({ context, frame }: Cursor, registers: Registers, cell: Value): FrameMap {
  const map = mapOfSlots(context, frame, 0);
  for (let index = 0; index < GENERAL_REGISTERS.length; index++) {
    const register = GENERAL_REGISTERS[index];
    const value = context.owners[register];
    let holding: number = registers.isLocked(register) ? Holds.Reference : NOTHING;
    if (value !== undefined) holding = value === cell ? NOTHING : holdingOf(value, context, frame);
    if (holding !== NOTHING) map.push(registerHolding(register, holding));
  }
  return map;
}

/** The collection may come as the helper returns, with its result in rax. */
export function mapOfHelperCall({ context, frame }: Cursor, resultTypes: Types): FrameMap {
  const map = mapOfSlots(context, frame, 0);
  const holding = holdingOfTypes(resultTypes, false);
  if (holding !== NOTHING) map.push(registerHolding(Generic.Result, holding));
  return map;
}
