/** Runs an operation of `fs` on the host, now or in the event loop's next turn. */
import { FILE_OPERATIONS, type FileOperation } from '../protocol/files-protocol';
import { refuseOptions } from './errors';
import { bytesOf, isObject, isUint8Array } from './types';

const OPTIONS = ['encoding', 'flag', 'mode', 'flush', 'recursive', 'withFileTypes', 'bigint', 'throwIfNoEntry']
  .concat(['force', 'maxRetries', 'retryDelay', 'offset', 'length', 'position'])
  .concat(['dereference', 'errorOnExist', 'preserveTimestamps', 'verbatimSymlinks']);

/** A path or a descriptor, as the host takes it. */
export function toHostFile(file: unknown): unknown {
  if (!isObject(file) || file.href === undefined) return file;
  const { isUrl, fileURLToPath } = require<typeof import('./url')>('./url');
  return isUrl(file) ? fileURLToPath(file) : file;
}

/** Options may be inherited, and may sit among a program's own properties, which the host has no use for. */
function toHostOptions(name: FileOperation, options: Members): Members {
  refuseOptions(`fs.${name}`, options.signal === null ? undefined : options, ['signal']);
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
    return isOptions ? toHostOptions(name, value) : value;
  });
}

function run(name: FileOperation, hostValues: unknown[]): unknown {
  const result = engine.ask('fileOperation', name, ...hostValues);
  return isObject(result)
    ? require<typeof import('./fs-results')>('./fs-results').fromHostResult(name, result)
    : result;
}

export function runNow(name: FileOperation, values: unknown[]): unknown {
  return run(name, toHostArguments(name, values));
}

/** Calls back with an error, or with null and any result. */
export function later(work: () => unknown, callback: Callback): void {
  require<typeof import('./event-loop')>('./event-loop').inputAndOutput.push(() => {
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

/** Throws at once if the arguments are wrong, as Node's callback forms do. */
export function runLater(name: FileOperation, values: unknown[], callback: Callback): void {
  const hostValues = toHostArguments(name, values);
  engine.ask('checkFileArguments', name, ...hostValues);
  later(() => run(name, hostValues), callback);
}

export function runPromised(name: FileOperation, values: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const hostValues = toHostArguments(name, values);
    later(
      () => run(name, hostValues),
      (error, result) => (error ? reject(error) : resolve(result)),
    );
  });
}
