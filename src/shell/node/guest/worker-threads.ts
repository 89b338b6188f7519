/** https://nodejs.org/api/worker_threads.html. Each worker has an engine of its own. */
import type { ErrorData, OutputDescriptor, WorkerSetup } from '../protocol/index';
import { Channel } from './channel';
import { addRefusals, codedError, errorFrom, unsupported, wrongType } from './errors';
import { lifecycle } from './event-loop';
import { EventEmitter } from './events';
import { launch } from './launch';
import { resolve } from './path';
import { process, standardStream } from './process';
import type { Done, Readable, Writable } from './stream';
import { isObject } from './types';
import { BroadcastChannel, MessageChannel, MessagePort, openParcel, receiveMessageOnPort } from './web/messaging';
import { sendParcel, untransferable } from './web/messaging';

/** What a worker is started with. */
interface Inheritance {
  readonly parentPort: MessagePort | null;
  /** Gives the chunks of its standard input, and then null. Without one that input is empty. */
  readonly inputPort?: MessagePort;
  readonly workerData: unknown;
  readonly environmentData: Map<unknown, unknown>;
  readonly resourceLimits: Members;
}

const SHARE_ENV = Symbol.for('nodejs.worker_threads.SHARE_ENV');

const isMainThread = launch.threadId === 0;
const inherited: Inheritance = isMainThread
  ? { parentPort: null, workerData: null, environmentData: new Map(), resourceLimits: {} }
  : (openParcel(...engine.ask('workerParcel'))[0] as Inheritance);

const loadStream = () => require<typeof import('./stream')>('./stream');
const loadThrown = () => require<typeof import('./serialization/thrown')>('./serialization/thrown');

