/** The host's side of `fs`. */
import fs from 'node:fs';
import { sleep, type Output } from '../output';
import type { Shell } from '../shell';
import type { FileCalls, FileOperation } from './protocol';

const FILE_TYPE_TESTS = [
  'isFile',
  'isDirectory',
  'isSymbolicLink',
  'isBlockDevice',
  'isCharacterDevice',
  'isFIFO',
  'isSocket',
] as const;

const LOOKING: readonly FileOperation[] = ['access', 'lstat', 'readdir', 'readlink', 'realpath', 'stat'];

function asPlainData(result: unknown): unknown {
  if (Array.isArray(result)) return result.map(asPlainData);
  if (result instanceof fs.Dirent) return { ...result, type: FILE_TYPE_TESTS.find((test) => result[test]()) };
  if (typeof result !== 'object' || result instanceof Uint8Array) return result;
  const { atime, mtime, ctime, birthtime } = result as fs.Stats;
  return { ...result, atime, mtime, ctime, birthtime };
}

export function createFileCalls(shell: Shell): FileCalls {
  const outputs: Record<number, Output | undefined> = { 1: shell.stdout, 2: shell.stderr };

  /** A descriptor that another process has made non-blocking is waited for. */
  function perform(name: FileOperation, values: unknown[]): unknown {
    for (;;) {
      try {
        return Reflect.apply(fs[`${name}Sync`], fs, values);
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
      return asPlainData(perform(name, values));
    },
    fileConstants: () => ({ ...fs.constants }),
  };
}
