/** The host's side of `fs`. */
import fs from 'node:fs';
import { sleep, type Output } from '../output';
import type { Shell } from '../shell';
import { FILE_OPERATIONS, type FileCalls, type FileOperation } from './protocol';

const FILE_TYPE_TESTS = [
  'isFile',
  'isDirectory',
  'isSymbolicLink',
  'isBlockDevice',
  'isCharacterDevice',
  'isFIFO',
  'isSocket',
] as const;

const LOOKING: readonly FileOperation[] = [
  'access',
  'lstat',
  'nativeRealpath',
  'readdir',
  'readlink',
  'realpath',
  'stat',
  'statfs',
];

/** No file can be at this path, or open under this descriptor. */
const NO_PATH = '/dev/null/none';
const NO_DESCRIPTOR = 2 ** 31 - 1;

function syncFunction(name: FileOperation): (...values: never[]) => unknown {
  return name === 'nativeRealpath' ? fs.realpathSync.native : fs[`${name}Sync`];
}

/** Puts nothing in the place of a file. What Node would refuse stays as it is. */
function disarmed(file: unknown): unknown {
  if (typeof file === 'number')
    return Number.isInteger(file) && file >= 0 && file < NO_DESCRIPTOR ? NO_DESCRIPTOR : file;
  if (typeof file === 'string') return file.includes('\0') ? file : NO_PATH;
  return file instanceof Uint8Array && !file.includes(0) ? NO_PATH : file;
}

/** Node checks the arguments before it asks the system, so a call that is bound to fail there tests just them. */
function checkFileArguments(name: FileOperation, ...values: unknown[]): void {
  const harmless = values.map((value, index) => (index < FILE_OPERATIONS[name] ? disarmed(value) : value));
  try {
    Reflect.apply(syncFunction(name), fs, harmless);
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) return;
    // A file of the wrong type fails the same check as its stand-in, and the message then quotes the true one.
    if ((error as NodeJS.ErrnoException).code === 'ERR_INVALID_ARG_TYPE') Reflect.apply(syncFunction(name), fs, values);
    throw error;
  }
}

/** Some of Node's functions take a path's bytes only as a Buffer. */
function withBuffers(values: unknown[]): unknown[] {
  return values.map((value) =>
    value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value,
  );
}

function asPlainData(result: unknown): unknown {
  if (Array.isArray(result)) return result.map(asPlainData);
  if (result instanceof fs.Dirent) return { ...result, type: FILE_TYPE_TESTS.find((test) => result[test]()) };
  if (typeof result !== 'object' || result instanceof Uint8Array) return result;
  if (!('atime' in result!)) return { ...result };
  const { atime, mtime, ctime, birthtime } = result as fs.Stats;
  return { ...result, atime, mtime, ctime, birthtime };
}

export function createFileCalls(shell: Shell): FileCalls {
  const outputs: Record<number, Output | undefined> = { 1: shell.stdout, 2: shell.stderr };

  /** A descriptor that another process has made non-blocking is waited for. */
  function perform(name: FileOperation, values: unknown[]): unknown {
    for (;;) {
      try {
        return Reflect.apply(syncFunction(name), fs, values);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        sleep(1);
        shell.guest.checkDeadline();
      }
    }
  }

  return {
    fileOperation(name, ...values) {
      const [file, data] = values;
      const isWholeWrite = (name === 'write' || name === 'writeFile') && values.length === 2;
      const output = isWholeWrite && typeof file === 'number' ? outputs[file] : undefined;
      if (output && (typeof data === 'string' || data instanceof Uint8Array)) {
        output.write(data);
        return name === 'write' ? Buffer.byteLength(data) : undefined;
      }
      const isPlainRead = name === 'readFile' && typeof file === 'string' && !('flag' in Object(data));
      if (isPlainRead) shell.beforeReading(file);
      else if (!LOOKING.includes(name)) shell.guest.rehearsal?.cannotRepeat(`it calls fs.${name}`);
      // The operation may write to the same place, or wait for an answer to a prompt.
      shell.stdout.flush();
      return asPlainData(perform(name, withBuffers(values)));
    },
    checkFileArguments,
    fileConstants: () => ({ ...fs.constants }),
  };
}
