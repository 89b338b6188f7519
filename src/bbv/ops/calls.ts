/** Calls of guest functions: direct when the callee is known or guessed, and generic when it is not. */
import { Alu, at, Condition, indexed, Reg, Shift } from '../../asm';
import { Parameter, type Instruction } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { CELLS, CODE_SIZE, Kind, Offset, State } from '../../runtime/layout';
import { NO_REF, Tag, Types, type Ref } from '../../runtime/tags';
import { FIRST_ARGUMENT, Generic, HEAP, SCRATCH, stateAddress } from '../backend/x64/conventions';
import { retry, type Compiler } from '../compiler';
import { Value } from '../context/value';
import { Tier, type CompiledFunction } from '../functions/compiled-function';
import { UNDEFINED } from '../functions/function-table';
import { UNKNOWN_COUNT, type Outcome } from '../functions/inline-frame';
import { Tuning } from '../tables/switches';
import { chooseEntry } from '../versioning/entries';
import { awaitReturn, saveLiveValues, UNKNOWN_CALLEE, UNKNOWN_CALLEE_AND_COUNT } from './continuations';
import type { Generators } from './generator';
import { tryInlining } from './inlining';
import { intOperand } from './integers';
import { emitTypeTest } from './type-tests';
import { materialise, materialiseAll } from './virtuals';

function operandsOf(compiler: Compiler, { operands }: Instruction, values: Value[] = []): Value[] {
  for (let index = 0; index < operands.length; index++) values.push(compiler.valueOf(operands[index]));
  return values;
}

function staticInputs(): Value[] {
  const nothing = Value.of(UNDEFINED);
  return [nothing, nothing, nothing];
}

function callStatically(compiler: Compiler, instruction: Instruction, callee: CompiledFunction, values: Value[]): void {
  callKnown(compiler, instruction, callee, staticInputs().concat(values));
}

/** `inputs` are the callee, `this`, `new.target` and the arguments. */
function callKnown(compiler: Compiler, instruction: Instruction, callee: CompiledFunction, inputs: Value[]): void {
  const { asm, context } = compiler;
  compiler.functions.lower(callee);
  if (tryInlining(compiler, instruction, callee, inputs)) return;
  const entry = chooseEntry(compiler, callee, inputs);
  // Cold code keeps no return types. The call is compiled again when the callee has grown warm.
  const isCold = callee.tier === Tier.Cold;
  if (isCold) compiler.bet(~callee.id);
  saveLiveValues(compiler, instruction, inputs);
  if (entry.inputs === undefined) passGenerically(compiler, inputs);
  else passInRegisters(compiler, inputs, entry.inputs);
  context.releaseAll(inputs);
  asm.call(entry.address);
  awaitReturn(compiler, isCold ? UNKNOWN_CALLEE : callee.id, entry);
}

function passInRegisters(
  { transfer }: Compiler,
  inputs: readonly Value[],
  facts: readonly (Value | undefined)[],
): void {
  for (let index = 0; index < facts.length; index++) {
    const wanted = facts[index];
    if (wanted !== undefined && wanted.constant === undefined)
      transfer.toRegister(inputs[index], wanted.register, wanted.types);
  }
  transfer.run();
}

function passReceivers({ transfer }: Compiler, inputs: readonly Value[]): void {
  transfer.toRegister(inputs[Parameter.Callee], Generic.Callee, Types.Object);
  transfer.toRegister(inputs[Parameter.This], Generic.This, Types.Any);
  transfer.toRegister(inputs[Parameter.NewTarget], Generic.NewTarget, Types.Any);
}

function passGenerically(compiler: Compiler, inputs: readonly Value[]): void {
  const { asm, registers } = compiler;
  const count = inputs.length - Parameter.First;
  registers.reserveOutgoing(count);
  for (let index = 0; index < count; index++)
    registers.storeBoxed(at(Reg.rsp, 8 * index), inputs[Parameter.First + index]);
  passReceivers(compiler, inputs);
  compiler.transfer.run();
  asm.movImm32(Generic.Count, count);
}

/** Puts the address of the callee's generic entry point, or of one in its table, in the scratch register. */
export function loadEntry({ asm }: Compiler, offset: number = Offset.entry): void {
  asm.mov32(SCRATCH, indexed(HEAP, Reg.rdi, 0, Offset.info));
  asm.mov32(SCRATCH, indexed(HEAP, SCRATCH, 0, offset));
  asm.lea64(SCRATCH, indexed(HEAP, SCRATCH, 0, -CODE_SIZE));
}

function emitGenericCall(compiler: Compiler, offset?: number): void {
  loadEntry(compiler, offset);
  compiler.asm.callIndirect(SCRATCH);
}

