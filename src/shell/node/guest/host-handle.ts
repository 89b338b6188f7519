/** A hold on something with state that the host keeps, such as a hash in progress. */
import type { HandleNumber } from '../protocol/coding-protocol';

/** The registry calls back only between jobs, so a long job asks it after this many handles, or more if many are in use. */
const FEWEST_BETWEEN_SWEEPS = 1024;

let heldCount = 0;
let sweepAt = FEWEST_BETWEEN_SWEEPS;

function release(number: HandleNumber): void {
  heldCount--;
  engine.ask('releaseHandle', number);
}

const abandoned = new FinalizationRegistry(release);

/** The host lets go when this is collected, unless it has been surrendered. */
export class HostHandle {
  constructor(readonly number: HandleNumber) {
    abandoned.register(this, number, this);
    if (++heldCount < sweepAt) return;
    engine.takeCollectedHoldings(abandoned).forEach(release);
    sweepAt = heldCount + Math.max(heldCount >> 2, FEWEST_BETWEEN_SWEEPS);
  }

  /** The number, for a last call after which the host lets go. */
  surrender(): HandleNumber {
    abandoned.unregister(this);
    heldCount--;
    return this.number;
  }
}
