/** Checks expressions and patterns. One that turns out to be a pattern or an arrow's parameters is read again as that. */
import { MAX_SPELT_ITEMS } from '../lower/descriptions';
import { MAX_DATA_DEPTH, MIN_DATA_VALUES } from '../lower/literal-data';
import { Char } from './characters';
import { Binder, CheckState, Form, Where } from './check-state';
import { isPlainlyValidPattern } from './plain-patterns';
import { Mention, Trait } from './survey';
import { Precedence, startsKey, Token, Word } from './tokens';

/** What comes before the key of a method. */
export const enum Modifier {
  None = 0,
  Async = 1,
  Generator = 2,
  Getter = 4,
  Setter = 8,
}

export const NO_NAME = -1;

export abstract class ExpressionChecker extends CheckState {
  /** How many values the literals have held so far, and how deep the last literal of data is. */
  private valueCount = 0;
  private dataDepth = 0;

  protected abstract checkArrow(allowsIn: boolean): void;
  protected abstract checkFunctionExpression(): void;
  protected abstract checkMethod(modifiers: Modifier, where: Where): void;
  protected abstract checkClass(name: number): void;
  protected abstract declare(name: number, binder: Binder): void;

  protected checkExpression(allowsIn: boolean): Form {
    let form = this.checkAssignment(allowsIn);
    for (; this.token === Token.Comma; form = Form.Other) {
      this.next();
      this.checkAssignment(allowsIn);
    }
    return form;
  }

  protected checkAssignment(allowsIn: boolean): Form {
    if (this.token === Token.Yield) return this.checkYield(allowsIn);
    const { start, patternSigns } = this;
    const rows = this.rows.length;
    const mentions = this.scopes.mentions.length;
    this.descend();
    let form = this.checkUnary();
    if (this.token < Token.CloseBracket)
      form = this.checkAfterOperand(form, allowsIn, start, rows, mentions, patternSigns);
    this.nesting--;
    return form;
  }

  /** Takes what was just read, from a start with these counts, for the target of an assignment. */
  protected checkTarget(form: Form, start: number, rows: number, mentions: number, patternSigns: number): void {
    if (form !== Form.Literal && form !== Form.DataLiteral) return this.checkSimpleTarget(form);
    this.rewind(start, rows, mentions, patternSigns);
    this.checkPatternOrName(Binder.Assignment);
  }

  protected checkPatternOrName(binder: Binder): void {
    if (this.token === Token.OpenBracket || this.token === Token.OpenBrace) {
      this.descend();
      if (this.token === Token.OpenBracket) this.checkArrayPattern(binder);
      else this.checkObjectPattern(binder);
      this.nesting--;
    } else if (binder === Binder.Assignment) {
      this.checkSimpleTarget(this.checkOperand());
    } else {
      this.declare(this.takeTargetName(), binder);
    }
  }

  /** Passes a default value, and tells whether there was one. */
  protected checkDefault(): boolean {
    if (!this.eat(Token.Assign)) return false;
    this.checkAssignment(true);
    return true;
  }

  /** A primary expression with the members and calls that follow it. */
  protected checkOperand(): Form {
    const form = this.checkPrimary();
    return this.token >= Token.OpenBracket && this.token <= Token.QuestionDot ? this.checkLinks(form, true) : form;
  }

  /** Passes `async`, `*`, `get` or `set`, unless that is itself the key. */
  protected checkModifiers(): Modifier {
    if (this.eat(Token.Star)) return Modifier.Generator;
    const { name, start } = this;
    if (this.token !== Token.Name || (name !== Word.Async && name !== Word.Get && name !== Word.Set))
      return Modifier.None;
    this.next();
    if (name !== Word.Async && startsKey(this.token)) return name === Word.Get ? Modifier.Getter : Modifier.Setter;
    if (name === Word.Async && !this.followsLineEnd) {
      if (this.eat(Token.Star)) return Modifier.Async | Modifier.Generator;
      if (startsKey(this.token)) return Modifier.Async;
    }
    this.seek(start);
    return Modifier.None;
  }

  /** Gives the number of a key that is a word, or is a string that spells a special one. */
  protected checkKey(): number {
    let name = this.token <= Token.Name ? this.name : NO_NAME;
    if (this.token === Token.String) {
      const text = this.stringValue();
      if (text === '__proto__') name = Word.Proto;
      else if (text === 'constructor') name = Word.Constructor;
      else if (text === 'prototype') name = Word.Prototype;
    } else if (this.token > Token.BigInt) {
      this.expect(Token.OpenBracket);
      this.checkAssignment(true);
      if (this.token !== Token.CloseBracket) this.giveUp();
    }
    this.next();
    return name;
  }

