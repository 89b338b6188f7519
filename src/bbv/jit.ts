/** The compiler as a session sees it: the core, with the modes and observers that the options ask for hung on it. */
import type { FunctionTemplate, Library } from '../ir/ir';
import type { MachineView, Ref } from '../runtime/view';
import { buildCore, type Core } from './core';
import { hang, type GuestDriver } from './exits';
import { ScriptPrecompiler } from './image/precompile-scripts';
import { PrecompiledLibrary } from './image/restore';
import type { ScriptOpener } from './image/restore-scripts';
import { saveLibraryCode } from './image/save';
import { Analysis } from './modes/analysis';
import { Eagerness } from './modes/eager';
import { Oracle } from './modes/oracle';
import { StaticVersioning } from './modes/static';
import { CodeSizes } from './observe/code-sizes';
import { Comparisons } from './observe/comparisons';
import { CodeMap } from './observe/code-map';
import { readCounters, type ExecutedCounts } from './observe/counts';
import { DecisionLog } from './observe/decision-log';
import { compilerFigures, FreedFigures, tallyBlocks, type CompilerFigures } from './observe/figures';
import { Findings, measureFunctions } from './observe/findings';
import { Listing } from './observe/listing';
import type { CountedTest, MeasuredFunction } from './observe/records';
import { TestSites } from './observe/test-sites';
import { VersionLog } from './observe/version-log';
import type { JitOptions } from './options';

export class Jit {
  readonly driver: GuestDriver;
  readonly listing: Listing | undefined;
  readonly oracle: Oracle | undefined;
  readonly decisions: DecisionLog | undefined;
  readonly codeMap: CodeMap | undefined;
  private readonly versionLog: VersionLog | undefined;
  readonly core: Core;
  private readonly sizes: CodeSizes;
  private readonly testSites: TestSites | undefined;
  private readonly precompiled: PrecompiledLibrary | undefined;
  private readonly freed = new FreedFigures();
  private precompiler: ScriptPrecompiler | undefined = undefined;
  private lastFindings: Findings | undefined = undefined;

  constructor(
    machine: MachineView,
    private readonly library: Library,
    options: JitOptions,
  ) {
    const core = (this.core = buildCore(machine, library, options));
    const { cursor, code, backend } = core;
    const { mode, observer, counting, verify } = options;
    this.driver = core.driver;
    if (mode !== undefined) this.skipColdTier();
    if (verify) hang(core.hooks, { onVersionCode: () => backend.verifier.checkContext() });
    const listing = (this.listing = observer?.wantsListings ? new Listing(cursor, code, observer) : undefined);
    const log = (this.versionLog = observer?.wantsVersions ? new VersionLog(core, library, observer) : undefined);
    const users = [
      (this.precompiled = options.precompiled && new PrecompiledLibrary(core, options.precompiled)),
      (this.sizes = new CodeSizes(cursor, code, listing && ((...piece) => listing.addPiece(...piece)))),
      listing,
      log,
      (this.testSites = observer?.wantsPlaces ? new TestSites(core, log, mode !== 'oracle') : undefined),
      (this.decisions = observer?.wantsDecisions ? new DecisionLog(core, options) : undefined),
      (this.codeMap = observer?.wantsSites ? new CodeMap(core) : undefined),
      counting ? new Comparisons(cursor) : undefined,
      counting ? { hooks: tallyBlocks(cursor) } : undefined,
      this.freed,
      mode === 'analysis' && options.maxVersions === 0 ? new Analysis(core, library, verify) : undefined,
      mode === 'static' ? new StaticVersioning(core, library, options.maxVersions) : undefined,
      mode === 'eager' || mode === 'static'
        ? new Eagerness(core.rounds, options.timed, core.switches.tuning['eager-stubs'])
        : undefined,
      (this.oracle = mode === 'oracle' ? new Oracle(core, options.outcomes) : undefined),
    ];
    for (const user of users) if (user !== undefined) hang(core.hooks, user.hooks);
  }

  invalidate(cell: Ref): void {
    this.core.retirement.breakBets(cell);
  }

  /** It lives only until the guest next collects, unless something there has it by then. */
  infoOf(template: FunctionTemplate): Ref {
    return this.core.functions.infoOf(template);
  }

  templateOf(id: number): FunctionTemplate {
    return this.core.functions.templateOf(id);
  }

  /** The id of the function whose inline code has this offset. */
  functionAt(offset: number): number | undefined {
    return this.sizes.functionAt(offset);
  }

  /** The Property that holds it. */
  libraryVariable(name: string): Ref {
    return this.core.functions.libraryVariable(this.library.variableIndex(name));
  }

  /** Makes the functions that are yet to be called start warm. */
  skipColdTier(): void {
    this.core.tiers.canBeCold = undefined;
  }

  /** Gives the FunctionInfo of a script that the build has precompiled, if it has. */
  installScript(name: string, open: ScriptOpener): Ref | undefined {
    return this.precompiled?.scripts.install(name, open);
  }

  /** For `saveLibraryCode`. No guest code may run after the first. */
  precompileScript(name: string, top: FunctionTemplate, entry: Uint8Array): void {
    if (this.precompiler === undefined) {
      hang(this.core.hooks, (this.precompiler = new ScriptPrecompiler(this.core)).hooks);
    }
    this.precompiler.add(name, top, entry);
  }

  /** The library's code, for `JitOptions.precompiled` in runs that start from this heap with these options. */
  saveLibraryCode(): Uint8Array {
    return saveLibraryCode(this.core, this.core.cells, this.precompiler);
  }

  /** Clears the marks that this run's code left in the heap, so that the heap can be saved as an image. */
  prepareImage(): void {
    this.core.freeing.freeDead();
    this.core.betTable.clear();
    this.core.functions.forgetEntries();
    this.core.patterns.clearEntries();
  }

  /** For a cache. */
  reportRuns(): void {
    this.core.tiers.reportRuns(this.core.functions.all());
  }

  /** The functions that have machine code. */
  measuredFunctions(): MeasuredFunction[] {
    const compiled = this.core.functions.all().filter((fn) => fn.inlineBytes + fn.outlinedBytes > 0);
    return measureFunctions(compiled, this.versionLog);
  }

  /** Needs `wantsVersions`. */
  get findings(): Findings {
    if (!this.lastFindings?.isCurrent) this.lastFindings = new Findings(this.versionLog as VersionLog);
    return this.lastFindings;
  }

  /** Needs `wantsPlaces` as well. Busiest first. */
  countedTests(): CountedTest[] {
    const { findings } = this;
    return (this.testSites as TestSites).report().map((test) => findings.withHolder(test));
  }

  statistics(hostCalls: ReadonlyMap<string, number>): ExecutedCounts & CompilerFigures {
    return {
      ...readCounters(this.core.heap, hostCalls),
      ...compilerFigures(this.core, this.freed, this.precompiled?.size),
    };
  }
}
