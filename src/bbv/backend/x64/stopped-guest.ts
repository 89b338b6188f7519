/** The registers and stack of the guest while the host runs, and the frames that the host makes and takes back. */
import { Reg } from '../../../asm';
import { NO_REF, State, Tag, TAG_BASE, Types } from '../../../runtime/view';
import type { Boxed, Heap, MachineView, Ref } from '../../../runtime/view';
import { FIRST_XMM, NOWHERE, TAG_OFFSET, tagOf, UNDEFINED, VALUE_SIZE, type Context, type Value } from '../../context';
import type { Entry } from '../../functions';
import { slotOffset } from './addresses';
import { FIRST_ARGUMENT, Generic, HEAP, SCRATCH, tagWord, xmmOf } from './conventions';

function registerOffset(register: number): number {
  if (register < FIRST_XMM) return State.generalRegisters + VALUE_SIZE * register;
  return State.floatRegisters + VALUE_SIZE * xmmOf(register);
}

/** Whole pairs of words, to keep the stack aligned. */
function stackBytesFor(valueCount: number): number {
  return 2 * VALUE_SIZE * Math.ceil(valueCount / 2);
}

/** A frame that waits in a call. */
export interface WaitingFrame {
  /** Its rbp and its rsp. */
  readonly base: number;
  readonly top: number;
  /** The code offset after the call. */
  readonly offset: number;
}

export class StoppedGuest {
  private readonly heap: Heap;

  constructor(private readonly machine: MachineView) {
    this.heap = machine.heap;
  }

  /** The innermost frame's rbp. */
  get frameBase(): number {
    return this.address(Reg.rbp);
  }

  get frame(): WaitingFrame {
    return { base: this.frameBase, top: this.address(Reg.rsp), offset: this.exitOffset };
  }

  /** What was returned or thrown. */
  get result(): Boxed {
    return this.heap.readBoxed(registerOffset(Generic.Result));
  }

  /** At the first instruction of a function: the function, and the code offset that it will return to. */
  get callee(): Ref {
    return this.payload(Generic.Callee) as Ref;
  }

