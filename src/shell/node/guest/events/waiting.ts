/** `events.once` and `events.on`, which turn events into promises. */
import { AbortError } from '../abort';
import { requireFunction, requireInteger, requireObject, wrongType } from '../errors';
import type { EventName } from '../events';
import { isObject } from '../types';

/** An emitter, or anything with the methods of the web's EventTarget. */
type Source = Record<string, Callback | undefined>;
type Signal = Source & { aborted: boolean; reason: unknown };
type Stop = () => void;
type Result = IteratorResult<unknown[], undefined>;

function requireSignal(name: string, signal: unknown): asserts signal is Signal {
  if (!isObject(signal) || !('aborted' in signal)) throw wrongType(name, 'an instance of AbortSignal', signal);
}

function liveSignalOf(options: Members): Signal | undefined {
  const { signal } = options;
  if (signal === undefined) return undefined;
  requireSignal('options.signal', signal);
  if (signal.aborted) throw new AbortError(signal.reason);
  return signal;
}

/** Listeners that are removed together. */
class Subscriptions {
  private readonly stops: Stop[] = [];

  add(source: Source, event: EventName, listener: Callback, method: 'on' | 'once' = 'on'): void {
    if (typeof source.on === 'function') {
      source[method]!(event, listener);
      this.stops.push(() => source.removeListener!(event, listener));
    } else if (typeof source.addEventListener === 'function') {
      source.addEventListener(event, listener, { once: method === 'once' });
      this.stops.push(() => source.removeEventListener!(event, listener));
    } else {
      throw wrongType('emitter', 'an instance of EventEmitter', source);
    }
  }

  /** Only an emitter's 'error' event means failure. */
  addFailures(source: Source, event: EventName, signal: Signal | undefined, fail: Callback): void {
    if (event !== 'error' && typeof source.on === 'function') this.add(source, 'error', fail, 'once');
    if (signal) this.add(signal, 'abort', () => fail(new AbortError(signal.reason)), 'once');
  }

  end(): void {
    for (const stop of this.stops.splice(0)) stop();
  }
}

export async function once(source: Source, event: EventName, options: unknown = {}): Promise<unknown[]> {
  requireObject('options', options);
  const signal = liveSignalOf(options);
  return new Promise((resolve, reject) => {
    const subscriptions = new Subscriptions();
    const succeed = (...values: unknown[]) => {
      subscriptions.end();
      resolve(values);
    };
    subscriptions.add(source, event, succeed, 'once');
    subscriptions.addFailures(source, event, signal, (error) => {
      subscriptions.end();
      reject(error);
    });
  });
}

function waterMarkOf(options: Members, name: string, fallback: number): number {
  const mark = options[name] ?? options[name.replace('Mark', 'mark')] ?? fallback;
  requireInteger(`options.${name}`, mark, 1, Number.MAX_SAFE_INTEGER);
  return mark;
}

const AsyncIteratorPrototype: object = Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}.prototype));

export function on(source: Source, event: EventName, options: unknown = {}): object {
  requireObject('options', options);
  const signal = liveSignalOf(options);
  const highWaterMark = waterMarkOf(options, 'highWaterMark', Number.MAX_SAFE_INTEGER);
  const lowWaterMark = waterMarkOf(options, 'lowWaterMark', 1);
  const subscriptions = new Subscriptions();
  const unread: unknown[][] = [];
  const readers: { resolve(result: Result): void; reject(error: unknown): void }[] = [];
  let failure: { error: unknown } | undefined;
  let isPaused = false;
  let isFinished = false;

  function receive(...values: unknown[]): void {
    if (readers.length > 0) return readers.shift()!.resolve({ value: values, done: false });
    if (unread.push(values) <= highWaterMark || isPaused) return;
    isPaused = true;
    source.pause!();
  }

  function finish(): Promise<Result> {
    subscriptions.end();
    isFinished = true;
    for (const reader of readers.splice(0)) reader.resolve({ value: undefined, done: true });
    return Promise.resolve({ value: undefined, done: true });
  }

  function fail(error: unknown): void {
    if (readers.length > 0) readers.shift()!.reject(error);
    else failure = { error };
    finish();
  }

  function next(): Promise<Result> {
    if (unread.length > 0) {
      const value = unread.shift()!;
      if (isPaused && unread.length < lowWaterMark) {
        isPaused = false;
        source.resume!();
      }
      return Promise.resolve({ value, done: false });
    }
    if (failure) {
      const { error } = failure;
      failure = undefined;
      return Promise.reject(error);
    }
    return isFinished ? finish() : new Promise((resolve, reject) => readers.push({ resolve, reject }));
  }

  subscriptions.add(source, event, receive);
  subscriptions.addFailures(source, event, signal, fail);
  for (const name of (options.close ?? []) as EventName[]) subscriptions.add(source, name, finish);
  return Object.assign(Object.create(AsyncIteratorPrototype), {
    next,
    return: finish,
    throw(error: unknown): void {
      if (!(error instanceof Error)) throw wrongType('EventEmitter.AsyncIterator', 'an instance of Error', error);
      fail(error);
    },
  });
}

export function addAbortListener(signal: unknown, listener: unknown): object {
  requireSignal('signal', signal);
  requireFunction('listener', listener);
  const subscriptions = new Subscriptions();
  if (signal.aborted) engine.enqueueJob(() => listener());
  else subscriptions.add(signal, 'abort', listener, 'once');
  const dispose = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for('nodejs.dispose');
  return { __proto__: null, [dispose]: () => subscriptions.end() };
}
