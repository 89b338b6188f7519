/** 32-bit arithmetic that fails when the result is no int32: on overflow, and on -0. */
import { Alu, Condition } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { Tag, Types } from '../../runtime/tags';
import { SCRATCH } from '../backend/x64/conventions';
import { takeEdge, type Compiler } from '../compiler';
import { MAX_INT32, MIN_INT32, NOWHERE, type Value } from '../context/value';
import type { Outcome } from '../functions/inline-frame';
import type { Generator, Generators } from './generator';
import { ADD, alu, compute, emitProduct, intOperand, MULTIPLY, ranged, SUBTRACT, type Arithmetic } from './integers';

function checked(op: Arithmetic, emit: Arithmetic['emit']): Generator {
  return (compiler, instruction) => {
    const x = intOperand(compiler, instruction, 0);
    const y = intOperand(compiler, instruction, 1);
    const [low, high] = op.range(x, y);
    const mayOverflow = low < MIN_INT32 || high > MAX_INT32;
    const mayBeMinusZero = op === MULTIPLY && ((x.low < 0 && hasZero(y)) || (y.low < 0 && hasZero(x)));
    if (x.constant !== undefined && y.constant !== undefined && (mayOverflow || mayBeMinusZero))
      return compiler.decide(false);
    if (!mayOverflow && (x.constant === undefined || y.constant === undefined)) compiler.apply('overflow-removal');
    const overwritten = op === MULTIPLY ? -1 : findOverwritable(compiler, instruction, op);
    let result: Value;
    if (overwritten >= 0 && (overwritten === 0 ? y : x).constant?.payload !== 0) {
      result = computeInPlace(
        compiler,
        instruction,
        op === ADD ? Alu.Add : Alu.Sub,
        overwritten,
        ranged(compiler, low, high),
        mayOverflow,
      );
    } else {
      result = compute(compiler, instruction, op, mayOverflow ? emit : op.emit);
      if (mayOverflow) compiler.exitIf('overflowCheck', Condition.Overflow, takeEdge, false);
    }
    if (mayOverflow) {
      const bounds = ranged(compiler, Math.max(low, MIN_INT32), Math.min(high, MAX_INT32));
      result.low = bounds.low;
      result.high = bounds.high;
    }
    if (mayBeMinusZero) failOnMinusZero(compiler, result, x, y);
    compiler.succeed(instruction, result);
  };
}

/** The position of an operand whose register is needed only if the attempt fails, or -1. */
function findOverwritable(compiler: Compiler, instruction: Instruction, op: Arithmetic): number {
  const { block, context, frame } = compiler;
  const { dead, operands } = block.edges[0];
  for (let position = 0; position < (op.commutes ? 2 : 1); position++) {
    const id = instruction.operands[position];
    const value = compiler.operand(instruction, position);
    const other = compiler.operand(instruction, 1 - position);
    if (
      value.uses !== 1 ||
      value.isHoisted ||
      value.register === NOWHERE ||
      value.constant !== undefined ||
      value === other
    )
      continue;
    if (value.types !== Types.Int32 || other.types !== Types.Int32 || operands.includes(id)) continue;
    if (dead.some((slot) => context.names[frame.base + slot] === value)) return position;
  }
  return -1;
}

function emitInPlace(compiler: Compiler, instruction: Instruction, op: Alu, position: number): Value {
  const { asm, registers } = compiler;
  const value = compiler.operand(instruction, position);
  const other = compiler.operand(instruction, 1 - position);
  const to = registers.load(value);
  if (other.constant === undefined) asm.alu32(op, to, registers.payloadOperand(other));
  else asm.aluImm32(op, to, other.low);
  return value;
}

/** Overwrites an operand, which an overflow's stub then restores. */
function computeInPlace(
  compiler: Compiler,
  instruction: Instruction,
  op: Alu,
  position: number,
  result: Value,
  mayOverflow: boolean,
): Value {
  const overwritten = emitInPlace(compiler, instruction, op, position);
  if (mayOverflow) compiler.exitIf('overflowCheck', Condition.Overflow, undoAndFail, op === Alu.Add, position);
  compiler.registers.assignOver(result, overwritten);
  const step = compiler.operand(instruction, 1 - position).seen;
  if (overwritten.seen !== undefined && step !== undefined) {
    result.seen = {
      tag: Tag.Int32,
      payload: (overwritten.seen.payload + (op === Alu.Add ? step.payload : -step.payload)) | 0,
    };
  }
  return result;
}

export const undoAndFail: Outcome = (compiler, instruction, wasAddition, position) => {
  emitInPlace(compiler, instruction, wasAddition ? Alu.Sub : Alu.Add, position).seen = undefined;
  compiler.isAtStop = false;
  compiler.decide(false);
};

function hasZero(value: Value): boolean {
  return value.low <= 0 && value.high >= 0;
}

/** A product is -0 when it is zero and a factor is negative. */
function failOnMinusZero(compiler: Compiler, product: Value, x: Value, y: Value): void {
  const { asm, registers } = compiler;
  const register = registers.payload(product);
  if (x.constant !== undefined || y.constant !== undefined) {
    const [factor, other] = x.constant === undefined ? [y, x] : [x, y];
    asm.aluImm32(Alu.Cmp, registers.payloadOperand(other), 0);
    compiler.exitIf('minusZeroCheck', factor.low === 0 ? Condition.Less : Condition.Equal, takeEdge, false);
    return;
  }
  const { code } = compiler;
  const { outlined } = code;
  const left = registers.payloadOperand(x);
  const right = registers.payloadOperand(y);
  const stub = compiler.newStub(compiler.here(takeEdge, false));
  asm.test32(register, register);
  const end = code.branch('minusZeroCheck', Condition.Equal, outlined.position);
  outlined.mov32(SCRATCH, left);
  outlined.alu32(Alu.Or, SCRATCH, right);
  code.branch('minusZeroCheck', Condition.NoSign, end, outlined);
  stub.jumpEnd = outlined.jump(stub.address);
  compiler.lastShapeStore = undefined;
}

export const CHECKED_ARITHMETIC = {
  tryAddI32: checked(ADD, alu(Alu.Add)),
  trySubI32: checked(SUBTRACT, SUBTRACT.emit),
  tryMulI32: checked(MULTIPLY, emitProduct),
} satisfies Generators;
