/** Checks statements and declarations. */
import { FunctionChecker } from './check-functions';
import { NO_NAME } from './check-literals';
import { Binder, Form, Where } from './check-state';
import { Trait } from './survey';
import { Token, Word } from './tokens';

const USE_STRICT = 'use strict';

export abstract class StatementChecker extends FunctionChecker {
  /** While an export is being declared: the names. */
  protected declaredNames: number[] | undefined = undefined;
  /** How many `var`s have repeated a catch clause's parameter. */
  private repeatedCatchParameters = 0;

  protected declare(name: number, binder: Binder): void {
    const { scopes } = this;
    if (binder === Binder.Var) {
      if (scopes.blocksVar(name, false)) {
        if (scopes.blocksVar(name, true)) this.giveUp();
        this.repeatedCatchParameters++;
      }
    } else if (scopes.has(name) || (scopes.isCatchBody && scopes.hasJustOutside(name))) {
      this.giveUp();
    }
    if (binder === Binder.Lexical) scopes.declareLexical(name);
    else scopes.declareVar(name);
    if (this.declaredNames !== undefined && scopes.isAtTop) this.declaredNames.push(name);
  }

  protected checkBody(start: number, mayBecomeStrict: boolean): void {
    this.checkDirectives(start, mayBecomeStrict);
    while (this.token !== Token.CloseBrace && this.token !== Token.End) this.checkListItem();
  }

  protected checkDirectives(start: number, mayBecomeStrict: boolean): void {
    while (this.token === Token.String) {
      const { end } = this;
      const isUseStrict =
        end - this.start === USE_STRICT.length + 2 && this.text.startsWith(USE_STRICT, this.start + 1);
      this.checkExpression(true);
      const isDirective = this.lastEnd === end;
      this.endStatement();
      if (!isDirective) return;
      if (isUseStrict && (!mayBecomeStrict || this.lastSloppyName >= start)) this.giveUp();
      if (isUseStrict) this.where |= Where.Strict;
    }
  }

  /** A statement or a declaration. */
  protected checkListItem(): void {
    const { token } = this;
    if (token === Token.Let || token === Token.Const) {
      this.checkVariables(true);
      this.endStatement();
    } else if (token === Token.Class) {
      this.checkClassDeclaration(false);
    } else if (this.isAtFunction()) {
      this.checkFunctionDeclaration(false);
    } else {
      this.checkStatement();
    }
  }

  protected checkClassDeclaration(mayLackName: boolean): void {
    this.next();
    if (mayLackName && this.token !== Token.Name) return this.checkClass(NO_NAME);
    if (this.name <= Word.Static) this.giveUp();
    const name = this.takeTargetName();
    this.declare(name, Binder.Lexical);
    this.checkClass(name);
  }

  protected checkFunctionDeclaration(mayLackName: boolean): void {
    const { start, scopes } = this;
    const modifiers = this.checkFunctionKeywords();
    if (!mayLackName || this.token !== Token.OpenParenthesis) {
      const isLexical = scopes.isInBlock || (scopes.isAtTop && this.allows(Where.Module));
      this.declare(this.takeTargetName(), isLexical ? Binder.Lexical : Binder.Var);
    }
    if (scopes.isInBlock && !this.allows(Where.Strict)) this.traits |= Trait.Eager;
    this.descend();
    this.checkFunction(start, modifiers, Where.Nothing, NO_NAME);
    this.nesting--;
  }

  private checkStatement(): void {
    this.descend();
    switch (this.token) {
      case Token.OpenBrace:
        this.checkBlock(false);
        break;
      case Token.Var:
        this.checkVariables(true);
        this.endStatement();
        break;
      case Token.If:
        this.checkIf();
        break;
      case Token.Return:
      case Token.Throw:
        this.checkExit();
        break;
      case Token.Break:
      case Token.Continue:
        this.checkJump();
        break;
      case Token.For:
        this.checkFor();
        break;
      case Token.While:
        this.checkCondition();
        this.checkLoopBody();
        break;
      case Token.Do:
        this.checkDoWhile();
        break;
      case Token.Switch:
        this.checkSwitch();
        break;
      case Token.Try:
        this.checkTry();
        break;
      case Token.With:
        this.requireSloppy();
        this.checkCondition();
        this.checkStatement();
        break;
      case Token.Debugger:
        this.next();
        this.endStatement();
        break;
      case Token.Semicolon:
        this.next();
        break;
      default:
        this.checkExpressionOrLabel();
    }
    this.nesting--;
  }

  private checkExpressionOrLabel(): void {
    const { token, name } = this;
    if (token === Token.Class || this.isAtFunction()) this.giveUp();
    const form = this.checkExpression(true);
    if (this.token !== Token.Colon || token !== Token.Name || form !== Form.Name) return this.endStatement();
    if (name === Word.Arguments || this.findLabel(name) >= 0) this.giveUp();
    this.scopes.mentions.length--;
    this.next();
    // The number of a loop's label is complemented.
    const following = this.token as Token;
    this.labels.push(following === Token.For || following === Token.While || following === Token.Do ? ~name : name);
    this.checkStatement();
    this.labels.pop();
  }

  private findLabel(name: number): number {
    return Math.max(this.labels.indexOf(name, this.firstLabel), this.labels.indexOf(~name, this.firstLabel));
  }

