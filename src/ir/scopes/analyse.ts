/** Scope analysis: one walk over a tree. It also raises the early errors that Babel leaves out. */
import type * as t from '@babel/types';
import type { Source } from '../ir';
import type { CheckPattern } from '../patterns';
import { isHostStackOverflow, TOO_DEEP } from '../parse';
import { ParseError } from '../parse-error';
import { asDataLiteral, NO_ROW } from '../quick/skipped';
import { NOTHING_TO_SKIP, type Survey } from '../quick/survey';
import { forEachBoundName, isApplyOfArguments, isIdentifier, isTypeOnly, keyText, memberName, unwrap } from '../syntax';
import { DeclarationWalker, hasUseStrict } from './declarations';
import { clashesWithLexical, outerVarScope, resolve, Use } from './resolve';
import { BindingKind, CodeKind, FunctionCode, Hidden, lookUp, scopeId } from './scope';
import type { Analysis, Scope } from './scope';
import type { VariableTable } from './variables';

/** A source's tree. If it is the quick reader's it has a survey, and its patterns have been checked. */
export interface Parsed {
  readonly program: t.Program;
  readonly survey: Survey | undefined;
}

/** The library has no `variables`. `outer` is the scope of a direct eval's call. */
export function analyse(
  source: Source,
  { program, survey }: Parsed,
  kind: CodeKind,
  variables: VariableTable | undefined,
  checkPattern: CheckPattern,
  outer?: Scope,
): Analysis {
  const isStrict = program.sourceType === 'module' || outer?.isStrict === true || hasUseStrict(program);
  const top = new FunctionCode(kind, program, outer, isStrict);
  if (kind === CodeKind.Script || !isStrict) top.outerVars = new Set();
  // Its positions say nothing about those of the code around it.
  top.reachableFrom = -Infinity;
  top.reachableUntil = Infinity;
  try {
    const walker = new Walker(source, survey ?? NOTHING_TO_SKIP, top, top, survey ? undefined : checkPattern);
    walker.visitProgram(program);
    return walker.finish(NO_ROW, variables);
  } catch (error) {
    throw isHostStackOverflow(error) ? new ParseError(TOO_DEEP, source, 0) : error;
  }
}

/** For a function that an earlier analysis has passed over, and that the reader has since filled in. */
export function analyseSkipped(source: Source, survey: Survey, top: FunctionCode, code: FunctionCode): Analysis {
  const walker = new Walker(source, survey, top, code, undefined);
  walker.visitInterior(code);
  return walker.finish(code.row, top.scope.variables);
}

function isLexicalDeclaration(node: t.Node | null | undefined): boolean {
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.kind !== 'var';
    case 'LabeledStatement':
      return isLexicalDeclaration(node.body);
    default:
      return node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration';
  }
}

class Walker extends DeclarationWalker {
  visitProgram(program: t.Program): void {
    const { top } = this;
    this.visitStatements(program.body, program.end!);
    if (top.kind === CodeKind.Module) this.shareExports(program);
    if (top.kind === CodeKind.DirectEval && top.outerVars !== undefined) {
      for (const name of [...top.outerVars, ...top.scope.functions.map(({ id }) => id!.name)]) {
        if (!clashesWithLexical(name, top.outer!, outerVarScope(top))) continue;
        this.fail(`Identifier '${name}' has already been declared`, program);
      }
    }
  }

  finish(row: number, variables: VariableTable | undefined): Analysis {
    const { source, survey, top, allScopes, scopes, functions, classes, varFunctions } = this;
    resolve(this, this);
    for (let index = 0; index < allScopes.length; index++) {
      allScopes[index].id = scopeId(survey, row, index);
      allScopes[index].variables = variables;
    }
    return { source, survey, top, allScopes, scopes, functions, classes, varFunctions, skipped: undefined };
  }

  protected visitStatements(statements: readonly t.Node[], end: number): void {
    for (let i = 0; i < statements.length; i++) {
      const statement = statements[i];
      const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (!node || isTypeOnly(node)) continue;
      if (node.type === 'VariableDeclaration') this.visitVariables(node, end);
      else if (node.type === 'ClassDeclaration') this.visitClassDeclaration(node, end);
      else this.visit(node);
    }
  }

  private visitAll(nodes: readonly (t.Node | null)[]): void {
    for (let i = 0; i < nodes.length; i++) this.visit(nodes[i]);
  }

