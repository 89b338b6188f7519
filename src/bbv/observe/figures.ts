/** The figures that the compiler keeps of its own work in this run. */
import { isProgramsOwn } from '../../ir/ir';
import type { Hooks, Retirement, Rounds } from '../exits';
import { codeSizeOf, type BlockTally, type CodeSize, type Cursor, type FunctionTable } from '../functions';
import type { Switchboard, SwitchName } from '../tables';

export interface CompilerFigures {
  blocks: { compiled: number; versions: number; maxVersions: number; histogram: Record<string, number> };
  stubHits: number;
  invalidations: number;
  code: CodeSize & { program: CodeSize; library: CodeSize; precompiled: CodeSize; freedBytes: number };
  /** How often the compiler applied each optimisation. */
  optimisations: Record<SwitchName, number>;
}

interface Tallied {
  readonly functions: FunctionTable;
  readonly switches: Switchboard;
  readonly rounds: Pick<Rounds, 'stubHits'>;
  readonly retirement: Pick<Retirement, 'invalidations'>;
}

/** Lists each block in the function that it is compiled into. Inlined library code is part of its caller's block. */
export function tallyBlocks(cursor: Cursor): Hooks {
  return {
    onVersion(point) {
      if (point.count === 1 && cursor.index === 0 && !cursor.frame.isInlinedLibrary)
        cursor.frame.root.blocks.push(point);
    },
  };
}

export function compilerFigures(parts: Tallied, precompiled = codeSizeOf([])): CompilerFigures {
  const all = parts.functions.all();
  return {
    blocks: summariseBlocks(all.flatMap((fn) => fn.blocks)),
    stubHits: parts.rounds.stubHits,
    invalidations: parts.retirement.invalidations,
    code: {
      ...codeSizeOf(all),
      program: codeSizeOf(all.filter(({ template }) => isProgramsOwn(template))),
      library: codeSizeOf(all.filter(({ template }) => !isProgramsOwn(template))),
      precompiled,
      // The code region only grows.
      freedBytes: 0,
    },
    optimisations: { ...parts.switches.applied },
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