  private checkBlock(isCatchBody: boolean): void {
    this.scopes.openBlock(isCatchBody);
    this.expect(Token.OpenBrace);
    while (this.token !== Token.CloseBrace) this.checkListItem();
    this.scopes.closeBlock();
    this.next();
  }

  /** Tells whether it is a single declaration with no value that `in` or `of` follows, which needs `allowsIn` off. */
  private checkVariables(allowsIn: boolean): boolean {
    const kind = this.token;
    for (let isFirst = true; isFirst || this.token === Token.Comma; isFirst = false) {
      this.next();
      const needsValue = kind === Token.Const || this.token !== Token.Name;
      this.checkPatternOrName(kind === Token.Var ? Binder.Var : Binder.Lexical);
      if (this.eat(Token.Assign)) this.checkAssignment(allowsIn);
      else if (isFirst && !allowsIn && this.isAtInOrOf()) return true;
      else if (needsValue) this.giveUp();
    }
    return false;
  }

  private isAtInOrOf(): boolean {
    return this.token === Token.In || this.isWord(Word.Of);
  }

  /** A keyword, and an expression in parentheses. */
  private checkCondition(): void {
    this.next();
    this.expect(Token.OpenParenthesis);
    this.checkExpression(true);
    this.expect(Token.CloseParenthesis);
  }

  private checkIf(): void {
    do {
      this.checkCondition();
      this.checkStatement();
      if (!this.eat(Token.Else)) return;
    } while (this.token === Token.If);
    this.checkStatement();
  }

  private checkExit(): void {
    const isReturn = this.token === Token.Return;
    if (isReturn) this.require(Where.MayReturn);
    this.next();
    if (!this.isAtStatementEnd) this.checkExpression(true);
    else if (!isReturn) this.giveUp();
    this.endStatement();
  }

  private checkJump(): void {
    const isBreak = this.token === Token.Break;
    this.next();
    if (this.isAtStatementEnd) {
      this.require(isBreak ? Where.MayBreak : Where.MayContinue);
    } else {
      const label = this.findLabel(this.takeName());
      if (label < 0 || (!isBreak && this.labels[label] >= 0)) this.giveUp();
    }
    this.endStatement();
  }

  private checkLoopBody(): void {
    const { where } = this;
    this.where |= Where.MayBreak | Where.MayContinue;
    this.checkStatement();
    this.where = where;
  }

  private checkDoWhile(): void {
    this.next();
    this.checkLoopBody();
    if (this.token !== Token.While) this.giveUp();
    this.checkCondition();
    this.eat(Token.Semicolon);
  }

  private checkFor(): void {
    this.next();
    const isAwaiting = this.eat(Token.Await);
    if (isAwaiting) this.require(Where.MayAwait);
    this.expect(Token.OpenParenthesis);
    this.scopes.openBlock();
    const { repeatedCatchParameters } = this;
    const isOverValues = this.checkForStart();
    if (isOverValues && this.token === Token.Name) {
      if (this.repeatedCatchParameters !== repeatedCatchParameters) this.giveUp();
      this.next();
      this.checkAssignment(true);
    } else if (isAwaiting) {
      this.giveUp();
    } else if (isOverValues) {
      this.next();
      this.checkExpression(true);
    } else {
      this.expect(Token.Semicolon);
      if (this.token !== Token.Semicolon) this.checkExpression(true);
      this.expect(Token.Semicolon);
      if (this.token !== Token.CloseParenthesis) this.checkExpression(true);
    }
    this.expect(Token.CloseParenthesis);
    this.checkLoopBody();
    this.scopes.closeBlock();
  }

  /** Tells whether `in` or `of` follows. */
  private checkForStart(): boolean {
    const { token, start, patternSigns } = this;
    if (token === Token.Semicolon) return false;
    if (token === Token.Var || token === Token.Let || token === Token.Const) return this.checkVariables(false);
    const rows = this.rows.length;
    const mentions = this.scopes.mentions.length;
    const form = this.checkExpression(false);
    if (!this.isAtInOrOf()) return false;
    this.checkTarget(form, start, rows, mentions, patternSigns);
    if (!this.isAtInOrOf()) this.giveUp();
    return true;
  }

  private checkSwitch(): void {
    const { where } = this;
    this.checkCondition();
    this.expect(Token.OpenBrace);
    this.scopes.openBlock();
    this.where |= Where.MayBreak;
    for (let defaults = 0; !this.eat(Token.CloseBrace);) {
      if (this.eat(Token.Case)) this.checkExpression(true);
      else if (!this.eat(Token.Default) || ++defaults > 1) this.giveUp();
      this.expect(Token.Colon);
      while (this.token !== Token.Case && this.token !== Token.Default && this.token !== Token.CloseBrace)
        this.checkListItem();
    }
    this.where = where;
    this.scopes.closeBlock();
  }

  private checkTry(): void {
    this.next();
    this.checkBlock(false);
    const hasHandler = this.eat(Token.Catch);
    if (hasHandler) {
      this.scopes.openBlock();
      if (this.eat(Token.OpenParenthesis)) {
        if (this.token === Token.Name) this.scopes.declareCatchParameter(this.takeTargetName());
        else this.checkPatternOrName(Binder.Lexical);
        this.expect(Token.CloseParenthesis);
      }
      this.checkBlock(true);
      this.scopes.closeBlock();
    }
    if (this.eat(Token.Finally)) this.checkBlock(false);
    else if (!hasHandler) this.giveUp();
  }
}
