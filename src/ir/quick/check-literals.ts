/** Checks array and object literals, and the patterns that look like them. */
import { MAX_SPELT_ITEMS } from '../lower/descriptions';
import { MAX_DATA_DEPTH, MIN_DATA_VALUES } from '../lower/literal-data';
import { Binder, CheckState, Form, Where } from './check-state';
import { Trait } from './survey';
import { startsKey, Token, Word } from './tokens';

/** What comes before the key of a method. */
export const enum Modifier {
  None = 0,
  Async = 1,
  Generator = 2,
  Getter = 4,
  Setter = 8,
}

export const NO_NAME = -1;

export abstract class LiteralChecker extends CheckState {
  /** How many values the literals have held so far, and how deep the last literal of data is. */
  private valueCount = 0;
  private dataDepth = 0;

  protected abstract checkAssignment(allowsIn: boolean): Form;
  protected abstract checkOperand(): Form;
  protected abstract checkReference(): Form;
  protected abstract checkSimpleTarget(form: Form): void;
  protected abstract checkMethod(modifiers: Modifier, where: Where): void;
  protected abstract declare(name: number, binder: Binder): void;

  protected checkPatternOrName(binder: Binder): void {
    const isBracketed = this.token === Token.OpenBracket || this.token === Token.OpenBrace;
    if (isBracketed && !(binder === Binder.Assignment && this.isAtMemberOfLiteral())) {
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
  /** An array or an object. One of plain data that lowering would not compile gets a row, in place of those within it. */
  protected checkLiteral(): Form {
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

  /** As in `[{ set value(x) {} }.value] = list`, which is how TypeScript assigns to a private field. */
  private isAtMemberOfLiteral(): boolean {
    const { start, patternSigns } = this;
    const [rows, mentions] = [this.rows.length, this.scopes.mentions.length];
    this.checkLiteral();
    const hasMember = this.token === Token.Dot;
    this.rewind(start, rows, mentions, patternSigns);
    return hasMember;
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
