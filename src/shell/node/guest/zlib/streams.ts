/** https://nodejs.org/api/zlib.html#class-zlibzlibbase. Each is a Transform around one of the host's. */
import type { ChannelNumber } from '../../protocol/channel-protocol';
import { adopt, Buffer } from '../buffer';
import { callableClass } from '../callable-class';
import { codedError } from '../errors';
import { ticks } from '../event-loop';
import { defineLazily } from '../lazy';
import { finished, Transform, type Done } from '../stream';
import { Relay } from '../stream/relay';
import { hostOptionsOf, KINDS } from './options';

interface State {
  readonly relay: Relay;
  hasEnded: boolean;
  /** Waits for the host's last output. */
  onEnd?: Done;
}

type Ranges = [input: Uint8Array, from: number, count: number, output: Uint8Array, to: number, room: number];

const DEFAULT_CHUNK_SIZE = 16384;

const states = new WeakMap<object, State>();
/** An empty chunk in this map stands for a request, which so keeps its place among the writes. */
const requests = new WeakMap<object, (channel: ChannelNumber) => void>();

const relayOf = (stream: object) => states.get(stream)!.relay;

class ZlibBase extends Transform {
  declare _handle: object | null;

  get bytesWritten(): number {
    return relayOf(this).bytesWritten;
  }

  get _closed(): boolean {
    return !relayOf(this).channel.isOpen;
  }

  _transform(chunk: Uint8Array, _encoding: unknown, done: Done): void {
    const request = requests.get(chunk);
    if (states.get(this)!.hasEnded) return done();
    if (request) relayOf(this).request(request, done);
    else relayOf(this).write(chunk, done);
  }

  _flush(done: Done): void {
    const state = states.get(this)!;
    if (state.hasEnded) return done();
    state.onEnd = done;
    state.relay.end(() => {});
  }

  override _read(size: number): void {
    relayOf(this).isReading = true;
    super._read(size);
  }

  override _destroy(error: unknown, done: Done): void {
    this._handle = null;
    relayOf(this).close(error);
    done(error);
  }

  /** Not documented, but `tar` compresses through it. */
  _processChunk(chunk: Uint8Array, flush: number): Uint8Array {
    return adopt(engine.ask('compressChunk', openChannelOf(this), chunk, flush));
  }

  flush(kind?: unknown, callback?: unknown): void {
    if (typeof kind === 'function') return this.flush(undefined, kind);
    if (!this.writableEnded)
      return queue(this, (channel) => engine.ask('flushCompressor', channel, kind as number), callback);
    if (typeof callback !== 'function') return;
    if (this.writableFinished) ticks.push(() => callback());
    else this.once('end', callback as Callback);
  }

  params(level: unknown, strategy: unknown, callback: unknown): void {
    queue(this, (channel) => engine.ask('tuneCompressor', channel, level, strategy), callback);
  }

  reset(): void {
    engine.ask('resetCompressor', openChannelOf(this));
  }

  close(callback?: unknown): void {
    if (callback) finished(this, callback);
    this.destroy();
  }
}

function openChannelOf(stream: ZlibBase): ChannelNumber {
  if (stream._closed) throw codedError(Error, 'ERR_INTERNAL_ASSERTION', 'zlib binding closed');
  return relayOf(stream).channel.number;
}

function queue(stream: ZlibBase, request: (channel: ChannelNumber) => void, callback: unknown): void {
  const chunk = Buffer.alloc(0);
  requests.set(chunk, request);
  stream.write(chunk, callback);
}

/** Not documented either, but `pngjs` drives zlib through them. */
function addInternals(stream: ZlibBase, chunkSize: number): void {
  const state = new Uint32Array(2);
  const writeSync = (flush: number, ...[input, from, count, output, to, room]: Ranges): void => {
    const ranges = [input.subarray(from, from + count), output.subarray(to, to + room)] as const;
    state.set(engine.ask('stepCompressor', openChannelOf(stream), flush, ...ranges));
  };
  stream._handle = { writeSync, close: () => relayOf(stream).close(undefined) };
  Object.assign(stream, { _writeState: state, _chunkSize: chunkSize, _outOffset: 0 });
  defineLazily(stream, { _outBuffer: () => Buffer.allocUnsafe(chunkSize) });
}

function classOf(kind: string): new (options?: Members) => ZlibBase {
  const methods = Object.defineProperty(class extends ZlibBase {}, 'name', { value: kind });
  return callableClass(methods, function (options?: Members) {
    const streamOptions = {
      ...options,
      flush: undefined,
      encoding: null,
      objectMode: false,
      writableObjectMode: false,
    };
    Reflect.apply(Transform, this, [streamOptions]);
    const relay = new Relay('Zlib', this, false, () => {
      state.hasEnded = true;
      if (state.onEnd) state.onEnd();
      else this.push(null);
    });
    const state: State = { relay, hasEnded: false };
    states.set(this, state);
    relay.channel.start((channel) => engine.ask('openCompressor', channel, kind, hostOptionsOf(options)));
    relay.isReading = true;
    addInternals(this, Number(options?.chunkSize ?? DEFAULT_CHUNK_SIZE));
  });
}

export const CLASSES = Object.fromEntries(KINDS.map((kind) => [kind, classOf(kind)]));
