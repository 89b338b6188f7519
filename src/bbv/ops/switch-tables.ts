/**
 * Jump tables. A `switch` over integers lowers to a binary search. Where its cases are dense, a table goes in front,
 * and each entry is compiled when first taken, with the subject a constant: the search then folds away.
 */
import { Alu, at, Condition, indexed } from '../../asm';
import type { Instruction, Operand } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { CODE_SIZE } from '../../runtime/layout';
import { Tag } from '../../runtime/tags';
import { ExitKind, Stub, type SwitchTable } from '../backend/exit-table';
import { HEAP, SCRATCH } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { Resumption, type Outcome } from '../functions/inline-frame';
import type { Generators } from './generator';
import { intOperand } from './integers';
import { constantOperand } from './type-tests';

const search: Outcome = (compiler, instruction) => compiler.next(instruction);

function isSearchStep({ op, operands }: Instruction, subject: Operand): boolean {
  return (op === Op.lessI32 || op === Op.equalI32) && operands[0] === subject && operands[1] < 0;
}

/** Enters none of the search's blocks: every case passes them, so their versions would run out and lose the constant. */
function skipSearch(compiler: Compiler, subject: Operand, value: number): void {
  for (let step = compiler.block.instructions[compiler.index]; isSearchStep(step, subject);) {
    const bound = constantOperand(compiler, step, 1);
    const holds = step.op === Op.lessI32 ? value < bound : value === bound;
    const edge = compiler.block.edges[holds ? 0 : 1];
    step = edge.target.instructions[0];
    if (edge.target.isJoin || !isSearchStep(step, subject)) return compiler.decide(holds);
    compiler.cross(edge);
  }
}

const learnCase: Outcome = (compiler, instruction, _taken, index) => {
  const payload = constantOperand(compiler, instruction, 1) + index;
  compiler.registers.makeConstant(compiler.operand(instruction, 0), { tag: Tag.Int32, payload });
  compiler.next(instruction);
  skipSearch(compiler, instruction.operands[0], payload);
};

/** The stub for the entry that the guest has just taken. An entry counts from its own end, as a jump does. */
export function stubForCase({ guest }: Compiler, { resumption, address, start, indexRegister }: SwitchTable): Stub {
  const { frame, trail, block, index, context } = resumption;
  const entry = guest.payload(indexRegister);
  const stub = new Stub(new Resumption(frame, trail, block, index, context, learnCase, true, entry), address);
  stub.jumpEnd = start + 4 * (entry + 1);
  return stub;
}

export const SWITCH_TABLES = {
  switchTable(compiler, instruction) {
    const { asm, registers } = compiler;
    const { outlined } = compiler.code;
    const subject = intOperand(compiler, instruction, 0);
    if (subject.constant !== undefined || compiler.frame.root.isLibrary || !compiler.apply('switch-tables')) {
      return compiler.next(instruction);
    }
    const [low, count] = [1, 2].map((position) => constantOperand(compiler, instruction, position));
    const from = registers.payload(subject);
    const indexRegister = registers.temporary();
    const distance = registers.temporary();
    asm.lea32(indexRegister, at(from, -low | 0));
    if (subject.low < low || subject.high >= low + count) {
      asm.aluImm32(Alu.Cmp, indexRegister, count);
      compiler.exitIf('boundsCheck', Condition.AboveOrEqual, search, false);
    }
    outlined.reserve(4 * count + 8);
    const start = outlined.position;
    const address = start + 4 * count;
    for (let entry = 1; entry <= count; entry++) outlined.word(address - (start + 4 * entry));
    compiler.code.onData(start, address, `a jump table of ${count} cases`);
    compiler.emitExit(outlined, {
      kind: ExitKind.Case,
      resumption: compiler.here(search),
      address,
      start,
      indexRegister,
    });
    asm.lea64(SCRATCH, indexed(HEAP, indexRegister, 2, start + 4 - CODE_SIZE));
    asm.movsx32(distance, at(SCRATCH, -4));
    asm.alu64(Alu.Add, SCRATCH, distance);
    asm.jumpIndirect(SCRATCH);
    compiler.isRunning = false;
  },
} satisfies Generators;