  protected visit(node: t.Node | null | undefined): void {
    // Looping on one child keeps long chains of operators, calls and `else if`s off the host's stack.
    while (node) {
      switch (node.type) {
        case 'Identifier':
          return this.visitName(node, Use.Read);
        case 'MemberExpression':
          if (isIdentifier(node.object, 'arguments') && (node.computed || memberName(node) === 'length')) {
            this.visitName(node.object as t.Identifier, node.computed ? Use.Peek : Use.Count);
            return this.visitKey(node);
          }
          this.visitKey(node);
          node = node.object;
          break;
        case 'CallExpression':
          if (isIdentifier(node.callee, 'eval')) this.openToEval();
          if (node.callee.type === 'Super') return this.visitSuperCall(node);
          if (isApplyOfArguments(node)) {
            this.visit(node.arguments[0]);
            this.visitName(node.arguments[1] as t.Identifier, Use.Peek);
          } else this.visitAll(node.arguments);
          node = this.visitBaseOf(node.callee);
          break;
        case 'NumericLiteral':
        case 'StringLiteral':
        case 'BooleanLiteral':
        case 'NullLiteral':
        case 'BigIntLiteral':
        case 'EmptyStatement':
        case 'BreakStatement':
        case 'ContinueStatement':
        case 'DebuggerStatement':
        case 'ExportAllDeclaration':
          return;
        case 'ExpressionStatement':
        case 'TSAsExpression':
        case 'TSNonNullExpression':
        case 'TSSatisfiesExpression':
        case 'TSTypeAssertion':
        case 'TSInstantiationExpression':
          node = node.expression;
          break;
        case 'BinaryExpression':
        case 'LogicalExpression':
          this.visit(node.right);
          node = node.left;
          break;
        case 'AssignmentExpression':
          this.visitPattern(node.left, Use.Assign);
          node = node.right;
          break;
        case 'ThisExpression':
          return void this.useHidden(this.scope.owner.receiver.scope, Hidden.This);
        case 'IfStatement':
        case 'ConditionalExpression':
          this.visit(node.test);
          this.visitBranch(node.consequent);
          if (node.alternate?.type === 'FunctionDeclaration') return this.visitBranch(node.alternate);
          node = node.alternate;
          break;
        case 'BlockStatement':
          return this.visitBlock(node, node.body);
        case 'ReturnStatement':
        case 'ThrowStatement':
        case 'SpreadElement':
        case 'YieldExpression':
          node = node.argument;
          break;
        case 'UnaryExpression':
          node = node.operator === 'delete' ? this.visitBaseOf(node.argument) : node.argument;
          break;
        case 'UpdateExpression':
          return this.visitPattern(node.argument, Use.Assign);
        case 'FunctionExpression':
          return void this.visitFunction(node, CodeKind.Function);
        case 'ArrowFunctionExpression':
          return void this.visitFunction(node, CodeKind.Arrow);
        case 'FunctionDeclaration':
          return this.visitFunctionDeclaration(node);
        case 'ArrayExpression':
          return this.visitAll(node.elements);
        case 'ObjectExpression':
          return this.visitObject(node);
        default:
          return this.visitUncommon(node);
      }
    }
  }

