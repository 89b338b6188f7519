/** What the compiler keeps for each function. */
import { FunctionFlag, type FunctionTemplate, type Instruction, type IrFunction } from '../../ir/ir';
import { Types, type Boxed, type Ref } from '../../runtime/view';
import type { Arena } from '../context';
import type { Entry } from './entry';
import { InlineFrame, UNKNOWN_COUNT } from './inline-frame';
import type { Keeper, OwnedCode } from './owners';

export const enum Tier {
  /** Keeps every value boxed on the stack, and calls shared operators. */
  Cold,
  /** Inlines the library, and keeps versions. */
  Warm,
  /** Also inlines the user's functions. */
  Hot,
}

/** The bytes of a function's chunk of code. */
export const enum ChunkSize {
  First = 256,
  Restarted = 1024,
  Hot = 4096,
  Most = 16384,
}

/** The stretch of the code region that a function's inline code is written to. */
export class Chunk {
  position = 0;
  limit = 0;
  /** Of its spare bytes. */
  end = 0;
  nextSize: number = ChunkSize.First;
  maxSize: number = ChunkSize.Most;
  /** A broken bet overwrites the code up to here with a jump, so nothing else may jump into it. */
  protectedEnd = 0;

  constructor(
    /** It lies in the library's area, which the build saves. */
    readonly isLibrary: boolean,
    readonly owner?: OwnedCode,
  ) {}
}

/** How many versions one block has, in one inlining path of one compilation of its function. */
export interface BlockTally {
  readonly count: number;
}

export class CompiledFunction {
  /** Set by `FunctionTable.lower`. */
  ir!: IrFunction;
  isLowered = false;
  /** The most operands that one instruction has, and so the most arguments that a call puts on the stack. */
  maxOperands = 0;
  hasHandlers = false;
  /** As long as the IR's, once it is lowered. */
  constants: (Boxed | undefined)[] = [];
  readonly isLibrary: boolean;

  tier = Tier.Warm;
  /** Whether its code counts its runs, to be promoted. */
  hasNextTier = false;
  /** The calls and loop iterations that its tiers so far have allowed it. Its FunctionInfo's `warmth` is what is left. */
  allowedRuns = 0;
  /** Warm code has inlined it, so it has run more often than that says. */
  hasUncountedRuns = false;
  /** Versions of an earlier generation go on running, but no new code jumps to them. */
  generation = 0;
  restarts = 0;
  excusedBreaks = 0;
  /** The IR instructions of the user's functions that are inlined into it. */
  inlinedSize = 0;
  chunk: Chunk;
  /** Of a function that can be freed: what keeps its constants, and the stubs that link its entry points. */
  keeper: Keeper | undefined = undefined;
  links: Arena | undefined = undefined;
  isFreed = false;
  inlineBytes = 0;
  outlinedBytes = 0;
  /** With counters on: each block that has been compiled into it. */
  readonly blocks: BlockTally[] = [];

  /** The types that its compiled `return`s can give. Continuations bet on it. */
  returnTypes = Types.None;
  readonly entries: Entry[] = [];
  /** By the count of inputs. */
  readonly plainEntries: (Entry | undefined)[] = [];
  /** By the index of the signature. */
  readonly tableEntries: (Entry | undefined)[] = [];
  genericEntry: Entry | undefined = undefined;
  /** By the count of arguments, for a function that reads them. */
  private readonly roots: InlineFrame[] = [];
  /** Its operators whose results have left the int32s. */
  widened: Set<Instruction> | undefined = undefined;
  /** For each block, once its cold code has needed them. */
  liveValues: number[][] | undefined = undefined;
  /** By value: the one type that its cold code knows it to have, or none. */
  coldTypes: Types[] | undefined = undefined;
  /** Of an operator: the entry points that cold code calls, and the one type of its results, or none. */
  coldEntries: Map<number, Entry> | undefined = undefined;
  resultTypes: Types | undefined = undefined;
  allocationSites: Map<Instruction, Ref> | undefined = undefined;

  constructor(
    readonly id: number,
    readonly template: FunctionTemplate,
    readonly info: Ref,
    /** It is of a script whose cold code the build compiled. It has no keeper for as long as that is all its code. */
    readonly isPrecompiled: boolean,
  ) {
    this.isLibrary = (template.flags & FunctionFlag.Library) !== 0;
    this.chunk = new Chunk(this.isLibrary);
  }

  /** A `function` of the library's, as against a method or an arrow: a step of some operation, and so no safe point. */
  get isLibraryStep(): boolean {
    return this.isLibrary && (this.template.flags & FunctionFlag.SelfConstructor) !== 0;
  }

  /** The owner of its present generation, unless that lasts for ever. */
  get code(): OwnedCode | undefined {
    return this.chunk.owner;
  }

  /** Its frame where it is not inlined. */
  rootFrame(argumentCount: number): InlineFrame {
    return (this.roots[argumentCount - UNKNOWN_COUNT] ??= new InlineFrame(this, argumentCount));
  }

  /** Whether its code is soon to be replaced by a faster tier's. */
  get isWarmingUp(): boolean {
    return this.hasNextTier && this.tier !== Tier.Hot;
  }

  get allEntries(): Entry[] {
    const all = [...this.entries, ...this.plainEntries, this.genericEntry, ...this.tableEntries];
    return all.filter((entry) => entry !== undefined);
  }
}

export interface CodeSize {
  inlineBytes: number;
  outlinedBytes: number;
}

export function codeSizeOf(functions: readonly CompiledFunction[]): CodeSize {
  return {
    inlineBytes: functions.reduce((sum, fn) => sum + fn.inlineBytes, 0),
    outlinedBytes: functions.reduce((sum, fn) => sum + fn.outlinedBytes, 0),
  };
}
