/**
 * Who owns what. A source, a function and one generation of its code each have a cell in the guest's heap, and when the
 * collector finds that dead, all that they own is freed. The cells keep each other, and whatever the code refers to:
 *
 *     a frame, a trace or a suspended coroutine → code → its function's FunctionInfo, and the code that replaced it
 *     a closure → the FunctionInfo → its present code, its constants and its source
 *
 * The library's functions have no owner, and last as long as the engine.
 */
import type { Source } from '../../ir/ir';
import { Kind, type Heap, type Ref } from '../../runtime/view';
import { Arena, REF_SIZE, VECTOR_DATA } from '../context';
import type { CompiledFunction } from './compiled-function';

/** The first entry of each link of a keeper's chain leads to the next link. */
const FIRST_CAPACITY = 10;
const MAX_CAPACITY = 62;

/** A chain of Refs, whose first link keeps all the cells in it alive. */
export class Keeper {
  readonly cell: Ref;
  private last: Ref;
  private capacity = FIRST_CAPACITY;
  private used = 1;

  /** No two have the same `serial`, or not for a very long time. */
  constructor(
    heap: Heap,
    readonly serial: number,
  ) {
    this.cell = this.last = heap.allocate(Kind.Refs, VECTOR_DATA + REF_SIZE * FIRST_CAPACITY);
  }

  add(heap: Heap, cell: number): void {
    if (this.used === this.capacity) {
      this.capacity = Math.min(2 * this.capacity + 2, MAX_CAPACITY);
      const link = heap.allocate(Kind.Refs, VECTOR_DATA + REF_SIZE * this.capacity);
      heap.writeRef(this.last + VECTOR_DATA, link);
      this.last = link;
      this.used = 1;
    }
    heap.writeRef(this.last + VECTOR_DATA + REF_SIZE * this.used++, cell);
  }
}

/** What the functions of one source share. */
export class OwnedSource {
  /** The Property that records each of its captured variables. */
  properties: Map<object, Ref> | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly keeper: Keeper,
  ) {}
}

/** What the second pass keeps of some code, as the rest of the compiler sees it. */
export interface CodeRecording {
  /** A broken bet has overwritten the segment at this address. */
  lose(address: number): void;
}

/** One generation of a function's code. */
export class OwnedCode {
  /** Where its inline code, its outlined code and its frozen contexts are. */
  readonly inline: number[] = [];
  readonly outlined = new Arena();
  readonly contexts = new Arena();
  /** The last of its rows in the table of exits. */
  lastRow = NO_ROW;
  /** What it has bet on. */
  readonly subjects: number[] = [];
  doubles: Map<number, number> | undefined = undefined;
  /** As `--stats` counts them. */
  bytes = 0;
  isFreed = false;
  /** Of hot code that the second pass may optimise. */
  recording: CodeRecording | undefined = undefined;

  constructor(
    readonly fn: CompiledFunction,
    readonly keeper: Keeper,
  ) {}
}

export const NO_ROW = -1;