  private visitUncommon(node: t.Node): void {
    switch (node.type) {
      case 'NewExpression':
      case 'OptionalCallExpression':
        this.visitAll(node.arguments);
        return this.visit(this.visitBaseOf(node.callee));
      case 'OptionalMemberExpression':
        return this.visit(this.visitBaseOf(node));
      case 'SequenceExpression':
      case 'TemplateLiteral':
        return this.visitAll(node.expressions);
      case 'TaggedTemplateExpression':
        this.visit(this.visitBaseOf(node.tag));
        return this.visit(node.quasi);
      case 'VariableDeclaration':
        return this.visitVariables(node, node.end!);
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return this.visitLoop(node);
      case 'LabeledStatement':
        return this.visit(node.body);
      case 'SwitchStatement':
        return this.visitSwitch(node);
      case 'TryStatement':
        return this.visitAll([node.block, node.handler ?? null, node.finalizer ?? null]);
      case 'CatchClause':
        return this.visitCatch(node);
      case 'WithStatement':
        return this.visitWith(node);
      case 'ClassDeclaration':
        return this.visitClassDeclaration(node, Infinity);
      case 'ClassExpression':
        return this.visitClass(node);
      case 'RegExpLiteral':
        return this.checkRegExp(node);
      case 'Super':
        if (!this.useHome()) this.fail("'super' keyword unexpected here", node);
        return;
      case 'PrivateName':
        if (lookUp(this.scope, keyText(node)) !== undefined) return;
        return this.fail(`Private field '${keyText(node)}' must be declared in an enclosing class`, node);
      case 'MetaProperty':
        return this.visitMetaProperty(node);
      case 'AwaitExpression':
        this.noteAwait();
        return this.visit(node.argument);
      case 'ImportExpression':
        return this.visitAll([node.source, node.options ?? null]);
      case 'ImportDeclaration':
        return this.visitImport(node);
      case 'ExportDefaultDeclaration':
        return this.visitDefaultExport(node);
      case 'TSEnumDeclaration':
        return this.visitEnum(node);
      default:
        if (asDataLiteral(node) !== undefined) return;
        this.fail(`${node.type.replace(/^TS/, "TypeScript's ")} is not supported`, node);
    }
  }

  private visitName(node: t.Identifier, use: Use): void {
    this.note(node.name, node, use);
    if (node.name !== 'arguments') return;
    const { receiver } = this.scope.owner;
    if (receiver.kind >= CodeKind.Fields) {
      this.fail("'arguments' is not allowed in class field initializer or static initialization block", node);
    }
    if (this.top.kind === CodeKind.Library) this.fail("The library has no 'arguments'", node);
    this.argumentUsers.add(receiver);
  }

  private visitKey(node: t.MemberExpression | t.OptionalMemberExpression): void {
    if (memberName(node) === undefined) this.visit(node.property);
  }

  /** For a property that is called, assigned or deleted, which takes its object's identity. Gives what is left to visit. */
  private visitBaseOf(expression: t.Node): t.Node {
    const node = unwrap(expression);
    if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') return node;
    this.visitKey(node);
    return node.object;
  }

  protected visitPattern(pattern: t.Node | null, use: Use | undefined): void {
    const node = pattern && unwrap(pattern);
    switch (node?.type) {
      case 'Identifier':
        if (use !== undefined) this.visitName(node, use);
        return;
      case 'MemberExpression':
        if (node.object.type === 'ThisExpression' && !node.computed) {
          (this.scope.owner.receiver.assignedProperties ??= new Set()).add(keyText(node.property));
        }
        return this.visit(this.visitBaseOf(node));
      case 'AssignmentPattern':
        this.visit(node.right);
        return this.visitPattern(node.left, use);
      case 'RestElement':
        return this.visitPattern(node.argument, use);
      case 'ObjectProperty':
        if (node.computed) this.visit(node.key);
        return this.visitPattern(node.value, use);
      case 'ArrayPattern':
        return node.elements.forEach((element) => this.visitPattern(element, use));
      case 'ObjectPattern':
        return node.properties.forEach((property) => this.visitPattern(property, use));
      default:
        return this.visit(node);
    }
  }

  private visitBlock(node: t.Node, statements: readonly t.Node[]): void {
    const outer = this.scope;
    if (statements.some(isLexicalDeclaration)) this.enterScope(node);
    this.visitStatements(statements, node.end!);
    this.scope = outer;
  }

  /** A function declared as the branch of an `if` is in a block of its own. */
  private visitBranch(node: t.Node): void {
    if (node.type === 'FunctionDeclaration') this.visitBlock(node, [node]);
    else this.visit(node);
  }

  private visitClassDeclaration(node: t.ClassDeclaration, end: number): void {
    if (node.id) this.declare(node.id.name, BindingKind.Let, node.end!, end);
    this.visitClass(node);
  }

  private visitLoop(node: t.Loop): void {
    const outer = this.scope;
    if (node.type === 'ForStatement') {
      if (isLexicalDeclaration(node.init)) this.enterScope(node);
      if (node.init?.type === 'VariableDeclaration') this.visitVariables(node.init, node.end!);
      else this.visit(node.init);
      this.visit(node.update);
    }
    this.loopDepth++;
    if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') this.visitLoopHead(node);
    else this.visit(node.test);
    this.visit(node.body);
    this.loopDepth--;
    this.scope = outer;
  }

