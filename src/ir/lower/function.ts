/** A whole function: https://tc39.es/ecma262/#sec-functiondeclarationinstantiation, and then its body. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { IrFunction, Operand } from '../ir';
import { Op } from '../ops';
import { BindingKind, CodeKind, Hidden, type FunctionCode } from '../scopes/scope';
import { parametersOf } from '../syntax';
import { argumentOrUndefined, collectRest, newArgumentsObject } from './arguments';
import { lowerSuperCall, MAX_OPERAND_ARGUMENTS } from './calls';
import { initialiseInstance, lowerFields } from './classes';
import { lowerInto } from './conditions';
import { Lowering, TypeSet, type AnalysedSource } from './context';
import { emitReturn } from './control';
import { lowerAsyncFunction, lowerGenerator } from './coroutines';
import { instantiateFunctions } from './declarations';
import { newList } from './literals';
import { lowerModule } from './modules';
import { assignPattern } from './patterns';
import { lowerStatements } from './statements';
import { assignParameterProperties, hasParameterProperties } from './typescript';
import { enterScope, initialiseBinding, initialiseHidden, loadBinding, loadThis, scopeWithCell } from './variables';

/** The syntax of a function. Top levels, default constructors and fields have none. */
export function functionNodeOf({ node }: FunctionCode): t.Function | undefined {
  return 'params' in node ? (node as t.Function) : undefined;
}

/** `name` is for error messages. */
export function lowerFunction(source: AnalysedSource, code: FunctionCode, name: string): IrFunction {
  const cx = new Lowering(source, code);
  if (code.kind === CodeKind.BaseConstructor || code.kind === CodeKind.DerivedConstructor) requireNew(cx, name);
  if (code.kind === CodeKind.Module) lowerModule(cx);
  else if (code.isGenerator) lowerGenerator(cx);
  else if (code.isAsync) lowerAsyncFunction(cx);
  else {
    lowerPrologue(cx);
    lowerBody(cx);
  }
  return cx.builder.finish(source.workspace);
}

function requireNew(cx: Lowering, name: string): void {
  const message = `Class constructor${name ? ` ${name}` : 's'} cannot be invoked without 'new'`;
  cx.when(
    (yes, no) => cx.testType(cx.newTarget, TypeSet.Undefined, yes, no),
    () => cx.raise('throwTypeError', cx.builder.string(message)),
  );
}

/** Makes the function's scopes, and binds `this`, the parameters and the hoisted functions. */
export function lowerPrologue(cx: Lowering): void {
  const { builder, code } = cx;
  const node = functionNodeOf(code);
  const parameters = node === undefined ? [] : parametersOf(node);
  const values = parameters
    .slice(0, MAX_OPERAND_ARGUMENTS)
    .map(({ type }) => (type === 'RestElement' ? undefined : builder.parameter()));
  if (scopeWithCell(code.outer) !== undefined) {
    cx.outerCell = builder.emit(Op.loadField, [cx.callee], cx.source.library.fieldNames.indexOf('scope'));
  }
  enterScope(cx, code.scope);
  bindHidden(cx);
  parameters.forEach((parameter, i) =>
    assignPattern(
      cx,
      parameter,
      values[i] ?? (parameter.type === 'RestElement' ? collectRest(cx, i) : argumentOrUndefined(cx, i)),
      'initialise',
      'parameter',
    ),
  );
  if (code.kind === CodeKind.BaseConstructor && hasParameterProperties(code)) {
    // The initialisers of fields may read these.
    assignParameterProperties(cx.at(node!.body), cx.thisValue);
    initialiseInstance(cx, code, cx.thisValue);
  }
  if (code.bodyScope !== code.scope) enterBodyScope(cx);
  instantiateFunctions(cx);
}

function bindHidden(cx: Lowering): void {
  const { code, scope } = cx;
  if (code.kind === CodeKind.DerivedConstructor) {
    cx.finish = (value) => finishDerivedConstructor(cx, value);
  } else {
    const isCoerced = !scope.isStrict && !code.isTopLevel;
    initialiseHidden(cx, Hidden.This, () => (isCoerced ? cx.call('coerceThis', cx.thisValue) : cx.thisValue));
  }
  initialiseHidden(cx, Hidden.NewTarget, () => cx.newTarget);
  initialiseHidden(cx, Hidden.Callee, () => cx.callee);
  const self = code.node.type === 'FunctionExpression' && code.node.id && scope.bindings.get(code.node.id.name);
  if (self && self.kind === BindingKind.Self) initialiseBinding(cx, self, cx.callee);
  if (code.arguments && !code.hasVirtualArguments) initialiseBinding(cx, code.arguments, newArgumentsObject(cx));
  if (code.kind === CodeKind.BaseConstructor && !hasParameterProperties(code))
    initialiseInstance(cx, code, cx.thisValue);
}

/** A `var` that repeats a parameter starts with its value. */
function enterBodyScope(cx: Lowering): void {
  const { scope, bodyScope } = cx.code;
  enterScope(cx.at(bodyScope.start), bodyScope);
  for (const binding of bodyScope.bindings.values()) {
    const parameter = scope.bindings.get(binding.name);
    if (binding.kind === BindingKind.Var && parameter?.kind === BindingKind.Parameter) {
      initialiseBinding(cx, binding, loadBinding(cx, parameter));
    }
  }
}

function finishDerivedConstructor(cx: Lowering, value: Operand): void {
  const { builder } = cx;
  if (value !== UNDEFINED) {
    cx.when(
      (yes, no) => cx.testType(value, TypeSet.Undefined, no, yes),
      () => builder.exit(Op.return, cx.call('requireConstructedObject', value)),
    );
  }
  builder.exit(Op.return, loadThis(cx));
}

/** The function's statements, and the return at their end. */
export function lowerBody(cx: Lowering): void {
  const { builder, code } = cx;
  const body = functionNodeOf(code)?.body;
  if (code.node.type === 'Program') {
    const { directives, body: statements } = code.node;
    const text = directives.at(-1)?.value.extra!.expressionValue as string | undefined;
    cx.completion = builder.declare(text === undefined ? UNDEFINED : builder.string(text));
    lowerStatements(cx, statements);
    const value = builder.read(cx.completion);
    // In an array, a promise is not taken for the script's own.
    return emitReturn(cx, code.isAsync ? newList(cx, [value]) : value);
  }
  if (body?.type === 'BlockStatement') lowerStatements(cx, body.body);
  else if (body !== undefined) lowerInto(cx, body, (value) => emitReturn(cx, value));
  else if (code.kind === CodeKind.DerivedConstructor) lowerSuperCall(cx, code.node, () => 'forwarded');
  else if (code.kind !== CodeKind.BaseConstructor) lowerFields(cx);
  emitReturn(cx, UNDEFINED);
}
