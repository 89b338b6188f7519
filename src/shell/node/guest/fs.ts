/** https://nodejs.org/api/fs.html */
import { FILE_OPERATIONS, type FileOperation } from '../protocol/files-protocol';
import { addRefusals, requireFunction } from './errors';
import { defineNamed, hasFilter, later, runLater, runNow, toHostFile, withoutThrowIfNoEntry } from './fs/operations';
import { defineLazily } from './lazy';

const DESCRIPTOR_FUNCTIONS = ['read', 'write', 'close', 'readv', 'readvSync', 'writev', 'writevSync'];

const loadStreams = () => require<typeof import('./fs/streams')>('./fs/streams');
const loadResults = () => require<typeof import('./fs/results')>('./fs/results');
const loadDirectory = () => require<typeof import('./fs/directory')>('./fs/directory');
const loadCopy = () => require<typeof import('./fs/copy')>('./fs/copy');
const loadDescriptors = () => require<typeof import('./fs/descriptors')>('./fs/descriptors');
const loadWatch = () => require<typeof import('./fs/watch')>('./fs/watch');

function existsSync(path: unknown): boolean {
  try {
    return engine.ask('fileExists', typeof path === 'string' ? path : toHostFile(path));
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

export const fs: Members = {
  exists,
  existsSync,
  createReadStream: (path: unknown, options?: unknown) => new (loadStreams().ReadStream)(path, options),
  createWriteStream: (path: unknown, options?: unknown) => new (loadStreams().WriteStream)(path, options),
  opendir: (path: unknown, options: unknown, callback?: unknown) => loadDirectory().opendir(path, options, callback),
  opendirSync: (path: unknown, options?: unknown) => loadDirectory().opendirSync(path, options),
  watch: (path: unknown, options?: unknown, listener?: unknown) => loadWatch().watch(path, options, listener),
  watchFile: (path: unknown, options: unknown, listener?: unknown) => loadWatch().watchFile(path, options, listener),
  unwatchFile: (path: unknown, listener?: unknown) => loadWatch().unwatchFile(path, listener),
  openAsBlob: async (path: unknown, options?: unknown) =>
    new (require<typeof import('./web/blob')>('./web/blob').Blob)([runNow('readFile', [path])], options),
  // Linux has no such call, so Node has none there.
  lchmod: undefined,
  lchmodSync: undefined,
  F_OK: 0,
  R_OK: 4,
  W_OK: 2,
  X_OK: 1,
};

for (const name of Object.keys(FILE_OPERATIONS) as FileOperation[]) {
  if (name === 'nativeRealpath') continue;
  defineNamed(fs, `${name}Sync`, syncForm(name));
  if (!DESCRIPTOR_FUNCTIONS.includes(name)) defineNamed(fs, name, callbackForm(name));
}
for (const name of DESCRIPTOR_FUNCTIONS)
  defineLazily(fs, { [name]: () => loadDescriptors().descriptorFunctions[name] });
(fs.realpath as Members).native = callbackForm('nativeRealpath');
(fs.realpathSync as Members).native = syncForm('nativeRealpath');
addRefusals(fs, 'fs', '_toUnixTimestamp');
defineLazily(fs, {
  Stats: () => loadResults().Stats,
  Dirent: () => loadResults().Dirent,
  Dir: () => loadDirectory().Dir,
  ReadStream: () => loadStreams().ReadStream,
  WriteStream: () => loadStreams().WriteStream,
  FileReadStream: () => loadStreams().ReadStream,
  FileWriteStream: () => loadStreams().WriteStream,
  constants: () => engine.ask('fileConstants'),
  promises: () => require<typeof import('./fs/promises')>('./fs/promises').fsPromises,
});
