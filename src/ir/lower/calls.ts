/** Calls, `new`, `super(…)`, direct eval and tagged templates. */
import type * as t from '@babel/types';
import { UNDEFINED, type Label } from '../builder';
import { EvalSite } from '../eval-site';
import type { Operand } from '../ir';
import { Op } from '../ops';
import { Hidden } from '../scopes/scope';
import { isApplyOfArguments, isIdentifier, isSpread, unwrap } from '../syntax';
import { isVirtualArguments, snapshotArguments } from './arguments';
import { initialiseInstance } from './classes';
import { TypeSet, type Lowering, type Place } from './context';
import { describeExpression, quoted } from './descriptions';
import { lowerExpression } from './expressions';
import { lowerElements, newList } from './literals';
import { nameReference } from './names';
import { positionOfCall } from './positions';
import { isChain, isMember, lowerLink, memberReference, skipIfNullish, withShortCircuit } from './references';
import { assignParameterProperties } from './typescript';
import { currentCell, initialiseBinding, loadHidden, peekBinding } from './variables';

/** More arguments than this go in an array, so that they are not all live at once. */
export const MAX_OPERAND_ARGUMENTS = 200;

/** Evaluated arguments: each on its own, one array of them, or those that this function received. */
type Arguments = readonly Operand[] | { readonly list: Operand } | 'forwarded';

function lowerArguments(cx: Lowering, nodes: readonly t.Node[], call: Place): Arguments {
  const [first] = nodes;
  if (nodes.length === 1 && isSpread(first)) {
    const iterable = lowerExpression(cx, first.argument);
    return { list: cx.at(call).call('spreadArguments', iterable, quoted(cx, describeExpression(first.argument))) };
  }
  if (nodes.length > MAX_OPERAND_ARGUMENTS || nodes.some(isSpread)) return { list: lowerElements(cx, nodes) };
  return nodes.map((node) => lowerExpression(cx, node));
}

/** `head` is the callee, `this` and `new.target`. */
function emitCall(cx: Lowering, head: Operand[], values: Arguments, callee?: t.Node): Operand {
  const { builder } = cx;
  if (values === 'forwarded') return builder.emit(Op.callForwarding, head);
  if ('list' in values) return cx.call('callWithElements', ...head, values.list);
  const name = callee === undefined || cx.dialect !== undefined ? -1 : ~builder.string(describeExpression(callee));
  return builder.emit(Op.call, head.concat(values), name);
}

/** Gives the function and its `this`. */
function lowerCallee(cx: Lowering, callee: t.Node, onNullish: Label | undefined): Operand[] {
  const node = unwrap(callee);
  if (node.type === 'OptionalMemberExpression' && onNullish === undefined) {
    return withShortCircuit(cx, [UNDEFINED, UNDEFINED], (skip) => lowerCallee(cx, node, skip));
  }
  if (node.type !== 'Identifier' && !isMember(node)) return [lowerLink(cx, node, onNullish), UNDEFINED];
  const reference =
    node.type === 'Identifier'
      ? nameReference(cx, node)
      : memberReference(cx, node, false, isChain(node) ? onNullish : undefined);
  return [reference.load(), reference.thisValue];
}

export function lowerCall(cx: Lowering, node: t.CallExpression | t.OptionalCallExpression, onNullish?: Label): Operand {
  if (node.callee.type === 'Super') return lowerSuperCall(cx, node, () => lowerArguments(cx, node.arguments, node));
  const isPlain = node.type === 'CallExpression';
  const special = isPlain ? cx.dialect?.call(cx, node) : undefined;
  if (special !== undefined) return special;
  const head = [...lowerCallee(cx, node.callee, onNullish), UNDEFINED];
  if (node.optional) skipIfNullish(cx, head[0], onNullish!);
  if (isPlain && isApplyOfArguments(node) && isVirtualArguments(cx, node.arguments[1]))
    return lowerApply(cx, node, head);
  const position = positionOfCall(cx, node);
  const values = lowerArguments(cx, node.arguments, position);
  const call = (): Operand => emitCall(cx.at(position), head, values, node.callee);
  if (!isPlain || !isIdentifier(node.callee, 'eval')) return call();
  return cx.at(node).choose(
    (yes, no) => cx.test('isEvalFunction', [head[0]], yes, no),
    () => emitDirectEval(cx, values as Exclude<Arguments, 'forwarded'>),
    call,
  );
}

