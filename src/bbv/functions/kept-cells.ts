/** Keeps alive the cells that code or a context refers to, for as long as the owner of that code lives. */
import { Kind, NO_REF, State, type Heap, type Ref } from '../../runtime/view';
import { VECTOR_DATA } from '../context';
import type { CompiledFunction } from './compiled-function';
import { Keeper, type OwnedCode } from './owners';

const RECENT_BITS = 9;

export class KeptCells {
  /** Those that last as long as the engine, and whether the library's code may refer to each. */
  readonly pinned = new Map<number, boolean>();
  /** Whether the code being compiled is the library's, and if it can be freed, its owner. */
  isForLibrary = true;
  code: OwnedCode | undefined = undefined;
  /** Pairs of a cell and the serial of a keeper that has it. A cell that has dropped out is merely kept twice. */
  private readonly recent = new Int32Array(2 << RECENT_BITS);
  private serial = 0;

  /** With `keepsAll`, no owner ever dies. */
  constructor(
    private readonly heap: Heap,
    readonly keepsAll: boolean,
  ) {}

  /** For the code being compiled. */
  keep(cell: number): Ref {
    return this.code === undefined ? this.pin(cell, this.isForLibrary) : this.keepIn(this.code.keeper, cell);
  }

  /** For all the generations of a function. */
  keepFor(fn: CompiledFunction, cell: number): Ref {
    return fn.keeper === undefined ? this.pin(cell, fn.isLibrary || this.isForLibrary) : this.keepIn(fn.keeper, cell);
  }

  keepIn(keeper: Keeper, cell: number): Ref {
    const { recent } = this;
    const at = ((cell >>> 3) & ((1 << RECENT_BITS) - 1)) << 1;
    if (cell === NO_REF || (recent[at] === (cell | 0) && recent[at + 1] === keeper.serial)) return cell as Ref;
    recent[at] = cell;
    recent[at + 1] = keeper.serial;
    keeper.add(this.heap, cell);
    return cell as Ref;
  }

  pin(cell: number, isForLibrary: boolean): Ref {
    const wasForLibrary = this.pinned.get(cell);
    if (cell === NO_REF || wasForLibrary === true) return cell as Ref;
    if (wasForLibrary === undefined) this.heap.pinForGood(cell as Ref);
    if (wasForLibrary !== isForLibrary) this.pinned.set(cell, isForLibrary);
    return cell as Ref;
  }

  newKeeper(): Keeper {
    this.serial = (this.serial + 1) | 0;
    if (this.serial === 0) this.recent.fill(0);
    return new Keeper(this.heap, this.serial);
  }

  /** Has the collector report an owner's death. */
  watch(cell: Ref): void {
    if (this.hasDead) throw new Error('A cell is to be watched before the dead ones have been taken');
    if (this.keepsAll) this.pin(cell, false);
    else this.heap.callNative('watchCell', cell);
  }

  /** No cell may be watched until all that have died are taken, since a new one may be where a dead one was. */
  get hasDead(): boolean {
    return this.heap.u32[State.deadOwners >>> 2] !== 0;
  }

  takeDead(): Ref {
    return this.heap.callNative('takeDeadCell') as Ref;
  }
}

/** Hands out zeroed bytes in the heap, where emitted code can write. */
export class HeapRecords {
  private next = 0;
  private end = 0;

  constructor(
    private readonly heap: Heap,
    private readonly cells: Pick<KeptCells, 'pin'>,
    private readonly size: number,
    private readonly perCell: number,
  ) {}

  add(): number {
    if (this.next === this.end) {
      const bytes = this.size * this.perCell;
      this.next = this.cells.pin(this.heap.allocate(Kind.Bytes, VECTOR_DATA + bytes), true) + VECTOR_DATA;
      this.end = this.next + bytes;
    }
    return (this.next += this.size) - this.size;
  }
}
