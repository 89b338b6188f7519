/** https://nodejs.org/api/fs.html#class-fsdir. The entries are all read when the directory is opened. */
import { codedError, requireFunction, requireInteger } from '../errors';
import { later, runNow, toHostFile } from './operations';
import { isObject } from '../types';

const MAX_BUFFER_SIZE = 2 ** 32 - 1;

function promised(work: () => unknown): Promise<unknown> {
  return new Promise((resolve, reject) => later(work, (error, result) => (error ? reject(error) : resolve(result))));
}

function promisedOrCalledBack(work: () => unknown, callback: unknown): Promise<unknown> | void {
  if (callback === undefined) return promised(work);
  requireFunction('callback', callback);
  later(work, callback);
}

export class Dir {
  readonly #path: unknown;
  /** The next entry is the last. Undefined once closed. */
  #unread: unknown[] | undefined;

  constructor(path: unknown, entries: unknown[]) {
    this.#path = path;
    this.#unread = entries.reverse();
  }

  get path(): unknown {
    return this.#path;
  }

  #requireOpen(): unknown[] {
    if (this.#unread === undefined) throw codedError(Error, 'ERR_DIR_CLOSED', 'Directory handle was closed');
    return this.#unread;
  }

  readSync(): unknown {
    return this.#requireOpen().pop() ?? null;
  }

  read(callback?: unknown): Promise<unknown> | void {
    return promisedOrCalledBack(() => this.readSync(), callback);
  }

  closeSync(): void {
    this.#requireOpen();
    this.#unread = undefined;
  }

  close(callback?: unknown): Promise<unknown> | void {
    return promisedOrCalledBack(() => this.closeSync(), callback);
  }

  async *entries(): AsyncGenerator<unknown> {
    try {
      for (let entry = await this.read(); entry !== null; entry = await this.read()) yield entry;
    } finally {
      await this.close();
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown> {
    return this.entries();
  }
}

export function opendirSync(path: unknown, options?: unknown): Dir {
  const { encoding, recursive, bufferSize = 1 } = isObject(options) ? options : ({ encoding: options } as Members);
  requireInteger('options.bufferSize', bufferSize, 1, MAX_BUFFER_SIZE);
  try {
    return new Dir(
      toHostFile(path),
      runNow('readdir', [path, { encoding, recursive, withFileTypes: true }]) as unknown[],
    );
  } catch (error) {
    if (isObject(error) && error.syscall === 'scandir') {
      for (const key of ['syscall', 'message', 'stack']) error[key] = String(error[key]).replace('scandir', 'opendir');
    }
    throw error;
  }
}

export function opendir(path: unknown, options: unknown, callback?: unknown): void {
  if (typeof options === 'function') return opendir(path, undefined, options);
  requireFunction('callback', callback);
  later(() => opendirSync(path, options), callback);
}

export function opendirPromised(path: unknown, options?: unknown): Promise<unknown> {
  return promised(() => opendirSync(path, options));
}