/** `f.apply(x, arguments)`, where there is no arguments object yet. */
function lowerApply(cx: Lowering, node: t.CallExpression, head: Operand[]): Operand {
  const [apply, target] = head;
  const thisValue = lowerExpression(cx, node.arguments[0]);
  return cx.at(positionOfCall(cx, node)).choose(
    (yes, no) => cx.test('isApplyFunction', [apply], yes, no),
    () => emitCall(cx, [target, thisValue, UNDEFINED], 'forwarded'),
    () => emitCall(cx, head, [thisValue, snapshotArguments(cx)], node.callee),
  );
}

function emitDirectEval(cx: Lowering, values: Exclude<Arguments, 'forwarded'>): Operand {
  const { builder, scope } = cx;
  const text = 'list' in values ? cx.call('firstArgument', values.list) : (values[0] ?? UNDEFINED);
  const site = builder.constant({ kind: 'function', template: new EvalSite(scope.id, () => scope, cx.referrer) });
  return cx.call('evalDirectly', text, site, currentCell(cx));
}

function emitConstruct(
  cx: Lowering,
  constructor: Operand,
  newTarget: Operand,
  values: Arguments,
  name?: string,
): Operand {
  const instance = cx.call('createThis', constructor, newTarget, quoted(cx, name));
  return cx.call('constructResult', emitCall(cx, [constructor, instance, newTarget], values), instance);
}

export function lowerNew(cx: Lowering, node: t.NewExpression): Operand {
  const constructor = lowerExpression(cx, node.callee);
  const values = lowerArguments(cx, node.arguments, node);
  return emitConstruct(cx.at(node), constructor, constructor, values, describeExpression(node.callee));
}

export function lowerSuperCall(cx: Lowering, node: t.Node, evaluateArguments: () => Arguments): Operand {
  const { builder } = cx;
  const { receiver } = cx.code;
  const isOwn = receiver === cx.code;
  const parent = cx.call('superOf', isOwn ? cx.callee : loadHidden(cx, receiver.scope, Hidden.Callee));
  const values = evaluateArguments();
  const newTarget = isOwn ? cx.newTarget : loadHidden(cx, receiver.scope, Hidden.NewTarget);
  const instance = emitConstruct(cx.at(node), parent, newTarget, values);
  const binding = receiver.scope.bindings.get(Hidden.This)!;
  const previous = peekBinding(cx, binding);
  if (builder.constantOf(previous)?.kind !== 'hole') {
    cx.when(
      (yes, no) => builder.test(Op.isHole, [previous], no, yes),
      () => cx.raise('throwReferenceError', builder.string('Super constructor may only be called once')),
    );
  }
  initialiseBinding(cx, binding, instance);
  if (isOwn) assignParameterProperties(cx, instance);
  initialiseInstance(cx, receiver, instance);
  return instance;
}

export function lowerTaggedTemplate(cx: Lowering, node: t.TaggedTemplateExpression): Operand {
  const { builder } = cx;
  const head = [...lowerCallee(cx, node.tag, undefined), UNDEFINED];
  const cache = builder.property(node);
  const cached = cx.call('cachedValue', cache);
  const texts = (kind: 'cooked' | 'raw'): Operand => {
    const strings = node.quasi.quasis.map(({ value }) => value[kind]);
    return newList(
      cx,
      strings.map((text) => (typeof text === 'string' ? builder.string(text) : UNDEFINED)),
    );
  };
  const strings = cx.choose(
    (yes, no) => cx.testType(cached, TypeSet.Object, yes, no),
    () => cached,
    () => cx.call('newTemplateObject', cache, texts('cooked'), texts('raw')),
  );
  if (node.quasi.expressions.length > MAX_OPERAND_ARGUMENTS) {
    const list = cx.call('newArray', builder.int32(1 + node.quasi.expressions.length));
    cx.call('initElement', list, builder.int32(0), strings);
    node.quasi.expressions.forEach((each, i) =>
      cx.call('initElement', list, builder.int32(1 + i), lowerExpression(cx, each)),
    );
    return emitCall(cx.at(node.quasi), head, { list });
  }
  const values = node.quasi.expressions.map((expression) => lowerExpression(cx, expression));
  return emitCall(cx.at(node.quasi), head, [strings, ...values], node.tag);
}
