/**
 * The segment being emitted: the inline code since the last place at which the guest can stop or jump in. Its first bet
 * makes its start a patch point, and then nothing else may jump to the bytes that a patch would overwrite.
 */
import { JUMP_SIZE } from '../../../asm';
import { PatchPoint, type PatchableCode } from '../../bets';
import type { Resumption } from '../../functions';
import type { CodeSpace } from './code-space';
import type { SafePoints } from './safe-points';

export class Segments implements PatchableCode {
  resumption!: Resumption;
  start = 0;
  private counterBytesBefore = 0;
  private point: PatchPoint | undefined = undefined;

  constructor(
    private readonly code: CodeSpace,
    private readonly safePoints: SafePoints,
  ) {}

  begin(resumption: Resumption, isSafePoint: boolean): number {
    const { inline, counterBytes } = this.code;
    this.pad();
    inline.reserve(JUMP_SIZE);
    this.resumption = resumption;
    this.point = undefined;
    this.counterBytesBefore = counterBytes.inline;
    if (isSafePoint) this.safePoints.add(inline.position);
    return (this.start = inline.position);
  }

  /** Pads the segment, if it has bets, to the size of the jump that may replace it. */
  pad(): void {
    const { chunk, inline } = this.code;
    const missing = chunk.protectedEnd - inline.position;
    if (missing > 0 && missing <= JUMP_SIZE) inline.nop(missing);
  }

  patchPoint(): PatchPoint {
    const { code, resumption } = this;
    if (this.point !== undefined) return this.point;
    code.chunk.protectedEnd = code.inline.position - this.size + JUMP_SIZE;
    return (this.point = new PatchPoint(resumption, this.start, resumption.frame.root.generation, code.chunk.owner));
  }

  /** Whether it is this resumption's, has no bet, and holds nothing but counters. */
  isEmpty(resumption: Resumption): boolean {
    return this.resumption === resumption && this.size === 0 && this.point === undefined;
  }

  /** As in a plain run. */
  private get size(): number {
    const { inline, counterBytes } = this.code;
    return inline.position - this.start - (counterBytes.inline - this.counterBytesBefore);
  }
}
