/**
 * https://nodejs.org/api/fs.html#class-fsreadstream and #class-fswritestream. They go through the members of `fs`, and
 * through an `open` method if a subclass has one, as packages such as graceful-fs count on.
 */
import { Buffer } from '../buffer';
import { callableClass } from '../callable-class';
import { isEncoding } from '../encodings';
import { invalidValue, outOfRange, requireInteger, wrongType } from '../errors';
import { ticks } from '../event-loop';
import { fs } from '../fs';
import { finished, Readable, Writable, type Done } from '../stream';
import { isObject } from '../types';
import { FileHandle } from './handle';
import { toHostFile } from './operations';

type Operations = Record<string, Callback>;

interface FileStream {
  fd: number | null;
  path: unknown;
  flags: unknown;
  mode: unknown;
  start: number | undefined;
  /** Undefined to go on from the descriptor's own position. */
  pos: number | undefined;
  open?(): void;
}

interface State {
  readonly operations: Operations;
  readonly flushes: boolean;
  isBusy: boolean;
  /** A stream that is destroyed closes its descriptor only when the operation on it has ended. */
  whenIdle?: () => void;
}

const CHUNK_BYTES = 1 << 16;
const MAX_DESCRIPTOR = 2 ** 31 - 1;

const state = Symbol('kFs');

type AnyStream = (Readable | Writable) & FileStream & { [state]: State };

function optionsOf(given: unknown): Members {
  if (given === undefined || given === null || typeof given === 'function') return {};
  const source = typeof given === 'string' ? { encoding: given } : given;
  if (!isObject(source)) throw wrongType('options', 'one of type string or object', given);
  const options: Members = {};
  // Inherited options count too.
  for (const name in source) options[name] = source[name];
  if (options.encoding && !isEncoding(options.encoding))
    throw invalidValue('encoding', options.encoding, 'is invalid encoding');
  return { ...options, autoDestroy: options.autoClose ?? true };
}

function initialise(stream: AnyStream, path: unknown, options: Members, usualFlags: string): void {
  const { fd = null, flags = usualFlags, mode = 0o666, start, flush } = options;
  let operations = (options.fs ?? fs) as Operations;
  if (fd === null) {
    Object.assign(stream, { fd, path: toHostFile(path), flags, mode });
    if (options.fs === undefined) engine.ask('checkFileArguments', 'open', stream.path, flags, mode);
  } else if (fd instanceof FileHandle) {
    stream.fd = fd.fd;
    const close = (_descriptor: unknown, done: unknown) => fd.close().then(() => (done as Done)(), done as Done);
    operations = Object.assign(Object.create(fs), { close });
    fd.once('close', () => stream.destroy());
  } else {
    if (typeof fd !== 'number') throw wrongType('options.fd', 'of type number or an instance of FileHandle', fd);
    requireInteger('fd', fd, 0, MAX_DESCRIPTOR);
    stream.fd = fd;
  }
  if (start !== undefined) requireInteger('start', start, 0, Number.MAX_SAFE_INTEGER);
  stream.start = stream.pos = start;
  Object.defineProperty(stream, state, {
    value: { operations, flushes: Boolean(flush), isBusy: false },
    configurable: true,
  });
}

function openFile(stream: AnyStream, done: Done): void {
  if (typeof stream.fd === 'number') return done();
  if (stream.open !== undefined) return openByOwnMethod(stream, done);
  stream[state].operations.open(stream.path, stream.flags, stream.mode, (error: unknown, descriptor: number) => {
    if (error) return done(error);
    stream.fd = descriptor;
    done();
    stream.emit('open', descriptor);
    stream.emit('ready');
  });
}

/** Such a method tells how it went by emitting `open` or `error` itself. */
function openByOwnMethod(stream: AnyStream, done: Done): void {
  const { emit } = stream;
  stream.emit = (event, ...values) => {
    if (event === 'open' || event === 'error') {
      stream.emit = emit;
      done(event === 'error' ? values[0] : undefined);
    }
    return event !== 'error' && emit.call(stream, event, ...values);
  };
  stream.open!();
}

function closeFile(stream: AnyStream, error: unknown, done: Done): void {
  const own = stream[state];
  const { fd } = stream;
  if (own.isBusy) return void (own.whenIdle = () => closeFile(stream, error, done));
  if (fd === null) return done(error);
  stream.fd = null;
  const close = (syncError?: unknown) =>
    own.operations.close(fd, (closeError: unknown) => done(closeError || syncError || error));
  if (own.flushes) own.operations.fsync(fd, close);
  else close();
}

