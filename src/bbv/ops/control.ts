/** Jumps, returns and throws. */
import { Alu, Condition, Reg } from '../../asm';
import { FunctionFlag } from '../../ir/ir';
import { RETHROW } from '../../ir/ops';
import { State } from '../../runtime/layout';
import { Types } from '../../runtime/tags';
import { Expect } from '../compiler';
import type { Compiler } from '../compiler';
import { stateAddress } from '../conventions';
import { ExitKind } from '../exits';
import { enterHandler, findHandler } from '../unwinding';
import { countTypes } from '../value';
import type { Value } from '../value';
import { proceed } from '../versions';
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
  const { root } = compiler.site;
  const returnTypes = asReturnTypes(root.returnTypes | (root.ir.suspends ? Types.Any : value.types));
  if (returnTypes !== root.returnTypes) compiler.assumptions.break(~root.id);
  root.returnTypes = returnTypes;
  registers.boxInto(Reg.rax, value, value.register, value.slot);
  asm.leave();
  asm.ret();
}

/** Whether a value of unknown type is about to cost every caller its knowledge of the result. */
function wouldSpoilReturnTypes(compiler: Compiler, value: Value): boolean {
  const { root } = compiler.site;
  const { switches } = compiler;
  if (!switches['type-guesses'] || !switches.continuations || root.isLibrary || root.ir.suspends) return false;
  if (root.returnTypes === Types.Any || (root.template.flags & FunctionFlag.TopLevel) !== 0) return false;
  return value.isBoxed && asReturnTypes(root.returnTypes | value.types) === Types.Any;
}

export const CONTROL = {
  jump: (compiler) => compiler.decide(true),

  return(compiler, instruction) {
    const { site } = compiler;
    const value = compiler.operand(instruction, 0);
    if (site.parent !== undefined) return returnToCaller(compiler, value);
    materialise(compiler, value);
    if (wouldSpoilReturnTypes(compiler, value)) {
      if (value.seen === undefined) return compiler.defer();
      const types = asReturnTypes(site.root.returnTypes | (1 << value.seen.tag));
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
    if (findHandler(compiler.site, compiler.block) !== undefined) return enterHandler(compiler, exception);
    compiler.registers.boxInto(Reg.rax, exception, exception.register, exception.slot);
    compiler.protectSegment();
    compiler.emitExit(compiler.asm, { kind: ExitKind.Throw });
    compiler.context.truncate(0);
    compiler.recordCall(proceed, 0);
    compiler.isRunning = false;
  },
} satisfies Generators;
