/** The tree of a regular expression, for subjects of one width. Each node is made with what it can consume. */
import {
  LEAD_START,
  NOTHING,
  overlaps,
  TRAIL_END,
  TRAIL_START,
  union,
  unionOfAll,
  UNITS_END,
  type CharSet,
} from './sets';

export const enum TermKind {
  /** One code unit of `set`. */
  Unit,
  /** One code point of `set`, which may be a surrogate pair. */
  CodePoint,
  /** Its children are in the order in which they are matched, which in a lookbehind is from right to left. */
  Sequence,
  Choice,
  Group,
  Repeat,
  Look,
  /** Tests that the next unit is in `set`, which may have the edge, and consumes nothing. */
  Peek,
  /** `set` has the word characters. */
  Boundary,
  Reference,
}

/** More than any subject's length, and little enough that a position plus this fits in 32 bits. */
export const UNBOUNDED = 1 << 30;
/** What may come first is only a filter, so it is made coarser past this many bounds. That keeps the analysis linear. */
const MAX_FILTER_BOUNDS = 128;
const NO_TERMS: readonly Term[] = [];

export class Term {
  set: CharSet = NOTHING;
  /** Of a Repeat. */
  min = 0;
  max = 0;
  isLazy = false;
  /** Of a Look or a Boundary. */
  isNegated = false;
  /** Of a Group or a Reference. */
  group = 0;
  /** Of a Reference that ignores case: the table of src/runtime/pattern-format.ts. */
  cases: readonly number[] | undefined = undefined;

  /** In code units. */
  minLength = 0;
  maxLength = 0;
  /** Unless it `passes`, it matches only where the next unit is one of these. */
  first: CharSet = NOTHING;
  /** Whether it may also match whatever comes next, by consuming nothing. */
  passes = true;
  neverFails = false;

  // These are set by `plan`.

  /** What follows can match only where the next unit is one of these. */
  follow: CharSet = NOTHING;
  /** Whether what follows cannot fail, so that nothing backtracks into this. */
  isFinal = false;
  /** Of an alternative: whether the next unit tells it from all the later ones. */
  isExclusive = false;
  /** Whether it may match in another way once what follows has failed, and so leaves something on the stack. */
  backtracks = false;

  /** `isBackward` is the way that it reads, which for a Look or a Peek need not be that of its surroundings. */
  constructor(
    readonly kind: TermKind,
    readonly isBackward: boolean,
    readonly children: readonly Term[] = NO_TERMS,
  ) {}

  get isCharacter(): boolean {
    return this.kind === TermKind.Unit || this.kind === TermKind.CodePoint;
  }
}

/** At least the units of both. */
export function eitherOf(a: CharSet, b: CharSet): CharSet {
  const both = union(a, b);
  if (both.length <= MAX_FILTER_BOUNDS) return both;
  const coarse = both.slice(0, MAX_FILTER_BOUNDS);
  coarse[MAX_FILTER_BOUNDS - 1] = both[both.length - 1];
  return coarse;
}

/** The units that may come next where a term is to match, and then something that starts with `follow`. */
export function nextUnits(term: Term, follow: CharSet): CharSet {
  return term.passes ? eitherOf(term.first, follow) : term.first;
}

/** With `readsPairs`, a surrogate pair is one character. */
export function character(set: CharSet, readsPairs: boolean, isBackward: boolean): Term {
  const isAstral = set.length > 0 && set[set.length - 1] > UNITS_END;
  const mindsPairs = readsPairs && (isAstral || overlaps(set, [LEAD_START, TRAIL_END]));
  const term = new Term(mindsPairs ? TermKind.CodePoint : TermKind.Unit, isBackward);
  term.set = set;
  term.minLength = 1;
  term.maxLength = isAstral ? 2 : 1;
  term.first = eitherOf(set, !isAstral ? NOTHING : isBackward ? [TRAIL_START, TRAIL_END] : [LEAD_START, TRAIL_START]);
  term.passes = false;
  return term;
}

const neverMatches = (term: Term): boolean => !term.passes && term.first.length === 0;