  get callEnd(): number {
    return this.readStack(this.address(Reg.rsp)) - this.machine.codeAddress;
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

  /** Makes a frame the innermost, with a result or an exception. Without a `top`, its code must set rsp. */
  returnTo(base: number, top: number | undefined, result: Boxed): void {
    this.setAddress(Reg.rbp, base);
    if (top !== undefined) this.setAddress(Reg.rsp, top);
    this.setBoxed(Generic.Result, result);
  }

  /** Of a frame's caller: its rbp, and the code offset at which it waits. */
  callerBase(base: number): number {
    return this.readStack(base);
  }

  callerOffset(base: number): number {
    return this.readStack(base + VALUE_SIZE) - this.machine.codeAddress;
  }

  /** Takes back the innermost frame, so that its caller's call goes to this library function instead. */
  replaceFrame({ address }: Entry): void {
    const base = this.frameBase;
    this.setAddress(Reg.rsp, base + VALUE_SIZE);
    this.setAddress(Reg.rbp, this.readStack(base));
    this.prepareCall(0);
    this.resumeAt(address);
  }

  /** The same for a call of what is no function, which becomes the first argument. A cold frame has room for both. */
  redirectCall({ address }: Entry, second: Boxed): void {
    const first = this.address(Reg.rsp) + VALUE_SIZE;
    this.writeStackValues(first, [this.heap.readBoxed(registerOffset(Generic.Callee)), second]);
    this.prepareCall(2);
    this.resumeAt(address);
  }

  /**
   * Makes the frame of a call from the host, below any that waits, for the trampoline to call a library function from.
   * It starts with so many values, which the collector is to see: `kept`, or else those that an earlier call left there.
   */
  callFromHost(entry: Entry, values: readonly Boxed[], caller: WaitingFrame | undefined, kept: Boxed[] | number): void {
    const { codeAddress, stackTop } = this.machine;
    const base = (caller?.top ?? stackTop) - FIRST_ARGUMENT;
    this.writeStack(base, caller?.base ?? 0);
    this.writeStack(base + VALUE_SIZE, codeAddress + (caller?.offset ?? 0));
    const keptStart = base - stackBytesFor(typeof kept === 'number' ? kept : kept.length);
    if (typeof kept !== 'number') this.writeStackValues(keptStart, kept);
    const top = keptStart - stackBytesFor(values.length);
    this.writeStackValues(top, values);
    this.setAddress(Reg.rbp, base);
    this.setAddress(Reg.rsp, top);
    this.setAddress(SCRATCH, codeAddress + entry.address);
    this.prepareCall(values.length);
  }

  /** Gives each value of the context in which the guest stopped what it really holds, as `seen`. */
  observe(context: Context): void {
    const { frameBase } = this;
    const values = context.placedValues();
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value !== undefined && value.seen === undefined) value.seen = this.read(value, frameBase);
    }
  }

  read(value: Value, base = 0): Boxed {
    const { heap } = this;
    const { stack, stackBottom } = this.machine;
    const inRegister = value.register !== NOWHERE;
    const offset = inRegister ? registerOffset(value.register) : base - stackBottom + slotOffset(value.slot);
    let tag = tagOf(value.types);
    if (value.isBoxed) {
      const word = inRegister ? heap.i32[(offset >> 2) + 1] : stack.getInt32(offset + TAG_OFFSET, true);
      tag = word > TAG_BASE && word < 0 ? word - TAG_BASE : Tag.Float64;
    }
    if (tag === Tag.Float64)
      return { tag, payload: inRegister ? heap.f64[offset >> 3] : stack.getFloat64(offset, true) };
    const payload = inRegister ? heap.i32[offset >> 2] : stack.getInt32(offset, true);
    return { tag, payload: 1 << tag === Types.Int32 ? payload : payload >>> 0 };
  }

  private prepareCall(argumentCount: number): void {
    this.setAddress(HEAP, this.machine.heapAddress);
    this.setAddress(Generic.Count, argumentCount);
    this.setAddress(Generic.Callee, NO_REF);
    this.setBoxed(Generic.This, UNDEFINED);
    this.setBoxed(Generic.NewTarget, UNDEFINED);
  }

  private address(register: Reg): number {
    return this.machine.readAddress(registerOffset(register));
  }

  private setAddress(register: Reg, address: number): void {
    this.machine.writeAddress(registerOffset(register), address);
  }

  private setBoxed(register: Reg, value: Boxed): void {
    this.heap.writeBoxed(registerOffset(register), value);
  }

  private readStack(address: number): number {
    const { stack, stackBottom } = this.machine;
    return stack.getUint32(address - stackBottom, true) + stack.getUint32(address - stackBottom + 4, true) * 2 ** 32;
  }

  private writeStack(address: number, word: number): void {
    const { stack, stackBottom } = this.machine;
    stack.setInt32(address - stackBottom, word % 2 ** 32, true);
    stack.setInt32(address - stackBottom + 4, Math.floor(word / 2 ** 32), true);
  }

  private writeStackValue(address: number, { tag, payload }: Boxed): void {
    const { stack, stackBottom } = this.machine;
    if (tag === Tag.Float64) {
      stack.setFloat64(address - stackBottom, Number.isNaN(payload) ? NaN : payload, true);
    } else {
      stack.setInt32(address - stackBottom, payload, true);
      stack.setInt32(address - stackBottom + TAG_OFFSET, tagWord(tag), true);
    }
  }

  /** With a zero after an odd number of them, so that the word that aligns the stack holds nothing stale. */
  private writeStackValues(address: number, values: readonly Boxed[]): void {
    for (let index = 0; index < values.length; index++)
      this.writeStackValue(address + VALUE_SIZE * index, values[index]);
    if (values.length % 2 === 1) this.writeStack(address + VALUE_SIZE * values.length, 0);
  }
}
