/** Reads expressions and patterns into the nodes that Babel would give, less what lowering has no use for. */
import type * as t from '@babel/types';
import { LiteralReader } from './read-literals';
import { Trait } from './survey';
import { Precedence, startsKey, Token, Word } from './tokens';

/** What comes before the parameters of a method. */
export interface MethodHead {
  readonly start: number;
  readonly key: t.Expression;
  readonly computed: boolean;
  readonly kind: 'method' | 'get' | 'set';
  readonly async: boolean;
  readonly generator: boolean;
}

const PARENTHESISED = { parenthesized: true };

/** Changes an array, an object or an assignment that has turned out to be a pattern. */
export function toPattern<Pattern extends t.Node = t.LVal>(node: t.Node): Pattern {
  const retype = (type: t.Node['type']): unknown => Object.assign(node, { type });
  if (node.type === 'ArrayExpression') {
    for (const element of node.elements) if (element !== null) toPattern(element);
    retype('ArrayPattern');
  } else if (node.type === 'ObjectExpression') {
    for (const property of node.properties) toPattern(property.type === 'ObjectProperty' ? property.value : property);
    retype('ObjectPattern');
  } else if (node.type === 'SpreadElement') {
    toPattern(node.argument);
    retype('RestElement');
  } else if (node.type === 'AssignmentExpression') {
    retype('AssignmentPattern');
  }
  return node as Pattern;
}

export abstract class ExpressionReader extends LiteralReader {
  protected abstract readArrow(): t.ArrowFunctionExpression;
  protected abstract readFunction(type: 'FunctionExpression' | 'FunctionDeclaration'): t.Node;
  protected abstract readObjectMethod(head: MethodHead): t.ObjectMethod;
  protected abstract readClass(type: 'ClassExpression' | 'ClassDeclaration'): t.Node;

  protected readExpression(allowsIn: boolean): t.Expression {
    const { start } = this;
    const first = this.readAssignment(allowsIn);
    if (this.token !== Token.Comma) return first;
    const expressions = [first];
    while (this.eat(Token.Comma)) expressions.push(this.readAssignment(allowsIn));
    return { type: 'SequenceExpression', start, end: this.lastEnd, expressions };
  }

  protected readAssignment(allowsIn: boolean): t.Expression {
    const { start, survey, row } = this;
    if (survey.startsAt(row, start) && survey.has(row, Trait.Arrow)) return this.readArrow();
    if (this.token === Token.Yield) return this.readYield();
    const first = this.readUnary();
    const { token, operator } = this;
    if (token >= Token.CloseBracket) return first;
    if (token === Token.Assign || token === Token.CompoundAssign) {
      const left =
        first.type === 'ArrayExpression' || first.type === 'ObjectExpression' ? toPattern(first) : (first as t.LVal);
      this.next();
      const right = this.readAssignment(allowsIn);
      return { type: 'AssignmentExpression', start, end: this.lastEnd, operator, left, right };
    }
    const test = this.readOperators(first, start, Precedence.None, allowsIn);
    if (!this.eat(Token.Question)) return test;
    const consequent = this.readAssignment(true);
    this.next();
    const alternate = this.readAssignment(allowsIn);
    return { type: 'ConditionalExpression', start, end: this.lastEnd, test, consequent, alternate };
  }

  /** What a declaration binds. */
  protected readBinding(): t.Identifier | t.ArrayPattern | t.ObjectPattern {
    return this.token === Token.Name ? this.readName() : toPattern(this.readPrimary());
  }

  /** A primary expression with the members and calls that follow it. */
  protected readOperand(): t.Expression {
    const { start } = this;
    const node = this.readPrimary();
    return this.token >= Token.OpenBracket && this.token <= Token.QuestionDot
      ? this.readLinks(node, start, true)
      : node;
  }

