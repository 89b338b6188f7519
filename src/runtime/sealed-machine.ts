import { afterPause, loadAddon, type Serve } from './addon';
import { MachineMemory } from './machine-memory';
import type { SealedFile } from './sealed-file';
import { SealedStatus } from './sealed-format';

export interface SealedOptions {
  readonly maxHeapBytes: number;
  readonly stackBytes: number;
  /** Whether it compiles a program that frees little of its code, and so should collect less often. */
  readonly isForTool: boolean;
}

/** A machine whose heap and code are mapped from a file, and which C runs by itself. Its calls give a `SealedStatus`. */
export class SealedMachine extends MachineMemory {
  constructor(
    readonly file: SealedFile,
    { maxHeapBytes, stackBytes, isForTool }: SealedOptions,
    private readonly serve: Serve,
  ) {
    super(loadAddon().createSealed(maxHeapBytes, stackBytes, Number(isForTool), file.descriptor, file.bytes));
  }

  /** Its arguments are in `State.hostValues`. */
  callExport(index: number, argumentCount: number): number {
    return this.addon.callExport(this.handle, index, argumentCount, this.serve);
  }

  /** Runs the client, and serves its stubs, until the result of `afterRun` is other than 0. */
  runClient(mayCollect: boolean): number {
    let status = this.addon.runClient(this.handle, mayCollect ? 1 : 0, 0, this.serve);
    while (status === SealedStatus.Paused)
      status = afterPause(() => this.addon.runClient(this.handle, 0, 1, this.serve));
    return status;
  }

  /** Linux perf reads a symbol map only for code that comes from no file. */
  copyCode(): void {
    this.addon.copyCode(this.handle);
  }

  /** How many of the subjects that its code has bet on have changed. */
  lostBets(): number {
    return this.addon.lostBets(this.handle);
  }
}
