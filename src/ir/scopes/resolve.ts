/** The second half of scope analysis: once every declaration is known, ties names to bindings and lays out scopes. */
import type * as t from '@babel/types';
import { isTypeScript } from '../goals';
import {
  BindingKind,
  childOf,
  CodeKind,
  Hidden,
  lookUp,
  type Analysis,
  type Binding,
  type FunctionCode,
  type Scope,
} from './scope';

export const enum Use {
  Read,
  /** A store that happens at most once in each instance of the binding's scope. */
  Initialise,
  Assign,
  /** Uses of `arguments` that can do without the object: for its length, and for its values. */
  Count,
  Peek,
}

export interface NameUse {
  readonly name: string;
  readonly scope: Scope;
  readonly position: number;
  readonly use: Use;
}

/** What the walk over the syntax collects. */
export interface Findings {
  readonly uses: NameUse[];
  readonly blockFunctions: { readonly node: t.FunctionDeclaration; readonly scope: Scope }[];
}

/**
 * Lowering and liveness cost about the number of SSA variables times the length of the function. Beyond this product
 * the remaining variables live in the scope's cell, which keeps the cost linear.
 */
const LOCAL_BUDGET = 1e8;
/** A coroutine also saves and restores them wherever it suspends. */
const COROUTINE_LOCAL_BUDGET = 1e7;
const MIN_LOCALS = 32;

export function resolve(analysis: Analysis, findings: Findings): void {
  for (const { node, scope } of findings.blockFunctions) hoistBlockFunction(analysis, findings, node, scope);
  const reach = new Reach();
  const objects: Binding[] = [];
  const peekers = new Set<FunctionCode>();
  for (const { name, scope, position, use } of findings.uses) {
    const binding = lookUp(scope, name, objects);
    const isHidden = objects.length > 0;
    while (objects.length > 0) capture(objects.pop()!, scope);
    if (binding === undefined) continue;
    if (binding.scope.isLaidOut) {
      if (!binding.isCaptured) throw new Error(`The quick pass has missed a use of ${name}`);
      continue;
    }
    capture(binding, scope);
    if (binding.kind === BindingKind.Import) binding.mentions++;
    if (use === Use.Initialise) binding.stores++;
    else if (use === Use.Assign && binding.kind <= BindingKind.Let) binding.stores += 2;
    const { owner } = binding.scope;
    if (binding === owner.arguments) {
      if (use < Use.Count || isHidden) owner.hasVirtualArguments = false;
      if (use === Use.Peek) peekers.add(owner);
    }
    if (binding.hoisted !== undefined) reach.noteUse(binding, scope.owner, position);
  }
  if (analysis.top.kind === CodeKind.Module && !analysis.top.scope.isLaidOut && isTypeScript(analysis.source))
    dropUnusedImports(analysis.top.scope);
  const localCounts = new Map<Scope | undefined, number>();
  for (const scope of analysis.allScopes) {
    if (scope.isOpen) exposeToEval(scope);
    if (scope === scope.owner.scope) settleArguments(scope.owner, peekers.has(scope.owner));
    const outerCount = scope === scope.owner.scope ? 0 : localCounts.get(scope.parent)!;
    localCounts.set(scope, layOut(scope, outerCount));
    for (const binding of scope.bindings.values()) if (binding.hoisted !== undefined) reach.noteDeclaration(binding);
  }
  reach.propagate();
}

/** As in TypeScript, since an import that no code uses may well be a type. */
function dropUnusedImports(scope: Scope): void {
  for (const { name, kind, mentions, isExported } of scope.bindings.values()) {
    if (kind === BindingKind.Import && mentions === 0 && !isExported) scope.undeclare(name);
  }
}

export function capture(binding: Binding, user: Scope): void {
  if (binding.scope.owner !== user.owner) binding.isCaptured = true;
}

/** Whether a `var` of this name in `start` would clash with a lexical declaration on its way to `varScope`. */
export function clashesWithLexical(name: string, start: Scope, varScope: Scope): boolean {
  for (let scope = start; ; scope = scope.parent!) {
    const kind = scope.bindings.get(name)?.kind;
    if (kind === BindingKind.Let || kind === BindingKind.Const) return true;
    // The variables of an eval among the parameters go in a scope outside them.
    if (kind === BindingKind.Parameter && scope !== scope.owner.bodyScope) return true;
    if (scope === varScope) return false;
  }
}

/** The scope that takes the `var`s of a script or a sloppy eval. Its owner has `outerVars` if they are globals. */
export function outerVarScope(code: FunctionCode): Scope {
  let scope = code.scope;
  while (scope.owner.kind === CodeKind.DirectEval) scope = scope.owner.outer!.varScope;
  return scope;
}

