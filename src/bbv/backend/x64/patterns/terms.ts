/**
 * The code of a pattern's terms. A term's code goes on if it matches, and else jumps to a label that is known when it
 * is written: the _retry_ of the last term that has another way to match. Only such a term pushes anything, and its
 * retry finds that on top of the stack. A failure leaves the position undefined.
 *
 * Captures have no trail to undo. Every way through a term sets or clears all the groups in it, so outside a loop no
 * path writes one twice. A loop that backtracks saves the slots of its body at each turn.
 */
import { Alu, at, Condition, Reg, type Address, type Label } from '../../../../asm';
import { ANYTHING, difference, hasEdge, nextUnits, TermKind, UNBOUNDED, type Term } from '../../../../ir/regexp';
import type { Characters } from './characters';
import { CHARACTER, COUNT, POSITION, TEMPORARY, WORD, type Routine } from './routine';
import type { Runs } from './runs';

/** Both ends of a group that has not matched. */
const UNSET = -1;

/** A group's end lies in the slot after its start. */
export function endOf(start: Address): Address {
  return start.plus(-WORD);
}

export class Terms {
  /** The slot of each group's start. */
  readonly groups: Address[] = [];
  /** Has how low the stack may be at the start of a turn. */
  readonly stackLimit: Address;
  /** Whether each group's code has been written. A reference that comes before that always finds it unset. */
  private readonly isClosed: boolean[] = [];
  /** For each loop: the slots of its count of turns, and of where the latest began. */
  private readonly loops = new Map<Term, readonly Address[]>();

  constructor(
    private readonly routine: Routine,
    private readonly characters: Characters,
    private readonly runs: Runs,
    groupCount: number,
    private readonly readsPairs: boolean,
  ) {
    this.stackLimit = routine.newSlot();
    for (let group = 0; group < groupCount; group++) {
      this.groups.push(routine.newSlot());
      routine.newSlot();
      this.isClosed.push(false);
    }
  }

  /** Takes where to go if the term does not match, and gives where to go if what follows it does not. */
  emit(term: Term, fail: Label): Label {
    switch (term.kind) {
      case TermKind.Sequence:
        return this.sequence(term.children, fail);
      case TermKind.Choice:
        return this.choice(term, fail);
      case TermKind.Group:
        return this.group(term, fail);
      case TermKind.Repeat:
        if (term.children[0].isCharacter) return this.runs.emit(term, fail);
        return term.backtracks ? this.loop(term, term.children[0], fail) : this.plainLoop(term, term.children[0], fail);
      case TermKind.Look:
        this.look(term, fail);
        break;
      case TermKind.Peek:
        this.characters.guard(term.set, term.isBackward, fail);
        break;
      case TermKind.Boundary:
        this.boundary(term, fail);
        break;
      case TermKind.Reference:
        if (this.isClosed[term.group]) this.reference(term, fail);
        break;
      default:
        this.characters.step(term, fail);
    }
    return fail;
  }

  private sequence(terms: readonly Term[], fail: Label): Label {
    for (let start = 0, end = 0; start < terms.length; start = end) {
      while (end < terms.length && terms[end].kind === TermKind.Unit) end++;
      if (end > start) this.characters.consumeUnits(terms, start, end, fail);
      else fail = this.emit(terms[end++], fail);
    }
    return fail;
  }

  private group(term: Term, fail: Label): Label {
    const { asm } = this.routine;
    const start = this.groups[term.group];
    asm.store64(term.isBackward ? endOf(start) : start, POSITION);
    const retry = this.emit(term.children[0], fail);
    asm.store64(term.isBackward ? start : endOf(start), POSITION);
    this.isClosed[term.group] = true;
    return retry;
  }

  private clearGroups({ kind, group, children }: Term): void {
    if (kind === TermKind.Group) {
      this.routine.asm.storeSigned64(this.groups[group], UNSET);
      this.routine.asm.storeSigned64(endOf(this.groups[group]), UNSET);
    }
    for (let index = 0; index < children.length; index++) this.clearGroups(children[index]);
  }

