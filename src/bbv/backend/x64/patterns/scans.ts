/**
 * Skips, sixteen units at a time, to where some unit may be in a set. A scan looks at each unit's low byte alone, so
 * whoever asked for it tests the place that it finds. It may read a little past the subject, which is in the heap.
 */
import { Alu, Condition, VectorOp, type Address, type Label, type Reg, type Xmm } from '../../../../asm';
import { LATIN1_END, NOTHING, union, type CharSet } from '../../../../ir/regexp';
import { maskOf, NO_MASK } from './characters';
import { CHARACTER, POSITION, type Routine } from './routine';

const LANES = 16;
const BUCKETS = 8;
// A stop between two instructions keeps the upper halves of these four alone: see `vector_halves` in native/machine.h.
const FOUND = 0 as Xmm;
const BYTES = 1 as Xmm;
const SECOND = 2 as Xmm;
const THIRD = 3 as Xmm;

/** A set of bytes that the unit at some distance from the position must be in. */
export class Filter {
  readonly bytes: CharSet;
  /** Roughly how many in a thousand units of everyday text pass it. */
  readonly share: number;

  constructor(
    units: CharSet,
    readonly offset: number,
  ) {
    let bytes = NOTHING;
    for (let index = 0; index < units.length; index += 2) {
      const start = units[index] & 0xff;
      const end = start + Math.min(units[index + 1] - units[index], LATIN1_END);
      bytes = union(bytes, end <= LATIN1_END ? [start, end] : union([0, end - LATIN1_END], [start, LATIN1_END]));
    }
    let share = 0;
    for (let index = 0; index < bytes.length; index += 2) {
      for (let byte = bytes[index]; byte < bytes[index + 1]; byte++) share += shareOf(byte);
    }
    this.bytes = bytes;
    this.share = share;
  }
}

function shareOf(byte: number): number {
  if (byte === 0x20) return 100;
  return byte >= 0x61 && byte <= 0x7a ? 18 : byte > 0x20 && byte < 0x7f ? 4 : 1;
}

export class Scans {
  private readonly repeatedWords = new Map<number, Address>();

  constructor(private readonly routine: Routine) {}

  /** Moves to the first position before `end` that all the filters may pass. If there is none, the position is lost. */
  scan(filters: readonly Filter[], end: Reg, exhausted: Label): void {
    const { routine } = this;
    const { asm } = routine;
    let isExact = true;
    routine.advance(LANES, true);
    const turn = asm.here();
    routine.advance(LANES, false);
    routine.branchOnPair(POSITION, Condition.GreaterOrEqual, end, exhausted);
    for (let index = 0; index < filters.length; index++) {
      const { bytes, offset } = filters[index];
      const result = index === 0 ? FOUND : BYTES;
      const mask = maskOf(bytes);
      this.loadBytes(offset);
      if (mask === NO_MASK) {
        this.lookUp(result, bytes);
        isExact = false;
      } else {
        if (mask !== 0) asm.vectorOp(VectorOp.Or, BYTES, BYTES, this.repeated(mask * 0x101));
        asm.vectorOp(VectorOp.EqualBytes, result, BYTES, this.repeated((bytes[0] | mask) * 0x101));
      }
      if (index > 0) asm.vectorOp(VectorOp.MinBytes, FOUND, FOUND, BYTES);
    }
    // A lane that passed is not zero, and after compares alone it is all ones.
    if (!isExact) asm.vectorOp(VectorOp.EqualBytes, FOUND, FOUND, this.repeated(0));
    asm.byteSigns(CHARACTER, FOUND);
    if (!isExact) asm.aluImm32(Alu.Xor, CHARACTER, (1 << LANES) - 1);
    asm.lowestSetBit(CHARACTER, CHARACTER);
    asm.goTo(turn, Condition.Equal);
    asm.alu32(Alu.Add, POSITION, CHARACTER);
    routine.branchOnPair(POSITION, Condition.GreaterOrEqual, end, exhausted);
  }

  private loadBytes(offset: number): void {
    const { routine } = this;
    const { asm } = routine;
    if (routine.shift === 0) return asm.loadVector(BYTES, routine.unitAt(offset));
    asm.loadVector(SECOND, this.repeated(0x00ff));
    asm.vectorOp(VectorOp.And, BYTES, SECOND, routine.unitAt(offset));
    asm.vectorOp(VectorOp.And, SECOND, SECOND, routine.unitAt(offset + LANES / 2));
    asm.vectorOp(VectorOp.PackWords, BYTES, BYTES, SECOND);
  }

  /** Each half of a byte picks an entry of its own table, and a member's two entries share a bit. */
  private lookUp(result: Xmm, bytes: CharSet): void {
    const { routine } = this;
    const { asm } = routine;
    const rows = new Array<number>(LANES).fill(0);
    const byLow = rows.slice();
    const byHigh = rows.slice();
    for (let index = 0; index < bytes.length; index += 2) {
      for (let byte = bytes[index]; byte < bytes[index + 1]; byte++) rows[byte >> 4] |= 1 << (byte & 15);
    }
    for (let high = 0, buckets = 0; high < LANES; high++) {
      if (rows[high] === 0) continue;
      const alike = rows.indexOf(rows[high]);
      byHigh[high] = alike < high ? byHigh[alike] : 1 << (buckets++ % BUCKETS);
      for (let low = 0; low < LANES; low++) if ((rows[high] & (1 << low)) !== 0) byLow[low] |= byHigh[high];
    }
    asm.shiftWordsRight(SECOND, BYTES, 4);
    this.pick(BYTES, byLow);
    this.pick(SECOND, byHigh);
    asm.vectorOp(VectorOp.And, result, BYTES, SECOND);
  }

  private pick(lanes: Xmm, table: readonly number[]): void {
    const { routine } = this;
    routine.asm.vectorOp(VectorOp.And, lanes, lanes, this.repeated(0x0f0f));
    routine.asm.loadVector(THIRD, routine.addConstant(table));
    routine.asm.vectorOp(VectorOp.LookUpBytes, lanes, THIRD, lanes);
  }

  /** A vector with this in each 16 bits. */
  private repeated(word: number): Address {
    let address = this.repeatedWords.get(word);
    if (address !== undefined) return address;
    const bytes: number[] = [];
    for (let lane = 0; lane < LANES; lane++) bytes.push((lane & 1) === 0 ? word & 0xff : word >> 8);
    this.repeatedWords.set(word, (address = this.routine.addConstant(bytes)));
    return address;
  }
}
