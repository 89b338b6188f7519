/**
 * Every stub and version keeps a context, so contexts are frozen into one array of integers.
 *
 * A value is written where it is first met, and by its number after that, so names that share a value still do once
 * thawed. Left out are `seen` and `lastUse`, which only steer choices, and loads from cells that nothing holds any more.
 */
import { Tag, Types, type Ref, type Unit } from '../../runtime/view';
import { Context } from './context';
import { Area, NO_EXTENT, type Arena } from './extents';
import { NOWHERE, tagOf, Value } from './value';
import type { VirtualCell } from './virtual-cell';

/** The position of a frozen context in a `FrozenContexts`. */
export type FrozenContext = number & { readonly brand: 'FrozenContext' };

/** Every store starts with the empty context. */
export const EMPTY_CONTEXT = 0 as FrozenContext;

/** The first word of a value. A negative one is `~number` of a value that came earlier. */
const enum Header {
  TypeMask = Types.Any,
  RegisterShift = 11,
  RegisterMask = 63,
  Constant = 1 << 17,
  Literal = 1 << 18,
  Counter = 1 << 19,
  Remembered = 1 << 20,
  Virtual = 1 << 21,
  OriginShift = 22,
}

/** The most words that a name or a remembered load takes. */
const MAX_WORDS = 9;
const END = -1;
/** The frame size and the two ENDs; of a virtual cell, its kind, size and count of fields. */
const FIXED_WORDS = 3;
const UNIT_BITS = 4;
/** A Property's address is divided by this, so that it stays positive in 32 bits. */
const CELL_ALIGNMENT = 8;
const FIRST_CAPACITY = 1 << 14;
const MAX_WORDS_IN_ALL = 1 << 29;
/** The words of an owner's first stretch, and of its largest. */
const FIRST_EXTENT = 64;
const MAX_EXTENT = 1024;

/** A frozen context is the frame size, each name with its value, END, each remembered load with its value, and END. */
export class FrozenContexts {
  /** Another store's contents, in which `~frozen` is found. */
  precompiled: Int32Array = new Int32Array();
  /** Where contexts are to go, if they belong to code that can be freed. */
  arena: Arena | undefined = undefined;
  private store = new Int32Array(FIRST_CAPACITY);
  private readonly area = new Area(0, MAX_WORDS_IN_ALL);
  /** The context that is being frozen. */
  private words = new Int32Array(FIRST_EXTENT);
  private end = 0;
  private position = 0;
  /** The most words that the context in hand needs, virtual cells aside. */
  private room = 0;
  /** Marks only grow, so those from `firstMark` on are of the context being frozen. */
  private firstMark = 0;
  private nextMark = 0;
  /** Those thawed so far. */
  private readonly values: Value[] = [];
  private valueCount = 0;
  private readonly double = new Float64Array(1);
  private readonly halves = new Int32Array(this.double.buffer);

  constructor() {
    this.freeze(new Context());
  }

  get contents(): Int32Array {
    return this.store.subarray(0, this.area.top);
  }

  freeze(context: Context): FrozenContext {
    const { names, loads } = context;
    this.room = FIXED_WORDS + (names.length + loads.entries.length) * MAX_WORDS;
    this.end = 0;
    this.reserve(this.room);
    this.firstMark = this.nextMark;
    this.words[this.end++] = context.frameSlots;
    for (let name = 0, count = names.length; name < count; name++) {
      const value = names[name];
      if (value === undefined) continue;
      this.words[this.end++] = name;
      this.write(value);
    }
    this.words[this.end++] = END;
    for (let index = 0; index < loads.entries.length; index++) {
      const { subject, holder, value } = loads.entries[index];
      const isConstant = typeof holder === 'number';
      if (!isConstant && holder.mark < this.firstMark) continue;
      this.words[this.end++] = isConstant ? 0 : holder.mark - this.firstMark + 1;
      this.words[this.end++] = isConstant ? holder : 0;
      this.words[this.end++] = subject < 0 ? subject : subject / CELL_ALIGNMENT;
      this.write(value);
    }
    this.words[this.end++] = END;
    const { words, end } = this;
    const start = this.place(end);
    const { store } = this;
    for (let index = 0; index < end; index++) store[start + index] = words[index];
    return start as FrozenContext;
  }

