/**
 * The quick pass: one walk over a source that builds no tree. It passes only what has no early error, and gives up on
 * all else, and on some rare things that are valid. This file has its start, and the declarations of modules.
 */
import { Binder, Where } from './check-state';
import { StatementChecker } from './check-statements';
import { UNSURE } from './scanner';
import { Mention, NOTHING_TO_SKIP, Survey, Trait } from './survey';
import { Token, Word } from './tokens';

/** Besides twice the text's length. */
const REREADABLE = 1000;

export class Checker extends StatementChecker {
  private exported = new Set<number | string>();
  /** The local names in lists of exports. */
  private exportedLocals: number[] = [];

  /** Undefined if it is unsure. `where` is what holds at the top level. */
  survey(text: string, where: Where): Survey | undefined {
    this.restart(text, where);
    try {
      this.checkSource();
    } catch (error) {
      if (error !== UNSURE) throw error;
      return undefined;
    } finally {
      this.text = '';
    }
    return this.rows.length === 0
      ? NOTHING_TO_SKIP
      : new Survey(this.rows.copy(), this.mentions.copy(), this.names.texts);
  }

  private restart(text: string, where: Where): void {
    this.text = text;
    this.where = where;
    this.traits = Trait.None;
    this.rows.length = this.mentions.length = this.labels.length = 0;
    this.firstLabel = this.nesting = this.patternSigns = 0;
    this.lastSloppyName = -1;
    this.rereadable = 2 * text.length + REREADABLE;
    this.declaredNames = undefined;
    this.scopes.reset();
  }

  private checkSource(): void {
    this.scopes.openFunction();
    this.begin();
    if (this.allows(Where.Module)) this.checkModule();
    else this.checkBody(0, true);
    if (this.token !== Token.End || this.patternSigns > 0) this.giveUp();
    const { words, length } = this.scopes.mentions;
    for (let at = 0; at < length; at++) if ((words[at] & Mention.Mask) === Mention.Private) this.giveUp();
  }

  private checkModule(): void {
    this.exported = new Set();
    this.exportedLocals = [];
    while (this.token !== Token.End) {
      if (this.token === Token.Export) this.checkExport();
      else if (this.token === Token.Import && !this.isAtImportExpression()) this.checkImport();
      else this.checkListItem();
    }
    for (const name of this.exportedLocals) if (!this.scopes.has(name)) this.giveUp();
  }

  /** Any word, even a reserved one. */
  private takeWord(): number {
    const { name } = this;
    if (this.token > Token.Name) this.giveUp();
    this.next();
    return name;
  }

  private checkFrom(): void {
    if (!this.eatWord(Word.From)) this.giveUp();
    this.checkRequest();
  }

  /** Attributes may come on the next line, and are left to Babel. */
  private checkRequest(): void {
    this.expect(Token.String);
    if (this.token === Token.With) this.giveUp();
    this.endStatement();
  }

  private checkImport(): void {
    this.next();
    if (this.token === Token.String) return this.checkRequest();
    if (this.token === Token.Name) {
      this.declare(this.takeTargetName(), Binder.Lexical);
      if (!this.eat(Token.Comma)) return this.checkFrom();
    }
    if (this.eat(Token.Star)) {
      if (!this.eatWord(Word.As)) this.giveUp();
      this.declare(this.takeTargetName(), Binder.Lexical);
    } else {
      for (this.expect(Token.OpenBrace); !this.eat(Token.CloseBrace); this.separate(Token.CloseBrace)) {
        const { start } = this;
        this.takeWord();
        if (!this.eatWord(Word.As)) this.seek(start);
        this.declare(this.takeTargetName(), Binder.Lexical);
      }
    }
    this.checkFrom();
  }

  private noteExport(name: number | string): void {
    if (this.exported.has(name)) this.giveUp();
    this.exported.add(name);
  }

  private checkExport(): void {
    this.next();
    const { token } = this;
    if (token === Token.OpenBrace) return this.checkExportList();
    if (token === Token.Default) return this.checkDefaultExport();
    if (this.eat(Token.Star)) {
      if (this.eatWord(Word.As)) this.noteExport(this.takeWord());
      return this.checkFrom();
    }
    const isDeclaration = token === Token.Var || token === Token.Let || token === Token.Const || token === Token.Class;
    if (!isDeclaration && !this.isAtFunction()) this.giveUp();
    const names: number[] = (this.declaredNames = []);
    this.checkListItem();
    this.declaredNames = undefined;
    for (const name of names) this.noteExport(name);
  }

  private checkDefaultExport(): void {
    this.noteExport(this.takeWord());
    if (this.token === Token.Class) return this.checkClassDeclaration(true);
    if (this.isAtFunction()) return this.checkFunctionDeclaration(true);
    this.checkAssignment(true);
    this.endStatement();
  }

  /** Of the names that are strings, only the one that `require` looks for is common. */
  private takeExportedName(): number | string {
    if (this.token !== Token.String) return this.takeWord();
    const name = this.stringValue();
    if (name !== 'module.exports') this.giveUp();
    this.next();
    return name;
  }

  private checkExportList(): void {
    const locals: number[] = [];
    for (this.next(); !this.eat(Token.CloseBrace); this.separate(Token.CloseBrace)) {
      const local = this.takeWord();
      locals.push(local);
      this.noteExport(this.eatWord(Word.As) ? this.takeExportedName() : local);
    }
    if (this.isWord(Word.From)) return this.checkFrom();
    for (const local of locals) this.exportedLocals.push(local);
    this.endStatement();
  }
}
