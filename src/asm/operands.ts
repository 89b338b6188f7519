/** Registers, addresses and conditions, numbered as x86-64 encodes them. */

export const enum Reg {
  rax,
  rcx,
  rdx,
  rbx,
  rsp,
  rbp,
  rsi,
  rdi,
  r8,
  r9,
  r10,
  r11,
  r12,
  r13,
  r14,
  r15,
}

export const REGISTER_NAMES = 'rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15'.split(' ');

export type Xmm = number & { readonly brand: 'Xmm' };

export const NO_INDEX = -1;

export class Address {
  constructor(
    readonly base: Reg,
    readonly displacement: number,
    readonly index: Reg | typeof NO_INDEX,
    /** The index is multiplied by 2 to this power. */
    readonly shift: number,
  ) {}

  plus(bytes: number): Address {
    return new Address(this.base, this.displacement + bytes, this.index, this.shift);
  }
}

export function at(base: Reg, displacement: number): Address {
  return new Address(base, displacement, NO_INDEX, 0);
}

export function indexed(base: Reg, index: Reg, shift: number, displacement: number): Address {
  return new Address(base, displacement, index, shift);
}

export type RegOrAddress = Reg | Address;
export type XmmOrAddress = Xmm | Address;

export const enum Condition {
  Overflow,
  NoOverflow,
  Below,
  AboveOrEqual,
  Equal,
  NotEqual,
  BelowOrEqual,
  Above,
  Sign,
  NoSign,
  Parity,
  NoParity,
  Less,
  GreaterOrEqual,
  LessOrEqual,
  Greater,
  /** Not the processor's: a branch on the first is a jump, and one on the second is nothing. */
  Always,
  Never,
}

export function negated(condition: Condition): Condition {
  return condition ^ 1;
}

export const enum Alu {
  Add = 0,
  Or = 1,
  And = 4,
  Sub = 5,
  Xor = 6,
  Cmp = 7,
}

export const enum Shift {
  RotateLeft = 0,
  Left = 4,
  Right = 5,
  RightSigned = 7,
}

export const enum FloatOp {
  Sqrt = 0x51,
  Add = 0x58,
  Mul = 0x59,
  ToSingle = 0x5a,
  Sub = 0x5c,
  Div = 0x5e,
}

export const enum Rounding {
  NearestEven,
  Down,
  Up,
  TowardZero,
}
