/**
 * What the library, the host and the compiler agree on about regular expressions.
 *
 * A pattern's _code cell_ is Bytes with two 32-bit code offsets: its matcher for one-byte subjects, and that for
 * two-byte ones. Each is 0 until it has been compiled. native/patterns.c has a matcher's signature.
 */

/** Of a search. What is unknown to a matcher is left to the host. */
export const Verdict = { No: 0, Yes: 1, Unknown: 2 } as const;

/**
 * A question with no atom asks for the _case table_, whose 16-bit words give each character the first of its cases.
 * For a character `c` below its end, that is `c ^ table[c ^ (table[c >> CASE_BLOCK_SHIFT] << CASE_BLOCK_SHIFT)]`.
 */
export const CASE_BLOCK_SHIFT = 6;
/** No character from here on has cases. */
export const CASED_END = 0x20000;

/** The compiler has no Unicode tables, so it asks the host's RegExp what a class, an escape or a letter matches. */
export interface ClassQuestion {
  /** The same for questions that are the same. */
  readonly key: string;
  readonly atom: string | undefined;
  readonly flags: string;
  /** The highest code point that a subject can have. */
  readonly limit: number;
  /** The strings of the atom's `\q{…}`, as code points. */
  readonly strings: readonly (readonly number[])[];
}

export interface ClassAnswer {
  /** The start of each range of code points, and one past its end, in order. Or the case table. */
  readonly bounds: readonly number[];
  /** Those of the question's strings that the atom matches. */
  readonly strings: readonly (readonly number[])[];
}