function transfer(
  stream: AnyStream,
  name: 'read' | 'write',
  bytes: Uint8Array,
  done: (error: unknown, count: number) => void,
): void {
  const own = stream[state];
  own.isBusy = true;
  own.operations[name](stream.fd, bytes, 0, bytes.length, stream.pos, (error: unknown, count: number) => {
    own.isBusy = false;
    if (!error && stream.pos !== undefined) stream.pos += count;
    own.whenIdle?.();
    done(error, count);
  });
}

class ReadMethods extends (Readable as unknown as new () => Readable & FileStream) {
  declare [state]: State;
  /** The offset of the last byte to read. */
  declare end: number;
  declare bytesRead: number;

  get pending(): boolean {
    return this.fd === null;
  }

  get autoClose(): boolean {
    return this._readableState.autoDestroy;
  }

  set autoClose(closes: boolean) {
    this._readableState.autoDestroy = closes;
  }

  override _construct(done: Done): void {
    openFile(this, done);
  }

  override _read(wanted: number): void {
    const size = Math.min(wanted, this.end + 1 - (this.pos ?? this.bytesRead));
    if (size <= 0) return void this.push(null);
    const bytes = Buffer.alloc(size);
    transfer(this, 'read', bytes, (error, count) => {
      if (this.destroyed) return;
      if (error) return void (this.autoClose ? this.destroy(error) : this.emit('error', error));
      this.bytesRead += count;
      this.push(count === 0 ? null : count === size ? bytes : Buffer.from(bytes.subarray(0, count)));
    });
  }

  override _destroy(error: unknown, done: Done): void {
    closeFile(this, error, done);
  }

  close(callback?: unknown): void {
    if (typeof callback === 'function') finished(this, callback);
    this.destroy();
  }
}

class WriteMethods extends (Writable as unknown as new () => Writable & FileStream) {
  declare [state]: State;
  declare bytesWritten: number;

  get pending(): boolean {
    return this.fd === null;
  }

  get autoClose(): boolean {
    return this._writableState.autoDestroy;
  }

  set autoClose(closes: boolean) {
    this._writableState.autoDestroy = closes;
  }

  override _construct(done: Done): void {
    openFile(this, done);
  }

  _write(bytes: Uint8Array, _encoding: unknown, done: Done): void {
    transfer(this, 'write', bytes, (error, count) => {
      if (error) return done(error);
      this.bytesWritten += count;
      if (count < bytes.length && !this.destroyed) this._write(bytes.subarray(count), undefined, done);
      else done();
    });
  }

  _writev(writes: { chunk: Uint8Array }[], done: Done): void {
    WriteMethods.prototype._write.call(this, Buffer.concat(writes.map(({ chunk }) => chunk)), undefined, done);
  }

  override _destroy(error: unknown, done: Done): void {
    closeFile(this, error, done);
  }

  close(callback?: Callback): void {
    if (callback && this.closed) return ticks.push(() => callback());
    if (callback) this.on('close', callback);
    if (!this.autoClose) this.on('finish', () => this.destroy());
    this.end();
  }

  destroySoon(): void {
    this.end();
  }
}

Object.defineProperty(ReadMethods, 'name', { value: 'ReadStream' });
Object.defineProperty(WriteMethods, 'name', { value: 'WriteStream' });

export const ReadStream = callableClass(ReadMethods, function (path: unknown, given?: unknown) {
  const options = optionsOf(given);
  const { end = Infinity, highWaterMark = CHUNK_BYTES } = options;
  initialise(this, path, options, 'r');
  if (end !== Infinity) requireInteger('end', end, 0, Number.MAX_SAFE_INTEGER);
  this.end = end as number;
  if (this.start !== undefined && this.start > this.end)
    throw outOfRange('start', `<= "end" (here: ${end})`, this.start);
  this.bytesRead = 0;
  Reflect.apply(Readable, this, [{ ...options, highWaterMark }]);
});

export const WriteStream = callableClass(WriteMethods, function (path: unknown, given?: unknown) {
  const options = optionsOf(given);
  initialise(this, path, options, 'w');
  this.bytesWritten = 0;
  Reflect.apply(Writable, this, [{ ...options, decodeStrings: true }]);
  if (options.encoding) this.setDefaultEncoding(options.encoding);
});
