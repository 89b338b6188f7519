/**
 * Runs an operation of `fs` on the host. One that is not `Sync` is done in the loop's next turn, so that its callback
 * comes in the same order in every run. Only one that may have to wait, on a pipe or a device, goes to Node's threads.
 */
import { FILE_OPERATIONS, type FileOperation } from '../../protocol/files-protocol';
import { bytesOf, isObject, isUint8Array } from '../types';

const OPTIONS = ['encoding', 'flag', 'mode', 'flush', 'recursive', 'withFileTypes', 'bigint', 'throwIfNoEntry']
  .concat(['force', 'maxRetries', 'retryDelay', 'offset', 'length', 'position'])
  .concat(['dereference', 'errorOnExist', 'preserveTimestamps', 'verbatimSymlinks']);

/** These may wait for another process. */
const WAITING: readonly FileOperation[] = ['open', 'read', 'write', 'readFile', 'writeFile', 'appendFile'];

export function defineNamed(module: Members, name: string, operation: Callback): void {
  module[name] = Object.defineProperty(operation, 'name', { value: name });
}

export function hasFilter(name: FileOperation, values: unknown[]): values is [unknown, unknown, Members] {
  return name === 'cp' && isObject(values[2]) && values[2].filter !== undefined;
}

/** Only the `Sync` forms have this option. */
export function withoutThrowIfNoEntry(values: unknown[]): unknown[] {
  const [path, options] = values;
  return isObject(options) && options.throwIfNoEntry === false ? [path, { bigint: options.bigint }] : values;
}

/** A path or a descriptor, as the host takes it. */
export function toHostFile(file: unknown): unknown {
  if (!isObject(file) || file.href === undefined) return file;
  const { isUrl, fileURLToPath } = require<typeof import('../url')>('../url');
  return isUrl(file) ? fileURLToPath(file) : file;
}

/** Options may be inherited, and may sit among a program's own properties, which the host has no use for. */
function toHostOptions(options: Members): Members {
  const known: Members = {};
  for (const option of OPTIONS) if (options[option] !== undefined) known[option] = options[option];
  return known;
}

function toHostArguments(name: FileOperation, values: unknown[]): unknown[] {
  return values.map((value, index) => {
    if (index < FILE_OPERATIONS[name]) return toHostFile(value);
    if (!isObject(value) || isUint8Array(value)) return value;
    if (ArrayBuffer.isView(value)) return bytesOf(value);
    const isOptions = !Array.isArray(value) && engine.brandOf(value) === '';
    return isOptions ? toHostOptions(value) : value;
  });
}

function fromHost(name: FileOperation, result: unknown): unknown {
  return isObject(result) ? require<typeof import('./results')>('./results').fromHostResult(name, result) : result;
}

function run(name: FileOperation, hostValues: unknown[]): unknown {
  return fromHost(name, engine.ask('fileOperation', name, ...hostValues));
}

export function runNow(name: FileOperation, values: unknown[]): unknown {
  return run(name, toHostArguments(name, values));
}

/** Calls back with an error, or with null and any result. */
export function later(work: () => unknown, callback: Callback): void {
  require<typeof import('../event-loop')>('../event-loop').inputAndOutput.push(() => {
    let result: unknown;
    try {
      result = work();
    } catch (error) {
      return void callback(error);
    }
    if (result === undefined) callback(null);
    else callback(null, result);
  });
}

/** Throws if the options of `readFile` or its kin have a signal that has been aborted. */
function checkSignal(name: FileOperation, values: unknown[]): void {
  const options = name.endsWith('File') ? values[name === 'readFile' ? 1 : 2] : undefined;
  if (!isObject(options) || !options.signal) return;
  const { signal } = options;
  const abort: typeof import('../abort') = require('../abort');
  abort.requireSignal('options.signal', signal);
  if (signal!.aborted) throw new abort.AbortError(signal!.reason);
}

function startOnThread(name: FileOperation, hostValues: unknown[], callback: Callback): void {
  require<typeof import('../channel')>('../channel').request(
    'FSReqCallback',
    (channel) => engine.ask('startFileOperation', channel, name, ...hostValues),
    (error, result: unknown, filled: Uint8Array) => {
      if (error) return void callback(error);
      if (name === 'read') {
        const [, buffer, place] = hostValues;
        const offset = Number(isObject(place) ? place.offset : place) || 0;
        (buffer as Uint8Array).set(filled.subarray(offset, offset + (result as number)), offset);
      }
      if (result === undefined) callback(null);
      else callback(null, fromHost(name, result));
    },
  );
}

function start(name: FileOperation, values: unknown[], hostValues: unknown[], callback: Callback): void {
  if (!WAITING.includes(name) || !engine.ask('mayWait', hostValues[0]))
    return later(() => (checkSignal(name, values), run(name, hostValues)), callback);
  startOnThread(name, hostValues, callback);
}

/** Throws at once if the arguments are wrong, as Node's callback forms do. */
export function runLater(name: FileOperation, values: unknown[], callback: Callback): void {
  const hostValues = toHostArguments(name, values);
  engine.ask('checkFileArguments', name, ...hostValues);
  start(name, values, hostValues, callback);
}

export function runPromised(name: FileOperation, values: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    start(name, values, toHostArguments(name, values), (error, result) => (error ? reject(error) : resolve(result)));
  });
}
