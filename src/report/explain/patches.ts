/** A function's instructions as they stand at the end of the run. */
import type { RoundRecord } from '../../compiler/protocol';
import { cutterOf } from '../../engine/code-pieces';
import { applyPatches, type FinalInstruction } from '../../engine/patches';

/** The instructions of each of a function's rounds. `emitted` has the bytes of their pieces, end to end. */
export function finalInstructions(
  rounds: readonly RoundRecord[],
  emitted: Uint8Array,
  code: Uint8Array,
): FinalInstruction[][] {
  const next = cutterOf(emitted);
  const filled = rounds.map(({ start, pieces }) => ({
    start,
    pieces: pieces.map((piece) => ({ ...piece, bytes: next(piece.length) })),
  }));
  const result: FinalInstruction[][] = [];
  // A round that falls through from the code before it begins on that code's last jump.
  let nextStart = Infinity;
  for (const { start, pieces } of filled.toReversed()) {
    const kept = pieces.map((piece) => ({ ...piece, bytes: piece.bytes.subarray(0, nextStart - piece.start) }));
    result.push(kept.flatMap((piece) => applyPatches(piece.start, piece.bytes, code)));
    nextStart = start;
  }
  return result.reverse();
}
