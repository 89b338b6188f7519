/** A CommonJS file as the body of a function that has no text of its own, so that places in the file are exact. */
import type * as t from '@babel/types';
import { isTypeScript, mayExportTypes } from './goals';
import type { Source } from './ir';
import { parseProgram } from './parse';
import { OUTSIDE_MODULE, ParseError } from './parse-error';
import { forEachDeclaredName, isTypeOnly } from './syntax';

export const COMMONJS_NAMES = ['exports', 'require', 'module', '__filename', '__dirname'];

/** What Babel cannot check, as it knows neither the parameters nor which declarations are erased. */
function checkStatement(node: t.Statement, source: Source): void {
  const isErased = isTypeOnly(node);
  if (node.type === 'ImportDeclaration' && !isErased) throw new ParseError(OUTSIDE_MODULE.import, source, node.start!);
  if (node.type.startsWith('Export') && !(isErased && mayExportTypes(source))) {
    throw new ParseError(OUTSIDE_MODULE.export, source, node.start!);
  }
  const isLexical = node.type === 'ClassDeclaration' || (node.type === 'VariableDeclaration' && node.kind !== 'var');
  if (!isLexical || isErased) return;
  forEachDeclaredName(node, ({ name, start }) => {
    if (COMMONJS_NAMES.includes(name))
      throw new ParseError(`Identifier '${name}' has already been declared`, source, start!);
  });
}

export function parseCommonJs(source: Source): t.Program {
  const isTolerated = isTypeScript(source) ? (reason: string) => reason === 'ImportOutsideModule' : undefined;
  return parseProgram(source, { sourceType: 'commonjs' }, isTolerated);
}

/** Gives a program whose one statement is the function. */
export function wrapCommonJs(source: Source, program: t.Program): t.Program {
  const { body, directives } = program;
  for (const node of body) checkStatement(node, source);
  const whole = { start: 0, end: source.text.length };
  const expression: t.FunctionExpression = {
    type: 'FunctionExpression',
    params: COMMONJS_NAMES.map((name) => ({ type: 'Identifier', name, start: 0, end: 0 })),
    body: { type: 'BlockStatement', body, directives, ...whole },
    async: false,
    generator: false,
    ...whole,
  };
  return { ...program, directives: [], body: [{ type: 'ExpressionStatement', expression, ...whole }] };
}
