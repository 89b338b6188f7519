/** The command lines of the reports. */
import { USUAL_PACE, type Format, type Setup } from '../report';
import { resolveOptions } from '../engine/options';
import { engineOptionsOf, parseCommand, thresholdsSection } from './arguments';
import { FLAGS, optionsSection, presetsSection, UsageError, valueOf, type Command, type Flag } from './arguments';
import { REPORT_USAGE, type FlagName, type ReportName } from './arguments';
import { STANDARD_OUTPUT, type Destination } from './report-outputs';

export const DEFAULTS = { seed: 1, repeat: 5, top: 20, interval: 250 } as const;

const OF_DOCUMENTS = ['table', 'json', 'csv', 'html', 'svg'] as const;

/** The first of each is its default. */
const FORMATS_OF: Record<ReportName, readonly Format[]> = {
  experiment: OF_DOCUMENTS,
  size: OF_DOCUMENTS,
  explain: ['html', 'json'],
  profile: [...OF_DOCUMENTS, 'cpuprofile'],
  report: OF_DOCUMENTS,
};

const OWN_FLAGS = {
  presets: {
    value: 'A,B',
    help: 'The presets to compare (default: all; full with --ablate or --engine; none with --config)',
  },
  config: {
    value: 'NAME=FLAGS',
    help: "Add a configuration, as in 'lean=--preset full --disable inlining'; may be repeated",
  },
  ablate: {
    value: '[=A,B]',
    help: 'Add a configuration for each switch of the preset, or for these, with that switch off',
  },
  reference: { value: 'NAME', help: 'What the others are compared with (default: baseline, or else the first)' },
  jobs: { value: 'N', help: 'Count N runs at once (default: one for each processor)' },
  time: { help: "Also time every run without counters, one at a time, by the engine's own clock" },
  process: { help: 'Also time whole processes of the plain command' },
  steady: { help: 'Also time warmed-up iterations: of benchmarkFun, or else of the whole program' },
  engine: { value: 'NAME=COMMAND', help: 'Time another engine too; {} in COMMAND is the file; may be repeated' },
  repeat: { value: 'N', help: `How often to time each run (default ${DEFAULTS.repeat})` },
  'warm-up': { value: 'MS', help: `With --steady: iterate this long before timing (default ${USUAL_PACE.warmUpMs})` },
  window: {
    value: 'MS',
    help: `With --steady: the best of three windows this long counts (default ${USUAL_PACE.windowMs})`,
  },
  against: { value: 'PRESET', help: 'Show the change from another preset' },
  function: { value: 'NAME', help: 'Rank the places in this function, and open the page at it; may be repeated' },
  interval: { value: 'US', help: `The microseconds between two samples (default ${DEFAULTS.interval})` },
  top: { value: 'N', help: `Most rows of a table in the terminal, or inf (default ${DEFAULTS.top})` },
  format: { value: 'NAME', help: '' },
  output: {
    short: 'o',
    value: 'FILE',
    help: 'Write to FILE, or for svg a folder; - is standard output; may be repeated',
  },
} as const satisfies Record<string, Flag>;

/** Options of `lazuli` itself: those that choose what the compiler does, and those that every run of a report shares. */
export const CHANGING_FLAGS = ['enable', 'disable', 'tune'] as const;
export const COMPILER_FLAGS = ['preset', 'maxvers', ...CHANGING_FLAGS] as const;
/** A profile and a named configuration may have these too. */
export const RARER_FLAGS = [
  'hot-after',
  'optimise-after',
  'patterns-after',
  'fresh-library',
  'whole-trees',
  'keep-code',
  'cache',
  'gc-stress',
  'verify',
] as const;
export const SHARED_FLAGS = [
  'seed',
  'timeout',
  'max-heap',
  'stack-size',
  'module',
  'node',
  'bare',
  'compiler',
  'max-compiler-heap',
] as const;

export type ReportFlag = keyof typeof OWN_FLAGS | keyof typeof FLAGS;
export type ReportCommand = Command<ReportFlag>;

/** Besides those whose value is a list. */
const REPEATABLE: readonly ReportFlag[] = ['output', 'function', 'config', 'engine', 'tune'];

function pick(report: ReportName, ...names: ReportFlag[]): Partial<Record<ReportFlag, Flag>> {
  const formats = FORMATS_OF[report];
  const seed = { ...FLAGS.seed, help: `${FLAGS.seed.help} (default ${DEFAULTS.seed})` };
  const format = {
    ...OWN_FLAGS.format,
    help: `${formats.join(', ')} (default: by the extension of --output, or ${formats[0]})`,
  };
  const all = { ...FLAGS, ...OWN_FLAGS, seed, format };
  const shared = report === 'report' ? [] : SHARED_FLAGS;
  return Object.fromEntries([...names, ...shared, 'help' as const].map((name) => [name, all[name]]));
}

const ASKING_FLAGS = ['presets', 'preset', 'maxvers', 'config', 'ablate', 'reference'] as const;
const TIMING_FLAGS = ['time', 'process', 'steady', 'engine', 'repeat', 'warm-up', 'window'] as const;

