/** Where a stack trace puts each kind of expression. These are V8's choices. */
import type * as t from '@babel/types';
import { Char, isLineEnd, unitAt } from '../quick/characters';
import { KEYWORDS } from '../syntax-errors';
import type { Lowering } from './context';

const UNUSUAL_SPACE = /\s/;

/** The end of the spaces and comments at a position. */
function spaceEnd(text: string, start: number): number {
  for (let at = start; ; at++) {
    const unit = unitAt(text, at);
    if (unit === Char.Slash && unitAt(text, at + 1) === Char.Star) at = text.indexOf('*/', at + 2) + 1;
    else if (unit === Char.Slash && unitAt(text, at + 1) === Char.Slash)
      while (at + 1 < text.length && !isLineEnd(unitAt(text, at + 1))) at++;
    else if (unit > Char.LastAscii ? !UNUSUAL_SPACE.test(text[at]) : unit > Char.Space || unit === Char.None) return at;
  }
}

/** Where the source text of a static method starts. In TypeScript it may have another modifier first, which stays. */
export function staticPrefixEnd(text: string, start: number): number {
  return text.startsWith('static', start) ? spaceEnd(text, start + 'static'.length) : start;
}

/** The position of the operator or bracket that follows a node. */
export function tokenAfter(cx: Lowering, node: t.Node): number {
  const { text } = cx.analysis.source;
  for (let at = spaceEnd(text, node.end!); ; at = spaceEnd(text, at + 1)) {
    if (unitAt(text, at) === Char.Question && unitAt(text, at + 1) === Char.Dot) at++;
    else if (unitAt(text, at) !== Char.CloseParenthesis) return at;
  }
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
