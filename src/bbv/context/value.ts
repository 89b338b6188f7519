/** What the compiler knows of one run-time value, and where it is. */
import { NO_REF, Tag, Types, type Boxed, type Ref } from '../../runtime/view';
import type { VirtualCell } from './virtual-cell';

export const MIN_INT32 = -0x80000000;
export const MAX_INT32 = 0x7fffffff;
export const NOWHERE = -1;

/** Registers are numbered together: the general ones, then the xmm ones from here. */
export const FIRST_XMM = 16;
export const REGISTER_COUNT = 32;

/** In place of the shape of an object that was just allocated, and so has no other name. */
export const UNSHAPED = 1 as Ref;

/** Where a value came from, which is why its type may be unknown. */
export const enum Origin {
  Library,
  Argument,
  Result,
  Property,
  Global,
  Element,
  Captured,
  Merge,
  ColdCode,
}

export const ORIGINS = [
  "the library's own data",
  'an argument',
  'the result of a call',
  'a property',
  'a global',
  'an element',
  'a captured variable',
  'the version limit',
  'cold code',
] as const;

/** The types that have one value each. */
export const SINGLETONS = Types.Nullish | Types.Hole;
/** What a program's value can be. */
export const ANY_VALUE: Types = Types.Any & ~Types.Hole;

export function isOneType(types: Types): boolean {
  return (types & (types - 1)) === 0;
}

export function tagOf(types: Types): Tag {
  return 31 - Math.clz32(types);
}

export function countTypes(types: Types): number {
  let count = 0;
  for (let rest: number = types; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export function isAnyInt32({ types, low, high }: Pick<Value, 'types' | 'low' | 'high'>): boolean {
  return types === Types.Int32 && low === MIN_INT32 && high === MAX_INT32;
}

/**
 * A value of several possible types is boxed. One of a single type is bare: a double, or a payload that is
 * zero-extended in a register and fills the low half of a stack slot. A constant needs no place.
 */
export class Value {
  types: Types;
  constant: Boxed | undefined = undefined;
  /** The range of an int32. */
  low = MIN_INT32;
  high = MAX_INT32;
  shape = NO_REF;
  /** The FunctionInfo of a function. */
  info = NO_REF;
  /** A constant written in the source, which every path to this place agrees on. */
  isLiteral = false;
  /** A parameter of a loop header, whose upper bound is worth a version. */
  isCounter = false;
  origin = Origin.Library;
  /** Stores into it need no write barrier. That ends when it loses its place, so `copy` leaves it out. */
  isRemembered = false;

  /** While its code is being recorded: the number of the step that made it. */
  step = NOWHERE;
  /** Set while it has no place because it has not been allocated. */
  virtual: VirtualCell | undefined = undefined;

  register = NOWHERE;
  slot = NOWHERE;
  /** How many names and virtual fields hold it. Only its `Context` changes this. */
  readonly uses: number = 0;
  lastUse = 0;

  /** What the stopped program holds here, or is likely to. Only ever a reason to choose a test. */
  seen: Boxed | undefined = undefined;
  /** Scratch: for freezing, and its counterpart in another context. */
  mark = -1;
  partner: Value | undefined = undefined;

  constructor(types: Types) {
    this.types = types;
    if ((types & SINGLETONS) === types && isOneType(types)) this.setConstant({ tag: tagOf(types), payload: 0 });
  }

  static of(constant: Boxed): Value {
    const value = new Value(Types.Any);
    value.setConstant(constant);
    return value;
  }

  static int(payload: number): Value {
    return Value.of({ tag: Tag.Int32, payload });
  }

  static double(payload: number): Value {
    return Value.of({ tag: Tag.Float64, payload });
  }

  static from(origin: Origin, types: Types): Value {
    const value = new Value(types);
    value.origin = origin;
    return value;
  }

  static inRange(low: number, high: number): Value {
    const value = new Value(Types.Int32);
    if (low >= MIN_INT32 && high <= MAX_INT32) {
      value.low = low | 0;
      value.high = high | 0;
    }
    return value;
  }

  get isBoxed(): boolean {
    return (this.types & (this.types - 1)) !== 0;
  }

  get hasHome(): boolean {
    return this.constant !== undefined || this.register !== NOWHERE || this.slot !== NOWHERE;
  }

  get knownShape(): Ref {
    return this.shape === UNSHAPED ? NO_REF : this.shape;
  }

  setConstant(constant: Boxed): void {
    this.types = 1 << constant.tag;
    this.constant = this.seen = constant;
    this.isRemembered = false;
    if (constant.tag === Tag.Int32) this.low = this.high = constant.payload | 0;
  }

  /** Records what a loaded value is likely to be, unless its types rule that out. */
  predict(seen: Boxed | undefined): void {
    if (seen !== undefined && this.constant === undefined && (this.types & (1 << seen.tag)) !== 0) this.seen = seen;
  }

  /** For a value that reaches a place where other paths may bring other values. */
  withoutLiteral(): Value {
    if (!this.isLiteral) return this;
    const copy = this.copy();
    copy.isLiteral = false;
    return copy;
  }

  /** A value of which the same is known, with no place and no name. */
  copy(): Value {
    const copy = new Value(Types.Any);
    copy.types = this.types;
    copy.constant = this.constant;
    copy.low = this.low;
    copy.high = this.high;
    copy.shape = this.shape;
    copy.info = this.info;
    copy.isLiteral = this.isLiteral;
    copy.isCounter = this.isCounter;
    copy.origin = this.origin;
    copy.seen = this.seen;
    return copy;
  }
}
