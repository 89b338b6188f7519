/** The x86-64 instructions that Lazuli emits, in Intel's operand order. Doubles use AVX, and variable shifts BMI2. */
import { Encoder, fitsByte, OpcodeMap, Prefix } from './encoder';
import { Alu, Condition, Shift } from './operands';
import type { Address, FloatOp, Reg, RegOrAddress, Rounding, Xmm, XmmOrAddress } from './operands';

export const JUMP_SIZE = 5;
export const BRANCH_SIZE = 6;

/** The recommended no-ops of 1 to 8 bytes. */
const NOPS = [
  [0x90],
  [0x66, 0x90],
  [0x0f, 0x1f, 0],
  [0x0f, 0x1f, 0x40, 0],
  [0x0f, 0x1f, 0x44, 0, 0],
  [0x66, 0x0f, 0x1f, 0x44, 0, 0],
  [0x0f, 0x1f, 0x80, 0, 0, 0, 0],
  [0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
];

export class Assembler extends Encoder {
  /** The code that last set the flags for a branch lies between these. */
  flagsStart = 0;
  flagsEnd = -1;

  mov32(to: Reg, from: RegOrAddress): void {
    this.encode(false, 0x8b, to, from);
  }

  mov64(to: Reg, from: RegOrAddress): void {
    this.encode(true, 0x8b, to, from);
  }

  movImm32(to: Reg, value: number): void {
    this.reserve(0);
    if (to >= 8) this.byte(0x41);
    this.byte(0xb8 | (to & 7));
    this.word(value);
  }

  movImm64(to: Reg, high: number, low: number): void {
    this.reserve(0);
    this.byte(0x48 | (to >> 3));
    this.byte(0xb8 | (to & 7));
    this.word(low);
    this.word(high);
  }

  movzx8(to: Reg, from: RegOrAddress): void {
    this.encode(false, 0x0fb6, to, from, typeof from === 'number' ? from : 0);
  }

  movsx8(to: Reg, from: Address): void {
    this.encode(false, 0x0fbe, to, from);
  }

  movzx16(to: Reg, from: RegOrAddress): void {
    this.encode(false, 0x0fb7, to, from);
  }

  movsx16(to: Reg, from: RegOrAddress): void {
    this.encode(false, 0x0fbf, to, from);
  }

  movsx32(to: Reg, from: RegOrAddress): void {
    this.encode(true, 0x63, to, from);
  }

  store8(to: Address, from: Reg): void {
    this.encode(false, 0x88, from, to, from);
  }

  store16(to: Address, from: Reg): void {
    this.reserve(1);
    this.byte(0x66);
    this.encode(false, 0x89, from, to);
  }

  store32(to: Address, from: Reg): void {
    this.encode(false, 0x89, from, to);
  }

  store64(to: Address, from: Reg): void {
    this.encode(true, 0x89, from, to);
  }

  storeImm8(to: Address, value: number): void {
    this.encode(false, 0xc6, 0, to);
    this.byte(value);
  }

  storeImm32(to: Address, value: number): void {
    this.encode(false, 0xc7, 0, to);
    this.word(value);
  }

  lea32(to: Reg, address: Address): void {
    this.encode(false, 0x8d, to, address);
  }

  lea64(to: Reg, address: Address): void {
    this.encode(true, 0x8d, to, address);
  }

  cmov32(condition: Condition, to: Reg, from: RegOrAddress): void {
    this.encode(false, 0x0f40 | condition, to, from);
  }

  cmov64(condition: Condition, to: Reg, from: RegOrAddress): void {
    this.encode(true, 0x0f40 | condition, to, from);
  }

  push(from: Reg): void {
    this.reserve(0);
    if (from >= 8) this.byte(0x41);
    this.byte(0x50 | (from & 7));
  }

  pushFrom(from: Address): void {
    this.encode(false, 0xff, 6, from);
  }

  popTo(to: Address): void {
    this.encode(false, 0x8f, 0, to);
  }

  alu32(op: Alu, to: Reg, from: RegOrAddress): void {
    this.encode(false, (op << 3) | 3, to, from);
    this.noteFlags();
  }

  alu64(op: Alu, to: Reg, from: RegOrAddress): void {
    this.encode(true, (op << 3) | 3, to, from);
    this.noteFlags();
  }

  aluImm32(op: Alu, to: RegOrAddress, value: number): void {
    this.withImmediate(false, 0x81, op, to, value | 0);
    this.noteFlags();
  }

  aluImm64(op: Alu, to: RegOrAddress, value: number): void {
    this.withImmediate(true, 0x81, op, to, value);
    this.noteFlags();
  }

  cmpImm8(left: Address, value: number): void {
    this.encode(false, 0x80, Alu.Cmp, left);
    this.byte(value);
    this.noteFlags();
  }

  test32(left: RegOrAddress, right: Reg): void {
    this.encode(false, 0x85, right, left);
    this.noteFlags();
  }

  testImm32(left: RegOrAddress, value: number): void {
    this.encode(false, 0xf7, 0, left);
    this.word(value);
    this.noteFlags();
  }

  imul32(to: Reg, from: RegOrAddress): void {
    this.encode(false, 0x0faf, to, from);
    this.noteFlags();
  }

  imul64(to: Reg, from: RegOrAddress): void {
    this.encode(true, 0x0faf, to, from);
  }

  imulImm32(to: Reg, from: RegOrAddress, value: number): void {
    this.withImmediate(false, 0x69, to, from, value);
    this.noteFlags();
  }

  /** Sign-extends eax into edx. */
  cdq(): void {
    this.reserve(0);
    this.byte(0x99);
  }

  idiv32(divisor: RegOrAddress): void {
    this.encode(false, 0xf7, 7, divisor);
  }

  /** Divides rdx:rax, unsigned. */
  div64(divisor: Reg): void {
    this.encode(true, 0xf7, 6, divisor);
  }

  shiftImm32(shift: Shift, to: Reg, count: number): void {
    this.encode(false, 0xc1, shift, to);
    this.byte(count);
  }

  shiftImm64(shift: Shift, to: Reg, count: number): void {
    this.encode(true, 0xc1, shift, to);
    this.byte(count);
  }

  /** shlx, shrx or sarx. */
  shift32(shift: Shift, to: Reg, from: RegOrAddress, count: Reg): void {
    const prefix = shift === Shift.Left ? Prefix.Operand16 : shift === Shift.Right ? Prefix.Double : Prefix.Single;
    this.encodeVex(prefix, OpcodeMap.Of38, false, 0xf7, to, count, from);
  }

  rorx64(to: Reg, from: RegOrAddress, count: number): void {
    this.encodeVex(Prefix.Double, OpcodeMap.Of3a, true, 0xf0, to, 0, from);
    this.byte(count);
  }

  lzcnt32(to: Reg, from: RegOrAddress): void {
    this.reserve(1);
    this.byte(0xf3);
    this.encode(false, 0x0fbd, to, from);
  }

  loadDouble(to: Xmm, from: Address): void {
    this.scalar(Prefix.Double, 0x10, to, 0, from);
  }

  storeDouble(to: Address, from: Xmm): void {
    this.scalar(Prefix.Double, 0x11, from, 0, to);
  }

  storeSingle(to: Address, from: Xmm): void {
    this.scalar(Prefix.Single, 0x11, from, 0, to);
  }

  moveDouble(to: Xmm, from: Xmm): void {
    this.scalar(Prefix.None, 0x28, to, 0, from);
  }

  bitsToDouble(to: Xmm, from: Reg): void {
    this.encodeVex(Prefix.Operand16, OpcodeMap.Of, true, 0x6e, to, 0, from);
  }

  doubleToBits(to: Reg, from: Xmm): void {
    this.encodeVex(Prefix.Operand16, OpcodeMap.Of, true, 0x7e, from, 0, to);
  }

  /** The unary ones take their operand from `right`. */
  floatOp(op: FloatOp, to: Xmm, left: Xmm, right: XmmOrAddress): void {
    this.scalar(Prefix.Double, op, to, left, right);
  }

  /** The conversions copy the upper half of `to` from `upper`, and so wait for it. */
  singleToDouble(to: Xmm, upper: Xmm, from: XmmOrAddress): void {
    this.scalar(Prefix.Single, 0x5a, to, upper, from);
  }

  int32ToDouble(to: Xmm, upper: Xmm, from: RegOrAddress): void {
    this.scalar(Prefix.Double, 0x2a, to, upper, from);
  }

  int64ToDouble(to: Xmm, upper: Xmm, from: Reg): void {
    this.encodeVex(Prefix.Double, OpcodeMap.Of, true, 0x2a, to, upper, from);
  }

  truncateToInt32(to: Reg, from: XmmOrAddress): void {
    this.scalar(Prefix.Double, 0x2c, to, 0, from);
  }

  truncateToInt64(to: Reg, from: XmmOrAddress): void {
    this.encodeVex(Prefix.Double, OpcodeMap.Of, true, 0x2c, to, 0, from);
  }

  roundDouble(rounding: Rounding, to: Xmm, from: Xmm): void {
    this.encodeVex(Prefix.Operand16, OpcodeMap.Of3a, false, 0x0b, to, from, from);
    this.byte(rounding | 8);
  }

  andDouble(to: Xmm, left: Xmm, right: XmmOrAddress): void {
    this.scalar(Prefix.Operand16, 0x54, to, left, right);
  }

  xorDouble(to: Xmm, left: Xmm, right: XmmOrAddress): void {
    this.scalar(Prefix.Operand16, 0x57, to, left, right);
  }

  /** vucomisd: a NaN sets the carry, zero and parity flags. */
  compareDoubles(left: Xmm, right: XmmOrAddress): void {
    this.scalar(Prefix.Operand16, 0x2e, left, 0, right);
    this.noteFlags();
  }

  /** vcmpeqsd: all ones if equal, else zero. */
  equalityMask(to: Xmm, left: Xmm, right: XmmOrAddress): void {
    this.scalar(Prefix.Double, 0xc2, to, left, right);
    this.byte(0);
  }

  /** Targets are positions in the buffer. These three return the position after the instruction, for `retarget`. */
  jump(target: number): number {
    this.reserve(0);
    this.patchJump(this.position, target);
    return (this.position += JUMP_SIZE);
  }

  branch(condition: Condition, target: number): number {
    if (condition >= Condition.Always) return condition === Condition.Always ? this.jump(target) : this.position;
    this.reserve(0);
    this.patchBranch(this.position, condition, target);
    return (this.position += BRANCH_SIZE);
  }

  call(target: number): number {
    this.reserve(0);
    this.byte(0xe8);
    this.word(target - this.position - 4);
    return this.position;
  }

  callIndirect(target: RegOrAddress): number {
    this.encode(false, 0xff, 2, target);
    return this.position;
  }

  jumpIndirect(target: RegOrAddress): void {
    this.encode(false, 0xff, 4, target);
  }

  leave(): void {
    this.reserve(0);
    this.byte(0xc9);
  }

  ret(): void {
    this.reserve(0);
    this.byte(0xc3);
  }

  nop(size: number): void {
    this.reserve(size);
    for (let left = size; left > 0; left -= NOPS.length) {
      for (const byte of NOPS[Math.min(left, NOPS.length) - 1]) this.byte(byte);
    }
  }

  /** Points the jump, branch or call that ends at `end` somewhere else. */
  retarget(end: number, target: number): void {
    this.patchWord(end - 4, target - end);
  }

  patchJump(position: number, target: number): void {
    this.bytes[position] = 0xe9;
    this.retarget(position + JUMP_SIZE, target);
  }

  patchBranch(position: number, condition: Condition, target: number): void {
    this.bytes[position] = 0x0f;
    this.bytes[position + 1] = 0x80 | condition;
    this.retarget(position + BRANCH_SIZE, target);
  }

  private noteFlags(): void {
    this.flagsStart = this.start;
    this.flagsEnd = this.position;
  }

  private scalar(prefix: Prefix, opcode: number, reg: number, second: number, operand: number | Address): void {
    this.encodeVex(prefix, OpcodeMap.Of, false, opcode, reg, second, operand);
  }

  /** Each of these opcodes has a twin, 2 above it, that takes one byte. */
  private withImmediate(wide: boolean, opcode: number, reg: number, operand: RegOrAddress, value: number): void {
    if (fitsByte(value)) {
      this.encode(wide, opcode + 2, reg, operand);
      this.byte(value);
    } else {
      this.encode(wide, opcode, reg, operand);
      this.word(value);
    }
  }
}
