/**
 * The `eager` mode, after the thesis's chapter 4: both sides of every branch are compiled before the guest goes on, so
 * a function's versions go to the contexts that come first, and not to those that occur. Only what needs a live value
 * still waits for one: inline caches, exception handlers and the entry points of callees.
 */
import { CODE_SIZE } from '../../runtime/layout';
import type { Stub } from '../backend/exit-table';
import { retry, type Compiler } from '../compiler';
import { leaveTier } from '../functions/tiers';

/** Past these, stubs are left until they are hit, so that a time-out is noticed and the code region never fills. */
const MAX_STUBS_AT_ONCE = 20_000;
const MAX_EAGER_BYTES = CODE_SIZE / 16;

interface Pending {
  readonly stub: Stub;
  /** The start of the segment that jumps to it. */
  readonly segment: number;
}

export class Eagerness {
  private readonly fresh: Pending[] = [];
  private emittedBytes = 0;

  constructor(private readonly compiler: Compiler) {}

  noteStub(stub: Stub, segment: number): void {
    this.fresh.push({ stub, segment });
  }

  /** Compiles the stubs made since the guest stopped, and those that they lead to, depth first. */
  compileStubs(): void {
    const { fresh } = this;
    const stack: Pending[] = [];
    const brokenSegments = new Set<number>();
    for (let count = 0; count < MAX_STUBS_AT_ONCE && this.emittedBytes < MAX_EAGER_BYTES; count++) {
      for (const pending of fresh.splice(0).reverse()) {
        const { replaces, resumption } = pending.stub;
        if (replaces !== undefined) brokenSegments.add(replaces.start);
        else if (resumption.outcome !== retry && resumption.outcome !== leaveTier) stack.push(pending);
      }
      const next = stack.pop();
      if (next === undefined) break;
      if (!brokenSegments.has(next.segment)) this.compile(next.stub);
    }
    fresh.length = 0;
  }

  private compile(stub: Stub): void {
    const { root } = stub.resumption.frame;
    const before = root.inlineBytes + root.outlinedBytes;
    this.compiler.linker.compileStub(stub, false);
    this.emittedBytes += root.inlineBytes + root.outlinedBytes - before;
  }
}
