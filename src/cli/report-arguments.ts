/** The command lines of the reports. */
import { FORMATS, type Format } from '../report';
import { FLAGS, optionsSection, presetsSection, UsageError, valueOf, type Command, type Flag } from './arguments';
import { REPORT_USAGE, type FlagName, type ReportName } from './arguments';
import { STANDARD_OUTPUT, type Destination } from './report-outputs';

export const DEFAULTS = { seed: 1, repeat: 5, top: 20 } as const;

const OWN_FLAGS = {
  presets: { value: 'A,B', help: 'The presets to compare (default: all)' },
  jobs: { value: 'N', help: 'Count N runs at once (default: one for each processor)' },
  time: { help: 'Also time every run without counters, one at a time' },
  repeat: { value: 'N', help: `With --time: how often to time each run (default ${DEFAULTS.repeat})` },
  against: { value: 'PRESET', help: 'Show the change from another preset' },
  function: { value: 'NAME', help: 'Rank the places in this function, and open the page at it; may be repeated' },
  top: { value: 'N', help: `Most rows of a table in the terminal, or inf (default ${DEFAULTS.top})` },
  format: { value: 'NAME', help: `${FORMATS.join(', ')} (default: by the extension of --output, or table)` },
  output: { short: 'o', value: 'FILE', help: 'Write the report to FILE; - is standard output; may be repeated' },
} as const satisfies Record<string, Flag>;

/** Options of `lazuli` itself: those that choose what the compiler does, and those that every run of a report shares. */
export const COMPILER_FLAGS = ['preset', 'maxvers', 'enable', 'disable'] as const;
export const SHARED_FLAGS = [
  'seed',
  'timeout',
  'max-heap',
  'stack-size',
  'module',
  'bare',
  'compiler',
  'max-compiler-heap',
] as const;

export type ReportFlag = keyof typeof OWN_FLAGS | keyof typeof FLAGS;
export type ReportCommand = Command<ReportFlag>;

/** Besides those whose value is a list. */
const REPEATABLE: readonly ReportFlag[] = ['output', 'function'];

function pick(...names: ReportFlag[]): Partial<Record<ReportFlag, Flag>> {
  const seed = { ...FLAGS.seed, help: `${FLAGS.seed.help} (default ${DEFAULTS.seed})` };
  const all = { ...FLAGS, ...OWN_FLAGS, seed };
  return Object.fromEntries([...names, ...SHARED_FLAGS, 'help' as const].map((name) => [name, all[name]]));
}

export const REPORT_FLAGS: Record<ReportName, Partial<Record<ReportFlag, Flag>>> = {
  experiment: {
    ...pick('presets', 'maxvers', 'time', 'repeat', 'jobs', 'format', 'output', 'enable', 'disable'),
    maxvers: { value: 'N,M', help: "The version limits to compare, or inf (default: each preset's own)" },
  },
  size: pick('against', 'top', 'format', 'output', ...COMPILER_FLAGS),
  explain: {
    ...pick('function', 'top', 'output', ...COMPILER_FLAGS),
    output: { ...OWN_FLAGS.output, help: 'Write the page to FILE (default: NAME.explain.html); - is standard output' },
  },
};

export function reportHelp(name: ReportName): string {
  const [usage, purpose] = REPORT_USAGE[name];
  const heading = `Usage: ${usage} [-- ARGS]\n\n${purpose}.\n`;
  return [heading, optionsSection(REPORT_FLAGS[name]), presetsSection()].join('\n');
}

/** The flags of these names, as they would be given again. The seed is always fixed. */
export function forwarded({ flags }: ReportCommand, names: readonly FlagName[]): string[] {
  return names.flatMap((name) => {
    const values = flags.get(name) ?? (name === 'seed' ? [String(DEFAULTS.seed)] : []);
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

function formatOfName(path: string): Format | undefined {
  return FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

/** `--format` is for a lone output, and among several for those whose extension names none. */
export function destinationsOf(command: ReportCommand, warn: (text: string) => void): Destination[] {
  const name = valueOf(command, 'format');
  const named = name === undefined ? undefined : chosen('format', name, FORMATS);
  const paths = [...new Set(command.flags.get('output') ?? [STANDARD_OUTPUT])];
  const destinations = paths.map((path): Destination => {
    const format = paths.length === 1 ? (named ?? formatOfName(path)) : (formatOfName(path) ?? named);
    return { path, format: format ?? 'table' };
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
