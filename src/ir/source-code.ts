/**
 * A source of a program, and the templates of its functions. A function's IR comes from the source's cache entry if it
 * is there. Otherwise it is lowered, after being read and analysed if it was skipped, and then its tree is let go.
 */
import type * as t from '@babel/types';
import { Builder, UNDEFINED } from './builder';
import type { CacheEntry, Summary } from './cache/entry';
import { decodeRecord, encodeRecord } from './cache/records';
import { Parameter, referrerOf, type FunctionTemplate, type IrFunction, type Library, type Source } from './ir';
import { functionNodeOf, lowerFunction } from './lower/function';
import type { ImportTarget } from './modules';
import { Op } from './ops';
import { outlineOf, type Outline } from './outline';
import { isHostStackOverflow, TOO_DEEP } from './parse';
import { ParseError } from './parse-error';
import type { QuickParser } from './quick';
import { NO_NODES, NO_ROW, SKIPPED_BODY } from './quick/skipped';
import { NOTHING_TO_SKIP } from './quick/survey';
import { analyseSkipped } from './scopes/analyse';
import { splitScopeId, type Analysis, type FunctionCode, type Scope } from './scopes/scope';
import { VariableTable } from './scopes/variables';

export class ProgramFunction implements FunctionTemplate, Outline {
  readonly id: number;
  readonly name: string;
  readonly path: string;
  readonly flags: number;
  readonly length: number;
  readonly expectedProperties: number;
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly libraryIndex = -1;
  functionId = -1;
  private ir: IrFunction | undefined = undefined;

  constructor(
    private readonly code: SourceCode,
    outline: Outline,
    /** Until it is lowered, unless the source has a cache entry: the function, and the analysis of one that was not skipped. */
    private analysed: FunctionCode | undefined,
    private analysis: Analysis | undefined,
  ) {
    this.id = outline.id;
    this.name = outline.name;
    this.path = outline.path;
    this.flags = outline.flags;
    this.length = outline.length;
    this.expectedProperties = outline.expectedProperties;
    this.source = code.source;
    this.start = outline.start;
    this.end = outline.end;
  }

  get pastRuns(): number | undefined {
    return this.code.entry?.runsOf(this.id);
  }

  noteRuns(count: number): void {
    this.code.entry?.noteRuns(this.id, count);
  }

  lower(): IrFunction {
    this.ir ??= this.code.irOf(this, this.analysed, this.analysis);
    this.analysed = this.analysis = undefined;
    return this.ir;
  }
}

export class SourceCode {
  readonly variables: VariableTable;
  /** Of a module, once it is linked: its own index, and where each of its imports leads. */
  moduleIndex = -1;
  imports: readonly ImportTarget[] = [];

  private importNames: readonly string[] = [];
  /** These two are there once the top level has been analysed. */
  private top: FunctionCode | undefined = undefined;
  private survey = NOTHING_TO_SKIP;
  private topAnalysis: Analysis | undefined = undefined;
  /** With a cache entry, whose records know a function only by its id: the analysis of each skipped function, by row. */
  private analyses: Map<number, Analysis> | undefined = undefined;

  constructor(
    readonly source: Source,
    private readonly library: Library,
    private readonly quick: QuickParser | undefined,
    private readonly analyse: (variables: VariableTable) => Analysis,
    readonly entry: CacheEntry | undefined,
  ) {
    this.variables = new VariableTable(source);
  }

  get referrer(): string {
    return referrerOf(this.source);
  }

  /** Gives the summary in the entry, or else makes it. Throws a ParseError for any early error. */
  summarise(make: (analysis: Analysis) => Summary): Summary {
    const { entry } = this;
    const known = entry?.outcome;
    if (known !== undefined && 'message' in known) throw new ParseError(known.message, this.source, known.position);
    if (known !== undefined) return known;
    try {
      const summary = make(this.analyseTop());
      if (entry !== undefined) entry.outcome = summary;
      return summary;
    } catch (error) {
      // How deep is too deep depends on how much of the host's stack is in use.
      if (entry !== undefined && error instanceof ParseError && error.message !== TOO_DEEP) {
        entry.outcome = { message: error.message, position: error.position };
      }
      throw error;
    }
  }

  link(moduleIndex: number, importNames: readonly string[], imports: readonly ImportTarget[]): void {
    this.moduleIndex = moduleIndex;
    this.importNames = importNames;
    this.imports = imports;
    this.entry?.linkAs(imports.map(linkageOf).join());
    this.bindImports();
  }

  /** Of the function that the summary outlines. */
  topTemplate(outline: Outline): FunctionTemplate {
    if (this.entry !== undefined) return this.templateOf(outline);
    const analysis = this.topAnalysis!;
    const { owner } = this.scopeWithId(outline.id);
    this.topAnalysis = undefined;
    return new ProgramFunction(this, outline, owner, analysis);
  }

