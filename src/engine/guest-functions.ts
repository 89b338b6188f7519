/** What the host knows of a guest's functions, and of the library's exports. It remembers each answer of the compiler's for as long as that holds. */
import type { CompilerCalls, FrameList, FunctionRecord, Source } from '../compiler/protocol';
import type { Boxed, Heap } from '../runtime';
import { Offset } from '../runtime/layout';
import type { Ref } from '../runtime/tags';
import type { GuestSources } from './guest-sources';

/** Between two collections there is one for each function, so they may be compared by identity. */
export interface GuestFunction extends FunctionRecord {
  readonly id: number;
  /** Absent in the library. */
  readonly source: Source | undefined;
}

export interface Frame {
  readonly fn: GuestFunction;
  /** Its FunctionInfo. */
  readonly info: Ref;
  readonly position: number;
}

export class GuestFunctions {
  private readonly byId = new Map<number, GuestFunction>();
  private collections = 0;
  private readonly libraryIds = new Map<string, number>();
  private readonly libraryProperties = new Map<string, number>();

  constructor(
    private readonly compiler: CompilerCalls,
    private readonly heap: Heap,
    private readonly sources: GuestSources,
    private readonly freesCode: boolean,
  ) {}

  ofId(id: number): GuestFunction {
    // A collection may free a function, whose id then goes to another.
    if (this.heap.collections !== this.collections && this.freesCode) this.byId.clear();
    this.collections = this.heap.collections;
    let fn = this.byId.get(id);
    if (fn === undefined) {
      const record = JSON.parse(this.compiler.describeFunction(id)) as FunctionRecord;
      const source = record.sourceId === undefined ? undefined : this.sources.ofId(record.sourceId);
      this.byId.set(id, (fn = { ...record, id, source }));
    }
    return fn;
  }

  ofInfo(info: Ref): GuestFunction {
    return this.ofId(this.heap.read(info, 'functionId'));
  }

  libraryFunction(name: string): number {
    let id = this.libraryIds.get(name);
    if (id === undefined) this.libraryIds.set(name, (id = this.compiler.libraryFunction(name)));
    return id;
  }

  libraryVariable(name: string): Boxed {
    let property = this.libraryProperties.get(name);
    if (property === undefined) this.libraryProperties.set(name, (property = this.compiler.libraryVariable(name)));
    return this.heap.readBoxed(property + Offset.value);
  }

  /** The calls that were under way when a cell of CodeOffsets was made, innermost first. */
  framesOf(trace: Ref, limit: number): Frame[] {
    return this.readFrames(this.compiler.framesOfTrace(trace, limit));
  }

  /** The innermost frame of the user's at the last throw. */
  lastThrow(): Frame | undefined {
    return this.readFrames(this.compiler.lastThrow())[0];
  }

  private readFrames(json: string): Frame[] {
    const numbers = JSON.parse(json) as FrameList;
    const frames: Frame[] = [];
    for (let index = 0; index < numbers.length; index += 2) {
      const info = numbers[index] as Ref;
      frames.push({ fn: this.ofInfo(info), info, position: numbers[index + 1] });
    }
    return frames;
  }
}
