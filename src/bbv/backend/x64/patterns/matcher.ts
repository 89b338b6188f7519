/** The whole of a matcher: its entry, the search for places to try the pattern at, and its three ways out. */
import { Alu, at, Condition, Reg, type Address, type Label, type LabelAssembler } from '../../../../asm';
import {
  ANYTHING,
  endsAtEnd,
  intersection,
  leadingRun,
  plan,
  Prefix,
  UNBOUNDED,
  type CharSet,
  type Term,
} from '../../../../ir/regexp';
import { State, Verdict } from '../../../../runtime/view';
import { Characters } from './characters';
import { ATTEMPT, CHARACTER, CONSTANTS, COUNT, LENGTH, MACHINE, POSITION, Routine, TEMPORARY, WORD } from './routine';
import { Runs } from './runs';
import { Filter, Scans } from './scans';
import { endOf, Terms } from './terms';

/** A filter that more than this pass, by `Filter.share`, would stop a scan too soon to repay it. */
const MAX_FILTER_SHARE = 400;
const MAX_FILTERS = 3;
const OFFSET_SIZE = 4;
/** Stands in for a 32-bit immediate that is known only at the end. */
const TO_BE_PATCHED = 0x7fffffff;

export interface ParsedPattern {
  readonly root: Term;
  readonly groupCount: number;
  readonly isWide: boolean;
  readonly isSticky: boolean;
  readonly readsPairs: boolean;
  readonly hasReferences: boolean;
}

/** Those that rule out the most places. */
function bestFilters({ sets }: Prefix, units: CharSet): Filter[] {
  const filters = sets.map((set, offset) => new Filter(intersection(set, units), offset));
  const useful = filters.filter(({ share }) => share <= MAX_FILTER_SHARE);
  return useful.sort((a, b) => a.share - b.share).slice(0, MAX_FILTERS);
}

export class MatcherWriter {
  private readonly routine: Routine;
  private readonly characters: Characters;
  private readonly scans: Scans;
  private readonly terms: Terms;

  constructor(
    private readonly asm: LabelAssembler,
    private readonly pattern: ParsedPattern,
  ) {
    const routine = (this.routine = new Routine(asm, pattern.isWide ? 1 : 0));
    const characters = (this.characters = new Characters(routine));
    this.scans = new Scans(routine);
    const runs = new Runs(
      routine,
      characters,
      this.scans,
      pattern.hasReferences ? undefined : leadingRun(pattern.root),
    );
    this.terms = new Terms(routine, characters, runs, pattern.groupCount, pattern.readsPairs);
  }

  write(): void {
    const { asm, routine, terms } = this;
    const { root, isSticky, readsPairs } = this.pattern;
    const offsets = routine.newSlot();
    const constants = asm.label();
    const attempt = asm.label();
    const noMatch = asm.label();
    plan(root, ANYTHING, true);

    asm.push(Reg.rbp);
    asm.mov64(Reg.rbp, Reg.rsp);
    asm.mov64(CHARACTER, at(MACHINE, State.libraryStackLimit));
    asm.aluImm64(Alu.Add, CHARACTER, TO_BE_PATCHED);
    const pushedBytesEnd = asm.position;
    asm.aluImm64(Alu.Sub, Reg.rsp, TO_BE_PATCHED);
    const frameBytesEnd = asm.position;
    asm.alu64(Alu.Cmp, Reg.rsp, CHARACTER);
    asm.goTo(routine.giveUp, Condition.Below);
    asm.store64(terms.stackLimit, CHARACTER);
    asm.store64(offsets, TEMPORARY);
    asm.addressOf(CONSTANTS, constants);
    if (readsPairs) this.moveOutOfPair();
    const fail = isSticky ? noMatch : this.search(attempt, noMatch);

    asm.bind(attempt);
    asm.mov32(ATTEMPT, POSITION);
    asm.store64(terms.groups[0], POSITION);
    terms.emit(root, fail);
    asm.store64(endOf(terms.groups[0]), POSITION);
    this.writeOffsets(offsets);
    this.leave(asm.label(), Verdict.Yes);
    this.leave(noMatch, Verdict.No);
    this.leave(routine.giveUp, Verdict.Unknown);
    routine.emitOutOfLine();

    asm.patchWord(pushedBytesEnd - OFFSET_SIZE, WORD * routine.pushCount);
    asm.patchWord(frameBytesEnd - OFFSET_SIZE, WORD * routine.slotCount);
    asm.reserve(routine.constants.length);
    asm.bind(constants);
    for (let index = 0; index < routine.constants.length; index++) asm.byte(routine.constants[index]);
    asm.resolve();
  }

