import type { Heap } from './heap';
import { CELLS, Kind } from './layout';
import { NO_REF, type Ref } from './tags';

const HEADER_SIZE = CELLS.Vector.size;
const FIRST_CAPACITY = 1024;

/** The cells that the host keeps alive, in a Refs cell that the collector finds in the State. */
export class Pins {
  private readonly entries = new Map<Ref, { readonly index: number; count: number }>();
  private readonly freeIndexes: number[] = [];
  private vector = NO_REF;
  private size = 0;
  private capacity = 0;

  constructor(
    private readonly heap: Heap,
    private readonly stateOffset: number,
  ) {}

  add(cell: Ref): void {
    const entry = this.entries.get(cell);
    if (entry) {
      entry.count++;
      return;
    }
    this.entries.set(cell, { index: this.append(cell), count: 1 });
  }

  /** Keeps no count, so on its own it cannot be undone. Gives the cell's index. */
  append(cell: Ref): number {
    const index = this.freeIndexes.pop() ?? this.size++;
    if (index === this.capacity) this.grow();
    this.store(index, cell);
    return index;
  }

  remove(cell: Ref): void {
    const entry = this.entries.get(cell);
    if (!entry) throw new Error(`Cell ${cell} is not pinned`);
    if (--entry.count > 0) return;
    this.entries.delete(cell);
    this.freeIndexes.push(entry.index);
    this.store(entry.index, NO_REF);
  }

  private store(index: number, cell: Ref): void {
    this.heap.writeRef(this.vector + HEADER_SIZE + 4 * index, cell);
  }

  private grow(): void {
    const capacity = Math.max(2 * this.capacity, FIRST_CAPACITY);
    const vector = this.heap.allocate(Kind.Refs, HEADER_SIZE + 4 * capacity);
    this.heap.callNative('moveBytes', vector, HEADER_SIZE, this.vector, HEADER_SIZE, 4 * this.capacity);
    this.heap.u32[this.stateOffset >>> 2] = this.vector = vector;
    this.capacity = capacity;
  }
}