  private visitLoopHead(node: t.ForXStatement): void {
    const { left, right, body } = node;
    if (node.type === 'ForOfStatement' && node.await) this.noteAwait();
    if (left.type !== 'VariableDeclaration') {
      this.visitPattern(left, Use.Assign);
    } else if (left.kind === 'var') {
      this.visitVariables(left, left.end!);
      this.visitPattern(left.declarations[0].id, Use.Assign);
    } else {
      const scope = this.enterScope(node);
      this.visitVariables(left, node.end!);
      for (const binding of scope.bindings.values()) binding.readyFrom = body.start!;
    }
    this.visit(right);
  }

  private visitSwitch(node: t.SwitchStatement): void {
    const outer = this.scope;
    this.visit(node.discriminant);
    if (node.cases.some(({ consequent }) => consequent.some(isLexicalDeclaration))) this.enterScope(node);
    for (const { test, consequent, end } of node.cases) {
      this.visit(test);
      this.visitStatements(consequent, end!);
    }
    this.scope = outer;
  }

  private visitCatch(node: t.CatchClause): void {
    const outer = this.scope;
    const { param } = node;
    if (param) {
      this.enterScope(node);
      const kind = param.type === 'Identifier' ? BindingKind.CatchParameter : BindingKind.Let;
      forEachBoundName(param, ({ name }) => this.declare(name, kind, param.end!));
      this.visitPattern(param, undefined);
    }
    this.visit(node.body);
    this.scope = outer;
  }

  private visitWith(node: t.WithStatement): void {
    this.visit(node.object);
    const scope = this.enterScope(node);
    scope.isWith = true;
    scope.object = scope.declareHidden(Hidden.Object);
    this.visit(node.body);
    this.scope = scope.parent!;
  }

  private visitObject(node: t.ObjectExpression): void {
    const outer = this.scope;
    const hasMethods = node.properties.some(({ type }) => type === 'ObjectMethod');
    const home = hasMethods ? { scope: this.enterScope(node), name: Hidden.Home } : undefined;
    for (const property of node.properties) {
      if (property.type !== 'SpreadElement' && property.computed) this.visit(property.key);
      if (property.type === 'ObjectMethod') this.visitFunction(property, CodeKind.Method, home);
      else this.visit(property.type === 'SpreadElement' ? property : property.value);
    }
    this.scope = outer;
  }

  private visitMetaProperty(node: t.MetaProperty): void {
    if (node.meta.name !== 'new') return;
    const { receiver } = this.scope.owner;
    if (receiver.isTopLevel) this.fail('new.target expression is not allowed here', node);
    this.useHidden(receiver.scope, Hidden.NewTarget);
  }

  private visitSuperCall(node: t.CallExpression): void {
    const { kind, scope } = this.scope.owner.receiver;
    if (kind !== CodeKind.DerivedConstructor) this.fail("'super' keyword unexpected here", node);
    for (const name of [Hidden.This, Hidden.NewTarget, Hidden.Callee]) this.useHidden(scope, name);
    this.visitAll(node.arguments);
  }

  /** Notes what `super.x` needs, and tells whether there is a home object. */
  private useHome(): boolean {
    const { home, scope } = this.scope.owner.receiver;
    this.useHidden(scope, Hidden.This);
    if (home !== undefined) this.useHidden(home.scope, home.name);
    return home !== undefined;
  }

  private noteAwait(): void {
    if (this.scope.owner === this.top) this.top.hasTopLevelAwait = true;
  }

  private checkRegExp(node: t.RegExpLiteral): void {
    const complaint = this.checkPattern?.(node.pattern, node.flags);
    if (complaint !== undefined) this.fail(complaint, node);
  }

  /** Keeps everything that the code of a direct eval could mention. */
  private openToEval(): void {
    const { owner, varScope, isStrict } = this.scope;
    const { receiver } = owner;
    this.useHome();
    this.argumentUsers.add(receiver);
    if (!receiver.isTopLevel) this.useHidden(receiver.scope, Hidden.NewTarget);
    if (receiver.kind === CodeKind.DerivedConstructor) this.useHidden(receiver.scope, Hidden.Callee);
    if (!isStrict && owner.outerVars === undefined) varScope.object = varScope.declareHidden(Hidden.Object);
    for (let scope: Scope | undefined = this.scope; scope && !scope.isOpen; scope = scope.parent) scope.isOpen = true;
  }
}
