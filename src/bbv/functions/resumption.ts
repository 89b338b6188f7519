/**
 * A resumption is all that is needed to compile the code that follows some machine state: a place, a frozen context, and
 * an outcome, which says what has just happened there. Outcomes are plain data, so that an image can hold any of them.
 */
import type { Block, Instruction } from '../../ir/ir';
import type { Types } from '../../runtime/view';
import type { FrozenContext } from '../context';
import type { Tier } from './compiled-function';
import type { InlineFrame } from './inline-frame';

/** What the versioner's own code can lead to. ops/walk.ts must have a handler for each. */
export type OpOutcome =
  /** A test or an attempt has had this result, which shows nothing more. */
  | { readonly kind: 'edge'; readonly taken: boolean }
  | { readonly kind: 'typeTest'; readonly taken: boolean; readonly types: Types }
  | { readonly kind: 'identity'; readonly taken: boolean }
  /** A test of `x < y`, or of `x <= y`. */
  | { readonly kind: 'order'; readonly taken: boolean; readonly isStrict: boolean; readonly isUnsigned: boolean }
  /** A test of an index against a count, which is at most `maxCount`. */
  | { readonly kind: 'bounds'; readonly taken: boolean; readonly maxCount: number }
  /** The instruction is to be compiled again, after so many guesses have failed. */
  | { readonly kind: 'retry'; readonly attempts: number }
  | { readonly kind: 'wrongTypeGuess'; readonly types: Types }
  /** A jump table has been left by an entry, or has none for the subject. */
  | { readonly kind: 'case'; readonly entry: number }
  | { readonly kind: 'noCase' }
  | {
      readonly kind: 'returned';
      /** The id of the function, if its return types may be bet on. */
      readonly callee: number | undefined;
      /** Whether the call was that of a second guess at the callee: a path of its own, which should meet the first again. */
      readonly hasForked: boolean;
      readonly hasPushedArguments: boolean;
    }
  | { readonly kind: 'notCallable' }
  | { readonly kind: 'stackOverflow' }
  | { readonly kind: 'caught' }
  | { readonly kind: 'resumed' }
  | { readonly kind: 'functionStart' }
  | { readonly kind: 'blockStart' }
  | { readonly kind: 'versionStart' };

/** The same for cold code, whose handlers are in cold/walk.ts. */
export type ColdOutcome =
  | { readonly kind: 'coldEdge'; readonly taken: boolean }
  /** A block at which the function may have grown warm. */
  | { readonly kind: 'coldBlockStart' }
  /** A cold call goes straight on when it returns, so this is needed only if it throws. */
  | { readonly kind: 'coldCaught' }
  | { readonly kind: 'coldResumed' };

export type Outcome =
  | OpOutcome
  | ColdOutcome
  /** A loop has found that its function has used up this tier's runs. */
  | { readonly kind: 'leaveTier'; readonly tier: Tier }
  /** The back end has overwritten an operand with a sum or a difference, and must restore it first. */
  | { readonly kind: 'undo'; readonly operand: number; readonly wasAddition: boolean; readonly then: Outcome };

export type OutcomeOf<Kind extends Outcome['kind']> = Extract<Outcome, { kind: Kind }>;

export const PASSED: Outcome = { kind: 'edge', taken: true };
export const FAILED: Outcome = { kind: 'edge', taken: false };

/** The ways back from an inlined frame: with a value, or along an edge of a test. */
export const enum WayBack {
  None = 0,
  ValueOrTrue = 1,
  False = 2,
  All = ValueOrTrue | False,
}

/** One entry into an inlined frame, shared by all the paths that fork from it. */
export interface Trail {
  readonly parent: Trail | undefined;
  /** Those that some path has taken. */
  waysBack: WayBack;
}

/** An IR instruction in an inlining path. */
export interface Spot {
  readonly frame: InlineFrame;
  readonly block: Block;
  readonly index: number;
}

export class Resumption implements Spot {
  constructor(
    readonly frame: InlineFrame,
    readonly trail: Trail | undefined,
    readonly block: Block,
    readonly index: number,
    readonly context: FrozenContext,
    readonly outcome: Outcome,
  ) {}

  get instruction(): Instruction {
    return this.block.instructions[this.index];
  }

  with(outcome: Outcome): Resumption {
    return new Resumption(this.frame, this.trail, this.block, this.index, this.context, outcome);
  }
}