  private checkAfterOperand(
    first: Form,
    allowsIn: boolean,
    start: number,
    rows: number,
    mentions: number,
    patternSigns: number,
  ): Form {
    const { token } = this;
    const isAsyncArrow =
      token === Token.Name && first === Form.Name && this.lastName === Word.Async && !this.followsLineEnd;
    if (token === Token.Arrow || isAsyncArrow) {
      this.rewind(start, rows, mentions, patternSigns);
      this.checkArrow(allowsIn);
    } else if (token === Token.Assign || token === Token.CompoundAssign) {
      if (token === Token.Assign) this.checkTarget(first, start, rows, mentions, patternSigns);
      else this.checkSimpleTarget(first);
      this.expect(token);
      this.checkAssignment(allowsIn);
    } else {
      const form = this.checkOperators(first, Precedence.None, allowsIn);
      if (!this.eat(Token.Question)) return form;
      this.checkAssignment(true);
      this.expect(Token.Colon);
      this.checkAssignment(allowsIn);
    }
    return Form.Other;
  }

  private checkSimpleTarget(form: Form): void {
    if (form === Form.Name) {
      if (this.lastName === Word.Arguments || this.lastName === Word.Eval) this.giveUp();
      this.scopes.assignLast();
    } else if (form === Form.OwnMember || form === Form.OwnPrivateMember) {
      this.scopes.mention(this.lastName, Mention.Property);
    } else if (form !== Form.Member && form !== Form.PrivateMember) {
      this.giveUp();
    }
  }

  private checkYield(allowsIn: boolean): Form {
    this.require(Where.MayYield);
    this.descend();
    this.next();
    if (!this.followsLineEnd && (this.eat(Token.Star) || this.token < Token.CloseBracket))
      this.checkAssignment(allowsIn);
    this.nesting--;
    return Form.Other;
  }

  /** The binary operators that follow an operand, for as long as they bind more tightly than `outer`. */
  private checkOperators(first: Form, outer: Precedence, allowsIn: boolean): Form {
    let left = first;
    while (this.precedence > outer && (allowsIn || this.token !== Token.In)) {
      const { precedence } = this;
      if (precedence === Precedence.Power && left === Form.Unary) this.giveUp();
      this.descend();
      this.next();
      if (this.token === Token.PrivateName && precedence >= Precedence.Relation) this.giveUp();
      const right = this.checkOperators(
        this.checkUnary(),
        precedence === Precedence.Power ? Precedence.Product : precedence,
        allowsIn,
      );
      this.nesting--;
      const form =
        precedence > Precedence.And ? Form.Other : precedence === Precedence.Coalesce ? Form.Coalescing : Form.Logical;
      const rival = form === Form.Logical ? Form.Coalescing : Form.Logical;
      if (form !== Form.Other && (left === rival || right === rival)) this.giveUp();
      left = form;
    }
    return left;
  }

  private checkUnary(): Form {
    const { token } = this;
    if (token !== Token.Name) {
      if (token === Token.PrivateName) return this.checkBrandTest();
      const isWord = token === Token.Typeof || token === Token.Void || token === Token.Delete || token === Token.Await;
      if (isWord || (token >= Token.Update && token <= Token.Sign)) return this.checkPrefixed(token);
    }
    const form = this.checkOperand();
    if (this.token !== Token.Update || this.followsLineEnd) return form;
    this.checkSimpleTarget(form);
    this.next();
    return Form.Other;
  }

  /** The left side of `#name in object`. */
  private checkBrandTest(): Form {
    this.scopes.mention(this.name, Mention.Private);
    this.next();
    if (this.token !== Token.In) this.giveUp();
    return Form.Other;
  }

  private checkPrefixed(token: Token): Form {
    const isMinus = token === Token.Sign && this.operator === '-';
    if (token === Token.Await) this.require(Where.MayAwait);
    this.descend();
    this.next();
    if (this.token === Token.PrivateName) this.giveUp();
    const form = this.checkUnary();
    this.nesting--;
    if (token === Token.Update) {
      this.checkSimpleTarget(form);
      return Form.Other;
    }
    if (token === Token.Delete && form === Form.Name) this.requireSloppy();
    if (token === Token.Delete && form >= Form.PrivateMember && form <= Form.PrivateChain) this.giveUp();
    return isMinus && form === Form.Number && this.precedence === Precedence.None ? Form.Primitive : Form.Unary;
  }

