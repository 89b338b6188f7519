/** Where the values of a version are, and the moves that put them there. */
import { Types } from '../../../runtime/view';
import { Context, FIRST_XMM, NOWHERE, type Value } from '../../context';
import type { Version } from '../../functions';
import type { JoinOps } from '../backend';
import { bankOf } from './conventions';
import { Family, type Tools } from './family';
import type { Links } from './links';

export class Joins extends Family implements JoinOps {
  constructor(
    tools: Tools,
    private readonly links: Links,
  ) {
    super(tools);
  }

  /** Leaves each value where it is if it can stay, and finds the rest a free register or else a slot. */
  place(target: Context, isParameter: readonly boolean[]): void {
    const { names } = target;
    let isAnyHomeless = false;
    for (let name = 0; name < names.length; name++) {
      const facts = names[name];
      if (facts === undefined || facts.hasHome) continue;
      const { register, slot, isBoxed, types } = facts.partner as Value;
      const isSameBank = register >= FIRST_XMM === (facts.types === Types.Float64);
      if (register !== NOWHERE && isSameBank && target.owners[register] === undefined) target.place(facts, register);
      // A copy on the stack is kept only where other paths are likely to have it too.
      const isCopyFree = isParameter[name] !== true && (isBoxed || types === facts.types || types === Types.Float64);
      if (slot !== NOWHERE && target.slotOwners[slot] === undefined && (register === NOWHERE || isCopyFree))
        target.occupy(facts, slot);
      isAnyHomeless ||= !facts.hasHome;
    }
    for (let name = 0; isAnyHomeless && name < names.length; name++) {
      const facts = names[name];
      if (facts === undefined || facts.hasHome) continue;
      const register = bankOf(facts.types).find((candidate) => target.owners[candidate] === undefined);
      if (register !== undefined) target.place(facts, register);
      else target.occupy(facts, target.freeSlotIndex());
    }
    target.frameSlots = Math.max(target.frameSlots, Context.frameSizeFor(target.slotOwners.length));
  }

  moveInto(target: Context): void {
    const { registers, transfer } = this;
    const { context } = this.cursor;
    const { names } = target;
    if (target.frameSlots > context.frameSlots) registers.resizeFrame(target.frameSlots);
    for (let name = 0; name < names.length; name++) this.moveTo(names[name]);
    transfer.run();
    if (target.frameSlots < context.frameSlots) registers.resizeFrame(target.frameSlots);
  }

  jump({ address }: Version): void {
    this.cursor.stop();
    this.links.jump(address);
  }

  /** A value with several names is moved once. */
  private moveTo(wanted: Value | undefined): void {
    if (wanted?.partner === undefined) return;
    if (wanted.register !== NOWHERE) this.transfer.toRegister(wanted.partner, wanted.register, wanted.types);
    if (wanted.slot !== NOWHERE) this.transfer.toSlot(wanted.partner, wanted.slot, wanted.types);
    wanted.partner = undefined;
  }
}
