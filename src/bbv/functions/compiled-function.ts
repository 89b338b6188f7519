/** What the compiler keeps for each function. */
import { FunctionFlag, type FunctionTemplate, type Instruction, type IrFunction } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { Types, type Ref } from '../../runtime/tags';
import { Chunk } from '../backend/x64/code-space';
import type { Entry } from '../versioning/entries';
import type { InlineFrame } from './inline-frame';

export const enum Tier {
  /** Keeps every value boxed on the stack, and calls shared operators. */
  Cold,
  /** Inlines the library, and keeps versions. */
  Warm,
  /** Also inlines the user's functions. */
  Hot,
}

/** How many versions one block has, in one inlining path of one compilation of its function. */
export interface BlockTally {
  readonly count: number;
}

export class CompiledFunction {
  /** Set by `Units.lower`. */
  ir!: IrFunction;
  isLowered = false;
  /** In IR instructions. */
  size = 0;
  /** The most operands that one instruction has, and so the most arguments that a call puts on the stack. */
  maxOperands = 0;
  hasHandlers = false;
  readonly constants: (Boxed | undefined)[] = [];
  readonly isLibrary: boolean;

  tier = Tier.Warm;
  /** The calls and loop iterations that its tiers so far have allowed it. Its FunctionInfo's `warmth` is what is left. */
  allowedRuns = 0;
  /** Versions of an earlier generation go on running, but no new code jumps to them. */
  generation = 0;
  restarts = 0;
  excusedBreaks = 0;
  /** The IR instructions of the user's functions that are inlined into it. */
  inlinedSize = 0;
  readonly chunk: Chunk;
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
  readonly roots: InlineFrame[] = [];
  /** Its operators whose results have left the int32s. */
  widened: Set<Instruction> | undefined = undefined;
  /** For each block, once its cold code has needed them. */
  liveValues: number[][] | undefined = undefined;
  allocationSites: Map<Instruction, Ref> | undefined = undefined;

  constructor(
    readonly id: number,
    readonly template: FunctionTemplate,
    readonly info: Ref,
  ) {
    this.isLibrary = (template.flags & FunctionFlag.Library) !== 0;
    this.chunk = new Chunk(this.isLibrary);
  }

  /** A `function` of the library's, as against a method or an arrow: a step of some operation, and so no safe point. */
  get isLibraryStep(): boolean {
    return this.isLibrary && (this.template.flags & FunctionFlag.SelfConstructor) !== 0;
  }

  get allEntries(): Entry[] {
    return [...this.entries, ...this.plainEntries, this.genericEntry, ...this.tableEntries].filter(
      (entry) => entry !== undefined,
    );
  }
}
