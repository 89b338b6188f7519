/** The compiler has no Unicode tables, so it asks the host's RegExp what a class, an escape or a letter matches. */

export interface ClassQuestion {
  /** The same for questions that are the same. */
  readonly key: string;
  /** Without one, it asks for the case table of src/runtime/pattern-format.ts. */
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

export type Ask = (question: ClassQuestion) => ClassAnswer;
