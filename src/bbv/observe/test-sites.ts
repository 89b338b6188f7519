/** Gives each emitted type test a counter, with the place in the source that needs it and why the type was unknown. */
import type { FunctionTemplate } from '../../ir/ir';
import { CELLS, Kind } from '../../runtime/layout';
import type { Compiler } from '../compiler';
import { ORIGINS, type Origin } from '../context/value';
import type { InlineFrame } from '../functions/inline-frame';

/** One test in the machine code. A place has one for each step of its cascade, in each version. */
export interface EmittedTest {
  /** The user's function, or the library's if the test is in code that it shares. */
  readonly template: FunctionTemplate;
  readonly position: number;
  readonly reason: (typeof ORIGINS)[number];
  /** Where its 64-bit counter is in the heap, which also identifies it. */
  readonly counter: number;
}

export interface PlaceCount extends EmittedTest {
  readonly count: number;
}

const COUNTERS_PER_CELL = 512;

export class TestSites {
  private readonly tests: EmittedTest[] = [];
  private next = 0;
  private end = 0;

  constructor(private readonly compiler: Compiler) {}

  /** The heap offset of the counter for a test that is being compiled. */
  counterFor(origin: Origin): number {
    let { frame } = this.compiler;
    let { position } = this.compiler.block.instructions[this.compiler.index];
    for (; frame.isInlinedLibrary; frame = frame.parent as InlineFrame) position = frame.call.position;
    const test = { template: frame.fn.template, position, reason: ORIGINS[origin], counter: this.newCounter() };
    this.tests.push(test);
    this.compiler.log?.noteTypeTest(test);
    return test.counter;
  }

  /** The tests that have run, busiest first. */
  report(): PlaceCount[] {
    const { u32 } = this.compiler.heap;
    return this.tests
      .map((test) => ({ ...test, count: u32[test.counter >>> 2] + u32[(test.counter >>> 2) + 1] * 2 ** 32 }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count);
  }

  private newCounter(): number {
    if (this.next === this.end) {
      const { heap, functions } = this.compiler;
      this.next =
        functions.keep(heap.allocate(Kind.Bytes, CELLS.Vector.size + 8 * COUNTERS_PER_CELL)) + CELLS.Vector.size;
      this.end = this.next + 8 * COUNTERS_PER_CELL;
    }
    return (this.next += 8) - 8;
  }
}
