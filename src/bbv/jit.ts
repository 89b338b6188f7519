/** The compiler as the engine drives it: start a call, and deal with each exit of the guest. */
import { Reg } from '../asm';
import type { FunctionTemplate, Library } from '../ir/ir';
import { Stop, type Boxed, type Machine } from '../runtime';
import { State } from '../runtime/layout';
import type { Ref } from '../runtime/tags';
import { ExitKind, type CallRecord, type Exit } from './backend/exit-table';
import { Chunk } from './backend/x64/code-space';
import { Generic, SCRATCH } from './backend/x64/conventions';
import { emitCallRoutine } from './cold/calls';
import { Compiler } from './compiler';
import { catchIn, inlinedFrames, machineFrames, type GuestFrame } from './exits/unwinding';
import type { CompiledFunction } from './functions/compiled-function';
import { HOLE, UNDEFINED } from './functions/function-table';
import { reportRuns, reviewTier } from './functions/tiers';
import { PrecompiledLibrary } from './image/restore';
import { saveLibraryCode } from './image/save';
import type { Oracle } from './modes/oracle';
import type { CompilerFigures } from './observe/figures';
import type { PlaceCount } from './observe/test-sites';
import type { VersionLog } from './observe/version-log';
import { stubForCase } from './ops/switch-tables';
import type { JitOptions } from './options';
import { readCounters, type ExecutedCounts } from './tables/counters';
import { compileEntry, Entry, genericEntry } from './versioning/entries';

export type Event =
  | { readonly kind: 'resume' }
  | { readonly kind: 'service'; readonly name: string; readonly argumentCount: number }
  | { readonly kind: 'returned' | 'threw'; readonly value: Boxed };

/** Thrown in place of an exception, it ends the run. Of all handlers, only those of the library that tidy up get it. */
export const TERMINATION = HOLE;

const RESUME: Event = { kind: 'resume' };
/** The saved rbp and the return address. */
const LINK_BYTES = 16;

/** Where the guest waits for a service. */
interface Waiting {
  readonly base: number;
  readonly top: number;
  readonly offset: number;
  readonly argumentCount: number;
  /** Whether the service has called the guest, and so has a copy of its arguments where the collector looks. */
  hasEntered: boolean;
}

function stackBytesFor(valueCount: number): number {
  return 16 * Math.ceil(valueCount / 2);
}

export class Jit {
  /** The innermost frame of the user's at the last throw. */
  lastThrow: GuestFrame | undefined = undefined;
  private readonly compiler: Compiler;
  private readonly waiting: Waiting[] = [];
  private readonly trampoline: number;

  constructor(
    private readonly machine: Machine,
    library: Library,
    options: JitOptions,
  ) {
    const compiler = (this.compiler = new Compiler(machine, library, options));
    const { asm, code } = compiler;
    machine.frameMapper = (offset) => Int32Array.from(compiler.frameMaps.at(offset));
    code.open(new Chunk(true));
    // At offset 0, where a FunctionInfo's `entry` points until it has code.
    compiler.emitExit(asm, { kind: ExitKind.FirstCall });
    this.trampoline = asm.position;
    asm.callIndirect(SCRATCH);
    compiler.emitExit(asm, { kind: ExitKind.Done });
    compiler.overflowRoutine = asm.position;
    compiler.emitExit(asm, { kind: ExitKind.StackOverflow });
    compiler.callRoutine = emitCallRoutine(compiler);
    code.close();
    if (options.precompiled !== undefined) compiler.precompiled = new PrecompiledLibrary(compiler, options.precompiled);
  }

  get oracle(): Oracle | undefined {
    return this.compiler.oracle;
  }

  /** Sets the guest to call a function of the library. It may be waiting for a service. */
  enter(libraryFunction: number, values: readonly Boxed[]): void {
    const { guest, functions } = this.compiler;
    const top = this.startHostFrame() - stackBytesFor(values.length);
    guest.writeStackValues(top, values);
    guest.setAddress(Reg.rsp, top);
    guest.setAddress(Reg.r15, this.machine.heapAddress);
    guest.setAddress(
      SCRATCH,
      this.machine.codeAddress + this.prepareCall(functions.ofId(libraryFunction), values.length),
    );
    guest.resumeAt(this.trampoline);
  }

  /** Runs the guest until it stops. `mayCollect` is for just after `enter` or `finishService`. */
  resume(mayCollect: boolean): Stop {
    const { machine } = this;
    const { guest, oracle, safePoints } = this.compiler;
    if (!safePoints.isStopping) return oracle?.resume(machine, mayCollect) ?? machine.resume(mayCollect);
    const stop = safePoints.withBreakpoints(() => machine.resume(mayCollect));
    if (stop !== Stop.Fault || !safePoints.has(guest.exitOffset - 1)) return stop;
    this.cutShort();
    return this.resume(false);
  }

  /** Makes the guest throw the termination at its next safe point, and at every one after, until `abandon`. */
  stopAtSafePoint(): void {
    this.compiler.safePoints.isStopping = true;
  }

