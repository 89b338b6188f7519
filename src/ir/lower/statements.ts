/** Statements, but for loops and `switch`. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import { Op } from '../ops';
import { isTypeOnly } from '../syntax';
import { lowerClass } from './classes';
import { lowerCondition, lowerInto } from './conditions';
import type { Lowering } from './context';
import { emitJump, emitReturn, withCatcher, withFinalizer, withHandler, withTarget } from './control';
import { lowerAwait } from './coroutines';
import { copyBlockFunction, instantiateFunctions, lowerVariables } from './declarations';
import { lowerEffect, lowerExpression } from './expressions';
import { lowerLoop } from './loops';
import { lowerExport } from './modules';
import { assignPattern } from './patterns';
import { lowerSwitch } from './switch';
import { lowerEnum } from './typescript';
import { initialiseBinding, inScope } from './variables';

export function lowerStatements(cx: Lowering, statements: readonly t.Node[]): void {
  for (let i = 0; i < statements.length && cx.builder.isReachable; i++) lowerStatement(cx, statements[i]);
}

/** Emits code in the scope that a node has, if it has one, with the functions declared there. */
export function inBlockScope(cx: Lowering, node: t.Node, emit: () => void): void {
  const scope = cx.analysis.scopes.get(node);
  if (scope === undefined) return emit();
  inScope(cx, scope, () => {
    instantiateFunctions(cx);
    emit();
  });
}

export function lowerBlock(cx: Lowering, node: t.Node, statements: readonly t.Node[]): void {
  inBlockScope(cx, node, () => lowerStatements(cx, statements));
}

/** Most compound statements have the value undefined unless a statement in them has one. */
export function resetCompletion(cx: Lowering): void {
  if (cx.completion !== undefined) cx.builder.write(cx.completion, UNDEFINED);
}

/** `names` are the labels that stand directly before the statement. */
export function lowerStatement(cx: Lowering, node: t.Node, names: readonly string[] = []): void {
  const { builder } = cx;
  switch (node.type) {
    case 'ExpressionStatement':
      if (cx.completion === undefined) return lowerEffect(cx, node.expression);
      return builder.write(cx.completion, lowerExpression(cx, node.expression));
    case 'VariableDeclaration':
      if (!node.declare) lowerVariables(cx, node);
      return;
    case 'IfStatement':
      return lowerIf(cx, node);
    case 'BlockStatement':
      return lowerBlock(cx, node, node.body);
    case 'ReturnStatement':
      if (!node.argument) return emitReturn(cx, UNDEFINED);
      if (cx.code.isAsync && cx.code.isGenerator) return emitReturn(cx, lowerAwait(cx, node.argument, node));
      return lowerInto(cx, node.argument, (value) => emitReturn(cx, value));
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return lowerLoop(cx, node, names);
    case 'BreakStatement':
      return emitJump(cx, 'onBreak', node.label?.name);
    case 'ContinueStatement':
      return emitJump(cx, 'onContinue', node.label?.name);
    case 'ThrowStatement': {
      const exception = lowerExpression(cx, node.argument);
      return cx.at(node).builder.exit(Op.throw, exception);
    }
    case 'SwitchStatement':
      return lowerSwitch(cx, node);
    case 'TryStatement':
      return lowerTry(cx, node);
    case 'FunctionDeclaration':
      return inBlockScope(cx, node, () => copyBlockFunction(cx, node));
    case 'ClassDeclaration':
      if (!node.declare)
        initialiseBinding(cx, cx.scope.bindings.get(node.id!.name)!, lowerClass(cx, node, node.id!.name));
      return;
    case 'TSEnumDeclaration':
      if (!node.declare) lowerEnum(cx, node);
      return;
    case 'LabeledStatement':
      return lowerLabelled(cx, node, [...names, node.label.name]);
    case 'WithStatement':
      return lowerWith(cx, node);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return lowerExport(cx, node);
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'EmptyStatement':
    case 'DebuggerStatement':
      return;
    default:
      if (!isTypeOnly(node)) throw new Error(`Cannot lower a ${node.type}`);
  }
}

function lowerIf(cx: Lowering, statement: t.IfStatement): void {
  const { builder } = cx;
  const end = builder.label();
  resetCompletion(cx);
  let node: t.Node | null | undefined = statement;
  for (; node?.type === 'IfStatement'; node = node.alternate) {
    const yes = builder.label();
    const no = node.alternate ? builder.label() : end;
    lowerCondition(cx, node.test, yes, no);
    builder.bind(yes);
    lowerStatement(cx, node.consequent);
    builder.jump(end);
    if (no !== end) builder.bind(no);
  }
  if (node) lowerStatement(cx, node);
  builder.bind(end);
}

function lowerLabelled(cx: Lowering, node: t.LabeledStatement, names: readonly string[]): void {
  const onBreak = cx.builder.label();
  const target = { names: [node.label.name], isBreakable: false, onBreak, onContinue: undefined };
  withTarget(cx, target, () => lowerStatement(cx, node.body, names));
  cx.builder.bind(onBreak);
}

/** Such a `catch` only tidies up, as a `finally` does. */
function endsByRethrowing({ param, body }: t.CatchClause): boolean {
  const last = body.body.at(-1);
  if (last?.type !== 'ThrowStatement' || last.argument.type !== 'Identifier') return false;
  return param?.type === 'Identifier' && param.name === last.argument.name;
}

function lowerTry(cx: Lowering, { block, handler, finalizer }: t.TryStatement): void {
  const { builder, completion } = cx;
  resetCompletion(cx);
  const lowerTryBlock = (): void => lowerStatement(cx, block);
  const lowerTryCatch = (): void =>
    (endsByRethrowing(handler!) ? withHandler : withCatcher)(cx, lowerTryBlock, (exception) =>
      inScope(cx, cx.analysis.scopes.get(handler!), () => {
        resetCompletion(cx);
        if (handler!.param) assignPattern(cx, handler!.param, exception, 'initialise', '.catch');
        lowerStatement(cx, handler!.body);
      }),
    );
  if (!finalizer) return lowerTryCatch();
  withFinalizer(cx, handler ? lowerTryCatch : lowerTryBlock, () => {
    const value = completion === undefined ? UNDEFINED : builder.read(completion);
    resetCompletion(cx);
    lowerStatement(cx, finalizer);
    if (completion !== undefined) builder.write(completion, value);
  });
}

function lowerWith(cx: Lowering, node: t.WithStatement): void {
  const value = lowerExpression(cx, node.object);
  const object = cx.at(node).call('toObject', value);
  resetCompletion(cx);
  inScope(cx, cx.analysis.scopes.get(node), () => {
    initialiseBinding(cx, cx.scope.object!, object);
    lowerStatement(cx, node.body);
  });
}
