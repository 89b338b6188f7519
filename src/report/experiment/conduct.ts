/** Runs every program under every configuration. */
import type { EngineOptions, Statistics } from '../../engine/api';
import { resolveOptions } from '../../engine/options';
import type { Configuration } from '../configuration';
import { median } from '../figures';
import { configurationOf } from '../presets';
import { provenanceOf } from '../provenance';
import { mapInParallel, type Measurement, type Runner } from '../runs';
import { phasesOf, type Experiment, type Run, type Timing } from './model';
import type { Program } from './programs';
import { withProgress } from './progress';
import { summarise } from './summary';

export interface Plan {
  readonly programs: readonly Program[];
  readonly presets: readonly string[];
  /** Empty for each preset's own. */
  readonly limits: readonly number[];
  /** Of `flags`, what changes each preset. */
  readonly changes: Pick<EngineOptions, 'enable' | 'disable'>;
  /** The options that every run has, and the arguments of every program. */
  readonly flags: readonly string[];
  readonly programArguments: readonly string[];
  readonly jobs: number;
  /** How often to time each run. */
  readonly timings: number;
}

interface Trial {
  readonly program: Program;
  readonly configuration: Configuration;
  readonly samples: Statistics[];
  counted?: Measurement;
  error?: string;
}

/** A preset without versioning takes no limit, which would only make another preset of it. */
function configurationsOf({ presets, limits, changes }: Plan): Configuration[] {
  return presets.flatMap((preset) => {
    const { maxVersions, switches } = resolveOptions({ preset, ...changes });
    const chosen = maxVersions === 0 || limits.length === 0 ? [maxVersions] : limits;
    return chosen.map((limit) => configurationOf({ preset, maxvers: limit === Infinity ? 'inf' : limit, switches }));
  });
}

function timingOf(samples: readonly Statistics[]): Timing {
  const toMicrosecond = (milliseconds: number) => Number(milliseconds.toFixed(3));
  const phases = samples.map(phasesOf);
  const samplesMs = phases.map(({ compileMs, runMs }) => toMicrosecond(compileMs + runMs));
  return {
    medianMs: toMicrosecond(median(samplesMs)),
    minMs: Math.min(...samplesMs),
    maxMs: Math.max(...samplesMs),
    compileMs: toMicrosecond(median(phases.map(({ compileMs }) => compileMs))),
    runMs: toMicrosecond(median(phases.map(({ runMs }) => runMs))),
    samplesMs,
  };
}

function runOf({ program, configuration, counted, samples, error }: Trial): Run {
  const run = { program: program.name, ...configuration };
  if (counted === undefined || error !== undefined) return { ...run, stats: null, error };
  const time = samples.length === 0 ? undefined : timingOf(samples);
  return { ...run, stats: counted.stats, time, warning: counted.warning };
}

/** What the user should know before waiting for the runs. */
export function warningsOf(plan: Plan): string[] {
  const takesLimit = (preset: string) => resolveOptions({ preset }).maxVersions > 0;
  const isLimitIdle = plan.limits.some((limit) => limit > 0) && !plan.presets.some(takesLimit);
  return [
    summarise([], configurationsOf(plan), false).warning,
    isLimitIdle ? '--maxvers is not used, as none of the presets makes versions' : undefined,
  ].filter((warning) => warning !== undefined);
}

export async function conduct(runner: Runner, plan: Plan): Promise<Experiment> {
  const configurations = configurationsOf(plan);
  const trials = plan.programs.flatMap((program) =>
    configurations.map((configuration): Trial => ({ program, configuration, samples: [] })),
  );
  const runAll = (title: string, queue: Trial[], isCounted: boolean) =>
    withProgress(title, queue.length, (advance) =>
      mapInParallel(queue, isCounted ? plan.jobs : 1, async (trial) => {
        const { program, configuration } = trial;
        const options = [`--preset=${configuration.preset}`, `--maxvers=${configuration.maxvers}`, ...plan.flags];
        const args = [...options, ...(isCounted ? ['--stats'] : []), ...program.files, '--', ...plan.programArguments];
        const { measurement, failure } = await runner.run({ kind: 'statistics', args });
        if (failure !== undefined) trial.error = failure.reason;
        else if (isCounted) trial.counted = measurement;
        else trial.samples.push(measurement.stats);
        advance(`${program.name} ${configuration.preset}`);
      }),
    );
  await runAll('counting', trials, true);
  // In rounds, so that a slow spell of the machine falls on every configuration alike.
  const rounds = Array.from({ length: plan.timings }, () => trials.filter(({ error }) => error === undefined)).flat();
  if (rounds.length > 0) await runAll('timing', rounds, false);
  const runs = trials.map(runOf);
  const summary = summarise(runs, configurations, plan.timings > 0);
  return { version: 1, provenance: provenanceOf(plan.flags), runs, summary };
}
