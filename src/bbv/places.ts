/** Gives each emitted type test a counter, with the place in the source that needs it and why the type was unknown. */
import type { FunctionTemplate } from '../ir/ir';
import { CELLS, Kind } from '../runtime/layout';
import type { Compiler } from './compiler';
import type { Site } from './site';
import { ORIGINS } from './value';
import type { Origin } from './value';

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

export class Places {
  private readonly tests: EmittedTest[] = [];
  private next = 0;
  private end = 0;

  constructor(private readonly compiler: Compiler) {}

  /** The heap offset of the counter for a test that is being compiled. */
  counterFor(origin: Origin): number {
    let { site } = this.compiler;
    let { position } = this.compiler.block.instructions[this.compiler.index];
    for (; site.isInlinedLibrary; site = site.parent as Site) position = site.call.position;
    const test = { template: site.unit.template, position, reason: ORIGINS[origin], counter: this.newCounter() };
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
      const { heap, units } = this.compiler;
      this.next = units.keep(heap.allocate(Kind.Bytes, CELLS.Vector.size + 8 * COUNTERS_PER_CELL)) + CELLS.Vector.size;
      this.end = this.next + 8 * COUNTERS_PER_CELL;
    }
    return (this.next += 8) - 8;
  }
}
