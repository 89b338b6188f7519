/** From source text to the template of its top level. Each of these throws a ParseError for any early error. */
import type * as t from '@babel/types';
import type { CacheEntry } from './cache/entry';
import { parseCommonJs, wrapCommonJs } from './commonjs';
import type { EvalSite } from './eval-site';
import { isTypeScript, type DynamicFunction } from './goals';
import type { FunctionTemplate, Library, Source } from './ir';
import { ModuleEntries, type ExportedVariable } from './module-entries';
import { collectEntries, type ImportTarget } from './modules';
import { outlineOf } from './outline';
import { parseProgram } from './parse';
import { ParseError } from './parse-error';
import type { QuickGoal, QuickParser } from './quick';
import { analyse, type Parsed } from './scopes/analyse';
import { CodeKind } from './scopes/scope';
import type { Analysis, FunctionCode } from './scopes/scope';
import type { VariableTable } from './scopes/variables';
import { SourceCode } from './source-code';
import { eraseDefaultExportOfType } from './type-exports';

function parseScript(source: Source): t.Program {
  return parseProgram(source, {});
}

function parseAwaitingScript(source: Source): t.Program {
  return parseProgram(source, { allowAwaitOutsideFunction: true });
}

function parseModule(source: Source): t.Program {
  const program = parseProgram(source, { sourceType: 'module' });
  if (isTypeScript(source)) eraseDefaultExportOfType(program);
  return program;
}

/** Babel gets what the quick pass does not know or is unsure of, and all, if there is no such pass. */
function parse(
  source: Source,
  quick: QuickParser | undefined,
  goal: QuickGoal | undefined,
  withBabel: (source: Source) => t.Program,
  wantedFunctions = 0,
): Parsed {
  const survey = goal === undefined || isTypeScript(source) ? undefined : quick?.check(source.text, goal);
  return {
    program: survey ? quick!.readProgram(source.text, survey, goal!, wantedFunctions) : withBabel(source),
    survey,
  };
}

/** The ways to read a text. */
const GOALS = {
  script: { kind: CodeKind.Script, quickGoal: 'script', withBabel: parseScript },
  awaitingScript: { kind: CodeKind.Script, quickGoal: undefined, withBabel: parseAwaitingScript },
  commonJs: { kind: CodeKind.Script, quickGoal: 'commonJs', withBabel: parseCommonJs },
  module: { kind: CodeKind.Module, quickGoal: 'module', withBabel: parseModule },
  indirectEval: { kind: CodeKind.IndirectEval, quickGoal: 'script', withBabel: parseScript },
} as const;

function open(
  source: Source,
  library: Library,
  goal: keyof typeof GOALS,
  entry: CacheEntry | undefined,
  quick: QuickParser | undefined,
): SourceCode {
  const { kind, quickGoal, withBabel } = GOALS[goal];
  const analyseTop = (variables: VariableTable): Analysis => {
    const { program, survey } = parse(source, quick, quickGoal, withBabel);
    const whole = goal === 'commonJs' ? wrapCommonJs(source, program) : program;
    return analyse(source, { program: whole, survey }, kind, variables, library.checkPattern);
  };
  return new SourceCode(source, library, quick, analyseTop, entry);
}

/** The function that a program consists of. */
function onlyFunction({ top, functions }: Analysis): FunctionCode {
  return functions.get(firstExpression(top.node as t.Program))!;
}

function entryPoint(code: SourceCode, name: string, pick = ({ top }: Analysis): FunctionCode => top): FunctionTemplate {
  return code.topTemplate(code.summarise((analysis) => ({ top: outlineOf(pick(analysis), name, code.source) })).top);
}

/** The result is called with no scope and with globalThis as `this`. It returns the completion value. */
export function compileScript(
  source: Source,
  library: Library,
  entry?: CacheEntry,
  quick?: QuickParser,
): FunctionTemplate {
  return entryPoint(open(source, library, 'script', entry, quick), '');
}

