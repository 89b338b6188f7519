/** https://nodejs.org/api/child_process.html#class-childprocess */
import type { ErrorData, StdioEntry } from '../../protocol/channel-protocol';
import { AbortError, requireSignal } from '../abort';
import { Channel, newChannelNumber } from '../channel';
import { codedError, errorFrom, invalidValue, requireInteger, requireString } from '../errors';
import { ticks } from '../event-loop';
import { EventEmitter } from '../events';
import { toHostFile } from '../fs/operations';
import { launch } from '../launch';
import { process } from '../process';
import { Socket } from '../stream/relay';
import { setTimeout } from '../timers';
import { isObject } from '../types';
import { hostOptionsOf, requestOf, stdioOf, type Request } from './arguments';
import { connectToChild } from './peer';

/** A fork must not run its parent's code again. */
const CODE_FLAGS = ['-e', '--eval', '-p', '--print', '-pe'];

/** The pipes that another child reads. */
const passedOn = new WeakSet<Socket>();

export class ChildProcess extends EventEmitter {
  connected = false;
  signalCode: string | null = null;
  exitCode: number | null = null;
  killed = false;
  spawnfile: string | null = null;
  spawnargs: string[] = [];
  pid: number | undefined;
  stdin: Socket | null = null;
  stdout: Socket | null = null;
  stderr: Socket | null = null;
  stdio: (Socket | null)[] = [];
  #channel: Channel | undefined;
  /** The process itself, and each of its outputs. */
  #closesAwaited = 1;

  static start({ file, args, options }: Request): ChildProcess {
    const child = new ChildProcess();
    const entries = stdioOf(options.stdio);
    const hostOptions = hostOptionsOf(options);
    const sockets = entries.map((entry, index) =>
      entry === 'pipe' ? new Socket({ readable: index > 0, writable: index === 0 || index > 2 }) : null,
    );
    const peer = newChannelNumber();
    const channel = new Channel('ProcessWrap', (event, ...values) => child.#take(event, ...(values as [never, never])));
    try {
      const stdio = entries.map((entry, index) => hostEntryOf(entry, sockets[index]));
      Object.assign(child, engine.ask('spawn', channel.number, peer, file, args, { ...hostOptions, stdio }));
    } catch (error) {
      channel.close();
      for (const socket of sockets) socket?.destroy();
      throw error;
    }
    child.#channel = channel;
    child.ref();
    child.stdio = sockets;
    [child.stdin, child.stdout, child.stderr] = sockets;
    for (const socket of sockets.slice(1)) {
      if (socket === null) continue;
      child.#awaitClose(socket, 'close');
      // Soon, and not now, as the program may first give it to another child.
      ticks.push(() => socket.readableFlowing === null && socket.read(0));
    }
    if (entries.includes('ipc')) {
      connectToChild(child, peer, options.serialization === 'advanced');
      child.#awaitClose(child, 'disconnect');
    }
    return child;
  }

  kill(signal: unknown = 'SIGTERM'): boolean {
    const isSent = Boolean(this.#channel?.isOpen && engine.ask('signalChild', this.#channel.number, signal));
    this.killed ||= isSent;
    return isSent;
  }

  [Symbol.dispose](): void {
    if (!this.killed) this.kill();
  }

  ref(): void {
    if (this.#channel) this.#channel.keepsAlive = true;
  }

  unref(): void {
    if (this.#channel) this.#channel.keepsAlive = false;
  }

  #awaitClose(emitter: InstanceType<typeof EventEmitter>, event: string): void {
    this.#closesAwaited++;
    emitter.once(event, () => ticks.push(() => this.#noteClose()));
  }

  #noteClose(): void {
    if (--this.#closesAwaited === 0) this.emit('close', this.exitCode, this.signalCode);
  }

  #take(event: string, first: never, signal: string | null): void {
    if (event === 'spawn') return void this.emit('spawn');
    const error = event === 'error' ? (errorFrom(first as ErrorData) as Error & { errno: number }) : undefined;
    if (error && this.pid !== undefined) return void this.emit('error', error);
    this.exitCode = error ? error.errno : first;
    this.signalCode = signal ?? null;
    this.#channel!.close();
    this.stdin?.destroy();
    // What nobody has read is let go, or the streams would never close.
    ticks.push(() => {
      for (const socket of this.stdio)
        if (socket?.readable && !socket._readableState.readableListening && !passedOn.has(socket)) socket.resume();
    });
    if (error) this.emit('error', error);
    else this.emit('exit', this.exitCode, this.signalCode);
    this.#noteClose();
  }
}

function hostEntryOf(entry: unknown, socket: Socket | null): StdioEntry {
  if (socket !== null) return { pipe: Socket.relayOf(socket).channel.number };
  if (entry instanceof Socket) {
    passedOn.add(entry);
    return { stream: Socket.relayOf(entry.pause()).channel.number };
  }
  if (isObject(entry)) throw invalidValue('stdio', entry);
  return entry as StdioEntry;
}

export function spawn(file: unknown, args?: unknown, options?: unknown): ChildProcess {
  const request = requestOf(file, args, options);
  const { timeout, signal, killSignal } = request.options;
  if (timeout !== undefined && timeout !== null) requireInteger('timeout', timeout, 0, Number.MAX_SAFE_INTEGER);
  requireSignal('options.signal', signal);
  const child = ChildProcess.start(request);
  if (timeout) {
    const timer = setTimeout(() => child.kill(killSignal ?? undefined), timeout);
    child.once('exit', () => timer.close());
  }
  if (signal) {
    const abort = () => child.kill(killSignal ?? undefined) && child.emit('error', new AbortError(signal.reason));
    if (signal.aborted) ticks.push(abort);
    else signal.addEventListener('abort', abort, { once: true });
    child.once('exit', () => signal.removeEventListener('abort', abort));
  }
  return child;
}

function withoutCode(execArgv: readonly string[]): string[] {
  const isCode = (word: string, index: number) =>
    CODE_FLAGS.includes(word.split('=')[0]) || CODE_FLAGS.includes(execArgv[index - 1]);
  return execArgv.filter((word, index) => !isCode(word, index));
}

/** The child is always `lazuli-node`, which takes its arguments as Node does. */
export function fork(modulePath: unknown, givenArgs?: unknown, givenOptions?: unknown): ChildProcess {
  const path = toHostFile(modulePath);
  requireString('modulePath', path);
  const { args, options } = requestOf(path, givenArgs, givenOptions ?? undefined);
  const { execPath, execArgv, silent, stdio = silent ? 'pipe' : 'inherit' } = options;
  const entries = typeof stdio === 'string' ? [...stdioOf(stdio), 'ipc'] : stdioOf(stdio);
  if (!entries.includes('ipc')) {
    const message = "Forked processes must have an IPC channel, missing value 'ipc' in options.stdio";
    throw codedError(Error, 'ERR_CHILD_PROCESS_IPC_REQUIRED', message);
  }
  const flags = (execArgv as string[] | undefined) ?? withoutCode(process.execArgv);
  const command = !execPath || execPath === process.execPath ? launch.nodeCommand : execPath;
  return spawn(command, [...flags, path, ...args], { ...options, stdio: entries, shell: false });
}