  /** The modifiers and the key of a method, a property or a field. */
  protected readHead(): MethodHead {
    const { start, name } = this;
    let async = false;
    let kind: MethodHead['kind'] = 'method';
    if (this.token === Token.Name && (name === Word.Async || name === Word.Get || name === Word.Set)) {
      this.next();
      const following = this.token as Token;
      if (name === Word.Async) async = !this.followsLineEnd && (startsKey(following) || following === Token.Star);
      else if (startsKey(following)) kind = name === Word.Get ? 'get' : 'set';
      if (!async && kind === 'method') this.seek(start);
    }
    const generator = this.eat(Token.Star);
    const computed = this.eat(Token.OpenBracket);
    const key = computed ? this.readAssignment(true) : (this.readPlainKey() as t.Expression);
    if (computed) this.next();
    return { start, key, computed, kind, async, generator };
  }

  /** From an opening bracket or parenthesis to past the closing one. */
  protected readList(): (t.Expression | t.SpreadElement | null)[] {
    const items: (t.Expression | t.SpreadElement | null)[] = [];
    for (
      this.next();
      this.token !== Token.CloseBracket && this.token !== Token.CloseParenthesis;
      this.eat(Token.Comma)
    ) {
      items.push(
        this.token === Token.Comma
          ? null
          : this.token === Token.Ellipsis
            ? this.readSpread()
            : this.readAssignment(true),
      );
    }
    this.next();
    return items;
  }

  private readSpread(): t.SpreadElement {
    const { start } = this;
    this.next();
    const argument = this.readAssignment(true);
    return { type: 'SpreadElement', start, end: this.lastEnd, argument };
  }

  private readYield(): t.YieldExpression {
    const { start } = this;
    this.next();
    const delegate = !this.followsLineEnd && this.eat(Token.Star);
    const argument =
      delegate || (!this.followsLineEnd && this.token < Token.CloseBracket) ? this.readAssignment(true) : null;
    return { type: 'YieldExpression', start, end: this.lastEnd, delegate, argument };
  }

  private readOperators(first: t.Expression, start: number, outer: Precedence, allowsIn: boolean): t.Expression {
    let left = first;
    while (this.precedence > outer && (allowsIn || this.token !== Token.In)) {
      const { precedence, operator } = this;
      this.next();
      const rightStart = this.start;
      const inner = precedence === Precedence.Power ? Precedence.Product : precedence;
      const right = this.readOperators(this.readUnary(), rightStart, inner, allowsIn);
      const type = precedence > Precedence.And ? 'BinaryExpression' : 'LogicalExpression';
      left = { type, start, end: this.lastEnd, operator, left, right } as t.Expression;
    }
    return left;
  }

  private readUnary(): t.Expression {
    const { token, start } = this;
    const isWord = token === Token.Typeof || token === Token.Void || token === Token.Delete || token === Token.Await;
    if (isWord || (token >= Token.Update && token <= Token.Sign)) {
      const operator = isWord ? this.names.texts[token] : this.operator;
      this.next();
      const argument = this.readUnary();
      if (token === Token.Await) return { type: 'AwaitExpression', start, end: this.lastEnd, argument };
      const type = token === Token.Update ? 'UpdateExpression' : 'UnaryExpression';
      return { type, start, end: this.lastEnd, operator, prefix: true, argument } as t.Expression;
    }
    const argument = this.readOperand();
    if (this.token !== Token.Update || this.followsLineEnd) return argument;
    const operator = this.operator as '++' | '--';
    this.next();
    return { type: 'UpdateExpression', start, end: this.lastEnd, operator, prefix: false, argument };
  }

  private readLinks(first: t.Expression, start: number, allowsCalls: boolean): t.Expression {
    let isChain = false;
    for (let node = first; ;) {
      const optional = this.eat(Token.QuestionDot);
      const { token } = this;
      if (optional) isChain = true;
      if (token === Token.OpenParenthesis && allowsCalls) {
        const values = this.readList();
        const type = isChain ? 'OptionalCallExpression' : 'CallExpression';
        node = { type, start, end: this.lastEnd, callee: node, arguments: values, optional } as t.Expression;
      } else if (token === Token.Backtick) {
        const quasi = this.readTemplate();
        node = { type: 'TaggedTemplateExpression', start, end: this.lastEnd, tag: node, quasi };
      } else if (token === Token.Dot || token === Token.OpenBracket || optional) {
        const computed = token === Token.OpenBracket;
        if (computed || !optional) this.next();
        const property = computed ? this.readExpression(true) : this.readPlainKey();
        if (computed) this.next();
        const type = isChain ? 'OptionalMemberExpression' : 'MemberExpression';
        node = { type, start, end: this.lastEnd, object: node, property, computed, optional } as t.Expression;
      } else {
        return node;
      }
    }
  }

