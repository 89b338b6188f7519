/**
 * The one table of bets. Inline code is cut into segments at every place where the guest can stop or jump in: stubs,
 * versions and returns from calls. A bet can only break during a call or a compilation, when no frame is inside a
 * segment, so it is enough to turn the start of each segment that made the bet back into a stub. What a segment
 * learned under a bet was true when it ran, so the code after it stays right.
 */
import type { Heap } from '../../runtime';
import { Offset } from '../../runtime/layout';
import type { Resumption } from '../functions/inline-frame';

export class PatchPoint {
  isBroken = false;

  constructor(
    readonly resumption: Resumption,
    readonly start: number,
    readonly generation: number,
  ) {}
}

export class BetTable {
  /** Broken, and still to be patched. */
  readonly broken: PatchPoint[] = [];
  /** By the cell: a Property, a Shape or a FunctionInfo; or by `~id` for the return type of a function. */
  readonly dependants = new Map<number, PatchPoint[]>();

  constructor(
    private readonly heap: Heap,
    private readonly precompiledDependants: (subject: number) => PatchPoint[] | undefined,
  ) {}

  add(subject: number, segment: PatchPoint): void {
    const segments = this.dependants.get(subject);
    if (segments !== undefined) {
      if (segments[segments.length - 1] !== segment) segments.push(segment);
      return;
    }
    this.dependants.set(subject, [segment]);
    if (subject > 0) this.heap.u8[subject + Offset.watched] = 1;
  }

  break(subject: number): void {
    if (subject > 0) this.heap.u8[subject + Offset.watched] = 0;
    const segments = (this.dependants.get(subject) ?? []).concat(this.precompiledDependants(subject) ?? []);
    this.dependants.delete(subject);
    for (const segment of segments) {
      if (!segment.isBroken) this.broken.push(segment);
      segment.isBroken = true;
    }
  }

  /** Unmarks every cell, for a heap that will outlive this code. */
  clear(): void {
    for (const subject of this.dependants.keys()) if (subject > 0) this.heap.u8[subject + Offset.watched] = 0;
    this.dependants.clear();
  }
}
