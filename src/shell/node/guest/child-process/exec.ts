/** `exec` and `execFile`, which gather a child's output. */
import { Buffer } from '../buffer';
import { codedError, outOfRange, requireFunction, requireInteger } from '../errors';
import type { Socket } from '../stream/relay';
import { setTimeout } from '../timers';
import { requestOf, shellOptionsOf } from './arguments';
import { spawn, type ChildProcess } from './child';

const USUAL_MAX_BUFFER = 1 << 20;

/** Gives a function that gives all that has come. */
function gather(stream: Socket, encoding: unknown, most: number, onOverflow: () => void): () => string | Buffer {
  const chunks: (string | Buffer)[] = [];
  let room = most;
  if (Buffer.isEncoding(encoding)) stream.setEncoding(encoding);
  stream.on('data', (chunk: string | Buffer) => {
    const size = typeof chunk === 'string' ? Buffer.byteLength(chunk, stream.readableEncoding) : chunk.length;
    chunks.push(size > room ? (chunk.slice(0, Math.max(room, 0)) as Buffer) : chunk);
    if ((room -= size) < 0) onOverflow();
  });
  return () => (stream.readableEncoding ? chunks.join('') : Buffer.concat(chunks as Buffer[]));
}

export function execFile(givenFile: unknown, ...rest: unknown[]): ChildProcess {
  const callbackAt = rest.findIndex((each) => typeof each === 'function');
  const [givenArgs, givenOptions, callback = rest[callbackAt]] = callbackAt < 0 ? rest : rest.slice(0, callbackAt);
  if (callback !== undefined && callback !== null) requireFunction('callback', callback);
  const { file, args, options } = requestOf(givenFile, givenArgs, givenOptions ?? undefined);
  const { encoding = 'utf8', timeout, maxBuffer = USUAL_MAX_BUFFER, killSignal = 'SIGTERM' } = options;
  if (timeout !== undefined && timeout !== null) requireInteger('timeout', timeout, 0, Number.MAX_SAFE_INTEGER);
  if (!(typeof maxBuffer === 'number' && maxBuffer >= 0))
    throw outOfRange('options.maxBuffer', 'a positive number', maxBuffer);

  const child = spawn(file, args, { ...options, timeout: undefined, stdio: undefined });
  let failure: Error | undefined;
  let hasEnded = false;
  const closeOutputs = () => child.stdio.slice(1).forEach((stream) => stream!.destroy());
  const stop = () => (closeOutputs(), child.kill(killSignal));
  const timer = timeout ? setTimeout(stop, timeout) : undefined;
  const [stdout, stderr] = (['stdout', 'stderr'] as const).map((name) =>
    gather(child[name]!, encoding, maxBuffer, () => {
      failure ??= codedError(RangeError, 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER', `${name} maxBuffer length exceeded`);
      stop();
    }),
  );

  function end(code?: number | null, signal?: string | null): void {
    if (hasEnded) return;
    hasEnded = true;
    timer?.close();
    const cmd = [file, ...args].join(' ');
    if (failure === undefined && (code !== 0 || signal !== null))
      failure = Object.assign(new Error(`Command failed: ${cmd}\n${stderr()}`), { code, killed: child.killed, signal });
    (callback as Callback | undefined)?.(failure ? Object.assign(failure, { cmd }) : null, stdout(), stderr());
  }

  return child.on('close', end).on('error', (error: Error) => {
    failure = error;
    closeOutputs();
    end();
  });
}

export function exec(command: unknown, options?: unknown, callback?: unknown): ChildProcess {
  if (typeof options === 'function') return exec(command, undefined, options);
  return execFile(command, [], shellOptionsOf(command, options), callback);
}

/** What `util.promisify` makes of them. */
export function promised(name: 'exec' | 'execFile', [first, ...rest]: unknown[]): Promise<unknown> {
  let settle: Callback;
  const promise = new Promise((resolve, reject) => {
    settle = (error, stdout, stderr) =>
      error ? reject(Object.assign(error, { stdout, stderr })) : resolve({ stdout, stderr });
  });
  const child = name === 'exec' ? exec(first, rest[0], settle!) : execFile(first, ...rest, settle!);
  return Object.assign(promise, { child });
}
