/**
 * The reader gives the tree of a source's top level, or of one function, with the functions inside it skipped. It checks
 * nothing, so it is a fraction of a whole parser. This file has its start, and the declarations of modules.
 */
import type * as t from '@babel/types';
import { StatementReader } from './read-statements';
import { rowOf } from './skipped';
import { Column, NOTHING_TO_SKIP, type Survey } from './survey';
import { Token, Word } from './tokens';

export class Reader extends StatementReader {
  readProgram(text: string, survey: Survey, isModule: boolean, wantedRows: number): t.Program {
    this.open(text, survey, 0, wantedRows);
    this.begin();
    const directives = this.readDirectives();
    const body = this.readStatements();
    this.close();
    return {
      type: 'Program',
      start: 0,
      end: text.length,
      sourceType: isModule ? 'module' : 'script',
      body,
      directives,
    };
  }

  /** Fills in a function that was skipped. */
  readSkipped(text: string, survey: Survey, node: t.Function): void {
    this.open(text, survey, rowOf(node), 0);
    this.seek(survey.read(this.row, Column.Start));
    this.readInterior(node);
    this.close();
  }

  protected readModuleItem(): t.Statement | undefined {
    if (this.token === Token.Export) return this.readExport();
    return this.isAtImportExpression() ? undefined : this.readImport();
  }

  private open(text: string, survey: Survey, row: number, wantedRows: number): void {
    this.text = text;
    this.survey = survey;
    this.row = row;
    this.wantedRows = wantedRows;
  }

  private close(): void {
    this.text = '';
    this.survey = NOTHING_TO_SKIP;
  }

  private readImport(): t.ImportDeclaration {
    const { start } = this;
    const specifiers: t.ImportDeclaration['specifiers'] = [];
    this.next();
    if (this.token !== Token.String) {
      if (this.token === Token.Name) {
        const local = this.readName();
        specifiers.push({ type: 'ImportDefaultSpecifier', start: local.start, end: local.end, local });
        this.eat(Token.Comma);
      }
      const { start: starStart } = this;
      if (this.eat(Token.Star)) {
        this.next();
        specifiers.push({
          type: 'ImportNamespaceSpecifier',
          start: starStart,
          local: this.readName(),
          end: this.lastEnd,
        });
      } else if (this.token === Token.OpenBrace) {
        this.readPairs((imported, local) =>
          specifiers.push({
            type: 'ImportSpecifier',
            start: imported.start,
            end: local.end,
            imported,
            local: local as t.Identifier,
          }),
        );
      }
      this.next();
    }
    const source = this.readString();
    return { type: 'ImportDeclaration', start, end: this.finishStatement(), specifiers, source };
  }

  /** A list in braces, of `a as b` or of `a` for both. */
  private readPairs(add: (first: t.Identifier, second: t.Identifier | t.StringLiteral) => unknown): void {
    for (this.next(); !this.eat(Token.CloseBrace); this.eat(Token.Comma)) {
      const first = this.readName();
      if (!this.eatWord(Word.As)) add(first, first);
      else add(first, this.token === Token.String ? this.readString() : this.readName());
    }
  }

  private readExport(): t.Statement {
    const { start } = this;
    this.next();
    if (this.eat(Token.Default)) {
      const isDeclaration = this.token === Token.Class || this.isAtFunction();
      const declaration = (isDeclaration ? this.readStatement() : this.readAssignment(true)) as t.Expression;
      return {
        type: 'ExportDefaultDeclaration',
        start,
        end: isDeclaration ? this.lastEnd : this.finishStatement(),
        declaration,
      };
    }
    const specifiers: t.ExportNamedDeclaration['specifiers'] = [];
    const { token, start: starStart } = this;
    if (token !== Token.Star && token !== Token.OpenBrace) {
      const declaration = this.readStatement() as t.Declaration;
      return { type: 'ExportNamedDeclaration', start, end: this.lastEnd, declaration, specifiers, source: null };
    }
    if (!this.eat(Token.Star)) {
      this.readPairs((local, exported) =>
        specifiers.push({ type: 'ExportSpecifier', start: local.start, end: exported.end, local, exported }),
      );
    } else if (this.eatWord(Word.As)) {
      specifiers.push({
        type: 'ExportNamespaceSpecifier',
        start: starStart,
        exported: this.readName(),
        end: this.lastEnd,
      });
    }
    const source = this.eatWord(Word.From) ? this.readString() : null;
    const end = this.finishStatement();
    if (token === Token.Star && specifiers.length === 0)
      return { type: 'ExportAllDeclaration', start, end, source: source! };
    return { type: 'ExportNamedDeclaration', start, end, declaration: null, specifiers, source };
  }
}
