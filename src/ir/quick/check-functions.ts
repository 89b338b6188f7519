/** Checks functions and classes, and gives each function its row. */
import { ExpressionChecker } from './check-expressions';
import { Modifier, NO_NAME } from './check-literals';
import { Binder, Where } from './check-state';
import { Column, Mention, Trait } from './survey';
import { Token, Word } from './tokens';

/** How a private name has been declared: as a getter, a setter or both, and perhaps as static. */
const WHOLE_MEMBER = Modifier.Getter | Modifier.Setter;
const STATIC_MEMBER = 16;

export abstract class FunctionChecker extends ExpressionChecker {
  /** The labels of the innermost function start here. */
  protected firstLabel = 0;
  protected readonly labels: number[] = [];
  /** Of the parameters that were read last. */
  private parameterCount = 0;
  private hasSimpleParameters = true;
  private hasRestParameter = false;

  /** Up to a closing brace or the end. Whatever lies from `start` on must suit a "use strict" among them. */
  protected abstract checkBody(start: number, mayBecomeStrict: boolean): void;

  protected checkFunctionExpression(): void {
    const { start } = this;
    const modifiers = this.checkFunctionKeywords();
    const self = this.token === Token.OpenParenthesis ? NO_NAME : this.takeTargetName();
    this.checkFunction(start, modifiers, Where.Nothing, self);
  }

  protected checkFunctionKeywords(): Modifier {
    const modifiers = this.eat(Token.Name) ? Modifier.Async : Modifier.None;
    this.next();
    return this.eat(Token.Star) ? modifiers | Modifier.Generator : modifiers;
  }

  protected checkMethod(modifiers: Modifier, where: Where): void {
    this.checkFunction(this.start, modifiers, where, NO_NAME);
  }

  /** From its parameters on. `start` comes before its name. */
  protected checkFunction(start: number, modifiers: Modifier, where: Where, self: number): void {
    const { where: outer, traits, firstLabel } = this;
    const firstMention = this.scopes.mentions.length;
    const row = this.openRow(this.start);
    this.enter((outer & Where.Lexical) | Where.HasNewTarget | where);
    this.checkParameters(row);
    const count = modifiers === Modifier.Getter ? 0 : 1;
    if (modifiers >= Modifier.Getter && (this.parameterCount !== count || this.hasRestParameter)) this.giveUp();
    this.checkBracedBody(start, modifiers);
    this.finishRow(row, firstMention, self);
    this.scopes.dropProperties(firstMention);
    this.leave(outer, traits | (this.traits & Trait.Eager), firstLabel);
  }

  protected checkArrow(allowsIn: boolean): void {
    const { where: outer, traits, firstLabel, start } = this;
    const firstMention = this.scopes.mentions.length;
    const row = this.openRow(start);
    const isAsync = this.isWord(Word.Async) && this.peekInLine() !== Token.Arrow;
    if (isAsync) this.next();
    if (isAsync && this.followsLineEnd) this.giveUp();
    this.enter(outer & Where.OfReceiver);
    if (this.token === Token.Name) {
      this.declare(this.takeTargetName(), Binder.Parameter);
      this.rows.words[row + Column.Length] = 1;
      this.hasSimpleParameters = true;
    } else {
      this.checkParameters(row);
    }
    if (this.followsLineEnd) this.giveUp();
    this.expect(Token.Arrow);
    if (isAsync) this.where |= Where.MayAwait;
    if (this.token === Token.OpenBrace) this.checkBracedBody(start, Modifier.None);
    else this.checkAssignment(allowsIn);
    const inner = this.traits;
    this.traits |= Trait.Arrow | (isAsync ? Trait.Async : Trait.None);
    this.finishRow(row, firstMention, NO_NAME);
    this.leave(outer, traits | inner, firstLabel);
  }

  /** After `class`. A declaration has passed its name too. */
  protected checkClass(declaredName: number): void {
    const { where, scopes } = this;
    this.descend();
    this.where |= Where.Strict;
    const name = declaredName === NO_NAME && this.token === Token.Name ? this.takeTargetName() : declaredName;
    scopes.openBlock();
    if (name !== NO_NAME) scopes.declareLexical(name);
    const isDerived = this.eat(Token.Extends);
    if (isDerived) this.checkOperand();
    scopes.openBlock();
    this.expect(Token.OpenBrace);
    const privateNames = new Map<number, number>();
    let constructors = 0;
    while (!this.eat(Token.CloseBrace)) {
      if (!this.eat(Token.Semicolon) && this.checkClassMember(isDerived, privateNames) && ++constructors > 1)
        this.giveUp();
    }
    scopes.closeBlock();
    scopes.closeBlock();
    this.where = where;
    this.nesting--;
  }

