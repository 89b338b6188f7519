/** Gives each emitted type test a counter, with the place in the source that needs it and why the type was unknown. */
import { Origin, ORIGINS } from '../context';
import type { Hooks } from '../exits';
import { HeapRecords, type InlineFrame } from '../functions';
import type { AllParts } from '../ops';
import { COUNTER_BYTES } from '../tables';
import { readCounter } from './counts';

/** One test in the machine code. A place has one for each step of its cascade, in each version. */
export interface EmittedTest {
  /** The user's function, or the library's if the test is in code that it shares. */
  readonly functionId: number;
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
  readonly hooks: Hooks = { counterOfTest: (origin) => this.counterFor(origin) };
  private readonly tests: EmittedTest[] = [];
  private readonly counters: HeapRecords;

  constructor(
    private readonly parts: Pick<AllParts, 'cursor' | 'heap' | 'cells'>,
    private readonly log: { noteTypeTest(test: EmittedTest): void } | undefined,
  ) {
    this.counters = new HeapRecords(parts.heap, parts.cells, COUNTER_BYTES, COUNTERS_PER_CELL);
  }

  /** The tests that have run, busiest first. */
  report(): PlaceCount[] {
    return this.tests
      .map((test) => ({ ...test, count: readCounter(this.parts.heap, test.counter) }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count);
  }

  private counterFor(origin: Origin): number {
    let { frame } = this.parts.cursor;
    let { position } = this.parts.cursor.instruction;
    const reason = ORIGINS[frame.isShared ? Origin.ColdCode : origin];
    for (; frame.isInlinedLibrary; frame = frame.parent as InlineFrame) position = frame.call.position;
    const test = { functionId: frame.fn.id, position, reason, counter: this.counters.add() };
    this.tests.push(test);
    this.log?.noteTypeTest(test);
    return test.counter;
  }
}
