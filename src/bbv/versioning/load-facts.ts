/**
 * What a version knows of the properties, variables and fields that were loaded on the way to it. These facts are
 * details, like ranges: paths that disagree on them share a version without them.
 *
 * This is also how a loop's invariants are hoisted, with no analysis. A load that is still remembered at the back edge
 * was not overwritten in the first iteration. The version that the back edge asks for starts out knowing what its tests
 * showed, and in hot code, with its value in a register. An iteration that does overwrite it jumps to a version without.
 */
import type { Address } from '../../asm';
import { CELLS, FIELDS, Offset, PropertyFlag } from '../../runtime/layout';
import { NO_REF, Types, type Ref } from '../../runtime/tags';
import { FLOAT_REGISTERS, GENERAL_REGISTERS } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import type { Context } from '../context/context';
import type { RememberedLoad } from '../context/remembered-loads';
import { NOWHERE, Value } from '../context/value';
import { Tier } from '../functions/compiled-function';
import { Tuning } from '../tables/switches';

/** Shapes are worth a version only in hot code. */
function shapeToKeep({ frame }: Compiler, { knownShape }: Value): Ref {
  return frame.root.tier === Tier.Hot ? knownShape : NO_REF;
}

/** Whether tests have shown more than loading it again would. */
function isInformative(compiler: Compiler, { subject, value }: RememberedLoad): boolean {
  if (value.isBoxed) return false;
  return (
    shapeToKeep(compiler, value) !== NO_REF || (subject > 0 && compiler.objects.typesOf(subject as Ref) !== value.types)
  );
}

/** Whether a loop may keep it in a register. One in an object's slots would take two loads to fetch again. */
function isHoistable({ frame, switches, objects }: Compiler, { subject, value }: RememberedLoad): boolean {
  if (frame.root.tier !== Tier.Hot || !switches.hoisting || value.isBoxed || value.constant !== undefined) return false;
  return subject < 0 || (objects.flagsOf(subject as Ref) & PropertyFlag.Overflow) === 0;
}

function addressOf({ heap, registers }: Compiler, { subject, holder }: RememberedLoad): Address {
  if (holder === 0) return registers.fixedField(subject, Offset.value);
  const index = ~subject >> 1;
  const fixedOffset = (~subject & 1) === 0 ? FIELDS[index]?.offset : CELLS.Vector.size + 8 * index;
  const offset = subject > 0 ? heap.read(subject as Ref, 'location') : fixedOffset;
  return typeof holder === 'number' ? registers.fixedField(holder, offset) : registers.field(holder, offset);
}

/** The load in `context` that a version's stands for. The version's values must have their partners. */
function counterpart(context: Context, { subject, holder }: RememberedLoad): Value | undefined {
  if (typeof holder === 'number') return context.loads.findIn(subject, holder);
  return holder.partner && context.loads.find(subject, holder.partner);
}

/** Whether a context knows all that a version does of loads. */
export function knowsLoadsOf(context: Context, version: Context): boolean {
  return version.loads.entries.every((load) => {
    const known = (load.value.partner = counterpart(context, load));
    return known?.types === load.value.types && (load.value.shape === NO_REF || load.value.shape === known.shape);
  });
}

/** Whether a version would make a context give up a hoisted load. */
export function dropsHoistedLoad(context: Context, version: Context): boolean {
  return context.loads.entries.some(
    ({ value }) => value.isHoisted && !version.loads.entries.some((load) => load.value.partner === value),
  );
}

function isKnownTo(version: Context, context: Context, { value }: RememberedLoad): boolean {
  return version.loads.entries.some((load) => load.value.types === value.types && counterpart(context, load) === value);
}

/** At a loop's back edge: the loads from cells that stay the same, and from what those loads gave. */
export function findInvariants({ context }: Compiler, isParameter: readonly boolean[]): RememberedLoad[] {
  const invariants: RememberedLoad[] = [];
  for (const load of context.loads.entries) {
    const { holder } = load;
    const isUnchanged = (value: Value | undefined, name: number): boolean =>
      value === holder && isParameter[name] !== true;
    if (
      typeof holder === 'number' ||
      context.names.some(isUnchanged) ||
      invariants.some(({ value }) => value === holder)
    ) {
      invariants.push(load);
    }
  }
  return invariants;
}

/** Whether a loop would do better with these invariants than in its present version. */
export function hasLoadToHoist(compiler: Compiler, version: Context, invariants: readonly RememberedLoad[]): boolean {
  return invariants.some(
    (load) =>
      (isInformative(compiler, load) || isHoistable(compiler, load)) && !isKnownTo(version, compiler.context, load),
  );
}

function spareRegister({ owners }: Context, { types }: Value): number {
  const free = (types === Types.Float64 ? FLOAT_REGISTERS : GENERAL_REGISTERS).filter(
    (each) => owners[each] === undefined,
  );
  return free.length > Tuning.WorkingRegisters ? free[0] : NOWHERE;
}

/** Gives a new version, whose names have their places, what the current context and some others know of loads. */
export function keepLoads(
  compiler: Compiler,
  target: Context,
  others: readonly Context[],
  invariants: readonly RememberedLoad[],
): void {
  const { context } = compiler;
  for (const load of context.loads.entries) {
    const { subject, holder, value } = load;
    if (!others.every((other) => isKnownTo(other, context, load))) continue;
    const isHolder = (facts: Value | undefined): boolean => facts?.partner === holder;
    const kept = target.loads.entries.map((each) => each.value);
    const targetHolder = typeof holder === 'number' ? holder : (target.names.find(isHolder) ?? kept.find(isHolder));
    if (targetHolder === undefined) continue;
    const isReachable = typeof targetHolder === 'number' || targetHolder.hasHome;
    const wantsRegister = isReachable && (value.isHoisted || invariants.includes(load)) && isHoistable(compiler, load);
    const spare = wantsRegister ? spareRegister(target, value) : NOWHERE;
    if (spare === NOWHERE && !isInformative(compiler, load)) continue;
    compiler.apply(spare === NOWHERE ? 'load-versions' : 'hoisting');
    const facts = Value.from(value.origin, value.types);
    if (others.length === 0) facts.shape = shapeToKeep(compiler, value);
    facts.partner = value;
    facts.seen = value.seen;
    facts.isHoisted = spare !== NOWHERE;
    const canStay = value.register !== NOWHERE && target.owners[value.register] === undefined;
    if (facts.isHoisted) target.place(facts, canStay ? value.register : spare);
    target.loads.entries.push({ subject, holder: targetHolder, value: facts });
  }
}

/** Loads what a version wants in registers and the current context has let go of. Gives the version's values. */
export function fetchHoisted(compiler: Compiler, target: Context): Value[] {
  const { registers } = compiler;
  const hoisted = target.loads.entries.filter(({ value }) => value.register !== NOWHERE);
  for (const { value } of hoisted) (value.partner as Value).uses++;
  for (const { subject, holder, value } of hoisted) {
    const source = value.partner as Value;
    if (source.hasHome) continue;
    const load = { subject, holder: typeof holder === 'number' ? holder : (holder.partner as Value), value: source };
    registers.loadInto(source, addressOf(compiler, load));
    registers.endInstruction();
  }
  return hoisted.map(({ value }) => value);
}
