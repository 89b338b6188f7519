/**
 * What a version knows of properties and captured variables that were loaded and tested on the way to it. These facts
 * are details, like ranges: paths that disagree on them share a version without them. In a loop they take the tests of
 * unchanging loads out of every iteration but the first.
 */
import { NO_REF } from '../runtime/tags';
import type { Ref } from '../runtime/tags';
import type { Compiler } from './compiler';
import type { Context } from './context';
import type { RememberedLoad } from './remembered';
import { Tier } from './unit';
import { Value } from './value';

/** Shapes are worth a version only in hot code. */
function shapeToKeep({ site }: Compiler, { knownShape }: Value): Ref {
  return site.root.tier === Tier.Hot ? knownShape : NO_REF;
}

/** Whether tests have shown more than loading it again would. */
function isInformative(compiler: Compiler, { subject, value }: RememberedLoad): boolean {
  if (value.isBoxed) return false;
  return shapeToKeep(compiler, value) !== NO_REF || (subject > 0 && compiler.objects.typesOf(subject as Ref) !== value.types);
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

function isKnownTo(version: Context, context: Context, { value }: RememberedLoad): boolean {
  return version.loads.entries.some((load) => load.value.types === value.types && counterpart(context, load) === value);
}

/** Whether a loop's back edge knows more of a load from a cell that stays the same than the loop's version does. */
export function hasLoadToHoist(compiler: Compiler, version: Context, isParameter: readonly boolean[]): boolean {
  const { context } = compiler;
  const isInvariant = (holder: Value | number): boolean =>
    typeof holder === 'number' || context.names.some((value, name) => value === holder && isParameter[name] !== true);
  return context.loads.entries.some(
    (load) => isInformative(compiler, load) && isInvariant(load.holder) && !isKnownTo(version, context, load),
  );
}

/** Gives a new version the facts of loads that the current context shares with some other versions. */
export function keepLoads(compiler: Compiler, target: Context, others: readonly Context[]): void {
  const { context } = compiler;
  const sources: Value[] = [];
  const kept: Value[] = [];
  for (const load of context.loads.entries) {
    if (!isInformative(compiler, load) || !others.every((other) => isKnownTo(other, context, load))) continue;
    const { subject, holder, value } = load;
    const named = (facts: Value | undefined): boolean => facts?.partner === holder;
    const targetHolder = typeof holder === 'number' ? holder : (target.names.find(named) ?? kept[sources.indexOf(holder)]);
    if (targetHolder === undefined || !compiler.apply('load-versions')) continue;
    const facts = Value.from(value.origin, value.types);
    if (others.length === 0) facts.shape = shapeToKeep(compiler, value);
    target.loads.entries.push({ subject, holder: targetHolder, value: facts });
    sources.push(value);
    kept.push(facts);
  }
}
