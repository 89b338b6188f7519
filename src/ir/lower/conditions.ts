/** Expressions that branch: comparisons, `!`, `&&`, `||`, `??` and `?:`. */
import type * as t from '@babel/types';
import { FALSE, NULL, TRUE, UNDEFINED } from '../builder';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { unwrap } from '../syntax';
import { TypeSet } from './context';
import type { Lowering } from './context';
import { lowerExpression, lowerTypeofOperand } from './expressions';
import { tokenAfter } from './positions';
import { testPrivate } from './private-names';

/** Takes a value and ends the block. It may be called once for each path through an expression. */
export type Sink = (value: Operand) => void;

const PREDICATES: Readonly<Record<string, string | undefined>> = {
  '<': 'lessThan',
  '<=': 'lessOrEqual',
  '>': 'greaterThan',
  '>=': 'greaterOrEqual',
  '==': 'looselyEqual',
  '!=': 'looselyEqual',
  '===': 'strictlyEqual',
  '!==': 'strictlyEqual',
  instanceof: 'isInstanceOf',
  in: 'hasIn',
};

/** What each result of `typeof` asks of a value: a set of tags, or a predicate of the library. */
const TYPEOF_TESTS = new Map<string, TypeSet | string>([
  ['undefined', TypeSet.Undefined],
  ['boolean', TypeSet.Boolean],
  ['number', TypeSet.Number],
  ['string', TypeSet.String],
  ['symbol', TypeSet.Symbol],
  ['bigint', TypeSet.BigInt],
  ['object', 'isTypeofObject'],
  ['function', 'isCallable'],
]);

export function isComparison(node: t.Node): boolean {
  return node.type === 'BinaryExpression' && PREDICATES[node.operator] !== undefined;
}

/** Whether an expression's value is always a boolean. */
function isCondition(cx: Lowering, expression: t.Node): boolean {
  let node = unwrap(expression);
  for (; node.type === 'LogicalExpression' && node.operator !== '??'; node = unwrap(node.left)) {
    if (!isCondition(cx, node.right)) return false;
  }
  if (node.type === 'CallExpression') return cx.dialect?.isPredicate(cx, node) === true;
  return isComparison(node) || (node.type === 'UnaryExpression' && node.operator === '!');
}

/** The operands of a run of the same logical operator. */
function operandsOf(node: t.LogicalExpression): t.Node[] {
  const operands: t.Node[] = [];
  let rest: t.Node = node;
  for (; rest.type === 'LogicalExpression' && rest.operator === node.operator; rest = rest.left)
    operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}

export function testTruth(cx: Lowering, value: Operand, yes: Label, no: Label): void {
  const constant = cx.builder.constantOf(value);
  if (value === UNDEFINED || value === NULL) cx.builder.jump(no);
  else if (constant !== undefined && 'value' in constant) cx.builder.jump(constant.value ? yes : no);
  else cx.test('isTruthy', [value], yes, no);
}

/** Branches on whether a logical operator goes on to its right operand. */
export function testShortCircuit(cx: Lowering, operator: string, value: Operand, goOn: Label, stop: Label): void {
  if (operator === '&&') testTruth(cx, value, goOn, stop);
  else if (operator === '||') testTruth(cx, value, stop, goOn);
  else cx.testType(value, TypeSet.Nullish, goOn, stop);
}

export function lowerCondition(cx: Lowering, expression: t.Node, yes: Label, no: Label): void {
  const { builder, dialect } = cx;
  const node = unwrap(expression);
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    lowerCondition(cx, node.argument, no, yes);
  } else if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const operands = operandsOf(node);
    const last = operands.pop()!;
    for (const operand of operands) {
      const next = builder.label();
      if (node.operator === '&&') lowerCondition(cx, operand, next, no);
      else lowerCondition(cx, operand, yes, next);
      builder.bind(next);
    }
    lowerCondition(cx, last, yes, no);
  } else if (node.type === 'ConditionalExpression') {
    lowerBranches(cx, node, (branch) => lowerCondition(cx, branch, yes, no));
  } else if (isComparison(node)) {
    const comparison = evaluateComparison(cx, node as t.BinaryExpression);
    emitTest(cx, comparison, comparison.isNegated ? no : yes, comparison.isNegated ? yes : no);
  } else if (node.type === 'CallExpression' && dialect?.isPredicate(cx, node)) {
    dialect.test(cx, node, yes, no);
  } else {
    testTruth(cx, lowerExpression(cx, node), yes, no);
  }
}

/** A comparison whose operands have been evaluated. */
interface Comparison {
  /** A set of tags, the name of a predicate, or a private name to look for. */
  readonly test: TypeSet | string | t.PrivateName;
  readonly operands: Operand[];
  readonly isNegated: boolean;
}

