/** What `require('buffer')` gives. */
import { Buffer, MAX_LENGTH, adopt, settings } from '../buffer';
import { requireBytes } from './bytes';
import { findEncoding } from '../encodings';
import { addRefusals, outOfRange, requireNumber, wrongType } from '../errors';
import { defineLazily } from '../lazy';
import { bytesOf, typedArrayName } from '../types';

const MAX_STRING_LENGTH = 2 ** 29 - 24;

const loadBlobs = () => require<typeof import('../web/blob')>('../web/blob');
const loadTextCoding = () => require<typeof import('../web/text-coding')>('../web/text-coding');

function inputBytes(input: unknown): Uint8Array {
  if (typedArrayName(input) !== undefined || engine.brandOf(input) === 'ArrayBuffer')
    return bytesOf(input as Uint8Array);
  throw wrongType('input', 'an instance of ArrayBuffer, Buffer, or TypedArray', input);
}

function SlowBuffer(size: unknown): Buffer {
  return Buffer.alloc(size);
}
SlowBuffer.prototype = Buffer.prototype;

function transcode(source: unknown, from: unknown, to: unknown): Buffer {
  requireBytes('source', source);
  const nameOf = (encoding: unknown) => findEncoding(encoding || 'utf8') ?? String(encoding);
  return adopt(engine.ask('transcode', source, nameOf(from), nameOf(to)));
}

export const bufferModule = {
  Buffer,
  SlowBuffer,
  transcode,
  isUtf8: (input: unknown) => engine.ask('isUtf8', inputBytes(input)),
  isAscii: (input: unknown) => inputBytes(input).every((byte) => byte < 0x80),
  kMaxLength: MAX_LENGTH,
  kStringMaxLength: MAX_STRING_LENGTH,
  constants: { MAX_LENGTH, MAX_STRING_LENGTH },
  get INSPECT_MAX_BYTES(): number {
    return settings.inspectedBytes;
  },
  set INSPECT_MAX_BYTES(count: unknown) {
    requireNumber('INSPECT_MAX_BYTES', count);
    if (!(count >= 0)) throw outOfRange('INSPECT_MAX_BYTES', '>= 0', count);
    settings.inspectedBytes = count;
  },
};

addRefusals(bufferModule, 'buffer', 'resolveObjectURL');

defineLazily(bufferModule, {
  atob: () => loadTextCoding().atob,
  btoa: () => loadTextCoding().btoa,
  Blob: () => loadBlobs().Blob,
  File: () => loadBlobs().File,
});
