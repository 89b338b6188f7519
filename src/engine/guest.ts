/** One guest: its machine, its compiler, and the loop that runs it and serves it. Values here are raw. */
import {
  argumentCountOf,
  kindOf,
  ParseError,
  PRESETS,
  RESULT_OFFSET,
  RunEvent,
  serviceOf,
  stopOf,
  type CompilerCalls,
  type CompilerTimes,
  type Observer,
  type SessionOptions,
  type Source,
} from '../compiler/protocol';
import { Machine, ServiceArguments, Stop, type Boxed, type Heap, type HostValue } from '../runtime';
import { CELLS, Offset, State } from '../runtime/layout';
import { DeadlineExceeded } from '../runtime/services/deadline';
import { ServiceError, type Services } from '../runtime/services/service';
import { Tag, type Ref } from '../runtime/tags';
import { builtAssets, type Image, type Precompiled } from './assets';
import { CacheDirectory } from './cache';
import { now, PhaseClock, type Phase } from './clock';
import { compilerFor } from './compiler-choice';
import type { CompilerLink, CompilerMaker } from './compiler-link';
import {
  CompilerHeapExhausted,
  EngineFault,
  GuestError,
  InterruptError,
  OptionError,
  OutOfMemoryError,
  Termination,
  TimeoutError,
} from './errors';
import { GuestFunctions } from './guest-functions';
import { GuestSources } from './guest-sources';
import { heapPolicyUnder, splittingUnder, type Settings } from './options';
import { Places, siteOf, type Site } from './places';
import { REHEARSAL_HEAP_BYTES, type Rehearsal } from './rehearsal';
import { RehearsedLink } from './rehearsed-link';
import { createEngineServices } from './services';
import { Stopping } from './stopping';
import { TimeLimit } from './time-limit';

/** A guest exception on its way through the host. Use the value before the guest runs again, or retain it. */
export class GuestThrow {
  constructor(
    readonly value: Boxed,
    readonly site: Site | undefined,
  ) {}
}

export type RawFunction = (values: HostValue[]) => HostValue;

export interface GuestParts {
  /** Without one, the library's top levels are yet to run. */
  readonly image: Image | undefined;
  /** In place of the one that the settings name. */
  readonly compiler?: CompilerMaker;
  readonly observer?: Observer;
  /** Needed by the `oracle` preset. */
  readonly rehearsal?: Rehearsal;
  /** When start-up began, in milliseconds since the process did. */
  readonly startedAt?: number;
  /** Whether it runs more code after a termination, which must then wait for a safe point. */
  readonly outlivesTermination?: boolean;
  /** Whether it runs as under `lazuli-node`. */
  readonly isTool?: boolean;
}

/** How deep the host and the guest may call each other. Each level takes the host's stack. */
const MAX_NESTING = 400;
/** These are called in the middle of an operation, and never call the guest. */
const INFALLIBLE_SERVICES = ['invalidate', 'isTerminating'];
/** Its first argument names the work that is wanted. */
const RELAYING_SERVICE = 'askHost';
const COMPILER_IS_FULL = "The engine's compiler has run out of memory";

/** The compiler's errors may come from another bundle or machine, so only their names tell. A guest's may have any name. */
function isExhaustion(error: unknown, name: 'HeapExhausted' | 'CodeSpaceExhausted'): boolean {
  return (error as Error | undefined)?.name === name && !(error instanceof GuestError);
}

export class Guest {
  /** The library code that it started from, if any. */
  readonly precompiled: Precompiled | undefined;
  readonly machine: Machine;
  readonly heap: Heap;
  readonly compiler: CompilerCalls;
  readonly sources: GuestSources;
  readonly functions: GuestFunctions;
  readonly clock: PhaseClock;
  readonly timeLimit: TimeLimit;
  readonly rehearsal: Rehearsal | undefined;
  readonly places = new Places();
  /** With `stats`: how often the guest has called each service. */
  readonly hostCalls = new Map<string, number>();
  readonly link: CompilerLink;
  /** Called whenever the guest comes back to the host. */
  onEvent: (() => void) | undefined = undefined;
  private readonly services: Services;
  /** By the ids that the compiler has given them. */
  private readonly serviceNames: string[] = [];
  private readonly rawFunctions: RawFunction[] = [];
  /** One for each level of nesting, so that a service's arguments outlast the calls that it makes. */
  private readonly serviceArguments: ServiceArguments[] = [];
  private nesting = 0;
  private readonly stopping: Stopping;
  private disposed = false;
  /** The last exception that came back from a service, which keeps its first site. */
  private rethrown: GuestThrow | undefined;

