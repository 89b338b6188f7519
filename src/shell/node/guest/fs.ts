/** https://nodejs.org/api/fs.html. Every operation blocks; the callback and promise forms only report later. */
import { FILE_OPERATIONS, type FileOperation } from '../protocol/files-protocol';
import { requireFunction } from './errors';
import { defineLazily } from './lazy';
import { bytesOf, isObject, isUint8Array } from './types';

const FILE_TYPE_BITS = 0o170000;
const FILE_TYPES = {
  isFIFO: 0o010000,
  isCharacterDevice: 0o020000,
  isDirectory: 0o040000,
  isBlockDevice: 0o060000,
  isFile: 0o100000,
  isSymbolicLink: 0o120000,
  isSocket: 0o140000,
};
/** The promise forms of these belong to a FileHandle. */
const DESCRIPTOR_OPERATIONS = ['open', 'close', 'read', 'write', 'fstat', 'fsync', 'ftruncate'];

const typeTest = Symbol('type');

class Stats {
  constructor(fields: Members) {
    Object.assign(this, fields);
  }
}

class Dirent {
  constructor({ type, ...fields }: Members) {
    Object.defineProperty(Object.assign(this, fields), typeTest, { value: type });
  }
}

for (const [name, bits] of Object.entries(FILE_TYPES)) {
  (Stats.prototype as Members)[name] = function (this: { mode: number }) {
    return (Number(this.mode) & FILE_TYPE_BITS) === bits;
  };
  (Dirent.prototype as Members)[name] = function (this: Members) {
    return this[typeTest] === name;
  };
}

function toHostArgument(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return bytesOf(value);
  if (!isObject(value) || value.protocol === undefined) return value;
  return require<typeof import('./url')>('./url').fileURLToPath(value);
}

function fromHostResult(result: unknown): unknown {
  if (isUint8Array(result)) return require<typeof import('./buffer')>('./buffer').adopt(result);
  if (Array.isArray(result)) return result.map(fromHostResult);
  if (!isObject(result)) return result;
  return 'name' in result ? new Dirent(result) : new Stats(result);
}

function runNow(name: FileOperation, values: unknown[]): unknown {
  return fromHostResult(engine.ask('fileOperation', name, ...values.map(toHostArgument)));
}

function runLater(name: FileOperation, values: unknown[], callback: Callback): void {
  require<typeof import('./event-loop')>('./event-loop').inputAndOutput.push(() => {
    let result: unknown;
    try {
      result = runNow(name, values);
    } catch (error) {
      return void callback(error);
    }
    if (name === 'read' || name === 'write') callback(null, result, values[1]);
    else if (result === undefined) callback(null);
    else callback(null, result);
  });
}

function existsSync(path: unknown): boolean {
  try {
    runNow('access', [path]);
    return true;
  } catch {
    return false;
  }
}

function createReadStream(path: unknown, options?: string | { encoding?: string }): object {
  const { ReadStream } = require<typeof import('./read-stream')>('./read-stream');
  const stream = new ReadStream(String(toHostArgument(path)));
  const encoding = typeof options === 'string' ? options : options?.encoding;
  return encoding ? stream.setEncoding(encoding) : stream;
}

export const fsPromises: Members = {};
export const fs: Members = { existsSync, createReadStream, Stats, Dirent, promises: fsPromises };

for (const name of FILE_OPERATIONS) {
  fs[`${name}Sync`] = (...values: unknown[]) => runNow(name, values);
  fs[name] = (...values: unknown[]) => {
    const callback = values.pop();
    requireFunction('cb', callback);
    runLater(name, values, callback);
  };
  if (DESCRIPTOR_OPERATIONS.includes(name)) continue;
  fsPromises[name] = (...values: unknown[]) =>
    new Promise((resolve, reject) =>
      runLater(name, values, (error, result) => (error ? reject(error) : resolve(result))),
    );
}
for (const name of ['realpath', 'realpathSync']) (fs[name] as Members).native = fs[name];
for (const module of [fs, fsPromises]) defineLazily(module, { constants: () => engine.ask('fileConstants') });
