/** https://nodejs.org/api/fs.html#class-filehandle */
import type { FileOperation } from '../../protocol/files-protocol';
import { coreExports } from '../core';
import { EventEmitter } from '../events';
import { descriptorFunctions } from './descriptors';
import { runPromised } from './operations';
import { writeAll } from './promises';

const CLOSED = -1;
const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

/** Each method that is an operation on the descriptor, and the system call that a closed handle's error names. */
const OPERATIONS: Record<string, FileOperation> = {
  chmod: 'fchmod',
  chown: 'fchown',
  datasync: 'fdatasync',
  sync: 'fsync',
  readFile: 'readFile',
  stat: 'fstat',
  truncate: 'ftruncate',
  utimes: 'futimes',
};

const loadStreams = () => require<typeof import('./streams')>('./streams');

export class FileHandle extends EventEmitter {
  #descriptor: number;
  #closing: Promise<unknown> | undefined;
  /** Closing waits for these. */
  readonly #running = new Set<Promise<unknown>>();

  static {
    const methods = this.prototype as unknown as Members;
    const define = (name: string, syscall: string, start: (descriptor: number, values: unknown[]) => unknown) => {
      methods[name] = function (this: FileHandle, ...values: unknown[]) {
        return this.#run(syscall, (descriptor) => start(descriptor, values));
      };
    };
    for (const [name, operation] of Object.entries(OPERATIONS)) {
      define(name, operation, (descriptor, values) => runPromised(operation, [descriptor, ...values]));
    }
    for (const name of ['writeFile', 'appendFile']) {
      define(name, 'writeFile', (descriptor, [data, options]) => writeAll(descriptor, data, options));
    }
    for (const name of ['read', 'write', 'readv', 'writev']) {
      define(name, name, async (descriptor, values) => {
        const promised = (descriptorFunctions[name] as Record<symbol, Callback>)[PROMISIFIED];
        const [count, data] = Object.entries((await promised(descriptor, ...values)) as Members);
        return { __proto__: null, [count[0]]: count[1], [name.endsWith('v') ? 'buffers' : 'buffer']: data[1] };
      });
    }
  }

  constructor(descriptor: number) {
    super();
    this.#descriptor = descriptor;
  }

  get fd(): number {
    return this.#descriptor;
  }

  close = (): Promise<unknown> => {
    if (this.#closing !== undefined) return this.#closing;
    const descriptor = this.#descriptor;
    this.#descriptor = CLOSED;
    this.#closing = Promise.allSettled(this.#running).then(() => runPromised('close', [descriptor]));
    this.emit('close');
    return this.#closing;
  };

  createReadStream(options?: object): object {
    return new (loadStreams().ReadStream)(undefined, { ...options, fd: this });
  }

  createWriteStream(options?: object): object {
    return new (loadStreams().WriteStream)(undefined, { ...options, fd: this });
  }

  readLines(options?: object): unknown {
    const { createInterface } = coreExports<{ createInterface: Callback }>('readline');
    return createInterface({ input: this.createReadStream(options), crlfDelay: Infinity });
  }

  readableWebStream(): object {
    const stream = this.createReadStream({ autoClose: false });
    return require<typeof import('../stream/web')>('../stream/web').readableToWeb(stream as never);
  }

  async #run(syscall: string, start: (descriptor: number) => unknown): Promise<unknown> {
    if (this.#descriptor === CLOSED) throw Object.assign(new Error('file closed'), { code: 'EBADF', syscall });
    const running = start(this.#descriptor) as Promise<unknown>;
    this.#running.add(running);
    try {
      return await running;
    } finally {
      this.#running.delete(running);
    }
  }
}
