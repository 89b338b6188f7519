/** One matcher while it is being written: its registers, its frame, its constants, and the code that lies out of line. */
import { Alu, at, Condition, indexed, Reg, type Address, type Label, type LabelAssembler } from '../../../../asm';
import { State } from '../../../../runtime/view';

// The first five hold the arguments that native/patterns.c passes. A matcher uses no register that C preserves.

export const TEXT = Reg.rdi;
/** An index of a code unit, from 0 to the length. */
export const POSITION = Reg.rsi;
export const LENGTH = Reg.rdx;
/** The argument is where the offsets go. After that it is scratch. */
export const TEMPORARY = Reg.rcx;
export const MACHINE = Reg.r8;
/** The latest start that the present attempt rules out if it fails. */
export const ATTEMPT = Reg.r9;
export const CONSTANTS = Reg.r10;
/** Scratch that a test of a character leaves alone. */
export const COUNT = Reg.r11;
export const CHARACTER = Reg.rax;

/** Of a slot of the frame, and of what is pushed. */
export const WORD = 8;
/** The byte of the stack limit that is zero unless the guest is to stop: see ../safe-points.ts. */
const STOP_BYTE = State.stackLimit + 6;

export class Routine {
  /** Returns `Verdict.Unknown`. */
  readonly giveUp: Label;
  readonly constants: number[] = [];
  slotCount = 0;
  /** Between two checks of the stack, it grows by no more than this. */
  pushCount = 0;
  private readonly pending: (() => void)[] = [];

  /** A unit of the subject has 2 ** `shift` bytes. */
  constructor(
    readonly asm: LabelAssembler,
    readonly shift: number,
  ) {
    this.giveUp = asm.label();
  }

  newSlot(): Address {
    return at(Reg.rbp, -WORD * ++this.slotCount);
  }

  /** Gives where they can be read. */
  addConstant(bytes: readonly number[]): Address {
    const address = at(CONSTANTS, this.constants.length);
    for (let index = 0; index < bytes.length; index++) this.constants.push(bytes[index]);
    return address;
  }

  /** Gives the label of code that comes after the main path. It must end with a jump. */
  outOfLine(emit: () => void): Label {
    const label = this.asm.label();
    this.pending.push(() => {
      this.asm.bind(label);
      emit();
    });
    return label;
  }

  emitOutOfLine(): void {
    for (let index = 0; index < this.pending.length; index++) this.pending[index]();
  }

  push(register: Reg): void {
    this.pushCount++;
    this.asm.push(register);
  }

  pushSlot(slot: Address): void {
    this.pushCount++;
    this.asm.pushFrom(slot);
  }

  drop(words: number): void {
    this.asm.aluImm64(Alu.Add, Reg.rsp, WORD * words);
  }

  /** Every cycle that can take more than one pass over the subject must have one, so that a time-out ends it. */
  poll(): void {
    this.asm.cmpImm8(at(MACHINE, STOP_BYTE), 0);
    this.asm.goTo(this.giveUp, Condition.NotEqual);
  }

  /** Branches on how a register or a slot compares with a number. */
  branchOn(left: Reg | Address, condition: Condition, value: number, target: Label): void {
    this.asm.aluImm32(Alu.Cmp, left, value);
    this.asm.goTo(target, condition);
  }

  branchOnPair(left: Reg, condition: Condition, right: Reg | Address, target: Label): void {
    this.asm.alu32(Alu.Cmp, left, right);
    this.asm.goTo(target, condition);
  }

  branchAtEdge(isBackward: boolean, target: Label): void {
    if (isBackward) this.branchOn(POSITION, Condition.Equal, 0, target);
    else this.branchOnPair(POSITION, Condition.AboveOrEqual, LENGTH, target);
  }

  /** Branches unless so many units can be read. */
  requireUnits(count: number, isBackward: boolean, otherwise: Label): void {
    if (count === 1) return this.branchAtEdge(isBackward, otherwise);
    if (isBackward) return this.branchOn(POSITION, Condition.Below, count, otherwise);
    this.asm.lea32(CHARACTER, at(POSITION, count));
    this.branchOnPair(CHARACTER, Condition.Above, LENGTH, otherwise);
  }

  advance(count: number, isBackward: boolean): void {
    this.asm.aluImm32(Alu.Add, POSITION, isBackward ? -count : count);
  }

  /** Unit 0 is the one after the position, and unit -1 the one before. */
  unitAt(offset: number, index = POSITION): Address {
    return indexed(TEXT, index, this.shift, offset << this.shift);
  }

  loadUnit(to: Reg, offset: number, index = POSITION): void {
    if (this.shift === 0) this.asm.movzx8(to, this.unitAt(offset, index));
    else this.asm.movzx16(to, this.unitAt(offset, index));
  }
}
