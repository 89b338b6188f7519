/** Tests of tags, and the ops that ask or tell the compiler what it knows. */
import { Alu, Condition, Shift, type Reg, type RegOrAddress } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { Tag, TAG_BASE, Types } from '../../runtime/tags';
import { SCRATCH, slotAddress, tagWord } from '../backend/x64/conventions';
import { Expect, retry, type Compiler } from '../compiler';
import { countTypes, isOneType, NOWHERE, Origin, sameBoxed, tagOf, Value } from '../context/value';
import type { Outcome } from '../functions/inline-frame';
import { reasonToTest, type Reason } from '../tables/reasons';
import { enterBlock } from '../versioning/choice';
import type { Generators } from './generator';

function lowestTag(types: Types): Tag {
  return tagOf(types & -types);
}

function upperHalf({ asm, registers }: Compiler, value: Value): RegOrAddress {
  if (value.register === NOWHERE) return slotAddress(value.slot).plus(4);
  asm.rorx64(SCRATCH, registers.load(value), 32);
  return SCRATCH;
}

function emitPayloadTest({ asm, registers }: Compiler, value: Value): void {
  const operand = registers.payloadOperand(value);
  if (typeof operand === 'number') asm.test32(operand, operand);
  else asm.aluImm32(Alu.Cmp, operand, 0);
}

/** Puts the set of just the value's tag in a register. */
function emitTypesOf(compiler: Compiler, value: Value, to: Reg): void {
  const { asm } = compiler;
  asm.mov32(SCRATCH, upperHalf(compiler, value));
  asm.movImm32(to, Tag.Float64);
  asm.aluImm32(Alu.Add, SCRATCH, -TAG_BASE);
  asm.cmov32(Condition.AboveOrEqual, SCRATCH, to);
  asm.movImm32(to, 1);
  asm.shift32(Shift.Left, to, to, SCRATCH);
}

/** For `explain`, which counts each type test a second time, by its place. */
export function countAtPlace(compiler: Compiler, origin: Origin): void {
  const counter = compiler.places?.counterFor(compiler.frame.isShared ? Origin.ColdCode : origin);
  if (counter !== undefined) compiler.code.count(compiler.registers.fixedField(counter, 0));
}

/** Emits the compare of a test of a boxed value, and returns the condition under which it has one of the types. */
export function emitTypeTest(compiler: Compiler, value: Value, types: Types): Condition {
  const { oracle } = compiler;
  if (oracle === undefined || types === Types.Hole) return compareTag(compiler, value, types);
  return oracle.test(types, compareTag.bind(undefined, compiler, value, types));
}

function compareTag(compiler: Compiler, value: Value, types: Types): Condition {
  const { asm } = compiler;
  const wanted = value.types & types;
  const others = value.types & ~types;
  if (types !== Types.Hole) countAtPlace(compiler, value.origin);
  const compare = (tag: Tag, condition: Condition): Condition => {
    asm.aluImm32(Alu.Cmp, upperHalf(compiler, value), tagWord(tag));
    return condition;
  };
  if ((value.types & ~Types.Nullish) === Types.Object && (wanted === Types.Object || others === Types.Object)) {
    // Only an object has a payload.
    emitPayloadTest(compiler, value);
    return wanted === Types.Object ? Condition.NotEqual : Condition.Equal;
  }
  if (isOneType(wanted) && wanted !== Types.Float64) return compare(tagOf(wanted), Condition.Equal);
  if (isOneType(others) && others !== Types.Float64) return compare(tagOf(others), Condition.NotEqual);
  if (tagOf(wanted) < lowestTag(others)) return compare(tagOf(wanted), Condition.BelowOrEqual);
  if (tagOf(others) < lowestTag(wanted)) return compare(tagOf(others), Condition.Above);
  const lowest = lowestTag(wanted);
  if (lowest !== Tag.Float64 && (others & ((2 << tagOf(wanted)) - (1 << lowest))) === 0) {
    const upper = upperHalf(compiler, value);
    if (upper !== SCRATCH) asm.mov32(SCRATCH, upper);
    asm.aluImm32(Alu.Sub, SCRATCH, tagWord(lowest));
    asm.aluImm32(Alu.Cmp, SCRATCH, tagOf(wanted) - lowest);
    return Condition.BelowOrEqual;
  }
  const set = compiler.registers.temporary();
  emitTypesOf(compiler, value, set);
  asm.testImm32(set, wanted);
  return Condition.NotEqual;
}

