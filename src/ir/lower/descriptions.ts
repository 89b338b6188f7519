/** How an error message spells the expression at fault. These are V8's choices. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { asDataLiteral, type DataLiteral } from '../quick/skipped';
import { keyText, unwrap } from '../syntax';
import type { Lowering } from './context';

const UNSPELT = '(intermediate value)';
/** A description is made for every call, so it must stay short whatever the expression. */
const MAX_DEPTH = 8;
export const MAX_SPELT_ITEMS = 8;

export function describeExpression(expression: t.Node, depth = 0): string {
  if (depth >= MAX_DEPTH) return UNSPELT;
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'ThisExpression':
      return 'this';
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return JSON.stringify(node.value);
    case 'NullLiteral':
      return 'null';
    case 'RegExpLiteral':
      return `/${node.pattern}/${node.flags}`;
    case 'PrivateName':
      return `#${node.id.name}`;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return describeExpression(node.object, depth + 1) + describeKey(node, depth + 1);
    case 'CallExpression':
    case 'OptionalCallExpression':
      return `${describeExpression(node.callee, depth + 1)}(...)`;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return `(${describeAll([node.left, node.right], ` ${node.operator} `, depth + 1)})`;
    case 'SequenceExpression':
      return `(${describeAll(node.expressions, ' , ', depth + 1)})`;
    case 'ArrayExpression':
      return `[${describeAll(node.elements, ',', depth + 1)}]`;
    case 'ObjectExpression':
      return `{${UNSPELT.repeat(Math.min(node.properties.length, MAX_SPELT_ITEMS))}}`;
    case 'UnaryExpression':
      return node.operator === '-' && node.argument.type === 'NumericLiteral' ? `-${node.argument.value}` : UNSPELT;
    default:
      return describeData(asDataLiteral(node));
  }
}

/** It has too many items to spell. */
function describeData(literal: DataLiteral | undefined): string {
  if (literal === undefined) return UNSPELT;
  return literal.isArray ? `[${UNSPELT}]` : `{${UNSPELT.repeat(MAX_SPELT_ITEMS)}}`;
}

function describeKey(
  { property, computed, optional }: t.MemberExpression | t.OptionalMemberExpression,
  depth: number,
): string {
  const isName = computed ? property.type === 'StringLiteral' : property.type !== 'PrivateName';
  if (isName) return `${optional ? '?.' : '.'}${keyText(property)}`;
  return `${optional ? '?.' : ''}[${describeExpression(property, depth)}]`;
}

function describeAll(nodes: readonly (t.Node | null)[], separator: string, depth: number): string {
  if (nodes.length > MAX_SPELT_ITEMS) return UNSPELT;
  return nodes.map((node) => (node === null ? '' : describeExpression(node, depth))).join(separator);
}

/** What comes before "is not iterable". */
export function describeIterable(expression: t.Node): string {
  const node = unwrap(expression);
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return describeExpression(node);
  return `${describeExpression(node.callee)} is not a function or its return value`;
}

/** The operand for a description. Errors do not quote the library's source. */
export function quoted(cx: Lowering, description: string | undefined): Operand {
  return description === undefined || cx.dialect !== undefined ? UNDEFINED : cx.builder.string(description);
}