  /** For a source that has a cache entry. */
  templateOf(outline: Outline): FunctionTemplate {
    return new ProgramFunction(this, outline, undefined, undefined);
  }

  /** For a source that has a cache entry. It analyses the code around the scope, if that is yet to be done. */
  scopeWithId(id: number): Scope {
    return this.analysisWithId(id).allScopes[splitScopeId(this.survey, id).index];
  }

  irOf({ id, name }: Outline, code: FunctionCode | undefined, analysis: Analysis | undefined): IrFunction {
    const record = this.entry?.recordOf(id);
    if (record !== undefined) return decodeRecord(record, this);
    try {
      if (code !== undefined) return this.lowerAndForget(code, analysis ?? this.analyseSkipped(code), name);
      const ir = this.lower(this.scopeWithId(id).owner, this.analysisWithId(id), name);
      this.entry!.addRecord(id, encodeRecord(ir));
      return ir;
    } catch (error) {
      // The text has parsed before, so only the depth of the host's stack can stop it now.
      if (!isHostStackOverflow(error) && !(error instanceof ParseError)) throw error;
      return raiseTooDeep(this.library);
    }
  }

  private lower(code: FunctionCode, analysis: Analysis, name: string): IrFunction {
    const templateFor = (inner: FunctionCode, innerName: string): FunctionTemplate => {
      const outline = outlineOf(inner, innerName, this.source);
      if (this.entry !== undefined) return this.templateOf(outline);
      return new ProgramFunction(this, outline, inner, inner.row === NO_ROW ? analysis : undefined);
    };
    return lowerFunction(
      { analysis, library: this.library, dialect: undefined, workspace: this.quick?.workspace, templateFor },
      code,
      name,
    );
  }

  /** The functions within it still need its scopes, but not its tree. */
  private lowerAndForget(code: FunctionCode, analysis: Analysis, name: string): IrFunction {
    const ir = this.lower(code, analysis, name);
    const { node, scope, bodyScope } = code;
    const functionNode = functionNodeOf(code);
    if (functionNode !== undefined) {
      functionNode.params = NO_NODES;
      functionNode.body = SKIPPED_BODY;
    } else if (node.type === 'Program') {
      node.body = NO_NODES;
    }
    scope.functions = bodyScope.functions = NO_NODES;
    if (analysis.functions.size + analysis.classes.size === 0 && !scope.isOpen && !code.isTopLevel)
      scope.forgetBindings();
    return ir;
  }

  private analyseTop(): Analysis {
    if (this.topAnalysis === undefined) {
      ({ top: this.top, survey: this.survey } = this.topAnalysis = this.analyse(this.variables));
      this.bindImports();
    }
    return this.topAnalysis;
  }

  private analyseSkipped(code: FunctionCode): Analysis {
    this.quick!.readSkipped(this.source.text, this.survey, code.node as t.Function);
    return analyseSkipped(this.source, this.survey, this.top!, code);
  }

  /** The one that has a scope. It goes down from the top level, through the skipped functions that hold it. */
  private analysisWithId(id: number): Analysis {
    let analysis = this.analyseTop();
    const { row } = splitScopeId(this.survey, id);
    if (row === NO_ROW) return analysis;
    const analyses = (this.analyses ??= new Map());
    while (!analyses.has(row)) {
      analysis.skipped ??= [...analysis.functions.values()]
        .filter((code) => code.row !== NO_ROW)
        .sort((a, b) => a.row - b.row);
      const holder = lastFrom(analysis.skipped, row);
      analysis = analyses.get(holder.row) ?? this.analyseSkipped(holder);
      analyses.set(holder.row, analysis);
    }
    return analyses.get(row)!;
  }

  private bindImports(): void {
    const { top } = this;
    if (top === undefined) return;
    top.moduleIndex = this.moduleIndex;
    this.importNames.forEach((name, link) => (top.scope.bindings.get(name)!.target = { ...this.imports[link], link }));
  }
}

/** Of functions in the order of their rows, the last that starts at a row or before. */
function lastFrom(codes: readonly FunctionCode[], row: number): FunctionCode {
  let low = 0;
  for (let high = codes.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (codes[middle].row <= row) low = middle;
    else high = middle;
  }
  return codes[low];
}

/** All that lowering takes from an import's target, apart from the constants that name their link. */
function linkageOf({ variable, identity }: ImportTarget): string {
  if (variable === undefined) return '*';
  return `${variable.index} ${variable.isVar} ${variable.isAssignedOnce} ${identity !== undefined}`;
}

function raiseTooDeep(library: Library): IrFunction {
  const builder = new Builder();
  for (let count = 0; count < Parameter.First; count++) builder.parameter();
  builder.emit(Op.callLibrary, [builder.string(TOO_DEEP)], library.functionIndex('throwRangeError'));
  builder.exit(Op.return, UNDEFINED);
  return builder.finish();
}
