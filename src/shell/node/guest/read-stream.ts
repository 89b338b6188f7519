/** The readable side of a stream whose every read blocks, for standard input and `fs.createReadStream`. */
import { Buffer } from './buffer';
import { encodingNamed } from './encodings';
import { codedError } from './errors';
import { inputAndOutput, ticks } from './event-loop';
import { EventEmitter, type EventName, type Listener } from './events';
import { standardOutputs } from './outputs';
import { StringDecoder } from './string-decoder';

type Chunk = Buffer | string;

interface Destination {
  write(chunk: Chunk): unknown;
  end(): unknown;
  emit?(event: string, source: object): unknown;
}

export interface ByteSource {
  /** Empty at the end. */
  next(): Buffer;
  close(): void;
}

export interface Closing {
  readonly autoClose: boolean;
  readonly emitClose: boolean;
}

export const CHUNK_BYTES = 1 << 16;

export function readChunk(descriptor: number, size: number, position: number | null): Buffer {
  const bytes = Buffer.alloc(size);
  const count = size === 0 ? 0 : (engine.ask('fileOperation', 'read', descriptor, bytes, 0, size, position) as number);
  return count === size ? bytes : Buffer.from(bytes.subarray(0, count));
}

export class BlockingReadable extends EventEmitter {
  destroyed = false;
  closed = false;
  errored: unknown = null;
  readableEnded = false;
  /** Null until something consumes the stream or pauses it. */
  readableFlowing: boolean | null = null;
  readableEncoding: string | null = null;
  readonly #source: ByteSource;
  readonly #closing: Closing;
  readonly #pipes = new Map<Destination, () => void>();
  #decoder: StringDecoder | undefined;
  #unread: Chunk[] = [];
  #unreadLength = 0;
  #isExhausted = false;
  /** Whether `read` has asked for more than there was, or a `readable` listener has yet to hear of anything. */
  #isWanted = false;
  #isScheduled = false;

  static {
    this.prototype.addListener = this.prototype.on;
    this.prototype.off = this.prototype.removeListener;
  }

  constructor(source: ByteSource, closing: Closing = { autoClose: true, emitClose: true }) {
    super();
    this.#source = source;
    this.#closing = closing;
  }

  get readable(): boolean {
    return !this.destroyed && !this.readableEnded && this.errored === null;
  }

  get readableLength(): number {
    return this.#unreadLength;
  }

  override on(event: EventName, listener: Listener): this {
    super.on(event, listener);
    if (event === 'data' && this.readableFlowing !== false) this.resume();
    if (event === 'readable') {
      this.readableFlowing = false;
      this.#wantMore();
    }
    return this;
  }

  override removeListener(event: EventName, listener: Listener): this {
    super.removeListener(event, listener);
    if (event !== 'readable') return this;
    ticks.push(() => {
      if (this.listenerCount('readable') > 0 || this.readableFlowing) return;
      this.readableFlowing = null;
      if (this.listenerCount('data') > 0) this.resume();
    });
    return this;
  }

