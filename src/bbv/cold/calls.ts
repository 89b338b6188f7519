/** Calls in cold code: of the library's shared operators, and of whatever a value turns out to be. */
import { Alu, at, Condition, indexed, Reg, Shift } from '../../asm';
import { Parameter, type Instruction, type Operand } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { Kind, Offset } from '../../runtime/layout';
import { Tag, Types } from '../../runtime/tags';
import { CallRecord, ExitKind } from '../backend/exit-table';
import { Generic, HEAP, RECEIVER_REGISTERS, SCRATCH, tagWord } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { EMPTY_CONTEXT } from '../context/frozen';
import { Origin } from '../context/value';
import type { CompiledFunction } from '../functions/compiled-function';
import { UNDEFINED } from '../functions/function-table';
import { Resumption } from '../functions/inline-frame';
import { allocationSiteOf } from '../ops/allocation';
import { loadEntry } from '../ops/calls';
import { countAtPlace } from '../ops/type-tests';
import { plainEntry, type Entry } from '../versioning/entries';
import { landColdly } from './flow';
import { loadOperand } from './frame';

/** All cold calls of values go through this routine, which takes the callee boxed. Returns its address. */
export function emitCallRoutine(compiler: Compiler): number {
  const { asm, code } = compiler;
  asm.reserve(128);
  const failure = asm.position;
  compiler.emitExit(asm, { kind: ExitKind.NotCallable });
  const start = asm.position;
  asm.mov64(Reg.rcx, Generic.Callee);
  asm.shiftImm64(Shift.Right, Reg.rcx, 32);
  asm.aluImm32(Alu.Cmp, Reg.rcx, tagWord(Tag.Object));
  code.branch(Types.Object, Condition.NotEqual, failure);
  asm.mov32(Reg.rcx, Generic.Callee);
  asm.movzx8(SCRATCH, indexed(HEAP, Reg.rcx, 0, Offset.kind));
  asm.aluImm32(Alu.Sub, SCRATCH, Kind.Function);
  asm.aluImm32(Alu.Cmp, SCRATCH, Kind.CallableProxy - Kind.Function);
  code.branch('callableTest', Condition.Above, failure);
  asm.mov32(Generic.Callee, Reg.rcx);
  loadEntry(compiler);
  asm.jumpIndirect(SCRATCH);
  return start;
}

export function recordColdCall(compiler: Compiler, target?: Entry): void {
  const { asm, calls, frame, block, index } = compiler;
  // The log tells by its snapshot which version a call is in.
  const context = compiler.log === undefined ? EMPTY_CONTEXT : compiler.contexts.freeze(compiler.context);
  const resumption = new Resumption(frame, undefined, block, index, context, landColdly, true, 0);
  calls.set(asm.position, new CallRecord(resumption, target));
}

/** Calls a library function with these operands, and then one more constant if it is given. */
export function callShared(
  compiler: Compiler,
  callee: CompiledFunction,
  operands: readonly Operand[],
  last?: Boxed,
): void {
  const count = Parameter.First + operands.length + (last === undefined ? 0 : 1);
  const entry = callee.plainEntries[count] ?? plainEntry(compiler, compiler.functions.lower(callee), count);
  const inputs = entry.inputs as NonNullable<Entry['inputs']>;
  for (let index = 0; index < count; index++) {
    const input = inputs[index];
    if (input === undefined) continue;
    if (index < Parameter.First) compiler.registers.boxConstant(input.register, UNDEFINED);
    else if (index - Parameter.First === operands.length) compiler.registers.boxConstant(input.register, last as Boxed);
    else loadOperand(compiler, input.register, operands[index - Parameter.First]);
  }
  compiler.asm.call(entry.address);
  recordColdCall(compiler, entry);
}

/** Leaves the result in rax. */
export function callOperator(compiler: Compiler, instruction: Instruction): void {
  const { functions } = compiler;
  const callee = functions.ofId(instruction.immediate);
  if (callee !== functions.named('newArray')) return callShared(compiler, callee, instruction.operands);
  const frame = allocationSiteOf(compiler, compiler.frame.fn, instruction);
  callShared(compiler, functions.named('newArrayAt'), instruction.operands, frame);
}

export function callValue(compiler: Compiler, { operands }: Instruction): void {
  const { asm } = compiler;
  for (let index = 0; index < operands.length; index++) {
    loadOperand(compiler, RECEIVER_REGISTERS[index] ?? SCRATCH, operands[index]);
    if (index >= Parameter.First) asm.store64(at(Reg.rsp, 8 * (index - Parameter.First)), SCRATCH);
  }
  countAtPlace(compiler, Origin.ColdCode);
  compiler.count('unknownCall');
  asm.movImm32(Generic.Count, operands.length - Parameter.First);
  asm.call(compiler.callRoutine);
  recordColdCall(compiler);
  compiler.count('unknownReturn');
}
