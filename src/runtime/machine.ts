import { loadAddon, type Addon, type GcStatistics, type Handle, type Regions } from './addon';
import { addonHeapHost } from './addon-heap-host';
import { UnsupportedPlatform } from './errors';
import { Heap } from './heap';
import { CARDS_OFFSET, CODE_SIZE } from './layout';
import { Stop } from './stop';
import type { FrameMapper, MachineView } from './view';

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
  /** Whether `chooseVariant` may make a shape. */
  readonly splitsShapes?: boolean;
  /** Whether a full heap gives `Stop.LowMemory` first. */
  readonly hasReserve?: boolean;
  readonly image: Uint8Array | undefined;
}

const MAX_STACK_BYTES = 2 ** 30;
const TWO_TO_32 = 2 ** 32;

function checkRange(name: string, value: number, greatest: number): void {
  if (!(value >= 0 && value <= greatest)) throw new RangeError(`${name} must be from 0 to ${greatest}, not ${value}`);
}

function lackOfAddressSpace(bytes: number): UnsupportedPlatform {
  const gigabytes = (bytes / 2 ** 30).toFixed(1);
  return new UnsupportedPlatform(
    `Lazuli reserves ${gigabytes} GiB of address space for each engine, besides Node's own, and cannot have it here. ` +
      'Little of that takes memory: raise `ulimit -v`, or dispose of other engines',
  );
}

/** A machine of the addon's: the compiler's view of it, and what the engine needs besides. */
export class Machine implements MachineView {
  readonly heap: Heap;
  readonly code: Uint8Array;
  readonly stack: DataView;
  readonly heapAddress: number;
  readonly codeAddress: number;
  readonly stackTop: number;
  readonly stackBottom: number;
  frameMapper: FrameMapper | undefined = undefined;

  private readonly addon: Addon;
  private readonly handle: Handle;
  private regions: Regions | undefined;

  constructor(options: MachineOptions) {
    const { maxHeapBytes, stackBytes, seed, gcStress, verify, firstBudgetBytes = 0, image } = options;
    checkRange('The heap limit', maxHeapBytes, Infinity);
    checkRange('The stack size', stackBytes, MAX_STACK_BYTES);
    checkRange('The number of allocations between collections', gcStress, TWO_TO_32 - 1);
    this.addon = loadAddon();
    const handle = this.addon.create(
      maxHeapBytes,
      stackBytes,
      seed ?? Math.random(),
      gcStress,
      Number(verify),
      firstBudgetBytes,
      Number(options.generational ?? false),
      Number(options.splitsShapes ?? false),
      Number(options.hasReserve ?? false),
      image,
    );
    if (typeof handle === 'number') throw lackOfAddressSpace(handle);
    this.handle = handle;
    const regions = (this.regions = this.addon.regions(this.handle));
    // A view that outlives this object keeps the memory mapped.
    for (const buffer of [regions.heap, regions.code, regions.stack, regions.cards])
      Object.assign(buffer, { owner: this.handle });

    this.heap = new Heap(addonHeapHost(this.addon, handle, regions.heap), regions.heap, new Uint8Array(regions.cards));
    this.code = new Uint8Array(regions.code);
    this.stack = new DataView(regions.stack);
    this.heapAddress = regions.heapAddress;
    this.codeAddress = this.heapAddress - CODE_SIZE;
    this.stackTop = this.heapAddress + CARDS_OFFSET;
    this.stackBottom = this.stackTop - regions.stack.byteLength;
  }

  resume(mayCollect = true): Stop {
    let stop = this.addon.resume(this.handle, mayCollect ? 1 : 0, this.frameMapper);
    while (stop === Stop.Pause) stop = this.addon.resume(this.handle, 0, this.frameMapper);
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

  readAddress(stateOffset: number): number {
    const { u32 } = this.heap;
    return u32[stateOffset >>> 2] + u32[(stateOffset >>> 2) + 1] * TWO_TO_32;
  }

  writeAddress(stateOffset: number, address: number): void {
    const { u32 } = this.heap;
    u32[stateOffset >>> 2] = address;
    u32[(stateOffset >>> 2) + 1] = Math.floor(address / TWO_TO_32);
  }

  /** Makes the guest stop with `Stop.Timeout` once, at its first instruction after this long. 0 cancels. */
  setTimeout(milliseconds: number): void {
    this.addon.setTimeout(this.handle, milliseconds);
  }

  /** While on, SIGINT makes the guest stop with `Stop.Interrupt`. One machine in a process has it at a time. */
  catchInterrupts(on: boolean): void {
    this.addon.catchInterrupts(this.handle, Number(on));
  }

  /** What went wrong at the last `Stop.Fault`. */
  faultReason(): string {
    return this.addon.fault(this.handle);
  }

  /** The cells that the roots reach. The machine itself is left as it was. */
  saveImage(): Uint8Array {
    return this.addon.saveImage(this.handle);
  }

  gcStatistics(): GcStatistics {
    return this.addon.statistics(this.handle);
  }

  /** Unmaps the memory. The views become empty, and the other methods throw. */
  dispose(): void {
    if (!this.regions) return;
    this.addon.dispose(this.handle, this.regions.heap, this.regions.code, this.regions.stack, this.regions.cards);
    this.regions = undefined;
  }
}
