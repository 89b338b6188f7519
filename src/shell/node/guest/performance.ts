/** https://nodejs.org/api/perf_hooks.html#perf_hooksperformance. Only `now` is loaded with this file. */
import { uptime } from './clock';
import type { PerformanceEntry } from './performance/entries';

interface Utilization {
  readonly idle: number;
  readonly active: number;
  readonly utilization: number;
}

const timeline = () => require<typeof import('./performance/timeline')>('./performance/timeline');
const loopTimes = () => require<typeof import('./event-loop')>('./event-loop').loopTimes;

export function now(): number {
  return uptime();
}

const timeOrigin = Date.now() - now();

function utilizationOf(idle: number, active: number): Utilization {
  return { idle, active, utilization: active === 0 ? 0 : active / (idle + active) };
}

export class Performance {
  get timeOrigin(): number {
    return timeOrigin;
  }

  get nodeTiming(): object {
    const { start, idle } = loopTimes();
    const entry = { name: 'node', entryType: 'node', startTime: 0, duration: now() };
    return { ...entry, nodeStart: 0, loopStart: start, loopExit: -1, idleTime: idle };
  }

  get [Symbol.toStringTag](): string {
    return 'Performance';
  }

  now(): number {
    return now();
  }

  mark(...values: unknown[]): PerformanceEntry {
    return timeline().mark(values);
  }

  measure(...values: unknown[]): PerformanceEntry {
    return timeline().measure(values);
  }

  getEntries(): PerformanceEntry[] {
    return timeline().recorded().getEntries();
  }

  getEntriesByName(...values: unknown[]): PerformanceEntry[] {
    return timeline()
      .recorded()
      .getEntriesByName(...values);
  }

  getEntriesByType(...values: unknown[]): PerformanceEntry[] {
    return timeline()
      .recorded()
      .getEntriesByType(...values);
  }

  clearMarks(name?: unknown): void {
    timeline().clear('mark', name);
  }

  clearMeasures(name?: unknown): void {
    timeline().clear('measure', name);
  }

  clearResourceTimings(name?: unknown): void {
    timeline().clear('resource', name);
  }

  timerify(callback: unknown, options?: unknown): Callback {
    return timeline().timerify(callback, options);
  }

  /** Since the loop started, since one earlier result, or between two. */
  eventLoopUtilization(first?: Utilization, second?: Utilization): Utilization {
    if (first && second) return utilizationOf(first.idle - second.idle, first.active - second.active);
    const { start, idle } = loopTimes();
    if (start < 0) return utilizationOf(0, 0);
    return utilizationOf(idle - (first?.idle ?? 0), now() - start - idle - (first?.active ?? 0));
  }

  toJSON(): object {
    return { nodeTiming: this.nodeTiming, timeOrigin, eventLoopUtilization: this.eventLoopUtilization() };
  }
}

export const performance = new Performance();
