/** The part of the walk that makes scopes and declares names: functions, classes, variables and modules. */
import type * as t from '@babel/types';
import type { Source } from '../ir';
import type { CheckPattern } from '../patterns';
import { forEachOwnExport } from '../modules';
import { ParseError } from '../parse-error';
import { NO_ROW, rowOf } from '../quick/skipped';
import { Column, Mention, Trait, type Survey } from '../quick/survey';
import { containsExpression, forEachBoundName, isTypeOnly, keyText, parametersOf, unwrap } from '../syntax';
import { capture, Use } from './resolve';
import type { Findings, NameUse } from './resolve';
import {
  BindingKind,
  CodeKind,
  fieldKeyName,
  FunctionCode,
  Hidden,
  privateFunctionName,
  Scope,
  scopeId,
} from './scope';
import type { Analysis, Binding, ClassCode } from './scope';

export function hasUseStrict({ directives }: t.Program | t.BlockStatement): boolean {
  return directives.some(({ value }) => value.value === 'use strict');
}

export abstract class DeclarationWalker implements Analysis, Findings {
  readonly scopes = new Map<t.Node, Scope>();
  readonly functions = new Map<t.Node, FunctionCode>();
  readonly classes = new Map<t.Node, ClassCode>();
  readonly varFunctions = new Set<t.Node>();
  skipped = undefined;
  readonly uses: NameUse[] = [];
  readonly allScopes: Scope[];
  readonly blockFunctions: Findings['blockFunctions'] = [];
  protected scope: Scope;
  /** How many loops of the current function the walk is in. */
  protected loopDepth = 0;
  /** The functions in which `arguments` is mentioned, or could be by an eval. */
  protected readonly argumentUsers = new Set<FunctionCode>();

  constructor(
    readonly source: Source,
    readonly survey: Survey,
    readonly top: FunctionCode,
    /** The top level, or a function that was skipped. */
    root: FunctionCode,
    /** Undefined if the quick pass has checked the patterns. */
    protected readonly checkPattern: CheckPattern | undefined,
  ) {
    this.scope = root.scope;
    this.allScopes = [root.scope];
  }

  protected abstract visit(node: t.Node | null | undefined): void;
  protected abstract visitStatements(statements: readonly t.Node[], end: number): void;
  /** Visits the expressions in a pattern, and notes a use of each name in it, if one is given. */
  protected abstract visitPattern(node: t.Node | null, use: Use | undefined): void;

  protected fail(message: string, node: t.Node): never {
    throw new ParseError(message, this.source, node.start!);
  }

  protected note(name: string, node: t.Node, use: Use): void {
    this.uses.push({ name, scope: this.scope, position: node.start!, use });
  }

  protected enterScope(node: t.Node): Scope {
    this.scope = new Scope(node, this.scope, this.scope.owner, this.scope.isStrict);
    this.scopes.set(node, this.scope);
    this.allScopes.push(this.scope);
    return this.scope;
  }

  protected useHidden(scope: Scope, name: string): Binding {
    const binding = scope.declareHidden(name);
    capture(binding, this.scope);
    return binding;
  }

  /** Declares a name that its declaration stores to once. */
  protected declare(name: string, kind: BindingKind, readyFrom: number, readyUntil = Infinity): Binding {
    const binding = this.scope.declare(name, kind);
    const { owner } = this.scope;
    binding.isGlobal =
      this.scope === owner.scope && (owner.kind === CodeKind.Script || owner.kind === CodeKind.Library);
    binding.stores++;
    if (readyFrom < binding.readyFrom) {
      binding.readyFrom = readyFrom;
      binding.readyUntil = readyUntil;
    }
    return binding;
  }

