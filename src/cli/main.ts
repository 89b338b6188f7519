/** The commands `lazuli` and `lazuli-node`. */
import { statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { version } from '../../package.json';
import { endProcess, growHostStack } from '../engine/internals';
import { statisticsOf } from '../engine/statistics';
import type { Probe } from '../report';
import { afterwards, tidyingUp, type Eventually } from '../shell/eventually';
import { isTerminal } from '../shell/node/process-calls';
import { FileOutput, StandardOutput, type Output } from '../shell/output';
import { rehearsed } from '../shell/rehearse';
import { Shell, type ShellOptions } from '../shell/shell';
import { engineOptionsOf, helpText, parseCommand, REPORT_USAGE, UsageError, valueOf, type Command } from './arguments';
import { DecisionTrace } from './decision-trace';
import { endingOf, ExitCode } from './exit-codes';
import { listAssembly, listGraphs, listIr, writePerfMap } from './listings';
import { nodeHelpText, parseNodeCommand } from './node-arguments';
import { nodeSettingsOf, Program } from './program';
import { Repl } from './repl';
import { formatStatistics } from './statistics-table';

export interface Outputs {
  readonly stdout: Output;
  readonly stderr: Output;
  /** The process is the run's own, and ends with it. */
  readonly endsProcess?: boolean;
}

function writeStatistics({ guest, stderr }: Shell, file: string): void {
  const statistics = statisticsOf(guest);
  if (file === '') return stderr.write(formatStatistics(statistics));
  try {
    writeFileSync(file, `${JSON.stringify(statistics, null, 2)}\n`);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${(error as Error).message}`);
  }
}

/** Written however the program ended, since a failure is when they are most wanted. */
function writeReports(shell: Shell, command: Command): void {
  const [ir, assembly, statistics] = (['dump-ir', 'dump-asm', 'stats'] as const).map((flag) => valueOf(command, flag));
  if (statistics !== undefined) writeStatistics(shell, statistics);
  if (command.flags.has('perf-map')) writePerfMap(shell.guest);
  if (ir !== undefined) shell.stdout.write(listIr(shell.guest, ir));
  const graphs = valueOf(command, 'dump-graph');
  if (graphs !== undefined) shell.stdout.write(listGraphs(shell.guest, graphs));
  if (assembly !== undefined) shell.stdout.write(listAssembly(shell.guest, assembly));
}

/** Gives the exit code of `work`, after reporting any error and flushing the output. */
function reporting({ stdout, stderr }: Outputs, work: () => Eventually<number>, hint = () => ''): Eventually<number> {
  return afterwards(
    () => tidyingUp(work, () => stdout.flush()),
    (code) => code,
    (error) => {
      const { code, report } = endingOf(error);
      try {
        stderr.write(report + (code === ExitCode.Uncaught ? hint() : ''));
      } catch {
        // Standard error is closed too, so the code is all that can be said.
      }
      return code;
    },
  );
}

function shellOptions(command: Command, outputs: Outputs, extras: Partial<ShellOptions>): ShellOptions {
  const { flags, files, programArguments } = command;
  const node = nodeSettingsOf(command);
  if (valueOf(command, 'compiler') === 'node') growHostStack();
  return {
    ...outputs,
    // The REPL always counts, for `.stats`. Its Ctrl-C can stop a match only in machine code.
    engine: { ...engineOptionsOf(command), ...(extras.interactive && { stats: true, patternsAfter: 0 }) },
    profile: flags.has('test262') ? 'test262' : flags.has('bare') ? 'bare' : 'shell',
    argv: [...files.slice(-1).map((file) => (file === '-' ? file : resolve(file))), ...programArguments],
    node: { ...node, ownsProcess: outputs.endsProcess ?? false },
    ...extras,
  };
}

/** Does a run's last work, writes its reports, and gives the exit code. */
function conclude(
  shell: Shell,
  command: Command,
  outputs: Outputs,
  trace: DecisionTrace | undefined,
  work: () => Eventually<number>,
  hint?: () => string,
): Eventually<number> {
  const writeAll = (): number => {
    trace?.close();
    writeReports(shell, command);
    return ExitCode.Success;
  };
  return afterwards(
    () => reporting(shell, work, hint),
    (programCode) => {
      const reportCode = reporting(shell, writeAll) as number;
      if (outputs.endsProcess) shell.leave();
      else shell.dispose();
      return programCode || reportCode;
    },
  );
}

function traceOf(command: Command, { stderr }: Outputs): DecisionTrace | undefined {
  const file = valueOf(command, 'trace-decisions');
  if (file && command.files.some((input) => resolve(input) === resolve(file)))
    throw new UsageError(`cannot write ${file}: it is an input`);
  return file === undefined ? undefined : new DecisionTrace(file, stderr);
}

function startRepl(command: Command, outputs: Outputs, program: Program): Promise<number> {
  const trace = traceOf(command, outputs);
  const observer = { wantsListings: true, wantsNotes: true, wantsDecisions: trace !== undefined };
  const shell = new Shell(shellOptions(command, outputs, { observer, interactive: true }));
  trace?.follow(shell.guest);
  outputs.stdout.write(`Lazuli ${version}. Type .help for the commands.\n`);
  shell.run(() => program.start(shell));
  return new Promise((resolve) => {
    new Repl(shell, (work) => resolve(conclude(shell, command, outputs, trace, work))).start();
  });
}

function runCommand(
  command: Command,
  outputs: Outputs,
  startedAt: number | undefined,
  probe: Probe | undefined,
): Eventually<number> {
  const { flags } = command;
  if (flags.has('help') || flags.has('version')) {
    const [help, versionText] = 'node' in command ? [nodeHelpText, process.version] : [helpText, version];
    outputs.stdout.write(flags.has('help') ? help() : `${versionText}\n`);
    return ExitCode.Success;
  }
  const program = new Program(command);
  if (flags.has('interactive') || (program.isEmpty && isTerminal(0))) return startRepl(command, outputs, program);
  if (program.isEmpty) program.takeStandardInput();
  const observes = (['dump-ir', 'dump-graph', 'dump-asm', 'perf-map'] as const).some((flag) => flags.has(flag));
  const details = { wantsNotes: flags.has('dump-asm'), wantsGraphs: flags.has('dump-graph') };
  const listings = observes ? { wantsListings: true, ...details } : undefined;
  const run = (shell: Shell): Eventually<number> => shell.run(() => (program.start(shell), shell.finish()));
  const trace = traceOf(command, outputs);
  const observer = probe?.observer ?? (trace ? { ...listings, wantsDecisions: true } : listings);
  const shell = new Shell(rehearsed(shellOptions(command, outputs, { observer, startedAt }), run));
  if (flags.has('perf-map')) shell.guest.link.exposeCode?.();
  trace?.follow(shell.guest);
  const work = () => (probe ? probe.watch(shell.guest, () => run(shell)) : run(shell));
  return conclude(shell, command, outputs, trace, work, () => program.hint);
}

/** Runs one command line in this process, and gives its exit code. */
export function runCommandLine(
  args: readonly string[],
  outputs: Outputs,
  startedAt?: number,
  probe?: Probe,
): Eventually<number> {
  return reporting(outputs, () => runCommand(parseCommand(args), outputs, startedAt, probe));
}

/** These two names once ran a script that was called so, and still do if there is one. */
function namesReport(word: string): boolean {
  if (word !== 'report' && word !== 'profile') return Object.hasOwn(REPORT_USAGE, word);
  try {
    return !statSync(word).isFile();
  } catch {
    return true;
  }
}

function runAsProcess(parse: () => Command): void {
  const stdout = new StandardOutput();
  const outputs = { stdout, stderr: new FileOutput(2, stdout), endsProcess: true };
  afterwards(() => reporting(outputs, () => runCommand(parse(), outputs, 0, undefined)), endProcess);
}

export function main(args: readonly string[]): void {
  if (namesReport(args[0])) return void require('../dist/reports.js').main(args[0], args.slice(1));
  runAsProcess(() => parseCommand(args));
}

export function mainAsNode(args: readonly string[]): void {
  runAsProcess(() => parseNodeCommand(args, process.env));
}
