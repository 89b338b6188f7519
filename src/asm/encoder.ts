/** The code buffer, and the prefixes and ModRM bytes that all instructions share. */
import { Address, NO_INDEX, Reg } from './operands';

/** Room for the longest instruction, and a jump to the next stretch of memory after it. */
export const INSTRUCTION_ROOM = 24;

export const enum Prefix {
  None,
  Operand16,
  Single,
  Double,
}

export const enum OpcodeMap {
  Of = 1,
  Of38,
  Of3a,
}

export function fitsByte(value: number): boolean {
  return value >= -128 && value <= 127;
}

export class Encoder {
  position = 0;
  /** The end of the memory that may be written. */
  limit: number;
  /** Where the last instruction that has a ModRM byte starts. */
  protected start = 0;

  /** `makeRoom` moves `position` or `limit` so that this many bytes fit. */
  constructor(
    readonly bytes: Uint8Array,
    private readonly makeRoom: (size: number) => void = () => {
      throw new RangeError('The code buffer is full');
    },
    readonly view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  ) {
    this.limit = bytes.length;
  }

  /** Makes the next `size` bytes contiguous. */
  reserve(size: number): void {
    if (this.position + size + INSTRUCTION_ROOM > this.limit) this.makeRoom(size + INSTRUCTION_ROOM);
  }

  byte(value: number): void {
    this.bytes[this.position++] = value;
  }

  word(value: number): void {
    this.view.setInt32(this.position, value, true);
    this.position += 4;
  }

  patchWord(position: number, value: number): void {
    this.view.setInt32(position, value, true);
  }

  /** An opcode above 0xff has the 0x0f escape. `byteRegister` is a register that is used as 8 bits. */
  protected encode(wide: boolean, opcode: number, reg: number, operand: number | Address, byteRegister = 0): void {
    if (this.position + INSTRUCTION_ROOM > this.limit) this.makeRoom(INSTRUCTION_ROOM);
    this.start = this.position;
    const bytes = this.bytes;
    const rex = (wide ? 8 : 0) | ((reg & 8) >> 1) | extensionBits(operand);
    if (rex !== 0 || byteRegister >= Reg.rsp) bytes[this.position++] = 0x40 | rex;
    if (opcode > 0xff) bytes[this.position++] = 0x0f;
    bytes[this.position++] = opcode;
    this.modRm(reg, operand);
  }

  protected encodeVex(
    prefix: Prefix,
    map: OpcodeMap,
    wide: boolean,
    opcode: number,
    reg: number,
    second: number,
    operand: number | Address,
  ): void {
    this.reserve(0);
    this.start = this.position;
    const extensions = extensionBits(operand);
    const tail = ((~second & 15) << 3) | prefix;
    if (map === OpcodeMap.Of && !wide && extensions === 0) {
      this.byte(0xc5);
      this.byte(((~reg & 8) << 4) | tail);
    } else {
      this.byte(0xc4);
      this.byte(((~reg & 8) << 4) | ((~extensions & 3) << 5) | map);
      this.byte((wide ? 0x80 : 0) | tail);
    }
    this.byte(opcode);
    this.modRm(reg, operand);
  }

  private modRm(reg: number, operand: number | Address): void {
    const bytes = this.bytes;
    const field = (reg & 7) << 3;
    if (typeof operand === 'number') {
      bytes[this.position++] = 0xc0 | field | (operand & 7);
      return;
    }
    const { displacement, index } = operand;
    const base = operand.base & 7;
    // The encodings of rbp and r13 without a displacement, and of rsp and r12 without an index byte, mean other things.
    const mode = displacement === 0 && base !== Reg.rbp ? 0 : displacement >= -128 && displacement <= 127 ? 0x40 : 0x80;
    if (index !== NO_INDEX || base === Reg.rsp) {
      bytes[this.position++] = mode | field | 4;
      bytes[this.position++] = (operand.shift << 6) | ((index === NO_INDEX ? 4 : index & 7) << 3) | base;
    } else {
      bytes[this.position++] = mode | field | base;
    }
    if (mode === 0x40) bytes[this.position++] = displacement;
    else if (mode === 0x80) this.word(displacement);
  }
}

/** REX.X and REX.B. */
function extensionBits(operand: number | Address): number {
  if (typeof operand === 'number') return operand >> 3;
  return (operand.base >> 3) | (operand.index >= Reg.r8 ? 2 : 0);
}