  /** Takes back the innermost frame, and has its caller call the library's thrower instead. */
  cutShort(): void {
    const { guest, safePoints, functions } = this.compiler;
    safePoints.lendStack();
    const base = guest.address(Reg.rbp);
    guest.setAddress(Reg.rsp, base + 8);
    guest.setAddress(Reg.rbp, guest.readStack(base));
    guest.setAddress(Reg.r15, this.machine.heapAddress);
    guest.resumeAt(this.prepareCall(functions.named('throwAtSafePoint'), 0));
  }

  handleExit(): Event {
    const { eagerness, options } = this.compiler;
    const event = this.dispatch();
    if (eagerness !== undefined) options.timed('compile', () => eagerness.compileStubs());
    return event;
  }

  private dispatch(): Event {
    const { compiler } = this;
    const { guest, options } = compiler;
    const offset = guest.exitOffset;
    const exit = compiler.exits.get(offset) ?? options.timed('compile', () => compiler.exitAt(offset));
    if (exit === undefined) throw new Error(`The guest stopped at an unknown place, 0x${offset.toString(16)}`);
    switch (exit.kind) {
      case ExitKind.Service:
        this.waiting.push({
          base: guest.address(Reg.rbp),
          top: guest.address(Reg.rsp),
          offset,
          argumentCount: exit.argumentCount,
          hasEntered: false,
        });
        return { kind: 'service', name: exit.name, argumentCount: exit.argumentCount };
      case ExitKind.Throw:
        return this.unwind(guest.address(Reg.rbp), offset, guest.boxed(Reg.rax));
      case ExitKind.StackOverflow:
        this.cutShort();
        return RESUME;
      case ExitKind.NotCallable:
        this.raiseNotCallable();
        return RESUME;
      case ExitKind.Done:
        return { kind: 'returned', value: guest.boxed(Reg.rax) };
      case ExitKind.WrongFact:
        throw new Error(`A value contradicts its context in ${exit.description}`);
      default:
        options.timed('compile', () => this.compileFor(exit, offset));
        return RESUME;
    }
  }

  /** For the exits that ask for code. */
  private compileFor(exit: Exit, offset: number): void {
    const { compiler } = this;
    const { guest } = compiler;
    switch (exit.kind) {
      case ExitKind.Stub:
        compiler.exits.delete(offset);
        return guest.resumeAt(compiler.linker.compileStub(exit));
      case ExitKind.Link:
        return this.link(exit.entry);
      case ExitKind.FirstCall:
        return this.linkUnknown(compiler.functions.ofInfo(compiler.objects.infoOf(guest.payload(Reg.rdi) as Ref)));
      case ExitKind.Case:
        return guest.resumeAt(compiler.linker.compileStub(stubForCase(compiler, exit)));
      case ExitKind.Promotion:
        return guest.resumeAt(reviewTier(compiler, exit));
    }
  }

  finishService(result: Boxed): void {
    const { guest } = this.compiler;
    guest.resumeAt(this.stopWaiting().offset);
    guest.setBoxed(Reg.rax, result);
  }

  throwFromService(exception: Boxed): Event {
    const { base, offset } = this.stopWaiting();
    return this.unwind(base, offset, exception);
  }

  /** Drops every frame of the guest. */
  abandon(): void {
    const { safePoints } = this.compiler;
    this.waiting.length = 0;
    safePoints.isStopping = false;
    safePoints.takeBackStack();
  }

  invalidate(cell: Ref): void {
    this.compiler.assumptions.break(cell);
    this.compiler.linker.patchBrokenSegments();
  }

  /** Makes the functions that are yet to be called start warm. */
  skipColdTier(): void {
    this.compiler.hasColdTier = false;
  }

  /** The library's code, for `JitOptions.precompiled` in runs that start from this heap with these options. */
  saveLibraryCode(): Uint8Array {
    return saveLibraryCode(this.compiler);
  }

  /** Clears the marks that this run's code left in the heap, so that the heap can be saved as an image. */
  prepareImage(): void {
    this.compiler.assumptions.clear();
    this.compiler.functions.forgetEntries();
  }

  infoOf(template: FunctionTemplate): Ref {
    this.oracle?.rehearsal.witness(template.source?.text);
    return this.compiler.functions.ofTemplate(template).info;
  }

  templateOf(info: Ref): FunctionTemplate {
    return this.compiler.functions.ofInfo(info).template;
  }

  libraryVariable(name: string): Boxed {
    return this.compiler.functions.valueOfVariable(name);
  }

  /** The frames that wait for a service, innermost first. */
  frames(limit: number): GuestFrame[] {
    const frames: GuestFrame[] = [];
    for (const { base, offset } of this.waiting.toReversed()) {
      for (const { record } of machineFrames(this.compiler, base, offset)) {
        frames.push(...inlinedFrames(record));
        if (frames.length >= limit) return frames.slice(0, limit);
      }
    }
    return frames;
  }

  templateAt(address: number): FunctionTemplate | undefined {
    const id = this.compiler.listing.unitAt(address - this.machine.codeAddress);
    return id === undefined ? undefined : this.compiler.functions.ofId(id).template;
  }

