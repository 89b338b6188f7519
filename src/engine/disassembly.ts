/** Machine code as text. */

export interface MachineInstruction {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
  /** Where a direct jump, branch or call goes. */
  readonly target: number | undefined;
}

/** Decodes bytes that lie at the offset `start` of the code region. */
export function disassemble(bytes: Uint8Array, start: number): MachineInstruction[] {
  // It takes 50 ms to load.
  const iced = require('iced-x86') as typeof import('iced-x86');
  const decoder = new iced.Decoder(64, bytes, iced.DecoderOptions.None);
  const formatter = new iced.Formatter(iced.FormatterSyntax.Intel);
  Object.assign(formatter, {
    hexPrefix: '0x',
    hexSuffix: '',
    uppercaseHex: false,
    spaceAfterOperandSeparator: true,
    showBranchSize: false,
    branchLeadingZeros: false,
  });
  decoder.ip = BigInt(start);
  const instructions: MachineInstruction[] = [];
  const decoded = new iced.Instruction();
  for (let offset = start; decoder.canDecode; offset += decoded.length) {
    decoder.decodeOut(decoded);
    const target = decoded.op0Kind === iced.OpKind.NearBranch64 ? Number(decoded.nearBranchTarget) : undefined;
    let text = formatter.format(decoded);
    // The formatter shows only the low half of a 64-bit immediate.
    if (decoded.op1Kind === iced.OpKind.Immediate64)
      text = text.replace(/\S+$/, `0x${decoded.immediate64.toString(16)}`);
    instructions.push({ offset, length: decoded.length, text, target });
  }
  for (const each of [decoded, formatter, decoder]) each.free();
  return instructions;
}
