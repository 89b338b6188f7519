/** Tests of characters against sets, and steps over them. */
import { Alu, at, Condition, indexed, negated, Shift, type Label } from '../../../../asm';
import {
  CODE_POINTS_END,
  difference,
  hasEdge,
  intersection,
  LATIN1_END,
  LEAD_START,
  sizeOf,
  TermKind,
  TRAIL_END,
  TRAIL_START,
  UNITS_END,
  type CharSet,
  type Term,
} from '../../../../ir/regexp';
import { CASE_BLOCK_SHIFT, CASED_END } from '../../../../runtime/view';
import { CHARACTER, CONSTANTS, LENGTH, POSITION, TEMPORARY, type Routine } from './routine';

const LATIN1: CharSet = [0, LATIN1_END];
const SETS_PER_TABLE = 8;
const SURROGATES_OF_A_SORT = TRAIL_START - LEAD_START;
/** The bytes that one compare takes. */
const COMPARED_BYTES = 4;
export const NO_MASK = -1;

/** For a set of one member, or of two that differ in one bit, as a letter's cases do: the bits to ignore. */
export function maskOf(set: CharSet): number {
  if (set.length === 0 || sizeOf(set) > 2) return NO_MASK;
  const bits = set[0] ^ (set[set.length - 1] - 1);
  return (bits & (bits - 1)) === 0 ? bits : NO_MASK;
}

export class Characters {
  /** Every unit that the subject can have. */
  readonly units: CharSet;
  /** For the Latin-1 part of each set: its table's offset among the constants, times 256, plus its bit. */
  private readonly tables = new Map<string, number>();
  private table = 0;
  private readonly caseTables = new Map<readonly number[], number>();
  private readonly searches = new Map<string, Label>();

  constructor(private readonly routine: Routine) {
    this.units = routine.shift === 0 ? LATIN1 : [0, UNITS_END];
  }

  /** Goes on only if the next unit, or the edge, is in the set. */
  guard(set: CharSet, isBackward: boolean, otherwise: Label): void {
    const { routine } = this;
    const passed = routine.asm.label();
    if (hasEdge(set) && difference(this.units, set).length === 0) return;
    routine.branchAtEdge(isBackward, hasEdge(set) ? passed : otherwise);
    routine.loadUnit(CHARACTER, isBackward ? -1 : 0);
    this.branchOnSet(set, false, otherwise);
    routine.asm.bind(passed);
  }

  /** Consumes the terms from `start` to `end`, which are all units, with one check of the length. */
  consumeUnits(terms: readonly Term[], start: number, end: number, fail: Label): void {
    const { routine } = this;
    const { isBackward } = terms[start];
    const count = end - start;
    const perCompare = COMPARED_BYTES >> routine.shift;
    const sets: CharSet[] = [];
    for (let index = 0; index < count; index++) sets.push(terms[isBackward ? end - 1 - index : start + index].set);
    routine.requireUnits(count, isBackward, fail);
    for (let index = 0; index < count;) {
      const offset = isBackward ? index - count : index;
      if (index + perCompare <= count && this.compareTogether(sets, index, offset, fail)) {
        index += perCompare;
      } else {
        routine.loadUnit(CHARACTER, offset);
        this.branchOnSet(sets[index++], false, fail);
      }
    }
    routine.advance(count, isBackward);
  }

  /** Consumes one character, or else branches with the position as it was. */
  step({ kind, set, isBackward }: Term, otherwise: Label): void {
    const { routine } = this;
    const { asm } = routine;
    const done = asm.label();
    routine.branchAtEdge(isBackward, otherwise);
    routine.loadUnit(CHARACTER, isBackward ? -1 : 0);
    if (kind === TermKind.CodePoint) {
      const alone = asm.label();
      const surrogate = routine.outOfLine(() => {
        this.joinPair(isBackward, alone);
        this.branchOnSet(set, false, otherwise, [UNITS_END, CODE_POINTS_END]);
        routine.advance(2, isBackward);
        asm.goTo(done);
      });
      this.branchOnSet(isBackward ? [TRAIL_START, TRAIL_END] : [LEAD_START, TRAIL_START], true, surrogate);
      asm.bind(alone);
    }
    this.branchOnSet(set, false, otherwise);
    routine.advance(1, isBackward);
    asm.bind(done);
  }

