/** Divides time among phases, so that they add up. */

export type Phase = 'startup' | 'parse' | 'lower' | 'compile' | 'execute' | 'host' | 'idle';

/** Milliseconds since the process began. The `performance` global would load a module. */
export function now(): number {
  return process.uptime() * 1000;
}

export class PhaseClock {
  readonly totals: Record<Phase, number> = { startup: 0, parse: 0, lower: 0, compile: 0, execute: 0, host: 0, idle: 0 };
  private phase: Phase = 'startup';

  constructor(
    private readonly enabled: boolean,
    private since: number,
  ) {}

  /** Returns the phase that ends. */
  switchTo(phase: Phase): Phase {
    const previous = this.phase;
    this.phase = phase;
    if (this.enabled) {
      const time = now();
      this.totals[previous] += time - this.since;
      this.since = time;
    }
    return previous;
  }
}
