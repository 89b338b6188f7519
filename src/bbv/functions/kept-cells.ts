/** The cells that code or a context refers to, which must live as long as the engine. */
import { Kind, NO_REF, type Heap, type Ref } from '../../runtime/view';
import { VECTOR_DATA } from '../context';

export class KeptCells {
  /** Each cell, and whether the library's code may refer to it. */
  readonly pinned = new Map<number, boolean>();
  /** Whether the code being compiled is the library's. */
  isForLibrary = true;

  constructor(private readonly heap: Heap) {}

  keep(cell: number, isForLibrary = this.isForLibrary): Ref {
    const wasForLibrary = this.pinned.get(cell);
    if (cell === NO_REF || wasForLibrary === true) return cell as Ref;
    if (wasForLibrary === undefined) this.heap.pinForGood(cell as Ref);
    if (wasForLibrary !== isForLibrary) this.pinned.set(cell, isForLibrary);
    return cell as Ref;
  }
}

/** Hands out zeroed bytes in the heap, where emitted code can write. */
export class HeapRecords {
  private next = 0;
  private end = 0;

  constructor(
    private readonly heap: Heap,
    private readonly cells: Pick<KeptCells, 'keep'>,
    private readonly size: number,
    private readonly perCell: number,
  ) {}

  add(): number {
    if (this.next === this.end) {
      const bytes = this.size * this.perCell;
      this.next = this.cells.keep(this.heap.allocate(Kind.Bytes, VECTOR_DATA + bytes)) + VECTOR_DATA;
      this.end = this.next + bytes;
    }
    return (this.next += this.size) - this.size;
  }
}
