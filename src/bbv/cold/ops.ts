/**
 * The code of each op that lowering emits for a program, as cold code. Compiling these takes a small part of the time
 * that the versioner's own generators do, since there is no context to keep.
 */
import { Alu, Condition, indexed, Reg } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { OPS, RETHROW, VariableAccess } from '../../ir/ops';
import { CELLS, FIELDS } from '../../runtime/layout';
import { Tag, Types } from '../../runtime/tags';
import { ExitKind } from '../backend/exit-table';
import { FIRST_ARGUMENT, HEAP, IDLE_XMM, SCRATCH, SCRATCH_XMM, slotAddress, xmmOf } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { FIRST_XMM } from '../context/value';
import type { Outcome } from '../functions/inline-frame';
import { emitForgetting, emitResumePoint, FIRST_NAME, FRAME_REGISTER, SENT_REGISTER } from '../ops/coroutines';
import { emitEquality } from '../ops/doubles';
import { callHelper } from '../ops/foreign-calls';
import type { Generator, Generators } from '../ops/generator';
import { compareBits, emitTypeTest } from '../ops/type-tests';
import { reasonToTest } from '../tables/reasons';
import { callOperator, callShared, callValue, recordColdCall } from './calls';
import { branchColdly, takeColdEdge } from './flow';
import {
  argumentCountAddress,
  box,
  emitColdPrologue,
  liveNames,
  loadOperand,
  loadPayload,
  operandAsValue,
  storeResult,
} from './frame';

/** For an op that leaves its result boxed in rax. */
function value(emit: Generator): Generator {
  return (compiler, instruction) => {
    emit(compiler, instruction);
    storeResult(compiler, instruction, Reg.rax);
    compiler.index++;
  };
}

function emitAlu(compiler: Compiler, { operands }: Instruction, op: Alu): void {
  loadPayload(compiler, Reg.rax, operands[0]);
  loadPayload(compiler, SCRATCH, operands[1]);
  compiler.asm.alu32(op, Reg.rax, SCRATCH);
}

function arithmetic(op: Alu): Generator {
  return value((compiler, instruction) => {
    emitAlu(compiler, instruction, op);
    box(compiler, Reg.rax, Tag.Int32);
  });
}

function comparison(condition: Condition): Generator {
  return (compiler, instruction) => {
    emitAlu(compiler, instruction, Alu.Cmp);
    branchColdly(compiler, 'programCondition', condition);
  };
}

function testTypes(compiler: Compiler, instruction: Instruction, types: Types): void {
  const subject = operandAsValue(compiler, instruction.operands[0]);
  if (subject.isBoxed)
    branchColdly(compiler, reasonToTest(compiler.frame, types), emitTypeTest(compiler, subject, types));
  else takeColdEdge(compiler, instruction, (subject.types & types) !== 0, 0);
}

const afterResuming: Outcome = (compiler) => {
  compiler.isCold = true;
  compiler.index++;
};

function suspend(compiler: Compiler, instruction: Instruction): void {
  const { asm, frame } = compiler;
  const names = liveNames(frame.fn, compiler.block, compiler.index + 1);
  const saved = indexed(HEAP, FRAME_REGISTER, 0, 0);
  if (instruction.result >= 0) names.delete(frame.fn.ir.slots[instruction.result]);
  loadPayload(compiler, FRAME_REGISTER, instruction.operands[0]);
  for (const name of names) {
    asm.mov64(SCRATCH, slotAddress(name));
    asm.store64(saved.plus(FIRST_NAME + 8 * name), SCRATCH);
  }
  emitResumePoint(compiler, saved, () => emitReturn(compiler, instruction.operands[1]));
  emitColdPrologue(compiler);
  for (const name of names) {
    asm.mov64(SCRATCH, saved.plus(FIRST_NAME + 8 * name));
    asm.store64(slotAddress(name), SCRATCH);
    emitForgetting(compiler, saved.plus(FIRST_NAME + 8 * name));
  }
  storeResult(compiler, instruction, SENT_REGISTER);
  compiler.stopAt(compiler.here(afterResuming));
}

function emitReturn(compiler: Compiler, operand: number): void {
  loadOperand(compiler, Reg.rax, operand);
  compiler.asm.leave();
  compiler.asm.ret();
}

