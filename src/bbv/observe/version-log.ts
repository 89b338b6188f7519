/**
 * Records the graph of versions for an observer. A version's code is made in several rounds, since its stubs are
 * compiled as they are hit. Snapshots are numbered in the order of their making, so a stub's tells whose it is.
 */
import type { Block, Library } from '../../ir/ir';
import { printBlock } from '../../ir/print';
import { ExitKind, type Stub } from '../backend/exit-table';
import type { Compiler } from '../compiler';
import type { FrozenContext } from '../context/frozen';
import type { CompiledFunction } from '../functions/compiled-function';
import type { InlineFrame, MergePoint } from '../functions/inline-frame';
import { describeValue } from './listing';
import type { EmittedTest } from './test-sites';

/** An IR instruction in an inlining path. */
export interface Spot {
  readonly frame: InlineFrame;
  readonly block: Block;
  readonly index: number;
}

export interface LoggedVersion extends Spot {
  /** Undefined for an entry point. */
  readonly point: MergePoint | undefined;
  /** Its place among the versions of its point, from 1. */
  readonly ordinal: number;
  readonly generation: number;
  readonly tier: string;
  readonly context: FrozenContext;
  readonly address: number;
  readonly successors: Set<LoggedVersion>;
}

/** What the code from an offset on is for. */
export type Mark = { readonly offset: number } & (
  | { readonly kind: 'version'; readonly version: LoggedVersion; readonly resumes?: Spot }
  | { readonly kind: 'instruction'; readonly spot: Spot }
  | { readonly kind: 'typeTest'; readonly test: EmittedTest }
);

export interface Round {
  readonly fn: CompiledFunction;
  readonly start: number;
  /** Both in the order of their offsets. */
  readonly marks: Mark[];
  /** The inline code as it was first emitted, before any patch. */
  readonly pieces: { readonly start: number; readonly bytes: Uint8Array }[];
}

const TIER_NAMES = ['cold', 'warm', 'hot'];

export class VersionLog {
  readonly versions: LoggedVersion[] = [];
  readonly rounds: Round[] = [];
  /** The points at which the limit made the compiler give up a fact. */
  readonly limited = new Map<MergePoint, Spot>();
  /** The offsets at which a broken bet wrote a jump. */
  readonly brokenSegments = new Set<number>();
  /** By its counter, the version that each type test is part of. */
  readonly testOwners = new Map<number, LoggedVersion>();
  /** Each version owns the snapshots from its `first` up to the next owner's. */
  private readonly owners: { readonly first: FrozenContext; readonly version: LoggedVersion }[] = [];

  constructor(
    private readonly compiler: Compiler,
    private readonly library: Library,
    private readonly code: Uint8Array,
  ) {}

  // What the compiler tells.

  begin(fn: CompiledFunction): void {
    this.rounds.push({ fn, start: this.compiler.asm.position, marks: [], pieces: [] });
  }

  addPiece(start: number, end: number): void {
    this.rounds.at(-1)?.pieces.push({ start, bytes: this.code.slice(start, end) });
  }

  resume(context: FrozenContext): void {
    this.own(this.ownerOf(context), this.snapshot(), this.round.start, this.spot);
  }

  startVersion(point: MergePoint | undefined, context = this.snapshot()): void {
    const { frame, asm } = this.compiler;
    const { generation, tier } = frame.root;
    const version: LoggedVersion = {
      ...this.spot,
      point,
      context,
      generation,
      address: point === undefined ? this.round.start : asm.position,
      ordinal: point?.count ?? 1,
      tier: TIER_NAMES[tier],
      successors: new Set(),
    };
    this.versions.push(version);
    if (point !== undefined) this.current?.successors.add(version);
    this.own(version, context, version.address);
  }

  noteJump(target: FrozenContext): void {
    this.current?.successors.add(this.ownerOf(target));
  }

  noteLimit(point: MergePoint): void {
    this.limited.set(point, this.spot);
  }

  noteInstruction(): void {
    this.round.marks.push({ kind: 'instruction', offset: this.compiler.asm.position, spot: this.spot });
  }

  noteTypeTest(test: EmittedTest): void {
    this.round.marks.push({ kind: 'typeTest', offset: this.compiler.asm.position, test });
    this.testOwners.set(test.counter, this.current as LoggedVersion);
  }

  // What the observer asks.

  /** The version whose code was being compiled when this snapshot was made. */
  ownerOf(snapshot: FrozenContext): LoggedVersion {
    let low = 0;
    for (let high = this.owners.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.owners[middle].first <= snapshot) low = middle;
      else high = middle - 1;
    }
    return this.owners[low].version;
  }

  stubsNeverHit(): Stub[] {
    return [...this.compiler.exits.values()].filter(
      (exit): exit is Stub => exit.kind === ExitKind.Stub && !exit.isCompiled,
    );
  }

  /** What is known of each name in a version's context. */
  factsOf({ context }: LoggedVersion): [name: number, facts: string][] {
    const { names } = this.compiler.contexts.thaw(context);
    return names.flatMap((value, name): [number, string][] => (value ? [[name, describeValue(value)]] : []));
  }

  /** A block's heading, and a line for each instruction. */
  irOf({ frame, block }: Spot): string[] {
    return printBlock(block, frame.fn.ir, this.library);
  }

  private get round(): Round {
    return this.rounds[this.rounds.length - 1];
  }

  private get spot(): Spot {
    const { frame, block, index } = this.compiler;
    return { frame, block, index };
  }

  private get current(): LoggedVersion | undefined {
    return this.owners.at(-1)?.version;
  }

  private snapshot(): FrozenContext {
    return this.compiler.contexts.freeze(this.compiler.context);
  }

  private own(version: LoggedVersion, first: FrozenContext, offset: number, resumes?: Spot): void {
    this.owners.push({ first, version });
    this.round.marks.push({ kind: 'version', offset, version, resumes });
  }
}
