/** Where a stack trace puts each kind of expression. These are V8's choices. */
import type * as t from '@babel/types';
import { KEYWORDS } from '../syntax-errors';
import type { Lowering } from './context';

/** What can come between an operand and the token after it. */
const FILLER = /(?:[\s)]|\?\.|\/\/.*|\/\*[^]*?\*\/)*/y;
const FILLER_STARTS = ' \t\r\n)?/';

/** The position of the operator or bracket that follows a node. */
export function tokenAfter(cx: Lowering, node: t.Node): number {
  const { text } = cx.analysis.source;
  const end = node.end!;
  if (!FILLER_STARTS.includes(text[end])) return end;
  FILLER.lastIndex = end;
  FILLER.test(text);
  return FILLER.lastIndex;
}

/** The name that is called, or else the opening parenthesis. */
export function positionOfCall(cx: Lowering, node: t.CallExpression | t.OptionalCallExpression): number {
  const { callee } = node;
  const isDotted =
    (callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression') && !callee.computed;
  const last = isDotted ? callee.property : callee;
  const isName =
    last.type === 'Identifier' && !KEYWORDS.has(last.name) && !callee.extra?.parenthesized && !node.optional;
  return isName ? last.start! : tokenAfter(cx, node.typeArguments ?? node.typeParameters ?? callee);
}

/** The name after the dot. In a chain that has had a call or a `?.`, the dot itself. */
export function positionOfMember(cx: Lowering, node: t.MemberExpression | t.OptionalMemberExpression): number {
  const isAtToken = node.computed || node.type === 'OptionalMemberExpression' || followsCall(node);
  return isAtToken ? tokenAfter(cx, node.object) : node.property.start!;
}

function followsCall(member: t.MemberExpression): boolean {
  let node = member.object;
  while (node.type === 'MemberExpression' && !node.extra?.parenthesized) node = node.object;
  return node.type === 'CallExpression' && !node.extra?.parenthesized;
}

/** Where an operation that has no token of its own is put: at the last step of its operand. */
export function positionOfValue(cx: Lowering, node: t.Node): number {
  if (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') return positionOfMember(cx, node);
  if (node.type === 'CallExpression' || node.type === 'OptionalCallExpression') return positionOfCall(cx, node);
  return node.start!;
}
