/** Arithmetic, comparison and conversion of doubles, which stay in xmm registers. */
import { Alu, Condition, FloatOp, Reg, Rounding, Shift, type Xmm } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { Tag, Types } from '../../runtime/tags';
import { IDLE_XMM, SCRATCH, SCRATCH_XMM, xmmOf } from '../backend/x64/conventions';
import { Expect, takeEdge, type Compiler } from '../compiler';
import { Value } from '../context/value';
import type { Generator, Generators } from './generator';
import { intOperand, ranged } from './integers';
import { emitTypeTest, reasonToCompare } from './type-tests';

/** An operand that the library vouches is a number. A general version may have forgotten which tag it has. */
export function numberAsDouble(compiler: Compiler, value: Value): Value {
  const { asm, code, registers } = compiler;
  if ((value.types & Types.Number) !== Types.Number) {
    registers.narrow(value, Types.Number);
    return registers.asDouble(value);
  }
  const from = registers.load(value);
  const result = new Value(Types.Float64);
  const to = xmmOf(registers.assign(result));
  asm.bitsToDouble(to, from);
  const end = code.branch(Types.Int32, emitTypeTest(compiler, value, Types.Int32), code.outlined.position);
  code.outlined.int32ToDouble(to, IDLE_XMM, from);
  code.outlined.jump(end);
  return result;
}

function doubleOperand(compiler: Compiler, instruction: Instruction, position: number): Value {
  return numberAsDouble(compiler, compiler.operand(instruction, position));
}

function constantDouble(payload: number): Value {
  return Value.of({ tag: Tag.Float64, payload });
}

function binary(op: FloatOp, fold: (x: number, y: number) => number): Generator {
  return (compiler, instruction) => {
    const { asm, registers } = compiler;
    let x = doubleOperand(compiler, instruction, 0);
    let y = doubleOperand(compiler, instruction, 1);
    let emitted = op;
    if (x.constant !== undefined && y.constant !== undefined) {
      return compiler.define(instruction, constantDouble(fold(x.constant.payload, y.constant.payload)));
    }
    if (op === FloatOp.Div && y.constant !== undefined && hasExactReciprocal(y.constant.payload)) {
      y = constantDouble(1 / y.constant.payload);
      emitted = FloatOp.Mul;
    } else if (x.constant !== undefined && (op === FloatOp.Add || op === FloatOp.Mul)) {
      [x, y] = [y, x];
    }
    const left = registers.double(x);
    const right = registers.doubleOperand(y);
    const result = new Value(Types.Float64);
    const to = registers.assignOver(result, compiler.ifDying(instruction, x) ?? compiler.ifDying(instruction, y));
    asm.floatOp(emitted, xmmOf(to), left, right);
    compiler.define(instruction, result);
  };
}

function hasExactReciprocal(divisor: number): boolean {
  const exponent = Math.round(Math.log2(divisor));
  return exponent >= 0 && exponent <= 52 && divisor === Number(1n << BigInt(exponent));
}

function unary(fold: (x: number) => number, emit: (compiler: Compiler, to: Xmm, from: Xmm) => void): Generator {
  return (compiler, instruction) => {
    const { registers } = compiler;
    const x = doubleOperand(compiler, instruction, 0);
    if (x.constant !== undefined) return compiler.define(instruction, constantDouble(fold(x.constant.payload)));
    const from = registers.double(x);
    const result = new Value(Types.Float64);
    emit(compiler, xmmOf(registers.assignOver(result, compiler.ifDying(instruction, x))), from);
    compiler.define(instruction, result);
  };
}

