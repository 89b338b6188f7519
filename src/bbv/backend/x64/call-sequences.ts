/** The caller's side of the calling conventions: the moves of the inputs, and the call. All else has been spilled. */
import { Alu, at, Condition, indexed, Reg } from '../../../asm';
import { Parameter } from '../../../ir/ir';
import { NATIVES, State, Types, type NativeName, type NativeType } from '../../../runtime/view';
import { FIRST_XMM, VALUE_SHIFT, VALUE_SIZE, VECTOR_DATA, type Value } from '../../context';
import type { Inputs } from '../../functions';
import { ExitKind, type CallRecord } from '../exit-table';
import type { Callee } from '../nodes';
import { NATIVE_TYPES } from '../operands';
import { inCell, incomingAddress, outgoingAddress, stateAddress } from './addresses';
import { Generic, NATIVE_ARGUMENTS, Resuming, SCRATCH } from './conventions';
import { Family } from './family';
import { RESUME_OFFSET } from './frames';
import { loadCodeAddress, loadEntry } from './routines';

/** The room that a call needs at the top of the frame. One through a table may come to an adapter, which uses it. */
export function stackArgumentsOf(callee: Callee, inputCount: number): number {
  const hasAny = callee.kind === 'value' || (callee.kind === 'entry' && callee.entry.inputs === undefined);
  return hasAny ? inputCount - Parameter.First : 0;
}

export function targetOf(callee: Callee): CallRecord['target'] {
  return callee.kind === 'entry' ? callee.entry : callee.kind === 'value' ? callee.signature : undefined;
}

/** The register of each argument of a helper. */
export function helperRegisters(name: NativeName): number[] {
  let generals = 0;
  let floats = 0;
  const parameters = (NATIVES[name] as readonly NativeType[]).slice(1);
  return parameters.map((type) => (type === 'f64' ? FIRST_XMM + floats++ : NATIVE_ARGUMENTS[generals++]));
}

export class CallSequences extends Family {
  /** It ends with the call, so that the position after is the return address. */
  emit(callee: Callee, inputs: readonly Value[]): void {
    const { asm, exits, transfer } = this;
    switch (callee.kind) {
      case 'entry':
        this.pass(inputs, callee.entry.inputs);
        return exits.noteCaller(callee.entry, asm.call(callee.entry.address));
      case 'value':
        this.pass(inputs, callee.signature?.inputs);
        loadEntry(asm, callee.signature?.offset);
        return void asm.callIndirect(SCRATCH);
      case 'many':
        return this.callWithMany(inputs);
      case 'resume':
        transfer.toRegister(inputs[0], Resuming.Frame, Types.Cell);
        transfer.toRegister(inputs[1], Resuming.Sent, Types.Any);
        transfer.run();
        loadCodeAddress(asm, Resuming.Frame, RESUME_OFFSET);
        return void asm.callIndirect(SCRATCH);
      case 'host':
        inputs.forEach((value, index) =>
          this.registers.storeBoxed(stateAddress(State.hostArguments + VALUE_SIZE * index), value),
        );
        return exits.emitInline({ kind: ExitKind.Service, name: callee.name, argumentCount: inputs.length });
      case 'helper':
        return this.callHelper(callee.name, inputs);
      case 'thrower':
        this.registers.boxInto(Generic.Result, inputs[0]);
        return exits.emitInline({ kind: ExitKind.Throw });
    }
  }

  /** C leaves the upper bits of a short result undefined. */
  widenResult(name: NativeName): void {
    const [type] = NATIVES[name] as readonly NativeType[];
    if (type === 'bool') this.asm.movzx8(Reg.rax, Reg.rax);
    else if (type !== 'f64' && type !== 'value' && type !== 'void') this.asm.mov32(Reg.rax, Reg.rax);
  }

  private callHelper(name: NativeName, inputs: readonly Value[]): void {
    const row = NATIVES[name] as readonly NativeType[];
    const registers = helperRegisters(name);
    inputs.forEach((value, index) => this.transfer.toRegister(value, registers[index], NATIVE_TYPES[row[1 + index]]));
    this.transfer.run();
    this.exits.callHelper(name);
  }

  private callWithMany(inputs: readonly Value[]): void {
    const { asm, code, transfer } = this;
    const list = inputs.at(Parameter.First + 1);
    this.passReceivers(inputs);
    transfer.toRegister(inputs[Parameter.First], Generic.Count, Types.Int32);
    if (list !== undefined) transfer.toRegister(list, Reg.rbx, Types.Cell);
    transfer.run();
    asm.lea64(Reg.rbx, list === undefined ? incomingAddress(0) : inCell(Reg.rbx, VECTOR_DATA));
    // An odd count takes one word more, from just past the arguments, to keep the stack aligned.
    asm.lea32(Reg.rcx, at(Generic.Count, 1));
    asm.aluImm32(Alu.And, Reg.rcx, -2);
    const skip = code.branch('argumentCopy', Condition.Equal, 0);
    asm.pushFrom(indexed(Reg.rbx, Reg.rcx, VALUE_SHIFT, -VALUE_SIZE));
    asm.aluImm32(Alu.Sub, Reg.rcx, 1);
    code.branch('argumentCopy', Condition.NotEqual, skip);
    asm.retarget(skip, asm.position);
    loadEntry(asm);
    asm.callIndirect(SCRATCH);
  }

  /** With no facts, for a generic entry point. */
  private pass(inputs: readonly Value[], facts: Inputs | undefined): void {
    if (facts === undefined) return this.passGenerically(inputs);
    for (let index = 0; index < facts.length; index++) {
      const wanted = facts[index];
      if (wanted !== undefined && wanted.constant === undefined)
        this.transfer.toRegister(inputs[index], wanted.register, wanted.types);
    }
    this.transfer.run();
  }

  private passReceivers(inputs: readonly Value[]): void {
    this.transfer.toRegister(inputs[Parameter.Callee], Generic.Callee, Types.Object);
    this.transfer.toRegister(inputs[Parameter.This], Generic.This, Types.Any);
    this.transfer.toRegister(inputs[Parameter.NewTarget], Generic.NewTarget, Types.Any);
  }

  private passGenerically(inputs: readonly Value[]): void {
    const count = inputs.length - Parameter.First;
    for (let index = 0; index < count; index++)
      this.registers.storeBoxed(outgoingAddress(index), inputs[Parameter.First + index]);
    this.passReceivers(inputs);
    this.transfer.run();
    this.asm.movImm32(Generic.Count, count);
  }
}