export const throwNotCallable: Outcome = (compiler, instruction) => {
  const hasName = instruction.op === Op.call && instruction.immediate >= 0;
  const name = hasName ? compiler.valueOf(~instruction.immediate) : Value.of(UNDEFINED);
  callStatically(compiler, instruction, compiler.functions.named('throwNotCallable'), [
    compiler.operand(instruction, 0),
    name,
  ]);
};

export const throwOverflow: Outcome = (compiler, instruction) => {
  callStatically(compiler, instruction, compiler.functions.named('throwAtSafePoint'), []);
};

/** Emits the tests that the callee is a function. False if it cannot be one, when the throw has been compiled instead. */
function requireCallable(compiler: Compiler, instruction: Instruction, callee: Value): boolean {
  const { asm, registers } = compiler;
  if (callee.info !== NO_REF) return true;
  if ((callee.types & Types.Object) === 0) {
    throwNotCallable(compiler, instruction, true, 0);
    return false;
  }
  if (callee.isBoxed)
    compiler.exitIf(Types.Object, emitTypeTest(compiler, callee, Types.Object) ^ 1, throwNotCallable, true);
  registers.narrow(callee, Types.Object);
  asm.movzx8(SCRATCH, registers.field(callee, Offset.kind));
  asm.aluImm32(Alu.Sub, SCRATCH, Kind.Function);
  asm.aluImm32(Alu.Cmp, SCRATCH, Kind.CallableProxy - Kind.Function);
  compiler.exitIf('callableTest', Condition.Above, throwNotCallable, true);
  return true;
}

/** Tests for the function that the callee is seen to be, which makes it known. */
function guessCallee(compiler: Compiler, instruction: Instruction, callee: Value, seen: Ref, info: Ref): void {
  const { asm, registers } = compiler;
  const isOnlyClosure = compiler.heap.read(info, 'hasManyClosures') === 0;
  if (callee.isBoxed)
    compiler.exitIf(Types.Object, emitTypeTest(compiler, callee, Types.Object) ^ 1, throwNotCallable, true);
  registers.narrow(callee, Types.Object);
  if (!isOnlyClosure) requireCallable(compiler, instruction, callee);
  if (isOnlyClosure) asm.aluImm32(Alu.Cmp, registers.payloadOperand(callee), compiler.functions.keep(seen));
  else asm.aluImm32(Alu.Cmp, registers.field(callee, Offset.info), info);
  compiler.exitIf('identityTest', Condition.NotEqual, retry, false, compiler.attempts + 1);
  if (isOnlyClosure) registers.makeConstant(callee, { tag: Tag.Object, payload: seen });
  callee.info = info;
}

function callValue(compiler: Compiler, instruction: Instruction, inputs: Value[]): void {
  const { frame, context } = compiler;
  const callee = inputs[Parameter.Callee];
  if (callee.info === NO_REF) materialise(compiler, callee);
  if (compiler.attempts >= Tuning.MaxCalleeGuesses) frame.stopGuessing(instruction);
  const mayGuess = compiler.switches['callee-guesses'] && !frame.root.isLibrary && !compiler.isWary;
  if (callee.info === NO_REF && mayGuess && frame.mayGuess(instruction)) {
    if (callee.seen === undefined) return compiler.defer();
    const seen = callee.seen.payload as Ref;
    const info = callee.seen.tag === Tag.Object ? compiler.objects.infoOf(seen) : NO_REF;
    if (info !== NO_REF && compiler.apply('callee-guesses')) guessCallee(compiler, instruction, callee, seen, info);
  }
  if (!requireCallable(compiler, instruction, callee)) return;
  compiler.count(callee.info === NO_REF ? 'unknownCall' : 'knownCall');
  if (callee.info !== NO_REF) return callKnown(compiler, instruction, compiler.functions.ofInfo(callee.info), inputs);
  saveLiveValues(compiler, instruction, inputs);
  const signature = compiler.entryTables.signatureFor(inputs);
  if (signature === undefined) {
    passGenerically(compiler, inputs);
  } else {
    compiler.registers.reserveOutgoing(inputs.length - Parameter.First);
    passInRegisters(compiler, inputs, signature.inputs);
  }
  context.releaseAll(inputs);
  emitGenericCall(compiler, signature?.offset);
  awaitReturn(compiler, UNKNOWN_CALLEE, signature);
}

