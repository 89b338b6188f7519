/** Repeats of one character, such as `\w+` or `.*?`. However long the run, it keeps two words at most. */
import { Alu, at, Condition, Reg, type Label } from '../../../../asm';
import { difference, TermKind, UNBOUNDED, type Term } from '../../../../ir/regexp';
import type { Characters } from './characters';
import { ATTEMPT, CHARACTER, COUNT, LENGTH, POSITION, type Routine } from './routine';
import { Filter, type Scans } from './scans';

const TOP = at(Reg.rsp, 0);
/** Up to this many characters are matched without a loop. */
const MAX_UNROLLED = 4;
/** A run that ends only at characters this rare, by `Filter.share`, is likely to be long enough for a scan. */
const MAX_SCANNED_SHARE = 60;

export class Runs {
  /** `leading` is the run that `leadingRun` gives, if a failed attempt may skip it. */
  constructor(
    private readonly routine: Routine,
    private readonly characters: Characters,
    private readonly scans: Scans,
    private readonly leading: Term | undefined,
  ) {}

  /** As `Terms.emit`. */
  emit(term: Term, fail: Label): Label {
    const { routine } = this;
    const body = term.children[0];
    const extra = term.max === UNBOUNDED ? UNBOUNDED : term.max - term.min;
    this.takeExactly(body, term.min, fail);
    if (extra === 0) return fail;
    if (term.backtracks && term.isLazy) return this.takeLazily(term, body, extra, fail);
    if (term.backtracks) routine.push(POSITION);
    this.takeAll(body, extra);
    if (term === this.leading) routine.asm.mov32(ATTEMPT, POSITION);
    return term.backtracks ? this.giveBack(term, body, fail) : fail;
  }

  private takeExactly(body: Term, count: number, fail: Label): void {
    const { characters } = this;
    if (count === 0) return;
    if (body.kind === TermKind.Unit && count <= MAX_UNROLLED) {
      return characters.consumeUnits(new Array<Term>(count).fill(body), 0, count, fail);
    }
    this.stepUpTo(body, count, fail);
  }

  private stepUpTo(body: Term, count: number, otherwise: Label): void {
    const { asm } = this.routine;
    const isCounted = count > 1 && count < UNBOUNDED;
    if (isCounted) asm.movImm32(COUNT, count);
    const turn = asm.here();
    this.characters.step(body, otherwise);
    if (isCounted) asm.aluImm32(Alu.Sub, COUNT, 1);
    if (count > 1) asm.goTo(turn, isCounted ? Condition.NotEqual : Condition.Always);
  }

  private takeAll(body: Term, most: number): void {
    const { routine, characters } = this;
    const { asm } = routine;
    const done = asm.label();
    const stops = difference(characters.units, body.set);
    if (most < UNBOUNDED || body.isBackward || body.kind === TermKind.CodePoint) {
      this.stepUpTo(body, most, done);
    } else if (stops.length === 0) {
      asm.mov32(POSITION, LENGTH);
    } else {
      const filter = new Filter(stops, 0);
      routine.advance(1, true);
      const turn = asm.here();
      routine.advance(1, false);
      if (filter.share > MAX_SCANNED_SHARE) {
        routine.branchAtEdge(false, done);
      } else {
        const exhausted = routine.outOfLine(() => {
          asm.mov32(POSITION, LENGTH);
          asm.goTo(done);
        });
        this.scans.scan([filter], LENGTH, exhausted);
      }
      routine.loadUnit(CHARACTER, 0);
      characters.branchOnSet(body.set, true, turn);
    }
    asm.bind(done);
  }

  /** The stack has where the run's optional part starts, and gets where it ends. */
  private giveBack(term: Term, body: Term, fail: Label): Label {
    const { routine, characters } = this;
    const { asm } = routine;
    const resume = asm.here();
    routine.push(POSITION);
    return routine.outOfLine(() => {
      const exhausted = asm.label();
      asm.popRegister(POSITION);
      routine.poll();
      const turn = asm.here();
      routine.branchOnPair(POSITION, Condition.Equal, TOP, exhausted);
      routine.advance(1, !term.isBackward);
      if (body.maxLength > 1) characters.branchInsidePair(turn);
      characters.guard(term.follow, term.isBackward, turn);
      asm.goTo(resume);
      asm.bind(exhausted);
      routine.drop(1);
      asm.goTo(fail);
    });
  }

  /** The stack gets how many more it may take, if that is bounded, and where it ends. */
  private takeLazily(term: Term, body: Term, most: number, fail: Label): Label {
    const { routine, characters } = this;
    const { asm } = routine;
    const isBounded = most < UNBOUNDED;
    const more = asm.label();
    if (isBounded) {
      asm.movImm32(COUNT, most);
      routine.push(COUNT);
    }
    const resume = asm.here();
    characters.guard(term.follow, term.isBackward, more);
    routine.push(POSITION);
    return routine.outOfLine(() => {
      const exhausted = asm.label();
      asm.popRegister(POSITION);
      routine.poll();
      asm.bind(more);
      if (isBounded) {
        asm.aluImm32(Alu.Sub, TOP, 1);
        asm.goTo(exhausted, Condition.Below);
      }
      characters.step(body, exhausted);
      asm.goTo(resume);
      asm.bind(exhausted);
      if (isBounded) routine.drop(1);
      asm.goTo(fail);
    });
  }
}
