/** `switch`: a binary search if every case is an int32 constant, and otherwise a test for each in turn. */
import type * as t from '@babel/types';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import { TypeSet } from './context';
import type { Lowering } from './context';
import { withTarget } from './control';
import { lowerExpression } from './expressions';
import { inBlockScope, lowerStatements, resetCompletion } from './statements';

interface Case {
  readonly test: t.Node;
  readonly label: Label;
}

interface IntegerCase {
  readonly value: number;
  readonly label: Label;
}

/** So few cases are tested one after another. */
const MAX_LINEAR_CASES = 3;
const MIN_TABLE_CASES = 8;
const MAX_ENTRIES_PER_CASE = 6;

export function lowerSwitch(cx: Lowering, node: t.SwitchStatement): void {
  const { builder } = cx;
  const subject = lowerExpression(cx, node.discriminant);
  const end = builder.label();
  resetCompletion(cx);
  inBlockScope(cx, node, () => {
    const labels = node.cases.map(() => builder.label());
    const otherwise = labels[node.cases.findIndex(({ test }) => !test)] ?? end;
    const cases = node.cases.flatMap(({ test }, i) => (test ? [{ test, label: labels[i] }] : []));
    const integers = integerCases(cx, cases);
    if (integers === undefined) testInTurn(cx, subject, cases, otherwise);
    else dispatch(cx, toInteger(cx, subject, otherwise), integers, otherwise);
    withTarget(cx, { names: [], isBreakable: true, onBreak: end, onContinue: undefined }, () =>
      node.cases.forEach(({ consequent }, i) => {
        builder.bind(labels[i]);
        lowerStatements(cx, consequent);
      }),
    );
  });
  builder.bind(end);
}

function testInTurn(cx: Lowering, subject: Operand, cases: readonly Case[], otherwise: Label): void {
  for (const { test, label } of cases) {
    const next = cx.builder.label();
    cx.test('strictlyEqual', [subject, lowerExpression(cx, test)], label, next);
    cx.builder.bind(next);
  }
  cx.builder.jump(otherwise);
}

/** The first case for each value, in ascending order, if all the values are int32 constants. */
function integerCases(cx: Lowering, cases: readonly Case[]): IntegerCase[] | undefined {
  const labels = new Map<number, Label>();
  for (const { test, label } of cases) {
    const magnitude = test.type === 'UnaryExpression' && test.operator === '-' ? test.argument : test;
    const operand = magnitude.type === 'NumericLiteral' ? lowerExpression(cx, test) : cx.dialect?.constant(cx, test);
    const constant = operand === undefined ? undefined : cx.builder.constantOf(operand);
    if (constant?.kind !== 'int32') return undefined;
    if (!labels.has(constant.value)) labels.set(constant.value, label);
  }
  return [...labels].map(([value, label]) => ({ value, label })).sort((a, b) => a.value - b.value);
}

/** The int32 that is strictly equal to a value. Jumps away if there is none. */
function toInteger(cx: Lowering, value: Operand, otherwise: Label): Operand {
  const { builder } = cx;
  return cx.choose(
    (yes, no) => cx.testType(value, TypeSet.Int32, yes, no),
    () => value,
    () => {
      const isDouble = builder.label();
      cx.testType(value, TypeSet.Float64, isDouble, otherwise);
      builder.bind(isDouble);
      return builder.attempt(Op.tryExactI32, [value], otherwise);
    },
  );
}

function dispatch(cx: Lowering, subject: Operand, cases: IntegerCase[], otherwise: Label): void {
  const { builder } = cx;
  const span = cases.length < MIN_TABLE_CASES ? Infinity : cases[cases.length - 1].value - cases[0].value + 1;
  if (span <= MAX_ENTRIES_PER_CASE * cases.length) {
    builder.emit(Op.switchTable, [subject, builder.int32(cases[0].value), builder.int32(span)]);
  }
  search(cx, subject, cases, otherwise, -Infinity, Infinity);
}

/** The subject is known to be from `low` to `high`. */
function search(
  cx: Lowering,
  subject: Operand,
  cases: IntegerCase[],
  otherwise: Label,
  low: number,
  high: number,
): void {
  const { builder } = cx;
  if (cases.length > MAX_LINEAR_CASES) {
    const middle = cases.length >> 1;
    const pivot = cases[middle].value;
    cx.when(
      (yes, no) => builder.test(Op.lessI32, [subject, builder.int32(pivot)], yes, no),
      () => search(cx, subject, cases.slice(0, middle), otherwise, low, pivot - 1),
    );
    return search(cx, subject, cases.slice(middle), otherwise, pivot, high);
  }
  const lastResort = high - low + 1 === cases.length ? cases.pop()!.label : otherwise;
  for (const { value, label } of cases) {
    const next = builder.label();
    builder.test(Op.equalI32, [subject, builder.int32(value)], label, next);
    builder.bind(next);
  }
  builder.jump(lastResort);
}
