/** 32-bit arithmetic, with the ranges that make overflow and sign checks needless. */
import { Alu, at, indexed, Reg, Shift } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { Tag, Types } from '../../runtime/tags';
import { SCRATCH } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { MAX_INT32, MIN_INT32, NOWHERE, Value } from '../context/value';
import type { Generator, Generators } from './generator';

type Range = readonly [low: number, high: number];
const FULL_RANGE: Range = [MIN_INT32, MAX_INT32];

export interface Arithmetic {
  fold(x: number, y: number): number;
  /** Of the exact result, which may not fit. */
  range(x: Value, y: Value): Range;
  emit(compiler: Compiler, result: Value, x: Value, y: Value, instruction: Instruction): void;
  /** The right operand that changes nothing. */
  readonly identity?: number;
  readonly commutes?: boolean;
}

export function intOperand(compiler: Compiler, instruction: Instruction, position: number): Value {
  return compiler.registers.asInt(compiler.operand(instruction, position));
}

/** An int32 in this range, if ranges are kept. */
export function ranged(compiler: Compiler, low: number, high: number): Value {
  return compiler.switches['overflow-removal'] ? Value.inRange(low, high) : new Value(Types.Int32);
}

/** Starts a two-address instruction: the result's register, holding `x`. */
function copyOf(compiler: Compiler, result: Value, x: Value, instruction: Instruction): Reg {
  const { asm, registers } = compiler;
  if (x.constant !== undefined) {
    const to = registers.assign(result);
    asm.movImm32(to, x.low);
    return to;
  }
  const from = registers.payloadOperand(x);
  const to = registers.assignOver(result, compiler.ifDying(instruction, x));
  if (to !== from) asm.mov32(to, from);
  return to;
}

export function alu(op: Alu): Arithmetic['emit'] {
  return (compiler, result, x, y, instruction) => {
    const right = y.constant === undefined ? compiler.registers.payloadOperand(y) : undefined;
    const to = copyOf(compiler, result, x, instruction);
    if (right === undefined) compiler.asm.aluImm32(op, to, y.low);
    else compiler.asm.alu32(op, to, right);
  };
}

/** `lea` needs no copy, but sets no flags. */
function emitSum(compiler: Compiler, result: Value, x: Value, y: Value, instruction: Instruction): void {
  const { asm, registers } = compiler;
  if (x.register === NOWHERE || (y.constant === undefined && y.register === NOWHERE)) {
    alu(Alu.Add)(compiler, result, x, y, instruction);
    return;
  }
  const left = registers.payload(x);
  const address = y.constant === undefined ? indexed(left, registers.payload(y), 0, 0) : at(left, y.low);
  asm.lea32(registers.assignOver(result, compiler.ifDying(instruction, x)), address);
}

export function emitProduct(compiler: Compiler, result: Value, x: Value, y: Value, instruction: Instruction): void {
  const { asm, registers } = compiler;
  if (y.constant === undefined) {
    const right = registers.payloadOperand(y);
    asm.imul32(copyOf(compiler, result, x, instruction), right);
  } else {
    const left = registers.payloadOperand(x);
    asm.imulImm32(registers.assignOver(result, compiler.ifDying(instruction, x)), left, y.low);
  }
}

function shift(kind: Shift): Arithmetic['emit'] {
  return (compiler, result, x, y, instruction) => {
    const { asm, registers } = compiler;
    if (y.constant !== undefined) return asm.shiftImm32(kind, copyOf(compiler, result, x, instruction), y.low & 31);
    const count = registers.payload(y);
    const from = registers.payloadOperand(x);
    asm.shift32(kind, registers.assignOver(result, compiler.ifDying(instruction, x)), from, count);
  };
}

function division(wantsRemainder: boolean): Arithmetic['emit'] {
  return (compiler, result, x, y, instruction) => {
    const { asm, registers } = compiler;
    if (y.constant === undefined || x.low < 0) {
      registers.vacate(Reg.rax, Reg.rdx);
      const divisor = registers.payloadOperand(y);
      asm.mov32(Reg.rax, registers.payloadOperand(x));
      asm.cdq();
      asm.idiv32(divisor);
      registers.claim(result, wantsRemainder ? Reg.rdx : Reg.rax);
      return;
    }
    const to = copyOf(compiler, result, x, instruction);
    const bits = 32 - Math.clz32(y.low - 1);
    if (isPowerOfTwo(y.low)) {
      if (wantsRemainder) asm.aluImm32(Alu.And, to, y.low - 1);
      else asm.shiftImm32(Shift.Right, to, bits);
      return;
    }
    // For a 31-bit dividend, multiplying by the reciprocal, rounded up to 32 bits, gives the exact quotient.
    asm.movImm32(SCRATCH, Number((1n << BigInt(31 + bits)) / BigInt(y.low)) + 1);
    asm.imul64(SCRATCH, to);
    asm.shiftImm64(Shift.Right, SCRATCH, 31 + bits);
    if (!wantsRemainder) return asm.mov32(to, SCRATCH);
    asm.imulImm32(SCRATCH, SCRATCH, y.low);
    asm.alu32(Alu.Sub, to, SCRATCH);
  };
}

