/** The numbers that steer the compiler. */

export const enum Tuning {
  /** Shapes tested for at one place before it takes the generic path. */
  MaxShapeGuesses = 8,
  MaxCalleeGuesses = 4,
  MaxConstantGuesses = 2,
  MaxUniformGuesses = 2,
  MaxUniformProperties = 32,
  /** Calls and loop iterations before cold code is specialised, and before warm code is compiled with inlining. */
  ColdRuns = 7,
  WarmRuns = 5000,
  /** The second grows with the function's size, up to a bound. */
  WarmRunsPerInstruction = 300,
  MaxWarmRuns = 100000,
  /** The most IR instructions in a side of a branch that cold code compiles before it is taken. */
  ColdSideSize = 4,
  /** With a cache: the bound on a function's runs so far below which it is cheaper left cold. */
  RepayingRuns = 10000,
  /** In IR instructions. */
  MaxInlinedSize = 160,
  MaxInlinedLoopSize = 40,
  TinyFunctionSize = 24,
  InliningBudget = 1600,
  MaxInliningDepth = 6,
  /** With the library's functions, which can reach themselves through accessors and `call`. */
  MaxFrameDepth = 40,
  /** How often an inlined library block is simply compiled again before its paths are made to meet. */
  FreeLibraryPasses = 48,
  /** How often broken bets may make a function start its versions afresh: this often, or for this many IR instructions. */
  MinRestarts = 6,
  RestartBudget = 4000,
  ExcusedLibraryBreaks = 3,
  /** How often the bets made at one place may break before it grows wary. */
  MaxBreaks = 16,
  /** The runs in training from which a sealed function inlines others, and the largest that it inlines. */
  SealedHotRuns = 20000,
  SealedInlinedSize = 16,
  /** How many trained versions generic code tests for: at a function's start or a loop's, and at any other join. */
  RejoinedAtGateways = 3,
  RejoinedElsewhere = 1,
  /** The largest cell that may be virtual. */
  MaxVirtualBytes = 128,
  /** How many paths may pass a place without meeting, to keep cells virtual. */
  MaxPathsApart = 3,
  /** The largest function, in IR instructions, that is recorded as soon as it is hot, and the runs that a larger one waits. */
  MaxRecordedAtOnce = 50,
  HotRuns = 300000,
  /** The runs of an entry point or a loop of hot code before the second pass first considers it. */
  GateRuns = 2000,
  /** It is optimised once each of its steps has run this often, on average. */
  RunsPerStep = 80000,
  /** The same after its code has been given up, which is only to count its paths afresh. */
  RunsPerStepAgain = 2000,
  /** An entry point or an outer loop with this many runs is optimised in place of an inner loop that asks. */
  RunsToGoFirst = 8,
  /** How often optimised code is left before the second pass looks at what the hot code has had to do in its place. */
  DeparturesPerReview = 2000,
  /** What one departure costs, in steps. */
  StepsPerDeparture = 100,
  /** The steps of that work, for each node, at which it is made again. It doubles each time, so many times at most. */
  RunsPerNodeToRemake = 5000,
  MaxRemakes = 16,
  /** The most steps that one function records, that one graph takes, and the most live values in either. */
  MaxRecordedSteps = 40000,
  MaxGraphSteps = 4000,
  MaxRecordedValues = 400,
  /** In steps: the largest loop that is peeled, and the most that all the iterations of an unrolled one may have. */
  MaxPeeledSteps = 250,
  MaxUnrolledSteps = 800,
  MaxUnrolledTrips = 16,
  /** The fewest iterations that repay a check of bounds before the loop. */
  MinHoistingTrips = 6,
  /** The most nodes on one side of a branch that becomes a conditional move. */
  MaxSelectedNodes = 3,
  /** More arguments than this go on the stack. */
  MaxRegisterArguments = 8,
  /** How many calls an entry point lists before it looks for those that have been freed. */
  UnprunedCallers = 64,
  /** The bytes of a function's chunk of code at first, after a restart, when it is hot, and at most. */
  FirstChunkSize = 256,
  RestartedChunkSize = 1024,
  HotChunkSize = 4096,
  MaxChunkSize = 16384,
}
