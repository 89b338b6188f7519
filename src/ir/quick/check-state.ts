/** What all the parts of the checker share: where it is in the text, what is allowed there, and what it has found. */
import { IntList } from '../int-list';
import type { CheckPattern } from '../patterns';
import { Declarations } from './declarations';
import type { NameTable } from './names';
import { Scanner } from './scanner';
import { Column, Trait } from './survey';
import { Token, Word } from './tokens';

/** What holds at a place. */
export const enum Where {
  Nothing = 0,
  Strict = 1,
  Module = 2,
  MayAwait = 4,
  MayYield = 8,
  MayReturn = 16,
  MayBreak = 32,
  MayContinue = 64,
  HasNewTarget = 128,
  HasHome = 256,
  MayCallSuper = 512,
  InInitialiser = 1024,
  /** What every function takes from the code around it, and what an arrow does. */
  Lexical = Strict | Module,
  OfReceiver = Lexical | HasNewTarget | HasHome | MayCallSuper | InInitialiser,
}

/** All that the checker keeps of an expression. */
export const enum Form {
  Other,
  /** These five can be assigned to. A name's mention is the last one, and an own member is a named one of `this`. */
  Name,
  Member,
  OwnMember,
  PrivateMember,
  OwnPrivateMember,
  /** An optional chain that ends in a private name. */
  PrivateChain,
  Unary,
  Coalescing,
  Logical,
  /** An array or an object, which may turn out to be a pattern. */
  Literal,
  /** From here on they are plain data: the same, a number, and any other primitive. */
  DataLiteral,
  Number,
  Primitive,
}

/** What a pattern does with its names. */
export const enum Binder {
  Assignment,
  Var,
  Lexical,
  Parameter,
}

/** Past this, Babel decides what is nested too deeply. */
const MAX_NESTING = 500;

export abstract class CheckState extends Scanner {
  protected readonly scopes = new Declarations();
  protected readonly rows = new IntList();
  protected readonly mentions = new IntList();
  protected where = Where.Nothing;
  /** Of the innermost function, so far. */
  protected traits = Trait.None;
  /** The number of the last name or `OwnMember` that was read. */
  protected lastName = 0;
  /** How many things have been passed that only a pattern or a list of parameters may have. */
  protected patternSigns = 0;
  /** The position of the last name that strict code reserves. */
  protected lastSloppyName = -1;
  protected nesting = 0;
  /** How much text may still be read twice. Nested patterns and arrows would otherwise take exponential time. */
  protected rereadable = 0;

  constructor(
    names: NameTable,
    protected readonly checkPattern: CheckPattern,
  ) {
    super(names);
  }

  protected allows(what: Where): boolean {
    return (this.where & what) !== 0;
  }

  protected require(what: Where): void {
    if ((this.where & what) === 0) this.giveUp();
  }

  protected requireSloppy(): void {
    if (this.allows(Where.Strict)) this.giveUp();
  }

  protected descend(): void {
    if (++this.nesting > MAX_NESTING) this.giveUp();
  }

  /** Goes back to read an expression as a pattern or an arrow. The counts are as they were at its start. */
  protected rewind(start: number, rows: number, mentions: number, patternSigns: number): void {
    if ((this.rereadable -= this.start - start) < 0) this.giveUp();
    this.rows.length = rows;
    this.scopes.mentions.length = mentions;
    this.patternSigns = patternSigns;
    this.seek(start);
  }

  /** Gives the index of its first column. */
  protected openRow(start: number): number {
    const row = this.rows.extend(Column.Count);
    this.rows.words[row + Column.Start] = start;
    return row;
  }

  protected closeRow(row: number, traits: Trait): void {
    const { words, length } = this.rows;
    words[row + Column.End] = this.lastEnd;
    words[row + Column.Next] = (length / Column.Count) | 0;
    words[row + Column.Traits] = traits;
  }

  /** Passes a name that stands for a variable, and gives its number. */
  protected takeName(): number {
    const { name } = this;
    if (this.token !== Token.Name) this.giveUp();
    if (name <= Word.Static) {
      this.requireSloppy();
      this.lastSloppyName = this.start;
    }
    this.next();
    return name;
  }

  /** The same for one that is declared or assigned. */
  protected takeTargetName(): number {
    if (this.name === Word.Arguments || this.name === Word.Eval) this.giveUp();
    return this.takeName();
  }

  /** Passes a comma, unless the list ends. */
  protected separate(closer: Token): void {
    if (this.token !== closer) this.expect(Token.Comma);
  }
}