  constructor(
    readonly settings: Settings,
    parts: GuestParts,
  ) {
    const { mode } = PRESETS[settings.preset];
    const rehearsal = (this.rehearsal = parts.rehearsal);
    if (mode === 'oracle' && rehearsal === undefined) {
      throw new OptionError('preset', 'oracle runs a whole program twice, so an Engine or a REPL cannot have it');
    }
    this.clock = new PhaseClock(settings.stats || parts.observer !== undefined, parts.startedAt ?? now());
    this.precompiled = settings.freshLibrary ? undefined : parts.image?.precompiled;
    const cache =
      settings.cache === undefined
        ? undefined
        : new CacheDirectory(settings.cache, `${builtAssets.buildHash} ${settings.wholeTrees}`);
    this.machine = new Machine({
      maxHeapBytes: settings.maxHeapMb * 2 ** 20,
      stackBytes: settings.stackSizeKb * 2 ** 10,
      seed: settings.seed,
      gcStress: settings.gcStress,
      verify: settings.verify,
      firstBudgetBytes: rehearsal && REHEARSAL_HEAP_BYTES,
      generational: settings.switches.includes('generations'),
      splitting: splittingUnder(settings),
      policy: heapPolicyUnder(settings),
      hasReserve: parts.outlivesTermination,
      image: parts.image?.heap,
    });
    this.heap = this.machine.heap;
    this.timeLimit = new TimeLimit(this.machine, settings.timeoutMs);
    parts.image?.release?.();
    const options: SessionOptions = {
      maxVersions: settings.maxVersions === Infinity ? undefined : settings.maxVersions,
      switches: settings.switches,
      tuned: settings.tuned,
      hotAfter: settings.hotAfter,
      optimiseAfter: settings.optimiseAfter,
      mode,
      outcomes: rehearsal?.outcomes,
      parsesWhole: settings.wholeTrees,
      keepsCode: settings.keepCode,
      counting: settings.stats,
      verify: settings.verify,
      isTimed: this.clock.enabled,
      observer: parts.observer,
    };
    const link = this.linkTo(parts.compiler ?? compilerFor(settings, parts.isTool), options);
    this.link = rehearsal === undefined ? link : new RehearsedLink(link, this.machine, rehearsal);
    this.compiler = link.calls;
    parts.image?.release?.();
    this.sources = new GuestSources(this.compiler, this.heap, this.clock, cache, rehearsal);
    this.functions = new GuestFunctions(this.compiler, this.heap, this.sources, !settings.keepCode && !parts.observer);
    this.stopping = new Stopping(this.machine, this.compiler, parts.outlivesTermination ?? false);
    this.services = createEngineServices(this);
    this.services.callRawFunction = (call) => this.callRawFunction(call.number(0), call.boxed(1));
    this.services.isTerminating = () => this.stopping.termination !== undefined;
    if (rehearsal !== undefined) this.services.currentTime = () => rehearsal.readClock(Date.now);
    this.clock.switchTo('idle');
  }

  private linkTo(compiler: CompilerMaker, options: SessionOptions): CompilerLink {
    try {
      return compiler(this.machine, this.precompiled?.code, JSON.stringify(options));
    } catch (error) {
      this.machine.dispose();
      throw error;
    }
  }

  addServices(services: Services): void {
    Object.assign(this.services, services);
  }

  /** Calls an exported function of the library. Throws GuestThrow or a Termination. */
  callLibrary(name: string, ...values: HostValue[]): Boxed {
    return this.enter(this.functions.libraryFunction(name), values);
  }