/** Goes on with the value narrowed to these types. If it has another, the instruction is compiled again. */
export function guardTypes(compiler: Compiler, value: Value, types: Types): void {
  if ((value.types & ~types) === 0) return;
  const condition = emitTypeTest(compiler, value, types);
  compiler.exitIf(reasonToTest(compiler.frame, types), condition ^ 1, retry, false, compiler.attempts);
  compiler.registers.narrow(value, types);
}

/** Takes an edge of a test of the first operand against the set in `types`. */
export const learnTypes: Outcome = (compiler, instruction, taken, types) => {
  const value = compiler.operand(instruction, 0);
  compiler.cross(compiler.block.edges[taken ? 0 : 1]);
  compiler.registers.narrow(value, taken ? types : ~types);
  enterBlock(compiler);
};

function testTypes(compiler: Compiler, instruction: Instruction, types: Types): void {
  const value = compiler.operand(instruction, 0);
  if ((value.types & types) === 0 || (value.types & ~types) === 0) {
    compiler.decide((value.types & types) !== 0);
    return;
  }
  const seen = compiler.eagerness === undefined ? value.seen : undefined;
  const isNullCheck = (types & ~Types.Nullish) === 0 && countTypes(value.types) > 2 && !compiler.frame.fn.isLibrary;
  // An object that passes a check for null is about to be tested for being one, so that test goes first.
  if (isNullCheck && seen?.tag === Tag.Object && compiler.attempts === 0 && compiler.apply('type-guesses')) {
    compiler.exitIf(Types.Object, emitTypeTest(compiler, value, Types.Object) ^ 1, retry, false, 1);
    compiler.registers.narrow(value, Types.Object);
    compiler.decide(false);
    return;
  }
  const unseen = types === Types.Hole ? Expect.False : Expect.Neither;
  const expect = seen === undefined ? unseen : ((1 << seen.tag) & types) !== 0 ? Expect.True : Expect.False;
  compiler.branch(reasonToTest(compiler.frame, types), emitTypeTest(compiler, value, types), expect, learnTypes, types);
}

function typesOf(compiler: Compiler, value: Value): Value {
  if (!value.isBoxed) return Value.int(value.types);
  const result = Value.inRange(0, Types.Any);
  compiler.count('tagRead');
  countAtPlace(compiler, value.origin);
  emitTypesOf(compiler, value, compiler.registers.assign(result));
  return result;
}

/** The reason of a comparison that has none of its own. Only a counted run takes the time to find it. */
export function reasonToCompare(compiler: Compiler, { operands }: Instruction): Reason {
  const { comparisons, frame } = compiler;
  if (comparisons === undefined) return 'libraryCondition';
  return comparisons.reasonFor(
    frame,
    operands.filter((operand) => compiler.valueOf(operand).constant === undefined),
  );
}

/** Branches on whether a payload is not zero. */
export function testPayload(compiler: Compiler, value: Value, condition: Condition): void {
  if (value.constant !== undefined || value.virtual !== undefined) {
    compiler.decide((value.constant?.payload === 0) === (condition === Condition.Equal));
    return;
  }
  emitPayloadTest(compiler, value);
  compiler.branch(compiler.comparisons?.reasonFor(compiler.frame, []) ?? 'libraryCondition', condition, Expect.Neither);
}