/** Calls with `count` arguments, copied from a Values cell or, without one, from this function's own. */
function callWithMany(
  compiler: Compiler,
  instruction: Instruction,
  inputs: Value[],
  count: Value,
  values?: Value,
): void {
  const { asm, code, context, registers, transfer } = compiler;
  const size = registers.temporary();
  asm.lea32(size, at(registers.payload(count), 1));
  asm.aluImm32(Alu.And, size, -2);
  asm.shiftImm64(Shift.Left, size, 3);
  asm.alu64(Alu.Add, size, stateAddress(State.stackLimit));
  asm.alu64(Alu.Cmp, Reg.rsp, size);
  compiler.exitIf('stackCheck', Condition.Below, throwOverflow, true);
  compiler.count('unknownCall');
  const retained = [...inputs, count, values ?? count];
  saveLiveValues(compiler, instruction, retained);
  passReceivers(compiler, inputs);
  transfer.toRegister(count, Generic.Count, Types.Int32);
  if (values !== undefined) transfer.toRegister(values, Reg.rbx, Types.Cell);
  transfer.run();
  for (const value of retained) context.release(value);
  asm.lea64(Reg.rbx, values === undefined ? at(Reg.rbp, FIRST_ARGUMENT) : indexed(HEAP, Reg.rbx, 0, CELLS.Vector.size));
  // An odd count takes one word more, from just past the arguments, to keep the stack aligned.
  asm.lea32(Reg.rcx, at(Reg.rax, 1));
  asm.aluImm32(Alu.And, Reg.rcx, -2);
  const skip = code.branch('argumentCopy', Condition.Equal, 0);
  asm.pushFrom(indexed(Reg.rbx, Reg.rcx, 3, -8));
  asm.aluImm32(Alu.Sub, Reg.rcx, 1);
  code.branch('argumentCopy', Condition.NotEqual, skip);
  asm.retarget(skip, asm.position);
  emitGenericCall(compiler);
  awaitReturn(compiler, UNKNOWN_CALLEE_AND_COUNT);
}

function loadWord({ asm, registers }: Compiler, cell: Value, offset: number, types: Types): Value {
  const from = registers.field(cell, offset);
  const word = new Value(types);
  asm.mov32(registers.assign(word), from);
  return word;
}

function knownArguments({ context, frame }: Compiler): Value[] {
  return context.names.slice(frame.firstArgument, frame.end) as Value[];
}

function callLibrary(compiler: Compiler, instruction: Instruction): void {
  const { root, fn } = compiler.frame;
  if (
    root.tier === Tier.Hot &&
    !fn.isLibrary &&
    compiler.deadCode.canDrop(instruction) &&
    compiler.apply('dead-code')
  ) {
    return compiler.define(instruction, Value.int(0));
  }
  callKnown(
    compiler,
    instruction,
    compiler.functions.ofId(instruction.immediate),
    operandsOf(compiler, instruction, staticInputs()),
  );
}

export const CALLS = {
  call: (compiler, instruction) => callValue(compiler, instruction, operandsOf(compiler, instruction)),
  callLibrary,
  testLibrary: callLibrary,

  callWithList(compiler, instruction) {
    const inputs = operandsOf(compiler, instruction);
    const list = inputs.pop() as Value;
    if (!requireCallable(compiler, instruction, inputs[Parameter.Callee])) return;
    const count = loadWord(compiler, list, Offset.length, Types.Int32);
    callWithMany(compiler, instruction, inputs, count, loadWord(compiler, list, Offset.elements, Types.Cell));
  },

  callForwarding(compiler, instruction) {
    const inputs = operandsOf(compiler, instruction);
    if (compiler.frame.argumentCount !== UNKNOWN_COUNT)
      return callValue(compiler, instruction, [...inputs, ...knownArguments(compiler)]);
    materialiseAll(compiler, inputs);
    if (requireCallable(compiler, instruction, inputs[Parameter.Callee])) {
      callWithMany(compiler, instruction, inputs, compiler.registers.asInt(knownArguments(compiler)[0]));
    }
  },

  argumentCount(compiler, instruction) {
    const { argumentCount } = compiler.frame;
    const count =
      argumentCount === UNKNOWN_COUNT
        ? compiler.registers.asInt(knownArguments(compiler)[0])
        : Value.int(argumentCount);
    compiler.define(instruction, count);
  },

  argumentAt(compiler, instruction) {
    const { registers, frame } = compiler;
    const index = intOperand(compiler, instruction, 0);
    const isOnStack = frame.argumentCount === UNKNOWN_COUNT;
    const known = isOnStack ? [] : knownArguments(compiler);
    if (!isOnStack && (index.constant !== undefined || known.length < 2)) {
      return compiler.define(
        instruction,
        compiler.withoutLiteral(known[known.length < 2 ? 0 : index.low] ?? Value.of(UNDEFINED)),
      );
    }
    materialiseAll(compiler, known);
    const position = registers.payload(index);
    const result = new Value(Types.Any);
    const to = registers.assign(result);
    registers.reserveOutgoing(known.length);
    known.forEach((value, place) => registers.storeBoxed(at(Reg.rsp, 8 * place), value));
    compiler.asm.mov64(to, indexed(isOnStack ? Reg.rbp : Reg.rsp, position, 3, isOnStack ? FIRST_ARGUMENT : 0));
    compiler.define(instruction, result);
  },
} satisfies Generators;
