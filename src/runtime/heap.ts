import { HeapExhausted } from './errors';
import type { HeapHost, HeapViews } from './heap-host';
import { CARD_SHIFT, CELLS, FIELDS, Kind, Offset, State, type FieldName } from './layout';
import { NATIVE_NAMES, NATIVES, type NativeName, type NativeType } from './natives';
import { Pins } from './pins';
import { Stop } from './stop';
import { tableOf } from './table-of';
import { Tag, TAG_BASE, type Ref } from './tags';
import type { Boxed, HostValue } from './values';

const FIELDS_BY_NAME = tableOf(
  FIELDS.map((field) => field.name),
  (index) => FIELDS[index],
);
const NATIVE_INDEXES = tableOf(NATIVE_NAMES, (index) => index);
const { allocateCell: ALLOCATE_CELL, allocateString: ALLOCATE_STRING } = NATIVE_INDEXES;
const VECTOR_HEADER = CELLS.Vector.size;
const CANONICAL_NAN_HIGH = 0x7ff80000;
/** Below this length a loop is quicker than asking the host. */
const SHORT_STRING = 32;
/** From this length V8 makes a rope of what a loop appends. */
const SHORTEST_SLICED_TEXT = 13;
const BEYOND_LATIN1 = /[\u0100-\uffff]/;
/** Below this length a loop is quicker than compiling the pattern. */
const SHORT_SEARCH = 1024;

function isWide(text: string): boolean {
  if (text.length > SHORT_SEARCH) return BEYOND_LATIN1.test(text);
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 0xff) return true;
  return false;
}

/**
 * The host's view of a guest's heap. Nothing here collects, so a reference stays good until the guest next runs; to
 * hold one for longer, pin it.
 */
export class Heap {
  readonly u8: Uint8Array;
  readonly u16: Uint16Array;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly f64: Float64Array;
  private readonly cards: Uint8Array;
  private readonly pins = new Pins(this, State.pins);
  private readonly compilerPins = new Pins(this, State.compilerPins);

  constructor(
    private readonly host: HeapHost,
    views: HeapViews,
  ) {
    this.u8 = views.u8;
    this.u16 = views.u16;
    this.i32 = views.i32;
    this.u32 = views.u32;
    this.f64 = views.f64;
    this.cards = views.cards;
  }

  /** Changes whenever references may have been reused. */
  get collections(): number {
    return this.u32[State.collections >>> 2];
  }

  readBoxed(offset: number): Boxed {
    const index = offset >>> 2;
    const high = this.i32[index + 1];
    if (high >= 0 || high <= TAG_BASE) return { tag: Tag.Float64, payload: this.f64[offset >>> 3] };
    const tag: Tag = high - TAG_BASE;
    return { tag, payload: tag === Tag.Int32 ? this.i32[index] : this.u32[index] };
  }

  writeBoxed(offset: number, { tag, payload }: Boxed): void {
    if (tag === Tag.Float64 && !Number.isNaN(payload)) {
      this.f64[offset >>> 3] = payload;
      return;
    }
    // The host's NaNs may have any bits, a tag's among them.
    this.i32[offset >>> 2] = payload;
    this.i32[(offset >>> 2) + 1] = tag === Tag.Float64 ? CANONICAL_NAN_HIGH : TAG_BASE + tag;
    if (tag >= Tag.String) this.cards[offset >>> CARD_SHIFT] = 1;
  }

  /** Stores a reference, with the write barrier. */
  writeRef(offset: number, cell: number): void {
    this.u32[offset >>> 2] = cell;
    this.cards[offset >>> CARD_SHIFT] = 1;
  }

  /** Any field but a `value`. */
  read(cell: Ref, name: FieldName): number {
    const { offset, type } = FIELDS_BY_NAME[name];
    if (type === 'u8') return this.u8[cell + offset];
    if (type === 'u16') return this.u16[(cell + offset) >>> 1];
    return (type === 'i32' ? this.i32 : this.u32)[(cell + offset) >>> 2];
  }

  write(cell: Ref, name: FieldName, value: number): void {
    const { offset, type } = FIELDS_BY_NAME[name];
    if (type === 'u8') this.u8[cell + offset] = value;
    else if (type === 'u16') this.u16[(cell + offset) >>> 1] = value;
    else if (type === 'i32') this.i32[(cell + offset) >>> 2] = value;
    else this.writeRef(cell + offset, value);
  }

  /** A zeroed cell. A vector gets the capacity that its size allows. */
  allocate(kind: number, bytes: number): Ref {
    if (bytes >= 2 ** 32) throw new HeapExhausted();
    return this.callAllocator(ALLOCATE_CELL, kind, bytes);
  }

  readString(string: Ref): string {
    const charsIndex = (string + Offset.chars) >>> 2;
    if (this.u32[charsIndex] === 0) this.callNative('flattenRope', string);
    const chars = this.u32[charsIndex];
    const length = this.i32[(string + Offset.stringLength) >>> 2];
    const wide = this.u8[string + Offset.wide];
    return this.readText(chars, chars + (length << wide), wide !== 0);
  }

