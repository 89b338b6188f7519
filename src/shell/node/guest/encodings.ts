/** Node's names for encodings, and where a character may be cut off at the end of a chunk. */
import { codedError } from './errors';

const ENCODINGS = new Map([
  ...['utf8', 'utf16le', 'latin1', 'ascii', 'base64', 'base64url', 'hex'].map((name) => [name, name] as const),
  ['utf-8', 'utf8'],
  ['utf-16le', 'utf16le'],
  ['ucs2', 'utf16le'],
  ['ucs-2', 'utf16le'],
  ['binary', 'latin1'],
]);

export function isEncoding(name: unknown): boolean {
  return typeof name === 'string' && ENCODINGS.has(name.toLowerCase());
}

export function encodingNamed(name: unknown): string {
  const encoding = ENCODINGS.get(String(name || 'utf8').toLowerCase());
  if (encoding === undefined) throw codedError(TypeError, 'ERR_UNKNOWN_ENCODING', `Unknown encoding: ${name}`);
  return encoding;
}

function unfinishedUtf8(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const leadingOnes = Math.clz32(~(bytes[bytes.length - count] << 24));
    if (leadingOnes !== 1) return leadingOnes > count && leadingOnes <= 4 ? count : 0;
  }
  return 0;
}

/** The length of the bytes without any last ones that need more to follow. */
export function wholeLength(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding === 'utf8') return length - unfinishedUtf8(bytes);
  if (encoding.startsWith('base64')) return length - (length % 3);
  if (encoding !== 'utf16le') return length;
  const even = length & ~1;
  return (bytes[even - 1] & 0xfc) === 0xd8 ? even - 2 : even;
}

/** Passes on whole characters, and keeps the rest of each chunk for the next. */
export class ChunkJoiner {
  #rest = new Uint8Array(0);

  constructor(readonly encoding: string) {}

  take(chunk: Uint8Array, isLast: boolean): Uint8Array {
    let bytes = chunk;
    if (this.#rest.length > 0) {
      bytes = new Uint8Array(this.#rest.length + chunk.length);
      bytes.set(this.#rest);
      bytes.set(chunk, this.#rest.length);
    }
    const length = isLast ? bytes.length : wholeLength(bytes, this.encoding);
    this.#rest = new Uint8Array(bytes.subarray(length));
    return bytes.subarray(0, length);
  }
}
