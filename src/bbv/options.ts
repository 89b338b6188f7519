/** How an embedder sets the compiler up and watches it work. */
import type { FunctionTemplate, IrFunction } from '../ir/ir';
import type { Rehearsal } from './modes/rehearsal';
import type { Mode, SwitchName } from './switches';

/** Offsets are in the code region. */
export interface CodePiece {
  readonly template: FunctionTemplate;
  readonly start: number;
  readonly end: number;
  readonly outlined: boolean;
  readonly notes: { offset: number; text: string }[];
}

export interface JitObserver {
  onLower?(template: FunctionTemplate, ir: IrFunction): void;
  onCode?(piece: CodePiece): void;
  readonly wantsNotes?: boolean;
  /** Count type tests by place, for `Jit.places`. */
  readonly wantsPlaces?: boolean;
  /** Keep `Jit.versionLog`. With `wantsNotes`, it also has the IR instructions. */
  readonly wantsVersions?: boolean;
}

export interface JitOptions {
  readonly maxVersions: number;
  readonly switches: ReadonlySet<SwitchName>;
  readonly hotAfter?: number;
  readonly mode?: Mode;
  /** For each of the oracle's two runs. */
  readonly rehearsal?: Rehearsal;
  readonly counting: boolean;
  readonly verify: boolean;
  readonly precompiled?: Uint8Array;
  readonly observer?: JitObserver;
}
