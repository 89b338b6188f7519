/** The compiler as the engine sees it: the core, with the modes and observers that the options ask for hung on it. */
import type { FunctionTemplate, Library } from '../ir/ir';
import type { Boxed, MachineView, Ref } from '../runtime/view';
import { buildCore, type Core } from './core';
import { hang, type GuestDriver } from './exits';
import type { CompiledFunction } from './functions';
import { PrecompiledLibrary } from './image/restore';
import { saveLibraryCode } from './image/save';
import { Analysis } from './modes/analysis';
import { Eagerness } from './modes/eager';
import { Oracle } from './modes/oracle';
import { CodeSizes } from './observe/code-sizes';
import { Comparisons } from './observe/comparisons';
import { readCounters, type ExecutedCounts } from './observe/counts';
import { compilerFigures, tallyBlocks, type CompilerFigures } from './observe/figures';
import { Listing } from './observe/listing';
import { TestSites, type PlaceCount } from './observe/test-sites';
import { VersionLog } from './observe/version-log';
import type { JitOptions } from './options';

export class Jit {
  readonly driver: GuestDriver;
  readonly versionLog: VersionLog | undefined;
  private readonly core: Core;
  private readonly sizes: CodeSizes;
  private readonly testSites: TestSites | undefined;
  private readonly oracle: Oracle | undefined;
  private readonly precompiled: PrecompiledLibrary | undefined;

  constructor(
    private readonly machine: MachineView,
    library: Library,
    options: JitOptions,
  ) {
    const core = (this.core = buildCore(machine, library, options));
    const { cursor, code, backend } = core;
    const { mode, observer, counting, verify, rehearsal } = options;
    this.driver = core.driver;
    if (mode !== undefined) this.skipColdTier();
    if (verify) hang(core.hooks, { onVersionCode: () => backend.verifier.checkContext() });
    const listing = observer && new Listing(cursor, code, observer);
    const log = (this.versionLog = observer?.wantsVersions ? new VersionLog(core, library, observer) : undefined);
    const users = [
      (this.precompiled = options.precompiled && new PrecompiledLibrary(core, options.precompiled)),
      (this.sizes = new CodeSizes(cursor, code, listing && ((...piece) => listing.addPiece(...piece)))),
      listing,
      log,
      (this.testSites = observer?.wantsPlaces ? new TestSites(core, log) : undefined),
      counting ? new Comparisons(cursor) : undefined,
      counting ? { hooks: tallyBlocks(cursor) } : undefined,
      mode === 'analysis' && options.maxVersions === 0 ? new Analysis(core, library, verify) : undefined,
      mode === 'eager' ? new Eagerness(core.rounds, options.timed) : undefined,
      (this.oracle = rehearsal && new Oracle(core, machine, rehearsal)),
    ];
    for (const user of users) if (user !== undefined) hang(core.hooks, user.hooks);
  }

  invalidate(cell: Ref): void {
    this.core.retirement.breakBets(cell);
  }

  infoOf(template: FunctionTemplate): Ref {
    this.core.hooks.onTemplate?.(template);
    return this.core.functions.ofTemplate(template).info;
  }

  templateOf(info: Ref): FunctionTemplate {
    return this.core.functions.ofInfo(info).template;
  }

  templateAt(address: number): FunctionTemplate | undefined {
    const id = this.sizes.functionAt(address - this.machine.codeAddress);
    return id === undefined ? undefined : this.core.functions.ofId(id).template;
  }

  libraryVariable(name: string): Boxed {
    return this.core.functions.valueOfVariable(name);
  }

  /** Makes the functions that are yet to be called start warm. */
  skipColdTier(): void {
    this.core.tiers.canBeCold = undefined;
  }

  /** The library's code, for `JitOptions.precompiled` in runs that start from this heap with these options. */
  saveLibraryCode(): Uint8Array {
    return saveLibraryCode(this.core, this.core.cells);
  }

  /** Clears the marks that this run's code left in the heap, so that the heap can be saved as an image. */
  prepareImage(): void {
    this.core.betTable.clear();
    this.core.functions.forgetEntries();
  }

  endRehearsal(): void {
    this.oracle?.endFirstRun();
  }

  /** For a cache. */
  reportRuns(): void {
    this.core.tiers.reportRuns(this.core.functions.all());
  }

  places(): PlaceCount[] {
    return this.testSites?.report() ?? [];
  }

  /** The functions that have machine code. */
  compiledFunctions(): CompiledFunction[] {
    return this.core.functions.all().filter((fn) => fn.inlineBytes + fn.outlinedBytes > 0);
  }

  statistics(hostCalls: ReadonlyMap<string, number>): ExecutedCounts & CompilerFigures {
    return { ...readCounters(this.core.heap, hostCalls), ...compilerFigures(this.core, this.precompiled?.size) };
  }
}
