/** https://nodejs.org/api/zlib.html. The host compresses. */
import { addConstants } from './absent/constants';
import { adopt } from './buffer';
import { encode } from './encodings';
import { requireFunction, wrongType } from './errors';
import { defineLazily } from './lazy';
import { bytesOf } from './types';
import { hostOptionsOf, KINDS } from './zlib/options';

const loadStreams = () => require<typeof import('./zlib/streams')>('./zlib/streams');

function inputOf(data: unknown): Uint8Array {
  if (typeof data === 'string') return encode(data, 'utf8');
  if (ArrayBuffer.isView(data) || engine.brandOf(data) === 'ArrayBuffer') return bytesOf(data as ArrayBuffer);
  throw wrongType('buffer', 'of type string or an instance of Buffer, TypedArray, DataView, or ArrayBuffer', data);
}

function resultOf(options: Members | undefined, bytes: Uint8Array, bytesWritten: number): unknown {
  return options?.info ? { buffer: adopt(bytes), engine: { bytesWritten } } : adopt(bytes);
}

function compressLater(kind: string, data: unknown, options: Members | undefined, callback: unknown): void {
  requireFunction('callback', callback);
  require<typeof import('./channel')>('./channel').request(
    'Zlib',
    (channel) => engine.ask('compressLater', channel, kind, inputOf(data), hostOptionsOf(options)),
    (error, ...outcome: never[]) =>
      error ? callback(error) : callback(null, resultOf(options, ...(outcome as [never, never]))),
  );
}

export const zlib: Members = {
  crc32(data: unknown, start: unknown = 0): number {
    if (typeof data === 'string' || ArrayBuffer.isView(data)) return engine.ask('checksum', inputOf(data), start);
    throw wrongType('data', 'of type string or an instance of Buffer, TypedArray, or DataView', data);
  },
};

for (const kind of KINDS) {
  const name = kind[0].toLowerCase() + kind.slice(1);
  zlib[name] = (data: unknown, options: unknown, callback?: unknown) =>
    typeof options === 'function'
      ? compressLater(kind, data, undefined, options)
      : compressLater(kind, data, options as Members, callback);
  zlib[`${name}Sync`] = (data: unknown, options?: Members) =>
    resultOf(options, ...engine.ask('compressNow', kind, inputOf(data), hostOptionsOf(options)));
  zlib[`create${kind}`] = (options?: Members) => new (loadStreams().CLASSES[kind])(options);
  defineLazily(zlib, { [kind]: () => loadStreams().CLASSES[kind] });
}
addConstants(zlib, 'zlib', 'constants codes');

// Old code reads the constants from the module itself.
for (const [name, value] of Object.entries(zlib.constants as Members)) {
  if (!name.startsWith('BROTLI')) Object.defineProperty(zlib, name, { value });
}