/** A script that may use `await`, for the REPL. If it does it is async, and gives its completion value in an array. */
export function compileAwaitingScript(
  source: Source,
  library: Library,
  entry?: CacheEntry,
  quick?: QuickParser,
): FunctionTemplate {
  return entryPoint(open(source, library, 'awaitingScript', entry, quick), '');
}

/** A function of (exports, require, module, __filename, __dirname), which needs no scope. */
export function compileCommonJs(
  source: Source,
  library: Library,
  entry?: CacheEntry,
  quick?: QuickParser,
): FunctionTemplate {
  return entryPoint(open(source, library, 'commonJs', entry, quick), '', onlyFunction);
}

export interface CompiledModule {
  readonly source: Source;
  readonly entries: ModuleEntries;
  readonly hasAwait: boolean;
  /** Its top level, which may be lowered once the module is linked. */
  readonly template: FunctionTemplate;
  identityOf(variable: ExportedVariable): object;
  /** Gives it its index, and a target for each of `entries.imports`. */
  link(index: number, targets: readonly ImportTarget[]): void;
}

export function compileModule(
  source: Source,
  library: Library,
  entry?: CacheEntry,
  quick?: QuickParser,
): CompiledModule {
  const code = open(source, library, 'module', entry, quick);
  const { top, module } = code.summarise(({ top }) => ({
    top: outlineOf(top, '', source),
    module: { entries: collectEntries(source, top.scope).toData(), hasAwait: top.hasTopLevelAwait },
  }));
  const entries = ModuleEntries.fromData(module!.entries);
  return {
    source,
    entries,
    hasAwait: module!.hasAwait,
    template: code.topTemplate(top),
    identityOf: ({ index }) => code.variables.at(top.id, index),
    link: (index, targets) => code.link(index, [...entries.imports.keys()], targets),
  };
}

export function compileIndirectEval(
  source: Source,
  library: Library,
  entry?: CacheEntry,
  quick?: QuickParser,
): FunctionTemplate {
  return entryPoint(open(source, library, 'indirectEval', entry, quick), 'eval');
}

/** The result is called with the scope of the site. It depends on more than its text, so no cache keeps it. */
export function compileDirectEval(
  source: Source,
  library: Library,
  { scope }: EvalSite,
  quick?: QuickParser,
): FunctionTemplate {
  // The analysis, which sees the scopes around the call, checks `super`, `new.target` and private names.
  const options = {
    strictMode: scope.isStrict || undefined,
    allowSuperOutsideMethod: true,
    allowNewTargetOutsideFunction: true,
  };
  const analyseAll = (variables: VariableTable): Analysis => {
    const withBabel = (): t.Program =>
      parseProgram(source, options, (reason) => reason === 'InvalidPrivateFieldResolution');
    return analyse(
      source,
      parse(source, quick, scope.isStrict ? 'strictScript' : 'script', withBabel),
      CodeKind.DirectEval,
      variables,
      library.checkPattern,
      scope,
    );
  };
  return entryPoint(new SourceCode(source, library, quick, analyseAll, undefined), 'eval');
}

function firstExpression(program: t.Program): t.Expression {
  return (program.body[0] as t.ExpressionStatement).expression;
}

/** CreateDynamicFunction. The result needs no scope. */
export function compileFunction(
  { source, bodyStart }: DynamicFunction,
  library: Library,
  entry?: CacheEntry,
  quick?: QuickParser,
): FunctionTemplate {
  const analyseAll = (variables: VariableTable): Analysis => {
    const parsed = parse(source, quick, 'script', parseScript, 1);
    const node = firstExpression(parsed.program);
    // Neither text may close what the other opens.
    if (node.type !== 'FunctionExpression' || node.body.start !== bodyStart || node.end !== source.text.length - 1) {
      throw new ParseError('The parameters and the body of a function must each be valid alone', source, 0);
    }
    node.id = null;
    return analyse(source, parsed, CodeKind.Script, variables, library.checkPattern);
  };
  const code = new SourceCode(source, library, quick, analyseAll, entry);
  return entryPoint(code, 'anonymous', onlyFunction);
}
