/** Jumps, returns and throws. */
import { Alu, Condition, Reg } from '../../asm';
import { FunctionFlag } from '../../ir/ir';
import { RETHROW } from '../../ir/ops';
import { State } from '../../runtime/layout';
import { Types } from '../../runtime/tags';
import { ExitKind } from '../backend/exit-table';
import { stateAddress } from '../backend/x64/conventions';
import { Expect, type Compiler } from '../compiler';
import { countTypes, type Value } from '../context/value';
import { enterHandler, findHandler } from '../exits/unwinding';
import { proceed } from '../versioning/choice';
import type { Generators } from './generator';
import { returnToCaller } from './inlining';
import { guardTypes } from './type-tests';
import { materialise } from './virtuals';

/** Like a property, a function records up to two types, such as object or null. */
function asReturnTypes(types: Types): Types {
  return countTypes(types) <= 2 ? types : Types.Any;
}

/** Widens the function's return types to cover a `return` that is being compiled, and breaks the bets on them. */
export function emitReturn(compiler: Compiler, value: Value): void {
  const { asm, registers } = compiler;
  const { root } = compiler.frame;
  const returnTypes = asReturnTypes(root.returnTypes | (root.ir.suspends ? Types.Any : value.types));
  if (returnTypes !== root.returnTypes) compiler.assumptions.break(~root.id);
  root.returnTypes = returnTypes;
  registers.boxInto(Reg.rax, value, value.register, value.slot);
  asm.leave();
  asm.ret();
}

/** Whether a value of unknown type is about to cost every caller its knowledge of the result. */
function wouldSpoilReturnTypes(compiler: Compiler, value: Value): boolean {
  const { root } = compiler.frame;
  const { switches } = compiler;
  if (!switches['type-guesses'] || !switches.continuations || root.isLibrary || root.ir.suspends) return false;
  if (root.returnTypes === Types.Any || (root.template.flags & FunctionFlag.TopLevel) !== 0) return false;
  return value.isBoxed && asReturnTypes(root.returnTypes | value.types) === Types.Any;
}

export const CONTROL = {
  jump: (compiler) => compiler.decide(true),

  return(compiler, instruction) {
    const { frame } = compiler;
    const value = compiler.operand(instruction, 0);
    if (frame.parent !== undefined) return returnToCaller(compiler, value);
    materialise(compiler, value);
    if (wouldSpoilReturnTypes(compiler, value)) {
      if (value.seen === undefined) return compiler.defer();
      const types = asReturnTypes(frame.root.returnTypes | (1 << value.seen.tag));
      if (types !== Types.Any && (types & value.types) !== 0) guardTypes(compiler, value, types);
    }
    emitReturn(compiler, value);
    compiler.isRunning = false;
  },

  hasStackRoom(compiler) {
    compiler.asm.alu64(Alu.Cmp, Reg.rsp, stateAddress(State.stackLimit));
    compiler.branch('stackCheck', Condition.AboveOrEqual, Expect.True);
  },

  throw(compiler, instruction) {
    const exception = compiler.operand(instruction, 0);
    if (instruction.immediate !== RETHROW) compiler.count('throw');
    if (findHandler(compiler.frame, compiler.block) !== undefined) return enterHandler(compiler, exception);
    compiler.registers.boxInto(Reg.rax, exception, exception.register, exception.slot);
    compiler.protectSegment();
    compiler.emitExit(compiler.asm, { kind: ExitKind.Throw });
    compiler.context.truncate(0);
    compiler.recordCall(proceed, 0);
    compiler.isRunning = false;
  },
} satisfies Generators;
