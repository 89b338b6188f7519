/**
 * What the oracle's first run hands to its second. A removed test is only safe while the second run repeats the first
 * exactly. Both start from one image and one seed, and neither collects, since a conservative collector's results vary.
 * So only the host can make them differ, and the first run writes down all that the host gives it. The second gets the
 * same clock readings and checks the rest, before the guest sees it. At the first difference, or where the first run
 * was cut short, the tests come back.
 */
import type { HostValue } from '../runtime';

/** Allocation before the first collection. */
export const REHEARSAL_HEAP_BYTES = 2 ** 29;
const MAX_EVENTS = 1 << 23;

function sameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  const [left, right] = [Object.values(a), Object.values(b)];
  const isAlike = a.constructor === b.constructor && left.length === right.length;
  return isAlike && left.every((item, index) => sameValue(item, right[index]));
}

function copyOf(value: HostValue): HostValue {
  return value instanceof Uint8Array ? new Uint8Array(value) : Array.isArray(value) ? value.map(copyOf) : value;
}

export class Rehearsal {
  /** What the first run's type tests came to. Undefined during that run. */
  outcomes: readonly number[] | undefined = undefined;
  /** Why the second run has put its tests back, if it has. */
  interruption: string | undefined = undefined;
  /** Tells the compiler of the run that is under way. */
  restoreTests: (() => void) | undefined = undefined;
  private readonly events: HostValue[] = [];
  private position = 0;
  private cutShort: string | undefined = undefined;

  /** `endFirstRun` must throw. */
  constructor(
    private readonly endFirstRun: () => never,
    private readonly onInterruption: (reason: string) => void,
  ) {}

  get isFirstRun(): boolean {
    return this.outcomes === undefined;
  }

  /** Called before the host does what cannot be done twice. That is left for the second run. */
  cannotRepeat(reason: string): void {
    if (!this.isFirstRun) return this.interrupt(reason);
    this.cutShort ??= reason;
    this.endFirstRun();
  }

  /** Called with each value that the host is about to give the guest. */
  witness(value: HostValue): void {
    if (this.isFirstRun) this.record(value);
    else if (this.hasNext() && !sameValue(this.events[this.position++], value))
      this.interrupt('its input differs from the first run');
  }

  readClock(read: () => number): number {
    if (this.isFirstRun) return this.record(read());
    const reading = this.hasNext() ? this.events[this.position++] : undefined;
    if (typeof reading === 'number') return reading;
    this.interrupt('it reads the clock where the first run did not');
    return read();
  }

  private record<T extends HostValue>(value: T): T {
    if (this.cutShort !== undefined || this.events.length === MAX_EVENTS)
      this.cannotRepeat('it calls the host too often');
    this.events.push(copyOf(value));
    return value;
  }

  private hasNext(): boolean {
    if (this.position === this.events.length) this.interrupt(this.cutShort ?? 'the first run ended here');
    return this.interruption === undefined;
  }

  private interrupt(reason: string): void {
    if (this.interruption !== undefined) return;
    this.interruption = reason;
    this.restoreTests?.();
    this.onInterruption(reason);
  }
}
