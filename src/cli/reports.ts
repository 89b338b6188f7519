/** `lazuli experiment`, `size` and `explain`. This is the entry of a bundle that a plain run never loads. */
import { setMaxListeners } from 'node:events';
import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, constants as systemConstants } from 'node:os';
import { dirname, parse, resolve } from 'node:path';
import { PRESETS } from '../engine/internals';
import { resolveOptions } from '../engine/options';
import * as reports from '../report';
import { FileOutput, type Output } from '../shell/output';
import { readSource } from '../shell/sources';
import { engineOptionsOf, parseArguments, parseCommand, UsageError, valueOf, type ReportName } from './arguments';
import { endingOf, ExitCode } from './exit-codes';
import { chosen, COMPILER_FLAGS, countOf, DEFAULTS, formatOf, forwarded, listOf } from './report-arguments';
import {
  REPORT_FLAGS,
  reportHelp,
  SHARED_FLAGS,
  toCount,
  type ReportCommand,
  type ReportFlag,
} from './report-arguments';

interface Setting {
  readonly command: ReportCommand;
  readonly runner: reports.Runner;
  readonly stdout: Output;
  readonly stderr: Output;
}

const PRESET_NAMES = Object.keys(PRESETS);
const STANDARD_OUTPUT = '-';

/** Flags for the runs, checked once here and not by each run. */
function engineFlags(command: ReportCommand, names: readonly ReportFlag[]): string[] {
  const flags = forwarded(command, names);
  resolveOptions(engineOptionsOf(parseCommand(flags)));
  return flags;
}

/** Gives a function that writes the report. It fails at once, rather than after the runs, if it can tell. */
function openOutput(path: string, inputs: readonly string[], stdout: Output): (text: string) => void {
  if (path === STANDARD_OUTPUT) return (text) => stdout.write(text);
  const attempt = (work: () => void) => {
    try {
      work();
    } catch (error) {
      throw new UsageError(`cannot write ${path}: ${(error as Error).message.replace(/^E[A-Z]+: ([^,]+).*/s, '$1')}`);
    }
  };
  const identityOf = (file: string) => {
    const stats = existsSync(file) ? statSync(file) : undefined;
    return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  };
  attempt(() => {
    const exists = existsSync(path);
    accessSync(exists ? path : dirname(path), constants.W_OK);
    if (path === '' || (exists && statSync(path).isDirectory())) throw new Error('it is a folder');
    if (identityOf(path) && inputs.map(identityOf).includes(identityOf(path))) throw new Error('it is an input');
  });
  return (text) => attempt(() => writeFileSync(path, text));
}

/** Says how the run went, and gives the exit code. */
function conclude(stderr: Output, failure: reports.Failure | undefined, warning?: string): number {
  if (warning !== undefined) stderr.write(`lazuli: ${warning}\n`);
  if (failure === undefined) return ExitCode.Success;
  stderr.write(`lazuli: the program failed: ${reports.printable(failure.reason)}\n`);
  return failure.exitCode;
}

async function experiment({ command, runner, stdout, stderr }: Setting): Promise<number> {
  const isTimed = command.flags.has('time');
  if (command.flags.has('repeat') && !isTimed) throw new UsageError('--repeat needs --time');
  const format = formatOf(command);
  const plan = {
    presets: listOf(command, 'presets')?.map((name) => chosen('presets', name, PRESET_NAMES)) ?? PRESET_NAMES,
    limits: [...new Set(listOf(command, 'maxvers')?.map((text) => toCount('maxvers', text, 0, true)))],
    flags: engineFlags(command, ['enable', 'disable', ...SHARED_FLAGS]),
    jobs: countOf(command, 'jobs', availableParallelism()),
    timings: isTimed ? countOf(command, 'repeat', DEFAULTS.repeat) : 0,
    programs: reports.findPrograms(command.files),
    programArguments: command.programArguments,
  };
  const inputs = [...command.files, ...plan.programs.flatMap(({ files }) => files)];
  const write = openOutput(valueOf(command, 'output') ?? STANDARD_OUTPUT, inputs, stdout);
  const report = await reports.conduct(runner, plan);
  const tables = () => [reports.runsTable(report), reports.summaryTable(report)];
  write(reports.render(format, { page: 'experiment', report, tables, records: () => reports.runRecords(report) }));
  const { failedRuns } = report.summary;
  if (failedRuns === 0) return ExitCode.Success;
  stderr.write(`lazuli: ${failedRuns} of ${report.runs.length} runs failed\n`);
  return ExitCode.Uncaught;
}