  branchInsidePair(target: Label): void {
    const { routine } = this;
    const outside = routine.asm.label();
    this.guard([TRAIL_START, TRAIL_END], false, outside);
    this.guard([LEAD_START, TRAIL_START], true, outside);
    routine.asm.goTo(target);
    routine.asm.bind(outside);
  }

  /** Puts the first case of the character that ends at the position in `CHARACTER`. */
  foldPrevious(cases: readonly number[], readsPairs: boolean): void {
    const { routine } = this;
    const { asm } = routine;
    const whole = asm.label();
    const done = asm.label();
    const table = this.caseTables.get(cases) ?? routine.constants.length;
    if (!this.caseTables.has(cases)) cases.forEach((word) => routine.addConstant([word & 0xff, word >> 8]));
    this.caseTables.set(cases, table);
    routine.loadUnit(CHARACTER, -1);
    if (readsPairs) {
      this.branchOnSet([TRAIL_START, TRAIL_END], false, whole);
      this.joinPair(true, whole);
      routine.branchOn(CHARACTER, Condition.AboveOrEqual, CASED_END, done);
    }
    asm.bind(whole);
    asm.mov32(TEMPORARY, CHARACTER);
    asm.shiftImm32(Shift.Right, TEMPORARY, CASE_BLOCK_SHIFT);
    asm.movzx16(TEMPORARY, indexed(CONSTANTS, TEMPORARY, 1, table));
    asm.shiftImm32(Shift.Left, TEMPORARY, CASE_BLOCK_SHIFT);
    asm.alu32(Alu.Xor, TEMPORARY, CHARACTER);
    asm.movzx16(TEMPORARY, indexed(CONSTANTS, TEMPORARY, 1, table));
    asm.alu32(Alu.Xor, CHARACTER, TEMPORARY);
    asm.bind(done);
  }

  /** Branches if whether `CHARACTER` is in the set is as wanted. That is one of `possible`, and is left as it is. */
  branchOnSet(whole: CharSet, wanted: boolean, target: Label, possible = this.units): void {
    const { routine } = this;
    const { asm } = routine;
    let set = intersection(whole, possible);
    const others = difference(possible, set);
    if (others.length < set.length) {
      set = others;
      wanted = !wanted;
    }
    const mask = maskOf(set);
    const done = asm.label();
    let isMember = Condition.Equal;
    if (set.length === 0) {
      isMember = Condition.Never;
    } else if (mask === 0) {
      asm.aluImm32(Alu.Cmp, CHARACTER, set[0]);
    } else if (set.length === 2) {
      asm.lea32(TEMPORARY, at(CHARACTER, -set[0]));
      asm.aluImm32(Alu.Cmp, TEMPORARY, set[1] - set[0]);
      isMember = Condition.Below;
    } else if (mask !== NO_MASK) {
      asm.mov32(TEMPORARY, CHARACTER);
      asm.aluImm32(Alu.Or, TEMPORARY, mask);
      asm.aluImm32(Alu.Cmp, TEMPORARY, set[0] | mask);
    } else if (possible[0] >= LATIN1_END) {
      asm.callLabel(this.searchOf(set));
    } else {
      if (possible[1] > LATIN1_END) {
        const beyond = routine.outOfLine(() => {
          this.branchOnSet(set, wanted, target, [LATIN1_END, possible[1]]);
          asm.goTo(done);
        });
        routine.branchOn(CHARACTER, Condition.AboveOrEqual, LATIN1_END, beyond);
      }
      const entry = this.tableEntryOf(intersection(set, LATIN1));
      asm.testByte(indexed(CONSTANTS, CHARACTER, 0, entry >> 8), entry & 0xff);
      isMember = Condition.NotEqual;
    }
    asm.goTo(target, wanted ? isMember : negated(isMember));
    asm.bind(done);
  }

