/** Inlining paths, and the places in them from which compilation can go on. */
import { FunctionFlag, type Block, type Instruction } from '../../ir/ir';
import type { Compiler } from '../compiler';
import type { FrozenContext } from '../context/frozen';
import type { CompiledFunction } from './compiled-function';

export const UNKNOWN_COUNT = -1;

export interface Version {
  readonly context: FrozenContext;
  readonly address: number;
  /** Whether a loop's back edge has had its chance to ask for other registers. */
  isSettled: boolean;
}

const NO_VERSIONS: readonly Version[] = [];

/** A place where paths may meet. */
export class MergePoint {
  /** How often the code from here on has been compiled, with or without a version that others can jump to. */
  count = 0;
  versions: readonly Version[] = NO_VERSIONS;

  constructor(
    readonly instruction: Instruction,
    readonly next: MergePoint | undefined,
  ) {}
}

/** One frame of an inlining path: a function, and the call in its parent that it is inlined at. */
export class InlineFrame {
  /** The function whose machine code this is part of. */
  readonly root: CompiledFunction;
  /** Its first name in a context. After its slots come its arguments, or their count, if it reads them. */
  readonly base: number;
  readonly depth: number;
  /** How many of the user's functions are inlined on the way here. */
  readonly userDepth: number;
  /** Library code that is part of an operation in its parent, and makes no versions of its own. */
  readonly isInlinedLibrary: boolean;
  /** Both by instruction. An inlined library function has few of either, so it chains them all at index 0. */
  private points: (MergePoint | undefined)[] | undefined = undefined;
  private children: (InlineFrame | undefined)[] | undefined = undefined;
  private sibling: InlineFrame | undefined = undefined;
  private generation = 0;
  /** The guesses that have failed too often to be worth making. */
  private abandonedGuesses: Set<Instruction> | undefined = undefined;
  /** For the segments that start at each instruction, in any version: how often they have lost a bet, and when last. */
  private losses: Map<Instruction, { count: number; occasion: number }> | undefined = undefined;

  constructor(
    readonly fn: CompiledFunction,
    readonly argumentCount: number,
    readonly parent?: InlineFrame,
    readonly callBlock?: Block,
    readonly callIndex = 0,
  ) {
    this.root = parent === undefined ? fn : parent.root;
    this.base = parent === undefined ? 0 : parent.end;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.isInlinedLibrary = parent !== undefined && fn.isLibrary;
    this.userDepth = parent === undefined ? 0 : parent.userDepth + (fn.isLibrary ? 0 : 1);
  }

  /** Code that is meant to be inlined, but is called: it meets the values of every caller, so guesses are in vain. */
  get isShared(): boolean {
    return (this.root.template.flags & FunctionFlag.Inline) !== 0;
  }

  get firstArgument(): number {
    return this.base + this.fn.ir.slotCount;
  }

  get end(): number {
    if (!this.fn.ir.readsArguments) return this.firstArgument;
    return this.firstArgument + (this.argumentCount === UNKNOWN_COUNT ? 1 : this.argumentCount);
  }

  get call(): Instruction {
    return (this.callBlock as Block).instructions[this.callIndex];
  }

  pointAt(instruction: Instruction): MergePoint {
    if (this.points === undefined || this.generation !== this.root.generation) {
      this.points = this.newTable();
      this.generation = this.root.generation;
    }
    const index = this.isInlinedLibrary ? 0 : instruction.id;
    let point = this.points[index];
    while (point !== undefined && point.instruction !== instruction) point = point.next;
    return point ?? (this.points[index] = new MergePoint(instruction, this.points[index]));
  }

  listPoints(): MergePoint[] {
    const all: MergePoint[] = [];
    for (let point of this.generation === this.root.generation ? (this.points ?? []) : []) {
      for (; point !== undefined; point = point.next) all.push(point);
    }
    return all;
  }

  findChild(call: Instruction, callee: CompiledFunction, argumentCount: number): InlineFrame | undefined {
    let frame = this.children?.[this.isInlinedLibrary ? 0 : call.id];
    while (
      frame !== undefined &&
      (frame.fn !== callee || frame.argumentCount !== argumentCount || frame.call !== call)
    ) {
      frame = frame.sibling;
    }
    return frame;
  }

  addChild(block: Block, index: number, callee: CompiledFunction, argumentCount: number): InlineFrame {
    const child = new InlineFrame(callee, argumentCount, this, block, index);
    const children = (this.children ??= this.newTable());
    const position = this.isInlinedLibrary ? 0 : child.call.id;
    child.sibling = children[position];
    return (children[position] = child);
  }

  private newTable<T>(): (T | undefined)[] {
    return this.isInlinedLibrary ? [undefined] : new Array<T | undefined>(this.fn.size);
  }

  isInside(fn: CompiledFunction): boolean {
    return this.fn === fn || (this.parent !== undefined && this.parent.isInside(fn));
  }

  mayGuess(instruction: Instruction): boolean {
    return this.abandonedGuesses === undefined || !this.abandonedGuesses.has(instruction);
  }

  /** All the versions that lose on one occasion count as one. */
  noteLoss(instruction: Instruction, occasion: number): void {
    const { count, occasion: last } = this.losses?.get(instruction) ?? { count: 0, occasion: -1 };
    if (last !== occasion) (this.losses ??= new Map()).set(instruction, { count: count + 1, occasion });
  }

  lossesAt(instruction: Instruction): number {
    return this.losses?.get(instruction)?.count ?? 0;
  }

  stopGuessing(instruction: Instruction): void {
    (this.abandonedGuesses ??= new Set()).add(instruction);
  }
}

/** One entry into an inlined frame, shared by all the paths that fork from it. */
export interface Trail {
  readonly parent: Trail | undefined;
  /** The ways back to the caller that some path has taken: one bit for each edge of a test, or one for a value. */
  returns: number;
}

/** What to do first on going on from an instruction: learn what its test showed, and take an edge or try again. */
export type Outcome = (compiler: Compiler, instruction: Instruction, taken: boolean, detail: number) => void;

/** Everything needed to compile the code that follows some machine state. */
export class Resumption {
  constructor(
    readonly frame: InlineFrame,
    readonly trail: Trail | undefined,
    readonly block: Block,
    readonly index: number,
    readonly context: FrozenContext,
    readonly outcome: Outcome,
    readonly taken: boolean,
    readonly detail: number,
  ) {}

  get instruction(): Instruction {
    return this.block.instructions[this.index];
  }
}
