/**
 * The calls that the compiler answers. It never calls back. Each takes at most 8 data, of which at most one is bytes, and
 * gives one. Whoever gets bytes may keep them. Anything with structure is a string of JSON, of the type that is named.
 *
 * A call that throws has run out of room if the error's name is `HeapExhausted` or `CodeSpaceExhausted`. Any other is a bug.
 */
import type { Goal } from '../ir/goals';

export type Datum = undefined | boolean | number | string | Uint8Array;

export interface CompilerCalls {
  // Sources. The embedder numbers them and keeps their texts. Nothing is kept of one that fails, so its id is free again.

  /** Gives a handle. Without bytes the entry starts empty. */
  openCacheEntry(bytes: Uint8Array | undefined): number;
  /** Tells the entries how often their functions have run. */
  reportRuns(): void;
  /** Its bytes, if it has learnt something. */
  changedCacheEntry(entry: number): Uint8Array | undefined;
  /**
   * Gives a `ParseFailure`, or the Ref of a FunctionInfo, which nothing keeps alive yet. The `detail` of a `directEval` is the id of its site, and that
   * of a `function` is its `bodyStart`.
   */
  compile(
    goal: Exclude<Goal, 'module'>,
    sourceId: number,
    name: string,
    text: string,
    referrer: string | undefined,
    entry: number | undefined,
    detail: number | undefined,
  ): number | string;
  /** The Ref of the FunctionInfo of a script whose code came with the image, or undefined if there is none of this name. */
  installScript(sourceId: number, name: string): number | undefined;
  /** A list of the ids of those that have been freed since the last such call, or undefined if there are none. */
  takeFreedSources(): string | undefined;
  /** Gives a `ModuleRecord` or a `ParseFailure`. The module is known by its source's id. Without one it is not kept. */
  compileModule(
    sourceId: number | undefined,
    name: string,
    text: string,
    referrer: string | undefined,
    entry: number | undefined,
  ): string;
  /** Gives it its index, and a `TargetRecord` for each of its imports. */
  linkModule(sourceId: number, index: number, targets: string): void;
  /** The Ref of the FunctionInfo of a linked module's top level. */
  infoOfModule(sourceId: number): number;

  // Functions. One is known by the `functionId` in its FunctionInfo, which in the library is its index.

  /** A `FunctionRecord`. */
  describeFunction(id: number): string;
  functionAt(codeOffset: number): number | undefined;
  /** The id of an exported function. This and the next throw if there is none. */
  libraryFunction(name: string): number;
  /** The Ref of the Property that holds an exported variable. */
  libraryVariable(name: string): number;

  // Regular expressions.

  /**
   * Gives whether the pattern's code cell now has a matcher of this width. Or it gives a list of `ClassQuestion`, to be
   * called again with pairs of a key and a `ClassAnswer`. `groupNames` is a list, with null for a group that has no name.
   */
  compileMatcher(
    cell: number,
    source: string,
    flags: string,
    groupNames: string,
    isWide: boolean,
    answers: string,
  ): boolean | string;

  // Running. The embedder resumes the machine, and writes the values that it gives to `State.hostValues`.

  /** Sets the guest to call a function of the library. It may be waiting for a service. */
  enter(libraryFunction: number, argumentCount: number): void;
  /** Comes before each resumption. Calling it twice does no harm. */
  beforeRun(): void;
  /** Comes after each, and gives an event. If that is `RunEvent.Resume`, it has also done the work of `beforeRun`. */
  afterRun(stop: number): number;
  serviceName(service: number): string;
  /** Ends the innermost service with a result. */
  finishService(): void;
  /** Ends it with an exception. Gives `RunEvent.Threw`, or `RunEvent.Resume` if there is a handler to run. */
  throwFromService(): number;
  /** The same, with the termination that only the library's tidying sees. */
  terminateService(): number;
  /** Makes the guest throw the termination at its next safe point, and at every one after, until `abandon`. */
  stopAtSafePoint(): void;
  isStopping(): boolean;
  /** Takes back the innermost frame, which cannot go on, and throws from its caller. */
  cutShort(): void;
  /** Drops every frame of the guest. */
  abandon(): void;
  /** Breaks the bets on the cell with this Ref. */
  invalidate(cell: number): void;
  /** A `FrameList` of up to so many of those in a cell of CodeOffsets, innermost first. */
  framesOfTrace(trace: number, limit: number): string;
  /** The id of the source of the innermost frame of the program's that waits for a service, if it is near. */
  callingSource(): number | undefined;
  /** A `FrameList` of the user's innermost frame at the last throw, or an empty one. */
  lastThrow(): string;

