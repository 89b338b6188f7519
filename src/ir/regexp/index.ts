/** The front end for regular expressions: from a pattern's source to a tree that says what needs backtracking. */
export { PatternParser, type PatternSource } from './parser';
export { plan } from './plan';
export type * from './questions';
export * from './sets';
export { endsAtEnd, leadingRun, Prefix } from './starts';
export { nextUnits, TermKind, UNBOUNDED, type Term } from './tree';
