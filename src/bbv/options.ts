/** How an embedder sets the compiler up and watches it work. */
import type { FunctionTemplate } from '../ir/ir';
import type { Rehearsal } from './modes/rehearsal';
import type { Mode, SwitchName } from './tables/switches';

/** Bytes that are no instructions. */
export interface DataNote {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Offsets are in the code region. */
export interface CodePiece {
  readonly template: FunctionTemplate;
  readonly start: number;
  readonly end: number;
  readonly outlined: boolean;
  /** These three only with `wantsNotes`. */
  readonly notes: readonly { offset: number; text: string }[];
  readonly data: readonly DataNote[];
  /** Its bytes before any patch. */
  readonly emitted: Uint8Array | undefined;
}

export interface JitObserver {
  onLower?(template: FunctionTemplate): void;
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
  /** Books the time that some work takes. */
  timed<T>(phase: 'lower' | 'compile', work: () => T): T;
}
