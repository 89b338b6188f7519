/** A context: the live values of a function and of the frames inlined into it, with what is known of each. */
import { Tag, Types } from '../runtime/tags';
import type { Ref } from '../runtime/tags';
import { NOWHERE, tagOf, Value } from './value';

/** A frame grows by this many stack slots at a time, which keeps it aligned for C. */
const FRAME_STEP = 8;

export class Context {
  /** By `site.base + slot`. Several names may share one value, and so learn together. */
  readonly names: (Value | undefined)[] = [];
  /** The value in each register. */
  readonly owners: (Value | undefined)[] = new Array<Value | undefined>(32).fill(undefined);
  readonly slotsInUse: boolean[] = [];
  /** The stack slots between rbp and rsp. */
  frameSlots = FRAME_STEP;

  static frameSizeFor(slots: number): number {
    return Math.ceil(slots / FRAME_STEP) * FRAME_STEP;
  }

  freeSlotIndex(): number {
    const slot = this.slotsInUse.indexOf(false);
    return slot < 0 ? this.slotsInUse.length : slot;
  }

  bind(name: number, value: Value | undefined): void {
    const names = this.names;
    while (names.length <= name) names.push(undefined);
    const old = names[name];
    names[name] = value;
    if (value !== undefined) value.uses++;
    if (old !== undefined) this.release(old);
  }

  unbind(name: number): void {
    const old = this.names[name];
    if (old === undefined) return;
    this.names[name] = undefined;
    this.release(old);
  }

  /** Drops every name from this one on. */
  truncate(first: number): void {
    const names = this.names;
    while (names.length > first) {
      const value = names.pop();
      if (value !== undefined) this.release(value);
    }
  }

  release(value: Value): void {
    if (--value.uses <= 0) this.displace(value);
  }

  displace(value: Value): void {
    this.freeRegister(value);
    this.freeSlot(value);
  }

  place(value: Value, register: number): void {
    value.register = register;
    this.owners[register] = value;
  }

  occupy(value: Value, slot: number): void {
    value.slot = slot;
    while (this.slotsInUse.length <= slot) this.slotsInUse.push(false);
    this.slotsInUse[slot] = true;
  }

  freeRegister(value: Value): void {
    if (value.register === NOWHERE) return;
    this.owners[value.register] = undefined;
    value.register = NOWHERE;
  }

  freeSlot(value: Value): void {
    if (value.slot === NOWHERE) return;
    this.slotsInUse[value.slot] = false;
    value.slot = NOWHERE;
  }

  /** Forgets that any value has this shape, or with none, any shape. */
  forgetShapes(shape?: Ref): void {
    for (const value of this.names) {
      if (value !== undefined && (shape === undefined || value.shape === shape)) value.shape = 0 as Ref;
    }
  }
}

/** The position of a frozen context in a `ContextStore`. */
export type Snapshot = number & { readonly brand: 'Snapshot' };

const enum Packed {
  TypeMask = Types.Any,
  RegisterShift = 11,
  RegisterMask = 63,
  Constant = 1 << 17,
  Literal = 1 << 18,
  Counter = 1 << 19,
  OriginShift = 20,
  /** The most words that one name takes. */
  MaxWords = 6,
}

/**
 * Every stub and version keeps a context, so they are packed into one array of integers: the frame size, the count
 * of live names, and for each its index and either `~name` of an earlier one with the same value, or the value.
 */
export class ContextStore {
  private words = new Int32Array(1 << 14);
  private end = 0;
  private readonly double = new Float64Array(1);
  private readonly halves = new Int32Array(this.double.buffer);

  save(context: Context): Snapshot {
    const names = context.names;
    const words = this.reserve(2 + names.length * Packed.MaxWords);
    const start = this.end;
    let end = start + 2;
    let count = 0;
    for (let name = 0; name < names.length; name++) {
      const value = names[name];
      if (value === undefined) continue;
      count++;
      words[end++] = name;
      // A mark left by an earlier walk is harmless: it is believed only if that name holds this value.
      if (value.mark >= 0 && value.mark < name && names[value.mark] === value) {
        words[end++] = ~value.mark;
        continue;
      }
      value.mark = name;
      const { constant, types } = value;
      words[end++] =
        types |
        (constant === undefined ? (value.register + 1) << Packed.RegisterShift : Packed.Constant) |
        (value.isLiteral ? Packed.Literal : 0) |
        (value.isCounter ? Packed.Counter : 0) | (value.origin << Packed.OriginShift);
      if (constant === undefined) {
        words[end++] = value.slot;
        if (types === Types.Int32) {
          words[end++] = value.low;
          words[end++] = value.high;
        }
      } else if (types === Types.Float64) {
        this.double[0] = constant.payload;
        words[end++] = this.halves[0];
        words[end++] = this.halves[1];
      } else {
        words[end++] = constant.payload;
      }
      if (types === Types.Object) {
        words[end++] = value.shape;
        words[end++] = value.info;
      }
    }
    words[start] = context.frameSlots;
    words[start + 1] = count;
    this.end = end;
    return start as Snapshot;
  }

  load(snapshot: Snapshot): Context {
    const words = this.words;
    const context = new Context();
    context.frameSlots = words[snapshot];
    let position = snapshot + 2;
    for (let count = words[snapshot + 1]; count > 0; count--) {
      const name = words[position++];
      const header = words[position++];
      if (header < 0) {
        context.bind(name, context.names[~header]);
        continue;
      }
      const types: Types = header & Packed.TypeMask;
      const value = new Value(Types.Any);
      value.types = types;
      value.isLiteral = (header & Packed.Literal) !== 0;
      value.origin = header >> Packed.OriginShift;
      value.isCounter = (header & Packed.Counter) !== 0;
      if ((header & Packed.Constant) === 0) {
        const register = ((header >> Packed.RegisterShift) & Packed.RegisterMask) - 1;
        const slot = words[position++];
        if (register !== NOWHERE) context.place(value, register);
        if (slot !== NOWHERE) context.occupy(value, slot);
        if (types === Types.Int32) {
          value.low = words[position++];
          value.high = words[position++];
        }
      } else if (types === Types.Float64) {
        this.halves[0] = words[position++];
        this.halves[1] = words[position++];
        value.setConstant({ tag: Tag.Float64, payload: this.double[0] });
      } else {
        const word = words[position++];
        value.setConstant({ tag: tagOf(types), payload: types === Types.Int32 ? word : word >>> 0 });
      }
      if (types === Types.Object) {
        value.shape = (words[position++] >>> 0) as Ref;
        value.info = (words[position++] >>> 0) as Ref;
      }
      context.bind(name, value);
    }
    return context;
  }

  private reserve(count: number): Int32Array {
    if (this.end + count > this.words.length) {
      const grown = new Int32Array((this.end + count) * 2);
      grown.set(this.words);
      this.words = grown;
    }
    return this.words;
  }
}
