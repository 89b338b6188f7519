/** Finds the records of an image's code, which stays where it is mapped. */
import { Section } from './format';
import type { Codec } from './records';

export class ImageReader {
  readonly sections: Int32Array[] = [];

  constructor(words: Int32Array) {
    for (let index = 0, start: number = Section.Count; index < Section.Count; start += words[index++]) {
      this.sections.push(words.subarray(start, start + words[index]));
    }
  }

  read<T>(codec: Codec<T>, position: number): T {
    return codec.read({ pool: this.sections[Section.Pool], position });
  }

  find<T>(section: Section, key: number, codec: Codec<T>): T | undefined {
    const table = this.sections[section];
    for (let low = 0, high = table.length >> 1; low < high;) {
      const middle = (low + high) >> 1;
      if (table[2 * middle] === key) return this.read(codec, table[2 * middle + 1]);
      if (table[2 * middle] < key) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }
}