  private checkLinks(first: Form, allowsCalls: boolean): Form {
    let isChain = false;
    for (let form = first; ;) {
      switch (this.token) {
        case Token.Dot:
          form = this.skipsPlainProperty() ? Form.Member : this.checkProperty();
          break;
        case Token.OpenBracket:
          this.next();
          this.checkExpression(true);
          this.expect(Token.CloseBracket);
          form = Form.Member;
          break;
        case Token.OpenParenthesis:
          if (!allowsCalls) return form;
          this.checkArguments();
          form = Form.Other;
          break;
        case Token.QuestionDot:
          if (!allowsCalls) this.giveUp();
          isChain = true;
          form = this.checkOptionalLink();
          break;
        case Token.Backtick:
          if (isChain) this.giveUp();
          form = this.checkTemplate(true);
          break;
        default:
          return !isChain ? form : form === Form.PrivateMember ? Form.PrivateChain : Form.Other;
      }
    }
  }

  private checkOptionalLink(): Form {
    this.next();
    return this.token === Token.OpenParenthesis || this.token === Token.OpenBracket
      ? Form.Other
      : this.checkPropertyName();
  }

  /** At a dot. */
  private checkProperty(): Form {
    this.next();
    return this.checkPropertyName();
  }

  private checkPropertyName(): Form {
    const isPrivate = this.token === Token.PrivateName;
    if (isPrivate) this.scopes.mention(this.name, Mention.Private);
    else if (this.token > Token.Name) this.giveUp();
    this.lastName = this.name;
    this.next();
    return isPrivate ? Form.PrivateMember : Form.Member;
  }

  private checkArguments(): void {
    for (this.next(); this.token !== Token.CloseParenthesis; this.separate(Token.CloseParenthesis)) {
      if (this.token === Token.Ellipsis) this.next();
      this.checkAssignment(true);
    }
    this.next();
  }

  private checkPrimary(): Form {
    switch (this.token) {
      case Token.Name:
        return this.checkReference();
      case Token.Number:
        this.next();
        return Form.Number;
      case Token.String:
      case Token.Null:
      case Token.True:
      case Token.False:
        this.next();
        return Form.Primitive;
      case Token.This:
        return this.checkThis();
      case Token.OpenParenthesis:
        return this.checkParentheses();
      case Token.OpenBracket:
      case Token.OpenBrace:
        return this.checkLiteral();
      case Token.Backtick:
        return this.checkTemplate(false);
      case Token.Function:
        this.checkFunctionExpression();
        break;
      case Token.Class:
        this.next();
        this.checkClass(NO_NAME);
        break;
      case Token.New:
        this.checkNew();
        break;
      case Token.Super:
        return this.checkSuper();
      case Token.Import:
        this.checkImportExpression();
        break;
      case Token.BigInt:
        this.next();
        break;
      default:
        this.checkRegExp();
    }
    return Form.Other;
  }

  private checkReference(): Form {
    const { name } = this;
    if (name === Word.Async && this.peekInLine() === Token.Function) {
      this.checkFunctionExpression();
      return Form.Other;
    }
    this.lastName = this.takeName();
    if (name === Word.Arguments) {
      if (this.allows(Where.InInitialiser)) this.giveUp();
      this.traits |= Trait.LeansOnReceiver;
      return Form.Name;
    }
    if (name === Word.Eval) this.traits |= Trait.Eager;
    this.scopes.mention(name, Mention.Read);
    return Form.Name;
  }

  private checkThis(): Form {
    this.traits |= Trait.UsesThis;
    this.next();
    if (this.token !== Token.Dot) return Form.Other;
    return this.checkProperty() === Form.Member ? Form.OwnMember : Form.OwnPrivateMember;
  }

  private checkSuper(): Form {
    this.traits |= Trait.LeansOnReceiver;
    this.next();
    if (this.token === Token.OpenParenthesis) {
      this.require(Where.MayCallSuper);
      return Form.Other;
    }
    this.require(Where.HasHome);
    this.traits |= Trait.UsesSuper;
    if (this.token === Token.OpenBracket) return Form.Other;
    if (this.token !== Token.Dot || this.checkProperty() !== Form.Member) this.giveUp();
    return Form.Member;
  }

  private checkNew(): void {
    this.next();
    if (this.eat(Token.Dot)) {
      if (!this.isWord(Word.Target)) this.giveUp();
      this.require(Where.HasNewTarget);
      this.traits |= Trait.LeansOnReceiver;
      return this.next();
    }
    if (this.token === Token.Import || this.token === Token.Super) this.giveUp();
    this.descend();
    this.checkLinks(this.checkPrimary(), false);
    this.nesting--;
    if (this.token === Token.OpenParenthesis) this.checkArguments();
  }

  private checkImportExpression(): void {
    this.next();
    if (this.eat(Token.Dot)) {
      if (!this.isWord(Word.Meta)) this.giveUp();
      this.require(Where.Module);
      return this.next();
    }
    this.expect(Token.OpenParenthesis);
    this.checkAssignment(true);
    if (this.eat(Token.Comma)) this.checkAssignment(true);
    this.expect(Token.CloseParenthesis);
  }

