/** Cuts the guest short at a chosen place, and checks that its heap and its objects are whole. */
import fc from 'fast-check';
import type { Engine } from '../../src/engine';

export interface Strike {
  readonly kind: 'time-out' | 'full heap' | 'overflow';
  /** The instruction or the allocation at which it comes, or how many small frames are left on the stack. */
  readonly count: number;
}

interface Striker {
  strike(instructions: number, allocations: number): void;
  checkHeap(): void;
}

/** As likely to be in each octave, since an operation may take ten instructions or thousands. */
function upTo(most: number): fc.Arbitrary<number> {
  return fc.integer({ min: 0, max: 1000 }).map((share) => Math.round(most ** (share / 1000)));
}

export const timeOuts = fc.record<Strike>({ kind: fc.constant('time-out'), count: upTo(3000) });

export const strikes: fc.Arbitrary<Strike> = fc.oneof(
  timeOuts,
  fc.record<Strike>({ kind: fc.constant('full heap'), count: upTo(100) }),
  fc.record<Strike>({ kind: fc.constant('overflow'), count: upTo(30) }),
);

const TERMINATIONS = { 'time-out': 'TimeoutError', 'full heap': 'OutOfMemoryError' };

/** Calls a global function under a strike, and tells whether that came. Throws if a cell is then malformed. */
export function callAndStrike(engine: Engine, name: string, { kind, count }: Strike): boolean {
  const striker = (engine as unknown as Record<symbol, () => Striker>)[Symbol.for('lazuli.striker')]();
  striker.strike(kind === 'time-out' ? count : 0, kind === 'full heap' ? count : 0);
  try {
    engine.call(name);
    return false;
  } catch (error) {
    if (kind === 'overflow' || (error as Error).name !== TERMINATIONS[kind]) throw error;
    return true;
  } finally {
    striker.strike(0, 0);
    striker.checkHeap();
  }
}

/** The guest's side of a trial from trials.ts, and the states that Node's subject went through. */
export class Trial {
  private readonly states: readonly number[];

  constructor(
    private readonly engine: Engine,
    source: string,
    statesInNode: string,
  ) {
    this.states = statesInNode.split(',').map(Number);
    engine.evaluate(
      `${source}\nObject.assign(globalThis, { trialAdvance: () => trial.advance(), trialDo: (name, n) => trial[name](n) })`,
    );
  }

  /** Tells whether the strike came before the last step ended. Throws if it left the subject half changed. */
  run(strike: Strike): boolean {
    const { engine, states } = this;
    const ask = (name: string, count?: number): number => engine.call('trialDo', name, count) as number;
    const complaint = (what: string): Error => new Error(`A ${strike.kind} at ${strike.count} left ${what}`);
    ask('reset');
    if (strike.kind === 'overflow') ask('overflow', strike.count);
    else callAndStrike(engine, 'trialAdvance', strike);
    const position = ask('position');
    const state = ask('show');
    if (state !== states[position]) {
      if (state !== states[position + 1]) throw complaint(`step ${position} half done`);
      ask('skip');
    }
    ask('advance');
    if (ask('show') !== states.at(-1)) throw complaint('a subject that later steps changed wrongly');
    return position < states.length - 1;
  }
}