  /** Compares several units at once, if each is a letter or the like. */
  private compareTogether(sets: readonly CharSet[], first: number, offset: number, fail: Label): boolean {
    const { routine } = this;
    let masks = 0;
    let values = 0;
    for (let index = 0; index < COMPARED_BYTES >> routine.shift; index++) {
      const set = sets[first + index];
      const mask = maskOf(set);
      if (mask === NO_MASK) return false;
      masks |= mask << ((8 * index) << routine.shift);
      values |= (set[0] | mask) << ((8 * index) << routine.shift);
    }
    routine.asm.mov32(CHARACTER, routine.unitAt(offset));
    if (masks !== 0) routine.asm.aluImm32(Alu.Or, CHARACTER, masks);
    routine.branchOn(CHARACTER, Condition.NotEqual, values, fail);
    return true;
  }

  /** Turns the surrogate in `CHARACTER` into the code point of its pair, if it has one. */
  private joinPair(isBackward: boolean, alone: Label): void {
    const { routine } = this;
    const { asm } = routine;
    asm.lea32(TEMPORARY, at(POSITION, isBackward ? -2 : 1));
    routine.branchOnPair(TEMPORARY, Condition.AboveOrEqual, LENGTH, alone);
    routine.loadUnit(TEMPORARY, 0, TEMPORARY);
    asm.aluImm32(Alu.Sub, TEMPORARY, isBackward ? LEAD_START : TRAIL_START);
    routine.branchOn(TEMPORARY, Condition.AboveOrEqual, SURROGATES_OF_A_SORT, alone);
    asm.shiftImm32(Shift.Left, isBackward ? TEMPORARY : CHARACTER, 10);
    asm.lea32(CHARACTER, indexed(CHARACTER, TEMPORARY, 0, UNITS_END - (isBackward ? TRAIL_START : LEAD_START << 10)));
  }

  private tableEntryOf(set: CharSet): number {
    const { routine, tables } = this;
    const key = set.join();
    let entry = tables.get(key);
    if (entry !== undefined) return entry;
    const bit = 1 << (tables.size % SETS_PER_TABLE);
    if (bit === 1) this.table = routine.addConstant(new Array<number>(LATIN1_END).fill(0)).displacement;
    for (let index = 0; index < set.length; index += 2) {
      for (let unit = set[index]; unit < set[index + 1]; unit++) routine.constants[this.table + unit] |= bit;
    }
    tables.set(key, (entry = (this.table << 8) | bit));
    return entry;
  }

  /** A subroutine that sets the zero flag if `CHARACTER` is in the set, by a binary search. */
  private searchOf(set: CharSet): Label {
    const { routine } = this;
    const { asm } = routine;
    const key = set.join();
    const known = this.searches.get(key);
    if (known !== undefined) return known;
    const search = routine.outOfLine(() => {
      const outcomes = [asm.label(), asm.label()];
      this.bisect(set, 0, set.length, outcomes);
      for (let isMember = 0; isMember < outcomes.length; isMember++) {
        asm.bind(outcomes[isMember]);
        asm.aluImm32(isMember === 1 ? Alu.And : Alu.Or, TEMPORARY, 1 - isMember);
        asm.ret();
      }
    });
    this.searches.set(key, search);
    return search;
  }

  /** From `low` to `high` of the set's bounds are at or below the character. It is a member if that count is odd. */
  private bisect(set: CharSet, low: number, high: number, outcomes: readonly Label[]): void {
    const { routine } = this;
    if (low === high) return routine.asm.goTo(outcomes[low & 1]);
    const middle = (low + high) >> 1;
    const below = middle === low ? outcomes[low & 1] : routine.asm.label();
    routine.branchOn(CHARACTER, Condition.Below, set[middle], below);
    this.bisect(set, middle + 1, high, outcomes);
    if (middle === low) return;
    routine.asm.bind(below);
    this.bisect(set, low, middle, outcomes);
  }
}
