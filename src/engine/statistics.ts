/** The counters, in the form that `--stats=FILE` writes. */
import type { Statistics } from './api';
import type { Guest } from './guest';

function toMicrosecond(milliseconds: number): number {
  return Math.max(0, Math.round(milliseconds * 1000) / 1000);
}

export function statisticsOf({ settings, jit, machine, clock }: Guest): Statistics {
  const { lowerMs, ...counters } = jit.statistics();
  const {
    totalMs: gcMs,
    collections,
    minorCollections,
    allocatedBytes,
    peakHeapBytes,
    maxPauseMs,
  } = machine.gcStatistics();
  const { totals } = clock;
  const phases = {
    startup: toMicrosecond(totals.startup),
    parse: toMicrosecond(totals.parse),
    lower: toMicrosecond(lowerMs),
    compile: toMicrosecond(totals.compile - lowerMs),
    execute: toMicrosecond(totals.execute - gcMs),
    gc: toMicrosecond(gcMs),
    host: toMicrosecond(totals.host),
  };
  const { preset, maxVersions, switches, seed } = settings;
  return {
    version: 1,
    options: { preset, maxvers: maxVersions === Infinity ? 'inf' : maxVersions, switches, seed: seed ?? null },
    ...counters,
    gc: { collections, minorCollections, allocatedBytes, peakHeapBytes, maxPauseMs: toMicrosecond(maxPauseMs) },
    timeMs: { ...phases, total: toMicrosecond(Object.values(phases).reduce((sum, time) => sum + time)) },
  };
}