function rounding(mode: Rounding, fold: (x: number) => number): Generator {
  return unary(fold, ({ asm }, to, from) => asm.roundDouble(mode, to, from));
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

/** Sets the zero flag unless the two are equal. One flag, where `ucomisd` would need two for NaN. */
export function emitEquality({ asm }: Compiler, left: Xmm, right: Parameters<typeof asm.equalityMask>[2]): void {
  asm.equalityMask(SCRATCH_XMM, left, right);
  asm.doubleToBits(SCRATCH, SCRATCH_XMM);
  asm.test32(SCRATCH, SCRATCH);
}

function comparison(condition: Condition, fold: (x: number, y: number) => boolean): Generator {
  return (compiler, instruction) => {
    const { asm, registers } = compiler;
    const x = doubleOperand(compiler, instruction, 0);
    const y = doubleOperand(compiler, instruction, 1);
    if (x.constant !== undefined && y.constant !== undefined)
      return compiler.decide(fold(x.constant.payload, y.constant.payload));
    // With the operands swapped, a NaN makes "above" false.
    if (condition === Condition.NotEqual) emitEquality(compiler, registers.double(x), registers.doubleOperand(y));
    else asm.compareDoubles(registers.double(y), registers.doubleOperand(x));
    compiler.branch(reasonToCompare(compiler, instruction), condition, Expect.Neither);
  };
}

function fromInteger(isSigned: boolean): Generator {
  return (compiler, instruction) => {
    const { asm, registers } = compiler;
    const x = intOperand(compiler, instruction, 0);
    if (x.constant !== undefined) return compiler.define(instruction, constantDouble(isSigned ? x.low : x.low >>> 0));
    if (isSigned) return compiler.define(instruction, registers.asDouble(x));
    const from = registers.payload(x);
    const result = new Value(Types.Float64);
    asm.int64ToDouble(xmmOf(registers.assign(result)), IDLE_XMM, from);
    compiler.define(instruction, result);
  };
}

export const DOUBLES = {
  lessF64: comparison(Condition.Above, (x, y) => x < y),
  lessOrEqualF64: comparison(Condition.AboveOrEqual, (x, y) => x <= y),
  equalF64: comparison(Condition.NotEqual, (x, y) => x === y),
  addF64: binary(FloatOp.Add, (x, y) => x + y),
  subF64: binary(FloatOp.Sub, (x, y) => x - y),
  mulF64: binary(FloatOp.Mul, (x, y) => x * y),
  divF64: binary(FloatOp.Div, (x, y) => x / y),
  sqrtF64: unary(Math.sqrt, ({ asm }, to, from) => asm.floatOp(FloatOp.Sqrt, to, from, from)),
  floorF64: rounding(Rounding.Down, Math.floor),
  ceilF64: rounding(Rounding.Up, Math.ceil),
  truncF64: rounding(Rounding.TowardZero, Math.trunc),
  roundEvenF64: rounding(Rounding.NearestEven, roundToEven),
  i32ToF64: fromInteger(true),
  u32ToF64: fromInteger(false),

  negF64: unary(
    (x) => -x,
    ({ asm, code }, to, from) => asm.xorDouble(to, from, code.signBit),
  ),
  absF64: unary(Math.abs, ({ asm, code }, to, from) => asm.andDouble(to, from, code.allButSignBit)),

  froundF64: unary(Math.fround, ({ asm }, to, from) => {
    asm.floatOp(FloatOp.ToSingle, to, from, from);
    asm.singleToDouble(to, to, to);
  }),

  highBitsF64(compiler, instruction) {
    const { asm, registers } = compiler;
    const from = registers.double(doubleOperand(compiler, instruction, 0));
    const result = new Value(Types.Int32);
    const to = registers.assign(result);
    asm.doubleToBits(to, from);
    asm.shiftImm64(Shift.Right, to, 32);
    compiler.define(instruction, result);
  },

  tryExactI32(compiler, instruction) {
    const { asm, registers } = compiler;
    const x = doubleOperand(compiler, instruction, 0);
    if (x.constant !== undefined) {
      const { payload } = x.constant;
      return (payload | 0) === payload ? compiler.succeed(instruction, Value.int(payload | 0)) : compiler.decide(false);
    }
    const from = registers.double(x);
    const result = new Value(Types.Int32);
    const to = registers.assign(result);
    asm.truncateToInt32(to, from);
    asm.int32ToDouble(SCRATCH_XMM, IDLE_XMM, to);
    emitEquality(compiler, SCRATCH_XMM, from);
    compiler.exitIf('exactnessCheck', Condition.Equal, takeEdge, false);
    compiler.succeed(instruction, result);
  },

  tryModF64(compiler, instruction) {
    const { asm, registers } = compiler;
    registers.vacate(Reg.rax, Reg.rdx);
    const from = registers.double(doubleOperand(compiler, instruction, 0));
    const y = intOperand(compiler, instruction, 1);
    const isMask = y.constant !== undefined && (y.low & (y.low - 1)) === 0;
    const divisor = isMask ? undefined : registers.payload(y);
    asm.truncateToInt64(Reg.rax, from);
    asm.int64ToDouble(SCRATCH_XMM, IDLE_XMM, Reg.rax);
    emitEquality(compiler, SCRATCH_XMM, from);
    // Inequality leaves a mask of zero, which then fails the test for a positive number.
    asm.cmov64(Condition.Equal, Reg.rax, SCRATCH);
    asm.aluImm64(Alu.Cmp, Reg.rax, 0);
    compiler.exitIf('exactnessCheck', Condition.LessOrEqual, takeEdge, false);
    const result = ranged(compiler, 0, y.high - 1);
    if (divisor === undefined) {
      asm.aluImm32(Alu.And, Reg.rax, y.low - 1);
    } else {
      asm.movImm32(Reg.rdx, 0);
      asm.div64(divisor);
    }
    registers.claim(result, divisor === undefined ? Reg.rax : Reg.rdx);
    compiler.succeed(instruction, result);
  },

  tryTruncateI32(compiler, instruction) {
    const { asm, registers } = compiler;
    const x = doubleOperand(compiler, instruction, 0);
    if (x.constant !== undefined) return compiler.succeed(instruction, Value.int(x.constant.payload | 0));
    const from = registers.doubleOperand(x);
    const result = new Value(Types.Int32);
    const to = registers.assign(result);
    asm.truncateToInt64(to, from);
    // Failure gives the lowest integer, the only one from which subtracting 1 overflows.
    asm.aluImm64(Alu.Cmp, to, 1);
    compiler.exitIf('exactnessCheck', Condition.Overflow, takeEdge, false);
    asm.mov32(to, to);
    compiler.succeed(instruction, result);
  },
} satisfies Generators;
