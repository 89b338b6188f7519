/** Where a stack trace puts each kind of expression. These are V8's choices. */
import type * as t from '@babel/types';
import type { Lowering } from './context';

/** What can come between an operand and the token after it. */
const FILLER = /(?:[\s)]|\?\.|\/\/.*|\/\*[^]*?\*\/)*/y;
const FILLER_STARTS = ' \t\r\n)?/';

/** The names that V8's scanner does not take for plain identifiers, even after a dot. */
const KEYWORDS = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function
  if import in instanceof new null return super switch this throw true try typeof var void while with`.split(/\s+/),
);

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
