/** Counts every program under every configuration, and then times it under those and on the other engines. */
import type { Statistics } from '../../engine/api';
import { UnreadableFile } from '../../shell/sources';
import { median } from '../figures';
import { provenanceOf, type Program } from '../provenance';
import { COUNTED, mapInParallel, RunFailed, type Measurement, type Runner } from '../runs';
import { timeProcess, timeSteadily } from '../timing/commands';
import { Launchers, type Pace } from '../timing/launchers';
import { takeTurns, turnsIn, type Entrant } from '../timing/turns';
import type { Column, FullDesign } from './design';
import { phasesOf, type Clock, type EngineRun, type Experiment, type Run, type Timing } from './model';
import { withProgress } from './progress';
import { summarise } from './summary';
import { comparerFor, rounded, timingOf } from './timings';

export interface Plan {
  /** The words that followed `lazuli`. */
  readonly command: readonly string[];
  readonly programs: readonly Program[];
  readonly design: FullDesign;
  /** The words of each one's command. */
  readonly engines: ReadonlyMap<string, readonly string[]>;
  /** The options that every run has, and the arguments of every program. */
  readonly flags: readonly string[];
  readonly programArguments: readonly string[];
  readonly jobs: number;
  readonly clocks: readonly Clock[];
  readonly rounds: number;
  readonly pace: Pace;
  readonly timeoutMs?: number;
}

/** One program, under a configuration or on another engine. */
interface Trial {
  readonly program: Program;
  readonly column?: Column;
  readonly engine?: string;
  readonly timings: { [Name in Clock]?: Timing };
  /** Of the runs of the clock `time`. */
  readonly statistics: Statistics[];
  counted?: Measurement;
  error?: string;
}

/** In another engine's command, this stands for the file. Without it the file comes last. */
const FILE_MARK = '{}';

class Conductor {
  /** Counting shows which files are modules. */
  private readonly modules = new Set<string>();
  private readonly launchers: Launchers;
  private readonly launcherFiles = new Map<string, string>();

  constructor(
    private readonly runner: Runner,
    private readonly plan: Plan,
  ) {
    this.launchers = new Launchers(this.modules, plan.flags.includes('--node'));
  }

  async count(trials: readonly Trial[]): Promise<void> {
    await withProgress('counting', trials.length, (advance) =>
      mapInParallel(trials, this.plan.jobs, async (trial) => {
        const args = this.argumentsOf(trial, COUNTED, trial.program.files);
        const { measurement, failure } = await this.runner.run({ kind: 'statistics', args });
        [trial.counted, trial.error] = [measurement, failure?.reason];
        for (const file of measurement?.modules ?? []) this.modules.add(file);
        advance(`${trial.program.name} ${trial.column?.configuration.config}`);
      }),
    );
  }

  /** One program at a time, so that the samples that are compared are close in time. */
  async time(trials: readonly Trial[]): Promise<void> {
    const { programs, clocks, rounds } = this.plan;
    const heats = programs.flatMap((program) =>
      clocks.map((clock) => {
        const own = trials.filter(
          (each) => each.program === program && !each.error && (each.column || clock !== 'time'),
        );
        return { program, clock, trials: own, entrants: own.map((trial) => this.entrantFor(trial, clock)) };
      }),
    );
    const total = turnsIn(
      heats.flatMap(({ entrants }) => entrants),
      rounds,
    );
    const runHeats = async (advance: (step: string) => void) => {
      for (const { program, clock, trials, entrants } of heats) {
        const results = await takeTurns(entrants, rounds, () => advance(program.name));
        results.forEach(({ samplesMs, error }, index) => {
          const trial = trials[index];
          trial.error ??= error;
          if (error === undefined)
            trial.timings[clock] = timingOf(samplesMs, clock === 'time' ? medianPhases(trial) : undefined);
        });
      }
    };
    if (total > 0) await withProgress('timing', total, runHeats);
  }

  dispose(): void {
    this.launchers.dispose();
  }

  private argumentsOf({ column }: Trial, flags: readonly string[], files: readonly string[]): string[] {
    return [...flags, ...(column?.flags ?? []), ...files, '--', ...this.plan.programArguments];
  }

  /** The noise of a run that many are compared with is in all their ratios, so it gets the square root of their count. */
  private entrantFor(trial: Trial, clock: Clock): Entrant {
    const name = trial.column?.configuration.config;
    const ablations = this.plan.design.configurations.filter(({ ablates }) => ablates && ablates.of === name);
    return { measure: () => this.measure(trial, clock), turns: Math.max(1, Math.round(Math.sqrt(ablations.length))) };
  }

