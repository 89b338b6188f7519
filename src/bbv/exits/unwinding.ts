/**
 * Exceptions and stack traces, both from the table of return addresses. Nothing is paid until a throw.
 *
 * A call's record has the context in which it waits, and a call leaves every live value in the frame. So a handler is
 * compiled like any continuation, from that context, when something is first thrown to it. After that the throw routine of
 * native/unwind.c knows the way.
 */
import { State, type Boxed, type Heap, type Ref } from '../../runtime/view';
import type { CallRecord } from '../backend';
import type { WaitingFrame, X64Backend } from '../backend/x64';
import { HOLE, VECTOR_DATA } from '../context';
import type { CompiledFunction, InlineFrame, Resumption, Stopwatch } from '../functions';
import type { Rounds } from './rounds';

/** Thrown in place of an exception, it ends the run. Of all handlers, only those of the library that tidy up get it. */
export const TERMINATION = HOLE;

export interface GuestFrame {
  readonly fn: CompiledFunction;
  readonly position: number;
}

/** Adds the functions of one machine frame, innermost first. */
function addInlinedFrames(frames: GuestFrame[], { resumption }: CallRecord): GuestFrame[] {
  let { position } = resumption.instruction;
  for (let frame: InlineFrame | undefined = resumption.frame; frame !== undefined; frame = frame.parent) {
    frames.push({ fn: frame.fn, position });
    if (frame.parent !== undefined) position = frame.call.position;
  }
  return frames;
}

function programsFrameAt(record: CallRecord): GuestFrame | undefined {
  return addInlinedFrames([], record).find(({ fn }) => !fn.isLibrary);
}

export class Unwinder {
  /** How many throws have come here, since the throw routine did not know their way. */
  unwinds = 0;
  /** The innermost frame of the user's at the last throw that came here. */
  private thrower: GuestFrame | undefined = undefined;

  constructor(
    private readonly heap: Heap,
    private readonly x64: Pick<X64Backend, 'guest' | 'table' | 'safePoints'>,
    private readonly rounds: Pick<Rounds, 'resume'>,
    private readonly timed: Stopwatch,
  ) {}

  /** The innermost frame of the user's at the last throw. */
  get lastThrow(): GuestFrame | undefined {
    this.settleLastThrow();
    return this.thrower;
  }

  /** Takes over the throw routine's note, which is good only until code is freed. */
  settleLastThrow(): void {
    const offset = this.heap.i32[State.lastThrow >>> 2];
    if (offset !== 0) this.thrower = programsFrameAt(this.x64.table.callAt(offset) as CallRecord);
    this.heap.i32[State.lastThrow >>> 2] = 0;
  }

  forgetFreedThrower(): void {
    if (this.thrower?.fn.isFreed) this.thrower = undefined;
  }

  /** Of a cell of CodeOffsets, innermost first. */
  framesOfTrace(trace: Ref, limit: number): GuestFrame[] {
    const frames: GuestFrame[] = [];
    for (let index = 0; index < this.heap.read(trace, 'capacity') && frames.length < limit; index++) {
      const record = this.x64.table.callAt(this.heap.i32[((trace + VECTOR_DATA) >>> 2) + index]);
      if (record !== undefined) addInlinedFrames(frames, record);
    }
    return frames.slice(0, limit);
  }

  /** The innermost of the user's frames among so many, up to the host's call. */
  findProgramsFrame({ base, offset }: WaitingFrame, limit: number): GuestFrame | undefined {
    const { guest, table } = this.x64;
    for (let record = table.callAt(offset); record !== undefined && limit-- > 0; base = guest.callerBase(base)) {
      const found = programsFrameAt(record);
      if (found !== undefined) return found;
      record = table.callAt(guest.callerOffset(base));
    }
    return undefined;
  }

  /** Sets the guest to resume in a handler, and tells the throw routine the way. False if there is none below the host's call. */
  unwind({ base, offset }: WaitingFrame, exception: Boxed): boolean {
    const { guest, table, safePoints } = this.x64;
    this.unwinds++;
    safePoints.takeBackStack();
    this.settleLastThrow();
    let thrower: GuestFrame | undefined;
    for (; ; offset = guest.callerOffset(base), base = guest.callerBase(base)) {
      const record = table.callAt(offset);
      if (record === undefined) return false;
      const { resumption } = record;
      if (exception.tag === TERMINATION.tag && !resumption.frame.root.isLibrary) continue;
      const own = programsFrameAt(record);
      thrower ??= own;
      this.thrower = thrower ?? this.thrower;
      if (resumption.frame.findHandler(resumption.block) !== undefined) {
        guest.returnTo(base, undefined, exception);
        guest.resumeAt((record.landing ||= record.optimised?.makeLanding() ?? this.compileLanding(resumption)));
      }
      this.heap.callNative('noteLanding', offset, record.landing, own === undefined ? 0 : 1);
      if (record.landing !== 0) return true;
    }
  }

  private compileLanding(call: Resumption): number {
    const caught = call.outcome.kind === 'coldCaught' ? call : call.with({ kind: 'caught' });
    return this.timed('compile', () => this.rounds.resume(caught, undefined, true));
  }
}
