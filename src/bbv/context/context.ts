/** A context: the live values of a function and of the frames inlined into it, with what is known of each. */
import type { Ref } from '../../runtime/tags';
import { RememberedLoads } from './remembered-loads';
import { NOWHERE, type Value } from './value';

/** A frame grows by this many stack slots at a time, which keeps it aligned for C. */
const FRAME_STEP = 8;

const NO_OWNERS = Array.from<Value | undefined>({ length: 32 });

export class Context {
  /** By `site.base + slot`. Several names may share one value, and so learn together. */
  readonly names: (Value | undefined)[] = [];
  /** The value in each register. */
  readonly owners: (Value | undefined)[] = NO_OWNERS.slice();
  /** The value in each stack slot. */
  readonly slotOwners: (Value | undefined)[] = [];
  readonly loads = new RememberedLoads(this);
  /** The stack slots between rbp and rsp. */
  frameSlots = FRAME_STEP;
  mayHaveVirtuals = false;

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
    if (--value.uses <= 0) this.letGo(value);
  }

  /** For a value that has no name. A hoisted one stays in its register until that is needed. */
  letGo(value: Value): void {
    if (value.isHoisted && value.register !== NOWHERE) this.freeSlot(value);
    else this.displace(value);
  }

  releaseAll(values: readonly Value[]): void {
    for (let index = 0; index < values.length; index++) this.release(values[index]);
  }

  displace(value: Value): void {
    value.isRemembered = false;
    if (value.virtual !== undefined) for (const field of value.virtual.fields.splice(0)) this.release(field.value);
    this.freeRegister(value);
    this.freeSlot(value);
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

  /** Forgets that any value has this shape, or with none, any shape. */
  forgetShapes(shape?: Ref): void {
    for (const value of this.placedValues()) {
      if (value !== undefined && (shape === undefined || value.shape === shape)) value.shape = 0 as Ref;
    }
    for (const { value } of this.loads.entries)
      if (shape === undefined || value.shape === shape) value.shape = 0 as Ref;
  }
}
