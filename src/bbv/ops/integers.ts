/** 32-bit arithmetic and comparison, with the ranges that make overflow and sign checks needless. */
import { Alu, at, Condition, indexed, Reg, Shift } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { Tag, Types } from '../../runtime/tags';
import { Expect, takeEdge } from '../compiler';
import type { Compiler } from '../compiler';
import { SCRATCH } from '../conventions';
import { Counter } from '../counters';
import type { Outcome } from '../site';
import { MAX_INT32, MIN_INT32, NOWHERE, Value } from '../value';
import { enterBlock } from '../versions';
import type { Generator, Generators } from './generator';
import { comparePayloads } from './type-tests';

type Range = readonly [low: number, high: number];
const FULL_RANGE: Range = [MIN_INT32, MAX_INT32];

interface Arithmetic {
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

function alu(op: Alu): Arithmetic['emit'] {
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

function emitProduct(compiler: Compiler, result: Value, x: Value, y: Value, instruction: Instruction): void {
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

const ADD: Arithmetic = {
  fold: (x, y) => x + y,
  range: (x, y) => [x.low + y.low, x.high + y.high],
  emit: emitSum,
  identity: 0,
  commutes: true,
};

const SUBTRACT: Arithmetic = {
  fold: (x, y) => x - y,
  range: (x, y) => [x.low - y.high, x.high - y.low],
  emit: alu(Alu.Sub),
  identity: 0,
};

const MULTIPLY: Arithmetic = {
  fold: Math.imul,
  range(x, y) {
    const corners = [x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high];
    return [Math.min(...corners), Math.max(...corners)];
  },
  emit: emitProduct,
  identity: 1,
  commutes: true,
};

function compute(compiler: Compiler, instruction: Instruction, op: Arithmetic, emit = op.emit): Value {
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

function checked(op: Arithmetic, emit: Arithmetic['emit']): Generator {
  return (compiler, instruction) => {
    const x = intOperand(compiler, instruction, 0);
    const y = intOperand(compiler, instruction, 1);
    const [low, high] = op.range(x, y);
    const mayOverflow = low < MIN_INT32 || high > MAX_INT32;
    const mayBeMinusZero = op === MULTIPLY && ((x.low < 0 && hasZero(y)) || (y.low < 0 && hasZero(x)));
    if (x.constant !== undefined && y.constant !== undefined && (mayOverflow || mayBeMinusZero))
      return compiler.decide(false);
    if (mayOverflow) compiler.count(Counter.OverflowChecks);
    else if (x.constant === undefined || y.constant === undefined) compiler.apply('overflow-removal');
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
      if (mayOverflow) compiler.exitIf(Condition.Overflow, takeEdge, false);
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
  const { block, context, site } = compiler;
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
    if (dead.some((slot) => context.names[site.base + slot] === value)) return position;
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
  if (mayOverflow) compiler.exitIf(Condition.Overflow, undoAndFail, op === Alu.Add, position);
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
    compiler.exitIf(factor.low === 0 ? Condition.Less : Condition.Equal, takeEdge, false);
    return;
  }
  const { outlined } = compiler.code;
  const left = registers.payloadOperand(x);
  const right = registers.payloadOperand(y);
  const stub = compiler.newStub(compiler.here(takeEdge, false));
  asm.test32(register, register);
  const end = asm.branch(Condition.Equal, outlined.position);
  outlined.mov32(SCRATCH, left);
  outlined.alu32(Alu.Or, SCRATCH, right);
  outlined.branch(Condition.NoSign, end);
  stub.jumpEnd = outlined.jump(stub.address);
  compiler.lastShapeStore = undefined;
}

/** Narrows both ranges by `smaller + gap <= larger`. */
function learnOrder(smaller: Value, larger: Value, gap: number): void {
  if (smaller.constant === undefined) smaller.high = Math.max(smaller.low, Math.min(smaller.high, larger.high - gap));
  if (larger.constant === undefined) larger.low = Math.min(larger.high, Math.max(larger.low, smaller.low + gap));
}

export const learnComparison: Outcome = (compiler, instruction, taken, condition) => {
  const x = compiler.operand(instruction, 0);
  const y = compiler.operand(instruction, 1);
  if (compiler.switches['overflow-removal'] && x.types === Types.Int32 && y.types === Types.Int32) {
    const gap = condition === Condition.LessOrEqual ? 0 : 1;
    if (condition !== Condition.Below) {
      if (taken) learnOrder(x, y, gap);
      else learnOrder(y, x, 1 - gap);
    } else if (taken && y.low >= 0) {
      x.low = Math.min(x.high, Math.max(x.low, 0));
      learnOrder(x, y, 1);
    }
  }
  compiler.cross(compiler.block.edges[taken ? 0 : 1]);
  enterBlock(compiler);
};

function knownOutcome(condition: Condition, x: Value, y: Value): boolean | undefined {
  if (condition === Condition.Below && (x.low < 0 || y.low < 0)) {
    if (x.constant !== undefined && y.constant !== undefined) return x.low >>> 0 < y.low >>> 0;
    return y.constant?.payload === 0 ? false : undefined;
  }
  if (condition === Condition.Equal) {
    return x.high < y.low || y.high < x.low
      ? false
      : x.constant !== undefined && y.constant !== undefined
        ? true
        : undefined;
  }
  const gap = condition === Condition.LessOrEqual ? 0 : 1;
  return x.high + gap <= y.low ? true : x.low + gap > y.high ? false : undefined;
}

const MIRRORED: Partial<Record<Condition, Condition>> = {
  [Condition.Less]: Condition.Greater,
  [Condition.LessOrEqual]: Condition.GreaterOrEqual,
  [Condition.Below]: Condition.Above,
};

function comparison(condition: Condition, isBoundsCheck = false): Generator {
  return (compiler, instruction) => {
    const x = intOperand(compiler, instruction, 0);
    const y = intOperand(compiler, instruction, 1);
    const known = knownOutcome(condition, x, y);
    if (known !== undefined) return compiler.decide(known);
    if (isBoundsCheck) compiler.count(Counter.BoundsChecks);
    const isMirrored = x.constant !== undefined;
    comparePayloads(compiler, isMirrored ? y : x, isMirrored ? x : y);
    const wasOutside = x.seen !== undefined && y.seen !== undefined && x.seen.payload >>> 0 >= y.seen.payload >>> 0;
    const expect = isBoundsCheck && !wasOutside ? Expect.True : Expect.Neither;
    const flags = isMirrored ? (MIRRORED[condition] ?? condition) : condition;
    compiler.branch(instruction, flags, expect, condition === Condition.Equal ? takeEdge : learnComparison, condition);
  };
}

export const INTEGERS = {
  lessI32: comparison(Condition.Less),
  lessOrEqualI32: comparison(Condition.LessOrEqual),
  equalI32: comparison(Condition.Equal),
  belowU32: comparison(Condition.Below),
  inBounds: comparison(Condition.Below, true),

  hasBits(compiler, instruction) {
    const { asm, registers } = compiler;
    const x = intOperand(compiler, instruction, 0);
    const bits = intOperand(compiler, instruction, 1);
    if (x.constant !== undefined && bits.constant !== undefined) return compiler.decide((x.low & bits.low) !== 0);
    if (bits.constant !== undefined) asm.testImm32(registers.payloadOperand(x), bits.low);
    else asm.test32(registers.payloadOperand(x), registers.payload(bits));
    compiler.branch(instruction, Condition.NotEqual, Expect.Neither);
  },

  addI32: wrapping(ADD),
  subI32: wrapping(SUBTRACT),
  mulI32: wrapping(MULTIPLY),
  tryAddI32: checked(ADD, alu(Alu.Add)),
  trySubI32: checked(SUBTRACT, SUBTRACT.emit),
  tryMulI32: checked(MULTIPLY, emitProduct),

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
