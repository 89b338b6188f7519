/**
 * A source of a program, and the templates of its functions. A function's IR comes from the source's cache entry if it
 * is there. Otherwise it is lowered, which needs the analysis of the whole source: that is made when first needed.
 */
import { Builder, UNDEFINED } from './builder';
import type { CacheEntry, Summary } from './cache/entry';
import { decodeRecord, encodeRecord } from './cache/records';
import { Parameter, referrerOf } from './ir';
import type { FunctionTemplate, IrFunction, Library, Source } from './ir';
import type { AnalysedSource } from './lower/context';
import { lowerFunction } from './lower/function';
import type { ImportTarget } from './modules';
import { Op } from './ops';
import { outlineOf } from './outline';
import type { Outline } from './outline';
import { isHostStackOverflow, TOO_DEEP } from './parse';
import { ParseError } from './parse-error';
import type { Analysis, FunctionCode } from './scopes/scope';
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
  private ir: IrFunction | undefined = undefined;

  constructor(
    private readonly code: SourceCode,
    outline: Outline,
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
    return (this.ir ??= this.code.irOf(this));
  }
}

export class SourceCode implements AnalysedSource {
  readonly dialect = undefined;
  readonly variables = new VariableTable();
  /** Of a module, once it is linked: its own index, and where each of its imports leads. */
  moduleIndex = -1;
  imports: readonly ImportTarget[] = [];
  private importNames: readonly string[] = [];
  private analysed: Analysis | undefined = undefined;
  /** How many of its templates have no IR yet. When none is left, nothing needs the syntax tree. */
  private unlowered = 0;

  constructor(
    readonly source: Source,
    readonly library: Library,
    private readonly analyse: (variables: VariableTable) => Analysis,
    readonly entry: CacheEntry | undefined,
  ) {}

  get referrer(): string {
    return referrerOf(this.source);
  }

  get analysis(): Analysis {
    if (this.analysed === undefined) {
      this.analysed = this.analyse(this.variables);
      this.bindImports();
    }
    return this.analysed;
  }

  /** Gives the summary in the entry, or else makes it. Throws a ParseError for any early error. */
  summarise(make: (analysis: Analysis) => Summary): Summary {
    const { entry } = this;
    const known = entry?.outcome;
    if (known !== undefined && 'message' in known) throw new ParseError(known.message, this.source, known.position);
    if (known !== undefined) return known;
    try {
      const summary = make(this.analysis);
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

  templateFor(code: FunctionCode, name: string): FunctionTemplate {
    return this.templateOf(outlineOf(code, name, this.source));
  }

  templateOf(outline: Outline): FunctionTemplate {
    this.unlowered++;
    return new ProgramFunction(this, outline);
  }

  irOf({ id, name }: Outline): IrFunction {
    const record = this.entry?.recordOf(id);
    const ir = record === undefined ? this.lower(id, name) : decodeRecord(record, this);
    if (--this.unlowered === 0) this.analysed = undefined;
    return ir;
  }

  private lower(id: number, name: string): IrFunction {
    try {
      const ir = lowerFunction(this, this.analysis.allScopes[id].owner, name);
      this.entry?.addRecord(id, encodeRecord(ir));
      return ir;
    } catch (error) {
      // The text has parsed before, so only the depth of the host's stack can stop it now.
      if (!isHostStackOverflow(error) && !(error instanceof ParseError)) throw error;
      return raiseTooDeep(this.library);
    }
  }

  private bindImports(): void {
    if (this.analysed === undefined) return;
    const { top } = this.analysed;
    top.moduleIndex = this.moduleIndex;
    this.importNames.forEach((name, link) => (top.scope.bindings.get(name)!.target = { ...this.imports[link], link }));
  }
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