const COLD_GENERATORS: Generators = {
  jump: (compiler, instruction) => takeColdEdge(compiler, instruction, true, 0),

  return(compiler, { operands }) {
    emitReturn(compiler, operands[0]);
    compiler.isRunning = false;
  },

  throw(compiler, { operands, immediate }) {
    if (immediate !== RETHROW) compiler.count('throw');
    loadOperand(compiler, Reg.rax, operands[0]);
    compiler.emitExit(compiler.asm, { kind: ExitKind.Throw });
    recordColdCall(compiler);
    compiler.isRunning = false;
  },

  call: value(callValue),
  callLibrary: value(callOperator),

  testLibrary(compiler, instruction) {
    callOperator(compiler, instruction);
    compiler.asm.test32(Reg.rax, Reg.rax);
    branchColdly(compiler, 'programCondition', Condition.NotEqual);
  },

  argumentCount: value(({ asm, frame }) => asm.mov64(Reg.rax, argumentCountAddress(frame.fn))),

  argumentAt: value((compiler, { operands }) => {
    loadPayload(compiler, Reg.rax, operands[0]);
    compiler.asm.mov64(Reg.rax, indexed(Reg.rbp, Reg.rax, 3, FIRST_ARGUMENT));
  }),

  newFrame: value((compiler) => {
    const { asm } = compiler;
    asm.movImm32(Reg.rsi, compiler.frame.end + 1);
    callHelper(compiler, 'allocateHoles');
    recordColdCall(compiler);
    asm.mov32(Reg.rax, Reg.rax);
    box(compiler, Reg.rax, Tag.Cell);
  }),
  suspend,

  hasType: (compiler, instruction) => testTypes(compiler, instruction, compiler.payloadOf(instruction, 1) as Types),
  isHole: (compiler, instruction) => testTypes(compiler, instruction, Types.Hole),

  identical(compiler, instruction) {
    const [left, right] = instruction.operands.map((operand) => operandAsValue(compiler, operand));
    const reason = compareBits(compiler, left, right, 'programCondition');
    compiler.registers.forgetRegisters();
    branchColdly(compiler, reason, Condition.Equal);
  },

  switchTable: (compiler) => void compiler.index++,
  lessI32: comparison(Condition.Less),
  equalI32: comparison(Condition.Equal),
  belowU32: comparison(Condition.Below),
  addI32: arithmetic(Alu.Add),
  subI32: arithmetic(Alu.Sub),

  tryExactI32(compiler, instruction) {
    const { asm } = compiler;
    const double = xmmOf(FIRST_XMM);
    loadOperand(compiler, Reg.rax, instruction.operands[0]);
    asm.bitsToDouble(double, Reg.rax);
    asm.truncateToInt32(Reg.rax, double);
    asm.int32ToDouble(SCRATCH_XMM, IDLE_XMM, Reg.rax);
    box(compiler, Reg.rax, Tag.Int32);
    storeResult(compiler, instruction, Reg.rax);
    emitEquality(compiler, SCRATCH_XMM, double);
    branchColdly(compiler, 'exactnessCheck', Condition.NotEqual);
  },

  loadField: value((compiler, { operands, immediate }) => {
    loadPayload(compiler, Reg.rax, operands[0]);
    compiler.asm.mov32(Reg.rax, indexed(HEAP, Reg.rax, 0, FIELDS[immediate].offset));
    box(compiler, Reg.rax, Tag.Cell);
  }),

  loadVariable: value((compiler, { operands, immediate }) => {
    loadPayload(compiler, Reg.rax, operands[0]);
    const offset = CELLS.Vector.size + 8 * (immediate >> VariableAccess.IndexShift);
    compiler.asm.mov64(Reg.rax, indexed(HEAP, Reg.rax, 0, offset));
  }),

  storeVariable(compiler, { operands, immediate }) {
    const store = compiler.functions.named(compiler.switches['captured-types'] ? 'storeRecorded' : 'storeUnrecorded');
    callShared(compiler, store, operands, { tag: Tag.Int32, payload: immediate >> VariableAccess.IndexShift });
    compiler.index++;
  },
};

/** By op. A function with an op that has none starts warm. */
export function listColdGenerators(): readonly (Generator | undefined)[] {
  return OPS.map(({ name }) => COLD_GENERATORS[name]);
}
