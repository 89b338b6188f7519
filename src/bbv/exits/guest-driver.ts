/** Sets up calls into the guest, and deals with each of its exits. The host and the guest may call each other. */
import { State, Stop, type Boxed, type MachineView, type Ref } from '../../runtime/view';
import { ExitKind, type CallRecord } from '../backend';
import type { WaitingFrame, X64Backend } from '../backend/x64';
import { UNDEFINED, VALUE_SIZE } from '../context';
import type { FunctionTable, Stopwatch } from '../functions';
import type { EntryChooser } from '../versioning';
import type { Freeing } from './freeing';
import type { RoundHooks } from './hooks';
import type { Linker } from './linker';
import type { GuestFrame, Unwinder } from './unwinding';

/** What was returned or thrown is in the guest's result register. */
export type GuestEvent =
  | { readonly kind: 'resume' }
  | { readonly kind: 'service'; readonly name: string; readonly argumentCount: number }
  | { readonly kind: 'returned' | 'threw' };

const RESUME: GuestEvent = { kind: 'resume' };
const RETURNED: GuestEvent = { kind: 'returned' };
const THREW: GuestEvent = { kind: 'threw' };

interface ServiceCall {
  readonly frame: WaitingFrame;
  readonly argumentCount: number;
  /** Whether the service has called the guest, and so has a copy of its arguments where the collector looks. */
  hasEntered: boolean;
}

export class GuestDriver {
  private readonly waiting: ServiceCall[] = [];

  constructor(
    private readonly machine: MachineView,
    private readonly x64: Pick<X64Backend, 'guest' | 'table' | 'safePoints' | 'routines'>,
    private readonly functions: FunctionTable,
    private readonly entries: Pick<EntryChooser, 'generic'>,
    private readonly linker: Linker,
    private readonly unwinder: Unwinder,
    private readonly freeing: Freeing,
    private readonly timed: Stopwatch,
    private readonly hooks: RoundHooks,
  ) {}

  /** Sets the guest to call a function of the library. It may be waiting for a service. */
  enter(libraryFunction: number, values: readonly Boxed[]): void {
    const { guest, routines } = this.x64;
    const service = this.waiting.at(-1);
    const entry = this.entries.generic(this.functions.ofId(libraryFunction));
    guest.callFromHost(entry, values, service?.frame, service === undefined ? 0 : this.keepArguments(service));
    guest.resumeAt(routines.trampoline);
  }

  /** Comes before each resumption of the machine. Calling it twice does no harm. */
  beforeRun(): void {
    const { safePoints } = this.x64;
    if (safePoints.isStopping) safePoints.insertBreakpoints();
    else this.hooks.beforeRun?.();
  }

  /** Deals with the stop that ended a run. Gives nothing for one that the embedder must deal with. */
  afterRun(stop: Stop): GuestEvent | undefined {
    const { guest, safePoints } = this.x64;
    if (safePoints.isStopping) {
      safePoints.removeBreakpoints();
      if (stop === Stop.Fault && safePoints.isBreakpointEnd(guest.exitOffset)) {
        this.cutShort();
        return RESUME;
      }
    }
    this.freeing.freeDead();
    if (stop !== Stop.Exit) return undefined;
    const event = this.dispatch();
    this.hooks.afterExit?.();
    return event;
  }

  finishService(result: Boxed): void {
    const { base, top, offset } = (this.waiting.pop() as ServiceCall).frame;
    this.x64.guest.returnTo(base, top, result);
    this.x64.guest.resumeAt(offset);
  }

  throwFromService(exception: Boxed): GuestEvent {
    const { frame } = this.waiting.pop() as ServiceCall;
    this.x64.guest.returnTo(frame.base, frame.top, exception);
    return this.unwind(frame, exception);
  }

  /** Makes the guest throw the termination at its next safe point, and at every one after, until `abandon`. */
  stopAtSafePoint(): void {
    this.x64.safePoints.stop();
  }

  get isStopping(): boolean {
    return this.x64.safePoints.isStopping;
  }

  /** Takes back the innermost frame, and has its caller call the library's thrower instead. */
  cutShort(): void {
    this.x64.safePoints.lendStack();
    this.x64.guest.replaceFrame(this.entries.generic(this.functions.named('throwAtSafePoint')));
  }

  /** Drops every frame of the guest. */
  abandon(): void {
    this.waiting.length = 0;
    this.x64.safePoints.carryOn();
  }

  /** The innermost of the user's frames, among so many that wait for each service. */
  findCaller(limit: number): GuestFrame | undefined {
    for (let index = this.waiting.length - 1; index >= 0; index--) {
      const found = this.unwinder.findProgramsFrame(this.waiting[index].frame, limit);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  framesOfTrace(trace: Ref, limit: number): GuestFrame[] {
    return this.unwinder.framesOfTrace(trace, limit);
  }

  get lastThrow(): GuestFrame | undefined {
    return this.unwinder.lastThrow;
  }

  private dispatch(): GuestEvent {
    const { guest, table } = this.x64;
    const offset = guest.exitOffset;
    const exit = table.exitAt(offset);
    if (exit === undefined) throw new Error(`The guest stopped at an unknown place, 0x${offset.toString(16)}`);
    switch (exit.kind) {
      case ExitKind.Service:
        this.waiting.push({ frame: guest.frame, argumentCount: exit.argumentCount, hasEntered: false });
        return { kind: 'service', name: exit.name, argumentCount: exit.argumentCount };
      case ExitKind.Throw:
        return this.unwind(guest.frame, guest.result);
      case ExitKind.Done:
        return RETURNED;
      case ExitKind.WrongFact:
        throw new Error(`A value contradicts its context in ${exit.description}`);
      case ExitKind.StackOverflow:
        this.cutShort();
        return RESUME;
      case ExitKind.NotCallable:
        this.raiseNotCallable();
        return RESUME;
      default:
        this.timed('compile', () => this.linker.serve(exit, offset));
        return RESUME;
    }
  }

  private unwind(frame: WaitingFrame, exception: Boxed): GuestEvent {
    return this.unwinder.unwind(frame, exception) ? RESUME : THREW;
  }

  /** The arguments themselves, the first time that a service calls the guest, and after that their count. */
  private keepArguments(service: ServiceCall): Boxed[] | number {
    if (service.hasEntered) return service.argumentCount;
    service.hasEntered = true;
    const read = (_: unknown, index: number): Boxed =>
      this.machine.heap.readBoxed(State.hostArguments + VALUE_SIZE * index);
    return Array.from({ length: service.argumentCount }, read);
  }

  private raiseNotCallable(): void {
    const { functions } = this;
    const { guest, table } = this.x64;
    const { frame, instruction } = (table.callAt(guest.callEnd) as CallRecord).resumption;
    const name = instruction.immediate < 0 ? UNDEFINED : functions.constant(frame.fn, instruction.immediate);
    guest.redirectCall(this.entries.generic(functions.named('throwNotCallable')), name);
  }
}
