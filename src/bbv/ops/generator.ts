import type { Instruction } from '../../ir/ir';
import type { OpName } from '../../ir/ops';
import type { Compiler } from '../compiler';

/** Emits the code of one instruction, and moves the compiler past it, along an edge, or to a stop. */
export type Generator = (compiler: Compiler, instruction: Instruction) => void;

export type Generators = Partial<Record<OpName, Generator>>;