  places(): PlaceCount[] {
    return this.compiler.places?.report() ?? [];
  }

  /** The functions that have machine code. */
  compiledFunctions(): CompiledFunction[] {
    return [...this.compiler.functions.all()].filter((fn) => fn.inlineBytes + fn.outlinedBytes > 0);
  }

  get versionLog(): VersionLog | undefined {
    return this.compiler.log;
  }

  /** For a cache, when the guest has done its last work. */
  reportRuns(): void {
    reportRuns(this.compiler);
  }

  statistics(hostCalls: ReadonlyMap<string, number>): ExecutedCounts & CompilerFigures {
    const { heap, tallies, functions, precompiled } = this.compiler;
    return { ...readCounters(heap, hostCalls), ...tallies.report(functions.all(), precompiled?.size) };
  }

  /** Starts the frame of a call from the host, linked to any that waits for a service, and gives its rsp so far. */
  private startHostFrame(): number {
    const { guest, heap } = this.compiler;
    const waiting = this.waiting.at(-1);
    const base = (waiting?.top ?? this.machine.stackTop) - LINK_BYTES;
    guest.writeStack(base, waiting?.base ?? 0);
    guest.writeStack(base + 8, this.machine.codeAddress + (waiting?.offset ?? 0));
    guest.setAddress(Reg.rbp, base);
    if (waiting === undefined) return base;
    const top = base - stackBytesFor(waiting.argumentCount);
    if (!waiting.hasEntered) {
      const read = (_: unknown, index: number): Boxed => heap.readBoxed(State.hostArguments + 8 * index);
      guest.writeStackValues(top, Array.from({ length: waiting.argumentCount }, read));
    }
    waiting.hasEntered = true;
    return top;
  }

  /** Sets the registers for a generic call of a library function, and returns its code offset. */
  private prepareCall(fn: CompiledFunction, argumentCount: number): number {
    const { guest } = this.compiler;
    guest.setAddress(Reg.rax, argumentCount);
    guest.setAddress(Reg.rdi, 0);
    guest.setBoxed(Reg.rsi, UNDEFINED);
    guest.setBoxed(Reg.rdx, UNDEFINED);
    return genericEntry(this.compiler, fn).address;
  }

  /** The generic call of an adapter returns to a call through a table, so the return address alone cannot tell. */
  private linkUnknown(fn: CompiledFunction): void {
    const { compiler } = this;
    const { guest, entryTables } = compiler;
    const target = compiler.callAt(guest.returnOffset(guest.address(Reg.rsp)))?.target;
    if (target === undefined || target instanceof Entry || entryTables.isFilled(fn, target)) {
      return this.link(genericEntry(compiler, fn));
    }
    const entry = entryTables.entryFor(fn, target);
    if (entry instanceof Entry) this.link(entry);
    else guest.resumeAt(entry);
    entryTables.fill(fn, target, entry instanceof Entry ? entry.address : entry);
  }

  private link(entry: Entry): void {
    const { compiler } = this;
    const { guest } = compiler;
    const returnOffset = guest.returnOffset(guest.address(Reg.rsp));
    const callEnd = compiler.callAt(returnOffset)?.target === entry ? returnOffset : undefined;
    if (!entry.isCompiled) compileEntry(compiler, entry, callEnd);
    else if (callEnd !== undefined) compiler.asm.retarget(callEnd, entry.address);
    if (entry.inputs === undefined) compiler.heap.write(entry.fn.info, 'entry', entry.address);
    guest.resumeAt(entry.address);
  }

  private stopWaiting(): Waiting {
    const { guest } = this.compiler;
    const waiting = this.waiting.pop() as Waiting;
    guest.setAddress(Reg.rbp, waiting.base);
    guest.setAddress(Reg.rsp, waiting.top);
    return waiting;
  }

  /** Has the caller call the library's thrower instead. A cold frame has room for its two arguments. */
  private raiseNotCallable(): void {
    const { guest, functions } = this.compiler;
    const top = guest.address(Reg.rsp);
    const { frame, instruction } = (this.compiler.callAt(guest.returnOffset(top)) as CallRecord).resumption;
    guest.writeStackValue(top + 8, guest.boxed(Generic.Callee));
    guest.writeStackValue(
      top + 16,
      instruction.immediate < 0 ? UNDEFINED : functions.constant(frame.fn, instruction.immediate),
    );
    guest.resumeAt(this.prepareCall(functions.named('throwNotCallable'), 2));
  }

  private unwind(base: number, offset: number, exception: Boxed): Event {
    this.compiler.safePoints.takeBackStack();
    let thrower: GuestFrame | undefined;
    for (const caller of machineFrames(this.compiler, base, offset)) {
      if (exception.tag === TERMINATION.tag && !caller.record.resumption.frame.root.isLibrary) continue;
      if (thrower === undefined) {
        thrower = [...inlinedFrames(caller.record)].find(({ template }) => template.source !== undefined);
        this.lastThrow = thrower ?? this.lastThrow;
      }
      if (catchIn(this.compiler, caller, exception)) return RESUME;
    }
    return { kind: 'threw', value: exception };
  }
}
