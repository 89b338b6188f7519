/** `process.stdout`, `process.stderr` and the `tty` module. */
import type { OutputDescriptor, Terminal } from '../protocol/process-protocol';
import { codedError, requireInteger, unsupported, wrongType } from './errors';
import { ticks } from './event-loop';
import { EventEmitter } from './events';
import { standardOutputs } from './outputs';
import { bytesOf, isObject } from './types';

const loadEncodings = () => require<typeof import('./encodings')>('./encodings');
const loadCursor = () => require<typeof import('./cursor')>('./cursor');

/** Unless the stream is corked, a write is complete when it returns. */
class WriteStream extends EventEmitter {
  readonly writable = true;
  readonly writableNeedDrain = false;
  writableCorked = 0;
  readonly #corked: [chunk: string | Uint8Array, callback: unknown, length: number][] = [];
  #defaultEncoding: string | undefined;

  constructor(readonly fd: OutputDescriptor) {
    super();
  }

  get writableLength(): number {
    return this.#corked.reduce((sum, [, , length]) => sum + length, 0);
  }

  write(data: unknown, ...encodingAndCallback: unknown[]): boolean {
    const [first, second] = encodingAndCallback;
    const [named, callback] = typeof first === 'function' ? [undefined, first] : [first, second];
    const encoding = named && named !== 'buffer' ? loadEncodings().encodingNamed(named) : this.#defaultEncoding;
    if (data === null) throw codedError(TypeError, 'ERR_STREAM_NULL_VALUES', 'May not write null values to stream');
    if (typeof data !== 'string' && !ArrayBuffer.isView(data)) {
      throw wrongType('chunk', 'of type string or an instance of Buffer, TypedArray, or DataView', data);
    }
    const chunk = typeof data !== 'string' ? bytesOf(data) : encoding ? loadEncodings().encode(data, encoding) : data;
    if (this.writableCorked > 0) this.#corked.push([chunk, callback, (typeof data === 'string' ? data : chunk).length]);
    else this.#send(chunk, callback);
    return true;
  }

  cork(): void {
    this.writableCorked++;
  }

  uncork(): void {
    if (this.writableCorked === 0 || --this.writableCorked > 0) return;
    for (const [chunk, callback] of this.#corked.splice(0)) this.#send(chunk, callback);
  }

  #send(chunk: string | Uint8Array, callback: unknown): void {
    engine.ask('write', this.fd, chunk);
    if (typeof callback === 'function') ticks.push(() => callback(null));
  }

  end(...values: unknown[]): this {
    const callback = typeof values.at(-1) === 'function' ? (values.pop() as Callback) : undefined;
    const [data, encoding] = values;
    if (data !== undefined && data !== null) this.write(data, encoding);
    while (this.writableCorked > 0) this.uncork();
    ticks.push(() => {
      callback?.(null);
      this.emit('finish');
    });
    return this;
  }

  setDefaultEncoding(encoding: unknown): this {
    this.#defaultEncoding = loadEncodings().strictEncodingNamed(encoding);
    return this;
  }
}

function terminalMembers({ columns, rows, colorDepth }: Terminal): Members {
  function getColorDepth(environment?: unknown): number {
    const isOwn = environment === undefined || environment === require<{ process: Members }>('./process').process.env;
    if (!isOwn) throw unsupported("The argument 'env' of tty.WriteStream's colour functions");
    return colorDepth;
  }
  function hasColors(count: unknown = 16, environment?: unknown): boolean {
    if (isObject(count)) return hasColors(undefined, count);
    requireInteger('count', count, 2, Number.MAX_SAFE_INTEGER);
    return count <= 2 ** getColorDepth(environment);
  }
  const members: Members = {
    isTTY: true,
    columns,
    rows,
    getWindowSize: () => [columns, rows],
    getColorDepth,
    hasColors,
  };
  for (const name of ['clearLine', 'clearScreenDown', 'cursorTo', 'moveCursor'] as const) {
    members[name] = function (this: WriteStream, ...values: unknown[]) {
      return Reflect.apply(loadCursor()[name], undefined, [this, ...values]);
    };
  }
  return members;
}

/** The console writes through it from now on, so that a program can capture the output by replacing `write`. */
export function createStandardOutput(name: 'stdout' | 'stderr', descriptor: OutputDescriptor): WriteStream {
  const terminal = engine.ask('terminal', descriptor);
  const stream = Object.assign(new WriteStream(descriptor), terminal && terminalMembers(terminal));
  standardOutputs[name] = stream;
  engine.divertConsole();
  return stream;
}

export function createStandardInput(): object {
  const { BlockingReadable, CHUNK_BYTES, readChunk } = require<typeof import('./read-stream')>('./read-stream');
  const stream = new BlockingReadable({ next: () => readChunk(0, CHUNK_BYTES, null), close() {} });
  return Object.assign(stream, { fd: 0 }, tty.isatty(0) && { isTTY: true });
}

export const tty = {
  isatty: (descriptor: number) => Number.isInteger(descriptor) && engine.ask('terminal', descriptor) !== undefined,
  WriteStream,
};
