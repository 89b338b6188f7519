/** Reads text files as people save them. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Source } from '../compiler/protocol';
import { ServiceError } from '../engine/internals';

/** The guest sees it as an Error. */
export class UnreadableFile extends ServiceError {
  constructor(path: string, reason: string) {
    super('Error', `cannot read ${path}: ${reason}`);
  }
}

const REPLACEMENT = '\ufffd';

function decodeUtf16(bytes: Buffer, name: string): string {
  if (bytes.length % 2 !== 0) throw new UnreadableFile(name, 'it is marked as UTF-16, but ends in half a character');
  return (bytes[0] === 0xfe ? Buffer.from(bytes).swap16() : bytes).toString('utf16le', 2);
}

/** The decoder marks each bad byte with U+FFFD, which a file may also hold in its own right. */
function checkUtf8(bytes: Buffer, text: string, name: string): void {
  let offset = 0;
  let measured = 0;
  for (let index = text.indexOf(REPLACEMENT); index >= 0; index = text.indexOf(REPLACEMENT, index + 1)) {
    offset += Buffer.byteLength(text.slice(measured, index));
    measured = index;
    if (bytes.toString('hex', offset, offset + 3) === 'efbfbd') continue;
    const lines = text.slice(0, index).split('\n');
    const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
    throw new UnreadableFile(name, `it is not UTF-8 (byte 0x${bytes[offset].toString(16)} at ${place})`);
  }
}

export function decodeText(bytes: Buffer, name: string): string {
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe || mark === 0xfeff) return decodeUtf16(bytes, name);
  if ((bytes[0] === 0 && bytes[2] === 0) || (bytes[1] === 0 && bytes[3] === 0)) {
    throw new UnreadableFile(name, 'it is not UTF-8 (it looks like UTF-16 without a byte-order mark)');
  }
  const text = bytes.toString();
  checkUtf8(bytes, text, name);
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

function read(file: string | number, name: string, decode = decodeText): Source {
  try {
    return { name, text: decode(readFileSync(file), name) };
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    const { message } = error as Error;
    throw new UnreadableFile(name, /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message);
  }
}

/** Its referrer holds even if the program changes its working directory. */
export function readSource(path: string): Source {
  return { ...read(path, path), referrer: resolve(path) };
}

export function readLeniently(path: string): string {
  return read(path, path, (bytes) => bytes.toString().replace(/^\ufeff/, '')).text;
}

export function readStandardInput(): Source {
  return read(0, '[stdin]');
}
