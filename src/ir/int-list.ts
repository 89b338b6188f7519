/** A list of int32s that grows, for what is too numerous to be objects. */

export class IntList {
  /** Set it back to drop the last ones. */
  length = 0;
  /** A larger one takes its place when the list grows. */
  words: Int32Array;

  constructor(capacity = 64) {
    this.words = new Int32Array(capacity);
  }

  push(word: number): void {
    if (this.length === this.words.length) this.grow(1);
    this.words[this.length++] = word;
  }

  pop(): number {
    return this.words[--this.length];
  }

  /** Adds so many, which may hold anything, and gives the index of the first. */
  extend(count: number): number {
    if (this.length + count > this.words.length) this.grow(count);
    return (this.length += count) - count;
  }

  /** Adds so many of one value. */
  fill(count: number, value: number): void {
    const start = this.extend(count);
    const { words } = this;
    for (let index = start; index < start + count; index++) words[index] = value;
  }

  copy(): Int32Array {
    return this.words.slice(0, this.length);
  }

  private grow(count: number): void {
    const larger = new Int32Array(2 * (this.length + count));
    larger.set(this.words);
    this.words = larger;
  }
}
