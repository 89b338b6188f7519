/** https://nodejs.org/api/fs.html#promises-api */
import { FILE_OPERATIONS, type FileOperation } from '../../protocol/files-protocol';
import { addRefusals, wrongType } from '../errors';
import { defineLazily } from '../lazy';
import { isObject } from '../types';
import type { FileHandle } from './handle';
import { defineNamed, hasFilter, runPromised, withoutThrowIfNoEntry } from './operations';

/** The promise forms of these, and of those that start with `f`, belong to a FileHandle. */
const OF_DESCRIPTORS = ['open', 'close', 'read', 'write'];

const loadHandle = () => require<typeof import('./handle')>('./handle').FileHandle;

function comesInChunks(data: unknown): data is AsyncIterable<unknown> {
  return isObject(data) && !ArrayBuffer.isView(data) && (Symbol.iterator in data || Symbol.asyncIterator in data);
}

function optionsOf(given: unknown): Members {
  return isObject(given) ? given : { encoding: given };
}

export async function writeAll(descriptor: unknown, data: unknown, options: unknown): Promise<void> {
  const { encoding, flush, signal } = optionsOf(options);
  for await (const chunk of comesInChunks(data) ? data : [data]) {
    await runPromised('writeFile', [descriptor, chunk, { encoding, signal }]);
  }
  if (flush) await runPromised('fsync', [descriptor]);
}

async function writeChunks(path: unknown, chunks: unknown, options: unknown, usualFlag: string): Promise<void> {
  const { flag, mode } = optionsOf(options);
  const descriptor = await runPromised('open', [path, flag || usualFlag, mode]);
  try {
    await writeAll(descriptor, chunks, options);
  } finally {
    await runPromised('close', [descriptor]);
  }
}

function isHandle(file: unknown): file is FileHandle & Record<string, Callback> {
  return isObject(file) && typeof file.fd === 'number' && file instanceof loadHandle();
}

function promiseForm(name: FileOperation): Callback {
  const usualFlag = name === 'writeFile' ? 'w' : name === 'appendFile' ? 'a' : undefined;
  return async (...values) => {
    const [file, ...rest] = values;
    if (typeof file === 'number') throw wrongType('path', 'of type string or an instance of Buffer or URL', file);
    if ((usualFlag || name === 'readFile') && isHandle(file)) return file[name](...rest);
    if (hasFilter(name, values)) return require<typeof import('./copy')>('./copy').copyFilteredLater(...values);
    if (usualFlag && comesInChunks(rest[0])) return writeChunks(file, rest[0], rest[1], usualFlag);
    return runPromised(name, withoutThrowIfNoEntry(values));
  };
}

export const fsPromises: Members = {
  async open(path: unknown, flags?: unknown, mode?: unknown): Promise<FileHandle> {
    return new (loadHandle())((await runPromised('open', [path, flags ?? 'r', mode])) as number);
  },
  opendir: (path: unknown, options?: unknown) =>
    require<typeof import('./directory')>('./directory').opendirPromised(path, options),
  watch: (path: unknown, options?: unknown) => require<typeof import('./watch')>('./watch').watchInTurn(path, options),
};

for (const name of Object.keys(FILE_OPERATIONS) as FileOperation[]) {
  if (name[0] === 'f' || OF_DESCRIPTORS.includes(name) || name === 'realpath') continue;
  defineNamed(fsPromises, name === 'nativeRealpath' ? 'realpath' : name, promiseForm(name));
}
addRefusals(fsPromises, 'fs.promises', 'lchmod');
defineLazily(fsPromises, { constants: () => require<typeof import('../fs')>('../fs').fs.constants });