  setEncoding(encoding: unknown): this {
    this.readableEncoding = encodingNamed(encoding);
    const decoder = (this.#decoder = new StringDecoder(encoding));
    const unread = this.#unread;
    [this.#unread, this.#unreadLength] = [[], 0];
    for (const chunk of unread) this.#keep(decoder.write(chunk));
    return this;
  }

  resume(): this {
    if (this.readableFlowing || this.listenerCount('readable') > 0) return this;
    this.readableFlowing = true;
    ticks.push(() => this.emit('resume'));
    this.#schedule();
    return this;
  }

  pause(): this {
    if (this.readableFlowing === false) return this;
    this.readableFlowing = false;
    this.emit('pause');
    return this;
  }

  isPaused(): boolean {
    return this.readableFlowing === false;
  }

  read(size?: number | null): Chunk | null {
    if (this.destroyed) return null;
    const available = this.#unreadLength;
    const wanted = size ?? (this.readableFlowing ? (this.#unread[0]?.length ?? 0) : available);
    const count = wanted <= available ? wanted : this.#isExhausted ? available : 0;
    if (count === available || wanted > available) this.#wantMore();
    if (count <= 0) return null;
    const chunk = this.#take(count);
    this.emit('data', chunk);
    return chunk;
  }

  unshift(chunk: Uint8Array | string, encoding?: string): void {
    const bytes = Buffer.from(chunk, encoding ?? this.readableEncoding);
    const kept = this.readableEncoding ? bytes.toString(this.readableEncoding) : bytes;
    if (kept.length === 0) return;
    this.#unread.unshift(kept);
    this.#unreadLength += kept.length;
  }

  pipe<To extends Destination>(destination: To, options?: { end?: boolean }): To {
    const staysOpen = options?.end === false || Object.values<unknown>(standardOutputs).includes(destination);
    const onData = (chunk: Chunk) => destination.write(chunk);
    const onEnd = () => staysOpen || destination.end();
    this.#pipes.set(destination, () => this.off('data', onData).off('end', onEnd));
    this.on('data', onData).on('end', onEnd).resume();
    destination.emit?.('pipe', this);
    return destination;
  }

  unpipe(destination?: Destination): this {
    for (const [each, detach] of this.#pipes) {
      if (destination !== undefined && destination !== each) continue;
      this.#pipes.delete(each);
      detach();
      if (this.#pipes.size === 0) this.pause();
      each.emit?.('unpipe', this);
    }
    return this;
  }

  destroy(error?: unknown): this {
    if (this.destroyed) return this;
    this.destroyed = true;
    this.errored = error ?? null;
    inputAndOutput.push(() => {
      try {
        this.#source.close();
      } catch (failure) {
        this.errored ??= failure;
      }
      this.closed = true;
      if (this.#closing.emitClose) ticks.push(() => this.emit('close'));
      if (this.errored) this.emit('error', this.errored);
    });
    return this;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Chunk> {
    let wake = () => {};
    const onChange = () => wake();
    for (const event of ['readable', 'end', 'error', 'close']) this.on(event, onChange);
    try {
      while (this.readable) {
        const chunk = this.read();
        if (chunk !== null) yield chunk;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      // The stream closes before the loop ends.
      if (this.destroyed) await new Promise<void>((resolve) => inputAndOutput.push(resolve));
      if (this.errored) throw this.errored;
      if (!this.readableEnded) throw codedError(Error, 'ERR_STREAM_PREMATURE_CLOSE', 'Premature close');
    } finally {
      if (this.#closing.autoClose || !this.readableEnded) this.destroy();
    }
  }

  protected fail(error: unknown): void {
    if (this.#closing.autoClose) return void this.destroy(error);
    this.errored = error;
    this.emit('error', error);
  }

  #keep(chunk: Chunk): void {
    if (chunk.length > 0) this.#unread.push(chunk);
    this.#unreadLength += chunk.length;
  }

  #take(count: number): Chunk {
    const unread = this.#unread;
    if (unread[0].length < count) {
      unread.splice(0, unread.length, this.#decoder ? unread.join('') : Buffer.concat(unread as Buffer[]));
    }
    this.#unreadLength -= count;
    const [first] = unread;
    if (first.length === count) return unread.shift()!;
    unread[0] = first.slice(count) as Chunk;
    return first.slice(0, count) as Chunk;
  }

  #wantMore(): void {
    this.#isWanted = true;
    this.#schedule();
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    inputAndOutput.push(() => {
      this.#isScheduled = false;
      if (this.readable) this.#step();
    });
  }

  /** Reads only what is asked for, since a read from a terminal or a pipe may wait for ever. */
  #step(): void {
    const isPulled = this.#isWanted && (this.readableFlowing === null || this.listenerCount('readable') > 0);
    if (!this.readableFlowing && !isPulled) return;
    this.#isWanted = false;
    if (!this.#isExhausted && (isPulled || this.#unreadLength === 0)) {
      let bytes: Buffer;
      try {
        bytes = this.#source.next();
      } catch (error) {
        return this.fail(error);
      }
      this.#isExhausted = bytes.length === 0;
      this.#keep(this.#isExhausted ? (this.#decoder?.end() ?? bytes) : (this.#decoder?.write(bytes) ?? bytes));
      if (this.#unreadLength === 0) this.#wantMore();
      if (isPulled && (this.#unreadLength > 0 || this.#isExhausted)) return void this.emit('readable');
    }
    while (this.readableFlowing && this.read() !== null);
    if (!this.#isExhausted || this.#unreadLength > 0 || this.destroyed) return;
    this.readableEnded = true;
    this.emit('end');
    if (this.#closing.autoClose) this.destroy();
  }
}
