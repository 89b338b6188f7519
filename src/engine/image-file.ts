import { closeSync, openSync, rmSync, writeSync } from 'node:fs';

/** Linux caches a file in pieces as large as its writes, and a process that touches a piece is charged for all of it. */
const PIECE_BYTES = 16 * 2 ** 10;

/** A running engine has the old file mapped, so it is replaced and not overwritten. */
export function writeImageFile(path: string, bytes: Uint8Array): void {
  rmSync(path, { force: true });
  const descriptor = openSync(path, 'w');
  try {
    for (let start = 0; start < bytes.length;)
      start += writeSync(descriptor, bytes.subarray(start, start + PIECE_BYTES));
  } finally {
    closeSync(descriptor);
  }
}
