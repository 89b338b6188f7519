/** A function's instructions as they stand at the end of the run. */
import type { Round } from '../../bbv';
import { disassemble, type MachineInstruction } from '../../engine/disassembly';

export type FinalInstruction = MachineInstruction & { readonly isOverwritten?: true };

const MAX_INSTRUCTION_LENGTH = 15;

/** A patch may change a branch's target and its condition, and leave it the same instruction. */
function familyOf({ text }: MachineInstruction): string {
  return text.replace(/ .*/, '').replace(/^j(?!mp).*/, 'jcc');
}

/**
 * Other patches write over the start of an instruction and leave its tail, so the final bytes alone cannot be
 * decoded. The bytes as first emitted say where the instructions begin.
 */
function applyPatches({ start, bytes }: Round['pieces'][number], code: Uint8Array): FinalInstruction[] {
  let patchEnd = 0;
  return disassemble(bytes, start).flatMap((first): FinalInstruction[] => {
    const { offset, length } = first;
    if (offset < patchEnd) return [{ ...first, isOverwritten: true }];
    const emitted = bytes.subarray(offset - start, offset - start + length);
    if (emitted.every((byte, index) => byte === code[offset + index])) return [first];
    const [last] = disassemble(code.subarray(offset, offset + MAX_INSTRUCTION_LENGTH), offset);
    if (last.length === length && familyOf(last) === familyOf(first)) return [last];
    patchEnd = offset + last.length;
    return [last, { ...first, isOverwritten: true }];
  });
}

/** The instructions of each of a function's rounds. */
export function finalInstructions(rounds: readonly Round[], code: Uint8Array): FinalInstruction[][] {
  const result: FinalInstruction[][] = [];
  // A round that falls through from the code before it begins on that code's last jump.
  let nextStart = Infinity;
  for (const { start, pieces } of rounds.toReversed()) {
    const kept = pieces.map((piece) => ({ ...piece, bytes: piece.bytes.subarray(0, nextStart - piece.start) }));
    result.push(kept.flatMap((piece) => applyPatches(piece, code)));
    nextStart = start;
  }
  return result.reverse();
}
