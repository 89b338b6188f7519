/** A flowing stream over a file descriptor, for standard input and `fs.createReadStream`. Each read blocks. */
import { Buffer } from './buffer';
import { inputAndOutput } from './event-loop';
import { EventEmitter, type EventName, type Listener } from './events';
import { StringDecoder } from './string-decoder';

type Chunk = Buffer | string;

const CHUNK_BYTES = 1 << 16;

export class ReadStream extends EventEmitter {
  readable = true;
  #decoder: StringDecoder | undefined;
  #isFlowing = false;
  #isScheduled = false;
  /** What a `readable` listener has yet to take. */
  #unread: Chunk | null = null;
  #path: string | undefined;
  fd: number | undefined;

  constructor(file: number | string) {
    super();
    if (typeof file === 'number') this.fd = file;
    else this.#path = file;
  }

  override on(event: EventName, listener: Listener): this {
    super.on(event, listener);
    return event === 'data' || event === 'readable' ? this.resume() : this;
  }

  setEncoding(encoding: string): this {
    this.#decoder = new StringDecoder(encoding);
    return this;
  }

  resume(): this {
    this.#isFlowing = true;
    if (!this.#isScheduled) inputAndOutput.push(() => this.#flow());
    this.#isScheduled = true;
    return this;
  }

  pause(): this {
    this.#isFlowing = false;
    return this;
  }

  read(): Chunk | null {
    const chunk = this.#unread;
    this.#unread = null;
    return chunk;
  }

  pipe<Destination extends { write(chunk: Chunk): unknown; end(): unknown }>(destination: Destination): Destination {
    this.on('data', (chunk: Chunk) => destination.write(chunk)).on('end', () => destination.end());
    return destination;
  }

  destroy(): this {
    if (!this.readable) return this;
    this.readable = false;
    if (this.#path !== undefined && this.fd !== undefined) engine.ask('fileOperation', 'close', this.fd);
    this.emit('close');
    return this;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Chunk> {
    try {
      for (let chunk = this.#nextChunk(); chunk !== undefined; chunk = this.#nextChunk()) {
        if (chunk.length > 0) yield chunk;
      }
    } finally {
      this.destroy();
    }
  }

  /** Undefined at the end. */
  #nextChunk(): Chunk | undefined {
    this.fd ??= engine.ask('fileOperation', 'open', this.#path, 'r') as number;
    const bytes = Buffer.alloc(CHUNK_BYTES);
    const count = engine.ask('fileOperation', 'read', this.fd, bytes) as number;
    if (count === 0) return this.#decoder?.end() || undefined;
    const chunk = Buffer.from(bytes.subarray(0, count));
    return this.#decoder ? this.#decoder.write(chunk) : chunk;
  }

  #flow(): void {
    this.#isScheduled = false;
    if (!this.#isFlowing || !this.readable) return;
    let chunk: Chunk | undefined;
    try {
      chunk = this.#nextChunk();
    } catch (error) {
      this.emit('error', error);
      return void this.destroy();
    }
    if (chunk === undefined) {
      this.emit('end');
      return void this.destroy();
    }
    this.resume();
    if (chunk.length === 0) return;
    this.#unread = chunk;
    this.emit('readable');
    this.emit('data', chunk);
  }
}
