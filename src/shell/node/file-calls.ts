/** The host's side of `fs`. */
import fs from 'node:fs';
import { awaitReady, sleep, type Output } from '../output';
import type { Shell } from '../shell';
import type { Channels } from './channels';
import { errorDataOf } from './error-data';
import { asPlainData, withBuffers } from './file-data';
import { FILE_OPERATIONS, type FileCalls, type FileOperation } from './protocol';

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

const CHUNK_BYTES = 1 << 16;
const RETRY_MS = 5;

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

/** A pipe, a socket or a device may keep a reader or a writer waiting for ever. A disk does not. */
function mayWait(file: unknown): boolean {
  try {
    const path = withBuffers([file])[0] as fs.PathLike;
    const found = typeof file === 'number' ? fs.fstatSync(file) : fs.statSync(path, { throwIfNoEntry: false });
    return found !== undefined && !found.isFile() && !found.isDirectory();
  } catch {
    // The operation itself will say what is wrong.
    return false;
  }
}

export function createFileCalls(shell: Shell, channels: () => Channels): FileCalls {
  const { guest } = shell;
  const outputs: Record<number, Output | undefined> = { 1: shell.stdout, 2: shell.stderr };

  /** A descriptor that another process has made non-blocking is waited for. */
  function perform(name: FileOperation, values: unknown[]): unknown {
    for (;;) {
      try {
        return Reflect.apply(syncFunction(name), fs, values);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        sleep(1);
        guest.checkDeadline();
      }
    }
  }

  /** A whole file in pieces, so that neither a pause in its writer nor the time-out loses any. */
  function readAsItComes(file: fs.PathOrFileDescriptor, options: unknown): Buffer | string {
    const descriptor = typeof file === 'number' ? file : fs.openSync(file, fs.constants.O_NONBLOCK);
    const chunks: Buffer[] = [];
    try {
      do {
        awaitReady(descriptor, false, guest);
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        chunks.push(Buffer.from(chunk.subarray(0, perform('read', [descriptor, chunk]) as number)));
        guest.checkDeadline();
      } while (chunks.at(-1)!.length > 0);
    } finally {
      if (descriptor !== file) fs.closeSync(descriptor);
    }
    const encoding = typeof options === 'string' ? options : (options as { encoding?: string } | undefined)?.encoding;
    return encoding ? Buffer.concat(chunks).toString(encoding as BufferEncoding) : Buffer.concat(chunks);
  }

  function performInTime(name: FileOperation, values: unknown[]): unknown {
    const [file, options] = values;
    const isTimed = guest.remainingMs() !== undefined;
    if (name === 'readFile' && (isTimed || file === 0) && mayWait(file)) {
      checkFileArguments(name, ...values);
      return readAsItComes(file as fs.PathOrFileDescriptor, options);
    }
    if (name === 'read' && isTimed && typeof file === 'number' && mayWait(file)) awaitReady(file, false, guest);
    return perform(name, values);
  }

  function writeOutput(output: Output, data: string | Uint8Array): void {
    output.write(data);
    if (output.failure) throw output.failure;
  }

  return {
    fileOperation(name, ...values) {
      const [file, data] = values;
      const isWholeWrite = (name === 'write' || name === 'writeFile') && values.length === 2;
      const output = isWholeWrite && typeof file === 'number' ? outputs[file] : undefined;
      if (output && (typeof data === 'string' || data instanceof Uint8Array)) {
        writeOutput(output, data);
        return name === 'write' ? Buffer.byteLength(data) : undefined;
      }
      const isPlainRead = name === 'readFile' && typeof file === 'string' && !('flag' in Object(data));
      if (isPlainRead) shell.beforeReading(file);
      else if (!LOOKING.includes(name)) guest.rehearsal?.cannotRepeat(`it calls fs.${name}`);
      // The operation may write to the same place, or wait for an answer to a prompt.
      shell.stdout.flush();
      return asPlainData(performInTime(name, withBuffers(values)));
    },

    fileExists: (path) => fs.existsSync(withBuffers([path])[0] as fs.PathLike),
    mayWait: (file) => !(typeof file === 'number' && file in outputs) && mayWait(file),

    startFileOperation(channel, name, ...values) {
      channels().expectEvents(`calls fs.${name} on a pipe or a device`);
      // The guest's memory may be given to something else before the operation ends.
      const copies = values.map((value) => (value instanceof Uint8Array ? Buffer.from(value) : value));
      const start = () => Reflect.apply(fs[name as 'read'], fs, [...copies, finish]);
      const finish = (error: NodeJS.ErrnoException | null, result: unknown, bytes: unknown) => {
        if (error?.code === 'EAGAIN') setTimeout(() => channels().objectOf(channel) && start(), RETRY_MS);
        else channels().post(channel, 'done', error ? errorDataOf(error) : undefined, result, name === 'read' && bytes);
      };
      start();
      channels().open(channel, name);
    },

    checkFileArguments,
    fileConstants: () => ({ ...fs.constants }),
  };
}
