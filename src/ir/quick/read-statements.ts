/** Reads statements and declarations. */
import type * as t from '@babel/types';
import { toPattern } from './read-expressions';
import { FunctionReader } from './read-functions';
import { NO_NODES } from './skipped';
import { Precedence, Token, Word } from './tokens';

export abstract class StatementReader extends FunctionReader {
  /** At `import` or `export`. Undefined for an expression. */
  protected abstract readModuleItem(): t.Statement | undefined;

  protected readDirectives(): t.Directive[] {
    const directives: t.Directive[] = [];
    while (this.token === Token.String) {
      const { start, end } = this;
      const expressionValue = this.stringValue();
      this.next();
      const following = this.token as Token;
      const goesOn =
        this.precedence !== Precedence.None ||
        following === Token.Comma ||
        (following >= Token.OpenBracket && following <= Token.Question && following !== Token.OpenBrace);
      if (goesOn) {
        this.seek(start);
        break;
      }
      this.endStatement();
      const value: t.DirectiveLiteral = {
        type: 'DirectiveLiteral',
        start,
        end,
        value: this.text.slice(start + 1, end - 1),
        extra: { expressionValue },
      };
      directives.push({ type: 'Directive', start, end: this.lastEnd, value });
    }
    return directives;
  }

  protected readFunctionBody(): t.BlockStatement {
    return this.readBlock(true);
  }

  /** Up to a closing brace, the next case or the end. */
  protected readStatements(): t.Statement[] {
    const statements: t.Statement[] = [];
    while (
      this.token < Token.CloseBracket
        ? this.token !== Token.Case && this.token !== Token.Default
        : this.token === Token.Semicolon
    )
      statements.push(this.readStatement());
    return statements;
  }

  protected readStatement(): t.Statement {
    const { token, start } = this;
    switch (token) {
      case Token.OpenBrace:
        return this.readBlock(false);
      case Token.Var:
      case Token.Let:
      case Token.Const: {
        const node = this.readVariables(true);
        node.end = this.finishStatement();
        return node;
      }
      case Token.If:
        return this.readIf();
      case Token.Return:
      case Token.Throw: {
        this.next();
        const argument = this.isAtStatementEnd ? null : this.readExpression(true);
        const type = token === Token.Return ? 'ReturnStatement' : 'ThrowStatement';
        return { type, start, end: this.finishStatement(), argument } as t.Statement;
      }
      case Token.Break:
      case Token.Continue: {
        this.next();
        const label = this.isAtStatementEnd ? null : this.readName();
        return {
          type: token === Token.Break ? 'BreakStatement' : 'ContinueStatement',
          start,
          end: this.finishStatement(),
          label,
        };
      }
      case Token.For:
        return this.readFor();
      case Token.While:
      case Token.With:
        return this.readWhileOrWith();
      case Token.Do:
        return this.readDoWhile();
      case Token.Switch:
        return this.readSwitch();
      case Token.Try:
        return this.readTry();
      case Token.Class:
        return this.readClass('ClassDeclaration') as t.Statement;
      case Token.Debugger:
        this.next();
        return { type: 'DebuggerStatement', start, end: this.finishStatement() };
      case Token.Semicolon:
        return { type: 'EmptyStatement', start, end: this.finishStatement() };
      case Token.Import:
      case Token.Export:
        return this.readModuleItem() ?? this.readExpressionOrLabel();
      default:
        return this.isAtFunction()
          ? (this.readFunction('FunctionDeclaration') as t.Statement)
          : this.readExpressionOrLabel();
    }
  }

  /** Gives its end. */
  protected finishStatement(): number {
    this.endStatement();
    return this.lastEnd;
  }

  private readExpressionOrLabel(): t.Statement {
    const { start } = this;
    const expression = this.readExpression(true);
    if (!this.eat(Token.Colon)) return { type: 'ExpressionStatement', start, end: this.finishStatement(), expression };
    const body = this.readStatement();
    return { type: 'LabeledStatement', start, end: this.lastEnd, label: expression as t.Identifier, body };
  }

  private readBlock(mayHaveDirectives: boolean): t.BlockStatement {
    const { start } = this;
    this.next();
    const directives = mayHaveDirectives && this.token === Token.String ? this.readDirectives() : NO_NODES;
    const body = this.readStatements();
    this.next();
    return { type: 'BlockStatement', start, end: this.lastEnd, body, directives };
  }

