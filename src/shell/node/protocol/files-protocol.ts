/** The file system. */

/** Each is the name of a function of `fs`, less its `Sync`. */
export const FILE_OPERATIONS = [
  'access',
  'appendFile',
  'chmod',
  'close',
  'copyFile',
  'cp',
  'fstat',
  'fsync',
  'ftruncate',
  'link',
  'lstat',
  'mkdir',
  'mkdtemp',
  'open',
  'read',
  'readdir',
  'readFile',
  'readlink',
  'realpath',
  'rename',
  'rm',
  'rmdir',
  'stat',
  'symlink',
  'truncate',
  'unlink',
  'utimes',
  'write',
  'writeFile',
] as const;

export type FileOperation = (typeof FILE_OPERATIONS)[number];

export interface FileCalls {
  fileOperation(name: FileOperation, ...values: unknown[]): unknown;
  fileConstants(): Record<string, number>;
}
