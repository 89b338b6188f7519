/** The file system. */
import type { ChannelNumber } from './channel-protocol';

/** The name of each function of `fs`, less its `Sync`, and how many of its first arguments are paths or descriptors. */
export const FILE_OPERATIONS = {
  access: 1,
  appendFile: 1,
  chmod: 1,
  chown: 1,
  close: 1,
  copyFile: 2,
  cp: 2,
  fchmod: 1,
  fchown: 1,
  fdatasync: 1,
  fstat: 1,
  fsync: 1,
  ftruncate: 1,
  futimes: 1,
  lchown: 1,
  link: 2,
  lstat: 1,
  lutimes: 1,
  mkdir: 1,
  mkdtemp: 1,
  /** Stands for `realpath.native`. */
  nativeRealpath: 1,
  open: 1,
  read: 1,
  readdir: 1,
  readFile: 1,
  readlink: 1,
  realpath: 1,
  rename: 2,
  rm: 1,
  rmdir: 1,
  stat: 1,
  statfs: 1,
  symlink: 2,
  truncate: 1,
  unlink: 1,
  utimes: 1,
  write: 1,
  writeFile: 1,
} as const;

export type FileOperation = keyof typeof FILE_OPERATIONS;

export interface FileCalls {
  fileOperation(name: FileOperation, ...values: unknown[]): unknown;
  fileExists(path: unknown): boolean;
  /** Whether a path or a descriptor is of a pipe or a device, which may keep its user waiting. */
  mayWait(file: unknown): boolean;
  /** On Node's pool of threads. Gives the event `done`, with an error or the result, and after a read, a copy of the buffer. */
  startFileOperation(channel: ChannelNumber, name: FileOperation, ...values: unknown[]): void;
  /** Throws what the operation would throw for its arguments alone. It touches no file. */
  checkFileArguments(name: FileOperation, ...values: unknown[]): void;
  fileConstants(): Record<string, number>;
}
