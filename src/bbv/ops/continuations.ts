/** What happens around a call: saving the live values, and compiling the code that it returns to. */
import { Condition, Reg } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { NO_REF, Types } from '../../runtime/tags';
import type { CallRecord } from '../backend/exit-table';
import type { Compiler } from '../compiler';
import { Origin, UNSHAPED, Value } from '../context/value';
import type { Outcome } from '../functions/inline-frame';
import { enterBlock, rejoin } from '../versioning/choice';
import { testPayload } from './type-tests';
import { materialiseAll } from './virtuals';

/** In place of a unit's id. The second also says that the call left arguments on the stack. */
export const UNKNOWN_CALLEE = -1;
export const UNKNOWN_CALLEE_AND_COUNT = -2;

/** Retains the inputs, drops the names that die at the call, and spills the rest. The caller releases the inputs. */
export function saveLiveValues(compiler: Compiler, instruction: Instruction, inputs: readonly Value[]): void {
  for (let index = 0; index < inputs.length; index++) inputs[index].uses++;
  materialiseAll(compiler, inputs);
  compiler.killOperands(instruction);
  compiler.registers.spillNamed();
}

/** Follows the call that was just emitted. Its continuation waits for the first return, to see what comes back. */
export function awaitReturn(compiler: Compiler, callee: number, target?: CallRecord['target']): void {
  compiler.stopAt(compiler.recordCall(afterCall, callee, target));
}

export const afterCall: Outcome = (compiler, instruction, hasForked, callee) => {
  const { context, registers } = compiler;
  if (callee === UNKNOWN_CALLEE_AND_COUNT) registers.resizeFrame(context.frameSlots);
  keepStableShapes(compiler);
  const result = Value.from(Origin.Result, Types.Any);
  registers.claim(result, Reg.rax);
  if (compiler.isAtStop) result.seen = compiler.guest.boxed(Reg.rax);
  const returnTypes = callee < 0 || !compiler.isAtStop ? Types.Any : compiler.functions.ofId(callee).returnTypes;
  const isTyped = returnTypes !== Types.Any && returnTypes !== Types.None && compiler.apply('continuations');
  if (isTyped) {
    compiler.bet(~callee);
    registers.narrow(result, returnTypes);
  }
  if (instruction.op === Op.call) compiler.count(result.isBoxed ? 'unknownReturn' : 'knownReturn');
  finishCall(compiler, instruction, result, hasForked);
};

/** A call may change any object's shape, unless no object has ever left that shape. */
function keepStableShapes(compiler: Compiler): void {
  const values = compiler.context.placedValues();
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value === undefined || value.shape === NO_REF) continue;
    const isStable = value.shape !== UNSHAPED && !compiler.objects.isAbandoned(value.shape);
    if (isStable && !compiler.isWary && compiler.apply('shape-tracking')) compiler.bet(value.shape);
    else value.shape = NO_REF;
  }
}

/** Ends a call instruction, inlined or not, whose operands are already dead. */
export function finishCall(compiler: Compiler, instruction: Instruction, result: Value, hasForked: boolean): void {
  if (instruction.op !== Op.testLibrary) {
    compiler.bindResult(instruction, compiler.withoutLiteral(result));
    compiler.index++;
    rejoin(compiler, hasForked);
  } else if (result.constant !== undefined) {
    compiler.cross(compiler.block.edges[result.constant.payload === 0 ? 1 : 0]);
    enterBlock(compiler, hasForked);
  } else {
    testPayload(compiler, result, Condition.NotEqual);
  }
}
