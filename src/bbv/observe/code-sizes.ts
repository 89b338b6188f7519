/** Books each stretch of emitted code to its function, less any counters. */
import type { CodeSpace } from '../backend/x64';
import type { Hooks } from '../exits';
import type { CompiledFunction, Cursor } from '../functions';

type PieceListener = (fn: CompiledFunction, start: number, end: number, outlined: boolean) => void;

export class CodeSizes {
  readonly hooks: Hooks = {
    onRound: () => this.begin(),
    onRoundEnd: () => this.end(),
    onInlineCode: (start, end) => this.addPiece(start, end, 'inline'),
    onOutlinedJump: (from, to) => {
      this.addPiece(this.outlinedStart, from, 'outlined');
      this.outlinedStart = to;
    },
    onRetraction: (fn, bytes) => {
      fn.inlineBytes -= bytes;
      if (fn.code !== undefined) fn.code.bytes -= bytes;
    },
    onCodeFreed: () => this.dropFreedPieces(),
  };
  /** Each stretch of inline code, in the order of emission: its start, its end and its function's id. */
  private pieces: number[] = [];
  /** Undefined between rounds, when only code that belongs to no one function is emitted. */
  private fn: CompiledFunction | undefined = undefined;
  private outlinedStart = 0;
  /** `CodeSpace.counterBytes` at the start of the pieces in hand. */
  private readonly counterBytes: CodeSpace['counterBytes'];

  constructor(
    private readonly cursor: Cursor,
    private readonly code: CodeSpace,
    private readonly listener: PieceListener | undefined,
  ) {
    this.counterBytes = { ...code.counterBytes };
  }

  /** The id of the function whose inline code has this offset. */
  functionAt(offset: number): number | undefined {
    for (let index = this.pieces.length - 3; index >= 0; index -= 3) {
      if (this.pieces[index] <= offset && offset < this.pieces[index + 1]) return this.pieces[index + 2];
    }
    return undefined;
  }

  private dropFreedPieces(): void {
    this.pieces = this.pieces.filter((_, index, all) => !this.code.isFree(all[index - (index % 3)]));
  }

  private begin(): void {
    this.fn = this.cursor.frame.root;
    this.outlinedStart = this.code.outlined.position;
    this.counterBytes.outlined = this.code.counterBytes.outlined;
  }

  private end(): void {
    this.addPiece(this.outlinedStart, this.code.outlined.position, 'outlined');
    this.fn = undefined;
  }

  private addPiece(start: number, end: number, half: 'inline' | 'outlined'): void {
    const { fn, code } = this;
    const size = end - start - (code.counterBytes[half] - this.counterBytes[half]);
    this.counterBytes[half] = code.counterBytes[half];
    if (fn === undefined || end === start) return;
    if (fn.code !== undefined) fn.code.bytes += size;
    if (half === 'outlined') {
      fn.outlinedBytes += size;
    } else {
      fn.inlineBytes += size;
      this.pieces.push(start, end, fn.id);
    }
    this.listener?.(fn, start, end, half === 'outlined');
  }
}
