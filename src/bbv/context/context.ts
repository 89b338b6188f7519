/**
 * A context: the live values of a function and the frames inlined into it, with the facts and the place of each.
 *
 * A value keeps its register and its slot for as long as it has a use: a name, a field of a virtual cell, or a call of
 * `keeping`. Only this class counts uses, so none is left behind.
 */
import { NO_REF, type Ref, type Unit } from '../../runtime/view';
import { RememberedLoads } from './remembered-loads';
import { NOWHERE, REGISTER_COUNT, type Value } from './value';
import { VirtualCell, type VirtualField } from './virtual-cell';

/** A frame grows by this many stack slots at a time, which keeps it aligned for C. */
const FRAME_STEP = 8;

const NO_OWNERS = Array.from<Value | undefined>({ length: REGISTER_COUNT });

/** A value, as the one class that may count its uses sees it. */
type Counted = { uses: number };

/** Freezing gives a value a mark from 0 up. */
const UNMARKED = -1;
const GATHERED = -2;

function gather(value: Value | undefined, values: Value[]): void {
  if (value === undefined || value.constant !== undefined || value.mark === GATHERED) return;
  value.mark = GATHERED;
  values.push(value);
  if (value.virtual !== undefined) for (const field of value.virtual.fields) gather(field.value, values);
}

export class Context {
  /** By `frame.base + slot`. Several names may share one value, and so learn together. */
  readonly names: (Value | undefined)[] = [];
  /** The value in each register, and in each stack slot. */
  readonly owners: (Value | undefined)[] = NO_OWNERS.slice();
  readonly slotOwners: (Value | undefined)[] = [];
  readonly loads = new RememberedLoads();
  mayHaveVirtuals = false;

  /** `frameSlots` are the stack slots between rbp and rsp. */
  constructor(public frameSlots = FRAME_STEP) {}

  static frameSizeFor(slots: number): number {
    return Math.ceil(slots / FRAME_STEP) * FRAME_STEP;
  }

  freeSlotIndex(): number {
    const slot = this.slotOwners.indexOf(undefined);
    return slot < 0 ? this.slotOwners.length : slot;
  }

  /** One more than the highest slot in use. */
  usedSlotCount(): number {
    let count = this.slotOwners.length;
    while (count > 0 && this.slotOwners[count - 1] === undefined) count--;
    return count;
  }

  bind(name: number, value: Value | undefined): void {
    const names = this.names;
    while (names.length <= name) names.push(undefined);
    const old = names[name];
    names[name] = value;
    if (value !== undefined) (value as Counted).uses++;
    if (old !== undefined) this.release(old);
  }

  unbind(name: number): void {
    const old = this.names[name];
    if (old === undefined) return;
    this.names[name] = undefined;
    this.release(old);
  }

  /** Drops every name from this one on. The survivor keeps its place, even with no name left. */
  truncate(first: number, survivor?: Value): void {
    const names = this.names;
    if (survivor !== undefined) (survivor as Counted).uses++;
    while (names.length > first) {
      const value = names.pop();
      if (value !== undefined) this.release(value);
    }
    if (survivor !== undefined) (survivor as Counted).uses--;
  }

  /** Does some work during which these values keep their places, whatever reads them or drops their names. */
  keeping(values: readonly Value[], work: () => void): void {
    for (let index = 0; index < values.length; index++) (values[index] as Counted).uses++;
    work();
    for (let index = 0; index < values.length; index++) this.release(values[index]);
  }

  makeVirtual(value: Value, kind: number, bytes: number): void {
    this.mayHaveVirtuals = true;
    value.virtual = new VirtualCell(kind, bytes);
  }

  /** Replaces any field of a virtual cell at the same offset. */
  setField(cell: Value, offset: number, unit: Unit, stored: Value, property = NO_REF): void {
    const { fields } = cell.virtual as VirtualCell;
    const index = fields.findIndex((field) => field.offset === offset);
    const value = stored.withoutLiteral();
    (value as Counted).uses++;
    fields.push({ offset, unit, property, value });
    if (index >= 0) this.release(fields.splice(index, 1)[0].value);
  }

  /** Hands over each field of a cell that is no longer virtual, and then lets go of its value. */
  drainFields({ fields }: VirtualCell, store?: (field: VirtualField) => void): void {
    for (const field of fields.splice(0)) {
      store?.(field);
      this.release(field.value);
    }
  }

  hasVirtuals(): boolean {
    return (this.mayHaveVirtuals &&= this.names.some((value) => value?.virtual !== undefined));
  }

  displace(value: Value): void {
    value.isRemembered = false;
    if (value.virtual) this.drainFields(value.virtual);
    if (value.register !== NOWHERE) this.freeRegister(value);
    if (value.slot !== NOWHERE) this.freeSlot(value);
  }

  place(value: Value, register: number): void {
    value.register = register;
    this.owners[register] = value;
  }

  occupy(value: Value, slot: number): void {
    value.slot = slot;
    while (this.slotOwners.length <= slot) this.slotOwners.push(undefined);
    this.slotOwners[slot] = value;
  }

  freeRegister(value: Value): void {
    if (value.register === NOWHERE) return;
    this.owners[value.register] = undefined;
    value.register = NOWHERE;
  }

  freeSlot(value: Value): void {
    if (value.slot === NOWHERE) return;
    this.slotOwners[value.slot] = undefined;
    value.slot = NOWHERE;
  }

  /** The live values that exist at run time: those with names, and those in the fields of virtual cells. */
  placedValues(): readonly (Value | undefined)[] {
    if (!this.mayHaveVirtuals) return this.names;
    const values = new Set(this.names);
    for (const value of values) for (const field of value?.virtual?.fields ?? []) values.add(field.value);
    return [...values].filter((value) => value?.virtual === undefined);
  }

  /** Those that have a place, each once, in an order that freezing keeps. */
  distinctValues(): Value[] {
    const values: Value[] = [];
    const { names } = this;
    for (let name = 0; name < names.length; name++) gather(names[name], values);
    for (let index = 0; index < values.length; index++) values[index].mark = UNMARKED;
    return this.mayHaveVirtuals ? values.filter((value) => value.virtual === undefined) : values;
  }

  /** Forgets that any value has this shape, or with none, any shape. */
  forgetShapes(shape: Ref = NO_REF): void {
    for (const value of this.placedValues()) {
      if (value !== undefined && (shape === NO_REF || value.shape === shape)) value.shape = NO_REF;
    }
    for (const { value } of this.loads.entries) if (shape === NO_REF || value.shape === shape) value.shape = NO_REF;
  }

  private release(value: Value): void {
    if (--(value as Counted).uses <= 0) this.displace(value);
  }
}