export function comparePayloads({ asm, registers }: Compiler, left: Value, right: Value): void {
  const isImmediate = (value: Value): boolean => value.constant !== undefined && value.types !== Types.Float64;
  if (isImmediate(right))
    asm.aluImm32(Alu.Cmp, registers.payloadOperand(left), (right.constant?.payload as number) | 0);
  else
    asm.alu32(Alu.Cmp, left.isBoxed ? registers.load(left) : registers.payload(left), registers.payloadOperand(right));
}

/** A virtual cell has one Value, and no other holds its address. */
function isEitherVirtual(left: Value, right: Value): boolean {
  return left.virtual !== undefined || right.virtual !== undefined;
}

function testSamePayload(compiler: Compiler, instruction: Instruction, reason: Reason): void {
  const left = compiler.operand(instruction, 0);
  const right = compiler.operand(instruction, 1);
  if (isEitherVirtual(left, right)) return compiler.decide(left === right);
  if (left === right || (left.constant !== undefined && right.constant !== undefined)) {
    compiler.decide(
      left === right || ((left.constant?.payload as number) | 0) === ((right.constant?.payload as number) | 0),
    );
    return;
  }
  if (left.constant === undefined) comparePayloads(compiler, left, right);
  else comparePayloads(compiler, right, left);
  compiler.branch(reason, Condition.Equal, Expect.Neither);
}

/** Two identical values have the same type. */
export const learnIdentity: Outcome = (compiler, instruction, taken) => {
  const left = compiler.operand(instruction, 0);
  const right = compiler.operand(instruction, 1);
  compiler.cross(compiler.block.edges[taken ? 0 : 1]);
  if (taken) compiler.registers.narrow(left, right.types);
  if (taken) compiler.registers.narrow(right, left.types);
  enterBlock(compiler);
};

/** Sets the zero flag if the two have the same 64 bits. Gives the reason to branch: a type test, unless both tags are known. */
export function compareBits(compiler: Compiler, left: Value, right: Value, otherwise: Reason): Reason {
  const { asm, registers } = compiler;
  if (left.types === right.types && !left.isBoxed && left.types !== Types.Float64) {
    comparePayloads(compiler, left, right);
    return otherwise;
  }
  const testsType = left.isBoxed || right.isBoxed;
  if (testsType) countAtPlace(compiler, (left.isBoxed ? left : right).origin);
  if (testsType && otherwise === 'identityTest') compiler.count('boxedIdentityTest');
  const first = registers.boxed(left, left.isBoxed ? registers.load(left) : registers.temporary());
  asm.alu64(Alu.Cmp, first, registers.boxed(right));
  return testsType ? Types.None : otherwise;
}

export const skipGuess: Outcome = (compiler, instruction, _taken, types) => {
  compiler.registers.narrow(compiler.operand(instruction, 0), ~types);
  compiler.next(instruction);
};