async function size({ command, runner, stdout, stderr }: Setting): Promise<number> {
  const { files, programArguments } = command;
  const format = formatOf(command);
  const maxRows = countOf(command, 'top', DEFAULTS.top);
  const against = valueOf(command, 'against');
  const plan = {
    files,
    programArguments,
    flags: engineFlags(command, SHARED_FLAGS),
    ownFlags: engineFlags(command, COMPILER_FLAGS),
    against: against === undefined ? undefined : chosen('against', against, PRESET_NAMES),
  };
  files.forEach(readSource);
  const write = openOutput(valueOf(command, 'output') ?? STANDARD_OUTPUT, files, stdout);
  const { report, failure } = await reports.measureSize(runner, plan);
  const tables = () => [...reports.detailTables(report, maxRows), reports.totalsTable(report)];
  write(reports.render(format, { page: 'size', report, tables, records: () => reports.functionRecords(report) }));
  return conclude(stderr, failure, report.warning);
}

function checkFocus({ focus, functions }: reports.ExplainReport): void {
  if (focus === undefined || functions.some((each) => reports.isNamed(each, focus))) return;
  const names = new Set(functions.filter(({ owner }) => owner === 'program').map(({ name }) => name));
  throw new UsageError(reports.printable(`no function named '${focus}' has run. These have: ${[...names].join(', ')}`));
}

async function explain({ command, runner, stdout, stderr }: Setting): Promise<number> {
  const { files, programArguments } = command;
  const maxRows = countOf(command, 'top', DEFAULTS.top);
  const flags = engineFlags(command, [...COMPILER_FLAGS, ...SHARED_FLAGS]);
  const path = valueOf(command, 'output') ?? `${parse(files[files.length - 1]).name}.explain.html`;
  files.forEach(readSource);
  const write = openOutput(path, files, stdout);
  const focus = valueOf(command, 'function');
  const { report, failure } = await reports.explainProgram(runner, { files, flags, programArguments, focus });
  const exitCode = conclude(stderr, failure, report.warning);
  checkFocus(report);
  write(reports.toPage('explain', report));
  (path === STANDARD_OUTPUT ? stderr : stdout).write(reports.toTerminal(reports.rankingTables(report, maxRows)));
  if (path !== STANDARD_OUTPUT) stderr.write(`Wrote ${reports.printable(path)}\n`);
  return exitCode;
}

const REPORTS: Record<ReportName, (setting: Setting) => Promise<number>> = { experiment, size, explain };

/** So that no run outlives the command. */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  process.on('exit', () => controller.abort());
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => process.exit(128 + systemConstants.signals[name]));
  }
  setMaxListeners(0, controller.signal);
  return controller.signal;
}

async function runReport(name: ReportName, args: readonly string[], stdout: Output, stderr: Output): Promise<number> {
  const command = parseArguments(args, REPORT_FLAGS[name], `lazuli ${name}`);
  if (command.flags.has('help')) {
    stdout.write(reportHelp(name));
    return ExitCode.Success;
  }
  if (command.files.length === 0) throw new UsageError(`${name} needs a FILE (see lazuli ${name} --help)`);
  if (command.files.includes('-')) throw new UsageError(`${name} cannot take a program from standard input`);
  const runner = new reports.Runner(resolve(__dirname, '../bin/report-worker.js'), abortOnSignals());
  try {
    return await REPORTS[name]({ command, runner, stdout, stderr });
  } catch (error) {
    if (error instanceof reports.RunFailed) return conclude(stderr, error.failure);
    throw error;
  }
}

export async function main(name: ReportName, args: readonly string[]): Promise<void> {
  const stdout = new FileOutput(1);
  const stderr = new FileOutput(2, stdout);
  try {
    process.exitCode = await runReport(name, args, stdout, stderr);
    stdout.flush();
  } catch (error) {
    const { code, report } = endingOf(error);
    stderr.write(report);
    process.exit(code);
  }
}
