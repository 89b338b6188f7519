/** Node's names for encodings, and the host's conversions between text and bytes. */
import { codedError } from './errors';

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

/** Short ASCII text is converted here in less time than a call to the host takes. */
const MOST_ENCODED_HERE = 128;
const MOST_DECODED_HERE = 32;
const LAST_ASCII = 0x7f;

const { fromCharCode } = String;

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

function extendsAscii(encoding: string): boolean {
  return encoding === 'utf8' || encoding === 'latin1' || encoding === 'ascii';
}

function isShortAscii(text: string, encoding: string): boolean {
  if (text.length > MOST_ENCODED_HERE || !extendsAscii(encoding)) return false;
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > LAST_ASCII) return false;
  return true;
}

export function encodedLength(text: string, encoding: string): number {
  return isShortAscii(text, encoding) ? text.length : engine.ask('encodedLength', text, encoding);
}

export function encode(text: string, encoding: string): Uint8Array {
  if (!isShortAscii(text, encoding)) return engine.ask('encodeText', text, encoding);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function decode(bytes: Uint8Array, encoding: string): string {
  if (bytes.length <= MOST_DECODED_HERE && extendsAscii(encoding)) {
    let text = '';
    while (text.length < bytes.length && bytes[text.length] <= LAST_ASCII) text += fromCharCode(bytes[text.length]);
    if (text.length === bytes.length) return text;
  }
  return engine.ask('decodeBytes', bytes, encoding);
}

/** Writes as many whole characters as fit, and gives the count of bytes. */
export function writeText(destination: Uint8Array, text: string, encoding: string): number {
  // No character takes less than a byte, but in the encodings that spell bytes out.
  const isSpelling = encoding === 'hex' || encoding.startsWith('base64');
  return engine.ask('writeText', destination, isSpelling ? text : text.slice(0, destination.length + 1), encoding);
}
