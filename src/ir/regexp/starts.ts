/** Where in a subject the matches of a pattern can start. */
import { NOTHING, ONLY_EDGE, type CharSet } from './sets';
import { eitherOf, TermKind, UNBOUNDED, type Term } from './tree';

/** How many of a match's first units are looked at. */
const WINDOW = 16;

function isAnchor(term: Term, isStart: boolean): boolean {
  return term.kind === TermKind.Peek && term.set === ONLY_EDGE && term.isBackward === isStart;
}

/** Whether every match ends with `$`. */
export function endsAtEnd(term: Term): boolean {
  const { kind, children } = term;
  if (kind === TermKind.Choice) return children.every(endsAtEnd);
  if (kind !== TermKind.Sequence && kind !== TermKind.Group) return isAnchor(term, false);
  return children.length > 0 && endsAtEnd(children[children.length - 1]);
}

/**
 * The run, such as `\w+`, with which every match starts. If the rest fails after each length of one run, it would fail
 * again from any later start in that run, unless it has a backreference.
 */
export function leadingRun(term: Term): Term | undefined {
  const { kind, children } = term;
  if (kind === TermKind.Repeat)
    return term.max === UNBOUNDED && !term.isLazy && children[0].isCharacter ? term : undefined;
  return (kind === TermKind.Sequence || kind === TermKind.Group) && children.length > 0
    ? leadingRun(children[0])
    : undefined;
}

/** What is known of a match that starts neither at the subject's start nor at its end. */
export class Prefix {
  /** For each of its first units, the set that it is in. */
  readonly sets: CharSet[] = [];
  /** Whether a match at the subject's start may be otherwise. */
  hasStartAnchor = false;
  readonly isImpossible: boolean;
  /** The offsets from here on are unknown. */
  private known: number;

  constructor(root: Term) {
    this.known = Math.min(Math.max(root.minLength, 1), WINDOW);
    for (let offset = 0; offset < this.known; offset++) this.sets.push(NOTHING);
    this.forget(this.walk(root, 1));
    this.sets.length = this.known;
    this.isImpossible = this.known > 0 && this.sets[0].length === 0;
  }

  /** Takes a bit for each offset at which a term may start, and gives those at which it may end. */
  private walk(term: Term, offsets: number): number {
    const { kind, children } = term;
    offsets &= (1 << this.known) - 1;
    if (offsets === 0) return 0;
    if (term.isCharacter) {
      for (let offset = 0; offset < this.known; offset++) {
        if ((offsets & (1 << offset)) !== 0) this.sets[offset] = eitherOf(this.sets[offset], term.first);
      }
      return term.maxLength === 1 ? offsets << 1 : this.forget(offsets << 1);
    }
    if (kind === TermKind.Reference) return this.forget(offsets);
    if (kind === TermKind.Repeat) return this.walkRepeat(term, children[0], offsets);
    if (kind === TermKind.Look) return offsets;
    if (isAnchor(term, true)) this.hasStartAnchor = true;
    if (isAnchor(term, true) || isAnchor(term, false)) return offsets & ~1;
    let ends = kind === TermKind.Choice ? 0 : offsets;
    for (let index = 0; index < children.length; index++) {
      ends = kind === TermKind.Choice ? ends | this.walk(children[index], offsets) : this.walk(children[index], ends);
    }
    return ends;
  }

  private walkRepeat({ min, max }: Term, body: Term, offsets: number): number {
    let ends = min === 0 ? offsets : 0;
    for (let count = 1; count <= max && offsets !== 0; count++) {
      // Walking a larger body again would take time that is exponential in the nesting.
      offsets = count === 1 || body.isCharacter ? this.walk(body, offsets) : this.forget(offsets);
      if (count >= min) ends |= offsets;
    }
    return ends;
  }

  /** Anything may come from the lowest of these offsets on. Gives no offsets. */
  private forget(offsets: number): number {
    if (offsets !== 0) this.known = Math.min(this.known, 31 - Math.clz32(offsets & -offsets));
    return 0;
  }
}
