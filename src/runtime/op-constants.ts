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
