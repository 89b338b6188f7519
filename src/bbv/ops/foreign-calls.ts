/** Calls of C helpers and of the host. */
import { Reg } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { State } from '../../runtime/layout';
import { NATIVE_NAMES, NATIVES, type NativeName, type NativeType } from '../../runtime/natives';
import { Types } from '../../runtime/tags';
import { ExitKind } from '../backend/exit-table';
import { HEAP, NATIVE_ARGUMENTS, stateAddress } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { FIRST_XMM, Value } from '../context/value';
import { nativeCounter } from '../tables/counters';
import { awaitReturn, saveLiveValues, UNKNOWN_CALLEE } from './continuations';
import { numberAsDouble } from './doubles';
import type { Generators } from './generator';

export const NATIVE_TYPES: Record<NativeType, Types> = {
  void: Types.Undefined,
  i32: Types.Int32,
  bool: Types.Boolean,
  f64: Types.Float64,
  value: Types.Any,
  string: Types.String,
  cell: Types.Cell,
  object: Types.Object,
};

/** Such a helper allocates nothing. */
function isArithmetic(name: NativeName): boolean {
  return (NATIVES[name] as readonly NativeType[]).every((type) => type === 'f64' || type === 'i32');
}

/** The other arguments are in place. Returns the position after the call. */
export function callHelper({ asm, code, options }: Compiler, name: NativeName): number {
  if (options.counting) code.count(nativeCounter(name));
  asm.mov64(Reg.rdi, HEAP);
  return asm.callIndirect(stateAddress(State.natives + 8 * NATIVE_NAMES.indexOf(name)));
}

/** Returns the helper's result, which the caller defines. */
export function emitNativeCall(
  compiler: Compiler,
  instruction: Instruction,
  name: NativeName,
  operands: Value[],
): Value {
  const { asm, context, registers, transfer } = compiler;
  const [resultType, ...parameters] = NATIVES[name] as readonly NativeType[];
  const values = operands.map((value, index) => {
    if (parameters[index] === 'f64') return numberAsDouble(compiler, value);
    return parameters[index] === 'i32' && value.types === Types.Float64 ? registers.asInt(value) : value;
  });
  saveLiveValues(compiler, instruction, values);
  let generals = 0;
  let floats = 0;
  values.forEach((value, index) => {
    const register = parameters[index] === 'f64' ? FIRST_XMM + floats++ : NATIVE_ARGUMENTS[generals++];
    transfer.toRegister(value, register, NATIVE_TYPES[parameters[index]]);
  });
  transfer.run();
  for (const value of values) context.release(value);
  const end = callHelper(compiler, name);
  registers.forgetRegisters();
  if (!isArithmetic(name)) compiler.frameMaps.recordHelperCall(end, NATIVE_TYPES[resultType]);
  compiler.lastShapeStore = undefined;
  if (!parameters.includes('f64')) context.loads.clear();
  if (name === 'reshapeAsDictionary') context.forgetShapes();
  const result = new Value(NATIVE_TYPES[resultType]);
  if (resultType === 'void') return result;
  registers.claim(result, resultType === 'f64' ? FIRST_XMM : Reg.rax);
  if (resultType === 'bool') asm.movzx8(Reg.rax, Reg.rax);
  else if (resultType !== 'f64' && resultType !== 'value') asm.mov32(Reg.rax, Reg.rax);
  return result;
}

function callService(compiler: Compiler, instruction: Instruction, name: string): void {
  const { operands } = instruction;
  operands.forEach((operand, index) => {
    compiler.registers.storeBoxed(stateAddress(State.hostArguments + 8 * index), compiler.valueOf(operand));
  });
  saveLiveValues(compiler, instruction, []);
  compiler.protectSegment();
  compiler.emitExit(compiler.asm, { kind: ExitKind.Service, name, argumentCount: operands.length });
  awaitReturn(compiler, UNKNOWN_CALLEE);
}

export const FOREIGN_CALLS = {
  callNative(compiler, instruction) {
    const name = NATIVE_NAMES[instruction.immediate];
    // The oracle's second run gets the first's clock readings from the host.
    if (compiler.oracle !== undefined && name === 'currentTime') return callService(compiler, instruction, name);
    const operands = instruction.operands.map((operand) => compiler.valueOf(operand));
    compiler.define(instruction, emitNativeCall(compiler, instruction, name, operands));
  },

  callHost(compiler, instruction) {
    const name = compiler.frame.fn.ir.constants[instruction.immediate];
    if (name.kind !== 'string') throw new Error('A host service must be named by a string');
    callService(compiler, instruction, name.value);
  },
} satisfies Generators;
