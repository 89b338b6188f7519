/** Books the compiler's time, for its embedder to take out of the phases in which it made the calls. */
import type { Stopwatch } from '../bbv';
import type { CompilerTimes } from './records';

export class Timekeeper {
  readonly totals = { lower: 0, compile: 0, afterRuns: 0 } satisfies CompilerTimes;
  readonly timed: Stopwatch;

  constructor(
    private readonly clock: { now(): number },
    readonly isRunning: boolean,
  ) {
    this.timed = isRunning ? (phase, work) => this.book(phase, work) : (_phase, work) => work();
  }

  afterRun(work: () => number): number {
    const start = this.clock.now();
    try {
      return work();
    } finally {
      this.totals.afterRuns += this.clock.now() - start;
    }
  }

  /** What an inner phase books meanwhile is not this one's. */
  private book<T>(phase: 'lower' | 'compile', work: () => T): T {
    const start = this.unbookedTime();
    try {
      return work();
    } finally {
      const spent = this.unbookedTime() - start;
      this.totals[phase] += spent;
    }
  }

  private unbookedTime(): number {
    return this.clock.now() - this.totals.lower - this.totals.compile;
  }
}
