/** https://nodejs.org/api/fs.html#fswatchfilename-options-listener and #fswatchfilefilename-options-listener */
import type { ChannelNumber, ErrorData } from '../../protocol/channel-protocol';
import { requireSignal } from '../abort';
import { adopt } from '../buffer';
import { Channel } from '../channel';
import { errorFrom, requireFunction, requireString } from '../errors';
import { ticks } from '../event-loop';
import { EventEmitter } from '../events';
import { on } from '../events/waiting';
import { resolve } from '../path';
import { isObject, isUint8Array } from '../types';
import { toHostFile } from './operations';
import { fromHostResult } from './results';

class FSWatcher extends EventEmitter {
  readonly #channel: Channel;

  /** `convert` takes each value of a change from the host's form to the program's. */
  constructor(persistent: unknown, open: (channel: ChannelNumber) => void, convert: (value: unknown) => unknown) {
    super();
    this.#channel = new Channel('FSEventWrap', (event, ...values: unknown[]) => {
      if (event === 'change') this.emit('change', ...values.map(convert));
      else this.emit('error', errorFrom(values[0] as ErrorData));
    });
    this.#channel.start(open);
    this.#channel.keepsAlive = Boolean(persistent);
  }

  close(): void {
    if (this.#channel.isOpen) ticks.push(() => this.emit('close'));
    this.#channel.close();
  }

  ref(): this {
    this.#channel.keepsAlive = true;
    return this;
  }

  unref(): this {
    this.#channel.keepsAlive = false;
    return this;
  }
}

const pollers = new Map<string, FSWatcher>();

export function watch(path: unknown, given?: unknown, listener?: unknown): FSWatcher {
  if (typeof given === 'function') return watch(path, undefined, given);
  const { persistent = true, recursive, encoding, signal } = isObject(given) ? given : ({ encoding: given } as Members);
  requireSignal('options.signal', signal);
  const watcher = new FSWatcher(
    persistent,
    (channel) => engine.ask('watchPath', channel, toHostFile(path) as string, { recursive, encoding }),
    (value) => (isUint8Array(value) ? adopt(value) : value),
  );
  if (listener) watcher.on('change', listener as Callback);
  if (signal?.aborted) ticks.push(() => watcher.close());
  else signal?.addEventListener('abort', () => watcher.close(), { once: true });
  return watcher;
}

export async function* watchInTurn(path: unknown, options: unknown): AsyncGenerator<Members> {
  const { signal, ...others } = (options ?? {}) as Members;
  const watcher = watch(path, others);
  try {
    for await (const [eventType, filename] of on(watcher as never, 'change', { signal }) as AsyncIterable<unknown[]>) {
      yield { __proto__: null, eventType, filename };
    }
  } finally {
    watcher.close();
  }
}

function absolutePathOf(file: unknown): string {
  const path = toHostFile(file);
  requireString('path', path);
  return resolve(path);
}

export function watchFile(file: unknown, options: unknown, listener?: unknown): FSWatcher {
  if (!isObject(options)) return watchFile(file, {}, options);
  const path = absolutePathOf(file);
  requireFunction('listener', listener);
  const { persistent = true, interval, bigint } = options;
  const settings = interval === undefined ? { bigint } : { interval, bigint };
  const open = (channel: ChannelNumber) => engine.ask('pollPath', channel, path, settings);
  if (!pollers.has(path)) pollers.set(path, new FSWatcher(persistent, open, (value) => fromHostResult('stat', value)));
  return pollers.get(path)!.on('change', listener);
}

export function unwatchFile(file: unknown, listener?: unknown): void {
  const path = absolutePathOf(file);
  const poller = pollers.get(path);
  if (typeof listener === 'function') poller?.off('change', listener as Callback);
  else poller?.removeAllListeners('change');
  if (poller?.listenerCount('change') !== 0) return;
  poller.close();
  pollers.delete(path);
}
