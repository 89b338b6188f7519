/** Inlining paths, and the places in them at which versions are kept. */
import { FunctionFlag, NO_SLOT, Parameter, type Block, type Edge, type Instruction, type Slot } from '../../ir/ir';
import { UNDEFINED, Value, type Context, type FrozenContext } from '../context';
import type { CompiledFunction } from './compiled-function';

export const UNKNOWN_COUNT = -1;

export interface Version {
  readonly context: FrozenContext;
  readonly address: number;
  /** Whether a loop's back edge has had its chance to ask for other registers. */
  isSettled: boolean;
}

/** Instructions whose ids differ only below this bit share a chain. */
const CHAIN_SHIFT = 2;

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

  add(version: Version): void {
    this.versions = this.count === 0 ? [version] : this.versions.concat(version);
    this.count++;
  }
}

/** One frame of an inlining path: a function, and the call in its parent that it is inlined at. */
export class InlineFrame {
  /** The function whose machine code this is part of. */
  readonly root: CompiledFunction;
  /** Its first name in a context. After its slots come its arguments, or their count, if it reads them. */
  readonly base: number;
  readonly slots: readonly Slot[];
  readonly depth: number;
  /** How many of the user's functions are inlined on the way here. */
  readonly userDepth: number;
  /** Library code that is part of an operation in its parent, and makes no versions of its own. */
  readonly isInlinedLibrary: boolean;
  /** Both chained by instruction. An inlined library function has few of either, so it chains them all at index 0. */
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
    this.slots = fn.ir.slots;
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

  /** Names the inputs of a call: the callee, `this`, `new.target` and the arguments. */
  bindInputs(context: Context, inputs: readonly (Value | undefined)[]): void {
    const { ir } = this.fn;
    const { parameters } = ir.blocks[0];
    for (let index = 0; index < parameters.length; index++) {
      const slot = this.slots[parameters[index]];
      if (slot !== NO_SLOT) context.bind(this.base + slot, inputs[index] ?? Value.of(UNDEFINED));
    }
    for (let index = 0; ir.readsArguments && index < this.argumentCount; index++) {
      context.bind(this.firstArgument + index, inputs[Parameter.First + index]);
    }
  }

  /** The innermost frame, from this one out, that handles an exception raised in one of its blocks. */
  findHandler(block: Block): { frame: InlineFrame; handler: Edge } | undefined {
    if (block.handler !== undefined) return { frame: this, handler: block.handler };
    return this.parent?.findHandler(this.callBlock as Block);
  }

  pointAt(instruction: Instruction): MergePoint {
    if (this.points === undefined || this.generation !== this.root.generation) {
      this.points = this.newTable();
      this.generation = this.root.generation;
    }
    const index = this.isInlinedLibrary ? 0 : instruction.id >> CHAIN_SHIFT;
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
    let frame = this.children?.[this.isInlinedLibrary ? 0 : call.id >> CHAIN_SHIFT];
    while (frame && (frame.fn !== callee || frame.argumentCount !== argumentCount || frame.call !== call))
      frame = frame.sibling;
    return frame;
  }

  /** The frame of a function that is inlined at this instruction. */
  childAt(block: Block, index: number, callee: CompiledFunction, argumentCount: number): InlineFrame {
    const known = this.findChild(block.instructions[index], callee, argumentCount);
    if (known !== undefined) return known;
    const child = new InlineFrame(callee, argumentCount, this, block, index);
    const children = (this.children ??= this.newTable());
    const position = this.isInlinedLibrary ? 0 : child.call.id >> CHAIN_SHIFT;
    child.sibling = children[position];
    return (children[position] = child);
  }

  private newTable<T>(): (T | undefined)[] {
    return this.isInlinedLibrary
      ? [undefined]
      : new Array<T | undefined>((this.fn.ir.instructionCount >> CHAIN_SHIFT) + 1).fill(undefined);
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
