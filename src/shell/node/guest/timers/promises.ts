/** https://nodejs.org/api/timers.html#timers-promises-api */
import { AbortError, requireSignal, type Signal } from '../abort';
import { requireBoolean, requireNumber, requireObject } from '../errors';
import * as callbacks from '../timers';

interface Options {
  readonly signal: Signal | undefined;
  readonly ref: boolean;
}

interface Handle {
  unref(): unknown;
}

/** Throws if the signal has been aborted already. */
function readOptions(delay: unknown, options: unknown = {}): Options {
  if (delay !== undefined) requireNumber('delay', delay);
  requireObject('options', options);
  const { signal, ref = true } = options;
  requireSignal('options.signal', signal);
  requireBoolean('options.ref', ref);
  if (signal?.aborted) throw new AbortError(signal.reason);
  return { signal, ref };
}

function waitFor(
  value: unknown,
  getOptions: () => Options,
  start: (callback: () => void) => Handle,
  clear: (handle: Handle) => void,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { signal, ref } = getOptions();
    const abort = () => {
      clear(handle);
      reject(new AbortError(signal!.reason));
    };
    const handle = start(() => {
      signal?.removeEventListener('abort', abort);
      resolve(value);
    });
    if (!ref) handle.unref();
    signal?.addEventListener('abort', abort, { once: true });
  });
}

function setTimeout(delay?: unknown, value?: unknown, options?: unknown): Promise<unknown> {
  const start = (callback: () => void) => callbacks.setTimeout(callback, delay);
  return waitFor(value, () => readOptions(delay, options), start, callbacks.clearTimeout);
}

function setImmediate(value?: unknown, options?: unknown): Promise<unknown> {
  return waitFor(value, () => readOptions(undefined, options), callbacks.setImmediate, callbacks.clearImmediate);
}

/** Ticks that come while the consumer is busy are counted, and given later. */
async function* setInterval(delay?: unknown, value?: unknown, options?: unknown): AsyncGenerator<unknown> {
  const { signal, ref } = readOptions(delay, options);
  let owed = 0;
  let wake = () => {};
  const interval = callbacks.setInterval(() => {
    owed++;
    wake();
  }, delay);
  const stop = () => {
    interval.close();
    wake();
  };
  if (!ref) interval.unref();
  signal?.addEventListener('abort', stop, { once: true });
  try {
    while (!signal?.aborted) {
      if (owed === 0) await new Promise<void>((resolve) => (wake = resolve));
      for (; owed > 0; owed--) yield value;
    }
    throw new AbortError(signal.reason);
  } finally {
    stop();
    signal?.removeEventListener('abort', stop);
  }
}

class Scheduler {
  wait(delay?: unknown, options?: unknown): Promise<unknown> {
    return setTimeout(delay, undefined, options);
  }

  yield(): Promise<unknown> {
    return setImmediate();
  }
}

export const timerPromises = { setTimeout, setImmediate, setInterval, scheduler: new Scheduler() };
