/** Hands out stretches of an array or of the code region, and takes them back for others of the same size. */

/** The stretches that one owner has taken, and the room that is left in the last. */
export class Arena {
  position = 0;
  limit = 0;
  /** A start and a size for each. */
  readonly extents: number[] = [];

  /** Each stretch is twice the last, up to a bound, and is a power of two. */
  nextSize(needed: number, least: number, most: number): number {
    const { extents } = this;
    let size = extents.length === 0 ? least : Math.min(2 * extents[extents.length - 1], most);
    while (size < needed) size *= 2;
    return size;
  }

  add(start: number, size: number): void {
    this.extents.push(start, size);
    this.position = start;
    this.limit = start + size;
  }
}

export const NO_EXTENT = -1;

export class Area {
  /** Nothing from here on has been handed out. */
  top: number;
  /** The starts of those that have come back, by size. */
  private readonly free = new Map<number, number[]>();

  constructor(
    readonly start: number,
    readonly end: number,
  ) {
    this.top = start;
  }

  hasFree(size: number): boolean {
    return this.free.size > 0 && (this.free.get(size)?.length ?? 0) > 0;
  }

  /** NO_EXTENT if there is no room. */
  take(size: number): number {
    return this.hasFree(size) ? this.free.get(size)!.pop()! : this.takeFromTop(size);
  }

  takeFromTop(size: number): number {
    return size > this.end - this.top ? NO_EXTENT : (this.top += size) - size;
  }

  /** Takes a start and a size for each. */
  giveBack(extents: readonly number[]): void {
    for (let index = 0; index < extents.length; index += 2) {
      const starts = this.free.get(extents[index + 1]);
      if (starts === undefined) this.free.set(extents[index + 1], [extents[index]]);
      else starts.push(extents[index]);
    }
  }
}
