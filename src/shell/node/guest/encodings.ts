/** Node's names for encodings, and conversions between text and bytes. */
import { codedError } from './errors';
import { rangeOf } from './types';

const ENCODINGS: Record<string, string | undefined> = {
  __proto__: null as never,
  utf8: 'utf8',
  'utf-8': 'utf8',
  utf16le: 'utf16le',
  'utf-16le': 'utf16le',
  ucs2: 'utf16le',
  'ucs-2': 'utf16le',
  latin1: 'latin1',
  binary: 'latin1',
  ascii: 'ascii',
  base64: 'base64',
  base64url: 'base64url',
  hex: 'hex',
};

const { coding } = engine;

/** The usual spelling of an encoding's name, if it is one. */
export function findEncoding(name: unknown): string | undefined {
  return name === undefined ? undefined : (ENCODINGS[String(name)] ?? ENCODINGS[String(name).toLowerCase()]);
}

export function isEncoding(name: unknown): boolean {
  return typeof name === 'string' && findEncoding(name) !== undefined;
}

/** Only undefined stands for UTF-8. */
export function strictEncodingNamed(name: unknown): string {
  const encoding = name === undefined ? 'utf8' : findEncoding(name);
  if (encoding === undefined) throw codedError(TypeError, 'ERR_UNKNOWN_ENCODING', `Unknown encoding: ${String(name)}`);
  return encoding;
}

/** Any falsy value stands for UTF-8. */
export function encodingNamed(name: unknown): string {
  return strictEncodingNamed(name || undefined);
}

export const { encodedLength } = coding;

export function encode(text: string, encoding: string): Uint8Array {
  return coding.encodeText(text, encoding) ?? engine.ask('encodeText', text, encoding);
}

export function decode(bytes: Uint8Array, encoding: string, start = 0, end = bytes.length): string {
  return (
    coding.decodeBytes(bytes, encoding, start, end) ?? engine.ask('decodeBytes', rangeOf(bytes, start, end), encoding)
  );
}

/** Writes as many whole characters as fit, and gives the count of bytes. */
export function writeText(bytes: Uint8Array, text: string, encoding: string, start = 0, end = bytes.length): number {
  return (
    coding.writeText(text, encoding, bytes, start, end) ??
    engine.ask('writeText', rangeOf(bytes, start, end), text, encoding)
  );
}

export function leadingOnes(byte: number): number {
  return Math.clz32(~(byte << 24));
}

/** How many of the last bytes begin a character of UTF-8 that needs more. */
export function unfinishedUtf8Length(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const ones = leadingOnes(bytes[bytes.length - count]);
    if (ones !== 1) return ones > count && ones <= 4 ? count : 0;
  }
  return 0;
}
