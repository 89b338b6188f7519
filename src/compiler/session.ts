/** The compiler of one guest. It unpacks each call of calls.ts, and hands it to the part whose job it is. */
import { Jit } from '../bbv';
import { newQuickCounts, printFunction, QuickParser, type DecodeText } from '../ir';
import { joinBytes } from '../ir/binary/file';
import type { Goal } from '../ir/goals';
import type { Library } from '../ir/ir';
import type { ClassAnswer } from '../ir/regexp';
import { nameTypes, type MachineView, type Ref } from '../runtime/view';
import type { CompilerCalls } from './calls';
import type { CompilerStatistics, SessionOptions, TargetRecord } from './records';
import { Runner } from './runner';
import { sourceIdOf, SourceTable } from './source-table';
import { Timekeeper } from './timekeeper';

/** How far down the stack the program's own frame is looked for, below those of the library. */
const CALLER_DEPTH = 16;

export interface SessionEnvironment {
  readonly library: Library;
  /** What `saveLibraryCode` gave, for the heap that the guest starts from. */
  readonly precompiled: Int32Array | undefined;
  readonly decodeText?: DecodeText;
  /** In milliseconds, from any origin. */
  now(): number;
}

/** The options are `SessionOptions`. */
export function createSession(
  machine: MachineView,
  environment: SessionEnvironment,
  optionsJson: string,
): CompilerCalls {
  return new Session(machine, environment, JSON.parse(optionsJson) as SessionOptions);
}

export class Session implements CompilerCalls {
  readonly library: Library;
  private readonly timekeeper: Timekeeper;
  readonly jit: Jit;
  private readonly quick: QuickParser | undefined;
  private readonly sources: SourceTable;
  private readonly runner: Runner;

  constructor(machine: MachineView, environment: SessionEnvironment, options: SessionOptions) {
    const { library, precompiled, decodeText } = environment;
    this.library = library;
    this.timekeeper = new Timekeeper(environment, options.isTimed);
    this.jit = new Jit(machine, library, {
      maxVersions: options.maxVersions ?? Infinity,
      switches: new Set(options.switches),
      tuned: options.tuned ?? {},
      hotAfter: options.hotAfter,
      optimiseAfter: options.optimiseAfter,
      mode: options.mode,
      outcomes: options.outcomes,
      keepsCode: options.keepsCode,
      counting: options.counting,
      verify: options.verify,
      observer: options.observer,
      timed: this.timekeeper.timed,
      precompiled,
    });
    this.quick = options.parsesWhole ? undefined : new QuickParser(library.checkPattern);
    this.sources = new SourceTable(this.jit, library, this.quick, decodeText);
    this.runner = new Runner(machine.heap, this.jit);
  }

  openCacheEntry(bytes: Uint8Array | undefined): number {
    return this.sources.openEntry(bytes);
  }

  reportRuns(): void {
    this.jit.reportRuns();
  }

  changedCacheEntry(entry: number): Uint8Array | undefined {
    return this.sources.changedEntry(entry);
  }

  compile(
    goal: Exclude<Goal, 'module'>,
    sourceId: number,
    name: string,
    text: string,
    referrer: string | undefined,
    entry: number | undefined,
    detail: number | undefined,
  ): number | string {
    return this.sources.compile(goal, { id: sourceId, name, text, referrer }, entry, detail);
  }

  installScript(sourceId: number, name: string): number | undefined {
    return this.jit.installScript(name, (entry) => this.sources.openComplete(sourceId, name, entry));
  }

  takeFreedSources(): string | undefined {
    return this.sources.takeFreed();
  }

  compileModule(
    sourceId: number | undefined,
    name: string,
    text: string,
    referrer: string | undefined,
    entry: number | undefined,
  ): string {
    return this.sources.compileModule({ id: sourceId, name, text, referrer }, entry);
  }

  linkModule(sourceId: number, index: number, targets: string): void {
    this.sources.linkModule(sourceId, index, JSON.parse(targets) as TargetRecord[]);
  }

  infoOfModule(sourceId: number): number {
    return this.sources.infoOfModule(sourceId);
  }

  describeFunction(id: number): string {
    return JSON.stringify(this.sources.describe(id));
  }

  functionAt(codeOffset: number): number | undefined {
    return this.jit.functionAt(codeOffset);
  }

  libraryFunction(name: string): number {
    return this.library.functionIndex(name);
  }

  libraryVariable(name: string): number {
    return this.jit.libraryVariable(name);
  }