  callFunction(callee: Boxed, thisValue: HostValue, values: readonly HostValue[]): Boxed {
    return this.callLibrary('callFromHost', callee, thisValue, values);
  }

  /** Throws ParseError, besides what `callLibrary` does. */
  runScript(source: Source): Boxed {
    return this.runCompiled(this.sources.compile('script', source));
  }

  /** Takes a script's FunctionInfo. */
  runCompiled(script: Boxed): Boxed {
    return this.limited(() => this.callLibrary('runScript', script));
  }

  /** Empties the job queue, unless guest code is still on the stack. */
  runJobs(): void {
    if (this.nesting === 0 && (this.isSet('firstJob') || this.isSet('hasWeakTargets'))) this.callLibrary('settleJobs');
  }

  /** Whether a flag or reference of the library is set. Looking costs less than compiling a call that does nothing. */
  isSet(libraryVariable: string): boolean {
    return this.functions.libraryVariable(libraryVariable).payload !== 0;
  }

  /** A guest function that runs `body` on the host. */
  newFunction(name: string, length: number, body: RawFunction): Boxed {
    return this.callLibrary('newRawFunction', this.rawFunctions.push(body) - 1, name, length);
  }

  /** The elements of a fast array. */
  readList(list: Boxed): Boxed[] {
    const { heap } = this;
    const start = heap.u32[(list.payload + Offset.elements) >>> 2] + CELLS.Vector.size;
    const values: Boxed[] = [];
    for (let index = 0, length = heap.i32[(list.payload + Offset.length) >>> 2]; index < length; index++) {
      values.push(heap.readBoxed(start + index * 8));
    }
    return values;
  }

  /** Keeps a value alive while only the host holds it. */
  retain(value: Boxed): Boxed {
    if (value.tag >= Tag.String) this.heap.pin(value.payload as Ref);
    return value;
  }

  release(value: Boxed): void {
    if (value.tag >= Tag.String && !this.disposed) this.heap.unpin(value.payload as Ref);
  }

  /** The milliseconds of each phase. The compiler's are taken out of those in which it was called. */
  times(): Record<Phase | 'lower' | 'compile', number> {
    const { totals } = this.clock;
    const { lower, compile, afterRuns } = JSON.parse(this.compiler.times()) as CompilerTimes;
    const host = totals.host + afterRuns - lower - compile;
    return { ...totals, lower, compile, execute: totals.execute - afterRuns, host };
  }

  /** Does `work` under one time-out, however often it enters the guest. An inner use shares the outer one's. */
  limited<T>(work: () => T): T {
    if (this.stopping.retirement !== undefined) throw new Error(this.stopping.retirement);
    this.timeLimit.hold();
    try {
      return this.clock.timed('host', work);
    } catch (error) {
      if (error instanceof CompilerHeapExhausted) this.stopping.retirement = COMPILER_IS_FULL;
      throw isExhaustion(error, 'HeapExhausted') ? this.heapIsFull() : error;
    } finally {
      this.timeLimit.release();
    }
  }

  /** Whether guest code is on the stack. */
  get isRunning(): boolean {
    return this.nesting > 0;
  }

  remainingMs(): number | undefined {
    return this.timeLimit.remainingMs;
  }

  /** The host calls this wherever it may work or wait for long, as the machine's timer stops only emitted code. */
  checkDeadline(): void {
    if (this.timeLimit.isOverdue) throw new TimeoutError(this.settings.timeoutMs);
  }

  get isUsable(): boolean {
    return this.stopping.retirement === undefined;
  }

  /** What `dispose` does besides giving memory back. */
  finish(): void {
    // A compiler that was cut short may hold half of a function.
    if (this.isUsable) this.sources.saveCache();
  }

  dispose(): void {
    if (this.disposed) return;
    if (this.nesting > 0) throw new Error('An engine cannot be disposed of while it runs');
    this.disposed = true;
    this.timeLimit.detach();
    try {
      this.finish();
    } finally {
      this.stopping.retirement = 'The engine has been disposed of';
      this.link.dispose();
      this.machine.dispose();
    }
  }

