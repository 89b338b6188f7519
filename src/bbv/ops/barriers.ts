/**
 * The write barrier. A minor collection traces the old cells only of the cards that are marked, so each store of a
 * reference marks its card. The collector marks the card of every small cell that the stack holds, so a cell that
 * this frame has just made, or has already stored into, needs no more barriers while the frame holds it.
 */
import { at, indexed, NO_INDEX, Shift, type Address } from '../../asm';
import { CARD_SHIFT, CARDS_OFFSET } from '../../runtime/layout';
import { Types } from '../../runtime/tags';
import { HEAP, SCRATCH } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import type { Value } from '../context/value';

/** A constant is kept alive by the compiler, and needs no barrier. */
export function mayBeYoung({ types, constant }: Value): boolean {
  return (types & Types.Reference) !== 0 && constant === undefined;
}

/** Follows a store to this address. `holder` is the cell, if it is known to be small. It changes the flags. */
export function emitBarrier(compiler: Compiler, address: Address, holder?: Value): void {
  const { asm } = compiler;
  if (!compiler.switches.generations || (holder?.isRemembered && compiler.apply('barrier-removal'))) return;
  compiler.apply('generations');
  compiler.count('writeBarrier');
  if (address.index === NO_INDEX)
    return asm.storeImm8(at(HEAP, CARDS_OFFSET + (address.displacement >>> CARD_SHIFT)), 1);
  // The heap is aligned to 4 GiB, so the low half of an address is its offset.
  asm.lea32(SCRATCH, address);
  asm.shiftImm32(Shift.Right, SCRATCH, CARD_SHIFT);
  asm.storeImm8(indexed(HEAP, SCRATCH, 0, CARDS_OFFSET), 1);
  if (holder !== undefined && holder.constant === undefined) holder.isRemembered = true;
}

export function storeWithBarrier(compiler: Compiler, to: Address, value: Value, holder?: Value): void {
  compiler.registers.storeBoxed(to, value);
  if (mayBeYoung(value)) emitBarrier(compiler, to, holder);
}

/** For the stores to so many bytes from this address on. */
export function emitBarriers(compiler: Compiler, start: Address, bytes: number): void {
  for (let offset = 0; offset < bytes - 1; offset += 1 << CARD_SHIFT) emitBarrier(compiler, start.plus(offset));
  if (bytes > 1 << CARD_SHIFT) emitBarrier(compiler, start.plus(bytes - 1));
}

/** A vector may be too large for one card to stand for it, unless compiled code has just made it. */
export function ifSmall(vector: Value): Value | undefined {
  return vector.isRemembered ? vector : undefined;
}
