/**
 * The counters of recorded code, which use only the scratch register. A gate stands before an entry point or a loop. It
 * counts down to an errand, and when there is optimised code for what follows, a jump there is written over it.
 */
import { Alu, at, Condition, JUMP_SIZE, type Address } from '../../../asm';
import type { Errand } from '../exit-table';
import { inCell } from './addresses';
import { HEAP, SCRATCH } from './conventions';
import { Family, type Tools } from './family';
import { NEAR_LIMIT } from './registers';
import type { Segments } from './segments';

/** More than a gate takes, so that it lies in one piece. */
const GATE_ROOM = 40;

export interface GateCode {
  readonly address: number;
  /** Where to go on after its errand. */
  readonly end: number;
  readonly covered: Uint8Array;
}

export class Gates extends Family {
  constructor(
    tools: Tools,
    private readonly segments: Segments,
  ) {
    super(tools);
  }

  countRun(counter: number): void {
    this.asm.aluImm32(Alu.Add, this.locate(counter), 1);
  }

  /** The errand is run when the counter falls below zero. */
  emit(counter: number, errand: Errand): GateCode {
    const { asm, code, exits } = this;
    this.segments.pad();
    asm.reserve(GATE_ROOM);
    const address = asm.position;
    const exit = exits.emitOutlined(errand);
    asm.aluImm32(Alu.Sub, this.locate(counter), 1);
    const end = code.branch('tierCheck', Condition.Sign, exit);
    return { address, end, covered: asm.bytes.slice(address, address + JUMP_SIZE) };
  }

  open({ address }: GateCode, target: number): void {
    this.asm.patchJump(address, target);
  }

  close({ address, covered }: GateCode): void {
    for (let index = 0; index < JUMP_SIZE; index++) this.asm.bytes[address + index] = covered[index];
  }

  /** A place in the heap. */
  locate(offset: number): Address {
    if (offset < NEAR_LIMIT) return at(HEAP, offset);
    this.asm.movImm32(SCRATCH, offset);
    return inCell(SCRATCH, 0);
  }
}
