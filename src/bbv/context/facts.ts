/** Comparing and weakening what two contexts know. */
import { NO_REF, Types } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import { dropsHoistedLoad, knowsLoadsOf } from '../versioning/load-facts';
import type { Context } from './context';
import { countTypes, isOneType, MAX_INT32, MIN_INT32, Origin, sameBoxed, Value } from './value';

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

export interface Comparison {
  /** The sum of the losses. */
  loss: number;
  /** The version has a constant, a range or a shared value that this context lacks. No version is made for these. */
  differsInDetail: boolean;
}

/** The types worth a version: one tag, or with type sets, two. "Anything but an int32" is not. */
export function versionedTypes(compiler: Compiler, types: Types): Types {
  if (isOneType(types)) return types;
  return compiler.switches['type-sets'] && countTypes(types) === 2 ? types : Types.Any;
}

export function lossOf(compiler: Compiler, value: Value, wanted: Value): number {
  if ((value.types & ~wanted.types) !== 0) {
    // The library passes its int32s to intrinsics untested, so they must keep their tag.
    const converts = value.types === Types.Int32 && wanted.types === Types.Float64 && !compiler.frame.fn.isLibrary;
    return converts ? Loss.Conversion : Loss.OtherTypes;
  }
  let loss = value.types === wanted.types || versionedTypes(compiler, value.types) === wanted.types ? 0 : Loss.Types;
  if (value.shape !== wanted.shape) loss += wanted.shape === NO_REF ? Loss.Shape : Loss.Incompatible;
  if (value.info !== wanted.info) loss += wanted.info === NO_REF ? Loss.Types : Loss.Incompatible;
  return loss;
}

export function compareContexts(compiler: Compiler, context: Context, version: Context): Comparison {
  let loss = 0;
  let differsInDetail = false;
  const { names } = version;
  for (let name = 0; name < names.length; name++) {
    const wanted = names[name];
    if (wanted === undefined) continue;
    const value = context.names[name] as Value;
    loss += lossOf(compiler, value, wanted);
    if (wanted.partner === undefined) wanted.partner = value;
    if (wanted.constant !== undefined) {
      differsInDetail ||= value.constant === undefined || !sameBoxed(value.constant, wanted.constant);
    } else {
      differsInDetail ||= wanted.partner !== value || value.low < wanted.low || value.high > wanted.high;
    }
  }
  if (version.loads.entries.length > 0 && !knowsLoadsOf(context, version)) differsInDetail = true;
  if (context.loads.entries.length > 0 && dropsHoistedLoad(context, version)) loss += Loss.Shape;
  return { loss, differsInDetail };
}

/** Rounds a value's facts down to those that a version keeps. */
export function versionedFacts(compiler: Compiler, value: Value, keepsConstant: boolean): Value {
  const facts = value.copy();
  if (value.constant !== undefined && keepsConstant) return facts;
  facts.types = versionedTypes(compiler, value.types);
  if ((value.types & (Types.Nullish | Types.Hole)) === 0 || value.isBoxed) facts.constant = undefined;
  facts.low = value.low >= 0 ? 0 : MIN_INT32;
  facts.high = value.isCounter && value.high < MAX_INT32 ? MAX_INT32 - 1 : MAX_INT32;
  return facts;
}

/** Weakens `facts` until they hold of `other` too. */
export function weaken(compiler: Compiler, facts: Value, other: Value): void {
  if (facts.constant !== undefined) {
    if (other.constant !== undefined && sameBoxed(facts.constant, other.constant)) {
      if (facts.shape !== other.shape) facts.shape = NO_REF;
      return;
    }
    facts.constant = undefined;
    facts.high = MAX_INT32;
  }
  if (!facts.isBoxed) facts.origin = other.isBoxed ? other.origin : Origin.Merge;
  facts.types = versionedTypes(compiler, facts.types | other.types);
  if (facts.shape !== other.shape) facts.shape = NO_REF;
  if (facts.info !== other.info) facts.info = NO_REF;
  facts.low = facts.types === Types.Int32 && facts.low >= 0 && other.low >= 0 ? 0 : MIN_INT32;
  if (facts.types !== Types.Int32 || other.high > facts.high) facts.high = MAX_INT32;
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
