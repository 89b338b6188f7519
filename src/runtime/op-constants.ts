/** The constants that the library's intrinsics and the compiler's ops exchange. The library gets a generated copy. */

/** What `load` and `store` move. */
export enum Unit {
  I8,
  U8,
  I16,
  U16,
  I32,
  /** These two load any NaN as the canonical one. */
  F32,
  F64,
  /** 32 bits, loaded as a cell. */
  Ref,
  Value,
}

/** What the compiler knows of where a property is. */
export enum Presence {
  Unknown,
  Missing,
  Own,
  Inherited,
}

export enum BigIntOperator {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Exponentiate,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  Negate,
  Not,
  Increment,
  Decrement,
}

/** Which values of one key give objects different shapes. */
export enum Splitting {
  None,
  /** Null and the rest, as the key is added. */
  Nulls,
  /** Each type but the two of numbers, as the key is added or a blank is filled in. */
  Kinds,
  /** Each type, at any store. */
  Types,
}

/** The start of a coroutine's frame, which is Values. An entry for each of its names follows. */
export enum CoroutineField {
  ResumeOffset,
  /** Of the code that is to resume. */
  Owner,
  /** These three are for the `at async` lines of a stack. */
  Callee,
  Promise,
  Position,
  Count,
}