  private readVariables(allowsIn: boolean): t.VariableDeclaration {
    const { start } = this;
    const kind = this.names.texts[this.token] as 'var';
    const declarations: t.VariableDeclarator[] = [];
    do {
      this.next();
      const id = this.readBinding();
      const init = this.eat(Token.Assign) ? this.readAssignment(allowsIn) : null;
      declarations.push({ type: 'VariableDeclarator', start: id.start, end: this.lastEnd, id, init });
    } while (this.token === Token.Comma);
    return { type: 'VariableDeclaration', start, end: this.lastEnd, kind, declarations };
  }

  /** A keyword, and an expression in parentheses. */
  private readCondition(): t.Expression {
    this.next();
    this.next();
    const test = this.readExpression(true);
    this.next();
    return test;
  }

  /** A chain of `else if`s takes no stack. */
  private readIf(): t.IfStatement {
    const first = this.readIfWithoutElse();
    let last = first;
    while (this.eat(Token.Else)) {
      const isChained = this.token === Token.If;
      last.alternate = isChained ? this.readIfWithoutElse() : this.readStatement();
      if (!isChained) break;
      last = last.alternate as t.IfStatement;
    }
    for (let node = first; ; node = node.alternate as t.IfStatement) {
      node.end = this.lastEnd;
      if (node === last) return first;
    }
  }

  private readIfWithoutElse(): t.IfStatement {
    const { start } = this;
    const test = this.readCondition();
    return { type: 'IfStatement', start, end: start, test, consequent: this.readStatement(), alternate: null };
  }

  private readWhileOrWith(): t.Statement {
    const { start, token } = this;
    const test = this.readCondition();
    const body = this.readStatement();
    const { lastEnd: end } = this;
    return token === Token.With
      ? { type: 'WithStatement', start, end, object: test, body }
      : { type: 'WhileStatement', start, end, test, body };
  }

  private readDoWhile(): t.DoWhileStatement {
    const { start } = this;
    this.next();
    const body = this.readStatement();
    const test = this.readCondition();
    this.eat(Token.Semicolon);
    return { type: 'DoWhileStatement', start, end: this.lastEnd, test, body };
  }

  private readFor(): t.Statement {
    const { start } = this;
    this.next();
    const isAwaiting = this.eat(Token.Await);
    this.next();
    const { token } = this;
    const isDeclaration = token === Token.Var || token === Token.Let || token === Token.Const;
    const init =
      token === Token.Semicolon ? null : isDeclaration ? this.readVariables(false) : this.readExpression(false);
    if (!this.eat(Token.Semicolon)) {
      const type = this.isWord(Word.Of) ? 'ForOfStatement' : 'ForInStatement';
      this.next();
      const right = this.readExpression(true);
      this.next();
      const body = this.readStatement();
      return { type, start, end: this.lastEnd, left: toPattern(init!), right, body, await: isAwaiting } as t.Statement;
    }
    const test = this.token === Token.Semicolon ? null : this.readExpression(true);
    this.next();
    const update = this.token === Token.CloseParenthesis ? null : this.readExpression(true);
    this.next();
    const body = this.readStatement();
    return { type: 'ForStatement', start, end: this.lastEnd, init, test, update, body };
  }

  private readSwitch(): t.SwitchStatement {
    const { start } = this;
    const discriminant = this.readCondition();
    const cases: t.SwitchCase[] = [];
    for (this.next(); !this.eat(Token.CloseBrace);) {
      const { start: caseStart, token } = this;
      this.next();
      const test = token === Token.Case ? this.readExpression(true) : null;
      this.next();
      const consequent = this.readStatements();
      cases.push({ type: 'SwitchCase', start: caseStart, end: this.lastEnd, test, consequent });
    }
    return { type: 'SwitchStatement', start, end: this.lastEnd, discriminant, cases };
  }

  private readTry(): t.TryStatement {
    const { start } = this;
    this.next();
    const block = this.readBlock(false);
    const handler = this.token === Token.Catch ? this.readCatch() : null;
    const finalizer = this.eat(Token.Finally) ? this.readBlock(false) : null;
    return { type: 'TryStatement', start, end: this.lastEnd, block, handler, finalizer };
  }

  private readCatch(): t.CatchClause {
    const { start } = this;
    this.next();
    const param = this.eat(Token.OpenParenthesis) ? this.readBinding() : null;
    if (param !== null) this.next();
    const body = this.readBlock(false);
    return { type: 'CatchClause', start, end: this.lastEnd, param, body };
  }
}
