/** Marks, measures and timed functions, and those who observe them: https://w3c.github.io/user-timing/ */
import { DOMException } from '../web/dom-exception';
import {
  codedError,
  invalidValue,
  refuseOptions,
  requireFunction,
  requireObject,
  requireString,
  unsupported,
  wrongType,
} from '../errors';
import { now } from '../performance';
import {
  copyOfDetail,
  INTERNAL,
  markName,
  PerformanceMark,
  PerformanceMeasure,
  PerformanceNodeEntry,
  PerformanceObserverEntryList,
  requireArgument,
  requireTimestamp,
  type PerformanceEntry,
} from './entries';

const ENTRY_TYPES: readonly unknown[] = Object.freeze(['function', 'mark', 'measure']);
/** Node's other types come from modules that are missing here, so there is nothing to observe. But there are collections. */
const REFUSED_TYPE = 'gc';

/** Marks come before measures that start at the same time. */
const buffers = {
  mark: [] as PerformanceEntry[],
  measure: [] as PerformanceEntry[],
  resource: [] as PerformanceEntry[],
};
const markTimes = new Map<string, number>();
/** For each observer that is connected, what offers it an entry. */
const observers = new Set<(entry: PerformanceEntry) => void>();

function announce(entry: PerformanceEntry): PerformanceEntry {
  for (const offer of observers) offer(entry);
  return entry;
}

export function recorded(): PerformanceObserverEntryList {
  return new PerformanceObserverEntryList(INTERNAL, buffers.mark.concat(buffers.measure));
}

export function clear(type: keyof typeof buffers, name: unknown): void {
  const text = name === undefined ? undefined : type === 'mark' ? markName(name) : `${name}`;
  buffers[type] = buffers[type].filter((entry) => text !== undefined && entry.name !== text);
  if (type !== 'mark') return;
  if (text === undefined) markTimes.clear();
  else markTimes.delete(text);
}

export function mark(values: unknown[]): PerformanceEntry {
  const entry = new PerformanceMark(...values);
  markTimes.set(entry.name, entry.startTime);
  buffers.mark.push(entry);
  return announce(entry);
}

function timeOf(markOrTime: unknown): number {
  if (typeof markOrTime === 'number') return requireTimestamp(markOrTime);
  const name = `${markOrTime}`;
  const time = name === 'nodeStart' ? 0 : markTimes.get(name);
  if (time === undefined) throw new DOMException(`The "${name}" performance mark has not been set`, 'SyntaxError');
  return time;
}

function invalidOptions(message: string): Error {
  return codedError(TypeError, 'ERR_PERFORMANCE_MEASURE_INVALID_OPTIONS', message);
}

function spanOf(startMark: unknown, { start, end, duration }: Members, endMark: unknown): [start: number, end: number] {
  if (start === undefined && end === undefined) {
    const endTime = endMark === undefined ? now() : timeOf(endMark);
    return [typeof startMark === 'string' ? timeOf(startMark) : 0, endTime];
  }
  if (endMark !== undefined) throw invalidOptions('endMark must not be specified');
  if (duration === undefined) return [timeOf(start ?? 0), timeOf(end ?? now())];
  if (end === undefined) return [timeOf(start), timeOf(start) + timeOf(duration)];
  if (start === undefined) return [timeOf(end) - timeOf(duration), timeOf(end)];
  throw invalidOptions('Must not have options.start, options.end, and options.duration specified');
}

export function measure(values: unknown[]): PerformanceEntry {
  requireArgument('name', values);
  const [name, startOrOptions, endMark] = values;
  requireString('name', name);
  const options = (typeof startOrOptions === 'object' ? (startOrOptions ?? {}) : {}) as Members;
  const [startTime, endTime] = spanOf(startOrOptions, options, endMark);
  const detail = copyOfDetail(options.detail);
  const entry = new PerformanceMeasure(INTERNAL, {
    name,
    entryType: 'measure',
    startTime,
    duration: endTime - startTime,
    detail,
  });
  buffers.measure.push(entry);
  return announce(entry);
}

export function timerify(callback: unknown, options: unknown = {}): Callback {
  requireFunction('fn', callback);
  requireObject('options', options);
  refuseOptions('performance.timerify', options, ['histogram']);
  const { name, length } = callback;
  function timerified(this: unknown, ...values: unknown[]): unknown {
    const startTime = now();
    const finish = () => {
      const fields = { name, entryType: 'function', startTime, duration: now() - startTime, detail: values };
      announce(Object.assign(new PerformanceNodeEntry(INTERNAL, fields), values));
    };
    const result = new.target
      ? Reflect.construct(callback as Callback, values)
      : Reflect.apply(callback as Callback, this, values);
    if (!new.target && typeof result?.finally === 'function') return result.finally(finish);
    finish();
    return result;
  }
  return Object.defineProperties(timerified, { name: { value: `timerified ${name}` }, length: { value: length } });
}

export class PerformanceObserver {
  readonly #callback: Callback;
  #types: unknown[] = [];
  #mode: 'single' | 'multiple' | undefined = undefined;
  #pending: PerformanceEntry[] = [];

  readonly #offer = (entry: PerformanceEntry): void => {
    if (!this.#types.includes(entry.entryType) || this.#pending.push(entry) > 1) return;
    require<typeof import('../timers')>('../timers').setImmediate(() => {
      if (this.#pending.length > 0)
        this.#callback(new PerformanceObserverEntryList(INTERNAL, this.takeRecords()), this);
    });
  };

  constructor(callback: unknown) {
    requireFunction('callback', callback);
    this.#callback = callback;
  }

  static get supportedEntryTypes(): readonly unknown[] {
    return ENTRY_TYPES;
  }

  observe(options: unknown = {}): void {
    requireObject('options', options);
    const { entryTypes, type, buffered } = options;
    if (entryTypes === undefined && type === undefined) {
      const message = 'The "options.entryTypes" and "options.type" arguments must be specified';
      throw codedError(TypeError, 'ERR_MISSING_ARGS', message);
    }
    if (entryTypes !== undefined && type !== undefined) {
      throw invalidValue('options.entryTypes', entryTypes, 'options.entryTypes can not set with options.type together');
    }
    const mode = type === undefined ? 'multiple' : 'single';
    if ((this.#mode ??= mode) !== mode) {
      const change = mode === 'single' ? 'single observation' : 'multiple observations';
      throw new DOMException(`PerformanceObserver can not change to ${change}`, 'InvalidModificationError');
    }
    const types = mode === 'single' ? [...this.#types, type] : entryTypes;
    if (!Array.isArray(types)) throw wrongType('options.entryTypes', 'string[]', types);
    if (types.includes(REFUSED_TYPE)) throw unsupported(`The entry type '${REFUSED_TYPE}' of PerformanceObserver`);
    this.#types = [...types];
    observers.add(this.#offer);
    if (buffered && (type === 'mark' || type === 'measure')) buffers[type].forEach(this.#offer);
  }

  disconnect(): void {
    observers.delete(this.#offer);
    this.#types = [];
    this.#mode = undefined;
    this.#pending = [];
  }

  takeRecords(): PerformanceEntry[] {
    return this.#pending.splice(0);
  }
}
