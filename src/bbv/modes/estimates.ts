/** The lattice of the flow analysis: what it knows of one value. */
import type { Constant } from '../../ir/ir';
import { Types } from '../../runtime/view';
import { MAX_INT32 } from '../context';

/**
 * The low bits are a set: `Types`, with two of them split. `true` and `false` are apart, so that a predicate's result
 * can rule a branch out. So is the largest int32, since adding 1 to any other cannot overflow. The bits above the set
 * number the constant that the value is, if it is one. The empty set belongs to code that cannot be reached.
 */
export const enum Estimate {
  Empty = 0,
  True = Types.Boolean,
  False = Types.Any + 1,
  LesserInt32 = Types.Int32,
  MaxInt32 = False << 1,
  Any = Types.Any | False | MaxInt32,
}

const SET_SIZE = Estimate.Any + 1;
const MAX_CONSTANTS = 2 ** 31 / SET_SIZE;

export function estimateOf(types: Types): Estimate {
  const isBoolean = (types & Types.Boolean) !== 0;
  const isInt32 = (types & Types.Int32) !== 0;
  return (types & Types.Any) | (isBoolean ? Estimate.False : 0) | (isInt32 ? Estimate.MaxInt32 : 0);
}

export function typesIn(estimate: Estimate): Types {
  const isFalse = (estimate & Estimate.False) !== 0;
  const isMax = (estimate & Estimate.MaxInt32) !== 0;
  return (estimate & Types.Any) | (isFalse ? Types.Boolean : 0) | (isMax ? Types.Int32 : 0);
}

export function withoutConstant(estimate: Estimate): Estimate {
  return estimate & Estimate.Any;
}

/** Keeps only what is in the set of `allowed`. */
export function restrict(estimate: Estimate, allowed: Estimate): Estimate {
  return withoutConstant(estimate & allowed) === Estimate.Empty ? Estimate.Empty : estimate & (allowed | ~Estimate.Any);
}

export function join(a: Estimate, b: Estimate): Estimate {
  return a === b || a === Estimate.Empty || b === Estimate.Empty ? a | b : withoutConstant(a | b);
}

/** Joins each estimate with its counterpart in `known`, and says whether any grew. */
export function joinInto(known: Int32Array, others: Int32Array): boolean {
  let hasGrown = false;
  for (let index = 0; index < known.length; index++) {
    const joined: number = join(known[index], others[index]);
    hasGrown ||= joined !== known[index];
    known[index] = joined;
  }
  return hasGrown;
}

const CONSTANT_TYPES: Record<Constant['kind'], Types> = {
  undefined: Types.Undefined,
  null: Types.Null,
  hole: Types.Hole,
  none: Types.Cell,
  boolean: Types.Boolean,
  int32: Types.Int32,
  float64: Types.Float64,
  string: Types.String,
  function: Types.Cell,
  internalSlot: Types.Symbol,
  property: Types.Cell,
};

/** Numbers the int32s and strings that estimates stand for. */
export class ConstantTable {
  private readonly estimates = new Map<number | string, Estimate>();
  private readonly values: (number | string | undefined)[] = [undefined];

  estimate(constant: Constant): Estimate {
    if (constant.kind === 'boolean') return constant.value ? Estimate.True : Estimate.False;
    if (constant.kind === 'string') return this.intern(constant.value, estimateOf(Types.String));
    if (constant.kind !== 'int32') return estimateOf(CONSTANT_TYPES[constant.kind]);
    return this.intern(constant.value, constant.value === MAX_INT32 ? Estimate.MaxInt32 : Estimate.LesserInt32);
  }

  valueOf(estimate: Estimate): number | string | undefined {
    return this.values[Math.floor(estimate / SET_SIZE)];
  }

  private intern(value: number | string, set: Estimate): Estimate {
    const known = this.estimates.get(value);
    if (known !== undefined || this.values.length === MAX_CONSTANTS) return known ?? set;
    const estimate = set | ((this.values.push(value) - 1) * SET_SIZE);
    this.estimates.set(value, estimate);
    return estimate;
  }
}
