/** What a back end lets others see, and change. */
import type { Types } from '../../runtime/view';
import type { Origin } from '../context';
import type { CompiledFunction } from '../functions';
import type { Stub } from './exit-table';
import type { Block } from './graph';
import type { Node } from './nodes';
import type { Test } from './operands';

export interface BackendHooks {
  /** Wraps the emission of each type test. */
  aroundTypeTest?(types: Types, emit: () => Test): Test;
  /** The heap offset of a counter for the type test that follows, whose value has this origin. */
  counterOfTest?(origin: Origin): number;
  /** The type test that was just emitted has been taken back. */
  onOmittedTest?(): void;
  onStub?(stub: Stub, segmentStart: number): void;
  /** A stretch of inline code is complete. */
  onInlineCode?(start: number, end: number): void;
  /** Each call is to have a frozen context of its own, even in cold code. */
  tracksContexts?: boolean;
  /** The outlined code has run out of room, and jumps from one place to another. */
  onOutlinedJump?(from: number, to: number): void;
  /** Bytes among the outlined code that are no instructions. */
  onData?(start: number, end: number, what: string): void;
  /** The code of a block or a node of optimised code follows. */
  onOptimisedCode?(subject: Block | Node): void;
  /** New code takes the place of the function's last jump. */
  onRetraction?(fn: CompiledFunction, bytes: number): void;
}