function mainOf(filename: unknown, isCode: unknown): Pick<WorkerSetup, 'main' | 'kind'> {
  if (isCode) {
    if (typeof filename === 'string') return { main: filename, kind: 'code' };
    throw codedError(
      TypeError,
      'ERR_INVALID_ARG_VALUE',
      "The property 'options.eval' must be false when 'filename' is not a string. Received true",
    );
  }
  const { isUrl, fileURLToPath } = require<typeof import('./url')>('./url');
  if (isUrl(filename))
    return filename.protocol === 'data:'
      ? { main: `${filename}`, kind: 'url' }
      : { main: fileURLToPath(filename), kind: 'file' };
  if (typeof filename !== 'string') throw wrongType('filename', 'of type string or an instance of URL', filename);
  if (/^\.{0,2}\//.test(filename)) return { main: resolve(filename), kind: 'file' };
  const rule =
    "The worker script or module filename must be an absolute path or a relative path starting with './' or '../'.";
  throw codedError(TypeError, 'ERR_WORKER_PATH', `${rule} Received "${filename}"`);
}

function setupOf(filename: unknown, options: Members): WorkerSetup {
  const { argv = [], execArgv, env, resourceLimits } = options;
  if (env === SHARE_ENV) throw unsupported('worker_threads.SHARE_ENV');
  if (!Array.isArray(argv)) throw wrongType('options.argv', 'an instance of Array', argv);
  if (execArgv && !Array.isArray(execArgv)) throw wrongType('options.execArgv', 'an instance of Array', execArgv);
  const variables = Object.entries(env ?? (process as unknown as { env: object }).env);
  return {
    ...mainOf(filename, options.eval),
    argv: argv.map(String),
    execArgv: ((execArgv || process.execArgv) as unknown[]).map(String),
    environment: Object.fromEntries(variables.map(([name, value]) => [name, `${value}`])),
    maxHeapMb: (resourceLimits as Record<string, number> | undefined)?.maxOldGenerationSizeMb,
  };
}

function writableTo(port: MessagePort): Writable {
  const post = (chunk: Uint8Array | null, done: Done) => (port.postMessage(chunk && new Uint8Array(chunk)), done());
  return new (loadStream().Writable)({
    write: (chunk: Uint8Array, _encoding: unknown, done: Done) => post(chunk, done),
    final: (done: Done) => post(null, done),
  });
}

export function createWorkersInput(): Readable {
  const { inputPort } = inherited;
  const pass = (chunk: unknown) => (chunk === null && inputPort?.close(), stream.push(chunk));
  const stream = new (loadStream().Readable)({ read: () => (inputPort ? inputPort.on('message', pass) : pass(null)) });
  return stream;
}

class Worker extends EventEmitter {
  readonly resourceLimits: Members;
  readonly stdin: Writable | null;
  readonly #channel: Channel;
  readonly #port: MessagePort;
  /** The outputs that the program has asked to keep from the process's own. */
  readonly #isKept: Record<OutputDescriptor, boolean>;
  readonly #streams: { [descriptor in OutputDescriptor]?: Readable } = {};
  #threadId: number;

  constructor(filename: unknown, options: Members = {}) {
    super();
    const setup = setupOf(filename, options);
    this.resourceLimits = { ...(options.resourceLimits as Members) };
    this.#isKept = { 1: Boolean(options.stdout), 2: Boolean(options.stderr) };
    const { port1, port2 } = new MessageChannel();
    this.#port = port1.on('message', (value: unknown) => this.emit('message', value)).unref();
    this.#channel = new Channel('MessagePort', (event, ...values) => this.#take(event, ...(values as [never, never])));
    this.#channel.keepsAlive = true;
    const { workerData, transferList = [] } = options;
    const { environmentData } = inherited;
    const input = options.stdin ? new MessageChannel() : undefined;
    this.stdin = input ? writableTo(input.port1) : null;
    const ports = input ? [port2, input.port2] : [port2];
    const inheritance = {
      parentPort: port2,
      inputPort: input?.port2,
      workerData,
      environmentData,
      resourceLimits: this.resourceLimits,
    };
    this.#threadId = this.#channel.start((number) =>
      sendParcel(inheritance, [...ports, ...(transferList as [])], (...parcel) =>
        engine.ask('startWorker', number, setup, ...parcel),
      ),
    );
    process.nextTick(() => process.emit('worker', this));
  }

  get threadId(): number {
    return this.#threadId;
  }

  get stdout(): Readable {
    return this.#streamOf(1);
  }

  get stderr(): Readable {
    return this.#streamOf(2);
  }

  postMessage(value: unknown, transfer?: unknown): void {
    this.#port.postMessage(value, transfer);
  }

  terminate(): Promise<unknown> {
    if (!this.#channel.isOpen) return Promise.resolve();
    this.ref();
    engine.ask('stopWorker', this.#channel.number);
    return new Promise((resolve) => this.once('exit', resolve));
  }

  ref(): void {
    this.#channel.keepsAlive = true;
  }

  unref(): void {
    this.#channel.keepsAlive = false;
  }

  #streamOf(descriptor: OutputDescriptor): Readable {
    return (this.#streams[descriptor] ??= new (loadStream().Readable)({ read() {} }));
  }

  #take(event: string, first: never, second: never): void {
    if (event === 'online') this.emit('online');
    else if (event === 'output') this.#passOutput(first, second);
    else if (event === 'exit') this.#end(first);
    else {
      this.#takeLastMessages();
      this.emit('error', event === 'threw' ? loadThrown().readThrown(first) : errorFrom(first as ErrorData));
    }
  }

  #passOutput(descriptor: OutputDescriptor, data: string | Uint8Array): void {
    if (this.#isKept[descriptor] || this.#streams[descriptor]) this.#streamOf(descriptor).push(data);
    if (!this.#isKept[descriptor]) standardStream(descriptor).write(data);
  }

  /** They come by another way than the news of the worker's end, and must not be overtaken. */
  #takeLastMessages(): void {
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      this.emit('message', next.message);
    }
  }

  #end(code: number): void {
    this.#takeLastMessages();
    this.#channel.close();
    this.#threadId = -1;
    for (const stream of Object.values(this.#streams)) stream.push(null);
    this.emit('exit', code);
  }
}

addRefusals(Worker.prototype, 'Worker', 'getHeapSnapshot');

if (!isMainThread) lifecycle.passOnUncaught = (error) => engine.ask('reportToParent', loadThrown().writeThrown(error));

export const workerThreads = addRefusals(
  {
    isMainThread,
    threadId: launch.threadId,
    parentPort: inherited.parentPort,
    workerData: inherited.workerData,
    resourceLimits: inherited.resourceLimits,
    Worker,
    MessagePort,
    MessageChannel,
    BroadcastChannel,
    receiveMessageOnPort,
    SHARE_ENV,
    markAsUntransferable: (value: unknown) => void (isObject(value) && untransferable.add(value)),
    getEnvironmentData: (key: unknown) => inherited.environmentData.get(key),
    setEnvironmentData(key: unknown, value: unknown): void {
      if (value === undefined) inherited.environmentData.delete(key);
      else inherited.environmentData.set(key, value);
    },
  },
  'worker_threads',
  'moveMessagePortToContext postMessageToThread',
);
