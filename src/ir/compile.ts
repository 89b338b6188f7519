/** From source text to the template of its top level. Each of these throws a ParseError for any early error. */
import type * as t from '@babel/types';
import type { EvalSite } from './eval-site';
import type { FunctionTemplate, Library, Source } from './ir';
import { collectEntries } from './modules';
import type { ModuleEntries } from './modules';
import { ParseError, parseProgram } from './parse';
import { analyse } from './scopes/analyse';
import { CodeKind } from './scopes/scope';
import type { Analysis } from './scopes/scope';
import { createUnit } from './template';

function topLevelOf(analysis: Analysis, library: Library, name: string): FunctionTemplate {
  return createUnit(analysis, library).templateFor(analysis.top, name);
}

/** The result is called with no scope and with globalThis as `this`. It returns the completion value. */
export function compileScript(source: Source, library: Library): FunctionTemplate {
  return topLevelOf(analyse(source, parseProgram(source, {}), CodeKind.Script), library, '');
}

export interface CompiledModule {
  readonly source: Source;
  readonly entries: ModuleEntries;
  readonly hasAwait: boolean;
  /** The top level of the module with this index. Every import must have its `target` before any code is lowered. */
  templateAt(index: number): FunctionTemplate;
}

export function compileModule(source: Source, library: Library): CompiledModule {
  const analysis = analyse(source, parseProgram(source, { sourceType: 'module' }), CodeKind.Module);
  const { top } = analysis;
  return {
    source,
    entries: collectEntries(source, top.scope),
    hasAwait: top.hasTopLevelAwait,
    templateAt(index) {
      top.moduleIndex = index;
      return topLevelOf(analysis, library, '');
    },
  };
}

/** The code of an indirect eval, or of a direct one at a site, whose scope it is then called with. */
export function compileEval(source: Source, library: Library, site?: EvalSite): FunctionTemplate {
  if (site === undefined)
    return topLevelOf(analyse(source, parseProgram(source, {}), CodeKind.IndirectEval), library, 'eval');
  const { scope } = site;
  // The analysis, which sees the scopes around the call, checks `super`, `new.target` and private names.
  const options = {
    strictMode: scope.isStrict || undefined,
    allowSuperOutsideMethod: true,
    allowNewTargetOutsideFunction: true,
  };
  const program = parseProgram(source, options, (reason) => reason === 'InvalidPrivateFieldResolution');
  return topLevelOf(analyse(source, program, CodeKind.DirectEval, scope), library, 'eval');
}

/** CreateDynamicFunction. `keywords` is `function`, `async function*` or the like. The result needs no scope. */
export function compileFunction(
  keywords: string,
  parameters: string,
  body: string,
  library: Library,
): FunctionTemplate {
  const head = `(${keywords} anonymous(${parameters}\n) `;
  const source = { name: '<anonymous>', text: `${head}{\n${body}\n})` };
  const program = parseProgram(source, {});
  const node = (program.body[0] as t.ExpressionStatement).expression;
  // Neither text may close what the other opens.
  if (node.type !== 'FunctionExpression' || node.body.start !== head.length || node.end !== source.text.length - 1) {
    throw new ParseError('The parameters and the body of a function must each be valid alone', source, 0);
  }
  node.id = null;
  const analysis = analyse(source, program, CodeKind.Script);
  return createUnit(analysis, library).templateFor(analysis.functions.get(node)!, 'anonymous');
}
