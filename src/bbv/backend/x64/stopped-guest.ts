/** The registers and stack of the guest while the host runs. */
import type { Reg } from '../../../asm';
import type { Boxed, Heap, Machine } from '../../../runtime';
import { State } from '../../../runtime/layout';
import { Tag, TAG_BASE, Types } from '../../../runtime/tags';
import { FIRST_XMM, NOWHERE, tagOf, type Value } from '../../context/value';

function registerOffset(register: number): number {
  return register < FIRST_XMM
    ? State.generalRegisters + 8 * register
    : State.floatRegisters + 8 * (register - FIRST_XMM);
}

export class StoppedGuest {
  private readonly heap: Heap;

  constructor(private readonly machine: Machine) {
    this.heap = machine.heap;
  }

  address(register: Reg): number {
    return this.machine.readAddress(registerOffset(register));
  }

  setAddress(register: Reg, address: number): void {
    this.machine.writeAddress(registerOffset(register), address);
  }

  boxed(register: Reg): Boxed {
    return this.heap.readBoxed(registerOffset(register));
  }

  setBoxed(register: Reg, value: Boxed): void {
    this.heap.writeBoxed(registerOffset(register), value);
  }

  payload(register: Reg): number {
    return this.heap.u32[registerOffset(register) >> 2];
  }

  /** The code offset after the call that left the guest. */
  get exitOffset(): number {
    return this.machine.readAddress(State.exitAddress) - this.machine.codeAddress;
  }

  resumeAt(codeOffset: number): void {
    this.machine.writeAddress(State.resumeAddress, this.machine.codeAddress + codeOffset);
  }

  readStack(address: number): number {
    const { stack, stackBottom } = this.machine;
    return stack.getUint32(address - stackBottom, true) + stack.getUint32(address - stackBottom + 4, true) * 2 ** 32;
  }

  writeStack(address: number, word: number): void {
    const { stack, stackBottom } = this.machine;
    stack.setUint32(address - stackBottom, word % 2 ** 32, true);
    stack.setUint32(address - stackBottom + 4, Math.floor(word / 2 ** 32), true);
  }

  writeStackValue(address: number, { tag, payload }: Boxed): void {
    const { stack, stackBottom } = this.machine;
    if (tag === Tag.Float64) {
      stack.setFloat64(address - stackBottom, Number.isNaN(payload) ? NaN : payload, true);
    } else {
      stack.setInt32(address - stackBottom, payload, true);
      stack.setInt32(address - stackBottom + 4, TAG_BASE + tag, true);
    }
  }

  /** With a zero after an odd number of them, so that the word that aligns the stack holds nothing stale. */
  writeStackValues(address: number, values: readonly Boxed[]): void {
    for (let index = 0; index < values.length; index++) this.writeStackValue(address + 8 * index, values[index]);
    if (values.length % 2 === 1) this.writeStack(address + 8 * values.length, 0);
  }

  /** The code offset that a return address on the stack points to. */
  returnOffset(address: number): number {
    return this.readStack(address) - this.machine.codeAddress;
  }

  /** What a value of the context in which the guest stopped really is. */
  read(value: Value, frameBase: number): Boxed {
    const { heap } = this;
    const { stack, stackBottom } = this.machine;
    const inRegister = value.register !== NOWHERE;
    const offset = inRegister ? registerOffset(value.register) : frameBase - stackBottom - 8 * (value.slot + 1);
    let tag = tagOf(value.types);
    if (value.isBoxed) {
      const word = inRegister ? heap.i32[(offset >> 2) + 1] : stack.getInt32(offset + 4, true);
      tag = word > TAG_BASE && word < 0 ? word - TAG_BASE : Tag.Float64;
    }
    if (tag === Tag.Float64)
      return { tag, payload: inRegister ? heap.f64[offset >> 3] : stack.getFloat64(offset, true) };
    const payload = inRegister ? heap.i32[offset >> 2] : stack.getInt32(offset, true);
    return { tag, payload: 1 << tag === Types.Int32 ? payload : payload >>> 0 };
  }
}
