/** Counts type tests by the place in the source that needs them, and by why the value's type was unknown. */
import type { FunctionTemplate } from '../ir/ir';
import { CELLS, Kind } from '../runtime/layout';
import type { Compiler } from './compiler';
import type { Site } from './site';
import { ORIGINS } from './value';
import type { Origin } from './value';

export interface PlaceCount {
  /** The user's function, or the library's if the test is in code that it shares. */
  readonly template: FunctionTemplate;
  readonly position: number;
  readonly reason: (typeof ORIGINS)[number];
  readonly count: number;
}

interface Place {
  readonly template: FunctionTemplate;
  readonly position: number;
  readonly origin: Origin;
  /** Where its 64-bit counter is in the heap. */
  readonly counter: number;
}

const COUNTERS_PER_CELL = 512;

export class Places {
  private readonly places = new Map<string, Place>();
  private next = 0;
  private end = 0;

  constructor(private readonly compiler: Compiler) {}

  /** The heap offset of the counter for a test that is being compiled. */
  counterFor(origin: Origin): number {
    this.compiler.log?.noteTypeTest(origin);
    let { site } = this.compiler;
    let { position } = this.compiler.block.instructions[this.compiler.index];
    for (; site.isInlinedLibrary; site = site.parent as Site) position = site.call.position;
    const key = `${site.unit.id} ${position} ${origin}`;
    let place = this.places.get(key);
    if (place === undefined) {
      this.places.set(key, (place = { template: site.unit.template, position, origin, counter: this.newCounter() }));
    }
    return place.counter;
  }

  /** The places whose tests have run, busiest first. */
  report(): PlaceCount[] {
    const { u32 } = this.compiler.heap;
    return [...this.places.values()]
      .map(({ template, position, origin, counter }) => {
        const count = u32[counter >>> 2] + u32[(counter >>> 2) + 1] * 2 ** 32;
        return { template, position, reason: ORIGINS[origin], count };
      })
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count);
  }

  private newCounter(): number {
    if (this.next === this.end) {
      const { heap, units } = this.compiler;
      this.next = units.keep(heap.allocate(Kind.Bytes, CELLS.Vector.size + 8 * COUNTERS_PER_CELL)) + CELLS.Vector.size;
      this.end = this.next + 8 * COUNTERS_PER_CELL;
    }
    return (this.next += 8) - 8;
  }
}
