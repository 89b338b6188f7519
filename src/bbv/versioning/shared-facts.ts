/** The context of a new version: which facts it keeps, where its values are, and the moves that put them there. */
import { NO_SLOT } from '../../ir/ir';
import { Types } from '../../runtime/tags';
import { FLOAT_REGISTERS, GENERAL_REGISTERS } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { Context } from '../context/context';
import { genericFacts, versionedFacts, weaken } from '../context/facts';
import { FIRST_XMM, MAX_INT32, NOWHERE, type Value } from '../context/value';
import { fetchHoisted } from './load-facts';

/** Marks the names of the parameters of the block that is being entered. */
export function parameterNames({ frame, block, index }: Compiler): boolean[] {
  const isParameter: boolean[] = [];
  if (index !== 0) return isParameter;
  for (let position = 0; position < block.parameters.length; position++) {
    const slot = frame.fn.ir.slots[block.parameters[position]];
    if (slot !== NO_SLOT) isParameter[frame.base + slot] = true;
  }
  return isParameter;
}

export function sharedFacts(
  compiler: Compiler,
  others: readonly Context[] | undefined,
  isParameter: boolean[],
): Context {
  const { context, block } = compiler;
  const { names } = context;
  const target = new Context();
  target.frameSlots = context.frameSlots;
  for (let name = 0; name < names.length; name++) {
    const value = names[name];
    if (value === undefined) continue;
    const changes = block.isJoin && isParameter[name] === true;
    const first = changes || others === undefined || value.uses === 1 ? name : names.indexOf(value);
    if (
      first < name &&
      isParameter[first] !== true &&
      others?.every((other) => other.names[first] === other.names[name])
    ) {
      target.bind(name, target.names[first]);
      continue;
    }
    const facts =
      others === undefined
        ? (compiler.analysis?.factsOf(value, name) ?? genericFacts(value))
        : versionedFacts(compiler, value, !changes);
    for (let index = 0; others !== undefined && index < others.length; index++) {
      weaken(compiler, facts, others[index].names[name] as Value);
    }
    if (others !== undefined && facts.isBoxed && facts.types !== Types.Any) compiler.apply('type-sets');
    if (changes && block.isLoopHeader) {
      facts.isCounter = true;
      facts.high = MAX_INT32;
    }
    facts.partner = value;
    target.bind(name, facts);
  }
  return target;
}

/** Leaves each value where it is if it can stay, and finds the rest a free register or else a slot. */
export function choosePlaces(compiler: Compiler, target: Context, isParameter: boolean[]): void {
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
    const bank = facts.types === Types.Float64 ? FLOAT_REGISTERS : GENERAL_REGISTERS;
    const register = bank.find((candidate) => target.owners[candidate] === undefined);
    if (register !== undefined) target.place(facts, register);
    else target.occupy(facts, target.freeSlotIndex());
  }
  target.frameSlots = Math.max(target.frameSlots, Context.frameSizeFor(target.slotOwners.length));
}

/** Emits the moves from the current context to another, whose values each have their source as `partner`. */
export function moveInto(compiler: Compiler, target: Context): void {
  const { registers, transfer, context } = compiler;
  const values = target.loads.entries.length === 0 ? target.names : target.names.concat(fetchHoisted(compiler, target));
  if (target.frameSlots > context.frameSlots) registers.resizeFrame(target.frameSlots);
  for (let index = 0; index < values.length; index++) {
    const wanted = values[index];
    if (wanted?.partner === undefined) continue;
    if (wanted.register !== NOWHERE) transfer.toRegister(wanted.partner, wanted.register, wanted.types);
    if (wanted.slot !== NOWHERE) transfer.toSlot(wanted.partner, wanted.slot, wanted.types);
    wanted.partner = undefined;
  }
  transfer.run();
  if (target.frameSlots < context.frameSlots) registers.resizeFrame(target.frameSlots);
}