export const TYPE_TESTS = {
  hasType(compiler, instruction) {
    const known = compiler.payloadOf(instruction, 1);
    if (known !== undefined) return testTypes(compiler, instruction, known);
    const types = compiler.operand(instruction, 1);
    const { asm, registers } = compiler;
    const value = compiler.operand(instruction, 0);
    const actual = registers.payload(typesOf(compiler, value));
    asm.test32(registers.payloadOperand(types), actual);
    compiler.branch(
      value.isBoxed ? 'typeTest' : reasonToCompare(compiler, instruction),
      Condition.NotEqual,
      Expect.Neither,
    );
  },

  isHole: (compiler, instruction) => testTypes(compiler, instruction, Types.Hole),
  isTrue: (compiler, instruction) => testPayload(compiler, compiler.operand(instruction, 0), Condition.NotEqual),
  isNone: (compiler, instruction) => testPayload(compiler, compiler.operand(instruction, 0), Condition.Equal),
  isConstant: (compiler, instruction) => compiler.decide(compiler.operand(instruction, 0).constant !== undefined),

  isKnownType(compiler, instruction) {
    const types = compiler.payloadOf(instruction, 1) ?? Types.None;
    compiler.decide((compiler.operand(instruction, 0).types & ~types) === 0);
  },

  identical(compiler, instruction) {
    const left = compiler.operand(instruction, 0);
    const right = compiler.operand(instruction, 1);
    if (left === right || (left.types & right.types) === 0 || isEitherVirtual(left, right))
      return compiler.decide(left === right);
    if (left.constant !== undefined && right.constant !== undefined)
      return compiler.decide(sameBoxed(left.constant, right.constant));
    const otherwise = reasonToCompare(compiler, instruction);
    const reason =
      left.constant === undefined
        ? compareBits(compiler, left, right, otherwise)
        : compareBits(compiler, right, left, otherwise);
    compiler.branch(reason, Condition.Equal, Expect.Neither, learnIdentity);
  },

  samePayload(compiler, instruction) {
    const isAgainstNull = compiler.operand(instruction, 1).types === Types.Null;
    testSamePayload(compiler, instruction, isAgainstNull ? 'chainEndCheck' : reasonToCompare(compiler, instruction));
  },

  matchesCache: (compiler, instruction) => testSamePayload(compiler, instruction, 'lookupCache'),

  guessConstant(compiler, instruction) {
    const { frame } = compiler;
    const value = compiler.operand(instruction, 0);
    if (value.constant !== undefined) return compiler.decide(true);
    if (compiler.attempts > 1) frame.stopGuessing(instruction);
    if (!frame.mayGuess(instruction) || frame.isShared) return compiler.decide(false);
    if (value.seen === undefined) return compiler.defer();
    const guess = compiler.keptConstant(value.seen);
    compiler.exitIf(
      compareBits(compiler, value, guess, 'identityTest'),
      Condition.NotEqual,
      retry,
      false,
      compiler.attempts + 1,
    );
    compiler.registers.makeConstant(value, value.seen);
    value.info = guess.info;
    compiler.decide(true);
  },

  guessType(compiler, instruction) {
    const value = compiler.operand(instruction, 0);
    if (value.isBoxed && compiler.switches['type-guesses'] && !compiler.frame.isShared) {
      if (value.seen === undefined) return compiler.defer();
      const types = 1 << value.seen.tag;
      if ((value.types & types) !== 0 && compiler.apply('type-guesses')) {
        compiler.exitIf(types, emitTypeTest(compiler, value, types) ^ 1, skipGuess, false, types);
        compiler.registers.narrow(value, types);
      }
    }
    compiler.next(instruction);
  },

  trustTypes(compiler, instruction) {
    const types = compiler.operand(instruction, 1).constant;
    if (types !== undefined) compiler.registers.narrow(compiler.operand(instruction, 0), types.payload);
    compiler.next(instruction);
  },

  typesOf: (compiler, instruction) => compiler.define(instruction, typesOf(compiler, compiler.operand(instruction, 0))),
  payloadOf: (compiler, instruction) => retag(compiler, instruction, Types.Int32),

  retag(compiler, instruction) {
    retag(compiler, instruction, constantOperand(compiler, instruction, 1));
  },
} satisfies Generators;

function retag(compiler: Compiler, instruction: Instruction, types: Types): void {
  const { asm, registers } = compiler;
  const value = compiler.operand(instruction, 0);
  if (value.constant !== undefined && value.types !== Types.Float64) {
    const { payload } = value.constant;
    const retagged = { tag: tagOf(types), payload: types === Types.Int32 ? payload | 0 : payload >>> 0 };
    compiler.define(instruction, compiler.constant(retagged));
    return;
  }
  const result = new Value(types);
  const from = registers.payloadOperand(value);
  asm.mov32(registers.assignOver(result, compiler.ifDying(instruction, value)), from);
  compiler.define(instruction, result);
}

/** An operand that the library must write as a constant. */
export function constantOperand(compiler: Compiler, instruction: Instruction, position: number): number {
  const { constant } = compiler.operand(instruction, position);
  if (constant === undefined)
    throw new Error(`${compiler.frame.fn.template.name} gives an op a variable for a constant`);
  return constant.payload;
}