  compileMatcher(
    cell: number,
    source: string,
    flags: string,
    groupNames: string,
    isWide: boolean,
    answers: string,
  ): boolean | string {
    const pattern = { source, flags, groupNames: JSON.parse(groupNames) as (string | null)[] };
    const known = new Map(JSON.parse(answers) as [string, ClassAnswer][]);
    const outcome = this.jit.core.patterns.compile(cell as Ref, pattern, isWide, known);
    return typeof outcome === 'boolean' ? outcome : JSON.stringify(outcome);
  }

  enter(libraryFunction: number, argumentCount: number): void {
    this.runner.enter(libraryFunction, argumentCount);
  }

  beforeRun(): void {
    this.jit.driver.beforeRun();
  }

  afterRun(stop: number): number {
    const { timekeeper, runner } = this;
    return timekeeper.isRunning ? timekeeper.afterRun(() => runner.afterRun(stop)) : runner.afterRun(stop);
  }

  serviceName(service: number): string {
    return this.runner.serviceNames[service];
  }

  finishService(): void {
    this.runner.finishService();
  }

  throwFromService(): number {
    return this.runner.throwFromService();
  }

  terminateService(): number {
    return this.runner.terminateService();
  }

  stopAtSafePoint(): void {
    this.jit.driver.stopAtSafePoint();
  }

  isStopping(): boolean {
    return this.jit.driver.isStopping;
  }

  cutShort(): void {
    this.jit.driver.cutShort();
  }

  abandon(): void {
    this.jit.driver.abandon();
  }

  invalidate(cell: number): void {
    this.jit.invalidate(cell as Ref);
  }

  framesOfTrace(trace: number, limit: number): string {
    return this.runner.framesOfTrace(trace as Ref, limit);
  }

  callingSource(): number | undefined {
    return sourceIdOf(this.jit.driver.findCaller(CALLER_DEPTH)?.fn.template);
  }

  lastThrow(): string {
    return this.runner.lastThrow();
  }

  oracleTestCount(): number {
    return this.jit.oracle!.testCount;
  }

  interruptOracle(): void {
    this.jit.oracle!.isInterrupted = true;
  }

  oracleOutcomes(): string {
    return JSON.stringify(this.jit.oracle!.outcomes());
  }

  statistics(hostCalls: string): string {
    const figures = this.jit.statistics(new Map(JSON.parse(hostCalls) as [string, number][]));
    return JSON.stringify({
      ...figures,
      quickPass: this.quick?.counts ?? newQuickCounts(),
    } satisfies CompilerStatistics);
  }

  times(): string {
    return JSON.stringify(this.timekeeper.totals);
  }

  measuredFunctions(): string {
    return JSON.stringify(this.jit.measuredFunctions());
  }

  loweredFunctions(): string {
    return JSON.stringify(this.jit.listing!.lowered);
  }

  libraryFunctionsNamed(name: string): string {
    const { library } = this;
    const ids = Array.from({ length: library.functionCount }, (_, id) => id);
    return JSON.stringify(ids.filter((id) => library.template(id).name === name));
  }

  printFunction(id: number): string {
    return printFunction(this.jit.templateOf(id).lower(), this.library, nameTypes);
  }

  printedGraphs(): string {
    return JSON.stringify(this.jit.listing!.graphs);
  }

  codePieces(): string {
    return JSON.stringify(this.jit.listing!.pieces);
  }

  emittedCode(): Uint8Array {
    return joinBytes(this.jit.listing!.emitted);
  }

  countedTests(): string {
    return JSON.stringify(this.jit.countedTests());
  }

  graphOf(id: number): string {
    return JSON.stringify(this.jit.findings.graphOf(id));
  }

  emittedCodeOf(id: number): Uint8Array {
    return joinBytes(this.jit.findings.emittedBy(id));
  }

  takeDecisions(): string | undefined {
    const decisions = this.jit.decisions!.take();
    return decisions.length === 0 ? undefined : JSON.stringify(decisions);
  }

  sitesAt(offsets: string): string {
    return JSON.stringify(this.jit.codeMap!.describe(JSON.parse(offsets) as number[]));
  }

  libraryInitialisers(): string {
    return JSON.stringify(this.library.initialisers);
  }

  skipColdTier(): void {
    this.jit.skipColdTier();
  }

  precompileScript(name: string, entry: Uint8Array): void {
    this.jit.precompileScript(name, this.sources.openComplete(undefined, name, entry), entry);
  }

  saveLibraryCode(): Uint8Array {
    return this.jit.saveLibraryCode();
  }

  prepareImage(): void {
    this.jit.prepareImage();
  }
}