  // The oracle.

  /** How many type tests it has compiled. */
  oracleTestCount(): number;
  /** Has the second run put its tests back. */
  interruptOracle(): void;
  /** At the end of the first run: the `outcomes` for the second's options. */
  oracleOutcomes(): string;

  // Figures.

  /** `CompilerStatistics`. The embedder counts its own services, and gives pairs of a name and a count. */
  statistics(hostCalls: string): string;
  /** `CompilerTimes`. */
  times(): string;
  /** A list of `MeasuredFunction`. */
  measuredFunctions(): string;

  // Listings, for an observer that `wantsListings`.

  /** A list of ids, in the order of lowering. */
  loweredFunctions(): string;
  /** A list of ids, exported or not. */
  libraryFunctionsNamed(name: string): string;
  /** The IR as text. */
  printFunction(id: number): string;
  /** With `wantsGraphs`: a list of `PrintedGraph`. */
  printedGraphs(): string;
  /** A list of `CodePiece`, in the order of emission. */
  codePieces(): string;
  /** With `wantsNotes`: the bytes of those pieces before any patch, end to end. */
  emittedCode(): Uint8Array;

  // Reports, for an observer that `wantsVersions`.

  /** With `wantsPlaces`: a list of `CountedTest`, busiest first. */
  countedTests(): string;
  /** A `GraphRecord`. */
  graphOf(id: number): string;
  /** The bytes of that graph's pieces before any patch, end to end. */
  emittedCodeOf(id: number): Uint8Array;

  /** With `wantsDecisions`: a list of each `Decision` since the last such call, or undefined if there is none. */
  takeDecisions(): string | undefined;
  /** With `wantsSites`: takes a list of code offsets, negated for return addresses, and gives a `SiteRecord` for each. */
  sitesAt(offsets: string): string;

  // The build's images.

  /** A list of the ids of the functions that run each library file's top level, in order. */
  libraryInitialisers(): string;
  /** Makes the functions that are yet to be called start warm. */
  skipColdTier(): void;
  /** Compiles all the cold code of a script, from its complete cache entry, for the next call to save. */
  precompileScript(name: string, entry: Uint8Array): void;
  /** The `precompiled` of sessions that start from this heap with these options. */
  saveLibraryCode(): Uint8Array;
  /** Clears the marks that this run's code left in the heap, so that the heap can be saved. */
  prepareImage(): void;
}

/** `true` for a call that is flat, and `never` for any other. */
type IsFlat<Call> = Call extends (...data: infer Data) => Datum | void
  ? Data extends Datum[]
    ? Data['length'] extends 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8
      ? true
      : never
    : never
  : never;

const CALLS: { readonly [Name in keyof CompilerCalls]: IsFlat<CompilerCalls[Name]> } = {
  openCacheEntry: true,
  reportRuns: true,
  changedCacheEntry: true,
  compile: true,
  installScript: true,
  takeFreedSources: true,
  compileModule: true,
  linkModule: true,
  infoOfModule: true,
  describeFunction: true,
  functionAt: true,
  libraryFunction: true,
  libraryVariable: true,
  compileMatcher: true,
  enter: true,
  beforeRun: true,
  afterRun: true,
  serviceName: true,
  finishService: true,
  throwFromService: true,
  terminateService: true,
  stopAtSafePoint: true,
  isStopping: true,
  cutShort: true,
  abandon: true,
  invalidate: true,
  framesOfTrace: true,
  callingSource: true,
  lastThrow: true,
  oracleTestCount: true,
  interruptOracle: true,
  oracleOutcomes: true,
  statistics: true,
  times: true,
  measuredFunctions: true,
  loweredFunctions: true,
  libraryFunctionsNamed: true,
  printFunction: true,
  printedGraphs: true,
  codePieces: true,
  emittedCode: true,
  countedTests: true,
  graphOf: true,
  emittedCodeOf: true,
  takeDecisions: true,
  sitesAt: true,
  libraryInitialisers: true,
  skipColdTier: true,
  precompileScript: true,
  saveLibraryCode: true,
  prepareImage: true,
};

export const CALL_NAMES = Object.keys(CALLS) as readonly (keyof CompilerCalls)[];
