/** Checks expressions. One that turns out to be a pattern or an arrow's parameters is read again as that. */
import { Char } from './characters';
import { LiteralChecker, NO_NAME } from './check-literals';
import { Binder, Form, Where } from './check-state';
import { isPlainlyValidPattern } from './plain-patterns';
import { Mention, Trait } from './survey';
import { Precedence, Token, Word } from './tokens';

export abstract class ExpressionChecker extends LiteralChecker {
  protected abstract checkArrow(allowsIn: boolean): void;
  protected abstract checkFunctionExpression(): void;
  protected abstract checkClass(name: number): void;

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

  /** A primary expression with the members and calls that follow it. */
  protected checkOperand(): Form {
    const form = this.checkPrimary();
    return this.token >= Token.OpenBracket && this.token <= Token.QuestionDot ? this.checkLinks(form, true) : form;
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

  protected checkSimpleTarget(form: Form): void {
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

  protected checkReference(): Form {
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
}
