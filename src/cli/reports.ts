/** `lazuli experiment`, `size` and `explain`. This is the entry of a bundle that a plain run never loads. */
import { setMaxListeners } from 'node:events';
import { availableParallelism, constants as systemConstants } from 'node:os';
import { parse, resolve } from 'node:path';
import { PRESETS } from '../engine/internals';
import { resolveOptions } from '../engine/options';
import * as reports from '../report';
import { FileOutput, type Output } from '../shell/output';
import { readSource } from '../shell/sources';
import { engineOptionsOf, parseArguments, parseCommand, UsageError, valueOf } from './arguments';
import type { FlagName, ReportName } from './arguments';
import { endingOf, ExitCode } from './exit-codes';
import { chosen, COMPILER_FLAGS, countOf, DEFAULTS, destinationsOf, forwarded, listOf } from './report-arguments';
import { overriddenIn, REPORT_FLAGS, reportHelp, SHARED_FLAGS, toCount, type ReportCommand } from './report-arguments';
import { openOutputs, STANDARD_OUTPUT } from './report-outputs';

interface Setting {
  readonly command: ReportCommand;
  readonly runner: reports.Runner;
  readonly stdout: Output;
  readonly stderr: Output;
  warn(text: string): void;
}

const PRESET_NAMES = Object.keys(PRESETS);

/** Flags for the runs, checked once here and not by each run. */
function engineFlags(command: ReportCommand, names: readonly FlagName[]): string[] {
  const flags = forwarded(command, names);
  resolveOptions(engineOptionsOf(parseCommand(flags)));
  return flags;
}

/** Says how the run went, and gives the exit code. */
function conclude(stderr: Output, failure: reports.Failure | undefined, warning?: string): number {
  if (warning !== undefined) stderr.write(`lazuli: ${warning}\n`);
  if (failure === undefined) return ExitCode.Success;
  stderr.write(`lazuli: the program failed: ${reports.printable(failure.reason)}\n`);
  return failure.exitCode;
}

async function experiment({ command, runner, stdout, stderr, warn }: Setting): Promise<number> {
  const isTimed = command.flags.has('time');
  if (command.flags.has('repeat') && !isTimed) throw new UsageError('--repeat needs --time');
  const destinations = destinationsOf(command, warn);
  const plan = {
    presets: listOf(command, 'presets')?.map((name) => chosen('presets', name, PRESET_NAMES)) ?? PRESET_NAMES,
    limits: [...new Set(listOf(command, 'maxvers')?.map((text) => toCount('maxvers', text, 0, true)))],
    flags: engineFlags(command, ['enable', 'disable', ...SHARED_FLAGS]),
    changes: { enable: listOf(command, 'enable'), disable: listOf(command, 'disable') },
    jobs: countOf(command, 'jobs', availableParallelism()),
    timings: isTimed ? countOf(command, 'repeat', DEFAULTS.repeat) : 0,
    programs: reports.findPrograms(command.files),
    programArguments: command.programArguments,
  };
  const inputs = [...command.files, ...plan.programs.flatMap(({ files }) => files)];
  const write = openOutputs(destinations, inputs, stdout);
  reports.warningsOf(plan).forEach(warn);
  const report = await reports.conduct(runner, plan);
  const tables = () => [reports.runsTable(report), reports.summaryTable(report)];
  const records = () => reports.runRecords(report);
  write((format) => reports.render(format, { page: 'experiment', report, caveats: report.summary, tables, records }));
  const { failedRuns } = report.summary;
  if (failedRuns === 0) return ExitCode.Success;
  stderr.write(`lazuli: ${failedRuns} of ${report.runs.length} runs failed\n`);
  return ExitCode.Uncaught;
}

async function size({ command, runner, stdout, stderr, warn }: Setting): Promise<number> {
  const { files, programArguments } = command;
  const destinations = destinationsOf(command, warn);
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
  const write = openOutputs(destinations, files, stdout);
  const { report, failure } = await reports.measureSize(runner, plan);
  const tables = () => [...reports.detailTables(report, maxRows), reports.totalsTable(report)];
  const records = () => reports.functionRecords(report);
  write((format) => reports.render(format, { page: 'size', report, caveats: report, tables, records }));
  return conclude(stderr, failure, report.warning);
}

/** It is an error only if there is nothing to show. */
function checkFocus({ focus, functions }: reports.ExplainReport, warn: Setting['warn']): void {
  const missing = focus.filter((name) => !functions.some((each) => reports.isNamed(each, [name])));
  if (missing.length === 0) return;
  const complaint = `no function named ${missing.map((name) => `'${name}'`).join(' or ')} has run`;
  if (missing.length < focus.length) return warn(complaint);
  const names = new Set(functions.filter(({ owner }) => owner === 'program').map(({ name }) => name));
  throw new UsageError(reports.printable(`${complaint}. These have: ${[...names].join(', ')}`));
}

async function explain({ command, runner, stdout, stderr, warn }: Setting): Promise<number> {
  const { files, programArguments } = command;
  const maxRows = countOf(command, 'top', DEFAULTS.top);
  const flags = engineFlags(command, [...COMPILER_FLAGS, ...SHARED_FLAGS]);
  const paths = new Set(command.flags.get('output') ?? [`${parse(files[files.length - 1]).name}.explain.html`]);
  files.forEach(readSource);
  const write = openOutputs(
    [...paths].map((path) => ({ path, format: 'html' })),
    files,
    stdout,
  );
  const focus = [...new Set(command.flags.get('function'))];
  const { report, failure } = await reports.explainProgram(runner, { files, flags, programArguments, focus });
  const exitCode = conclude(stderr, failure, report.warning);
  checkFocus(report, warn);
  write(() => reports.toPage('explain', report));
  const ranking = reports.toTerminal(reports.rankingTables(report, maxRows), report);
  (paths.has(STANDARD_OUTPUT) ? stderr : stdout).write(ranking);
  for (const path of paths) if (path !== STANDARD_OUTPUT) stderr.write(`Wrote ${reports.printable(path)}\n`);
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
  const warn = (text: string) => stderr.write(`lazuli: warning: ${reports.printable(text)}\n`);
  overriddenIn(name, command).forEach(warn);
  try {
    return await REPORTS[name]({ command, runner, stdout, stderr, warn });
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