  private enter(where: Where): void {
    this.scopes.openFunction();
    this.where = where;
    this.traits = Trait.None;
    this.firstLabel = this.labels.length;
  }

  private leave(where: Where, traits: Trait, firstLabel: number): void {
    this.where = where;
    this.traits = traits;
    this.firstLabel = firstLabel;
  }

  private checkParameters(row: number): void {
    let count = 0;
    let length = -1;
    let isSimple = true;
    let isRest = false;
    for (
      this.expect(Token.OpenParenthesis);
      this.token !== Token.CloseParenthesis;
      this.separate(Token.CloseParenthesis)
    ) {
      if (this.token !== Token.Name) isSimple = false;
      isRest = this.eat(Token.Ellipsis);
      this.checkPatternOrName(Binder.Parameter);
      if ((isRest || this.checkDefault()) && length < 0) length = count;
      count++;
      if (isRest) break;
    }
    this.expect(Token.CloseParenthesis);
    this.scopes.endParameters();
    this.rows.words[row + Column.Length] = length < 0 ? count : length;
    this.parameterCount = count;
    this.hasSimpleParameters = isSimple && length < 0;
    this.hasRestParameter = isRest;
  }

  private checkBracedBody(start: number, modifiers: Modifier): void {
    this.where |= Where.MayReturn;
    if (modifiers & Modifier.Async) this.where |= Where.MayAwait;
    if (modifiers & Modifier.Generator) this.where |= Where.MayYield;
    this.expect(Token.OpenBrace);
    this.checkBody(start, this.hasSimpleParameters);
    this.expect(Token.CloseBrace);
  }

  private finishRow(row: number, firstMention: number, self: number): void {
    const { mentions, scopes } = this;
    scopes.closeFunction(firstMention, self);
    this.closeRow(row, this.traits | (this.allows(Where.Strict) ? Trait.Strict : Trait.None));
    this.rows.words[row + Column.MentionsStart] = mentions.length;
    const { words, length } = scopes.mentions;
    for (let at = firstMention; at < length; at++)
      if ((words[at] & Mention.Mask) !== Mention.Private) mentions.push(words[at]);
    this.rows.words[row + Column.MentionsEnd] = mentions.length;
  }

  /** Tells whether it is the constructor. */
  private checkClassMember(isDerived: boolean, privateNames: Map<number, number>): boolean {
    const isStatic = this.eatStatic();
    if (isStatic && this.token === Token.OpenBrace) {
      this.checkInitialiser();
      return false;
    }
    const modifiers = this.checkModifiers();
    const name =
      this.token === Token.PrivateName ? this.declarePrivateName(privateNames, modifiers, isStatic) : this.checkKey();
    const isMethod = modifiers !== Modifier.None || this.token === Token.OpenParenthesis;
    const isConstructor = name === Word.Constructor && !(isStatic && isMethod);
    if ((isStatic && name === Word.Prototype) || (isConstructor && (!isMethod || modifiers !== Modifier.None)))
      this.giveUp();
    if (isMethod) {
      this.checkMethod(modifiers, isConstructor && isDerived ? Where.HasHome | Where.MayCallSuper : Where.HasHome);
    } else {
      if (this.token === Token.Assign) this.checkInitialiser();
      this.endStatement();
    }
    return isConstructor;
  }

  private declarePrivateName(declared: Map<number, number>, modifiers: Modifier, isStatic: boolean): number {
    const { name } = this;
    const part = (modifiers & WHOLE_MEMBER || WHOLE_MEMBER) | (isStatic ? STATIC_MEMBER : 0);
    const earlier = declared.get(name);
    if (name === Word.PrivateConstructor || (earlier !== undefined && (earlier ^ part) !== WHOLE_MEMBER)) this.giveUp();
    declared.set(name, (earlier ?? 0) | part);
    this.scopes.declareLexical(name);
    this.next();
    return NO_NAME;
  }

  /** A field's value or a static block. It is a method without a row, since it is parsed with its class. */
  private checkInitialiser(): void {
    const { where, traits, firstLabel, start } = this;
    const firstMention = this.scopes.mentions.length;
    this.enter((where & Where.Lexical) | Where.HasNewTarget | Where.HasHome | Where.InInitialiser);
    if (!this.checkDefault()) {
      this.next();
      if (this.token === Token.String) this.giveUp();
      this.checkBody(start, false);
      this.expect(Token.CloseBrace);
    }
    this.scopes.closeFunction(firstMention, NO_NAME);
    this.scopes.dropProperties(firstMention);
    this.leave(where, traits | (this.traits & Trait.Eager), firstLabel);
  }
}
