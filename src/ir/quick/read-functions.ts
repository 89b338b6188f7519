/** Reads classes, and the heads of functions. The rest of a function is skipped, by its row, until it is called. */
import type * as t from '@babel/types';
import { keyText } from '../syntax';
import { ExpressionReader, toPattern, type MethodHead } from './read-expressions';
import { NO_NODES, NO_ROW, SKIPPED_BODY } from './skipped';
import { Column, Trait } from './survey';
import { Token } from './tokens';

type Skippable<Node> = Node & { row: number };

export abstract class FunctionReader extends ExpressionReader {
  /** The first so many rows are of functions that are read at once. */
  protected wantedRows = 0;

  protected abstract readFunctionBody(): t.BlockStatement;
  protected abstract readStatements(): t.Statement[];

  /** Gives a function its parameters and its body, from the start of the next row. */
  protected readInterior(node: t.Function): void {
    const isArrow = node.type === 'ArrowFunctionExpression';
    this.row++;
    if (isArrow && node.async) this.next();
    const params = this.token === Token.Name ? [this.readName()] : this.readList();
    for (let index = 0; index < params.length; index++)
      if (params[index]!.type !== 'Identifier') toPattern(params[index]!);
    node.params = params as t.Identifier[];
    if (isArrow) this.next();
    node.body = this.token === Token.OpenBrace ? this.readFunctionBody() : this.readAssignment(true);
  }

  protected readArrow(): t.ArrowFunctionExpression {
    const async = this.survey.has(this.row, Trait.Async);
    const node = this.newFunction('ArrowFunctionExpression', this.start, null, async, false);
    return this.finishFunction(node, Trait.Eager | Trait.LeansOnReceiver) as t.ArrowFunctionExpression;
  }

  protected readFunction(type: 'FunctionExpression' | 'FunctionDeclaration'): t.Node {
    const { start } = this;
    const async = this.eat(Token.Name);
    this.next();
    const generator = this.eat(Token.Star);
    const id = this.token === Token.Name ? this.readName() : null;
    return this.finishFunction(this.newFunction(type, start, id, async, generator), Trait.Eager);
  }

  protected readObjectMethod(head: MethodHead): t.ObjectMethod {
    return this.readMethod('ObjectMethod', head.start, head, head.kind, false) as t.ObjectMethod;
  }

  protected readClass(type: 'ClassExpression' | 'ClassDeclaration'): t.Node {
    const { start } = this;
    this.next();
    const id = this.token === Token.Name ? this.readName() : null;
    const superClass = this.eat(Token.Extends) ? this.readOperand() : null;
    const bodyStart = this.start;
    const members: t.ClassBody['body'] = [];
    for (this.next(); !this.eat(Token.CloseBrace);)
      if (!this.eat(Token.Semicolon)) members.push(this.readClassMember());
    const { lastEnd: end } = this;
    return { type, start, end, id, superClass, body: { type: 'ClassBody', start: bodyStart, end, body: members } };
  }

  private newFunction(
    type: t.Node['type'],
    start: number,
    id: t.Node | null,
    async: boolean,
    generator: boolean,
  ): Skippable<t.Function> {
    const end = this.survey.read(this.row, Column.End);
    const node = { type, start, end, id, async, generator, params: NO_NODES, body: SKIPPED_BODY, row: NO_ROW };
    return node as Skippable<t.FunctionExpression>;
  }

  private readMethod(
    type: t.Node['type'],
    start: number,
    head: MethodHead,
    kind: string,
    isStatic: boolean,
  ): t.Function {
    const { key, computed, async, generator } = head;
    const end = this.survey.read(this.row, Column.End);
    const node = {
      type,
      start,
      end,
      key,
      computed,
      kind,
      static: isStatic,
      async,
      generator,
      params: NO_NODES,
      body: SKIPPED_BODY,
      row: NO_ROW,
    };
    return this.finishFunction(node as Skippable<t.ClassMethod>, Trait.Eager);
  }

  private finishFunction(node: Skippable<t.Function>, eagerTraits: Trait): t.Function {
    const { survey, row } = this;
    if (row < this.wantedRows || survey.has(row, eagerTraits)) {
      this.readInterior(node);
    } else {
      node.row = row;
      this.counts.skippedFunctions++;
      this.row = survey.read(row, Column.Next);
      this.seek(node.end!);
    }
    return node;
  }

  private readClassMember(): t.ClassBody['body'][number] {
    const { start } = this;
    const isStatic = this.eatStatic();
    if (this.token === Token.OpenBrace) {
      this.next();
      const body = this.readStatements();
      this.next();
      return { type: 'StaticBlock', start, end: this.lastEnd, body };
    }
    const head = this.readHead();
    const { key, computed } = head;
    const isPrivate = !computed && (key as t.Node).type === 'PrivateName';
    if (this.token === Token.OpenParenthesis) {
      const kind = !isStatic && !computed && keyText(key) === 'constructor' ? 'constructor' : head.kind;
      return this.readMethod(
        isPrivate ? 'ClassPrivateMethod' : 'ClassMethod',
        start,
        head,
        kind,
        isStatic,
      ) as t.ClassMethod;
    }
    const value = this.eat(Token.Assign) ? this.readAssignment(true) : null;
    this.endStatement();
    const type = isPrivate ? 'ClassPrivateProperty' : 'ClassProperty';
    return { type, start, end: this.lastEnd, key, value, computed, static: isStatic } as t.ClassProperty;
  }
}
