import { afterPause, loadAddon, type Handle } from './addon';
import { MachineMemory } from './machine-memory';
import { Splitting } from './op-constants';
import { readSamples, type Sample } from './samples';
import { Stop } from './stop';
import type { FrameMapper, MachineView } from './view';

/** The thresholds that the addon goes by. */
export interface HeapPolicy {
  /** Once this many shapes differ from one of the trunk only in types, a Property widens and no longer splits them. */
  readonly maxSplits: number;
  /** What is allocated between minor collections. It grows with the heap, whose blocks each of them must walk. */
  readonly leastNurseryBytes: number;
  readonly mostNurseryBytes: number;
  /** Between full ones. Best small enough to stay in the last-level cache, yet so large that the library is a small share. */
  readonly leastBudgetBytes: number;
}

export interface MachineOptions {
  readonly maxHeapBytes: number;
  readonly stackBytes: number;
  /** Of `Math.random`. */
  readonly seed: number | undefined;
  /** Collect at every Nth allocation; 0 for never. */
  readonly gcStress: number;
  /** Check the heap around each collection. */
  readonly verify: boolean;
  /** No collection is due before this much has been allocated. */
  readonly firstBudgetBytes?: number;
  /** Only for code that has write barriers. */
  readonly generational?: boolean;
  readonly splitting?: Splitting;
  readonly policy: HeapPolicy;
  /** Whether a full heap gives `Stop.LowMemory` first. */
  readonly hasReserve?: boolean;
  readonly image: Uint8Array | undefined;
}

const MAX_STACK_BYTES = 2 ** 30;
const TWO_TO_32 = 2 ** 32;

function checkRange(name: string, value: number, greatest: number): void {
  if (!(value >= 0 && value <= greatest)) throw new RangeError(`${name} must be from 0 to ${greatest}, not ${value}`);
}

function create(options: MachineOptions): Handle | number {
  const { maxHeapBytes, stackBytes, seed, gcStress, verify, firstBudgetBytes = 0, policy, image } = options;
  checkRange('The heap limit', maxHeapBytes, Infinity);
  checkRange('The stack size', stackBytes, MAX_STACK_BYTES);
  checkRange('The number of allocations between collections', gcStress, TWO_TO_32 - 1);
  return loadAddon().create(
    maxHeapBytes,
    stackBytes,
    seed ?? Math.random(),
    gcStress,
    Number(verify),
    firstBudgetBytes,
    Number(options.generational ?? false),
    options.splitting ?? Splitting.None,
    Number(options.hasReserve ?? false),
    image,
    policy,
  );
}

/** A machine that a compiler writes code for: the compiler's view of it, and what the engine needs besides. */
export class Machine extends MachineMemory implements MachineView {
  readonly code: Uint8Array;
  readonly codeData: DataView;
  readonly codeWords: Int32Array;
  frameMapper: FrameMapper | undefined = undefined;

  constructor(options: MachineOptions) {
    super(create(options));
    this.code = new Uint8Array(this.regions.code);
    this.codeData = new DataView(this.regions.code);
    this.codeWords = new Int32Array(this.regions.code);
  }

  /** Loads the registers from the State and jumps to its `resumeAddress`. A collection first needs a frame map there. */
  resume(mayCollect = true): Stop {
    let stop = this.addon.resume(this.handle, mayCollect ? 1 : 0, this.frameMapper);
    while (stop === Stop.Pause) stop = afterPause(() => this.addon.resume(this.handle, 0, this.frameMapper));
    return stop;
  }

  /** Takes back the heap's reserve, once the guest has no frames. */
  recover(): void {
    if (this.addon.recover(this.handle) !== Stop.Exit) throw new Error(this.faultReason());
  }

  /** Throws if any cell is malformed. */
  checkHeap(): void {
    if (this.addon.checkHeap(this.handle) !== Stop.Exit) throw new Error(this.faultReason());
  }

  /** Makes the guest time out after so many instructions, or fill its heap at that allocation. 0 is never. */
  strike(instructions: number, allocations: number): void {
    this.addon.strike(this.handle, instructions, allocations);
  }

  /** The conditional branches of emitted code that ran while a `strike` was counting instructions. */
  steppedBranches(): number {
    return this.addon.steppedBranches(this.handle);
  }

  /** Makes the guest stop with `Stop.Timeout` once, at its first instruction after this long. 0 cancels. */
  setTimeout(milliseconds: number): void {
    this.addon.setTimeout(this.handle, milliseconds);
  }

  /** While on, SIGINT makes the guest stop with `Stop.Interrupt`. One machine in a process has it at a time. */
  catchInterrupts(on: boolean): void {
    this.addon.catchInterrupts(this.handle, Number(on));
  }

  /** Notes at intervals what this thread is doing, and the guest's stack: see native/sampler.c. */
  startSampling(microseconds: number): void {
    this.addon.startSampling(this.handle, microseconds);
  }

  /** Each sample from now on has this number. */
  setHostPhase(phase: number): void {
    this.addon.setHostPhase(this.handle, phase);
  }

  /** Ends the sampling. */
  takeSamples(): Sample[] {
    return readSamples(this.addon.takeSamples(this.handle));
  }

  /** For a guest with no frames: see native/lasting.c. Gives the end of the part of the heap that stays for good. */
  freezeHeap(lastingBytes: number): number {
    return this.addon.freezeHeap(this.handle, lastingBytes);
  }

  /** The cells that the roots reach. The machine itself is left as it was. */
  saveImage(): Uint8Array {
    return this.addon.saveImage(this.handle);
  }

  /** The same, as the heap of a sealed machine. */
  saveMappableHeap(): Uint8Array {
    return this.addon.saveMappableHeap(this.handle);
  }
}
