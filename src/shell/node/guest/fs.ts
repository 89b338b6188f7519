/** https://nodejs.org/api/fs.html. Every operation blocks; the callback and promise forms only report later. */
import { FILE_OPERATIONS, type FileOperation } from '../protocol/files-protocol';
import { requireFunction, wrongType } from './errors';
import { later, runLater, runNow, runPromised } from './fs-operations';
import { defineLazily } from './lazy';
import { isObject } from './types';

const DESCRIPTOR_FUNCTIONS = ['read', 'write', 'close', 'readv', 'readvSync', 'writev', 'writevSync'];

const loadReadStream = () => require<typeof import('./fs-read-stream')>('./fs-read-stream').ReadStream;
const loadResults = () => require<typeof import('./fs-results')>('./fs-results');
const loadDirectory = () => require<typeof import('./fs-directory')>('./fs-directory');
const loadCopy = () => require<typeof import('./fs-copy')>('./fs-copy');
const loadDescriptors = () => require<typeof import('./fs-descriptors')>('./fs-descriptors');

/** The promise forms of these belong to a FileHandle. */
function concernsDescriptor(name: FileOperation): boolean {
  return name === 'open' || name[0] === 'f' || DESCRIPTOR_FUNCTIONS.includes(name);
}

function existsSync(path: unknown): boolean {
  try {
    runNow('access', [path]);
    return true;
  } catch {
    return false;
  }
}

function exists(path: unknown, callback: unknown): void {
  requireFunction('cb', callback);
  later(
    () => existsSync(path),
    (_error, found) => callback(found),
  );
}

Object.defineProperty(exists, Symbol.for('nodejs.util.promisify.custom'), {
  value: (path: unknown) => new Promise((resolve) => exists(path, resolve)),
});

function createReadStream(path: unknown, options?: unknown): object {
  return new (loadReadStream())(path, options);
}

function hasFilter(name: FileOperation, values: unknown[]): values is [unknown, unknown, Members] {
  return name === 'cp' && isObject(values[2]) && values[2].filter !== undefined;
}

/** Only the `Sync` forms have this option. */
function withoutThrowIfNoEntry(values: unknown[]): unknown[] {
  const [path, options] = values;
  return isObject(options) && options.throwIfNoEntry === false ? [path, { bigint: options.bigint }] : values;
}

function comesInChunks(data: unknown): data is AsyncIterable<unknown> {
  return isObject(data) && !ArrayBuffer.isView(data) && (Symbol.iterator in data || Symbol.asyncIterator in data);
}

async function writeChunks(path: unknown, chunks: AsyncIterable<unknown>, options: unknown, usualFlag: string) {
  const { flag, mode, encoding, flush, signal } = isObject(options) ? options : ({ encoding: options } as Members);
  const descriptor = await runPromised('open', [path, flag || usualFlag, mode]);
  try {
    for await (const chunk of chunks) runNow('writeFile', [descriptor, chunk, { encoding, signal }]);
    if (flush) runNow('fsync', [descriptor]);
  } finally {
    runNow('close', [descriptor]);
  }
}

function syncForm(name: FileOperation): Callback {
  return (...values) => (hasFilter(name, values) ? loadCopy().copyFilteredNow(...values) : runNow(name, values));
}

function callbackForm(name: FileOperation): Callback {
  return (...values) => {
    const callback = values.pop();
    requireFunction('cb', callback);
    if (!hasFilter(name, values)) return runLater(name, withoutThrowIfNoEntry(values), callback);
    // The callback runs outside the promise's job, so that what it throws is no rejection.
    const report = (error: unknown) =>
      later(
        () => undefined,
        () => callback(error),
      );
    loadCopy()
      .copyFilteredLater(...values)
      .then(() => report(null), report);
  };
}

function promiseForm(name: FileOperation): Callback {
  const usualFlag = name === 'writeFile' ? 'w' : name === 'appendFile' ? 'a' : undefined;
  return async (...values) => {
    if (typeof values[0] === 'number')
      throw wrongType('path', 'of type string or an instance of Buffer or URL', values[0]);
    if (hasFilter(name, values)) return loadCopy().copyFilteredLater(...values);
    if (usualFlag && comesInChunks(values[1])) return writeChunks(values[0], values[1], values[2], usualFlag);
    return runPromised(name, withoutThrowIfNoEntry(values));
  };
}

export const fsPromises: Members = {};
export const fs: Members = { exists, existsSync, createReadStream, promises: fsPromises };

function define(module: Members, name: string, operation: Callback): void {
  module[name] = Object.defineProperty(operation, 'name', { value: name });
}

for (const name of Object.keys(FILE_OPERATIONS) as FileOperation[]) {
  if (name === 'nativeRealpath') continue;
  define(fs, `${name}Sync`, syncForm(name));
  if (!DESCRIPTOR_FUNCTIONS.includes(name)) define(fs, name, callbackForm(name));
  if (!concernsDescriptor(name)) define(fsPromises, name, promiseForm(name));
}
for (const name of DESCRIPTOR_FUNCTIONS)
  defineLazily(fs, { [name]: () => loadDescriptors().descriptorFunctions[name] });
(fs.realpath as Members).native = callbackForm('nativeRealpath');
(fs.realpathSync as Members).native = syncForm('nativeRealpath');
define(fsPromises, 'realpath', promiseForm('nativeRealpath'));
Object.assign(fs, { F_OK: 0, R_OK: 4, W_OK: 2, X_OK: 1 });
defineLazily(fs, {
  Stats: () => loadResults().Stats,
  Dirent: () => loadResults().Dirent,
  Dir: () => loadDirectory().Dir,
  opendir: () => loadDirectory().opendir,
  opendirSync: () => loadDirectory().opendirSync,
  ReadStream: loadReadStream,
  constants: () => engine.ask('fileConstants'),
});
defineLazily(fsPromises, { opendir: () => loadDirectory().opendirPromised, constants: () => fs.constants });
