/** The kinds of token, and the words that the quick pass knows by number. */

/** A reserved word's token is also its number as a name. `let`, `await` and `yield` count as reserved. */
export const enum Token {
  Await,
  Break,
  Case,
  Catch,
  Class,
  Const,
  Continue,
  Debugger,
  Default,
  Delete,
  Do,
  Else,
  Enum,
  Export,
  Extends,
  False,
  Finally,
  For,
  Function,
  If,
  Import,
  In,
  Instanceof,
  Let,
  New,
  Null,
  Return,
  Super,
  Switch,
  This,
  Throw,
  True,
  Try,
  Typeof,
  Var,
  Void,
  While,
  With,
  Yield,
  Name,
  String,
  Number,
  BigInt,
  PrivateName,
  OpenBracket,
  OpenParenthesis,
  OpenBrace,
  Backtick,
  Dot,
  QuestionDot,
  Ellipsis,
  Question,
  Arrow,
  Assign,
  /** The scanner's `operator` tells these apart. */
  CompoundAssign,
  Update,
  Prefix,
  Sign,
  Star,
  Binary,
  /** No expression starts with any from here on. */
  CloseBracket,
  CloseParenthesis,
  CloseBrace,
  Comma,
  Colon,
  Semicolon,
  End,
}

/** The numbers of the names that are special only in some places. */
export const enum Word {
  /** From here to `Static`, strict code reserves them. */
  Implements = Token.Name,
  Interface,
  Package,
  Private,
  Protected,
  Public,
  Static,
  Arguments,
  Eval,
  Async,
  As,
  Constructor,
  From,
  Get,
  Meta,
  Of,
  Proto,
  Prototype,
  Set,
  Target,
  PrivateConstructor,
}

/** In the order of `Token` and then of `Word`. */
export const WORDS = `await break case catch class const continue debugger default delete do else enum export extends
  false finally for function if import in instanceof let new null return super switch this throw true try typeof var
  void while with yield implements interface package private protected public static arguments eval async as
  constructor from get meta of __proto__ prototype set target #constructor`.split(/\s+/);

export const enum Precedence {
  None,
  Coalesce,
  Or,
  And,
  BitOr,
  BitXor,
  BitAnd,
  Equality,
  Relation,
  Shift,
  Sum,
  Product,
  Power,
}

/** Whether a token can start the key of a property or of a class's member. */
export function startsKey(token: Token): boolean {
  return token <= Token.OpenBracket;
}