export const REPORT_FLAGS: Record<ReportName, Partial<Record<ReportFlag, Flag>>> = {
  experiment: {
    ...pick('experiment', ...ASKING_FLAGS, ...TIMING_FLAGS, 'jobs', 'format', 'output', ...CHANGING_FLAGS),
    preset: { value: 'A,B', help: 'The same as --presets' },
    maxvers: { value: 'N,M', help: "The version limits to compare, or inf (default: each preset's own)" },
  },
  size: pick('size', 'against', 'top', 'format', 'output', ...COMPILER_FLAGS),
  explain: {
    ...pick('explain', 'function', 'top', 'format', 'output', ...COMPILER_FLAGS),
    output: {
      ...OWN_FLAGS.output,
      help: 'Write to FILE (default for the page: NAME.explain.html); - is standard output',
    },
  },
  profile: pick('profile', 'interval', 'top', 'format', 'output', ...COMPILER_FLAGS, ...RARER_FLAGS),
  report: pick('report', 'top', 'format', 'output'),
};

export function reportHelp(name: ReportName): string {
  const [usage, purpose] = REPORT_USAGE[name];
  const options = optionsSection(REPORT_FLAGS[name]);
  if (name === 'report') return `Usage: ${usage}\n\n${purpose}.\n\n${options}`;
  return [`Usage: ${usage} [-- ARGS]\n\n${purpose}.\n`, options, presetsSection(), thresholdsSection()].join('\n');
}

/** Flags for the runs, checked once here and not by each run. */
export function setUp(flags: readonly string[]): Setup {
  return { flags, settings: resolveOptions(engineOptionsOf(parseCommand(flags))) };
}

/** The flags of these names, as they would be given again. Unless it is told otherwise, the seed is fixed. */
export function forwarded({ flags }: ReportCommand, names: readonly FlagName[], fixesSeed = true): string[] {
  return names.flatMap((name) => {
    const values = flags.get(name) ?? (name === 'seed' && fixesSeed ? [String(DEFAULTS.seed)] : []);
    return values.map((value) => ('value' in FLAGS[name] ? `--${name}=${value}` : `--${name}`));
  });
}

/** The distinct items of a flag's lists. */
export function listOf({ flags }: ReportCommand, name: ReportFlag): string[] | undefined {
  const items = flags.get(name)?.flatMap((list) => list.split(','));
  return items && [...new Set(items.map((item) => item.trim()))];
}

export function toCount(name: ReportFlag, text: string, least: number, mayBeInfinite: boolean): number {
  if (text === 'inf' && mayBeInfinite) return Infinity;
  if (/^\d{1,6}$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(
    `--${name} must be an integer from ${least} to 999999${mayBeInfinite ? ' or inf' : ''}, not '${text}'`,
  );
}

export function countOf(command: ReportCommand, name: ReportFlag, otherwise: number): number {
  const text = valueOf(command, name);
  return text === undefined ? otherwise : toCount(name, text, 1, name === 'top');
}

export function chosen<Name extends string>(flag: ReportFlag, name: string, choices: readonly Name[]): Name {
  const choice = choices.find((each) => each === name);
  if (choice === undefined) throw new UsageError(`--${flag} has no '${name}'. Choose from: ${choices.join(', ')}`);
  return choice;
}

/** `--format` is for a lone output, and among several for those whose extension names none. */
export function destinationsOf(
  report: ReportName,
  command: ReportCommand,
  warn: (text: string) => void,
  usualPath: (format: Format) => string = () => STANDARD_OUTPUT,
): Destination[] {
  const formats = FORMATS_OF[report];
  const formatOfName = (path: string) => formats.find((format) => path.toLowerCase().endsWith(`.${format}`));
  const name = valueOf(command, 'format');
  const named = name === undefined ? undefined : chosen('format', name, formats);
  const paths = [...new Set(command.flags.get('output') ?? [usualPath(named ?? formats[0])])];
  const destinations = paths.map((path): Destination => {
    const format = paths.length === 1 ? (named ?? formatOfName(path)) : (formatOfName(path) ?? named);
    // Charts cannot go to standard output, so beside a folder for them it gets what it usually does.
    const isPiped = path === STANDARD_OUTPUT && format === 'svg';
    if (isPiped && paths.length === 1) throw new UsageError('--format svg needs --output FOLDER, for its files');
    return { path, format: isPiped ? formats[0] : (format ?? formats[0]) };
  });
  if (named !== undefined && !destinations.some(({ format }) => format === named)) {
    warn(`--format ${named} is not used, as each --output has the extension of another format`);
  }
  return destinations;
}

/** A warning for each flag that takes one value and was given several. As in a plain run, the last holds. */
export function overriddenIn(name: ReportName, { flags }: ReportCommand): string[] {
  return [...flags].flatMap(([flag, values]) => {
    const takesSeveral = REPEATABLE.includes(flag) || REPORT_FLAGS[name][flag]?.value?.includes(',');
    const last = values.at(-1);
    const others = [...new Set(values)].filter((value) => value !== last);
    return takesSeveral || others.length === 0
      ? []
      : [`--${flag} takes one value: using ${last}, not ${others.join(' or ')}`];
  });
}
