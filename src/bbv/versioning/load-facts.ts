/**
 * What a version knows of the properties, variables and fields that were loaded on the way to it. These facts are
 * details, like ranges: paths that disagree on them share a version without them.
 *
 * This is also how the tests of a loop's invariants are hoisted, with no analysis. A load that is still remembered at the back edge
 * was not overwritten in the first iteration. The version that the back edge asks for starts out knowing what its tests
 * showed. An iteration that does overwrite it jumps to a version without.
 */
import { NO_REF, type Ref, type Types } from '../../runtime/view';
import { Value, type Context, type RememberedLoad } from '../context';
import { Tier } from '../functions';
import type { Switchboard } from '../tables';
import type { Junction } from './shared-facts';

/** What a Property records. */
interface PropertyRecords {
  typesOf(property: Ref): Types;
}

function isKnownTo(version: Context, { loads }: Context, { value }: RememberedLoad): boolean {
  return version.loads.entries.some((load) => load.value.types === value.types && loads.counterpart(load) === value);
}

/** At a loop's back edge: the loads from cells that stay the same, and from what those loads gave. */
function findInvariants({ names, loads }: Context, isParameter: readonly boolean[]): RememberedLoad[] {
  const invariants: RememberedLoad[] = [];
  for (const load of loads.entries) {
    const { holder } = load;
    const stays = typeof holder === 'number' || names.some((value, name) => value === holder && !isParameter[name]);
    if (stays || invariants.some(({ value }) => value === holder)) invariants.push(load);
  }
  return invariants;
}

export class LoadFacts {
  constructor(
    private readonly cursor: Junction,
    private readonly properties: PropertyRecords,
    private readonly switches: Switchboard,
  ) {}

  /** Whether a loop would do better with its invariants than in its present version. */
  hasAnyToHoist(version: Context, isParameter: readonly boolean[]): boolean {
    const { context } = this.cursor;
    return findInvariants(context, isParameter).some(
      (load) => this.isInformative(load) && !isKnownTo(version, context, load),
    );
  }

  /** Gives a new version, whose names have their places, what the path's context and some others know of loads. */
  keep(target: Context, others: readonly Context[]): void {
    const { context } = this.cursor;
    for (const load of context.loads.entries) {
      const { subject, holder, value } = load;
      if (!this.isInformative(load) || !others.every((other) => isKnownTo(other, context, load))) continue;
      const isHolder = (facts: Value | undefined): boolean => facts?.partner === holder;
      const kept = target.loads.entries.map((each) => each.value);
      const targetHolder = typeof holder === 'number' ? holder : (target.names.find(isHolder) ?? kept.find(isHolder));
      if (targetHolder === undefined) continue;
      const facts = Value.from(value.origin, value.types);
      if (others.length === 0) facts.shape = this.shapeToKeep(value);
      facts.partner = value;
      facts.seen = value.seen;
      this.switches.apply('load-versions');
      target.loads.entries.push({ subject, holder: targetHolder, value: facts });
    }
  }

  /** Shapes are worth a version only in hot code. */
  private shapeToKeep({ knownShape }: Value): Ref {
    return this.cursor.frame.root.tier === Tier.Hot ? knownShape : NO_REF;
  }

  /** Whether tests have shown more than loading it again would. */
  private isInformative({ subject, value }: RememberedLoad): boolean {
    if (value.isBoxed) return false;
    if (this.shapeToKeep(value) !== NO_REF) return true;
    return subject > 0 && this.properties.typesOf(subject as Ref) !== value.types;
  }
}
