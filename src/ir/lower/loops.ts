/** Loops. */
import type * as t from '@babel/types';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import { lowerCondition } from './conditions';
import type { Lowering } from './context';
import { withTarget } from './control';
import { lowerForAwait } from './coroutines';
import { lowerVariables } from './declarations';
import { describeIterable } from './descriptions';
import { lowerEffect, lowerExpression } from './expressions';
import { Iteration } from './iteration';
import { assignPattern } from './patterns';
import { positionOfValue } from './positions';
import { skipIfNullish } from './references';
import { lowerStatement, resetCompletion } from './statements';
import { inScope, renewScope } from './variables';

export function lowerLoop(cx: Lowering, node: t.Loop, names: readonly string[]): void {
  const { builder } = cx;
  const onBreak = builder.label();
  resetCompletion(cx);
  withTarget(cx, { names: [], isBreakable: true, onBreak, onContinue: undefined }, () =>
    inScope(cx, undefined, () => {
      if (node.type === 'ForInStatement') lowerForIn(cx, node, names, onBreak);
      else if (node.type === 'ForOfStatement') (node.await ? lowerForAwait : lowerForOf)(cx, node, names, onBreak);
      else if (node.type === 'ForStatement') lowerFor(cx, node, names, onBreak);
      else lowerWhile(cx, node, names, onBreak);
    }),
  );
  builder.bind(onBreak);
}

/** Repeats the code that `emit` makes for as long as it reaches its end. */
export function repeat(cx: Lowering, emit: (header: Label) => void): void {
  const header = cx.builder.openLoop();
  emit(header);
  cx.builder.jump(header);
  cx.builder.closeLoop(header);
}

function lowerBody(cx: Lowering, { body }: t.Loop, names: readonly string[]): void {
  const onContinue = cx.builder.label();
  withTarget(cx, { names, isBreakable: true, onBreak: undefined, onContinue }, () => lowerStatement(cx, body));
  cx.builder.bind(onContinue);
}

function leaveUnless(cx: Lowering, test: t.Node, end: Label): void {
  const next = cx.builder.label();
  lowerCondition(cx, test, next, end);
  cx.builder.bind(next);
}

function lowerWhile(cx: Lowering, node: t.While, names: readonly string[], end: Label): void {
  repeat(cx, () => {
    if (node.type === 'WhileStatement') leaveUnless(cx, node.test, end);
    lowerBody(cx, node, names);
    if (node.type === 'DoWhileStatement') leaveUnless(cx, node.test, end);
  });
}

function lowerFor(cx: Lowering, node: t.ForStatement, names: readonly string[], end: Label): void {
  const { init, test, update } = node;
  const scope = cx.analysis.scopes.get(node);
  inScope(cx, scope, () => {
    if (init?.type === 'VariableDeclaration') lowerVariables(cx, init);
    else if (init) lowerEffect(cx, init);
    if (scope !== undefined) renewScope(cx, scope);
    repeat(cx, () => {
      if (test) leaveUnless(cx, test, end);
      lowerBody(cx, node, names);
      if (scope !== undefined) renewScope(cx, scope);
      if (update) lowerEffect(cx, update);
    });
  });
}

/** The expression after `in` or `of`, which sees the loop's variables in their dead zone. */
export function lowerLoopSubject(cx: Lowering, node: t.ForXStatement): Operand {
  if (node.left.type === 'VariableDeclaration' && node.left.kind === 'var') lowerVariables(cx, node.left);
  return inScope(cx, cx.analysis.scopes.get(node), () => lowerExpression(cx, node.right));
}

/** One iteration of `for-in` or `for-of`: binds the value and runs the body. */
export function lowerLoopBody(cx: Lowering, node: t.ForXStatement, names: readonly string[], value: Operand): void {
  const { left } = node;
  const scope = cx.analysis.scopes.get(node);
  inScope(cx, scope, () => {
    const target = left.type === 'VariableDeclaration' ? left.declarations[0].id : left;
    assignPattern(cx, target, value, scope === undefined ? 'assign' : 'initialise', '.for');
    lowerBody(cx, node, names);
  });
}

function lowerForIn(cx: Lowering, node: t.ForInStatement, names: readonly string[], end: Label): void {
  const { builder } = cx;
  const subject = lowerLoopSubject(cx, node);
  skipIfNullish(cx, subject, end);
  const object = cx.at(node.right).call('toObject', subject);
  const keys = cx.call('forInKeys', object);
  const counter = builder.declare(builder.int32(0));
  repeat(cx, (header) => {
    const index = builder.read(counter);
    const inRange = builder.label();
    const isPresent = builder.label();
    cx.at(node.right).test('hasMoreKeys', [keys, index], inRange, end);
    builder.bind(inRange);
    builder.write(counter, builder.emit(Op.addI32, [index, builder.int32(1)]));
    cx.test('isKeyStillPresent', [object, keys, index], isPresent, header);
    builder.bind(isPresent);
    lowerLoopBody(cx, node, names, cx.call('forInKeyAt', keys, index));
  });
}

function lowerForOf(cx: Lowering, node: t.ForOfStatement, names: readonly string[], end: Label): void {
  const subject = lowerLoopSubject(cx, node);
  const iteration = new Iteration(cx, subject, positionOfValue(cx, node.right), describeIterable(node.right));
  repeat(cx, () => {
    const value = iteration.step(end)();
    iteration.guard(() => lowerLoopBody(cx, node, names, value));
  });
}