  private async measure(trial: Trial, clock: Clock): Promise<number> {
    const { runner } = this;
    if (clock !== 'time') {
      const limits = { signal: runner.signal, timeoutMs: trial.engine === undefined ? undefined : this.plan.timeoutMs };
      return (clock === 'steady' ? timeSteadily : timeProcess)(this.commandOf(trial, clock), limits);
    }
    const args = this.argumentsOf(trial, ['--fresh-library'], trial.program.files);
    const { stats, failure } = await runner.measure({ kind: 'statistics', args });
    if (failure !== undefined) throw new RunFailed(failure);
    trial.statistics.push(stats);
    return phasesOf(stats).compileMs + phasesOf(stats).runMs;
  }

  private commandOf(trial: Trial, clock: 'process' | 'steady'): string[] {
    const { program, engine } = trial;
    const { command } = this.runner;
    if (engine === undefined && clock === 'process') return [...command, ...this.argumentsOf(trial, [], program.files)];
    const file = this.launcherFor(program, clock);
    if (engine === undefined) {
      // The launcher itself is a script, whatever it loads.
      const flags = (trial.column as Column).flags.filter((flag) => flag !== '--module' && flag !== '--node');
      return [...command, '--fresh-library', ...flags, file, '--', ...this.plan.programArguments];
    }
    const words = this.plan.engines.get(engine) as readonly string[];
    const placed = words.some((word) => word.includes(FILE_MARK))
      ? words.map((word) => word.split(FILE_MARK).join(file))
      : [...words, file];
    return [...placed, ...this.plan.programArguments];
  }

  private launcherFor({ name, files, steadyFiles = files }: Program, clock: 'process' | 'steady'): string {
    const { launchers, launcherFiles } = this;
    const key = `${clock} ${name}`;
    try {
      if (!launcherFiles.has(key))
        launcherFiles.set(
          key,
          clock === 'steady' ? launchers.steady(steadyFiles, this.plan.pace) : launchers.once(files),
        );
    } catch (error) {
      throw error instanceof UnreadableFile ? new RunFailed({ exitCode: 1, reason: error.message }) : error;
    }
    return launcherFiles.get(key) as string;
  }
}

function medianPhases({ statistics }: Trial): Pick<Timing, 'compileMs' | 'runMs'> {
  const phases = statistics.map(phasesOf);
  return {
    compileMs: rounded(median(phases.map(({ compileMs }) => compileMs))),
    runMs: rounded(median(phases.map(({ runMs }) => runMs))),
  };
}

function runOf({ program, column, counted, timings, error }: Trial): Run {
  const run = { program: program.name, ...(column as Column).configuration };
  if (counted === undefined || error !== undefined) return { ...run, stats: null, error };
  return { ...run, stats: counted.stats, ...timings, warning: counted.warning };
}

function engineRunOf({ program, engine, timings, error }: Trial): EngineRun {
  return { program: program.name, engine: engine as string, ...(error === undefined ? timings : { error }) };
}

function provenanceFor({
  command,
  flags,
  design,
  programs,
  engines,
  clocks,
  rounds,
  pace,
}: Plan): Experiment['provenance'] {
  const setups = Object.fromEntries(design.columns.map((column) => [column.configuration.config, column]));
  return {
    ...provenanceOf({ command, sharedFlags: flags, setups, programs, freshLibrary: true }),
    engines: engines.size === 0 ? undefined : Object.fromEntries(engines),
    timing: clocks.length === 0 ? undefined : { rounds, ...(clocks.includes('steady') && pace) },
  };
}

export async function conduct(runner: Runner, plan: Plan): Promise<Experiment> {
  const { programs, design, engines } = plan;
  const provenance = provenanceFor(plan);
  const trialsOf = (sides: readonly Pick<Trial, 'column' | 'engine'>[]): Trial[] =>
    programs.flatMap((program) => sides.map((side) => ({ program, ...side, timings: {}, statistics: [] })));
  const own = trialsOf(design.columns.map((column) => ({ column })));
  const others = trialsOf([...engines.keys()].map((engine) => ({ engine })));
  const conductor = new Conductor(runner, plan);
  try {
    await conductor.count(own);
    await conductor.time([...own, ...others]);
  } finally {
    conductor.dispose();
  }
  const measured = own.map(runOf);
  const compared = comparerFor(measured, design.reference);
  const [runs, engineRuns] = [measured.map(compared), others.map(engineRunOf).map(compared)];
  const summary = summarise(runs, engineRuns, design);
  return {
    version: 1,
    kind: 'experiment',
    provenance,
    runs,
    engineRuns: engines.size === 0 ? undefined : engineRuns,
    summary,
  };
}
