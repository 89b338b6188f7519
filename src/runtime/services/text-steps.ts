/** Turns a pattern that the host's RegExp has accepted into steps, unless it uses what only the host can match. */
import { PatternLimit, PatternOp } from '../pattern-format';
import type { UnitClass } from './text-classes';

export interface Step {
  op: number;
  units?: UnitClass;
  readonly a: number;
  readonly b: number;
}

interface Fragment {
  readonly steps: Step[];
  readonly mayBeEmpty: boolean;
}

export class UnsupportedPattern extends Error {}

const MAX_STEPS = 1000;
const MAX_NESTING = 40;
export const UNBOUNDED = 0x7fffffff;

const GROUP_OPENING = /\((?:\?[:=!]|\?<[^=!][^>]*>|(?!\?))/y;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})(\?)?/y;
const ASSERTION = /[$^]|\\[bB]/y;
const BACKREFERENCE = /\\([1-9])(?!\d)/y;
const CLASS = /\.|\[(?:\\[^]|[^\\\]])*\]|\\(?:[dDsSwWfnrtv]|x[\da-fA-F]{2}|u(?![dD])[\da-fA-F]{4}|0(?!\d))/y;
const PROPERTY_CLASS = /\\[pP]\{[^}]*\}/y;
const LITERAL = /\\([^\dA-Za-z\ud800-\udfff])|[^\\(\ud800-\udfff]/y;

function step(op: number, a = 0, b = 0, units?: UnitClass): Step {
  return { op, units, a, b };
}

function fork(isGreedy: boolean, more: number, fewer: number): Step {
  return isGreedy ? step(PatternOp.Fork, more, fewer) : step(PatternOp.Fork, fewer, more);
}

function insistOn(isSupported: boolean): void {
  if (!isSupported) throw new UnsupportedPattern();
}

export class StepWriter {
  private registerCount: number;
  private position = 0;
  private nextGroup = 1;
  private nesting = 0;

  constructor(
    private readonly source: string,
    private readonly flags: string,
    private readonly groupCount: number,
    private readonly classes: (atom: string, flags: string) => UnitClass,
  ) {
    this.registerCount = 2 * groupCount;
  }

  write(): Step[] {
    insistOn(!this.has('v') && !(this.has('i') && this.has('u')));
    const { steps } = this.disjunction();
    insistOn(this.registerCount <= PatternLimit.Registers);
    return [...steps, step(PatternOp.Match)].map((shared) => ({ ...shared }));
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.position;
    const found = token.exec(this.source);
    if (found !== null) this.position = token.lastIndex;
    return found;
  }

  private disjunction(): Fragment {
    let { steps, mayBeEmpty } = this.alternative();
    const earlier: Step[][] = [];
    for (let size = steps.length; this.source[this.position] === '|'; size += steps.length + 2) {
      insistOn(size <= MAX_STEPS);
      this.position++;
      earlier.push(steps);
      const next = this.alternative();
      steps = next.steps;
      mayBeEmpty ||= next.mayBeEmpty;
    }
    for (const first of earlier.reverse()) {
      steps = [fork(true, 1, first.length + 2), ...first, step(PatternOp.Jump, steps.length + 1), ...steps];
    }
    return { steps, mayBeEmpty };
  }

  private alternative(): Fragment {
    const steps: Step[] = [];
    let mayBeEmpty = true;
    while (this.position < this.source.length && !'|)'.includes(this.source[this.position])) {
      const term = this.term();
      insistOn(steps.push(...term.steps) <= MAX_STEPS);
      mayBeEmpty &&= term.mayBeEmpty;
    }
    return { steps, mayBeEmpty };
  }

  private term(): Fragment {
    const assertion = this.take(ASSERTION);
    if (assertion !== null) return { steps: [this.assertion(assertion[0])], mayBeEmpty: true };
    const firstGroup = this.nextGroup;
    const atom = this.atom();
    const quantifier = this.take(QUANTIFIER);
    if (quantifier === null) return atom;
    const [, sign, least, comma, most, lazyMark] = quantifier;
    const min = sign === undefined ? Number(least) : Number(sign === '+');
    const max = sign === '?' ? 1 : most ? Number(most) : sign === undefined && !comma ? min : UNBOUNDED;
    insistOn(min <= MAX_STEPS && max <= UNBOUNDED);
    const steps = this.repetition(atom, firstGroup, min, max, lazyMark === undefined);
    return { steps, mayBeEmpty: min === 0 || atom.mayBeEmpty };
  }

  private assertion(text: string): Step {
    if (text[0] === '\\') return step(PatternOp.Boundary, Number(text === '\\b'), 0, this.classes('\\w', ''));
    if (!this.has('m')) return step(text === '^' ? PatternOp.Start : PatternOp.End);
    return step(text === '^' ? PatternOp.LineStart : PatternOp.LineEnd, 0, 0, this.classes('(?:(?!.)[^])', ''));
  }

  private atom(): Fragment {
    const opening = this.take(GROUP_OPENING);
    if (opening !== null) return this.group(opening[0]);
    const backreference = this.take(BACKREFERENCE);
    if (backreference === null) return { steps: [this.unit()], mayBeEmpty: false };
    const group = Number(backreference[1]);
    insistOn(group < this.groupCount && !this.has('i') && !this.has('u'));
    return { steps: [step(PatternOp.Backreference, group)], mayBeEmpty: true };
  }

  private unit(): Step {
    let atom = this.take(CLASS) ?? (this.has('u') ? this.take(PROPERTY_CLASS) : null);
    if (atom === null) {
      atom = this.take(LITERAL);
      if (atom === null) throw new UnsupportedPattern();
      const character = atom[1] ?? atom[0];
      const hasCases = this.has('i') && /[A-Za-z]|[^ -~]/.test(character);
      if (!hasCases) return step(PatternOp.Unit, character.charCodeAt(0));
    }
    return step(PatternOp.Class, 0, 0, this.classes(atom[0], this.flags));
  }

  private group(opening: string): Fragment {
    const isLookahead = opening === '(?=' || opening === '(?!';
    const group = this.nextGroup;
    if (!isLookahead && opening !== '(?:') this.nextGroup++;
    insistOn(++this.nesting <= MAX_NESTING);
    const body = this.disjunction();
    this.nesting--;
    this.position++;
    if (opening === '(?:') return body;
    if (!isLookahead) {
      return { ...body, steps: [step(PatternOp.Save, 2 * group), ...body.steps, step(PatternOp.Save, 2 * group + 1)] };
    }
    // A lookahead drops its backtracking stack, and with it the means to undo its captures.
    insistOn(this.nextGroup === group);
    const lookahead = step(PatternOp.Lookahead, body.steps.length + 2, Number(opening === '(?='));
    return { steps: [lookahead, ...body.steps, step(PatternOp.Match)], mayBeEmpty: true };
  }

  private unitsOf({ op, units, a }: Step): UnitClass | undefined {
    if (op === PatternOp.Class) return units;
    return op === PatternOp.Unit && a <= 0xff ? this.classes(`\\x${a.toString(16).padStart(2, '0')}`, '') : undefined;
  }

  /** Counted repetitions are unrolled, so the matcher keeps no counters. */
  private repetition(atom: Fragment, firstGroup: number, min: number, max: number, isGreedy: boolean): Step[] {
    const units = isGreedy && atom.steps.length === 1 ? this.unitsOf(atom.steps[0]) : undefined;
    if (units !== undefined) return [step(PatternOp.Repeat, min, max, units)];

    const body: Step[] = [];
    for (let group = firstGroup; max > 1 && group < this.nextGroup; group++) {
      body.push(step(PatternOp.Forget, 2 * group + 1));
    }
    body.push(...atom.steps);
    insistOn((max === UNBOUNDED ? min + 1 : max) * (body.length + 3) <= MAX_STEPS);
    const steps = Array.from({ length: min }, () => body).flat();
    const mark = atom.mayBeEmpty ? this.registerCount++ : -1;
    const optional = mark < 0 ? body : [step(PatternOp.Save, mark), ...body, step(PatternOp.Progress, mark)];
    const size = optional.length + 1;
    if (max === UNBOUNDED) return [...steps, fork(isGreedy, 1, size + 1), ...optional, step(PatternOp.Jump, -size)];
    for (let left = max - min; left > 0; left--) steps.push(fork(isGreedy, 1, left * size), ...optional);
    return steps;
  }
}