function emitTest(cx: Lowering, { test, operands }: Comparison, yes: Label, no: Label): void {
  if (typeof test === 'string') cx.test(test, operands, yes, no);
  else if (typeof test === 'number') cx.testType(operands[0], test, yes, no);
  else testPrivate(cx, operands[0], test, yes, no);
}

function evaluateComparison(cx: Lowering, node: t.BinaryExpression): Comparison {
  const { operator, left, right } = node;
  const isNegated = operator[0] === '!';
  const isEquality = isNegated || operator[0] === '=';
  const comparison = (test: Comparison['test'], ...operands: Operand[]): Comparison => {
    cx.at(tokenAfter(cx, left));
    return { test, operands, isNegated };
  };
  if (isEquality) {
    const [subject, text] = left.type === 'StringLiteral' ? [right, left] : [left, right];
    if (subject.type === 'UnaryExpression' && subject.operator === 'typeof' && text.type === 'StringLiteral') {
      const test = TYPEOF_TESTS.get(text.value);
      if (test !== undefined) return comparison(test, lowerTypeofOperand(cx, subject.argument));
    }
  } else if (left.type === 'PrivateName') {
    const object = lowerExpression(cx, right);
    cx.at(node).call('requireObjectForIn', cx.builder.string(`#${left.id.name}`), object);
    return comparison(left, object);
  } else if (operator === 'in' && left.type === 'StringLiteral') {
    const slot = cx.dialect?.slot(cx, left.value);
    if (slot !== undefined) return comparison('hasSlot', lowerExpression(cx, right), slot);
  }
  const a = lowerExpression(cx, left);
  const b = lowerExpression(cx, right);
  const [value, other] = a === UNDEFINED || a === NULL ? [b, a] : [a, b];
  if (!isEquality || (other !== UNDEFINED && other !== NULL)) return comparison(PREDICATES[operator]!, a, b);
  if (operator.length === 2) return comparison(TypeSet.Nullish, value);
  return comparison(other === NULL ? TypeSet.Null : TypeSet.Undefined, value);
}

/** The boolean that says which way a branch goes. */
export function booleanOf(cx: Lowering, branch: (yes: Label, no: Label) => void): Operand {
  return cx.choose(
    branch,
    () => TRUE,
    () => FALSE,
  );
}

export function lowerComparison(cx: Lowering, node: t.BinaryExpression): Operand {
  const comparison = evaluateComparison(cx, node);
  const { test, operands, isNegated } = comparison;
  if (typeof test === 'string' && !isNegated) return cx.call(test, ...operands);
  return booleanOf(cx, (yes, no) => emitTest(cx, comparison, isNegated ? no : yes, isNegated ? yes : no));
}

/** Lowers the tests of a `?:`, and those chained in its last operand. `emit` must end the block. */
export function lowerBranches(
  cx: Lowering,
  conditional: t.ConditionalExpression,
  emit: (branch: t.Node) => void,
): void {
  let node: t.Node = conditional;
  for (; node.type === 'ConditionalExpression'; node = node.alternate) {
    const { test, consequent } = node;
    cx.when(
      (yes, no) => lowerCondition(cx, test, yes, no),
      () => emit(consequent),
    );
  }
  emit(node);
}

/** Sends an expression's value to a sink, without first joining its paths. */
export function lowerInto(cx: Lowering, expression: t.Node, sink: Sink): void {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression') {
    lowerBranches(cx, node, (branch) => lowerInto(cx, branch, sink));
  } else if (isCondition(cx, node)) {
    cx.when(
      (yes, no) => lowerCondition(cx, node, yes, no),
      () => sink(TRUE),
    );
    sink(FALSE);
  } else if (node.type === 'LogicalExpression') {
    const operands = operandsOf(node);
    const last = operands.pop()!;
    for (const operand of operands) lowerLeftOperand(cx, node.operator, operand, sink);
    lowerInto(cx, last, sink);
  } else {
    sink(lowerExpression(cx, node));
  }
}

/** Sends an operand's value to the sink if it decides the result, and goes on if it does not. */
function lowerLeftOperand(cx: Lowering, operator: string, node: t.Node, sink: Sink): void {
  const { builder } = cx;
  const goOn = builder.label();
  if (operator !== '??' || !cx.dialect?.attempt(cx, node, sink, goOn)) {
    const stop = builder.label();
    let value = builder.boolean(operator === '||');
    if (operator === '??' || !isCondition(cx, node)) {
      value = lowerExpression(cx, node);
      testShortCircuit(cx, operator, value, goOn, stop);
    } else if (operator === '&&') lowerCondition(cx, node, goOn, stop);
    else lowerCondition(cx, node, stop, goOn);
    builder.bind(stop);
    sink(value);
  }
  builder.bind(goOn);
}

/** The value of `!`, `&&`, `||`, `??` or `?:`. */
export function lowerBranching(cx: Lowering, node: t.Node): Operand {
  const end = cx.builder.label();
  lowerInto(cx, node, (value) => cx.builder.jump(end, value));
  return cx.builder.bindValue(end);
}
