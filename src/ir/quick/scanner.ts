/** Cuts text into tokens, one at a time and with no allocation. The parser says where a pattern or a template is. */
import {
  ASCII_NAME_PARTS,
  Char,
  cook,
  digitValue,
  escapeEnd,
  INVALID,
  isDigit,
  isLineEnd,
  isWideNamePart,
  SMALL,
  unitAt,
} from './characters';
import { extendHash, type NameTable } from './names';
import { Precedence, startsKey, Token, Word } from './tokens';

/** Thrown at anything that is an error, or is too rare to be worth telling from one. Babel then gets the text. */
export const UNSURE = { reason: 'The quick pass is unsure of the text' };

export class Scanner {
  protected text = '';
  protected token = Token.End;
  protected start = 0;
  protected end = 0;
  /** Of the token before. */
  protected lastEnd = 0;
  protected followsLineEnd = false;
  /** The number of a word or a private name. */
  protected name = 0;
  protected operator = '';
  /** Of a binary operator. Any other token has none. */
  protected precedence = Precedence.None;
  /** Of a string. */
  protected hasEscape = false;
  /** Of the last part of a template. */
  protected hasBadEscape = false;

  constructor(protected readonly names: NameTable) {}

  protected giveUp(): never {
    throw UNSURE;
  }

  /** Goes to the first token of a source. */
  protected begin(): void {
    this.seek(this.text.startsWith('#!') ? this.lineEnd(0) : 0);
  }

  /** Goes to the first token from a position on. */
  protected seek(position: number): void {
    this.end = position;
    this.next();
  }

