/**
 * What the library, the host and the compiler agree on about regular expressions.
 *
 * A pattern's _code cell_ is Bytes with two 32-bit code offsets: its matcher for one-byte subjects, and that for
 * two-byte ones. Each is 0 until it has been compiled. native/patterns.c has a matcher's signature.
 */

/** Of a search. What is unknown to a matcher is left to the host. */
export const Verdict = { No: 0, Yes: 1, Unknown: 2 } as const;

/**
 * The _case table_ serves a backreference that ignores case. Its 16-bit words give each character the first of its cases.
 * For a character `c` below its end, that is `c ^ table[c ^ (table[c >> CASE_BLOCK_SHIFT] << CASE_BLOCK_SHIFT)]`.
 */
export const CASE_BLOCK_SHIFT = 6;
/** No character from here on has cases. */
export const CASED_END = 0x20000;
