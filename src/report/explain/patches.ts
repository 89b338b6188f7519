/** A function's instructions as they stand at the end of the run. */
import type { Round } from '../../compiler';
import { applyPatches, type FinalInstruction } from '../../engine/patches';

/** The instructions of each of a function's rounds. */
export function finalInstructions(rounds: readonly Round[], code: Uint8Array): FinalInstruction[][] {
  const result: FinalInstruction[][] = [];
  // A round that falls through from the code before it begins on that code's last jump.
  let nextStart = Infinity;
  for (const { start, pieces } of rounds.toReversed()) {
    const kept = pieces.map((piece) => ({ ...piece, bytes: piece.bytes.subarray(0, nextStart - piece.start) }));
    result.push(kept.flatMap((piece) => applyPatches(piece.start, piece.bytes, code)));
    nextStart = start;
  }
  return result.reverse();
}
