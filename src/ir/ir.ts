/** The SSA IR: what lowering makes and the versioner reads. Blocks take parameters in place of phis. */
import type { Op } from './ops';
import type { CheckPattern } from './patterns';

export type ValueId = number & { readonly brand: 'ValueId' };

/** A ValueId, or `~index` of one of the function's constants. */
export type Operand = number;

/** A value's place among those that are live together. Values that are never live at once share one. */
export type Slot = number & { readonly brand: 'Slot' };

export const NO_VALUE = -1 as ValueId;
export const NO_SLOT = -1 as Slot;

/**
 * A `link` marks a constant that depends on how its source was loaded, so that a cache does not keep its value. It is the
 * index of the import that it comes from, or OWN_LINK for the source's own referrer or module index.
 */
export type Constant =
  | { readonly kind: 'undefined' | 'null' | 'hole' | 'none' }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'int32'; readonly value: number; readonly link?: number }
  | { readonly kind: 'float64'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string; readonly link?: number }
  /** The FunctionInfo of a function. */
  | { readonly kind: 'function'; readonly template: FunctionTemplate }
  /** The private symbol of one of the library's internal slots. */
  | { readonly kind: 'internalSlot'; readonly index: number }
  /**
   * A Property cell, one for each `identity`: what is known of a captured variable, or a cache for one place in the
   * source. Its `value` starts as undefined.
   */
  | { readonly kind: 'property'; readonly identity: object; readonly link?: number };

export interface Instruction {
  /** From 0 up within its function, once the versioner has numbered them. */
  id: number;
  readonly op: Op;
  readonly result: ValueId;
  readonly operands: Operand[];
  readonly immediate: number;
  /** The offset in the source that a stack trace shows. */
  readonly position: number;
  /** From liveness: the slots of the operands that die here. Empty for a block's last instruction: see `Edge.dead`. */
  dead: readonly Slot[];
}

export interface Edge {
  readonly target: Block;
  /** One for each parameter of the target. A handler's edge leaves out the first, which is the exception. */
  operands: Operand[];
  /**
   * From liveness: the slots to clear after reading `operands` and before setting the target's parameters, because
   * what they hold is not live in the target. Unused on a handler's edge, which goes by `Block.live`.
   */
  dead: readonly Slot[];
}

export interface Block {
  /** Its index in `IrFunction.blocks`. */
  id: number;
  parameters: ValueId[];
  /** The last, and only the last, is a jump, test, attempt or exit. */
  readonly instructions: Instruction[];
  edges: Edge[];
  /**
   * Where an exception raised anywhere in this block goes. Its operands are defined before the block's first
   * instruction, and they and the values live in its target are live throughout the block.
   */
  handler: Edge | undefined;
  /** More than one edge leads here, or it is a handler. */
  isJoin: boolean;
  isLoopHeader: boolean;
  /** How many loops it lies in. A header lies in its own. */
  loopDepth: number;
  /** From liveness, for a handler only: the slots live on entry, parameters aside. */
  live: readonly Slot[];
}

/** The parameters that every entry block starts with. The declared ones follow. */
export const enum Parameter {
  Callee,
  This,
  NewTarget,
  First,
}

export interface IrFunction {
  /** In reverse postorder, all reachable. No edge leads to the first. */
  readonly blocks: Block[];
  readonly constants: Constant[];
  /** From liveness: the slot of each value, or NO_SLOT for one that nothing uses. */
  slots: readonly Slot[];
  slotCount: number;
  instructionCount: number;
  /** Has `argumentCount`, `argumentAt` or `callForwarding`. */
  readsArguments: boolean;
  /** Has `suspend`. */
  suspends: boolean;
}

export const FunctionFlag = {
  Strict: 1,
  /** `new` makes an object for it and passes that as `this`: plain functions and base classes. */
  BaseConstructor: 2,
  /** Makes its own object, and gets undefined as `this`: derived classes and the library's `function`s. */
  SelfConstructor: 4,
  Class: 8,
  Generator: 16,
  Async: 32,
  Arrow: 64,
  /** Part of the library: shown as native code. */
  Library: 128,
  /** Marked `@inline` in the library: inlined wherever it is known to be the callee. */
  Inline: 256,
  /** The top level of a script, module or eval. */
  TopLevel: 512,
} as const;

export interface Source {
  readonly name: string;
  readonly text: string;
  /** What its `import()` resolves against, if that is not its name. */
  readonly referrer?: string;
}

export function referrerOf({ referrer, name }: Source): string {
  return referrer ?? name;
}

/** A function that is lowered when first needed. */
export interface FunctionTemplate {
  readonly name: string;
  /** For stack traces: `A.b` for a method `b` of `A`, where the source shows that. In the library, all that they show. */
  readonly path?: string;
  readonly flags: number;
  /** Its `length` property. */
  readonly length: number;
  /** How many distinct properties its code assigns to `this`. */
  readonly expectedProperties: number;
  /** Absent in the library. */
  readonly source: Source | undefined;
  readonly start: number;
  readonly end: number;
  /** Its index among the library's functions, or -1. */
  readonly libraryIndex: number;
  /** A bound on its calls and loop iterations in each of the runs that a cache remembers. */
  readonly pastRuns?: number;
  /** Tells the cache how many there were in this run. */
  noteRuns?(count: number): void;
  /** Of a program's function: the compiler's number for it, while it has a FunctionInfo. */
  functionId?: number;
  /** The IR, with liveness. Made on the first call and kept. */
  lower(): IrFunction;
}

/** Node's modules are guest code with a source, but belong with the library. Packages are the program's. */
export function isProgramsOwn({ source }: Pick<FunctionTemplate, 'source'>): boolean {
  return source !== undefined && !source.name.startsWith('node:');
}

/** The library, lowered at build time. */
export interface Library {
  readonly functionCount: number;
  readonly variableCount: number;
  readonly internalSlotCount: number;
  /** The functions that run each file's top level, in order. */
  readonly initialisers: readonly number[];
  /** The layout's fields and the C helpers, at the indexes by which the IR names them. */
  readonly fieldNames: readonly string[];
  readonly nativeNames: readonly string[];
  /** As its RegExp does. */
  readonly checkPattern: CheckPattern;
  template(index: number): FunctionTemplate;
  /** The index of an exported top-level function. Throws if there is none. */
  functionIndex(name: string): number;
  /** The index of an exported top-level variable. Throws if there is none. */
  variableIndex(name: string): number;
}
