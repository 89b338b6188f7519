/**
 * The write barrier. A minor collection traces the old cells only of the cards that are marked, so each store of a
 * reference marks its card. The collector marks the card of every small cell that the stack holds, so a cell that
 * this frame has just made, or has already stored into, needs no more barriers while the frame holds it.
 */
import { Types } from '../../runtime/view';
import type { Pointer } from '../backend';
import type { Value } from '../context';
import type { Parts } from './parts';

/** A constant is kept alive by the compiler, and needs no barrier. */
export function mayBeYoung({ types, constant }: Value): boolean {
  return (types & Types.Reference) !== 0 && constant === undefined;
}

/** Follows a store to this place. `holder` is the cell, if it is known to be small. */
export function writeBarrier({ backend, switches }: Parts, to: Pointer, holder: Value | undefined): void {
  if (!switches.on.generations || (holder?.isRemembered && switches.apply('barrier-removal'))) return;
  switches.apply('generations');
  backend.memory.markCards(to, 1);
  if (holder !== undefined && holder.constant === undefined) holder.isRemembered = true;
}

/** A vector may be too large for one card to stand for it, unless compiled code has just made it. */
export function ifSmall(vector: Value): Value | undefined {
  return vector.isRemembered ? vector : undefined;
}