  /** Calls the library function with this index. */
  enter(libraryFunction: number, values: readonly HostValue[]): Boxed {
    if (this.stopping.termination !== undefined) throw this.stopping.termination;
    const outcome = this.limited(() => this.runToEnd(libraryFunction, values));
    if (outcome instanceof GuestThrow) throw outcome;
    return outcome;
  }

  private runToEnd(libraryFunction: number, values: readonly HostValue[]): Boxed | GuestThrow {
    const boxed = values.map((value) => this.heap.fromHost(value));
    this.nesting++;
    try {
      this.rehearsal?.witness([libraryFunction, values]);
      this.checkDeadline();
      for (let index = 0; index < boxed.length; index++)
        this.heap.writeBoxed(State.hostValues + 8 * index, boxed[index]);
      this.compiler.enter(libraryFunction, boxed.length);
      const ending = this.runLoop();
      if (this.stopping.termination !== undefined) throw this.stopping.termination;
      const value = this.heap.readBoxed(RESULT_OFFSET);
      return ending === RunEvent.Returned ? value : this.guestThrow(value);
    } catch (error) {
      const termination = this.asTermination(error);
      if (this.nesting === 1) this.stopping.finish(this.remainingMs());
      else this.stopping.begin(termination);
      throw termination;
    } finally {
      this.nesting--;
    }
  }

  private runLoop(): RunEvent.Returned | RunEvent.Threw {
    for (let mayCollect = true; ;) {
      if (this.stopping.termination === undefined && this.timeLimit.isOverdue)
        this.stopping.terminate(this.terminationFor(Stop.Timeout));
      const event = this.run(mayCollect);
      this.onEvent?.();
      let kind: RunEvent | undefined = kindOf(event);
      if (kind === RunEvent.Service) kind = this.serve(serviceOf(event), argumentCountOf(event));
      else if (kind === RunEvent.Stopped) this.handleStop(stopOf(event));
      if (kind === RunEvent.Returned || kind === RunEvent.Threw) return kind;
      mayCollect = kind === undefined;
    }
  }

  /** Gives an event. A compiler that finds Node's heap nearly full ends the run, but not the guest. */
  private run(mayCollect: boolean): number {
    this.clock.switchTo('execute');
    try {
      return this.link.run(mayCollect);
    } catch (error) {
      if (!(error instanceof OutOfMemoryError) || error instanceof CompilerHeapExhausted) throw error;
      this.stopping.terminate(error);
      return RunEvent.Resume;
    } finally {
      this.clock.switchTo('host');
    }
  }

  private handleStop(stop: Stop): void {
    if (stop === Stop.Timeout && this.stopping.termination !== undefined) return this.stopping.endGraceTurn();
    this.stopping.terminate(this.terminationFor(stop));
    if (stop === Stop.OutOfMemory) this.compiler.cutShort();
  }

  private guestThrow(value: Boxed): GuestThrow {
    const { rethrown } = this;
    this.rethrown = undefined;
    if (rethrown?.site && rethrown.value.tag === value.tag && rethrown.value.payload === value.payload) return rethrown;
    return new GuestThrow(value, siteOf(this.functions.lastThrow()));
  }

  /** Gives an event only if the service throws. */
  private serve(id: number, argumentCount: number): RunEvent | undefined {
    const name = (this.serviceNames[id] ??= this.compiler.serviceName(id));
    const service = this.services[name];
    if (service === undefined) throw new Error(`The library called a service that is missing: ${name}`);
    const call = (this.serviceArguments[this.nesting] ??= new ServiceArguments(this.heap));
    call.reset(argumentCount);
    if (this.settings.stats) this.countHostCall(name === RELAYING_SERVICE ? call.string(0) : name);
    const wasTerminating = this.stopping.termination !== undefined;
    let result: Boxed;
    try {
      // Just at the limit, so that making the error, one level deeper, still has its services.
      if (this.nesting === MAX_NESTING && !INFALLIBLE_SERVICES.includes(name)) {
        throw new ServiceError('RangeError', 'Maximum call stack size exceeded');
      }
      const value = service(call);
      this.rehearsal?.witness(value);
      result = this.heap.fromHost(value);
    } catch (error) {
      return this.failService(error);
    }
    if (this.stopping.termination !== undefined && !wasTerminating) return this.failService(this.stopping.termination);
    this.heap.writeBoxed(State.hostValues, result);
    this.compiler.finishService();
    return undefined;
  }

