/** The objects that `fs` gives, made from the host's plain data. */
import type { FileOperation } from '../../protocol/files-protocol';
import { isObject, isUint8Array } from '../types';

const FILE_TYPE_BITS = 0o170000;
/** For each test, the bits of a mode and libuv's number for the type of a directory's entry. */
const FILE_TYPES = {
  isFile: [0o100000, 1],
  isDirectory: [0o040000, 2],
  isSymbolicLink: [0o120000, 3],
  isFIFO: [0o010000, 4],
  isSocket: [0o140000, 5],
  isCharacterDevice: [0o020000, 6],
  isBlockDevice: [0o060000, 7],
};

const entryType = Symbol('type');

export class Stats {}
class BigIntStats {}
class StatFs {}
export class Dirent {}

for (const [name, [bits, type]] of Object.entries(FILE_TYPES)) {
  (Stats.prototype as Members)[name] = (BigIntStats.prototype as Members)[name] = function (this: { mode: number }) {
    return (Number(this.mode) & FILE_TYPE_BITS) === bits;
  };
  (Dirent.prototype as Members)[name] = function (this: Members) {
    return this[entryType] === type;
  };
}

/** A host may give the directory under either name. */
function newDirent({ name, type, path, parentPath = path }: Members): Dirent {
  const directory = fromHostResult('readdir', parentPath);
  return Object.assign(new Dirent(), {
    name: fromHostResult('readdir', name),
    parentPath: directory,
    path: directory,
    [entryType]: FILE_TYPES[type as 'isFile']?.[1] ?? 0,
  });
}

export function fromHostResult(operation: FileOperation, result: unknown): unknown {
  if (isUint8Array(result)) return require<typeof import('../buffer')>('../buffer').adopt(result);
  if (Array.isArray(result)) return result.map((each) => fromHostResult(operation, each));
  if (!isObject(result)) return result;
  if (operation === 'readdir') return newDirent(result);
  if (operation === 'statfs') return Object.assign(new StatFs(), result);
  return Object.assign(typeof result.size === 'bigint' ? new BigIntStats() : new Stats(), result);
}
