/** Declarations: variables, hoisted functions, and the names that scripts and evals declare outside themselves. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { outerVarScope } from '../scopes/resolve';
import { BindingKind, CodeKind, Hidden } from '../scopes/scope';
import type { Binding, Scope } from '../scopes/scope';
import { functionInfo, lowerClosure } from './closures';
import type { Lowering } from './context';
import { lowerValueFor } from './expressions';
import { isGlobalName } from './names';
import { assignInParallel, prepareTarget } from './patterns';
import { currentCell, initialiseBinding, loadBinding } from './variables';

export function lowerVariables(cx: Lowering, { kind, declarations }: t.VariableDeclaration): void {
  const isVar = kind === 'var';
  const mode = isVar ? 'assign' : 'initialise';
  const runsOnce = cx.code.kind === CodeKind.Script && cx.control === undefined;
  for (const { id, init } of declarations) {
    if (isVar && !init) continue;
    if (isVar && runsOnce && id.type === 'Identifier' && isGlobalName(cx, id.name)) {
      // Code that runs once gains nothing from an inlined store.
      cx.call('setGlobalSlowly', cx.builder.string(id.name), lowerValueFor(cx, id, init!), cx.strict);
    } else if (!init || !assignInParallel(cx, id, init, mode)) {
      prepareTarget(cx, id, mode, init ?? undefined)(init ? lowerValueFor(cx, id, init) : UNDEFINED);
    }
  }
}

/** The last declaration of each name, in the order of those. */
function hoistedFunctions(scope: Scope): Map<string, t.FunctionDeclaration> {
  const functions = new Map<string, t.FunctionDeclaration>();
  for (const node of scope.functions) {
    const name = node.id?.name ?? Hidden.DefaultExport;
    functions.delete(name);
    functions.set(name, node);
  }
  return functions;
}

/** Makes the functions that the current scope declares. */
export function instantiateFunctions(cx: Lowering): void {
  const { scope, code } = cx;
  if (scope === code.scope && code.outerVars !== undefined) return declareOutside(cx, code.outerVars);
  if (scope.functions.length === 0) return;
  for (const [name, node] of hoistedFunctions(scope)) {
    initialiseBinding(cx, scope.bindings.get(name)!, lowerClosure(cx, node, node.id?.name ?? 'default'));
  }
}

/** The scope that takes the current `var`s, or undefined if they are globals. */
function varScopeOf({ code, scope }: Lowering): Scope | undefined {
  const varScope = code.outerVars === undefined ? scope.varScope : outerVarScope(code);
  return varScope.owner.outerVars === undefined ? varScope : undefined;
}

/** The binding that an eval's `var` repeats, if any. */
function existingVar(varScope: Scope, name: string): Binding | undefined {
  const binding = varScope.bindings.get(name);
  return binding?.kind === BindingKind.Self ? undefined : binding;
}

function storeVar(cx: Lowering, varScope: Scope, name: string, value: Operand): void {
  const binding = existingVar(varScope, name);
  if (binding !== undefined) initialiseBinding(cx, binding, value);
  else cx.call('setProperty', loadBinding(cx, varScope.object!), cx.builder.string(name), value, cx.strict);
}

/** GlobalDeclarationInstantiation and EvalDeclarationInstantiation. */
function declareOutside(cx: Lowering, vars: ReadonlySet<string>): void {
  const { builder, code } = cx;
  const functions = hoistedFunctions(code.scope);
  const blockFunctions = code.outerBlockFunctions ?? [];
  const varScope = varScopeOf(cx);
  if (varScope !== undefined) {
    for (const name of [...blockFunctions, ...vars]) {
      if (!existingVar(varScope, name))
        cx.call('declareEvalVar', loadBinding(cx, varScope.object!), builder.string(name));
    }
    for (const [name, node] of functions) storeVar(cx, varScope, name, lowerClosure(cx, node, name));
    return;
  }

  // Names go in lists, as a script may declare thousands.
  const withNames = (callee: string, names: Iterable<string>, ...rest: Operand[]): void => {
    const list = [...names].map((name) => `${name},`).join('');
    if (list !== '') cx.call(callee, builder.string(list), ...rest);
  };
  const lexicals = (kind: BindingKind): string[] =>
    [...code.scope.bindings.values()]
      .filter((binding) => binding.isGlobal && binding.kind === kind)
      .map(({ name }) => name);
  const lets = lexicals(BindingKind.Let);
  const consts = lexicals(BindingKind.Const);
  const isDeletable = builder.boolean(code.kind !== CodeKind.Script);
  withNames('checkGlobalLexicals', [...lets, ...consts]);
  withNames('checkGlobalVars', functions.keys(), builder.boolean(true));
  withNames('checkGlobalVars', vars, builder.boolean(false));
  withNames('declareGlobalLexicals', lets, builder.boolean(true));
  withNames('declareGlobalLexicals', consts, builder.boolean(code.hasTopLevelAwait));
  // As in Node's REPL, where a rejection leaves these names fit to be assigned.
  for (const name of code.hasTopLevelAwait ? [...lets, ...consts] : []) {
    cx.call('initialiseGlobalLexical', builder.string(name), UNDEFINED);
  }
  withNames(
    'declareGlobalVars',
    [...blockFunctions].filter((name) => !functions.has(name)),
    isDeletable,
  );
  for (const [name, node] of functions) {
    const info = functionInfo(cx, cx.analysis.functions.get(node)!, name);
    cx.call('declareGlobalFunction', builder.string(name), info, currentCell(cx), isDeletable);
  }
  withNames('declareGlobalVars', vars, isDeletable);
}

/** Where a function is declared in a block, sloppy code copies it to the `var` of the same name. */
export function copyBlockFunction(cx: Lowering, node: t.FunctionDeclaration): void {
  if (!cx.analysis.varFunctions.has(node)) return;
  const { name } = node.id!;
  const value = loadBinding(cx.at(node), cx.scope.bindings.get(name)!);
  const varScope = varScopeOf(cx);
  if (varScope === undefined) cx.call('setGlobalBlockFunction', cx.builder.string(name), value);
  else storeVar(cx, varScope, name, value);
}
