/** The options of an engine: their defaults, their checks, and what a preset means. */
import { resolve } from 'node:path';
import { PRESETS, SWITCHES, THRESHOLDS, tuningWith } from '../compiler/protocol';
import type { PresetName, SwitchName, Tuning } from '../compiler/protocol';
import type { HeapPolicy } from '../runtime';
import { Splitting } from '../runtime/op-constants';
import type { EngineOptions } from './api';
import { OptionError } from './errors';

/** Options with the defaults and the preset filled in. */
export interface Settings {
  readonly preset: PresetName;
  readonly maxVersions: number;
  readonly switches: readonly SwitchName[];
  readonly tuning: Tuning;
  /** Those of its thresholds that differ from the table's. */
  readonly tuned: Partial<Tuning>;
  readonly hotAfter: number | undefined;
  readonly optimiseAfter: number | undefined;
  readonly patternsAfter: number;
  /** False only if the library code that the build compiled is what these settings would compile. */
  readonly freshLibrary: boolean;
  readonly wholeTrees: boolean;
  readonly keepCode: boolean;
  readonly stats: boolean;
  readonly timeoutMs: number | undefined;
  readonly maxHeapMb: number;
  readonly stackSizeKb: number;
  readonly seed: number | undefined;
  readonly gcStress: number;
  readonly verify: boolean;
  /** An absolute path, since the guest may change the working directory. */
  readonly cache: string | undefined;
  /** If none is named, it is `self` wherever there is address space for a second machine. */
  readonly compiler: keyof typeof COMPILERS | undefined;
  readonly maxCompilerHeapMb: number;
}

const COMPILERS = { self: true, node: true } satisfies Record<NonNullable<EngineOptions['compiler']>, true>;

export const DEFAULT_PRESET = 'full';
export const MAX_HEAP_MB = 4000;
export const DEFAULT_STACK_KB = 4096;

const INTEGER_RANGES = {
  maxVersions: [0, Infinity],
  hotAfter: [0, 2 ** 31 - 1],
  optimiseAfter: [0, 2 ** 31 - 1],
  patternsAfter: [0, 2 ** 31 - 1],
  timeoutMs: [1, 2 ** 31 - 1],
  maxHeapMb: [4, MAX_HEAP_MB],
  maxCompilerHeapMb: [4, MAX_HEAP_MB],
  stackSizeKb: [64, 512 * 1024],
  seed: [0, 2 ** 32 - 1],
  gcStress: [0, 2 ** 31 - 1],
} as const;

const OPTION_NAMES = [
  'preset',
  'enable',
  'disable',
  'tune',
  'freshLibrary',
  'wholeTrees',
  'keepCode',
  'stats',
  'verify',
  'cache',
  'compiler',
  ...Object.keys(INTEGER_RANGES),
];

