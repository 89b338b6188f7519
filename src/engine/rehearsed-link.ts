/** Runs a guest under the oracle one stop at a time, since its rehearsal must hear of each. */
import { RunEvent, type CompilerCalls } from '../compiler/protocol';
import { Stop, type Machine } from '../runtime';
import type { CompilerLink } from './compiler-link';
import type { Rehearsal } from './rehearsal';

export class RehearsedLink implements CompilerLink {
  readonly calls: CompilerCalls;

  constructor(
    private readonly link: CompilerLink,
    private readonly machine: Machine,
    private readonly rehearsal: Rehearsal,
  ) {
    this.calls = link.calls;
    rehearsal.restoreTests = () => this.calls.interruptOracle();
  }

  run(mayCollect: boolean): number {
    let event = this.step(mayCollect);
    while (event === RunEvent.Resume) event = this.step(false);
    return event;
  }

  dispose(): void {
    this.rehearsal.restoreTests = undefined;
    this.link.dispose();
  }

  /** The second run leaves tests out only of stretches that the first completed. */
  private step(mayCollect: boolean): number {
    const { calls, machine, rehearsal } = this;
    const { isFirstRun } = rehearsal;
    if (!isFirstRun) rehearsal.witness(calls.oracleTestCount());
    calls.beforeRun();
    const stop = machine.resume(mayCollect);
    if (isFirstRun) {
      if (machine.heap.collections > 0) rehearsal.cannotRepeat('it needs a garbage collection');
      if (stop === Stop.Exit) rehearsal.witness(calls.oracleTestCount());
      else rehearsal.cannotRepeat('the first run was stopped');
    }
    return calls.afterRun(stop);
  }
}
