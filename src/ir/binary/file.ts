/** The frame of the library's file and of a cache entry: the length of a header, the header as JSON, and the rest. */
import { encodeText, type DecodeText } from './text';

/** The size of the lengths and offsets in a file's frame. */
export const WORD_SIZE = 4;

const WIDE_CHARACTERS = /[^\0-\xff]/g;

export function wordAt(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
}

/** In Latin-1, which is the quickest to decode. */
export function encodeHeader(header: object): Uint8Array {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(header).replace(WIDE_CHARACTERS, escape);
  const bytes = new Uint8Array(WORD_SIZE + json.length);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  encodeText(json, bytes, WORD_SIZE, false);
  return bytes;
}

/** Gives the header of a file, and the offset of what follows it. */
export function decodeHeader<Header>(bytes: Uint8Array, decodeText: DecodeText): { header: Header; end: number } {
  const end = WORD_SIZE + wordAt(bytes, 0);
  return { header: JSON.parse(decodeText(bytes, WORD_SIZE, end, false)) as Header, end };
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
