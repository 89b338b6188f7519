/** How a guest reaches its compiler, wherever that runs. */
import type { CompilerCalls } from '../compiler/protocol';
import type { Machine } from '../runtime';

export interface CompilerLink {
  readonly calls: CompilerCalls;
  /**
   * Calls `beforeRun`, and then resumes the machine and calls `afterRun` until that gives an event other than
   * `RunEvent.Resume`. Only the first resumption may collect. After an OutOfMemoryError the guest must be fit to run on.
   */
  run(mayCollect: boolean): number;
  /** Of a compiler that is itself machine code of Lazuli's. */
  describeCode?(): CodeSymbol[];
  /** Call it before a run that is profiled with those symbols. */
  exposeCode?(): void;
  dispose(): void;
}

export interface CodeSymbol {
  readonly address: number;
  readonly size: number;
  readonly name: string;
}

/** The options are `SessionOptions`. */
export type CompilerMaker = (
  machine: Machine,
  precompiled: Int32Array | undefined,
  optionsJson: string,
) => CompilerLink;
