/**
 * What is written down of one generation of hot code: its segments, each a straight run of steps, and the ways between
 * them. A segment takes every value of its context as a parameter, so that it can be copied, or left out and jumped to.
 */
import type { Heap, Types } from '../../runtime/view';
import { Operation, type Destination, type Low, type Stub } from '../backend';
import type { CodeRecording, CompiledFunction, OwnedCode, Resumption } from '../functions';

/** A way on from a step. Its values are numbered as a step's inputs are. */
export class Way {
  /** Undefined while it leads to a stub. */
  segment: Segment | undefined = undefined;
  /** It is how its segment ends, and so takes all the runs that no other way does. */
  isLast = false;

  constructor(
    readonly from: Segment,
    readonly stub: Stub | undefined,
    readonly values: readonly number[],
  ) {}

  get destination(): Destination {
    return this.stub ?? (this.segment as Segment);
  }
}

export class Step extends Operation {
  /** Where it goes if its test fails, or for a call or a jump, where it always goes. */
  way: Way | undefined = undefined;

  /** Inputs count the segment's parameters, and then its steps. */
  constructor(
    op: Low,
    types: Types,
    readonly inputs: readonly number[],
  ) {
    super(op, types);
  }
}

export class Segment implements Destination {
  /** The last is a jump, a switch, a return or a throw. */
  steps: Step[] = [];
  /** Those of its steps. */
  ways: Way[] = [];
  /** How many of them are no constants. */
  size = 0;
  /** It has an op that cannot be recorded, or has lost a bet. */
  isOpaque = false;
  /** Of one that ends in a switch: by the value, the segments of the cases that have run. */
  cases: (Segment | undefined)[] | undefined = undefined;
  /** Of a loop's start: a guard that was moved ahead of it has failed. */
  isWary = false;

  /** As `Recording.tally` last found. */
  runs = 0;

  /** Hot code counts its runs in the heap, at `counter`, unless they follow from those of the one segment before it. */
  constructor(
    readonly index: number,
    readonly resumption: Resumption,
    readonly entrance: number,
    readonly parameterCount: number,
    readonly counter: number | Segment,
  ) {}

  /** Its entrance stays where it is, even if it is patched. */
  follow(): void {}

  get runsToEnd(): number {
    let { runs } = this;
    for (const { segment, isLast } of this.ways) if (!isLast && segment !== undefined) runs -= segment.runs;
    return Math.max(runs, 0);
  }

  /** The ways that have led to code. */
  successors(): Segment[] {
    const found: Segment[] = [];
    for (const { segment } of this.ways) if (segment !== undefined) found.push(segment);
    for (const segment of this.cases ?? []) if (segment !== undefined) found.push(segment);
    return found;
  }
}

/** Optimised code, as far as a recording must know it. */
export interface Retirable {
  retire(): void;
}

export class Recording implements CodeRecording {
  readonly segments: Segment[] = [];
  /** By the addresses of segments, of the gates before them, and of the exits of their jump tables. */
  readonly segmentAt = new Map<number, Segment>();
  /** The ways that lead to stubs. */
  readonly openWays = new Map<Stub, Way>();
  stepCount = 0;
  /** How many steps the hot code has run, as `tally` last found, and how many of them before the counts were cleared. */
  work = 0;
  private earlierWork = 0;
  /** It has grown too large to optimise, and records no more. */
  isAbandoned = false;
  /** All the optimised code that may still have a frame. */
  optimised: Retirable[] = [];
  /** The room that is left for counters in the last cell. */
  nextCounter = 0;
  counterLimit = 0;

  constructor(
    readonly fn: CompiledFunction,
    readonly owner: OwnedCode,
    private readonly heap: Heap,
  ) {}

  /** Reads the counters. */
  tally(): void {
    const { segments } = this;
    const { u32 } = this.heap;
    this.work = this.earlierWork;
    for (const segment of segments) if (typeof segment.counter === 'number') segment.runs = u32[segment.counter >>> 2];
    for (const segment of segments) {
      if (typeof segment.counter !== 'number') segment.runs = segment.counter.runsToEnd;
      this.work += segment.runs * segment.size;
    }
  }

  /** While optimised code runs only its departures are counted, which would make them seem the common paths. */
  clearCounts(): void {
    this.tally();
    this.earlierWork = this.work;
    for (const { counter } of this.segments) if (typeof counter === 'number') this.heap.u32[counter >>> 2] = 0;
  }

  lose(address: number): void {
    const segment = this.segmentAt.get(address);
    if (segment === undefined) return;
    segment.isOpaque = true;
    for (const code of this.optimised.splice(0)) code.retire();
  }
}