  protected eat(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  protected expect(token: Token): void {
    if (this.token !== token) this.giveUp();
    this.next();
  }

  protected isWord(word: Word): boolean {
    return this.token === Token.Name && this.name === word;
  }

  /** Whether a statement may end here. */
  protected get isAtStatementEnd(): boolean {
    return this.token >= Token.Semicolon || this.token === Token.CloseBrace || this.followsLineEnd;
  }

  protected endStatement(): void {
    if (this.token === Token.Semicolon) this.next();
    else if (!this.isAtStatementEnd) this.giveUp();
  }

  /** The token after this one, or `Token.End` if a line ends between them. */
  protected peekInLine(): Token {
    const { start, lastEnd } = this;
    this.next();
    const token = this.followsLineEnd ? Token.End : this.token;
    this.seek(start);
    this.lastEnd = lastEnd;
    return token;
  }

  protected isAtFunction(): boolean {
    return this.token === Token.Function || (this.isWord(Word.Async) && this.peekInLine() === Token.Function);
  }

  protected isAtImportExpression(): boolean {
    const following = this.peekInLine();
    return following === Token.OpenParenthesis || following === Token.Dot;
  }

  protected eatWord(word: Word): boolean {
    return this.isWord(word) && this.eat(Token.Name);
  }

  /** Passes `static`, unless that is the key. */
  protected eatStatic(): boolean {
    if (!this.isWord(Word.Static)) return false;
    const { start } = this;
    this.next();
    if (startsKey(this.token) || this.token === Token.Star || this.token === Token.OpenBrace) return true;
    this.seek(start);
    return false;
  }

  protected stringValue(): string {
    const raw = this.text.slice(this.start + 1, this.end - 1);
    return this.hasEscape ? cook(raw) : raw;
  }

  protected next(): void {
    const { text } = this;
    let at = (this.lastEnd = this.end);
    this.followsLineEnd = false;
    this.precedence = Precedence.None;
    while (at < text.length) {
      const unit: Char = text.charCodeAt(at);
      if (unit === Char.Space) {
        at++;
      } else if (unit === Char.LineFeed) {
        this.followsLineEnd = true;
        at++;
      } else if (unit > Char.Space && unit <= Char.LastAscii && unit !== Char.Slash) {
        this.start = at;
        return unit > Char.Nine && ASCII_NAME_PARTS[unit] === 1 ? this.scanWord(at, 0) : this.scanOther(unit, at);
      } else {
        const end = this.spaceEnd(unit, at);
        if (end === at) return this.scanOther(unit, (this.start = at));
        at = end;
      }
    }
    this.start = this.end = at;
    this.token = Token.End;
  }

  /** At a dot: passes it and the name after it, which needs no number. False, having done nothing, if that is unusual. */
  protected skipsPlainProperty(): boolean {
    const { text } = this;
    for (let at = this.end; at < text.length; at++) {
      const unit: Char = text.charCodeAt(at);
      if (unit > Char.LastAscii) return false;
      if (ASCII_NAME_PARTS[unit] === 1) continue;
      if (at === this.end) return false;
      this.seek(at);
      return true;
    }
    return false;
  }

  /** At a token that starts with a slash: makes it the whole regular expression, and gives the end of its pattern. */
  protected rescanAsPattern(): number {
    const { text } = this;
    let at = this.start + 1;
    for (let isInClass = false; ; at++) {
      let unit = unitAt(text, at);
      if (unit === Char.Slash && !isInClass) break;
      if (unit === Char.OpenBracket || unit === Char.CloseBracket) isInClass = unit === Char.OpenBracket;
      else if (unit === Char.Backslash) unit = unitAt(text, ++at);
      if (unit === Char.None || isLineEnd(unit)) this.giveUp();
    }
    this.end = at + 1;
    while (ASCII_NAME_PARTS[unitAt(text, this.end) & Char.LastAscii] === 1) this.end++;
    return at;
  }

  /** At a backtick or at the brace after a substitution: extends the token to a `${`, which gives true, or a backtick. */
  protected scanTemplatePart(): boolean {
    const { text } = this;
    this.hasBadEscape = false;
    for (let at = this.end; at < text.length; at++) {
      const unit: Char = text.charCodeAt(at);
      if (unit === Char.Backslash) {
        if (escapeEnd(text, at++) === INVALID) this.hasBadEscape = true;
      } else if (unit === Char.Backtick || (unit === Char.Dollar && unitAt(text, at + 1) === Char.OpenBrace)) {
        this.end = unit === Char.Backtick ? at + 1 : at + 2;
        return unit === Char.Dollar;
      }
    }
    this.giveUp();
  }

  /** The end of the comment or the less usual space at a position. The same position if there is none. */
  private spaceEnd(unit: Char, at: number): number {
    if (unit === Char.Slash) {
      const second = unitAt(this.text, at + 1);
      return second === Char.Slash ? this.lineEnd(at) : second === Char.Star ? this.commentEnd(at + 2) : at;
    }
    if (isLineEnd(unit)) this.followsLineEnd = true;
    else if (unit < Char.Tab || unit > Char.FormFeed)
      return unit === Char.NoBreakSpace || unit === Char.ByteOrderMark ? at + 1 : at;
    return at + 1;
  }

  private lineEnd(start: number): number {
    const { text } = this;
    let at = start;
    for (; at < text.length; at++) {
      const unit: Char = text.charCodeAt(at);
      if ((unit <= Char.CarriageReturn || unit >= Char.LineSeparator) && isLineEnd(unit)) break;
    }
    return at;
  }

  private commentEnd(start: number): number {
    const { text } = this;
    const end = text.indexOf('*/', start);
    if (end < 0) this.giveUp();
    for (let at = start; at < end && !this.followsLineEnd; at++) this.followsLineEnd = isLineEnd(text.charCodeAt(at));
    return end + 2;
  }

  /** `firstHash` is that of what the name has before `from`. */
  private scanWord(from: number, firstHash: number): void {
    const { text } = this;
    let at = from;
    let hash = firstHash;
    for (; at < text.length; at++) {
      const unit: Char = text.charCodeAt(at);
      if (unit <= Char.LastAscii ? ASCII_NAME_PARTS[unit] === 0 : !isWideNamePart(unit, at === from)) break;
      hash = extendHash(hash, unit);
    }
    if (at === from) this.giveUp();
    const name = (this.name = this.names.numberOf(text, this.start, (this.end = at), hash));
    this.token = name < Token.Name ? name : Token.Name;
    if (name === Token.In || name === Token.Instanceof) {
      this.operator = this.names.texts[name];
      this.precedence = Precedence.Relation;
    }
  }

  private scanOther(unit: Char, at: number): void {
    this.end = at + 1;
    switch (unit) {
      case Char.OpenParenthesis:
        return void (this.token = Token.OpenParenthesis);
      case Char.CloseParenthesis:
        return void (this.token = Token.CloseParenthesis);
      case Char.OpenBracket:
        return void (this.token = Token.OpenBracket);
      case Char.CloseBracket:
        return void (this.token = Token.CloseBracket);
      case Char.OpenBrace:
        return void (this.token = Token.OpenBrace);
      case Char.CloseBrace:
        return void (this.token = Token.CloseBrace);
      case Char.Comma:
        return void (this.token = Token.Comma);
      case Char.Semicolon:
        return void (this.token = Token.Semicolon);
      case Char.Colon:
        return void (this.token = Token.Colon);
      case Char.Backtick:
        return void (this.token = Token.Backtick);
      case Char.SingleQuote:
      case Char.DoubleQuote:
        return this.scanString(unit);
      case Char.Dot:
        return this.scanDot(at);
      case Char.Hash:
        if (isDigit(unitAt(this.text, at + 1))) this.giveUp();
        this.scanWord(at + 1, unit);
        return void (this.token = Token.PrivateName);
      default:
        if (isDigit(unit)) return this.scanNumber(at);
        return unit === Char.Dollar || unit > Char.LastAscii ? this.scanWord(at, 0) : this.scanOperator(unit);
    }
  }

  private scanDot(at: number): void {
    const second = unitAt(this.text, at + 1);
    if (isDigit(second)) return this.scanNumber(at);
    this.token = second === Char.Dot && unitAt(this.text, at + 2) === Char.Dot ? Token.Ellipsis : Token.Dot;
    if (this.token === Token.Ellipsis) this.end += 2;
  }

  /** Extends the token by one character, if it is this one. */
  private takes(unit: Char): boolean {
    if (unitAt(this.text, this.end) !== unit) return false;
    this.end++;
    return true;
  }

  private setOperator(token: Token, operator: string, precedence = Precedence.None): void {
    this.token = token;
    this.operator = operator;
    this.precedence = precedence;
  }

  /** One that also has a form that assigns. */
  private setBinary(operator: string, assignment: string, precedence: Precedence, token = Token.Binary): void {
    if (this.takes(Char.Equals)) this.setOperator(Token.CompoundAssign, assignment);
    else this.setOperator(token, operator, precedence);
  }

  private scanOperator(unit: Char): void {
    switch (unit) {
      case Char.Equals:
        if (this.takes(Char.Greater)) return void (this.token = Token.Arrow);
        if (!this.takes(Char.Equals)) return this.setOperator(Token.Assign, '=');
        return this.setOperator(Token.Binary, this.takes(Char.Equals) ? '===' : '==', Precedence.Equality);
      case Char.Exclamation:
        if (!this.takes(Char.Equals)) return this.setOperator(Token.Prefix, '!');
        return this.setOperator(Token.Binary, this.takes(Char.Equals) ? '!==' : '!=', Precedence.Equality);
      case Char.Tilde:
        return this.setOperator(Token.Prefix, '~');
      case Char.Plus:
        return this.takes(unit)
          ? this.setOperator(Token.Update, '++')
          : this.setBinary('+', '+=', Precedence.Sum, Token.Sign);
      case Char.Minus:
        if (!this.takes(unit)) return this.setBinary('-', '-=', Precedence.Sum, Token.Sign);
        // `-->` starts a comment at the start of a line, as `<!--` does anywhere.
        if ((this.followsLineEnd || this.lastEnd === 0) && this.takes(Char.Greater)) this.giveUp();
        return this.setOperator(Token.Update, '--');
      case Char.Star:
        return this.takes(unit)
          ? this.setBinary('**', '**=', Precedence.Power)
          : this.setBinary('*', '*=', Precedence.Product, Token.Star);
      case Char.Slash:
        return this.setBinary('/', '/=', Precedence.Product);
      case Char.Percent:
        return this.setBinary('%', '%=', Precedence.Product);
      case Char.Caret:
        return this.setBinary('^', '^=', Precedence.BitXor);
      case Char.Ampersand:
        return this.takes(unit)
          ? this.setBinary('&&', '&&=', Precedence.And)
          : this.setBinary('&', '&=', Precedence.BitAnd);
      case Char.Bar:
        return this.takes(unit)
          ? this.setBinary('||', '||=', Precedence.Or)
          : this.setBinary('|', '|=', Precedence.BitOr);
      case Char.Question:
        if (this.takes(unit)) return this.setBinary('??', '??=', Precedence.Coalesce);
        this.token =
          !isDigit(unitAt(this.text, this.end + 1)) && this.takes(Char.Dot) ? Token.QuestionDot : Token.Question;
        return;
      case Char.Less:
        if (this.takes(unit)) return this.setBinary('<<', '<<=', Precedence.Shift);
        if (unitAt(this.text, this.end) === Char.Exclamation && this.text.startsWith('--', this.end + 1)) this.giveUp();
        return this.setOperator(Token.Binary, this.takes(Char.Equals) ? '<=' : '<', Precedence.Relation);
      case Char.Greater:
        if (!this.takes(unit))
          return this.setOperator(Token.Binary, this.takes(Char.Equals) ? '>=' : '>', Precedence.Relation);
        return this.takes(unit)
          ? this.setBinary('>>>', '>>>=', Precedence.Shift)
          : this.setBinary('>>', '>>=', Precedence.Shift);
      default:
        this.giveUp();
    }
  }

  private scanString(quote: Char): void {
    const { text } = this;
    this.token = Token.String;
    this.hasEscape = false;
    for (let at = this.end; at < text.length && at !== INVALID;) {
      const unit: Char = text.charCodeAt(at);
      if (unit === quote) return void (this.end = at + 1);
      if (unit === Char.LineFeed || unit === Char.CarriageReturn) break;
      if (unit === Char.Backslash) this.hasEscape = true;
      at = unit === Char.Backslash ? escapeEnd(text, at) : at + 1;
    }
    this.giveUp();
  }

  /** Takes one digit or more, with single underscores between them. */
  private takeDigits(radix: number): void {
    do {
      const from = this.end;
      while (digitValue(unitAt(this.text, this.end)) < radix) this.end++;
      if (this.end === from) this.giveUp();
    } while (this.takes(Char.Underscore));
  }

  private scanNumber(at: number): void {
    const { text } = this;
    const first = unitAt(text, at);
    const letter = first === Char.Zero ? unitAt(text, at + 1) | SMALL : Char.None;
    const radix = letter === Char.X ? 16 : letter === Char.O ? 8 : letter === Char.B ? 2 : 10;
    this.end = radix === 10 ? at : at + 2;
    if (first !== Char.Dot) this.takeDigits(radix);
    if (first === Char.Zero && radix === 10 && this.end > at + 1) this.giveUp();
    this.token = this.takes(Char.N) ? Token.BigInt : Token.Number;
    if (this.token === Token.Number && radix === 10) {
      if (this.takes(Char.Dot) && isDigit(unitAt(text, this.end))) this.takeDigits(radix);
      if ((unitAt(text, this.end) | SMALL) === Char.E) {
        this.end++;
        if (!this.takes(Char.Plus)) this.takes(Char.Minus);
        this.takeDigits(radix);
      }
    }
    if (ASCII_NAME_PARTS[unitAt(text, this.end) & Char.LastAscii] === 1) this.giveUp();
  }
}
