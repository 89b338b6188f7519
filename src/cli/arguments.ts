/** The command line: one table gives the parser, the help text and the names in errors. */
import type { EngineOptions } from '../engine/api';
import { PRESETS, SWITCHES, THRESHOLDS } from '../engine/internals';
import { DEFAULT_PRESET, DEFAULT_STACK_KB, MAX_HEAP_MB } from '../engine/options';

export class UsageError extends Error {}

export interface Flag {
  readonly help: string;
  readonly short?: string;
  /** The name of its value in the help text. In brackets, the value is optional and follows `=`. */
  readonly value?: string;
  readonly option?: keyof EngineOptions;
}

export const FLAGS = {
  eval: { short: 'e', value: 'CODE', help: 'Run CODE, after any files' },
  print: { short: 'p', value: 'CODE', help: 'Run CODE and print its result' },
  interactive: { short: 'i', help: 'Start the REPL, after any files and CODE' },
  module: { help: 'Run every file and CODE as a module' },
  node: { help: 'Run the one FILE, or CODE, as lazuli-node would' },
  preset: { value: 'NAME', option: 'preset', help: `One of the presets below (default ${DEFAULT_PRESET})` },
  maxvers: {
    value: 'N',
    option: 'maxVersions',
    help: 'Most versions of a block: 0 for no versioning, inf for no limit',
  },
  enable: { value: 'A,B', option: 'enable', help: 'Switch optimisations on, on top of the preset' },
  disable: { value: 'A,B', option: 'disable', help: 'Switch optimisations off' },
  tune: { value: 'NAME=VALUE', option: 'tune', help: 'Set one of the thresholds below; may be repeated' },
  'hot-after': {
    value: 'N',
    option: 'hotAfter',
    help: 'Inline into a warm function after N calls and loop iterations',
  },
  'optimise-after': {
    value: 'N',
    option: 'optimiseAfter',
    help: 'Give hot code the second pass after N calls, or N iterations of a loop',
  },
  'patterns-after': {
    value: 'N',
    option: 'patternsAfter',
    help: `Compile a regular expression after N searches (default ${THRESHOLDS['pattern-runs'][0]})`,
  },
  'fresh-library': {
    option: 'freshLibrary',
    help: "Compile the library in this run, and not start from the build's code",
  },
  'whole-trees': { option: 'wholeTrees', help: 'Parse every source whole, and skip no function until it is called' },
  'keep-code': { option: 'keepCode', help: 'Never free machine code' },
  stats: { value: '[=FILE]', help: 'Count: a table on standard error, or JSON in FILE' },
  'trace-decisions': {
    value: '[=FILE]',
    help: 'Say what the compiler decides, and why: lines on standard error, or JSON Lines in FILE',
  },
  'dump-ir': { value: '[=NAME]', help: 'Show the IR of every function, or of one' },
  'dump-graph': { value: '[=NAME]', help: 'Show the graphs of the second pass, as each pass leaves them' },
  'dump-asm': { value: '[=NAME]', help: 'Show machine code with its versions and contexts; * includes the library' },
  'perf-map': { help: 'Write the symbol map that Linux perf reads' },
  timeout: { value: 'MS', option: 'timeoutMs', help: 'Stop the run after MS milliseconds' },
  'max-heap': { value: 'MB', option: 'maxHeapMb', help: `Limit the heap (default ${MAX_HEAP_MB})` },
  'stack-size': { value: 'KB', option: 'stackSizeKb', help: `Limit the stack (default ${DEFAULT_STACK_KB})` },
  seed: { value: 'N', option: 'seed', help: 'Seed Math.random' },
  cache: { value: 'DIR', option: 'cache', help: 'Keep lowered code in DIR, so that later runs need not parse it' },
  compiler: { value: 'self|node', option: 'compiler', help: 'Run the compiler on Lazuli (default) or on Node' },
  'max-compiler-heap': {
    value: 'MB',
    option: 'maxCompilerHeapMb',
    help: `Limit the heap of the compiler on Lazuli (default ${MAX_HEAP_MB})`,
  },
  bare: { help: "Only ECMAScript's globals and print: no files, no process" },
  test262: { help: "--bare, and test262's $262" },
  'gc-stress': { value: '[=N]', option: 'gcStress', help: 'Collect at every allocation, or at every Nth' },
  verify: { help: 'Check the IR, the heap and the facts in each context' },
  help: { short: 'h', help: 'Show this text' },
  version: { short: 'v', help: 'Show the version' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

const FLAG_ROWS = Object.entries<Flag>(FLAGS);

/** A first argument of one of these names asks for a report. */
export const REPORT_USAGE = {
  experiment: [
    'lazuli experiment [options] FILE...',
    'Count and time programs under several configurations and engines',
  ],
  size: ['lazuli size [options] FILE...', "Show the size of each function's machine code"],
  explain: ['lazuli explain [options] FILE...', 'Show where type tests remain and why, and the graph of versions'],
  profile: ['lazuli profile [options] FILE...', 'Show where the time goes, by function, line and tier'],
  report: ['lazuli report [options] A.json [B.json]', 'Show a saved experiment or size, or compare two'],
} as const;

export type ReportName = keyof typeof REPORT_USAGE;

export interface Command<Name extends string = FlagName> {
  /** The values that each flag was given, in order: '' for none. */
  readonly flags: ReadonlyMap<Name, readonly string[]>;
  readonly files: readonly string[];
  readonly programArguments: readonly string[];
}

/** For a failure on what may have been meant as an argument of the first file's. */
export function hintFor(tool: string): string {
  return `\nIf that is an argument for ${tool}, run it with lazuli-node, or put the arguments after --`;
}

function needsValue(flag: Flag): boolean {
  return flag.value !== undefined && !flag.value.startsWith('[');
}

/**
 * By hand, as loading `util.parseArgs` adds a twentieth to the time of a short run. With `respell`, which may rewrite an
 * option and take the words after it, the command line is Node's: all from its first file on is left to the program.
 */
export function parseArguments<Name extends string>(
  args: readonly string[],
  table: Partial<Record<Name, Flag>>,
  program: string,
  respell?: (option: string, rest: string[]) => string,
): Command<Name> {
  const rows = Object.entries(table) as [Name, Flag][];
  const flags = new Map<Name, string[]>();
  const files: string[] = [];
  const rest = [...args];
  for (let argument = rest.shift(); argument !== undefined && argument !== '--'; argument = rest.shift()) {
    if (argument === '-' || !argument.startsWith('-')) {
      if (respell) return { flags, files, programArguments: [argument, ...rest] };
      files.push(argument);
      continue;
    }
    argument = respell?.(argument, rest) ?? argument;
    const [written] = argument.split('=', 1);
    const row = rows.find(([name, flag]) => written === `--${name}` || (flag.short && written === `-${flag.short}`));
    if (row === undefined) {
      const hint = program === 'lazuli' && files.length > 0 ? hintFor(files[0]) : '';
      throw new UsageError(`unknown option ${written} (see ${program} --help)${hint}`);
    }
    const [name, flag] = row;
    const attached = argument === written ? undefined : argument.slice(written.length + 1);
    if (attached !== undefined && flag.value === undefined) throw new UsageError(`${written} takes no value`);
    const value = attached ?? (needsValue(flag) ? rest.shift() : '');
    if (value === undefined) throw new UsageError(`${written} needs ${flag.value}`);
    flags.set(name, [...(flags.get(name) ?? []), value]);
  }
  return { flags, files, programArguments: rest };
}

export function parseCommand(args: readonly string[]): Command {
  return parseArguments(args, FLAGS, 'lazuli');
}

/** A flag's last value. */
export function valueOf<Name extends string>({ flags }: Command<Name>, name: NoInfer<Name>): string | undefined {
  return flags.get(name)?.at(-1);
}

function thresholdOf(setting: string): [string, number] {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(-?\d+)\s*$/.exec(setting) ?? [];
  if (name === undefined) throw new UsageError(`--tune needs NAME=VALUE with an integer for VALUE, not '${setting}'`);
  return [name, Number(value)];
}

export function engineOptionsOf(command: Command): EngineOptions {
  const names = (flag: FlagName) => command.flags.get(flag)?.flatMap((list) => list.split(','));
  const integer = (flag: FlagName) => {
    const text = valueOf(command, flag);
    if (text === undefined) return undefined;
    if (/^-?\d+$/.test(text)) return Number(text);
    throw new UsageError(`--${flag} must be an integer, not '${text}'`);
  };
  // A tool runs much code for a short while, so its functions wait until specialising them is likely to repay its cost.
  const isTool = 'node' in command || command.flags.has('node');
  const usualTuning: Record<string, number> = isTool ? { 'cold-runs': THRESHOLDS['repaying-runs'][0] } : {};
  return {
    preset: valueOf(command, 'preset'),
    maxVersions: valueOf(command, 'maxvers') === 'inf' ? Infinity : integer('maxvers'),
    hotAfter: integer('hot-after'),
    optimiseAfter: integer('optimise-after'),
    patternsAfter: integer('patterns-after'),
    enable: names('enable'),
    disable: names('disable'),
    tune: { ...usualTuning, ...Object.fromEntries(names('tune')?.map(thresholdOf) ?? []) },
    freshLibrary: command.flags.has('fresh-library'),
    wholeTrees: command.flags.has('whole-trees'),
    keepCode: command.flags.has('keep-code'),
    stats: command.flags.has('stats'),
    timeoutMs: integer('timeout'),
    maxHeapMb: integer('max-heap'),
    stackSizeKb: integer('stack-size'),
    seed: integer('seed'),
    gcStress: valueOf(command, 'gc-stress') === '' ? 1 : integer('gc-stress'),
    verify: command.flags.has('verify'),
    cache: valueOf(command, 'cache'),
    compiler: valueOf(command, 'compiler') as EngineOptions['compiler'],
    maxCompilerHeapMb: integer('max-compiler-heap'),
  };
}

/** The flag that sets an engine option. */
export function flagFor(option: string): string {
  return `--${FLAG_ROWS.find(([, flag]) => flag.option === option)?.[0] ?? option}`;
}

function helpSection(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return `${title}:\n${rows.map(([name, help]) => `  ${name.padEnd(width)}  ${help}\n`).join('')}`;
}

function spelling(name: string, flag: Flag): string {
  return `${flag.short ? `-${flag.short}, ` : ''}--${name}${needsValue(flag) ? ' ' : ''}${flag.value ?? ''}`;
}

export function optionsSection(table: Record<string, Flag>): string {
  return helpSection(
    'Options',
    Object.entries(table).map(([name, flag]) => [spelling(name, flag), flag.help]),
  );
}

export function presetsSection(): string {
  return helpSection(
    'Presets',
    Object.entries(PRESETS).map(([name, { description }]) => [name, description]),
  );
}

export function thresholdsSection(): string {
  return helpSection(
    'Thresholds, for --tune, with their defaults (sizes are in IR instructions; runs are calls and loop iterations)',
    Object.entries(THRESHOLDS).map(([name, [usual, , , help]]) => [`${name}=${usual}`, help]),
  );
}

export function helpText(): string {
  return [
    helpSection('Usage', [
      ['lazuli [options] FILE... [-- ARGS]', 'Run the files in one global scope; - is standard input'],
      ['lazuli [options] -e CODE', 'Run CODE'],
      ['lazuli [options]', 'Start the REPL'],
      ['lazuli-node [options] FILE [ARGS]', 'Run a program or a tool as node would'],
      ...Object.values(REPORT_USAGE),
    ]),
    optionsSection(FLAGS),
    presetsSection(),
    helpSection('Optimisations, for --enable and --disable', Object.entries(SWITCHES)),
    thresholdsSection(),
  ].join('\n');
}
