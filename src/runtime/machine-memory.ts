import { loadAddon, type Addon, type GcStatistics, type Handle, type Regions } from './addon';
import { addonHeapHost } from './addon-heap-host';
import { LackOfAddressSpace } from './errors';
import { Heap } from './heap';
import { MachineAddresses } from './machine-addresses';

function heapOf(addon: Addon, handle: Handle, { heap, cards }: Regions): Heap {
  return new Heap(addonHeapHost(addon, handle), {
    u8: new Uint8Array(heap),
    u16: new Uint16Array(heap),
    i32: new Int32Array(heap),
    u32: new Uint32Array(heap),
    f64: new Float64Array(heap),
    cards: new Uint8Array(cards),
  });
}

/** What every machine of the addon's has: its memory, as Node sees it. */
export class MachineMemory extends MachineAddresses {
  /** Byte 0 is at `stackBottom`. */
  readonly stack: DataView;
  protected readonly addon: Addon;
  protected readonly handle: Handle;
  protected readonly regions: Regions;
  private isDisposed = false;

  /** Takes what the addon's `create` gave. */
  constructor(handle: Handle | number) {
    if (typeof handle === 'number') throw new LackOfAddressSpace(handle);
    const addon = loadAddon();
    const regions = addon.regions(handle);
    // A view that outlives this object keeps the memory mapped.
    for (const buffer of [regions.heap, regions.code, regions.stack, regions.cards])
      Object.assign(buffer, { owner: handle });
    super(heapOf(addon, handle, regions), regions.heapAddress, regions.stack.byteLength);
    this.stack = new DataView(regions.stack);
    this.addon = addon;
    this.handle = handle;
    this.regions = regions;
  }

  /** Lets this machine's guest call the helpers of the machine that it is to compile for. */
  attachClient(client: MachineMemory): void {
    this.addon.attachClient(this.handle, client.handle);
  }

  /** What went wrong at the last `Stop.Fault`. */
  faultReason(): string {
    return this.addon.fault(this.handle);
  }

  gcStatistics(): GcStatistics {
    return this.addon.statistics(this.handle);
  }

  /** Unmaps the memory. The views become empty, and the other methods throw. */
  dispose(): void {
    const { heap, code, stack, cards } = this.regions;
    if (!this.isDisposed) this.addon.dispose(this.handle, heap, code, stack, cards);
    this.isDisposed = true;
  }
}
