/** The command line of `lazuli-node`, and the two variables that add to it. */
import { MAX_HEAP_MB } from '../engine/options';
import { HIDDEN_OPTIONS, USUAL_SETTINGS, type NodeSettings } from '../shell/node/settings';
import { FLAGS, optionsSection, parseArguments, UsageError, type Command, type Flag, type FlagName } from './arguments';

/** Node's exit code for it differs from `lazuli`'s. */
export class BadNodeOption extends UsageError {}

/** Node's own options. The guest acts on all but the first three. */
const NODE_FLAGS = {
  'input-type': { value: 'commonjs|module', help: 'What CODE or standard input is' },
  conditions: { short: 'C', value: 'NAME', help: 'Add a condition of `exports` and `imports`' },
  'max-old-space-size': { value: 'MB', help: 'The same as --max-heap' },
  require: { short: 'r', value: 'MODULE', help: 'Require MODULE first' },
  import: { value: 'MODULE', help: 'Import MODULE first' },
  check: { short: 'c', help: "Check FILE's syntax, and do not run it" },
  test: { help: 'Run the tests in each FILE or folder' },
  'test-only': { help: 'Run only the tests that are marked `only`' },
  'test-name-pattern': { value: 'PATTERN', help: 'Run only the tests whose names match' },
  'test-reporter': { value: 'NAME', help: 'spec, tap, dot, junit, or a module' },
  'test-reporter-destination': { value: 'FILE', help: 'Where that reporter writes: a file, stdout or stderr' },
  'test-concurrency': { value: 'N', help: 'Run N files of tests at once' },
  'test-timeout': { value: 'MS', help: 'Fail a test that takes longer' },
  'env-file': { value: 'FILE', help: 'Read variables from FILE' },
  'env-file-if-exists': { value: 'FILE', help: 'The same, if there is such a file' },
  'enable-source-maps': { help: 'Show original places in stacks' },
  'stack-trace-limit': { value: 'N', help: 'Set Error.stackTraceLimit' },
  'unhandled-rejections': { value: 'MODE', help: 'throw, strict, warn, warn-with-error-code or none' },
  'expose-gc': { help: 'Define the global gc' },
  title: { value: 'TEXT', help: 'Set process.title' },
  'no-warnings': { help: 'Print no warnings' },
  'disable-warning': { value: 'NAME', help: 'Print no warnings of this code or type' },
  'no-deprecation': { help: 'Give no warnings of deprecation' },
  'throw-deprecation': { help: 'Throw them' },
  'trace-deprecation': { help: 'Print their stacks' },
  'trace-warnings': { help: 'Print the stack of every warning' },
} as const satisfies Record<string, Flag>;

const HOST_FLAGS = ['input-type', 'conditions', 'max-old-space-size'];

/** These ask for what Lazuli always does, or tune a part of V8 that it has not got. */
const IDLE_FLAGS: Record<string, Flag> = {
  ...Object.fromEntries(
    [
      'detect-module',
      'import-meta-resolve',
      'json-modules',
      'modules',
      'require-module',
      'strip-types',
      'transform-types',
    ]
      .map((name) => `experimental-${name}`)
      .concat('harmony', 'trace-uncaught', 'no-addons')
      .map((name) => [name, { help: '' }]),
  ),
  'max-semi-space-size': { value: 'MB', help: '' },
};

/** These have no place where the program is Node's. */
const ABSENT_FLAGS: readonly string[] = ['bare', 'test262', 'module', 'node'] satisfies FlagName[];
/** These say what to run, so they cannot come from a variable. */
const COMMAND_ONLY_FLAGS = ['eval', 'print', 'interactive', 'check', 'test', 'help', 'version'];

export interface NodeCommand extends Command {
  readonly node: NodeSettings;
}

function acceptedFlags(): Record<string, Flag> {
  const own = Object.entries<Flag>(FLAGS).filter(([name]) => !ABSENT_FLAGS.includes(name));
  const version = { ...FLAGS.version, help: 'Show the version of Node that is the host' };
  return { ...Object.fromEntries(own), version, ...NODE_FLAGS };
}

