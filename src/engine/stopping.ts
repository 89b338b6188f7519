/** Brings a guest's run to an early end, and keeps track of whether it can run again. */
import type { CompilerCalls } from '../compiler/protocol';
import type { Machine } from '../runtime';
import type { Termination } from './errors';

/** A guest that is to stop gets this many turns of this length to reach a safe point. A blocked host uses only one. */
const GRACE_TURNS = 50;
const GRACE_TURN_MS = 100;

export class Stopping {
  /** What is ending the current run. It holds even if a host function swallows it. */
  termination: Termination | undefined;
  /** Why the guest can run nothing more. */
  retirement: string | undefined;
  private graceTurns = 0;

  constructor(
    private readonly machine: Machine,
    private readonly compiler: CompilerCalls,
    private readonly outlivesTermination: boolean,
  ) {}

  /** Lets the guest run on to a safe point, and tidy up from there. Throws if nothing will run in it again anyway. */
  terminate(termination: Termination): void {
    if (!this.outlivesTermination || this.retirement !== undefined) throw termination;
    this.begin(termination);
  }

  /** The first termination stands. From now on the machine's timer measures the grace. */
  begin(termination: Termination): void {
    if (this.termination !== undefined) return;
    this.termination = termination;
    this.graceTurns = 0;
    this.compiler.stopAtSafePoint();
    this.machine.setTimeout(GRACE_TURN_MS);
  }

  /** Throws the termination once the grace is used up. */
  endGraceTurn(): void {
    if (++this.graceTurns < GRACE_TURNS) return this.machine.setTimeout(GRACE_TURN_MS);
    this.retirement = 'The engine was stopped in the middle of an operation';
    throw this.termination;
  }

  /** For when the host's outermost call has ended. The timer goes back to what is left of the time-out. */
  finish(remainingMs = 0): void {
    this.termination = undefined;
    this.machine.setTimeout(Math.max(remainingMs, 0));
    if (this.retirement !== undefined) return;
    this.compiler.abandon();
    this.machine.recover();
  }
}