  private readPrimary(): t.Expression {
    const { token, start, end } = this;
    switch (token) {
      case Token.Name:
        if (this.name !== Word.Async || this.peekInLine() !== Token.Function) return this.readName();
        return this.readFunction('FunctionExpression') as t.Expression;
      case Token.String:
      case Token.Number:
      case Token.BigInt:
      case Token.PrivateName:
        return this.readPlainKey() as t.Expression;
      case Token.This:
      case Token.Null:
      case Token.Super:
        this.next();
        return {
          type: token === Token.This ? 'ThisExpression' : token === Token.Null ? 'NullLiteral' : 'Super',
          start,
          end,
        };
      case Token.True:
      case Token.False:
        this.next();
        return { type: 'BooleanLiteral', start, end, value: token === Token.True };
      case Token.OpenParenthesis:
        return this.readParentheses();
      case Token.OpenBracket:
      case Token.OpenBrace:
        if (this.survey.startsAt(this.row, start)) return this.readData();
        return token === Token.OpenBrace ? this.readObject() : this.readArray();
      case Token.Backtick:
        return this.readTemplate();
      case Token.Function:
        return this.readFunction('FunctionExpression') as t.Expression;
      case Token.Class:
        return this.readClass('ClassExpression') as t.Expression;
      case Token.New:
      case Token.Import:
        return this.readNewOrImport();
      default:
        return this.readRegExp();
    }
  }

  /** Lowering asks only these whether they were in parentheses. */
  private readParentheses(): t.Expression {
    this.next();
    const node = this.readExpression(true);
    this.next();
    const { type } = node;
    const isLink = type === 'MemberExpression' || type === 'CallExpression' || type === 'OptionalMemberExpression';
    if (isLink || type === 'Identifier') node.extra = PARENTHESISED;
    return node;
  }

  private readNewOrImport(): t.Expression {
    const { start, token } = this;
    const meta = this.readName();
    if (this.eat(Token.Dot)) {
      const property = this.readName();
      return { type: 'MetaProperty', start, end: this.lastEnd, meta, property };
    }
    if (token === Token.Import) {
      const [source, options = null] = this.readList() as t.Expression[];
      return { type: 'ImportExpression', start, end: this.lastEnd, source, options };
    }
    const calleeStart = this.start;
    const callee = this.readLinks(this.readPrimary(), calleeStart, false);
    const values = this.token === Token.OpenParenthesis ? (this.readList() as t.Expression[]) : [];
    return { type: 'NewExpression', start, end: this.lastEnd, callee, arguments: values } as t.NewExpression;
  }

  private readArray(): t.ArrayExpression {
    const { start } = this;
    const elements = this.readList();
    return { type: 'ArrayExpression', start, end: this.lastEnd, elements };
  }

  private readObject(): t.ObjectExpression {
    const { start } = this;
    const properties: t.ObjectExpression['properties'] = [];
    for (this.next(); this.token !== Token.CloseBrace; this.eat(Token.Comma))
      properties.push(this.token === Token.Ellipsis ? this.readSpread() : this.readMember());
    this.next();
    return { type: 'ObjectExpression', start, end: this.lastEnd, properties };
  }

  private readMember(): t.ObjectProperty | t.ObjectMethod {
    const head = this.readHead();
    if (this.token === Token.OpenParenthesis) return this.readObjectMethod(head);
    const { start, key, computed } = head;
    const shorthand = !this.eat(Token.Colon);
    // A default value, which only a pattern has, is read as an assignment.
    if (shorthand && this.token === Token.Assign) this.seek(start);
    const value = shorthand && this.token >= Token.CloseBracket ? key : this.readAssignment(true);
    return { type: 'ObjectProperty', start, end: this.lastEnd, key, value, computed, shorthand };
  }
}
