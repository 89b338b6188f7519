/** https://nodejs.org/api/fs.html#class-fsreadstream */
import type { Buffer } from './buffer';
import { isEncoding } from './encodings';
import { codedError, invalidValue, outOfRange, refuseOptions, requireInteger, wrongType } from './errors';
import { inputAndOutput, ticks } from './event-loop';
import { runNow, toHostFile } from './fs-operations';
import { BlockingReadable, CHUNK_BYTES, readChunk } from './read-stream';

const MAX_DESCRIPTOR = 2 ** 31 - 1;

function optionsOf(given: unknown): Members {
  if (given === undefined || given === null || typeof given === 'function') return {};
  const options = (typeof given === 'string' ? { encoding: given } : given) as Members;
  if (typeof options !== 'object') throw wrongType('options', 'one of type string or object', given);
  if (options.encoding && !isEncoding(options.encoding))
    throw invalidValue('encoding', options.encoding, 'is invalid encoding');
  refuseOptions('fs.createReadStream', options, ['signal', 'fs']);
  return options;
}

export class ReadStream extends BlockingReadable {
  fd: number | null = null;
  readonly path: unknown;
  readonly flags: unknown;
  readonly mode: unknown;
  readonly start: number | undefined;
  /** The offset of the last byte to read. */
  readonly end: number;
  readonly readableHighWaterMark: number;
  readonly autoClose: boolean;
  bytesRead = 0;

  constructor(path: unknown, given?: unknown) {
    const options = optionsOf(given);
    const { fd = null, flags = 'r', mode = 0o666, start, end = Infinity, autoClose = true, encoding } = options;
    const source = { next: () => this.#next(), close: () => this.#closeFile() };
    super(source, { autoClose: autoClose !== false, emitClose: options.emitClose !== false });
    this.autoClose = autoClose !== false;
    if (fd === null) {
      Object.assign(this, { path: toHostFile(path), flags, mode });
      engine.ask('checkFileArguments', 'open', this.path, flags, mode);
    } else {
      if (typeof fd !== 'number') throw wrongType('options.fd', 'of type number or an instance of FileHandle', fd);
      requireInteger('fd', fd, 0, MAX_DESCRIPTOR);
      this.fd = fd;
    }
    if (start !== undefined) requireInteger('start', start, 0, Number.MAX_SAFE_INTEGER);
    if (end !== Infinity) requireInteger('end', end, 0, Number.MAX_SAFE_INTEGER);
    this.start = start;
    this.end = end as number;
    if (start !== undefined && start > this.end) throw outOfRange('start', `<= "end" (here: ${end})`, start);
    const size = options.highWaterMark ?? CHUNK_BYTES;
    if (!Number.isInteger(size) || (size as number) < 0) throw invalidValue('options.highWaterMark', size);
    this.readableHighWaterMark = size as number;
    if (encoding) this.setEncoding(encoding);
    if (fd === null) inputAndOutput.push(() => this.#open());
  }

  get pending(): boolean {
    return this.fd === null;
  }

  close(callback?: unknown): void {
    if (typeof callback === 'function') {
      const cutShort = () => codedError(Error, 'ERR_STREAM_PREMATURE_CLOSE', 'Premature close');
      const report = () => (this.readableEnded ? callback() : callback(this.errored ?? cutShort()));
      if (this.closed) ticks.push(report);
      else this.once('close', report);
    }
    this.destroy();
  }

  #open(): void {
    try {
      this.fd = runNow('open', [this.path, this.flags, this.mode]) as number;
    } catch (error) {
      return this.fail(error);
    }
    this.emit('open', this.fd);
    this.emit('ready');
  }

  #next(): Buffer {
    const position = (this.start ?? 0) + this.bytesRead;
    const size = Math.min(this.readableHighWaterMark, this.end + 1 - position);
    const bytes = readChunk(this.fd!, size, this.start === undefined ? null : position);
    this.bytesRead += bytes.length;
    return bytes;
  }

  #closeFile(): void {
    const { fd } = this;
    this.fd = null;
    if (fd !== null) runNow('close', [fd]);
  }
}