function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

function rangeOfBits(x: Value, y: Value): Range {
  return x.low < 0 || y.low < 0 ? FULL_RANGE : [0, 2 ** (32 - Math.clz32(x.high | y.high)) - 1];
}

function rangeOfSignedShift(x: Value, y: Value): Range {
  return y.constant === undefined ? [Math.min(x.low, 0), Math.max(x.high, 0)] : [x.low >> y.low, x.high >> y.low];
}

export const ADD: Arithmetic = {
  fold: (x, y) => x + y,
  range: (x, y) => [x.low + y.low, x.high + y.high],
  emit: emitSum,
  identity: 0,
  commutes: true,
};

export const SUBTRACT: Arithmetic = {
  fold: (x, y) => x - y,
  range: (x, y) => [x.low - y.high, x.high - y.low],
  emit: alu(Alu.Sub),
  identity: 0,
};

export const MULTIPLY: Arithmetic = {
  fold: Math.imul,
  range(x, y) {
    const corners = [x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high];
    return [Math.min(...corners), Math.max(...corners)];
  },
  emit: emitProduct,
  identity: 1,
  commutes: true,
};

export function compute(compiler: Compiler, instruction: Instruction, op: Arithmetic, emit = op.emit): Value {
  let x = intOperand(compiler, instruction, 0);
  let y = intOperand(compiler, instruction, 1);
  if (x.constant !== undefined && y.constant !== undefined) return Value.int(op.fold(x.low, y.low) | 0);
  if (op.commutes && (x.constant !== undefined || (y.constant === undefined && compiler.ifDying(instruction, y)))) {
    [x, y] = [y, x];
  }
  if (y.constant !== undefined && y.low === op.identity) return x;
  const [low, high] = op.range(x, y);
  const result = ranged(compiler, low, high);
  emit(compiler, result, x, y, instruction);
  // A likely index lets the compiler peek at the element that it will load.
  if (x.seen !== undefined && y.seen !== undefined) {
    result.seen = { tag: Tag.Int32, payload: op.fold(x.seen.payload, y.seen.payload) | 0 };
  }
  return result;
}

function wrapping(op: Arithmetic): Generator {
  return (compiler, instruction) => compiler.define(instruction, compute(compiler, instruction, op));
}

export const INTEGERS = {
  addI32: wrapping(ADD),
  subI32: wrapping(SUBTRACT),
  mulI32: wrapping(MULTIPLY),

  divI32: wrapping({
    fold: (x, y) => x / y,
    range: (x) => [Math.min(x.low, 0), Math.max(x.high, 0)],
    emit: division(false),
    identity: 1,
  }),
  modI32: wrapping({
    fold: (x, y) => x % y,
    range: (x, y) => [x.low < 0 ? 1 - y.high : 0, y.high - 1],
    emit: division(true),
  }),
  andI32: wrapping({
    fold: (x, y) => x & y,
    range: (x, y) =>
      x.low < 0 && y.low < 0
        ? FULL_RANGE
        : [0, Math.min(x.low < 0 ? MAX_INT32 : x.high, y.low < 0 ? MAX_INT32 : y.high)],
    emit: alu(Alu.And),
    identity: -1,
    commutes: true,
  }),
  orI32: wrapping({ fold: (x, y) => x | y, range: rangeOfBits, emit: alu(Alu.Or), identity: 0, commutes: true }),
  xorI32: wrapping({ fold: (x, y) => x ^ y, range: rangeOfBits, emit: alu(Alu.Xor), identity: 0, commutes: true }),
  shlI32: wrapping({
    fold: (x, y) => x << y,
    range: (x, y) => (y.constant === undefined ? FULL_RANGE : [x.low * 2 ** (y.low & 31), x.high * 2 ** (y.low & 31)]),
    emit: shift(Shift.Left),
    identity: 0,
  }),
  sarI32: wrapping({ fold: (x, y) => x >> y, range: rangeOfSignedShift, emit: shift(Shift.RightSigned), identity: 0 }),
  shrI32: wrapping({
    fold: (x, y) => x >>> y,
    range: (x, y) =>
      x.low >= 0 ? rangeOfSignedShift(x, y) : y.constant === undefined ? FULL_RANGE : [0, -1 >>> y.low],
    emit: shift(Shift.Right),
    identity: 0,
  }),

  clzI32(compiler, instruction) {
    const from = compiler.registers.payloadOperand(intOperand(compiler, instruction, 0));
    const result = ranged(compiler, 0, 32);
    compiler.asm.lzcnt32(compiler.registers.assign(result), from);
    compiler.define(instruction, result);
  },
} satisfies Generators;
