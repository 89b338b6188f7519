/**
 * Finds the choices that never need to be taken back. If the next unit rules out all ways but one, or what follows
 * cannot fail, then the matcher keeps nothing for a second try. Most everyday patterns are left with none.
 */
import { ANYTHING, NOTHING, overlaps, type CharSet } from './sets';
import { eitherOf, nextUnits, TermKind, type Term } from './tree';

/** Fills in a term and all below it, for what follows it. */
export function plan(term: Term, follow: CharSet, isFinal: boolean): void {
  const { kind, children } = term;
  term.follow = follow;
  term.isFinal = isFinal;
  if (kind === TermKind.Look) {
    plan(children[0], ANYTHING, true);
  } else if (kind === TermKind.Repeat) {
    planRepeat(term, children[0]);
  } else if (kind === TermKind.Choice) {
    let later = NOTHING;
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      const next = nextUnits(child, follow);
      plan(child, follow, isFinal);
      child.isExclusive = !overlaps(next, later);
      term.backtracks ||= !isFinal && (child.backtracks || !child.isExclusive);
      later = eitherOf(later, next);
    }
  } else {
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      plan(child, follow, isFinal);
      term.backtracks ||= child.backtracks;
      follow = nextUnits(child, follow);
      isFinal &&= child.neverFails;
    }
  }
}

function planRepeat(term: Term, body: Term): void {
  const hasOneCount = term.min === term.max || !overlaps(body.first, term.follow);
  plan(body, term.max > 1 ? eitherOf(nextUnits(body, term.follow), term.follow) : term.follow, false);
  if (body.isCharacter) term.backtracks = !hasOneCount && (term.isLazy || !term.isFinal);
  else term.backtracks = !hasOneCount || body.backtracks || body.minLength === 0;
}
