/**
 * The programs that native/patterns.c runs. A program is a series of steps, each of four 32-bit words, and then tables.
 * A step is an op, a table's byte offset from the first step (or 0), and two operands, `a` and `b`. Jumps count steps
 * from the one that makes them. A table has a byte for each Latin-1 unit and then for each `WideUnits`: a `Verdict`.
 */

export const PatternOp = {
  /**
   * Always first. A match starts with a unit of the table, if there is one. `a` is `SearchFlag`s. With `OnlyNearEnd`,
   * a match starts at most `b` units before the end.
   */
  Search: 0,
  Match: 1,
  /** The code unit `a`. */
  Unit: 2,
  Class: 3,
  /** From `a` to `b` units of the table, as many as possible. */
  Repeat: 4,
  /** A Repeat after which nothing could match a unit that it gave back. */
  RepeatAll: 5,
  /** Tries `a` and then `b`. It skips `a` if there is a table and the next unit is not in it. */
  Fork: 6,
  Jump: 7,
  /** Puts the position in register `a`. Group n has registers 2n and 2n + 1. */
  Save: 8,
  /** Unsets register `a`. */
  Forget: 9,
  /** Fails if the position is the one in register `a`, which ends a loop whose body matched nothing. */
  Progress: 10,
  Start: 11,
  End: 12,
  /** The table has the line terminators. */
  LineStart: 13,
  LineEnd: 14,
  /** The table has the word characters. `a` is 1 for `\b` and 0 for `\B`. */
  Boundary: 15,
  /** Runs the steps that follow up to their Match, and goes on at `a`. `b` is 1 if they must match, and 0 if not. */
  Lookahead: 16,
  /** The text of group `a`. */
  Backreference: 17,
} as const;

export const SearchFlag = { OnlyAtStart: 1, FullUnicode: 2, OnlyNearEnd: 4 } as const;

/** The sorts of unit beyond Latin-1 that a class without such units in it can tell apart. */
export const WideUnits = { LineTerminator: 256, Space: 257, Surrogate: 258, Other: 259 } as const;

/** Of a unit, and of a whole search. What is unknown is left to the host. */
export const Verdict = { No: 0, Yes: 1, Unknown: 2 } as const;

export const PatternLimit = { Registers: 64 } as const;
