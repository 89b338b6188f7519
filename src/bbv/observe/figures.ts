/** The figures that the compiler keeps of its own work in this run. */
import { isProgramsOwn } from '../../ir/ir';
import type { BlockTally, CompiledFunction } from '../functions/compiled-function';
import { SWITCHES, type SwitchName } from '../tables/switches';

export interface CodeSize {
  inlineBytes: number;
  outlinedBytes: number;
}

export interface CompilerFigures {
  blocks: { compiled: number; versions: number; maxVersions: number; histogram: Record<string, number> };
  stubHits: number;
  invalidations: number;
  code: CodeSize & { program: CodeSize; library: CodeSize; precompiled: CodeSize; freedBytes: number };
  /** How often the compiler applied each optimisation. */
  optimisations: Record<SwitchName, number>;
}

export class Tallies {
  stubHits = 0;
  invalidations = 0;
  readonly applied = Object.fromEntries(Object.keys(SWITCHES).map((name) => [name, 0])) as Record<SwitchName, number>;

  report(functions: readonly CompiledFunction[], precompiled: CodeSize = sizeOf([])): CompilerFigures {
    return {
      blocks: summariseBlocks(functions.flatMap((fn) => fn.blocks)),
      stubHits: this.stubHits,
      invalidations: this.invalidations,
      code: {
        ...sizeOf(functions),
        program: sizeOf(functions.filter(({ template }) => isProgramsOwn(template))),
        library: sizeOf(functions.filter(({ template }) => !isProgramsOwn(template))),
        precompiled,
        // The code region only grows.
        freedBytes: 0,
      },
      optimisations: { ...this.applied },
    };
  }
}

export function sizeOf(functions: readonly CompiledFunction[]): CodeSize {
  return {
    inlineBytes: functions.reduce((sum, fn) => sum + fn.inlineBytes, 0),
    outlinedBytes: functions.reduce((sum, fn) => sum + fn.outlinedBytes, 0),
  };
}

function summariseBlocks(blocks: readonly BlockTally[]): CompilerFigures['blocks'] {
  const summary = { compiled: blocks.length, versions: 0, maxVersions: 0, histogram: {} as Record<string, number> };
  for (const { count } of blocks) {
    summary.versions += count;
    summary.maxVersions = Math.max(summary.maxVersions, count);
    summary.histogram[count] = (summary.histogram[count] ?? 0) + 1;
  }
  return summary;
}
