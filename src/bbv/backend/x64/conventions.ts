/** What the registers and the stack are used for. */
import { Reg, type Xmm } from '../../../asm';
import { TAG_BASE, Types, type Tag } from '../../../runtime/view';
import { FIRST_XMM } from '../../context';

/** The start of the heap, where the machine's state is. */
export const HEAP = Reg.r15;
export const SCRATCH = Reg.r11;
export const SCRATCH_XMM = 15 as Xmm;
/** Never written, so a conversion that merges with it waits for nothing. */
export const IDLE_XMM = 14 as Xmm;

/** In order of preference. Division needs rax and rdx, so they come last. A call preserves none. */
export const GENERAL_REGISTERS: readonly number[] = [
  ...[Reg.rdi, Reg.rsi, Reg.rcx, Reg.rbx, Reg.r8, Reg.r9, Reg.r10, Reg.r12, Reg.r13, Reg.r14],
  ...[Reg.rdx, Reg.rax],
];
export const FLOAT_REGISTERS: readonly number[] = Array.from({ length: IDLE_XMM }, (_, index) => FIRST_XMM + index);

/** A call that knows nothing of its callee passes these, with the arguments boxed on the stack. The result is boxed. */
export const Generic = { Callee: Reg.rdi, This: Reg.rsi, NewTarget: Reg.rdx, Count: Reg.rax, Result: Reg.rax } as const;

export const RECEIVER_REGISTERS: readonly Reg[] = [Generic.Callee, Generic.This, Generic.NewTarget];

/** System V's, after the machine in rdi. */
export const NATIVE_ARGUMENTS: readonly Reg[] = [Reg.rsi, Reg.rdx, Reg.rcx, Reg.r8, Reg.r9];

/** From rbp, past the saved rbp and the return address. */
export const FIRST_ARGUMENT = 16;

/** `resume` passes a coroutine its frame and the value that is sent to it. */
export const Resuming = { Frame: Reg.rdi, Sent: Reg.rsi } as const;

/** The upper half of the one NaN that may be boxed. */
export const CANONICAL_NAN_HIGH = 0x7ff8_0000;

export function bankOf(types: Types): readonly number[] {
  return types === Types.Float64 ? FLOAT_REGISTERS : GENERAL_REGISTERS;
}

/** The upper half of a boxed value. */
export function tagWord(tag: Tag): number {
  return TAG_BASE + tag;
}

export function xmmOf(register: number): Xmm {
  return (register - FIRST_XMM) as Xmm;
}
