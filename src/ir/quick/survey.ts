/** What the quick pass finds in a source: a row for each function and each large literal of data, in the text's order. */

export const enum Column {
  /** Of an arrow or a literal. For any other function it is the parenthesis before the parameters. */
  Start,
  End,
  /** The first row that does not lie within this one. */
  Next,
  Traits,
  /** A function's `length`. */
  Length,
  /** Where its mentions are. */
  MentionsStart,
  MentionsEnd,
  Count,
}

export const enum Trait {
  None = 0,
  Data = 1,
  Strict = 2,
  Async = 4,
  UsesThis = 8,
  UsesSuper = 16,
  /** It has `arguments`, `new.target` or `super`. An arrow that does is parsed with the code around it. */
  LeansOnReceiver = 32,
  /**
   * It has `eval`, or a function in a block of sloppy code, so its free names cannot be told from its text alone. It is
   * parsed with the code around it, and so is that code.
   */
  Eager = 64,
  Arrow = 128,
}

/** How a function mentions a name. A mention is the name's number, shifted, and one of these. */
export const enum Mention {
  /** These two are of a name that it does not declare. */
  Read,
  Assign,
  /** It assigns to this property of `this`. */
  Property,
  Private,
  Mask = 3,
  Shift = 2,
}

/** The rows and the mentions have only int32s, so the collector need not read them. */
export class Survey {
  constructor(
    private readonly rows: Int32Array,
    readonly mentions: Int32Array,
    /** By number. */
    readonly names: readonly string[],
  ) {}

  get rowCount(): number {
    return this.rows.length / Column.Count;
  }

  read(row: number, column: Column): number {
    return this.rows[row * Column.Count + column];
  }

  /** Whether a row starts at a position. It may be the row after the last. */
  startsAt(row: number, position: number): boolean {
    return row * Column.Count < this.rows.length && this.read(row, Column.Start) === position;
  }

  has(row: number, trait: Trait): boolean {
    return (this.read(row, Column.Traits) & trait) !== 0;
  }
}

export const NOTHING_TO_SKIP = new Survey(new Int32Array(), new Int32Array(), []);
