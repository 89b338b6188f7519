/** A hold on something with state that the host keeps, such as a hash in progress. */
import type { HandleNumber } from '../protocol/coding-protocol';

interface Cell {
  number: HandleNumber;
}

const abandoned = new FinalizationRegistry((cell: Cell) => engine.ask('releaseHandle', cell.number));

/** The registry forgets only between jobs, so a long loop must reuse a registration or it would fill the heap. */
const spares: HostHandle[] = [];
const MAX_SPARES = 16;

/** The host lets go when this is released, or else collected. It must not be used after its release. */
export class HostHandle {
  readonly #cell: Cell;

  private constructor(number: HandleNumber) {
    this.#cell = { number };
    abandoned.register(this, this.#cell);
  }

  static hold(number: HandleNumber): HostHandle {
    const handle = spares.pop() ?? new HostHandle(number);
    handle.#cell.number = number;
    return handle;
  }

  get number(): HandleNumber {
    return this.#cell.number;
  }

  release(): void {
    engine.ask('releaseHandle', this.number);
    if (spares.length < MAX_SPARES) spares.push(this);
  }
}
