/** The result of an experiment, which is also its JSON. */
import type { Statistics } from '../../engine/api';
import type { Configuration } from '../configuration';
import type { Figure } from '../figures';
import type { Provenance } from '../provenance';

/** Of the runs without counters. All but `samples` are medians. */
export interface Timing {
  /** From the end of the engine's start to the end of the program. */
  readonly medianMs: number;
  readonly minMs: number;
  readonly maxMs: number;
  /** Parsing, lowering and compiling. */
  readonly compileMs: number;
  /** Generated code, the collector and the host's services. */
  readonly runMs: number;
  readonly samplesMs: readonly number[];
}

export interface Run extends Configuration {
  readonly program: string;
  /** Null if the program failed. */
  readonly stats: Statistics | null;
  readonly time?: Timing;
  readonly error?: string;
  readonly warning?: string;
}

/** Shares and ratios are fractions, not percentages. */
export interface ConfigurationSummary extends Configuration {
  /** The preset, with its limit if the experiment has it under several. */
  readonly label: string;
  readonly typeTestsRemoved: Figure;
  /** The strictest reading of a type test: every compare of a tag, whatever its reason. */
  readonly tagComparesRemoved: Figure;
  /** As shares of all the reference's type tests. */
  readonly typeTestsLeftByKind: Record<string, Figure>;
  readonly shapeTestsRemoved: Figure;
  readonly overflowChecksRemoved: Figure;
  readonly knownCallees: Figure;
  readonly knownReturns: Figure;
  /** The share of blocks with 1, 2, 3, 4 and 5+ versions. */
  readonly versionsPerBlock: Record<string, Figure>;
  readonly codeSize: Figure;
  readonly inlineCodeSize: Figure;
  /** Each against the reference's own bytes of that kind. */
  readonly programCodeSize: Figure;
  readonly libraryCodeSize: Figure;
  readonly compileTime: Figure;
  readonly runTime: Figure;
}

export interface Summary {
  /** The label of the configuration that the others are compared with. */
  readonly reference: string;
  /** That configuration in full. */
  readonly referenceConfiguration: Configuration & { readonly name: string };
  /** Present if `--enable` or `--disable` has altered the reference. */
  readonly warning?: string;
  /** How many programs ran under every configuration. Only they are in the means. */
  readonly programs: number;
  readonly failedRuns: number;
  readonly means: { readonly counts: 'arithmetic'; readonly sizes: 'geometric'; readonly times: 'geometric' };
  readonly timedWithoutCounters: boolean;
  readonly configurations: readonly ConfigurationSummary[];
}

export interface Experiment {
  readonly version: 1;
  readonly provenance: Provenance;
  readonly runs: readonly Run[];
  readonly summary: Summary;
}

export function isOf(run: Configuration, { preset, maxvers }: Configuration): boolean {
  return run.preset === preset && run.maxvers === maxvers;
}

export function typeTestsOf({ typeTests }: Statistics): number {
  return typeTests.total;
}

export function tagComparesOf({ tagCompares }: Statistics): number {
  return tagCompares;
}

export function phasesOf({ timeMs }: Statistics): Pick<Timing, 'compileMs' | 'runMs'> {
  return { compileMs: timeMs.parse + timeMs.lower + timeMs.compile, runMs: timeMs.execute + timeMs.gc + timeMs.host };
}

export function removed(count: number, referenceCount: number): Figure {
  return referenceCount === 0 ? null : 1 - count / referenceCount;
}

/** Gives a function from a run to the share of its program's count that it removed. */
export function removedIn({ runs, summary }: Experiment, countOf: (stats: Statistics) => number): (run: Run) => Figure {
  const references = runs.filter((run) => isOf(run, summary.referenceConfiguration));
  const counts = new Map(references.map(({ program, stats }) => [program, stats && countOf(stats)]));
  return ({ program, stats }) => stats && removed(countOf(stats), counts.get(program) ?? 0);
}