/** https://tc39.es/ecma262/#sec-block-level-function-declarations-web-legacy-compatibility-semantics */
function hoistBlockFunction(analysis: Analysis, findings: Findings, node: t.FunctionDeclaration, scope: Scope): void {
  const { name } = node.id!;
  const { owner, varScope } = scope;
  if (clashesWithLexical(name, scope.parent!, owner.outerVars ? outerVarScope(owner) : varScope)) return;
  if (owner.outerVars !== undefined) {
    (owner.outerBlockFunctions ??= new Set()).add(name);
  } else {
    const existing = owner.scope.bindings.get(name);
    if (existing?.kind === BindingKind.Parameter) return;
    if (existing?.kind === BindingKind.Self) owner.scope.undeclare(name);
    varScope.declare(name, BindingKind.Var);
  }
  analysis.varFunctions.add(node);
  findings.uses.push(
    { name, scope, position: node.start!, use: Use.Read },
    { name, scope: varScope, position: node.start!, use: Use.Assign },
  );
}

function exposeToEval(scope: Scope): void {
  for (const binding of scope.bindings.values()) {
    binding.isCaptured = !binding.isGlobal;
    if (binding.kind <= BindingKind.Let) binding.stores += 2;
  }
}

export function hasMappedArguments(code: FunctionCode): boolean {
  return code.hasSimpleParameters && !code.scope.isStrict;
}

function settleArguments(code: FunctionCode, readsValues: boolean): void {
  const binding = code.arguments;
  if (binding === undefined) return;
  const aliased = hasMappedArguments(code)
    ? [...code.scope.bindings.values()].filter((other) => other.kind === BindingKind.Parameter && other !== binding)
    : [];
  const isRedeclared = code.bodyScope.bindings.get('arguments')?.kind === BindingKind.Var;
  if (binding.isCaptured || isRedeclared || (readsValues && aliased.some(({ stores }) => stores > 1)))
    code.hasVirtualArguments = false;
  if (code.hasVirtualArguments) return;
  for (const parameter of aliased) {
    parameter.isCaptured = parameter.isUntracked = true;
    parameter.stores += 2;
  }
}

/** Gives the captured bindings their indexes. Counts on from the SSA variables of the scopes around it. */
function layOut(scope: Scope, localCount: number): number {
  const { node, isAsync, isGenerator } = scope.owner;
  const budget = isAsync || isGenerator ? COROUTINE_LOCAL_BUDGET : LOCAL_BUDGET;
  const limit = Math.max(MIN_LOCALS, budget / (node.end! - node.start!));
  for (const binding of scope.bindings.values()) {
    if (binding.isGlobal) continue;
    if (localCount >= limit && binding.name !== Hidden.This) binding.isCaptured = true;
    if (!binding.isCaptured) localCount++;
    else scope.size = (binding.index = Math.max(scope.size, 1)) + 1;
  }
  scope.isLaidOut = true;
  return localCount;
}

/**
 * A declared function exists from the start of its scope, but nothing can call it until some code has mentioned it.
 * Finding the first such place shows which variables it is certain to find initialised.
 */
class Reach {
  private readonly seeds: { readonly code: FunctionCode; readonly position: number }[] = [];
  private readonly mentions = new Map<FunctionCode, FunctionCode[]>();

  noteUse({ hoisted, scope }: Binding, user: FunctionCode, position: number): void {
    const code = hoisted!;
    const child = user === scope.owner ? undefined : childOf(scope.owner, user);
    if (child?.node.type !== 'FunctionDeclaration') {
      this.seeds.push({ code, position: child?.reachableFrom ?? position });
    } else if (this.mentions.has(child)) {
      this.mentions.get(child)!.push(code);
    } else {
      this.mentions.set(child, [code]);
    }
  }

  noteDeclaration({ hoisted, scope, isUntracked, isGlobal, isExported }: Binding): void {
    if (scope.isOpen || isUntracked || isGlobal || isExported)
      this.seeds.push({ code: hoisted!, position: scope.start });
  }

  propagate(): void {
    const reached = new Set<FunctionCode>();
    const visit = (root: FunctionCode, position: number): void => {
      for (const pending = [root]; pending.length > 0;) {
        const code = pending.pop()!;
        if (reached.has(code)) continue;
        reached.add(code);
        // A function of another source was lowered with what its own analysis found.
        if (!code.outer!.isOpen) code.reachableFrom = Math.max(code.reachableFrom, position);
        for (const mentioned of this.mentions.get(code) ?? []) pending.push(mentioned);
      }
    };
    // A function that is declared outside the code, as a global is, can be called from the start.
    for (const code of this.mentions.keys()) {
      if (code.outer!.owner.outerVars && code.outer!.holdsVars) this.seeds.push({ code, position: 0 });
    }
    for (const { code, position } of this.seeds.sort((a, b) => a.position - b.position)) visit(code, position);
  }
}
