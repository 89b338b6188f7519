/** The file of a sealed machine, as Node writes it and reads it. sealed-format.ts says what is in it. */
import { closeSync, openSync } from 'node:fs';
import { loadAddon } from './addon';
import { SEALED_PAGE_SIZE, SealedSection } from './sealed-format';

/** A section's offset and its size. */
const ROW_SIZE = 8;

export function packSealedFile(sections: readonly Uint8Array[]): Uint8Array {
  const pagesFor = (size: number): number => Math.ceil(size / SEALED_PAGE_SIZE) * SEALED_PAGE_SIZE;
  const file = Buffer.alloc(sections.reduce((size, { length }) => size + pagesFor(length), SEALED_PAGE_SIZE));
  let offset = SEALED_PAGE_SIZE;
  sections.forEach((section, index) => {
    file.writeUInt32LE(offset, ROW_SIZE * index);
    file.writeUInt32LE(section.length, ROW_SIZE * index + ROW_SIZE / 2);
    file.set(section, offset);
    offset += pagesFor(section.length);
  });
  return file;
}

/** It stays open and mapped for the rest of the process, so a build that replaces it disturbs nothing. */
export class SealedFile {
  private constructor(
    readonly descriptor: number,
    readonly bytes: Uint8Array,
  ) {}

  /** Undefined if it is cut short, or has another stamp. */
  static open(path: string, stamp: string): SealedFile | undefined {
    const descriptor = openSync(path, 'r');
    const file = new SealedFile(descriptor, new Uint8Array(loadAddon().mapFile(descriptor)));
    const { length } = file.bytes;
    const isWhole = length >= SEALED_PAGE_SIZE && file.boundsOf(SealedSection.Count - 1)[1] <= length;
    if (isWhole && file.text(SealedSection.Stamp) === stamp) return file;
    closeSync(descriptor);
    return undefined;
  }

  text(section: number): string {
    return Buffer.prototype.latin1Slice.call(this.bytes, ...this.boundsOf(section));
  }

  words(section: number): Int32Array {
    const [start, end] = this.boundsOf(section);
    return new Int32Array(this.bytes.buffer, start, (end - start) / Int32Array.BYTES_PER_ELEMENT);
  }

  private boundsOf(section: number): [start: number, end: number] {
    const row = new Uint32Array(this.bytes.buffer, ROW_SIZE * section, 2);
    return [row[0], row[0] + row[1]];
  }
}