  /** `end` is where the code that the declaration dominates ends. */
  protected visitVariables(node: t.VariableDeclaration, end: number): void {
    if (node.kind.endsWith('using')) this.fail('`using` declarations are not supported', node);
    const readyUntil = end === this.scope.varScope.end ? Infinity : end;
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      const type = init && unwrap(init).type;
      // Nothing can call a function between its making and its being stored.
      const isFunction =
        id.type === 'Identifier' && (type === 'ArrowFunctionExpression' || type === 'FunctionExpression');
      const readyFrom = isFunction ? init!.start! : declarator.end!;
      if (node.kind === 'var') {
        forEachBoundName(id, ({ name }) => this.declareVar(name, init ? readyFrom : Infinity, readyUntil));
        this.visitPattern(id, init ? (this.loopDepth > 0 ? Use.Assign : Use.Initialise) : undefined);
      } else {
        const kind = node.kind === 'let' ? BindingKind.Let : BindingKind.Const;
        forEachBoundName(id, ({ name }) => this.declare(name, kind, readyFrom, readyUntil));
        this.visitPattern(id, undefined);
      }
      this.visit(init);
    }
  }

  protected declareVar(name: string, readyFrom: number, readyUntil: number): void {
    const { varScope, owner } = this.scope;
    if (owner.outerVars !== undefined) return void owner.outerVars.add(name);
    const binding = varScope.declare(name, BindingKind.Var);
    if (owner.kind === CodeKind.Library) binding.isGlobal = true;
    if (binding.readyFrom !== Infinity) return;
    // Inside `with` or a catch clause, the initialiser may store to something else.
    for (let scope = this.scope; scope !== varScope; scope = scope.parent!) {
      if (scope.isWith || scope.bindings.has(name)) return;
    }
    binding.readyFrom = readyFrom;
    binding.readyUntil = readyUntil;
  }

  protected visitFunctionDeclaration(node: t.FunctionDeclaration): void {
    const { scope } = this;
    const code = this.visitFunction(node, CodeKind.Function);
    code.reachableFrom = scope.start;
    code.reachableUntil = scope.end;
    scope.addFunction(node);
    if (scope.holdsVars && scope.owner.outerVars !== undefined) return;
    const kind = scope.holdsVars ? BindingKind.Var : BindingKind.Let;
    const binding = this.declare(node.id?.name ?? Hidden.DefaultExport, kind, -Infinity);
    binding.hoisted = code;
    if (!scope.holdsVars && !scope.isStrict && !node.async && !node.generator)
      this.blockFunctions.push({ node, scope });
  }

  private newCode(kind: CodeKind, node: t.Node, home?: FunctionCode['home']): FunctionCode {
    const { body } = node as t.Function;
    const isStrict = this.scope.isStrict || (body.type === 'BlockStatement' && hasUseStrict(body));
    const code = new FunctionCode(kind, node, this.scope, isStrict);
    code.home = home;
    this.allScopes.push(code.scope);
    declareOwnThis(code);
    return code;
  }

  private within(scope: Scope, walk: () => void): void {
    const { scope: outer, loopDepth } = this;
    this.scope = scope;
    this.loopDepth = 0;
    walk();
    this.scope = outer;
    this.loopDepth = loopDepth;
  }

  protected visitFunction(node: t.Function, kind: CodeKind, home?: FunctionCode['home']): FunctionCode {
    const row = rowOf(node);
    const code = row === NO_ROW ? this.newCode(kind, node, home) : this.visitSkipped(node, kind, home, row);
    this.functions.set(node, code);
    if (row === NO_ROW) this.visitInterior(code);
    return code;
  }

  /** Notes what the quick pass found that it uses of the scopes around it. */
  private visitSkipped(node: t.Function, kind: CodeKind, home: FunctionCode['home'], row: number): FunctionCode {
    const { survey, scope: outer } = this;
    const code = new FunctionCode(kind, node, outer, survey.has(row, Trait.Strict));
    code.home = home;
    code.row = row;
    code.length = survey.read(row, Column.Length);
    code.scope.id = scopeId(survey, row, 0);
    this.scope = code.scope;
    if (kind === CodeKind.Arrow && survey.has(row, Trait.UsesThis)) this.useHidden(code.receiver.scope, Hidden.This);
    if (survey.has(row, Trait.UsesSuper)) this.useHidden(home!.scope, home!.name);
    for (let at = survey.read(row, Column.MentionsStart), end = survey.read(row, Column.MentionsEnd); at < end; at++) {
      const name = survey.names[survey.mentions[at] >> Mention.Shift];
      const mention: Mention = survey.mentions[at] & Mention.Mask;
      if (mention === Mention.Property) (code.receiver.assignedProperties ??= new Set()).add(name);
      else this.note(name, node, mention === Mention.Assign ? Use.Assign : Use.Read);
    }
    this.scope = outer;
    return code;
  }

  /** A function's parameters and body. */
  visitInterior(code: FunctionCode): void {
    const node = code.node as t.Function;
    if (code.row !== NO_ROW) declareOwnThis(code);
    this.within(code.scope, () => {
      const parameters = parametersOf(node);
      code.hasSimpleParameters = parameters.every(({ type }) => type === 'Identifier');
      const hasExpressions = !code.hasSimpleParameters && parameters.some(containsExpression);
      for (const parameter of parameters) {
        const readyFrom = hasExpressions ? parameter.end! : -Infinity;
        forEachBoundName(parameter, ({ name }) => this.declare(name, BindingKind.Parameter, readyFrom));
        this.visitPattern(parameter, undefined);
      }
      if (hasExpressions) (code.bodyScope = this.enterScope(node.body)).holdsVars = true;
      if (node.body.type === 'BlockStatement') this.visitStatements(node.body.body, node.end!);
      else this.visit(node.body);
      this.scopes.delete(node.body);
    });
    if (this.argumentUsers.delete(code)) declareArguments(code);
    if (node.type === 'FunctionExpression' && node.id && !code.scope.bindings.has(node.id.name)) {
      code.scope.declareHidden(node.id.name).kind = BindingKind.Self;
    }
    if (code.bodyScope !== code.scope) {
      for (const binding of code.bodyScope.bindings.values()) {
        // It starts with the value of the parameter that it repeats.
        if (binding.kind === BindingKind.Var && code.scope.bindings.has(binding.name)) binding.stores++;
      }
    }
  }

  protected visitClass(node: t.Class): void {
    const outer = this.scope;
    const scope = this.enterScope(node);
    scope.isStrict = true;
    scope.className = node.id?.name;
    // No member can run before the class has its name.
    const complete = node.end! - 1;
    if (node.id) this.declare(node.id.name, BindingKind.Const, complete);
    this.visit(node.superClass);
    const members = node.body.body.filter((member) => !isTypeOnly(member));
    for (const member of members) this.declarePrivateName(member);

    const homes = [Hidden.Home, Hidden.StaticHome].map((name) => ({ scope, name }));
    const constructorKind = node.superClass ? CodeKind.DerivedConstructor : CodeKind.BaseConstructor;
    const initialisers: (FunctionCode | undefined)[] = [];
    const initialiser = (side: number): FunctionCode =>
      (initialisers[side] ??= this.newCode(side ? CodeKind.StaticFields : CodeKind.Fields, node, homes[side]));
    let construct: FunctionCode | undefined;
    for (const member of members) {
      const side = member.type === 'StaticBlock' || member.static ? 1 : 0;
      if ('computed' in member && member.computed) this.visit(member.key);
      if (member.type === 'ClassMethod' || member.type === 'ClassPrivateMethod') {
        const isConstructor = member.kind === 'constructor';
        const code = this.visitFunction(member, isConstructor ? constructorKind : CodeKind.Method, homes[side]);
        code.becomesReachableAt(complete);
        if (isConstructor) construct = code;
        if (member.type === 'ClassPrivateMethod' && !member.static) initialiser(0);
      } else {
        this.within(initialiser(side).scope, () => this.visitField(member, scope));
      }
    }
    construct ??= this.newCode(constructorKind, node, homes[0]);
    const [fields, staticFields] = initialisers;
    for (const code of [fields, staticFields]) code?.becomesReachableAt(complete);
    if (fields !== undefined) {
      scope.declareHidden(Hidden.Fields).isCaptured = true;
      for (const name of fields.assignedProperties ?? []) (construct.assignedProperties ??= new Set()).add(name);
    }
    this.classes.set(node, { scope, construct, fields, staticFields });
    this.scope = outer;
  }

  private declarePrivateName(member: t.Node): void {
    if (member.type !== 'ClassPrivateMethod' && member.type !== 'ClassPrivateProperty') return;
    const name = keyText(member.key);
    const isField = member.type === 'ClassPrivateProperty';
    const binding = this.scope.declareHidden(name);
    binding.member = { isField, isStatic: member.static };
    if (isField) {
      binding.isCaptured = true;
      return;
    }
    this.scope.declareHidden(privateFunctionName(name, member.kind)).isCaptured = true;
    this.scope.declareHidden(member.static ? Hidden.StaticHome : Hidden.Brand).isCaptured = true;
  }

  private visitField(member: t.Node, classScope: Scope): void {
    if (member.type === 'StaticBlock') {
      this.enterScope(member).holdsVars = true;
      return this.visitStatements(member.body, member.end!);
    }
    if (member.type !== 'ClassProperty' && member.type !== 'ClassPrivateProperty') return this.visit(member);
    const isComputed = member.type === 'ClassProperty' && member.computed;
    const name = isComputed ? fieldKeyName(member) : keyText(member.key);
    if (isComputed) this.useHidden(classScope, name);
    (this.scope.owner.assignedProperties ??= new Set()).add(name);
    this.visit(member.value);
  }

  protected visitEnum(node: t.TSEnumDeclaration): void {
    this.declareVar(node.id.name, Infinity, Infinity);
    this.note(node.id.name, node, Use.Assign);
    const scope = this.enterScope(node);
    for (const { id, initializer, end } of node.members) {
      this.declare(keyText(id), BindingKind.Const, end!);
      this.visit(initializer);
    }
    this.scope = scope.parent!;
  }

  protected visitImport(node: t.ImportDeclaration): void {
    for (const specifier of node.specifiers) {
      if (!isTypeOnly(specifier)) this.declare(specifier.local.name, BindingKind.Import, Infinity);
    }
  }

  protected visitDefaultExport({ declaration, end }: t.ExportDefaultDeclaration): void {
    if (isTypeOnly(declaration)) return;
    const isNamedClass = declaration.type === 'ClassDeclaration' && declaration.id;
    if (declaration.type !== 'FunctionDeclaration' && !isNamedClass) {
      this.declare(Hidden.DefaultExport, BindingKind.Const, end!);
    }
    this.visit(declaration);
  }

  /** Other modules read what a module exports straight from its scope. */
  protected shareExports(program: t.Program): void {
    forEachOwnExport(program, (_, local) => {
      const binding = this.top.scope.bindings.get(local);
      if (binding !== undefined) binding.isCaptured = binding.isExported = true;
    });
  }
}

function declareOwnThis({ kind, scope }: FunctionCode): void {
  if (kind === CodeKind.DerivedConstructor) scope.declare(Hidden.This, BindingKind.Hidden).stores = 2;
}

function declareArguments(code: FunctionCode): void {
  const existing = code.scope.bindings.get('arguments');
  if (existing !== undefined && (existing.kind !== BindingKind.Var || existing.hoisted !== undefined)) return;
  const binding = (code.arguments = code.scope.declare('arguments', BindingKind.Parameter));
  binding.kind = BindingKind.Parameter;
  binding.stores++;
  binding.readyFrom = -Infinity;
  binding.readyUntil = Infinity;
  code.hasVirtualArguments = !code.isAsync && !code.isGenerator;
}
