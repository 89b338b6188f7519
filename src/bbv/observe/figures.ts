/** The figures that the compiler keeps of its own work in this run. */
import { isProgramsOwn } from '../../ir/ir';
import type { Freeing, Hooks, Retirement, Rounds, Unwinder } from '../exits';
import { codeSizeOf, type CodeSize, type CompiledFunction, type Cursor, type FunctionTable } from '../functions';
import type { Switchboard, SwitchName } from '../tables';

export interface CompilerFigures {
  blocks: { compiled: number; versions: number; maxVersions: number; histogram: Record<string, number> };
  stubHits: number;
  invalidations: number;
  unwinds: number;
  code: CodeSize & { program: CodeSize; library: CodeSize; precompiled: CodeSize; freedBytes: number };
  /** How often the compiler applied each optimisation. */
  optimisations: Record<SwitchName, number>;
}

interface Tallied {
  readonly functions: FunctionTable;
  readonly switches: Switchboard;
  readonly rounds: Pick<Rounds, 'stubHits'>;
  readonly unwinder: Pick<Unwinder, 'unwinds'>;
  readonly freeing: Pick<Freeing, 'freedBytes'>;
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

/** Sums over functions. */
class Totals {
  readonly program = codeSizeOf([]);
  readonly library = codeSizeOf([]);
  /** How many blocks have each count of versions. */
  readonly histogram: Record<string, number> = {};

  add(fn: CompiledFunction): void {
    const size = isProgramsOwn(fn.template) ? this.program : this.library;
    size.inlineBytes += fn.inlineBytes;
    size.outlinedBytes += fn.outlinedBytes;
    for (const { count } of fn.blocks) this.histogram[count] = (this.histogram[count] ?? 0) + 1;
  }
}

/** The figures cover all that a run has compiled, so those of a function outlast it. */
export class FreedFigures {
  readonly totals = new Totals();
  readonly hooks: Hooks = { onFunctionFreed: (fn) => this.totals.add(fn) };
}

function sumOf(a: CodeSize, b: CodeSize): CodeSize {
  return { inlineBytes: a.inlineBytes + b.inlineBytes, outlinedBytes: a.outlinedBytes + b.outlinedBytes };
}

export function compilerFigures(
  parts: Tallied,
  { totals: freed }: FreedFigures,
  precompiled = codeSizeOf([]),
): CompilerFigures {
  const live = new Totals();
  for (const fn of parts.functions.all()) live.add(fn);
  const [program, library] = [sumOf(live.program, freed.program), sumOf(live.library, freed.library)];
  return {
    blocks: summariseBlocks([live, freed]),
    stubHits: parts.rounds.stubHits,
    invalidations: parts.retirement.invalidations,
    unwinds: parts.unwinder.unwinds,
    code: { ...sumOf(program, library), program, library, precompiled, freedBytes: parts.freeing.freedBytes },
    optimisations: { ...parts.switches.applied },
  };
}

function summariseBlocks(totals: readonly Totals[]): CompilerFigures['blocks'] {
  const summary = { compiled: 0, versions: 0, maxVersions: 0, histogram: {} as Record<string, number> };
  for (const [count, blocks] of totals.flatMap(({ histogram }) => Object.entries(histogram))) {
    summary.compiled += blocks;
    summary.versions += blocks * Number(count);
    summary.maxVersions = Math.max(summary.maxVersions, Number(count));
    summary.histogram[count] = (summary.histogram[count] ?? 0) + blocks;
  }
  return summary;
}
