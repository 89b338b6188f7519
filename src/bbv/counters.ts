/** The counters that emitted code keeps, and the figures that the compiler keeps of its own work. */
import type { Heap } from '../runtime';
import { State } from '../runtime/layout';
import { Types } from '../runtime/tags';
import { SWITCHES } from './switches';
import type { SwitchName } from './switches';
import type { Unit } from './unit';

/** The kinds of type test, by the set tested for. Any other set, and a comparison of unknown tags, is `other`. */
const TEST_KINDS: readonly (readonly [string, Types])[] = [
  ['other', Types.None],
  ['int32', Types.Int32],
  ['float64', Types.Float64],
  ['number', Types.Number],
  ['undefined', Types.Undefined],
  ['null', Types.Null],
  ['nullish', Types.Nullish],
  ['boolean', Types.Boolean],
  ['string', Types.String],
  ['symbol', Types.Symbol],
  ['bigint', Types.BigInt],
  ['object', Types.Object],
];

export const enum Counter {
  ShapeTests,
  IdentityTests,
  OverflowChecks,
  BoundsChecks,
  TdzChecks,
  WriteBarriers,
  Calls,
  KnownCallees,
  InlinedCalls,
  NativeCalls,
  HostCalls,
  Returns,
  KnownReturns,
  FirstTypeTest,
}

export function typeTestCounter(types: Types): Counter {
  return (
    Counter.FirstTypeTest +
    Math.max(
      0,
      TEST_KINDS.findIndex(([, kind]) => kind === types),
    )
  );
}

export interface JitStatistics {
  typeTests: { total: number; byKind: Record<string, number> };
  shapeTests: number;
  identityTests: number;
  overflowChecks: number;
  boundsChecks: number;
  tdzChecks: number;
  writeBarriers: number;
  calls: { total: number; knownCallee: number; inlined: number; native: number; host: number };
  returns: { total: number; knownType: number };
  blocks: { compiled: number; versions: number; maxVersions: number; histogram: Record<string, number> };
  stubHits: number;
  invalidations: number;
  code: { inlineBytes: number; outlinedBytes: number };
  /** How often the compiler applied each optimisation. */
  optimisations: Record<SwitchName, number>;
  lowerMs: number;
}

/** How many versions one block has, in one inlining path of one compilation of its function. */
export interface BlockTally {
  readonly count: number;
}

export class Tallies {
  stubHits = 0;
  invalidations = 0;
  lowerMs = 0;
  readonly applied = Object.fromEntries(Object.keys(SWITCHES).map((name) => [name, 0])) as Record<SwitchName, number>;

  report(heap: Heap, units: readonly Unit[]): JitStatistics {
    const read = (counter: Counter): number => {
      const index = (State.counters >> 2) + 2 * counter;
      return heap.u32[index] + heap.u32[index + 1] * 2 ** 32;
    };
    const byKind = TEST_KINDS.map(([name], index) => [name, read(Counter.FirstTypeTest + index)] as const);
    return {
      typeTests: { total: byKind.reduce((sum, [, count]) => sum + count, 0), byKind: Object.fromEntries(byKind) },
      shapeTests: read(Counter.ShapeTests),
      identityTests: read(Counter.IdentityTests),
      overflowChecks: read(Counter.OverflowChecks),
      boundsChecks: read(Counter.BoundsChecks),
      tdzChecks: read(Counter.TdzChecks),
      writeBarriers: read(Counter.WriteBarriers),
      calls: {
        total: read(Counter.Calls),
        knownCallee: read(Counter.KnownCallees),
        inlined: read(Counter.InlinedCalls),
        native: read(Counter.NativeCalls),
        host: read(Counter.HostCalls),
      },
      returns: { total: read(Counter.Returns), knownType: read(Counter.KnownReturns) },
      blocks: summariseBlocks(units.flatMap((unit) => unit.blocks)),
      stubHits: this.stubHits,
      invalidations: this.invalidations,
      code: {
        inlineBytes: units.reduce((sum, unit) => sum + unit.inlineBytes, 0),
        outlinedBytes: units.reduce((sum, unit) => sum + unit.outlinedBytes, 0),
      },
      optimisations: { ...this.applied },
      lowerMs: this.lowerMs,
    };
  }
}

export function summariseBlocks(blocks: readonly BlockTally[]): JitStatistics['blocks'] {
  const summary = { compiled: blocks.length, versions: 0, maxVersions: 0, histogram: {} as Record<string, number> };
  for (const { count } of blocks) {
    summary.versions += count;
    summary.maxVersions = Math.max(summary.maxVersions, count);
    summary.histogram[count] = (summary.histogram[count] ?? 0) + 1;
  }
  return summary;
}
