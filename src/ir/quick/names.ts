/** Numbers the names that the scanner meets, so that a name costs no string after its first appearance. */
import { WORDS } from './tokens';

const FIRST_CAPACITY = 512;
const EMPTY = 0;

export function extendHash(hash: number, unit: number): number {
  return ((hash << 5) - hash + unit) | 0;
}

export class NameTable {
  /** By number. It only grows, so others may keep it. */
  readonly texts: string[] = [];
  /** By open addressing: one more than a name's number, and then its hash. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private mask = 2 * FIRST_CAPACITY - 2;

  constructor() {
    for (const word of WORDS) {
      let hash = 0;
      for (let at = 0; at < word.length; at++) hash = extendHash(hash, word.charCodeAt(at));
      this.numberOf(word, 0, word.length, hash);
    }
  }

  /** Of the name between two positions of a text. */
  numberOf(text: string, start: number, end: number, hash: number): number {
    const { slots, mask } = this;
    for (let slot = this.firstSlot(hash); ; slot = (slot + 2) & mask) {
      const entry = slots[slot];
      if (entry === EMPTY) return this.add(slot, text.slice(start, end), hash);
      if (slots[slot + 1] !== hash) continue;
      const known = this.texts[entry - 1];
      let at = start;
      if (known.length === end - start) while (at < end && known.charCodeAt(at - start) === text.charCodeAt(at)) at++;
      if (at === end) return entry - 1;
    }
  }

  private firstSlot(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1 | 0) >> 8) & this.mask;
  }

  private add(slot: number, name: string, hash: number): number {
    const count = (this.slots[slot] = this.texts.push(name));
    this.slots[slot + 1] = hash;
    if (4 * count > this.mask) this.grow();
    return count - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(4 * old.length));
    this.mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === EMPTY) continue;
      let slot = this.firstSlot(old[from + 1]);
      while (slots[slot] !== EMPTY) slot = (slot + 2) & this.mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