  private checkRegExp(): void {
    const { text, start } = this;
    if (this.token === Token.End || text.charCodeAt(start) !== Char.Slash) this.giveUp();
    const patternEnd = this.rescanAsPattern();
    const flags = text.slice(patternEnd + 1, this.end);
    const isValid =
      isPlainlyValidPattern(text, start + 1, patternEnd, flags) ||
      this.checkPattern(text.slice(start + 1, patternEnd), flags) === undefined;
    if (!isValid) this.giveUp();
    this.next();
  }

  private checkTemplate(isTagged: boolean): Form {
    for (;;) {
      const goesOn = this.scanTemplatePart();
      if (this.hasBadEscape && !isTagged) this.giveUp();
      this.next();
      if (!goesOn) return Form.Other;
      this.checkExpression(true);
      if (this.token !== Token.CloseBrace) this.giveUp();
    }
  }

  private checkParentheses(): Form {
    let form = Form.Other;
    let count = 0;
    this.next();
    do {
      if (this.token === Token.CloseParenthesis || this.token === Token.Ellipsis) this.patternSigns++;
      if (this.token === Token.CloseParenthesis) break;
      this.eat(Token.Ellipsis);
      form = this.checkAssignment(true);
      count++;
    } while (this.eat(Token.Comma));
    this.expect(Token.CloseParenthesis);
    return count === 1 && form <= Form.PrivateChain ? form : Form.Other;
  }

  /** An array or an object. One of plain data that lowering would not compile gets a row, in place of those within it. */
  private checkLiteral(): Form {
    const { start, valueCount } = this;
    const rows = this.rows.length;
    const isArray = this.token === Token.OpenBracket;
    const closer = isArray ? Token.CloseBracket : Token.CloseBrace;
    let isData = true;
    let depth = 0;
    let count = 0;
    const prototypes = { count: 0 };
    for (this.next(); this.token !== closer; this.separate(closer), count++) {
      const form = isArray ? this.checkElement() : this.checkMember(prototypes);
      if (form < Form.DataLiteral) isData = false;
      else depth = Math.max(depth, form === Form.DataLiteral ? this.dataDepth + 1 : 1);
    }
    this.next();
    if (!isData || depth > MAX_DATA_DEPTH) return Form.Literal;
    this.dataDepth = depth;
    this.valueCount = (this.valueCount + count) | 0;
    // An error message may spell out a shorter one.
    if (count > MAX_SPELT_ITEMS && ((this.valueCount - valueCount) | 0) + 1 >= MIN_DATA_VALUES) {
      this.rows.length = rows;
      this.closeRow(this.openRow(start), Trait.Data);
    }
    return Form.DataLiteral;
  }

  private checkElement(): Form {
    if (this.token === Token.Comma) return Form.Other;
    const isSpread = this.eat(Token.Ellipsis);
    const form = this.checkAssignment(true);
    return isSpread ? Form.Other : form;
  }

  /** Of an object. It counts the members that set the prototype. */
  private checkMember(prototypes: { count: number }): Form {
    if (this.token === Token.Ellipsis) return this.checkElement();
    const modifiers = this.checkModifiers();
    const { token, start } = this;
    const name = this.checkKey();
    if (modifiers !== Modifier.None || this.token === Token.OpenParenthesis) {
      this.checkMethod(modifiers, Where.HasHome);
    } else if (this.eat(Token.Colon)) {
      if (name === Word.Proto && prototypes.count++ > 0) this.patternSigns++;
      const form = this.checkAssignment(true);
      if (name !== Word.Proto && token !== Token.OpenBracket) return form;
    } else {
      this.seek(start);
      if (token !== Token.Name || this.checkReference() !== Form.Name) this.giveUp();
      if (this.checkDefault()) this.patternSigns++;
    }
    return Form.Other;
  }

  private checkArrayPattern(binder: Binder): void {
    for (this.next(); this.token !== Token.CloseBracket; this.separate(Token.CloseBracket)) {
      if (this.token === Token.Comma) continue;
      const isRest = this.eat(Token.Ellipsis);
      this.checkPatternOrName(binder);
      if (isRest) break;
      this.checkDefault();
    }
    this.expect(Token.CloseBracket);
  }

  private checkObjectPattern(binder: Binder): void {
    for (this.next(); this.token !== Token.CloseBrace; this.separate(Token.CloseBrace)) {
      const isRest = this.eat(Token.Ellipsis);
      const { token, start } = this;
      if (!isRest) this.checkKey();
      if (isRest || !this.eat(Token.Colon)) {
        const following = this.token;
        if (token !== Token.Name || (!isRest && following !== Token.Assign && following < Token.CloseBracket))
          this.giveUp();
        this.seek(start);
      }
      this.checkPatternOrName(binder);
      if (isRest) break;
      this.checkDefault();
    }
    this.expect(Token.CloseBrace);
  }
}