  /** Goes on at the first place from the position on where a match may start. Gives where to go if none does there. */
  private search(attempt: Label, noMatch: Label): Label {
    const { asm, routine, characters } = this;
    const { root, readsPairs } = this.pattern;
    const prefix = new Prefix(root);
    const filters = prefix.isImpossible ? [] : bestFilters(prefix, characters.units);
    const candidate = asm.label();
    const skip = asm.label();
    // The prefix says nothing of the subject's end, where only an empty match can start.
    const exhausted =
      root.minLength > 0
        ? noMatch
        : routine.outOfLine(() => {
            asm.mov32(POSITION, LENGTH);
            asm.goTo(attempt);
          });

    if (root.maxLength < UNBOUNDED && endsAtEnd(root)) {
      asm.lea32(CHARACTER, at(LENGTH, -root.maxLength));
      asm.alu32(Alu.Cmp, CHARACTER, POSITION);
      asm.cmov32(Condition.Greater, POSITION, CHARACTER);
    }
    if (prefix.hasStartAnchor) routine.branchAtEdge(true, attempt);
    asm.bind(candidate);
    asm.lea32(COUNT, at(LENGTH, 1 - Math.max(root.minLength, 1)));
    if (prefix.isImpossible) {
      asm.goTo(exhausted);
    } else if (filters.length > 0) {
      this.scans.scan(filters, COUNT, exhausted);
    } else {
      routine.advance(1, true);
      const turn = asm.here();
      routine.advance(1, false);
      routine.branchOnPair(POSITION, Condition.GreaterOrEqual, COUNT, exhausted);
      if (prefix.sets.length > 0) {
        routine.loadUnit(CHARACTER, 0);
        characters.branchOnSet(prefix.sets[0], false, turn);
      }
    }
    if (readsPairs) characters.branchInsidePair(skip);
    return routine.outOfLine(() => {
      routine.poll();
      asm.mov32(POSITION, ATTEMPT);
      routine.branchAtEdge(false, noMatch);
      asm.bind(skip);
      routine.advance(1, false);
      asm.goTo(candidate);
    });
  }

  /** A search that is to start inside a pair starts at the pair. */
  private moveOutOfPair(): void {
    const { asm, routine } = this;
    routine.advance(1, false);
    const stepBack = asm.here();
    routine.advance(1, true);
    this.characters.branchInsidePair(stepBack);
  }

  private writeOffsets(slot: Address): void {
    const { asm, terms } = this;
    asm.mov64(TEMPORARY, slot);
    for (let group = 0; group < terms.groups.length; group++) {
      asm.mov32(CHARACTER, terms.groups[group]);
      asm.store32(at(TEMPORARY, 2 * OFFSET_SIZE * group), CHARACTER);
      asm.mov32(CHARACTER, endOf(terms.groups[group]));
      asm.store32(at(TEMPORARY, 2 * OFFSET_SIZE * group + OFFSET_SIZE), CHARACTER);
    }
  }

  private leave(label: Label, verdict: number): void {
    const { asm } = this;
    asm.bind(label);
    asm.movImm32(Reg.rax, verdict);
    asm.leave();
    asm.ret();
  }
}