/** As Node splits NODE_OPTIONS: at spaces, with double quotes and, inside them, backslashes. */
function wordsOf(variable: string, text: string): string[] {
  const words: string[] = text.match(/(?:[^\s"]|"(?:\\.|[^"\\])*"|")+/gs) ?? [];
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"|"/gs, (_, quoted: string | undefined) => {
      if (quoted === undefined) throw new BadNodeOption(`invalid value for ${variable} (unterminated string)`);
      return quoted.replace(/\\(.)/gs, '$1');
    }),
  );
}

/** Node takes `_` for `-` in a name, and `-p` before or joined to `-e`. */
function respell(word: string, rest: string[]): string {
  if (word === '-pe') return '-p';
  if ((word === '-p' || word === '--print') && (rest[0] === '-e' || rest[0] === '--eval')) rest.shift();
  return word.replace(/^--[^=]+/, (name) => name.replaceAll('_', '-'));
}

function parse(args: readonly string[], where: string): Command<string> {
  try {
    return parseArguments(args, { ...IDLE_FLAGS, ...acceptedFlags() }, 'lazuli-node', respell);
  } catch (error) {
    throw error instanceof UsageError ? new BadNodeOption(`${where}${error.message}`) : error;
  }
}

function flagsOfVariable(variable: string, text: string | undefined): Command<string>['flags'] {
  if (!text) return new Map();
  const { flags, programArguments } = parse(wordsOf(variable, text), `in ${variable}: `);
  const misplaced = COMMAND_ONLY_FLAGS.find((name) => flags.has(name));
  if (misplaced === undefined && programArguments.length === 0) return flags;
  throw new BadNodeOption(`${misplaced ? `--${misplaced}` : programArguments[0]} is not allowed in ${variable}`);
}

/** Of two values of an option, the command line's comes last, and so holds. */
export function parseNodeCommand(args: readonly string[], environment: NodeJS.ProcessEnv): NodeCommand {
  const { flags: given, programArguments: rest } = parse(args, '');
  const flags = new Map<string, string[]>();
  for (const source of [
    flagsOfVariable('NODE_OPTIONS', environment[HIDDEN_OPTIONS] || environment.NODE_OPTIONS),
    flagsOfVariable('LAZULI_OPTIONS', environment.LAZULI_OPTIONS),
    given,
  ]) {
    for (const [name, values] of source) flags.set(name, [...(flags.get(name) ?? []), ...values]);
  }
  translate(flags);
  const hasFile = !['eval', 'print', 'test'].some((name) => flags.has(name));
  const guestFlags = [...flags].filter(([name]) => name in NODE_FLAGS && !HOST_FLAGS.includes(name));
  const node: NodeSettings = {
    ...USUAL_SETTINGS,
    standsInForNode: true,
    flags: Object.fromEntries(guestFlags),
    execArgv: args
      .slice(0, args.length - rest.length)
      .filter((word, index, all) => word !== '--' || index < all.length - 1),
    conditions: flags.get('conditions') ?? [],
  };
  const files = hasFile ? rest.slice(0, 1) : [];
  return { flags: flags as Command['flags'], files, programArguments: rest.slice(files.length), node };
}

/** Sets the options of `lazuli` that Node's stand for. */
function translate(flags: Map<string, string[]>): void {
  const inputType = flags.get('input-type')?.at(-1);
  if (inputType === 'module') flags.set('module', ['']);
  else if (inputType !== undefined && inputType !== 'commonjs')
    throw new BadNodeOption('--input-type must be "commonjs" or "module"');
  const size = flags.get('max-old-space-size')?.at(-1);
  if (size !== undefined && !flags.has('max-heap'))
    flags.set('max-heap', [Number(size) > MAX_HEAP_MB ? `${MAX_HEAP_MB}` : size]);
  // Each process of a tool can then write a file of its own.
  for (const name of ['stats', 'trace-decisions'].filter((each) => flags.has(each))) {
    flags.set(name, [flags.get(name)!.at(-1)!.replaceAll('%p', String(process.pid))]);
  }
}

export function nodeHelpText(): string {
  return [
    'Usage: lazuli-node [options] FILE [ARGS...]\n       lazuli-node [options] -e CODE [ARGS...]\n',
    'Runs a program as node would. NODE_OPTIONS and LAZULI_OPTIONS may hold options too.\n',
    optionsSection(acceptedFlags()),
    'lazuli --help lists the presets, optimisations and thresholds.\n',
  ].join('\n');
}
