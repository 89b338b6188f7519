/** The caller's side of the calling conventions. A call preserves no register, so every live value is spilled first. */
import { Alu, at, Condition, indexed, Reg } from '../../../asm';
import { Parameter } from '../../../ir/ir';
import { NATIVES, State, Types, type NativeName, type NativeType } from '../../../runtime/view';
import { FIRST_XMM, VALUE_SHIFT, VALUE_SIZE, VECTOR_DATA, type Value } from '../../context';
import type { Entry, Inputs, Outcome, Signature } from '../../functions';
import type { CallOps } from '../backend';
import { ExitKind, type CallRecord } from '../exit-table';
import { NATIVE_TYPES } from '../operands';
import { inCell, incomingAddress, outgoingAddress, stateAddress } from './addresses';
import { Generic, NATIVE_ARGUMENTS, Resuming, SCRATCH } from './conventions';
import { Family } from './family';
import { mapOfHelperCall } from './frame-maps';
import { RESUME_OFFSET } from './frames';
import { loadCodeAddress, loadEntry } from './routines';

/** Such a helper allocates nothing. */
function isArithmetic(name: NativeName): boolean {
  return (NATIVES[name] as readonly NativeType[]).every((type) => type === 'f64' || type === 'i32');
}

export class Calls extends Family implements CallOps {
  callEntry(entry: Entry, inputs: readonly Value[], returned: Outcome): void {
    this.pass(inputs, () => (entry.inputs ? this.passInRegisters(inputs, entry.inputs) : this.passGenerically(inputs)));
    this.asm.call(entry.address);
    this.exits.noteCaller(entry, this.asm.position);
    this.awaitReturn(returned, entry);
  }

  callValue(inputs: readonly Value[], signature: Signature | undefined, returned: Outcome): void {
    this.pass(inputs, () => {
      if (signature === undefined) return this.passGenerically(inputs);
      this.registers.reserveOutgoing(inputs.length - Parameter.First);
      this.passInRegisters(inputs, signature.inputs);
    });
    loadEntry(this.asm, signature?.offset);
    this.asm.callIndirect(SCRATCH);
    this.awaitReturn(returned, signature);
  }

  callWithMany(inputs: readonly Value[], count: Value, list: Value | undefined, returned: Outcome): void {
    const { asm, code, transfer } = this;
    this.pass([...inputs, count, list ?? count], () => {
      this.passReceivers(inputs);
      transfer.toRegister(count, Generic.Count, Types.Int32);
      if (list !== undefined) transfer.toRegister(list, Reg.rbx, Types.Cell);
      transfer.run();
    });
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
    this.awaitReturn(returned);
  }

  resume(coroutine: Value, sent: Value, returned: Outcome): void {
    const { asm, transfer } = this;
    this.pass([coroutine, sent], () => {
      transfer.toRegister(coroutine, Resuming.Frame, Types.Cell);
      transfer.toRegister(sent, Resuming.Sent, Types.Any);
      transfer.run();
    });
    loadCodeAddress(asm, Resuming.Frame, RESUME_OFFSET);
    asm.callIndirect(SCRATCH);
    this.awaitReturn(returned);
  }

  callHost(name: string, values: readonly Value[], returned: Outcome): void {
    const { registers } = this;
    const start = stateAddress(State.hostArguments);
    values.forEach((value, index) => registers.storeBoxed(start.plus(VALUE_SIZE * index), value));
    this.cursor.killOperands();
    registers.spillNamed();
    this.exits.emitInline({ kind: ExitKind.Service, name, argumentCount: values.length });
    this.awaitReturn(returned);
  }

  callNative(result: Value, name: NativeName, values: readonly Value[]): void {
    const { asm, exits, registers, transfer } = this;
    const [resultType, ...parameters] = NATIVES[name] as readonly NativeType[];
    this.pass(values, () => {
      let generals = 0;
      let floats = 0;
      values.forEach((value, index) => {
        const register = parameters[index] === 'f64' ? FIRST_XMM + floats++ : NATIVE_ARGUMENTS[generals++];
        transfer.toRegister(value, register, NATIVE_TYPES[parameters[index]]);
      });
      transfer.run();
    });
    const callEnd = exits.callHelper(name);
    registers.forgetRegisters();
    if (!isArithmetic(name)) exits.recordFrameMap(callEnd, mapOfHelperCall(this.cursor, NATIVE_TYPES[resultType]));
    if (resultType === 'void') return;
    registers.claim(result, resultType === 'f64' ? FIRST_XMM : Reg.rax);
    if (resultType === 'bool') asm.movzx8(Reg.rax, Reg.rax);
    else if (resultType !== 'f64' && resultType !== 'value') asm.mov32(Reg.rax, Reg.rax);
  }

  receive(result: Value, restoresStack: boolean): void {
    const { cursor, registers } = this;
    if (restoresStack) registers.resizeFrame(cursor.context.frameSlots);
    registers.claim(result, Generic.Result);
    if (cursor.isAtStop) result.seen = this.guest.result;
  }

  /** Drops the names that die at the call, spills the rest, and then has the inputs moved. */
  private pass(inputs: readonly Value[], move: () => void): void {
    this.cursor.context.keeping(inputs, () => {
      this.cursor.killOperands();
      this.registers.spillNamed();
      move();
    });
  }

  private passInRegisters(inputs: readonly Value[], facts: Inputs): void {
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
    const { registers } = this;
    const count = inputs.length - Parameter.First;
    registers.reserveOutgoing(count);
    for (let index = 0; index < count; index++)
      registers.storeBoxed(outgoingAddress(index), inputs[Parameter.First + index]);
    this.passReceivers(inputs);
    this.transfer.run();
    this.asm.movImm32(Generic.Count, count);
  }

  /** The continuation waits for the first return, to see what comes back. */
  private awaitReturn(returned: Outcome, target?: CallRecord['target']): void {
    const { cursor, exits } = this;
    this.registers.forgetRegisters();
    cursor.context.loads.clear();
    const resumption = cursor.here(returned);
    exits.recordCall(resumption, target);
    exits.stopAt(resumption);
  }
}