/** Takes the parts in the order of the source. */
export function sequence(parts: readonly Term[], isBackward: boolean): Term {
  if (parts.length === 1) return parts[0];
  const children: Term[] = [];
  for (let index = 0; index < parts.length; index++) {
    const part = parts[isBackward ? parts.length - 1 - index : index];
    if (part.kind !== TermKind.Sequence) children.push(part);
    else for (let inner = 0; inner < part.children.length; inner++) children.push(part.children[inner]);
  }
  // A part that nothing matches, such as a wide character in a one-byte subject, must fail before the others backtrack.
  if (children.findIndex(neverMatches) > 0) children.unshift(character(NOTHING, false, isBackward));
  const term = new Term(TermKind.Sequence, isBackward, children);
  term.neverFails = true;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    term.minLength = Math.min(term.minLength + child.minLength, UNBOUNDED);
    term.maxLength = child.maxLength < UNBOUNDED - term.maxLength ? term.maxLength + child.maxLength : UNBOUNDED;
    if (term.passes) term.first = eitherOf(term.first, child.first);
    term.passes &&= child.passes;
    term.neverFails &&= child.neverFails;
  }
  return term;
}

/** Neighbours that are single units become one, since it makes no difference which of them matched. */
export function choice(alternatives: readonly Term[], isBackward: boolean): Term {
  const children: Term[] = [];
  for (let index = 0; index < alternatives.length;) {
    const sets: CharSet[] = [];
    while (index < alternatives.length && alternatives[index].kind === TermKind.Unit)
      sets.push(alternatives[index++].set);
    children.push(sets.length === 0 ? alternatives[index++] : character(unionOfAll(sets), false, isBackward));
  }
  if (children.length === 1) return children[0];
  const term = new Term(TermKind.Choice, isBackward, children);
  term.minLength = UNBOUNDED;
  term.passes = false;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    term.minLength = Math.min(term.minLength, child.minLength);
    term.maxLength = Math.max(term.maxLength, child.maxLength);
    term.first = eitherOf(term.first, child.first);
    term.passes ||= child.passes;
    term.neverFails ||= child.neverFails;
  }
  return term;
}

function around(kind: TermKind, body: Term, min: number, max: number, isBackward: boolean): Term {
  const term = new Term(kind, isBackward, [body]);
  term.min = min;
  term.max = max;
  term.minLength = Math.min(min * body.minLength, UNBOUNDED) | 0;
  term.maxLength = Math.min(max * body.maxLength, UNBOUNDED) | 0;
  term.first = body.first;
  term.passes = min === 0 || body.passes;
  term.neverFails = min === 0 || body.neverFails;
  return term;
}

export function group(body: Term, number: number, isBackward: boolean): Term {
  const term = around(TermKind.Group, body, 1, 1, isBackward);
  term.group = number;
  return term;
}

export function repeat(body: Term, min: number, max: number, isLazy: boolean, isBackward: boolean): Term {
  if (min === 1 && max === 1) return body;
  // A turn that consumes nothing does not count, which only a loop checks for.
  if (min === 0 && max === 1 && body.minLength > 0 && !body.isCharacter) {
    const skip = sequence(NO_TERMS, isBackward);
    return choice(isLazy ? [skip, body] : [body, skip], isBackward);
  }
  const term = around(TermKind.Repeat, body, min, max, isBackward);
  term.isLazy = isLazy;
  return term;
}

/** `isAhead` is whether it looks the way that its surroundings read. */
export function peek(set: CharSet, isBackward: boolean, isAhead: boolean): Term {
  const term = new Term(TermKind.Peek, isBackward);
  term.set = set;
  if (isAhead) term.first = eitherOf(set, NOTHING);
  term.passes = !isAhead;
  return term;
}

export function reference(number: number, cases: readonly number[] | undefined, isBackward: boolean): Term {
  const term = new Term(TermKind.Reference, isBackward);
  term.group = number;
  term.cases = cases;
  term.maxLength = UNBOUNDED;
  term.first = [0, UNITS_END];
  return term;
}
