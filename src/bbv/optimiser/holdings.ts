/** Which value is in each register and slot, at one point of the allocation. A value may have one of each. */
import { Types } from '../../runtime/view';
import { FIRST_SLOT, type Node } from '../backend';
import { NOWHERE } from '../context';

export class Holdings {
  /** The most slots that have been in use. */
  slotCount = 0;
  /** By place. */
  private readonly owners = new Array<Node | undefined>(FIRST_SLOT).fill(undefined);
  /** These are by the node's id. A value goes back to the slot that it had, so that paths agree. */
  private readonly registers: Int32Array;
  private readonly slots: Int32Array;
  private readonly lastSlots: Int32Array;

  constructor(nodeCount: number) {
    this.registers = new Int32Array(nodeCount).fill(NOWHERE);
    this.slots = new Int32Array(nodeCount).fill(NOWHERE);
    this.lastSlots = new Int32Array(nodeCount).fill(NOWHERE);
  }

  registerOf({ id }: Node): number {
    return this.registers[id];
  }

  slotOf({ id }: Node): number {
    return this.slots[id];
  }

  /** NOWHERE for a constant. */
  placeOf({ id }: Node): number {
    return this.registers[id] !== NOWHERE || this.slots[id] === NOWHERE
      ? this.registers[id]
      : FIRST_SLOT + this.slots[id];
  }

  ownerOf(place: number): Node | undefined {
    return place < this.owners.length ? this.owners[place] : undefined;
  }

  isFree(place: number): boolean {
    return this.ownerOf(place) === undefined;
  }

  putAt(value: Node, place: number): void {
    while (this.owners.length <= place) this.owners.push(undefined);
    this.owners[place] = value;
    if (place < FIRST_SLOT) this.registers[value.id] = place;
    else this.slots[value.id] = this.lastSlots[value.id] = place - FIRST_SLOT;
    this.slotCount = Math.max(this.slotCount, place - FIRST_SLOT + 1);
  }

  put(value: Node, register: number, slot: number): void {
    if (register !== NOWHERE) this.putAt(value, register);
    if (slot !== NOWHERE) this.putAt(value, FIRST_SLOT + slot);
  }

  releaseRegister({ id }: Node): void {
    if (this.registers[id] !== NOWHERE) this.owners[this.registers[id]] = undefined;
    this.registers[id] = NOWHERE;
  }

  release(value: Node): void {
    this.releaseRegister(value);
    if (this.slots[value.id] !== NOWHERE) this.owners[FIRST_SLOT + this.slots[value.id]] = undefined;
    this.slots[value.id] = NOWHERE;
  }

  clear(): void {
    for (const owner of this.owners) if (owner !== undefined) this.release(owner);
  }

  freeSlotFor(value: Node): number {
    return this.findSlot(value, (slot) => this.isFree(FIRST_SLOT + slot));
  }

  /** One for the start of another block, which has taken these. */
  slotOutside(taken: readonly number[], value: Node): number {
    const slot = this.findSlot(value, (each) => !taken.includes(each));
    this.slotCount = Math.max(this.slotCount, slot + 1);
    return slot;
  }

  /** A place and its types, for each that is not a double. */
  list(): number[] {
    const found: number[] = [];
    this.owners.forEach(
      (owner, place) => owner !== undefined && owner.types !== Types.Float64 && found.push(place, owner.types),
    );
    return found;
  }

  private findSlot({ id }: Node, isFree: (slot: number) => boolean): number {
    if (this.lastSlots[id] !== NOWHERE && isFree(this.lastSlots[id])) return this.lastSlots[id];
    let slot = 0;
    while (!isFree(slot)) slot++;
    return slot;
  }
}
