/** From the command line of `experiment` to its plan. All is checked before the first run. */
import { accessSync, constants, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, resolve } from 'node:path';
import { split } from 'shlex';
import { OptionError } from '../engine/errors';
import { PRESETS } from '../engine/internals';
import { DEFAULT_PRESET } from '../engine/options';
import * as reports from '../report';
import { flagFor, FLAGS, parseArguments, UsageError, valueOf } from './arguments';
import { CHANGING_FLAGS, chosen, COMPILER_FLAGS, countOf, DEFAULTS, forwarded, listOf } from './report-arguments';
import { RARER_FLAGS, setUp, SHARED_FLAGS, toCount, type ReportCommand } from './report-arguments';

type Plan = Parameters<typeof reports.conduct>[1];

/** Whether a program is a module, and what globals it has, is the same for all the runs that are compared. */
const OWN_FLAGS = [
  ...COMPILER_FLAGS,
  ...RARER_FLAGS,
  ...SHARED_FLAGS.filter((name) => name !== 'module' && name !== 'node'),
];

/** The values of a flag of the form `NAME=WORDS`. They are split as a shell would, but nothing is expanded or run. */
function namedWords({ flags }: ReportCommand, flag: 'config' | 'engine', form: string): Map<string, string[]> {
  const named = new Map<string, string[]>();
  for (const value of flags.get(flag) ?? []) {
    const [, name, text] = /^\s*([^=\s-][^=]*?)\s*=(.*)$/s.exec(value) ?? [];
    if (name === undefined) throw new UsageError(`--${flag} needs ${form}, not '${value}'`);
    if (named.has(name)) throw new UsageError(`--${flag} ${name} is given twice`);
    try {
      named.set(name, split(text));
    } catch (error) {
      throw new UsageError(`--${flag} ${name}: ${(error as Error).message}`);
    }
  }
  return named;
}

function flagsOfConfiguration(name: string, words: readonly string[]): string[] {
  try {
    const command = parseArguments(words, FLAGS, 'lazuli');
    const [stray] = [...command.files, ...command.programArguments];
    if (stray !== undefined) throw new UsageError(`'${stray}' is no option`);
    const other = [...command.flags.keys()].find((flag) => !(OWN_FLAGS as string[]).includes(flag));
    if (other !== undefined) throw new UsageError(`a configuration cannot have --${other}`);
    const flags = forwarded(command, OWN_FLAGS, false);
    setUp(flags);
    return flags;
  } catch (error) {
    if (error instanceof OptionError)
      throw new UsageError(`--config ${name}: ${flagFor(error.option)} ${error.complaint}`);
    throw error instanceof UsageError ? new UsageError(`--config ${name}: ${error.message}`) : error;
  }
}

function canRun(program: string): boolean {
  const folders = program.includes('/') ? ['.'] : (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => {
    try {
      accessSync(resolve(folder, program), constants.X_OK);
      return statSync(resolve(folder, program)).isFile();
    } catch {
      return false;
    }
  });
}

function enginesOf(command: ReportCommand): Map<string, string[]> {
  const engines = namedWords(command, 'engine', 'NAME=COMMAND');
  for (const [name, [program]] of engines) {
    if (program === undefined) throw new UsageError(`--engine ${name} has no command`);
    if (!canRun(program)) throw new UsageError(`--engine ${name}: cannot find a program '${program}' to run`);
  }
  return engines;
}

/** Another engine has no clock of ours, so unless only its iterations are wanted, whole processes are timed. */
function clocksOf({ flags }: ReportCommand): reports.Clock[] {
  const timesProcesses = flags.has('process') || (flags.has('engine') && (flags.has('time') || !flags.has('steady')));
  const clocks = [flags.has('time') && 'time', timesProcesses && 'process', flags.has('steady') && 'steady'] as const;
  const chosen = clocks.filter((clock) => clock !== false);
  if (flags.has('repeat') && chosen.length === 0)
    throw new UsageError('--repeat needs --time, --process, --steady or --engine');
  const pace = (['warm-up', 'window'] as const).find((flag) => flags.has(flag));
  if (pace !== undefined && !flags.has('steady')) throw new UsageError(`--${pace} needs --steady`);
  return chosen;
}

function presetsOf(command: ReportCommand): string[] {
  const { flags } = command;
  const names = [...new Set([...(listOf(command, 'presets') ?? []), ...(listOf(command, 'preset') ?? [])])];
  if (names.length > 0) return names.map((name) => chosen('presets', name, Object.keys(PRESETS)));
  if (flags.has('config') && !flags.has('ablate')) return [];
  return flags.has('ablate') || flags.has('engine') ? [DEFAULT_PRESET] : Object.keys(PRESETS);
}

export function planExperiment(command: ReportCommand, words: readonly string[], warn: (text: string) => void): Plan {
  const clocks = clocksOf(command);
  const { flags, settings } = setUp(forwarded(command, [...CHANGING_FLAGS, ...SHARED_FLAGS]));
  const named = [...namedWords(command, 'config', 'NAME=FLAGS')];
  const ablated = listOf(command, 'ablate') ?? [];
  const design = reports.designFor({
    presets: presetsOf(command),
    limits: [...new Set(listOf(command, 'maxvers')?.map((text) => toCount('maxvers', text, 0, true)))],
    named: new Map(named.map(([name, words]) => [name, flagsOfConfiguration(name, words)])),
    ablated: ablated.includes('') ? 'all' : ablated,
    reference: valueOf(command, 'reference'),
    setUp: (own) => setUp([...flags, ...own]),
  });
  const engines = enginesOf(command);
  const clash = design.configurations.find(({ config }) => engines.has(config));
  if (clash !== undefined) throw new UsageError(`--engine ${clash.config} has the name of a configuration`);
  const { warmUpMs, windowMs } = reports.USUAL_PACE;
  return {
    command: words,
    design,
    engines,
    flags,
    clocks,
    rounds: countOf(command, 'repeat', DEFAULTS.repeat),
    pace: { warmUpMs: countOf(command, 'warm-up', warmUpMs), windowMs: countOf(command, 'window', windowMs) },
    jobs: countOf(command, 'jobs', availableParallelism()),
    timeoutMs: settings.timeoutMs,
    programs: reports.findPrograms(command.files, warn),
    programArguments: command.programArguments,
  };
}
