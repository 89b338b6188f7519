/** Expressions: the dispatch on their kind, operators and assignments. */
import type * as t from '@babel/types';
import { NULL, UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { Hidden } from '../scopes/scope';
import { asDataLiteral } from '../quick/skipped';
import { isInt32, isInt32Literal, unwrap } from '../syntax';
import { lowerCall, lowerNew, lowerTaggedTemplate } from './calls';
import { lowerClass } from './classes';
import { lowerClosure, noteAssignedPath } from './closures';
import type { FunctionName } from './closures';
import {
  isComparison,
  lowerBranches,
  lowerBranching,
  lowerComparison,
  lowerCondition,
  testShortCircuit,
} from './conditions';
import type { Lowering } from './context';
import { lowerAwait, lowerYield } from './coroutines';
import { lowerArray, lowerData, lowerObject, lowerTemplate } from './literals';
import { lowerImportCall, lowerImportMeta } from './modules';
import { loadName } from './names';
import { assignInParallel, assignPattern, isPattern } from './patterns';
import { tokenAfter } from './positions';
import { lowerChain, lowerDelete, lowerMember, lowerReference } from './references';
import { loadHidden, loadThis } from './variables';

const BITWISE_OPERATORS: Readonly<Record<string, string | undefined>> = {
  '&': 'bitAnd',
  '|': 'bitOr',
  '^': 'bitXor',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '>>>': 'shiftRightUnsigned',
};

const OPERATORS: Readonly<Record<string, string | undefined>> = {
  ...BITWISE_OPERATORS,
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'modulo',
  '**': 'exponentiate',
};

/** For results that are about to be cut to 32 bits. */
const TRUNCATED_OPERATORS: Readonly<Record<string, string | undefined>> = {
  ...OPERATORS,
  '+': 'addTruncated',
  '-': 'subtractTruncated',
  '/': 'divideTruncated',
  '>>>': 'shiftRightUnsignedTruncated',
};

export function lowerExpression(cx: Lowering, expression: t.Node): Operand {
  const { builder } = cx;
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
      return loadName(cx, node);
    case 'MemberExpression':
      return lowerMember(cx, node);
    case 'CallExpression':
      return lowerCall(cx, node);
    case 'NumericLiteral':
      return isInt32Literal(node) ? builder.int32(node.value) : builder.float64(node.value);
    case 'StringLiteral':
      return builder.string(node.value);
    case 'BinaryExpression':
      return isComparison(node) ? lowerComparison(cx, node) : lowerArithmetic(cx, node, false);
    case 'ThisExpression':
      return loadThis(cx.at(node));
    case 'AssignmentExpression':
      return lowerAssignment(cx, node);
    case 'BooleanLiteral':
      return builder.boolean(node.value);
    case 'NullLiteral':
      return NULL;
    case 'LogicalExpression':
    case 'ConditionalExpression':
      return lowerBranching(cx, node);
    case 'UnaryExpression':
      return lowerUnary(cx, node);
    case 'UpdateExpression':
      return lowerUpdate(cx, node, node.prefix);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'ClassExpression':
      return lowerNamed(cx, node, '');
    case 'NewExpression':
      return lowerNew(cx, node);
    case 'ArrayExpression':
      return lowerArray(cx, node);
    case 'ObjectExpression':
      return lowerObject(cx, node);
    case 'SequenceExpression':
      for (let i = 0; i < node.expressions.length - 1; i++) lowerEffect(cx, node.expressions[i]);
      return lowerExpression(cx, node.expressions[node.expressions.length - 1]);
    case 'TemplateLiteral':
      return lowerTemplate(cx, node);
    case 'TaggedTemplateExpression':
      return lowerTaggedTemplate(cx, node);
    case 'OptionalMemberExpression':
    case 'OptionalCallExpression':
      return lowerChain(cx, node);
    case 'RegExpLiteral':
      return cx
        .at(node)
        .call('regExpLiteral', builder.property(node), builder.string(node.pattern), builder.string(node.flags));
    case 'BigIntLiteral':
      return cx.call('bigintLiteral', builder.property(node), builder.string(String(node.value)));
    case 'AwaitExpression':
      return lowerAwait(cx, node.argument, node);
    case 'YieldExpression':
      return lowerYield(cx, node);
    case 'ImportExpression':
      return lowerImportCall(cx, node);
    case 'MetaProperty':
      if (node.meta.name === 'import') return lowerImportMeta(cx);
      return loadHidden(cx, cx.code.receiver.scope, Hidden.NewTarget);
    default:
      if (asDataLiteral(node) === undefined) throw new Error(`Cannot lower a ${node.type}`);
      return lowerData(cx, asDataLiteral(node)!.data);
  }
}

/** NamedEvaluation: a function or class without a name of its own takes this one. */
export function lowerNamed(cx: Lowering, expression: t.Node, name: FunctionName): Operand {
  const node = unwrap(expression);
  switch (node.type) {
    case 'ArrowFunctionExpression':
      return lowerClosure(cx, node, name);
    case 'FunctionExpression':
      return lowerClosure(cx, node, node.id?.name ?? name);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return lowerClass(cx, node, node.id?.name ?? name);
    default:
      return lowerExpression(cx, node);
  }
}

/** The value for a target, which lends its name if it is a plain identifier. */
export function lowerValueFor(cx: Lowering, target: t.Node, value: t.Node): Operand {
  if (target.type === 'MemberExpression') noteAssignedPath(cx, target, unwrap(value));
  return lowerNamed(cx, value, target.type === 'Identifier' && !target.extra?.parenthesized ? target.name : '');
}

