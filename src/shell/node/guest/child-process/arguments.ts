/** What the ways of starting a child share. The host checks the values of the options. */
import { codedError, invalidValue, requireObject, requireString, wrongType } from '../errors';
import { toHostFile } from '../fs/operations';
import { process } from '../process';
import { isObject } from '../types';

export interface Request {
  readonly file: string;
  readonly args: string[];
  readonly options: Members;
}

const PASSED_OPTIONS = ['argv0', 'detached', 'uid', 'gid', 'shell', 'serialization'];
const STDIO_NAMES = ['pipe', 'ignore', 'inherit', 'overlapped'];

/** The arguments may be left out before the options. */
export function requestOf(file: unknown, args: unknown, options: unknown): Request {
  requireString('file', file);
  if (isObject(args) && !Array.isArray(args)) return requestOf(file, undefined, args);
  if (args !== undefined && args !== null && !Array.isArray(args)) throw wrongType('args', 'of type object', args);
  if (options !== undefined) requireObject('options', options);
  return { file, args: (args ?? []).map(String), options: { ...options } };
}

export function hostOptionsOf(options: Members): Members {
  const source = (options.env || (process as unknown as Members).env) as Members;
  const env: Members = {};
  // Inherited variables count too.
  for (const name in source) if (source[name] !== undefined) env[name] = `${source[name]}`;
  const known: Members = { env, cwd: toHostFile(options.cwd) };
  for (const name of PASSED_OPTIONS) if (options[name] !== undefined) known[name] = options[name];
  return known;
}

/** At least three entries: each 'pipe', 'ignore', 'inherit', 'ipc', a descriptor, or a stream that has none. */
export function stdioOf(stdio: unknown = 'pipe'): unknown[] {
  if (typeof stdio === 'string' && STDIO_NAMES.includes(stdio)) return stdioOf([stdio, stdio, stdio]);
  if (!Array.isArray(stdio)) throw invalidValue('stdio', stdio);
  if (stdio.indexOf('ipc') !== stdio.lastIndexOf('ipc'))
    throw codedError(Error, 'ERR_IPC_ONE_PIPE', 'Child process can have only one IPC pipe');
  return Array.from({ length: Math.max(stdio.length, 3) }, (_, index) => {
    const entry: unknown = stdio[index] ?? (index < 3 ? 'pipe' : 'ignore');
    if (isObject(entry)) return typeof entry.fd === 'number' ? entry.fd : entry;
    return entry === 'overlapped' ? 'pipe' : entry;
  });
}

/** A shell's command as the arguments of `execFile`. */
export function shellOptionsOf(command: unknown, options: unknown): Members {
  requireString('command', command);
  const given = { ...(options as Members) };
  return { ...given, shell: typeof given.shell === 'string' ? given.shell : true };
}