function integerOption(options: EngineOptions, name: keyof typeof INTEGER_RANGES): number | undefined {
  const value = options[name];
  const [least, most] = INTEGER_RANGES[name];
  if (value === undefined) return undefined;
  if (Math.floor(value) === value && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} up` : `${least} to ${most}`;
  throw new OptionError(name, `must be an integer from ${range}, not ${String(value)}`);
}

function knownName<Name extends string>(option: string, name: string, table: Record<Name, unknown>): Name {
  if (Object.hasOwn(table, name)) return name as Name;
  throw new OptionError(option, `has no '${name}'. Choose from: ${Object.keys(table).join(', ')}`);
}

function switchesOption(options: EngineOptions, name: 'enable' | 'disable'): SwitchName[] {
  const names = options[name] ?? [];
  if (!Array.isArray(names)) throw new OptionError(name, 'must be an array of names');
  return names.map((each) => knownName(name, each, SWITCHES));
}

function tuneOption({ tune = {} }: EngineOptions): Partial<Tuning> {
  if (typeof tune !== 'object' || tune === null || Array.isArray(tune))
    throw new OptionError('tune', 'must be an object of thresholds by name');
  const changed = Object.entries(tune).filter(([name, value]) => {
    const [usual, least, most] = THRESHOLDS[knownName('tune', name, THRESHOLDS)];
    if (Number.isInteger(value) && value >= least && value <= most) return value !== usual;
    throw new OptionError('tune', `${name} must be an integer from ${least} to ${most}, not ${String(value)}`);
  });
  return Object.fromEntries(changed.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function cacheOption({ cache }: EngineOptions): string | undefined {
  if (cache === undefined) return undefined;
  if (typeof cache !== 'string' || cache === '') throw new OptionError('cache', 'must be the path of a directory');
  return resolve(cache);
}

export function resolveOptions(options: EngineOptions): Settings {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined) throw new OptionError(unknown, `is no option. Choose from: ${OPTION_NAMES.join(', ')}`);
  const preset = knownName('preset', options.preset ?? DEFAULT_PRESET, PRESETS);
  const switches = new Set<SwitchName>([...PRESETS[preset].switches, ...switchesOption(options, 'enable')]);
  for (const name of switchesOption(options, 'disable')) switches.delete(name);
  const maxVersions = integerOption(options, 'maxVersions') ?? PRESETS[preset].maxVersions;
  const tuned = tuneOption(options);
  const tuning = tuningWith(tuned);
  // The library is never cold.
  const tunesLibrary = Object.keys(tuned).some((name) => name !== 'cold-runs');
  const isUsual = !tunesLibrary && compilesAsByDefault(preset, maxVersions, switches);
  return {
    preset,
    maxVersions,
    switches: [...switches],
    tuning,
    tuned,
    hotAfter: integerOption(options, 'hotAfter'),
    optimiseAfter: integerOption(options, 'optimiseAfter'),
    patternsAfter: integerOption(options, 'patternsAfter') ?? tuning['pattern-runs'],
    freshLibrary: Boolean(options.freshLibrary || options.verify) || !isUsual,
    wholeTrees: options.wholeTrees ?? false,
    keepCode: options.keepCode ?? false,
    stats: options.stats ?? false,
    timeoutMs: integerOption(options, 'timeoutMs'),
    maxHeapMb: integerOption(options, 'maxHeapMb') ?? MAX_HEAP_MB,
    stackSizeKb: integerOption(options, 'stackSizeKb') ?? DEFAULT_STACK_KB,
    seed: integerOption(options, 'seed'),
    gcStress: integerOption(options, 'gcStress') ?? 0,
    verify: options.verify ?? false,
    cache: cacheOption(options),
    compiler: options.compiler === undefined ? undefined : knownName('compiler', options.compiler, COMPILERS),
    maxCompilerHeapMb: integerOption(options, 'maxCompilerHeapMb') ?? MAX_HEAP_MB,
  };
}

function compilesAsByDefault(preset: PresetName, maxVersions: number, switches: ReadonlySet<SwitchName>): boolean {
  const usual = PRESETS[DEFAULT_PRESET];
  const hasUsualSwitches =
    switches.size === usual.switches.length && usual.switches.every((name) => switches.has(name));
  return PRESETS[preset].mode === undefined && maxVersions === usual.maxVersions && hasUsualSwitches;
}

export function splittingUnder({ switches }: Settings): Splitting {
  if (!switches.includes('typed-shapes')) return Splitting.None;
  if (switches.includes('split-shapes')) return Splitting.Types;
  if (!switches.includes('null-shapes')) return Splitting.None;
  return switches.includes('kind-shapes') ? Splitting.Kinds : Splitting.Nulls;
}

export function heapPolicyUnder(settings: Settings): HeapPolicy {
  const { tuning } = settings;
  return {
    maxSplits: tuning[splittingUnder(settings) === Splitting.Types ? 'shape-splits' : 'kind-splits'],
    leastNurseryBytes: tuning['nursery-mb'] * 2 ** 20,
    mostNurseryBytes: Math.max(tuning['nursery-mb'], tuning['max-nursery-mb']) * 2 ** 20,
    leastBudgetBytes: tuning['budget-mb'] * 2 ** 20,
  };
}