/** Lowers an expression whose value is not used. */
export function lowerEffect(cx: Lowering, expression: t.Node): void {
  const { builder } = cx;
  const node = unwrap(expression);
  if (node.type === 'UpdateExpression') {
    lowerUpdate(cx, node, true);
  } else if (node.type === 'SequenceExpression') {
    for (const part of node.expressions) lowerEffect(cx, part);
  } else if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const isAnd = node.operator === '&&';
    cx.when(
      (goOn, stop) => lowerCondition(cx, node.left, isAnd ? goOn : stop, isAnd ? stop : goOn),
      () => lowerEffect(cx, node.right),
    );
  } else if (node.type === 'ConditionalExpression') {
    const end = builder.label();
    lowerBranches(cx, node, (branch) => {
      lowerEffect(cx, branch);
      builder.jump(end);
    });
    builder.bind(end);
  } else if (node.type !== 'AssignmentExpression' || !assignInParallel(cx, node.left, node.right, 'assign')) {
    lowerExpression(cx, node);
  }
}

function isArithmetic(node: t.Node): node is t.BinaryExpression {
  return node.type === 'BinaryExpression' && OPERATORS[node.operator] !== undefined;
}

function lowerOperand(cx: Lowering, node: t.Node, isTruncated: boolean): Operand {
  return isArithmetic(node) ? lowerArithmetic(cx, node, isTruncated) : lowerExpression(cx, node);
}

/** Applies an operator to a value and the right side of a node. */
function applyOperator(
  cx: Lowering,
  operator: string,
  left: Operand,
  node: t.BinaryExpression | t.AssignmentExpression,
  isTruncated: boolean,
): Operand {
  const right = lowerOperand(cx, node.right, BITWISE_OPERATORS[operator] !== undefined);
  const name = (isTruncated ? TRUNCATED_OPERATORS : OPERATORS)[operator]!;
  return cx.dialect?.fold(cx, operator, left, right) ?? cx.at(tokenAfter(cx, node.left)).call(name, left, right);
}

/** Walks down the left operands with a loop, as a sum can have thousands of terms. */
function lowerArithmetic(cx: Lowering, root: t.BinaryExpression, isTruncated: boolean): Operand {
  const nodes: t.BinaryExpression[] = [];
  let leftmost: t.Node = root;
  for (; isArithmetic(leftmost); leftmost = leftmost.left) nodes.push(leftmost);
  let value = lowerExpression(cx, leftmost);
  for (let i = nodes.length - 1; i >= 0; i--) {
    const feedsBitwise = i === 0 ? isTruncated : BITWISE_OPERATORS[nodes[i - 1].operator] !== undefined;
    value = applyOperator(cx, nodes[i].operator, value, nodes[i], feedsBitwise);
  }
  return value;
}

export function lowerTypeofOperand(cx: Lowering, argument: t.Node): Operand {
  const node = unwrap(argument);
  return node.type === 'Identifier' ? loadName(cx, node, 'getGlobalOrUndefined') : lowerExpression(cx, node);
}

function lowerUnary(cx: Lowering, node: t.UnaryExpression): Operand {
  const { builder } = cx;
  const { operator, argument } = node;
  switch (operator) {
    case '!':
      return lowerBranching(cx, node);
    case 'void':
      lowerEffect(cx, argument);
      return UNDEFINED;
    case 'delete':
      return lowerDelete(cx, node);
    case 'typeof':
      return cx.call('typeOf', lowerTypeofOperand(cx, argument));
  }
  const value = lowerOperand(cx, argument, operator === '~');
  if (operator === '~') return cx.dialect?.fold(cx, '^', value, builder.int32(-1)) ?? cx.at(node).call('bitNot', value);
  const constant = operator === '-' ? builder.constantOf(value) : undefined;
  if (constant?.kind !== 'int32' && constant?.kind !== 'float64') {
    return cx.at(node).call(operator === '-' ? 'negate' : 'plus', value);
  }
  const negative = -constant.value;
  return constant.kind === 'int32' && isInt32(negative) ? builder.int32(negative) : builder.float64(negative);
}

function lowerUpdate(cx: Lowering, node: t.UpdateExpression, givesNewValue: boolean): Operand {
  const reference = lowerReference(cx, node.argument, true);
  const loaded = reference.load();
  const old = givesNewValue ? loaded : cx.call('toNumericValue', loaded);
  const updated = cx.call(node.operator === '++' ? 'increment' : 'decrement', old);
  cx.allAt(node.prefix ? node.start! : node.end! - node.operator.length, () => reference.store(updated));
  return givesNewValue ? updated : old;
}

function lowerAssignment(cx: Lowering, node: t.AssignmentExpression): Operand {
  const { left, right } = node;
  if (isPattern(left)) {
    const value = lowerExpression(cx, right);
    assignPattern(cx, left, value, 'assign', right);
    return value;
  }
  const operator = node.operator.slice(0, -1);
  const reference = lowerReference(cx, left, operator !== '');
  const assign = (value: Operand): Operand => (cx.allAt(tokenAfter(cx, left), () => reference.store(value)), value);
  if (operator === '') return assign(lowerValueFor(cx, left, right));
  const old = reference.load();
  if (OPERATORS[operator] !== undefined) return assign(applyOperator(cx, operator, old, node, false));
  return cx.choose(
    (goOn, stop) => testShortCircuit(cx, operator, old, goOn, stop),
    () => assign(lowerValueFor(cx, left, right)),
    () => old,
  );
}
