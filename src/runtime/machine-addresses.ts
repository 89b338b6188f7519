import type { Heap } from './heap';
import { CARDS_OFFSET, CODE_SIZE } from './layout';

const TWO_TO_32 = 2 ** 32;

/** Where a machine's regions are, and the addresses in its State. */
export class MachineAddresses {
  readonly codeAddress: number;
  readonly stackTop: number;
  readonly stackBottom: number;

  constructor(
    readonly heap: Heap,
    /** What r15 holds. */
    readonly heapAddress: number,
    stackSize: number,
  ) {
    this.codeAddress = heapAddress - CODE_SIZE;
    this.stackTop = heapAddress + CARDS_OFFSET;
    this.stackBottom = this.stackTop - stackSize;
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
}