  /** The next unit is read once, and passes down a chain of tests to the first alternative that may take it. */
  private choice(term: Term, fail: Label): Label {
    const { routine, characters } = this;
    const { asm } = routine;
    const { children, isBackward, follow } = term;
    const done = asm.label();
    // For each alternative: its test, its code, and the first code from there on that may match at the edge.
    const tests = children.map(() => asm.label());
    const bodies = children.map(() => asm.label());
    const atEdge = bodies.slice();
    tests.push(fail);
    atEdge.push(fail);
    for (let index = children.length - 1; index >= 0; index--) {
      if (!hasEdge(nextUnits(children[index], follow))) atEdge[index] = atEdge[index + 1];
    }
    const readUnit = (index: number): void => {
      routine.branchAtEdge(isBackward, atEdge[index]);
      routine.loadUnit(CHARACTER, isBackward ? -1 : 0);
    };

    this.clearGroups(term);
    readUnit(0);
    children.forEach((child, index) => {
      asm.bind(tests[index]);
      characters.branchOnSet(nextUnits(child, follow), false, tests[index + 1]);
      asm.bind(bodies[index]);
      let otherwise = fail;
      if (!child.isExclusive) {
        routine.push(POSITION);
        otherwise = routine.outOfLine(() => {
          asm.popRegister(POSITION);
          routine.poll();
          this.clearGroups(child);
          readUnit(index + 1);
          asm.goTo(tests[index + 1]);
        });
      }
      const retry = this.emit(child, otherwise);
      if (term.backtracks) {
        asm.addressOf(TEMPORARY, retry);
        routine.push(TEMPORARY);
      }
      if (index < children.length - 1) asm.goTo(done);
    });
    asm.bind(done);
    if (!term.backtracks) return fail;
    return routine.outOfLine(() => {
      asm.popRegister(TEMPORARY);
      asm.jumpIndirect(TEMPORARY);
    });
  }

  /** The next unit decides whether there is another turn, and a turn matches in one way, so nothing is kept. */
  private plainLoop(term: Term, body: Term, fail: Label): Label {
    const { routine } = this;
    const { asm } = routine;
    const count = this.startLoop(term)[0];
    const done = asm.label();
    const turn = asm.here();
    if (term.max < UNBOUNDED) routine.branchOn(count, Condition.AboveOrEqual, term.max, done);
    this.characters.guard(body.first, term.isBackward, done);
    routine.poll();
    if (term.min > 0 || term.max < UNBOUNDED) asm.aluImm64(Alu.Add, count, 1);
    this.emit(body, fail);
    asm.goTo(turn);
    asm.bind(done);
    if (term.min > 0) routine.branchOn(count, Condition.Below, term.min, fail);
    return fail;
  }

  /** https://tc39.es/ecma262/#sec-runtime-semantics-repeatmatcher-abstract-operation */
  private loop(term: Term, body: Term, fail: Label): Label {
    const { routine } = this;
    const { asm } = routine;
    const { min, max, isLazy } = term;
    const slots = this.startLoop(term);
    const count = slots[0];
    const saved = slots.slice(1);
    this.listSlots(body, saved);
    const done = asm.label();
    const more = asm.label();
    /** For when there can be no further turn, and for when the latest must match in another way. */
    const noMore = asm.label();
    const back = asm.label();

    const turn = asm.here();
    if (isLazy) routine.branchOn(count, Condition.AboveOrEqual, min, done);
    asm.bind(more);
    if (max < UNBOUNDED) routine.branchOn(count, Condition.AboveOrEqual, max, noMore);
    if (!body.passes) this.characters.guard(body.first, term.isBackward, noMore);
    routine.poll();
    asm.alu64(Alu.Cmp, Reg.rsp, this.stackLimit);
    asm.goTo(routine.giveUp, Condition.Below);
    routine.push(POSITION);
    for (let index = 0; index < saved.length; index++) routine.pushSlot(saved[index]);
    asm.aluImm64(Alu.Add, count, 1);
    if (body.minLength === 0) asm.store64(slots[1], POSITION);
    const undo = asm.label();
    const retryBody = this.emit(body, undo);
    if (body.minLength === 0) {
      routine.branchOnPair(POSITION, Condition.NotEqual, slots[1], turn);
      routine.branchOn(count, Condition.Above, min, retryBody);
    }
    asm.goTo(turn);

    asm.bind(undo);
    asm.aluImm64(Alu.Sub, count, 1);
    for (let index = saved.length - 1; index >= 0; index--) asm.popTo(saved[index]);
    asm.popRegister(POSITION);
    asm.bind(noMore);
    if (!isLazy) routine.branchOn(count, Condition.AboveOrEqual, min, done);
    asm.bind(back);
    routine.poll();
    routine.branchOn(count, Condition.Equal, 0, fail);
    asm.goTo(retryBody);

    asm.bind(done);
    if (!isLazy) return back;
    routine.push(POSITION);
    return routine.outOfLine(() => {
      asm.popRegister(POSITION);
      asm.goTo(more);
    });
  }