  free(arena: Arena): void {
    this.area.giveBack(arena.extents);
  }

  thaw(frozen: FrozenContext): Context {
    const words = frozen < 0 ? this.precompiled : this.store;
    const context = new Context();
    this.position = frozen < 0 ? ~frozen : frozen;
    context.frameSlots = words[this.position++];
    this.valueCount = 0;
    for (let name = words[this.position++]; name !== END; name = words[this.position++]) {
      context.bind(name, this.read(words, context));
    }
    for (let number = words[this.position++]; number !== END; number = words[this.position++]) {
      const constant = words[this.position++] >>> 0;
      const subject = words[this.position++];
      const holder = number === 0 ? constant : this.values[number - 1];
      const value = this.read(words, context);
      if (value.uses === 0) context.displace(value);
      context.loads.entries.push({ subject: subject < 0 ? subject : subject * CELL_ALIGNMENT, holder, value });
    }
    return context;
  }

  private place(count: number): number {
    const { arena } = this;
    if (arena === undefined) return this.take(count);
    if (arena.position + count > arena.limit) {
      const size = arena.nextSize(count, FIRST_EXTENT, MAX_EXTENT);
      arena.add(this.take(size), size);
    }
    return (arena.position += count) - count;
  }

  private take(size: number): number {
    const start = this.arena === undefined ? this.area.takeFromTop(size) : this.area.take(size);
    if (start === NO_EXTENT) throw new RangeError('There is no room for more contexts');
    if (this.area.top > this.store.length) {
      const grown = new Int32Array(Math.min(2 * this.area.top, MAX_WORDS_IN_ALL));
      grown.set(this.store);
      this.store = grown;
    }
    return start;
  }

  private write(value: Value): void {
    const { words, firstMark } = this;
    if (value.mark >= firstMark) {
      words[this.end++] = ~(value.mark - firstMark);
      return;
    }
    value.mark = this.nextMark++;
    const { constant, types } = value;
    let end = this.end;
    words[end++] =
      types |
      (constant === undefined ? (value.register + 1) << Header.RegisterShift : Header.Constant) |
      (value.isLiteral ? Header.Literal : 0) |
      (value.isCounter ? Header.Counter : 0) |
      (value.isRemembered ? Header.Remembered : 0) |
      (value.virtual === undefined ? 0 : Header.Virtual) |
      (value.origin << Header.OriginShift);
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
    this.end = end;
    if (value.virtual) this.writeVirtual(value.virtual);
  }

  private writeVirtual({ kind, bytes, fields }: VirtualCell): void {
    this.room += FIXED_WORDS + fields.length * MAX_WORDS;
    this.reserve(this.room).set([kind, bytes, fields.length], this.end);
    this.end += FIXED_WORDS;
    for (const field of fields) {
      this.words[this.end++] = (field.offset << UNIT_BITS) | field.unit;
      this.words[this.end++] = field.property;
      this.write(field.value);
    }
  }

  private readVirtual(words: Int32Array, context: Context, value: Value): void {
    context.makeVirtual(value, words[this.position++], words[this.position++]);
    for (let count = words[this.position++]; count > 0; count--) {
      const place = words[this.position++];
      const property = (words[this.position++] >>> 0) as Ref;
      const unit: Unit = place & ((1 << UNIT_BITS) - 1);
      context.setField(value, place >> UNIT_BITS, unit, this.read(words, context), property);
    }
  }

  private read(words: Int32Array, context: Context): Value {
    const header = words[this.position++];
    if (header < 0) return this.values[~header];
    let { position } = this;
    const types: Types = header & Header.TypeMask;
    const value = (this.values[this.valueCount++] = new Value(Types.Any));
    value.types = types;
    value.isLiteral = (header & Header.Literal) !== 0;
    value.isCounter = (header & Header.Counter) !== 0;
    value.isRemembered = (header & Header.Remembered) !== 0;
    value.origin = header >> Header.OriginShift;
    if ((header & Header.Constant) === 0) {
      const register = ((header >> Header.RegisterShift) & Header.RegisterMask) - 1;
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
    this.position = position;
    if ((header & Header.Virtual) !== 0) this.readVirtual(words, context, value);
    return value;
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
