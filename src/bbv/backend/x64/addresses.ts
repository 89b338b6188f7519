/** Places in the frame and in the heap. */
import { at, indexed, Reg, type Address } from '../../../asm';
import { NOWHERE, VALUE_SHIFT, VALUE_SIZE, type Value } from '../../context';
import { FIRST_ARGUMENT, HEAP } from './conventions';

/** From rbp. */
export function slotOffset(slot: number): number {
  return -VALUE_SIZE * (slot + 1);
}

const NEAR_SLOTS = Array.from({ length: 64 }, (_, slot) => at(Reg.rbp, slotOffset(slot)));

export function slotAddress(slot: number): Address {
  return slot >= 0 && slot < NEAR_SLOTS.length ? NEAR_SLOTS[slot] : at(Reg.rbp, slotOffset(slot));
}

/** Of a value that has no register. */
export function homeOf({ slot }: Value): Address {
  if (slot === NOWHERE) throw new Error('An op reads a used-up value: put all its reads inside one Context.keeping');
  return slotAddress(slot);
}

/** An argument that this function was passed on the stack. */
export function incomingAddress(index: number): Address {
  return at(Reg.rbp, FIRST_ARGUMENT + VALUE_SIZE * index);
}

export function incomingAt(index: Reg): Address {
  return indexed(Reg.rbp, index, VALUE_SHIFT, FIRST_ARGUMENT);
}

/** One that it passes. */
export function outgoingAddress(index: number): Address {
  return at(Reg.rsp, VALUE_SIZE * index);
}

/** The byte at this offset in the cell that a register refers to. */
export function inCell(cell: Reg, offset: number): Address {
  return indexed(HEAP, cell, 0, offset);
}

export function stateAddress(offset: number): Address {
  return at(HEAP, offset);
}