  private startLoop(term: Term): readonly Address[] {
    const slots = this.slotsOfLoop(term);
    this.routine.asm.storeSigned64(slots[0], 0);
    if (term.min === 0) this.clearGroups(term);
    return slots;
  }

  private slotsOfLoop(term: Term): readonly Address[] {
    const known = this.loops.get(term);
    if (known !== undefined) return known;
    const slots = [this.routine.newSlot()];
    if (term.children[0].minLength === 0) slots.push(this.routine.newSlot());
    this.loops.set(term, slots);
    return slots;
  }

  /** Adds those that a term's code reads when it is retried, and those of its groups. */
  private listSlots(term: Term, slots: Address[]): void {
    const { kind, children } = term;
    if (kind === TermKind.Group) slots.push(this.groups[term.group], endOf(this.groups[term.group]));
    if (kind === TermKind.Repeat && term.backtracks && !children[0].isCharacter) {
      this.slotsOfLoop(term).forEach((slot) => slots.push(slot));
    }
    for (let index = 0; index < children.length; index++) this.listSlots(children[index], slots);
  }

  /** Once its body has matched, all that the body pushed is dropped. */
  private look(term: Term, fail: Label): void {
    const { routine } = this;
    const { asm } = routine;
    const position = routine.newSlot();
    const top = routine.newSlot();
    const absent = asm.label();
    asm.store64(position, POSITION);
    asm.store64(top, Reg.rsp);
    this.emit(term.children[0], term.isNegated ? absent : fail);
    asm.mov64(Reg.rsp, top);
    if (term.isNegated) {
      asm.goTo(fail);
      asm.bind(absent);
      this.clearGroups(term);
    }
    asm.mov32(POSITION, position);
  }

  private boundary({ set, isNegated }: Term, fail: Label): void {
    const { routine, characters } = this;
    const { asm } = routine;
    const others = difference(ANYTHING, set);
    const afterOther = asm.label();
    const done = asm.label();
    characters.guard(set, true, afterOther);
    characters.guard(isNegated ? set : others, false, fail);
    asm.goTo(done);
    asm.bind(afterOther);
    characters.guard(isNegated ? others : set, false, fail);
    asm.bind(done);
  }

  private reference({ group, isBackward, cases }: Term, fail: Label): void {
    const { routine, characters } = this;
    const { asm } = routine;
    const start = this.groups[group];
    const done = asm.label();
    routine.branchOn(start, Condition.Equal, UNSET, done);
    asm.mov32(COUNT, isBackward ? endOf(start) : start);
    const turn = asm.here();
    routine.branchOnPair(COUNT, Condition.Equal, isBackward ? start : endOf(start), done);
    routine.branchAtEdge(isBackward, fail);
    routine.loadUnit(CHARACTER, isBackward ? -1 : 0);
    routine.loadUnit(TEMPORARY, isBackward ? -1 : 0, COUNT);
    routine.advance(1, isBackward);
    asm.aluImm32(Alu.Add, COUNT, isBackward ? -1 : 1);
    routine.branchOnPair(CHARACTER, Condition.Equal, TEMPORARY, turn);
    if (cases !== undefined) {
      // The position serves each fold in turn, as the end of its unit.
      routine.push(POSITION);
      asm.lea32(POSITION, at(COUNT, isBackward ? 1 : 0));
      characters.foldPrevious(cases, this.readsPairs);
      asm.mov32(POSITION, at(Reg.rsp, 0));
      routine.push(CHARACTER);
      if (isBackward) routine.advance(1, false);
      characters.foldPrevious(cases, this.readsPairs);
      asm.popRegister(TEMPORARY);
      asm.popRegister(POSITION);
      routine.branchOnPair(CHARACTER, Condition.Equal, TEMPORARY, turn);
    }
    asm.goTo(fail);
    asm.bind(done);
    if (this.readsPairs) characters.branchInsidePair(fail);
  }
}
