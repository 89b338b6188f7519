/** Where an operation may be cut short. docs/library.md gives the rules, and docs/architecture.md the mechanism. */
import { hasStackRoom, HOLE } from '../intrinsics';
import { throwRangeError } from './errors';

/** A host service: whether a time-out, an interrupt or a full heap is ending the run. */
declare function isTerminating(): boolean;

export function throwAtSafePoint(): never {
  if (isTerminating()) throw HOLE;
  throwRangeError('Maximum call stack size exceeded');
}

/** For each turn of a recursion or a loop that nothing else bounds. Every object must be whole here. @inline */
export function checkpoint(): void {
  if (!hasStackRoom()) throwAtSafePoint();
}

/** A loop passes this many missing elements in about a tenth of a second. */
const FAR_INDEX = 0x400000;

/** For a loop that changes an array-like object, which it then leaves half done only if that is vast. @inline */
export function checkpointAt(index: number): void {
  if (index >= FAR_INDEX) checkpoint();
}
