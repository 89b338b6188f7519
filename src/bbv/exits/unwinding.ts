/**
 * Exceptions and stack traces, both from the table of return addresses. Nothing is paid until a throw.
 *
 * A call's record has the context in which it waits, and a call leaves every live value in the frame. So a handler is
 * compiled like any continuation, from that context, when something is first thrown to it.
 */
import type { FunctionTemplate } from '../../ir/ir';
import type { Boxed } from '../../runtime/view';
import type { CallRecord } from '../backend';
import type { WaitingFrame, X64Backend } from '../backend/x64';
import { HOLE } from '../context';
import type { InlineFrame, Resumption, Stopwatch } from '../functions';
import type { Rounds } from './rounds';

/** Thrown in place of an exception, it ends the run. Of all handlers, only those of the library that tidy up get it. */
export const TERMINATION = HOLE;

export interface GuestFrame {
  readonly template: FunctionTemplate;
  readonly position: number;
}

/** The functions of one machine frame, innermost first. */
function* inlinedFrames({ resumption }: CallRecord): Generator<GuestFrame> {
  let { position } = resumption.instruction;
  for (let frame: InlineFrame | undefined = resumption.frame; frame !== undefined; frame = frame.parent) {
    yield { template: frame.fn.template, position };
    if (frame.parent !== undefined) position = frame.call.position;
  }
}

export class Unwinder {
  /** The innermost frame of the user's at the last throw. */
  lastThrow: GuestFrame | undefined = undefined;

  constructor(
    private readonly x64: Pick<X64Backend, 'guest' | 'table' | 'safePoints'>,
    private readonly rounds: Pick<Rounds, 'resume'>,
    private readonly timed: Stopwatch,
  ) {}

  /** Innermost first, up to the host's call. */
  *guestFrames(innermost: WaitingFrame): Generator<GuestFrame> {
    for (const { record } of this.machineFrames(innermost)) yield* inlinedFrames(record);
  }

  /** Sets the guest to resume in a handler. False if there is none below the host's call. */
  unwind(innermost: WaitingFrame, exception: Boxed): boolean {
    const { guest, safePoints } = this.x64;
    safePoints.takeBackStack();
    let thrower: GuestFrame | undefined;
    for (const { base, record } of this.machineFrames(innermost)) {
      const { resumption } = record;
      if (exception.tag === TERMINATION.tag && !resumption.frame.root.isLibrary) continue;
      if (thrower === undefined) {
        thrower = [...inlinedFrames(record)].find(({ template }) => template.source !== undefined);
        this.lastThrow = thrower ?? this.lastThrow;
      }
      if (resumption.frame.findHandler(resumption.block) === undefined) continue;
      guest.returnTo(base, undefined, exception);
      guest.resumeAt((record.landing ||= this.compileLanding(resumption)));
      return true;
    }
    return false;
  }

  private compileLanding(call: Resumption): number {
    const caught = call.outcome.kind === 'coldCaught' ? call : call.with({ kind: 'caught' });
    return this.timed('compile', () => this.rounds.resume(caught, undefined, true));
  }

  private *machineFrames({ base, offset }: WaitingFrame): Generator<{ base: number; record: CallRecord }> {
    const { guest, table } = this.x64;
    for (let record = table.callAt(offset); record !== undefined; base = guest.callerBase(base)) {
      yield { base, record };
      record = table.callAt(guest.callerOffset(base));
    }
  }
}
