/**
 * Comparing and weakening what contexts know.
 *
 * Facts form a lattice, and all of versioning rests on two of its laws. A context may jump to a version whose facts are
 * weaker than its own, which `compare` tells. And `weaken` gives facts that hold of both values, so that both fit.
 */
import { NO_REF, Types } from '../../runtime/view';
import { sameBoxed } from './boxed';
import type { Context } from './context';
import { countTypes, isOneType, MAX_INT32, MIN_INT32, Origin, SINGLETONS, Value } from './value';

/** What is lost by taking a version that knows less. Lower is better. */
export const enum Loss {
  Shape = 1,
  Types = 64,
  /** An int32 that the version takes as a double. */
  Conversion = 1 << 12,
  Incompatible = 1 << 20,
  /** Incompatible too, and the worse to generalise with. */
  OtherTypes = 1 << 25,
}

interface Fit {
  /** The sum of the losses. */
  loss: number;
  /** The version has a constant, a range or a shared value that this context lacks. No version is made for these. */
  differsInDetail: boolean;
}

/** Whether a context knows all that a version does of loads. */
function knowsLoadsOf(context: Context, version: Context): boolean {
  return version.loads.entries.every((load) => {
    const known = (load.value.partner = context.loads.counterpart(load));
    return known?.types === load.value.types && (load.value.shape === NO_REF || load.value.shape === known.shape);
  });
}

export class Lattice {
  constructor(private readonly hasTypeSets: boolean) {}

  /** The types worth a version: one tag, or with type sets, two. "Anything but an int32" is not. */
  versionedTypes(types: Types): Types {
    if (isOneType(types)) return types;
    return this.hasTypeSets && countTypes(types) === 2 ? types : Types.Any;
  }

  /** The library passes its int32s to intrinsics untested, so there they must keep their tag. */
  lossOf(value: Value, wanted: Value, isInLibrary: boolean): number {
    if ((value.types & ~wanted.types) !== 0) {
      const converts = value.types === Types.Int32 && wanted.types === Types.Float64 && !isInLibrary;
      return converts ? Loss.Conversion : Loss.OtherTypes;
    }
    let loss = value.types === wanted.types || this.versionedTypes(value.types) === wanted.types ? 0 : Loss.Types;
    if (value.shape !== wanted.shape) loss += wanted.shape === NO_REF ? Loss.Shape : Loss.Incompatible;
    if (value.info !== wanted.info) loss += wanted.info === NO_REF ? Loss.Types : Loss.Incompatible;
    return loss;
  }

  /** Also makes each of the context's values the `partner` of the version's that it would be moved to. */
  compare(context: Context, version: Context, isInLibrary: boolean): Fit {
    let loss = 0;
    let differsInDetail = false;
    const { names } = version;
    for (let name = 0; name < names.length; name++) {
      const wanted = names[name];
      if (wanted === undefined) continue;
      const value = context.names[name] as Value;
      loss += this.lossOf(value, wanted, isInLibrary);
      if (wanted.partner === undefined) wanted.partner = value;
      if (wanted.constant) {
        differsInDetail ||= value.constant === undefined || !sameBoxed(value.constant, wanted.constant);
      } else {
        differsInDetail ||= wanted.partner !== value || value.low < wanted.low || value.high > wanted.high;
      }
    }
    if (version.loads.entries.length > 0 && !knowsLoadsOf(context, version)) differsInDetail = true;
    return { loss, differsInDetail };
  }

  /** Rounds a value's facts down to those that a version keeps. */
  versionedFacts(value: Value, keepsConstant: boolean): Value {
    const facts = value.copy();
    if (value.constant && keepsConstant) return facts;
    facts.types = this.versionedTypes(value.types);
    if ((value.types & SINGLETONS) === 0 || value.isBoxed) facts.constant = undefined;
    facts.low = value.low >= 0 ? 0 : MIN_INT32;
    facts.high = value.isCounter && value.high < MAX_INT32 ? MAX_INT32 - 1 : MAX_INT32;
    return facts;
  }

  /** Weakens `facts` until they hold of `other` too. */
  weaken(facts: Value, other: Value): void {
    if (facts.constant) {
      if (other.constant && sameBoxed(facts.constant, other.constant)) {
        if (facts.shape !== other.shape) facts.shape = NO_REF;
        return;
      }
      facts.constant = undefined;
      facts.high = MAX_INT32;
    }
    if (!facts.isBoxed) facts.origin = other.isBoxed ? other.origin : Origin.Merge;
    facts.types = this.versionedTypes(facts.types | other.types);
    if (facts.shape !== other.shape) facts.shape = NO_REF;
    if (facts.info !== other.info) facts.info = NO_REF;
    facts.low = facts.types === Types.Int32 && facts.low >= 0 && other.low >= 0 ? 0 : MIN_INT32;
    if (facts.types !== Types.Int32 || other.high > facts.high) facts.high = MAX_INT32;
  }
}

/** Nothing but what every path agrees on. */
export function genericFacts(value: Value, types = Types.Any): Value {
  if (!value.isLiteral) {
    const facts = Value.from(value.isBoxed ? value.origin : Origin.Merge, types);
    facts.seen = value.seen;
    return facts;
  }
  const facts = value.copy();
  facts.shape = NO_REF;
  return facts;
}