  /** The characters between two heap offsets. */
  readText(start: number, end: number, isWide: boolean): string {
    if (!isWide && end - start < SHORTEST_SLICED_TEXT) {
      let text = '';
      for (let at = start; at < end; at++) text += String.fromCharCode(this.u8[at]);
      return text;
    }
    return this.host.readText(start, end, isWide);
  }

  newString(text: string): Ref {
    const { length } = text;
    const wide = isWide(text);
    const string = this.callAllocator(ALLOCATE_STRING, length, Number(wide));
    const chars = string + CELLS.StringCell.size;
    if (wide || length >= SHORT_STRING) this.host.writeText(text, chars, wide);
    else for (let i = 0; i < length; i++) this.u8[chars + i] = text.charCodeAt(i);
    return string;
  }

  intern(text: string): Ref {
    return this.callNative('internString', this.newString(text)) as Ref;
  }

  readBigInt(cell: Ref): bigint {
    return this.host.readBigInt(cell);
  }

  newBigInt(value: bigint): Ref {
    const cell = this.host.newBigInt(value);
    if (!cell) throw new HeapExhausted();
    return cell;
  }

  toHost(value: Boxed): HostValue {
    switch (value.tag) {
      case Tag.Float64:
      case Tag.Int32:
        return value.payload;
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.Boolean:
        return value.payload !== 0;
      case Tag.String:
        return this.readString(value.payload as Ref);
      case Tag.BigInt:
        return this.readBigInt(value.payload as Ref);
      default:
        return value;
    }
  }

  fromHost(value: HostValue): Boxed {
    switch (typeof value) {
      case 'number':
        return Object.is(value, value | 0) ? { tag: Tag.Int32, payload: value } : { tag: Tag.Float64, payload: value };
      case 'string':
        return { tag: Tag.String, payload: this.newString(value) };
      case 'boolean':
        return { tag: Tag.Boolean, payload: Number(value) };
      case 'bigint':
        return { tag: Tag.BigInt, payload: this.newBigInt(value) };
      case 'undefined':
        return { tag: Tag.Undefined, payload: 0 };
    }
    if (value === null) return { tag: Tag.Null, payload: 0 };
    if ('tag' in value) return value;
    return { tag: Tag.Cell, payload: value instanceof Uint8Array ? this.newBytes(value) : this.newValues(value) };
  }

  /** Takes a Boxed for each `value` parameter and a number for every other. A `bool` result is 0 or 1. */
  callNative(name: NativeName, ...values: (number | Boxed)[]): number {
    const signature: readonly NativeType[] = NATIVES[name];
    let integerOffset = State.nativeIntegers;
    let doubleIndex = State.nativeDoubles >>> 3;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (signature[i + 1] === 'f64') {
        this.f64[doubleIndex++] = value as number;
        continue;
      }
      if (typeof value === 'number') this.u32[integerOffset >>> 2] = value;
      else this.writeBoxed(integerOffset, value);
      integerOffset += 8;
    }

    this.runNative(NATIVE_INDEXES[name]);
    const result = signature[0];
    if (result === 'f64') return this.f64[State.nativeDoubles >>> 3];
    return result === 'void' ? 0 : (result === 'i32' ? this.i32 : this.u32)[State.nativeIntegers >>> 2];
  }

  root(index: number): Ref {
    return this.u32[(State.roots >>> 2) + index] as Ref;
  }

  setRoot(index: number, cell: Ref): void {
    this.u32[(State.roots >>> 2) + index] = cell;
  }

  /** Keeps a cell alive until as many calls of `unpin`. Pins are not saved in the image. */
  pin(cell: Ref): void {
    this.pins.add(cell);
  }

  /** Only for the compiler. */
  pinForGood(cell: Ref): void {
    this.compilerPins.append(cell);
  }

  unpin(cell: Ref): void {
    this.pins.remove(cell);
  }

  private runNative(index: number): void {
    const stop = this.host.callNative(index);
    if (stop === Stop.OutOfMemory) throw new HeapExhausted();
    if (stop === Stop.Fault) throw new Error(`The guest heap is corrupt: ${this.host.faultReason()}`);
  }

  /** Most results of a service are allocated, so this does without `callNative`'s look at the signature. */
  private callAllocator(index: number, first: number, second: number): Ref {
    const at = State.nativeIntegers >>> 2;
    this.u32[at] = first;
    this.u32[at + 2] = second;
    this.runNative(index);
    return this.u32[at] as Ref;
  }

  private newBytes(bytes: Uint8Array): Ref {
    const cell = this.allocate(Kind.Bytes, VECTOR_HEADER + bytes.length);
    this.u8.set(bytes, cell + VECTOR_HEADER);
    return cell;
  }

  private newValues(values: readonly HostValue[]): Ref {
    const cell = this.allocate(Kind.Values, VECTOR_HEADER + 8 * values.length);
    for (let i = 0; i < values.length; i++) this.writeBoxed(cell + VECTOR_HEADER + 8 * i, this.fromHost(values[i]));
    return cell;
  }
}
