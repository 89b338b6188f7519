/** An assembler for a routine that is written whole and may then be moved, with the instructions that only matchers use. */
import { Assembler } from './assembler';
import { OpcodeMap, Prefix } from './encoder';
import { Condition } from './operands';
import type { Address, Reg, Xmm, XmmOrAddress } from './operands';

export type Label = number & { readonly brand: 'Label' };

/** On 128 bits. Each is its opcode. */
export const enum VectorOp {
  /** vpshufb, which is the only one in another opcode map. */
  LookUpBytes = 0x00,
  PackWords = 0x67,
  EqualBytes = 0x74,
  MinBytes = 0xda,
  And = 0xdb,
  Or = 0xeb,
}

const UNBOUND = -1;

export class LabelAssembler extends Assembler {
  private readonly places: number[] = [];
  /** Pairs of the end of a 32-bit displacement and its label. */
  private readonly uses: number[] = [];

  label(): Label {
    return (this.places.push(UNBOUND) - 1) as Label;
  }

  bind(label: Label): Label {
    this.places[label] = this.position;
    return label;
  }

  here(): Label {
    return this.bind(this.label());
  }

  goTo(label: Label, condition = Condition.Always): void {
    if (condition !== Condition.Never) this.use(this.branch(condition, 0), label);
  }

  callLabel(label: Label): void {
    this.use(this.call(0), label);
  }

  /** `lea to, [rip + …]` */
  addressOf(to: Reg, label: Label): void {
    this.reserve(0);
    this.byte(0x48 | ((to & 8) >> 1));
    this.byte(0x8d);
    this.byte(((to & 7) << 3) | 5);
    this.word(0);
    this.use(this.position, label);
  }

  /** Once every label that is used has been bound. */
  resolve(): void {
    const { places, uses } = this;
    for (let index = 0; index < uses.length; index += 2) {
      if (places[uses[index + 1]] === UNBOUND) throw new Error('A label was never bound');
      this.retarget(uses[index], places[uses[index + 1]]);
    }
  }

  popRegister(to: Reg): void {
    this.reserve(0);
    if (to >= 8) this.byte(0x41);
    this.byte(0x58 | (to & 7));
  }

  /** The value is sign-extended. */
  storeSigned64(to: Address, value: number): void {
    this.encode(true, 0xc7, 0, to);
    this.word(value);
  }

  testByte(left: Address, value: number): void {
    this.encode(false, 0xf6, 0, left);
    this.byte(value);
  }

  /** bsf, which sets the zero flag if there is none. */
  lowestSetBit(to: Reg, from: Reg): void {
    this.encode(false, 0x0fbc, to, from);
  }

  loadVector(to: Xmm, from: Address): void {
    this.encodeVex(Prefix.Single, OpcodeMap.Of, false, 0x6f, to, 0, from);
  }

  vectorOp(op: VectorOp, to: Xmm, left: Xmm, right: XmmOrAddress): void {
    this.encodeVex(
      Prefix.Operand16,
      op === VectorOp.LookUpBytes ? OpcodeMap.Of38 : OpcodeMap.Of,
      false,
      op,
      to,
      left,
      right,
    );
  }

  shiftWordsRight(to: Xmm, from: Xmm, count: number): void {
    this.encodeVex(Prefix.Operand16, OpcodeMap.Of, false, 0x71, 2, to, from);
    this.byte(count);
  }

  /** vpmovmskb: a bit for the sign of each byte. */
  byteSigns(to: Reg, from: Xmm): void {
    this.encodeVex(Prefix.Operand16, OpcodeMap.Of, false, 0xd7, to, 0, from);
  }

  private use(end: number, label: Label): void {
    this.uses.push(end);
    this.uses.push(label);
  }
}
