/** Which facts a new version keeps of the names. Each of its values has the one that it comes from as its `partner`. */
import { NO_SLOT } from '../../ir/ir';
import { Types } from '../../runtime/view';
import { Context, genericFacts, MAX_INT32, type Lattice, type Value } from '../context';
import type { Cursor, Spot } from '../functions';
import type { Switchboard } from '../tables';
import type { VersionHooks } from './hooks';

/** A path, at a place where it may meet others. */
export type Junction = Spot & Pick<Cursor, 'instruction' | 'context' | 'isAtLoopHeader' | 'closesLoop'>;

/** Marks the names of the parameters of the block that is being entered. */
export function parameterNames({ frame, block, index }: Junction): boolean[] {
  const isParameter: boolean[] = [];
  if (index !== 0) return isParameter;
  for (let position = 0; position < block.parameters.length; position++) {
    const slot = frame.slots[block.parameters[position]];
    if (slot !== NO_SLOT) isParameter[frame.base + slot] = true;
  }
  return isParameter;
}

function bindFacts(target: Context, name: number, facts: Value, source: Value, isCounter: boolean): void {
  if (isCounter) {
    facts.isCounter = true;
    facts.high = MAX_INT32;
  }
  facts.partner = source;
  target.bind(name, facts);
}

/** One that every path to this place fits. */
export function genericContext(junction: Junction, isParameter: readonly boolean[], hooks: VersionHooks): Context {
  const { names, frameSlots } = junction.context;
  const target = new Context(frameSlots);
  for (let name = 0; name < names.length; name++) {
    const value = names[name];
    if (value === undefined) continue;
    const facts = hooks.genericFacts?.(value, name) ?? genericFacts(value);
    bindFacts(target, name, facts, value, isParameter[name] === true && junction.block.isLoopHeader);
  }
  return target;
}

/** One that the path's context fits, and each of the others too. Two names share a value only if they do in all. */
export function sharedContext(
  { context: { names, frameSlots }, block }: Junction,
  isParameter: readonly boolean[],
  others: readonly Context[],
  lattice: Lattice,
  switches: Switchboard,
): Context {
  const target = new Context(frameSlots);
  for (let name = 0; name < names.length; name++) {
    const value = names[name];
    if (value === undefined) continue;
    const changes = block.isJoin && isParameter[name] === true;
    const first = changes || value.uses === 1 ? name : names.indexOf(value);
    const isAlias = first < name && isParameter[first] !== true;
    if (isAlias && others.every((other) => other.names[first] === other.names[name])) {
      target.bind(name, target.names[first]);
      continue;
    }
    const facts = lattice.versionedFacts(value, !changes);
    for (let index = 0; index < others.length; index++) lattice.weaken(facts, others[index].names[name] as Value);
    if (facts.isBoxed && facts.types !== Types.Any) switches.apply('type-sets');
    bindFacts(target, name, facts, value, changes && block.isLoopHeader);
  }
  return target;
}
