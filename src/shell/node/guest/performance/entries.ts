/** https://nodejs.org/api/perf_hooks.html#class-performanceentry, and lists of entries. */
import { codedError, invalidValue, requireNumber, requireObject } from '../errors';
import { now } from '../performance';

interface Fields {
  readonly name: string;
  readonly entryType: string;
  readonly startTime: number;
  readonly duration: number;
  readonly detail: unknown;
}

/** Lets this folder call the constructors that a program may not. */
export const INTERNAL = Symbol('internal');
/** The milestones of `performance.nodeTiming`. */
const RESERVED_NAMES = ['nodeStart', 'v8Start', 'environment', 'loopStart', 'loopExit', 'bootstrapComplete'];

function requireInternal(key: unknown): void {
  if (key !== INTERNAL) throw codedError(TypeError, 'ERR_ILLEGAL_CONSTRUCTOR', 'Illegal constructor');
}

export function requireArgument(name: string, values: unknown[]): void {
  if (values.length === 0) throw codedError(TypeError, 'ERR_MISSING_ARGS', `The "${name}" argument must be specified`);
}

export function requireTimestamp(time: number): number {
  if (time < 0) throw codedError(TypeError, 'ERR_PERFORMANCE_INVALID_TIMESTAMP', `${time} is not a valid timestamp`);
  return time;
}

export function markName(value: unknown): string {
  const name = `${value}`;
  if (RESERVED_NAMES.includes(name)) throw invalidValue('name', name);
  return name;
}

export function copyOfDetail(detail: unknown): unknown {
  if (detail === undefined || detail === null) return null;
  return require<typeof import('../web/structured-clone')>('../web/structured-clone').structuredClone(detail);
}

export class PerformanceEntry {
  readonly #fields: Fields;

  constructor(key: unknown, fields: Fields) {
    requireInternal(key);
    this.#fields = fields;
  }

  get name(): string {
    return this.#fields.name;
  }

  get entryType(): string {
    return this.#fields.entryType;
  }

  get startTime(): number {
    return this.#fields.startTime;
  }

  get duration(): number {
    return this.#fields.duration;
  }

  get detail(): unknown {
    return this.#fields.detail;
  }

  get [Symbol.toStringTag](): string {
    return this.constructor.name;
  }

  toJSON(): Fields {
    return { ...this.#fields };
  }

  [Symbol.for('nodejs.util.inspect.custom')](depth: number, options: { depth: number | null }): unknown {
    if (depth < 0) return this;
    const { inspect } = require<typeof import('../inspect')>('../inspect');
    return `${this.constructor.name} ${inspect(this.toJSON(), { ...options, depth: options.depth && options.depth - 1 })}`;
  }
}

export class PerformanceMark extends PerformanceEntry {
  constructor(...values: unknown[]) {
    requireArgument('name', values);
    const name = markName(values[0]);
    const options = values[1] ?? {};
    requireObject('options', options);
    const startTime = options.startTime ?? now();
    requireNumber('startTime', startTime);
    requireTimestamp(startTime);
    super(INTERNAL, { name, entryType: 'mark', startTime, duration: 0, detail: copyOfDetail(options.detail) });
  }
}

export class PerformanceMeasure extends PerformanceEntry {}

export class PerformanceNodeEntry extends PerformanceEntry {}

export class PerformanceObserverEntryList {
  readonly #entries: readonly PerformanceEntry[];

  constructor(key: unknown, entries: readonly PerformanceEntry[]) {
    requireInternal(key);
    this.#entries = entries;
  }

  getEntries(): PerformanceEntry[] {
    return this.#select(() => true);
  }

  getEntriesByType(...values: unknown[]): PerformanceEntry[] {
    requireArgument('type', values);
    const type = `${values[0]}`;
    return this.#select((entry) => entry.entryType === type);
  }

  getEntriesByName(...values: unknown[]): PerformanceEntry[] {
    requireArgument('name', values);
    const name = `${values[0]}`;
    const type = values[1] ?? undefined;
    return this.#select((entry) => entry.name === name && (type === undefined || entry.entryType === type));
  }

  #select(test: (entry: PerformanceEntry) => boolean): PerformanceEntry[] {
    return this.#entries.filter(test).sort((a, b) => a.startTime - b.startTime);
  }
}
