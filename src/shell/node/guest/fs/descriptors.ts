/** Reading and writing through a descriptor: the forms that differ from the other operations of `fs`. */
import { requireFunction, wrongType } from '../errors';
import { later, runLater, runNow } from './operations';
import { isObject } from '../types';

const DEFAULT_READ_BYTES = 16384;

const newBuffer = () => require<typeof import('../buffer')>('../buffer').Buffer.alloc(DEFAULT_READ_BYTES);

/** Calls back with a count and the data, which `util.promisify` gives in an object under these names. */
function transferring(countName: string, dataName: string, start: (values: unknown[], callback: Callback) => void) {
  const withCallback = (...values: unknown[]) => {
    const callback = values.pop();
    requireFunction('cb', callback);
    start(values, callback);
  };
  const promised = (...values: unknown[]) =>
    new Promise((resolve, reject) => {
      start(values, (error, count, data) =>
        error ? reject(error) : resolve({ [countName]: count, [dataName]: data }),
      );
    });
  return Object.defineProperty(withCallback, Symbol.for('nodejs.util.promisify.custom'), { value: promised });
}

function reporting(data: unknown, callback: Callback): Callback {
  return (error, count = 0) => callback(error, count, data);
}

/** The buffer may be left out, or be one of the options. */
const read = transferring('bytesRead', 'buffer', (values, callback) => {
  const [descriptor, second] = values;
  if (
    values.length <= 2 &&
    !ArrayBuffer.isView(second) &&
    (isObject(second) || second === undefined || second === null)
  ) {
    const options = second as Members | undefined;
    values = [descriptor, options?.buffer ?? newBuffer(), options ?? {}];
  }
  // The Sync form would take a null offset for options.
  if (values.length > 3) values[2] ??= 0;
  runLater('read', values, reporting(values[1], callback));
});

const write = transferring('bytesWritten', 'buffer', (values, callback) => {
  runLater('write', values, reporting(values[1], callback));
});

function requireViews(views: unknown): asserts views is ArrayBufferView[] {
  if (!Array.isArray(views) || !views.every(ArrayBuffer.isView))
    throw wrongType('buffers', 'an ArrayBufferView[]', views);
}

function transferAll(name: 'read' | 'write', descriptor: unknown, views: unknown, position: unknown): number {
  requireViews(views);
  let total = 0;
  for (const view of views) {
    const at = typeof position === 'number' && position >= 0 ? position + total : null;
    const count = view.byteLength > 0 ? (runNow(name, [descriptor, view, 0, view.byteLength, at]) as number) : 0;
    total += count;
    if (count < view.byteLength) break;
  }
  return total;
}

function vectored(name: 'read' | 'write', countName: string): Members {
  return {
    [`${name}vSync`]: (descriptor: unknown, views: unknown, position?: unknown) =>
      transferAll(name, descriptor, views, position),
    [`${name}v`]: transferring(
      countName,
      name === 'read' ? 'buffers' : 'buffer',
      ([descriptor, views, position], callback) => {
        engine.ask('checkFileArguments', 'fsync', descriptor);
        requireViews(views);
        later(() => transferAll(name, descriptor, views, position), reporting(views, callback));
      },
    ),
  };
}

function close(descriptor: unknown, callback: unknown = throwAnyError): void {
  requireFunction('cb', callback);
  runLater('close', [descriptor], callback);
}

function throwAnyError(error: unknown): void {
  if (error) throw error;
}

export const descriptorFunctions: Members = {
  read,
  write,
  close,
  ...vectored('read', 'bytesRead'),
  ...vectored('write', 'bytesWritten'),
};
