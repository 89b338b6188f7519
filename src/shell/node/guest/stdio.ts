/** `process.stdout`, `process.stderr` and `process.stdin`. As in Node, a write is complete when it returns. */
import type { ChannelNumber } from '../protocol/channel-protocol';
import type { OutputDescriptor } from '../protocol/process-protocol';
import { errorFrom } from './errors';
import { inputAndOutput } from './event-loop';
import type { EventName } from './events';
import { launch } from './launch';
import { sinkOfStream, standardOutputs } from './outputs';
import { Writable, type Done } from './stream';
import type { Socket } from './stream/relay';

const loadTty = () => require<typeof import('./stream/terminal')>('./stream/terminal');
const loadRelay = () => require<typeof import('./stream/relay')>('./stream/relay');

export class StandardOutput extends Writable {
  readonly _isStdio = true;

  constructor(readonly fd: number) {
    super({ decodeStrings: false });
  }

  _write(chunk: string | Uint8Array, encoding: string, done: Done): void {
    const isPlain = encoding === 'buffer' || encoding === 'utf8';
    const data = isPlain ? chunk : require<typeof import('./buffer')>('./buffer').Buffer.from(chunk, encoding);
    if (this.fd !== 1 && this.fd !== 2) return (engine.ask('fileOperation', 'writeFile', this.fd, data), done());
    const failure = engine.ask('write', this.fd, data);
    if (failure !== undefined) this.#endUnlessHeard();
    done(failure && errorFrom(failure));
  }

  /** It can never be closed. */
  override _destroy(error: unknown, done: Done): void {
    done(error);
    this._undestroy();
  }

  override emit(event: EventName, ...values: unknown[]): boolean {
    if (event === 'error' && (values[0] as Members)?.syscall === 'write') this.#endUnlessHeard();
    return super.emit(event, ...values);
  }

  /** Under `lazuli`, a program that does not listen ends quietly when its reader has gone. */
  #endUnlessHeard(): void {
    if (!launch.standsInForNode && this.listenerCount('error') === 0) engine.ask('giveUpOutput', this.fd as 1);
  }

  /** An output never keeps the program alive. */
  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}

/** The console writes through it from now on, so that a program can capture the output by replacing `write`. */
export function createStandardOutput(name: 'stdout' | 'stderr', descriptor: OutputDescriptor): StandardOutput {
  const isTerminal = engine.ask('terminal', descriptor) !== undefined;
  const stream = isTerminal ? new (loadTty().WriteStream)(descriptor) : new StandardOutput(descriptor);
  engine.ask('takeOutputFailures', descriptor);
  // As in Node, the console keeps the first failure from ending the program.
  const afterWrite = (error: unknown) => {
    if (error && !stream._writableState.errorEmitted && stream.listenerCount('error') === 0)
      stream.once('error', () => {});
  };
  standardOutputs[name] = { ...sinkOfStream(stream), write: (text) => stream.write(text, afterWrite) };
  engine.divertConsole();
  return stream;
}

export function openStandardInput(channel: ChannelNumber): void {
  engine.ask('openStandardInput', channel);
}

export function createStandardInput(): object {
  if (launch.threadId !== 0) return require<typeof import('./worker-threads')>('./worker-threads').createWorkersInput();
  const { Socket } = loadRelay();
  const isTerminal = engine.ask('terminal', 0) !== undefined;
  const stream: Socket = isTerminal
    ? new (loadTty().ReadStream)(0)
    : new Socket({ writable: false }, openStandardInput);
  // In the next turn, when the stream has done its reading ahead.
  stream.on('pause', () =>
    inputAndOutput.push(
      () => stream.readableFlowing || stream._readableState.readableListening || Socket.stopReading(stream),
    ),
  );
  return Object.assign(stream, { fd: 0 });
}