  private countHostCall(name: string): void {
    this.hostCalls.set(name, (this.hostCalls.get(name) ?? 0) + 1);
  }

  private failService(error: unknown): RunEvent {
    let thrown: GuestThrow;
    try {
      thrown = this.rethrown = this.asGuestThrow(error);
    } catch (cause) {
      this.stopping.terminate(isExhaustion(cause, 'HeapExhausted') ? this.heapIsFull() : this.asTermination(cause));
      return this.compiler.terminateService();
    }
    this.rehearsal?.witness(['threw', thrown.value]);
    this.heap.writeBoxed(State.hostValues, thrown.value);
    return this.compiler.throwFromService();
  }

  private asGuestThrow(error: unknown): GuestThrow {
    if (this.stopping.termination !== undefined) throw this.stopping.termination;
    if (error instanceof GuestThrow) return error;
    if (error instanceof ParseError) return new GuestThrow(this.newError('SyntaxError', error.message), error);
    if (error instanceof ServiceError) return new GuestThrow(this.newError(error.errorName, error.message), undefined);
    throw error;
  }

  private newError(name: string, message: string): Boxed {
    try {
      return this.callLibrary('throwNamedError', name, message);
    } catch (error) {
      if (error instanceof GuestThrow) return error.value;
      throw error;
    }
  }

  private callRawFunction(index: number, list: Boxed): HostValue {
    this.retain(list);
    try {
      return this.rawFunctions[index](this.readList(list).map((value) => this.heap.toHost(value)));
    } finally {
      this.release(list);
    }
  }

  private terminationFor(stop: Stop): Termination {
    if (stop === Stop.Timeout) return new TimeoutError(this.settings.timeoutMs);
    if (stop === Stop.Interrupt) return new InterruptError();
    if (stop === Stop.OutOfMemory || stop === Stop.LowMemory) return this.heapIsFull();
    return this.fault(this.machine.faultReason(), undefined);
  }

  private asTermination(error: unknown): Termination {
    if (error instanceof CompilerHeapExhausted) this.stopping.retirement = COMPILER_IS_FULL;
    if (error instanceof Termination) return error;
    if (error instanceof DeadlineExceeded) return this.terminationFor(Stop.Timeout);
    if (isExhaustion(error, 'HeapExhausted')) {
      this.stopping.retirement = 'The engine has run out of room for its own cells';
      return this.heapIsFull();
    }
    if (isExhaustion(error, 'CodeSpaceExhausted')) {
      this.stopping.retirement = 'The engine has run out of room for machine code';
      return new OutOfMemoryError('Out of memory: the code region is full');
    }
    return this.fault(error instanceof Error ? error.message : String(error), error);
  }

  private heapIsFull(): OutOfMemoryError {
    return new OutOfMemoryError(`Out of memory: the heap has reached its limit of ${this.settings.maxHeapMb} MB`);
  }

  private fault(what: string, cause: unknown): EngineFault {
    this.stopping.retirement = 'The engine has had a fault';
    const offset = this.machine.readAddress(State.exitAddress) - this.machine.codeAddress;
    return new EngineFault(`${what}, in ${this.describeOffset(offset)}`, { cause });
  }

  private describeOffset(offset: number): string {
    try {
      const id = this.compiler.functionAt(offset);
      if (id === undefined) return 'no guest function';
      return `${this.places.describe(this.functions.ofId(id))} at code offset 0x${offset.toString(16)}`;
    } catch {
      // The fault may be the compiler's own, and this one must not hide it.
      return 'a function that the compiler cannot name';
    }
  }
}
