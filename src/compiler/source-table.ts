/** What a session has parsed: scripts, modules and their cache entries, each known to the embedder by a number. */
import type { Jit } from '../bbv';
import {
  CacheEntry,
  compileAwaitingScript,
  compileCommonJs,
  compileDirectEval,
  compileFunction,
  compileIndirectEval,
  compileModule,
  compileScript,
  EvalSite,
  ParseError,
  type CompiledModule,
  type DecodeText,
  type QuickParser,
} from '../ir';
import type { Goal } from '../ir/goals';
import type { FunctionTemplate, Library, Source } from '../ir/ir';
import type { Ref } from '../runtime/view';
import type { FunctionRecord, ModuleRecord, ParseFailure, TargetRecord } from './records';

interface NumberedSource extends Source {
  readonly id: number | undefined;
}

const COMPILERS = {
  script: compileScript,
  awaitingScript: compileAwaitingScript,
  commonJs: compileCommonJs,
  indirectEval: compileIndirectEval,
};

function failureOf(error: unknown): string {
  if (!(error instanceof ParseError)) throw error;
  const { message, position, isCutShort } = error;
  return JSON.stringify({ message, position, isCutShort } satisfies ParseFailure);
}

export function sourceIdOf(template: FunctionTemplate | undefined): number | undefined {
  return (template?.source as NumberedSource | undefined)?.id;
}

export class SourceTable {
  private readonly entries: CacheEntry[] = [];
  private readonly freedIds: number[] = [];
  private readonly modules = new Map<number, CompiledModule>();

  constructor(
    private readonly jit: Pick<Jit, 'infoOf' | 'templateOf' | 'core'>,
    private readonly library: Library,
    private readonly quick: QuickParser | undefined,
    private readonly decodeText: DecodeText | undefined,
  ) {
    jit.core.hooks.onSourceFreed = (source) => this.freedIds.push((source as NumberedSource).id!);
  }

  takeFreed(): string | undefined {
    this.jit.core.freeing.freeDead();
    return this.freedIds.length === 0 ? undefined : JSON.stringify(this.freedIds.splice(0));
  }

  openEntry(bytes: Uint8Array | undefined): number {
    return this.entries.push(new CacheEntry(bytes, this.decodeText)) - 1;
  }

  changedEntry(handle: number): Uint8Array | undefined {
    const entry = this.entries[handle];
    return entry.isChanged ? entry.toBytes() : undefined;
  }

  compile(
    goal: Exclude<Goal, 'module'>,
    source: NumberedSource,
    entry: number | undefined,
    detail: number | undefined,
  ): Ref | string {
    try {
      const { functions, freeing } = this.jit.core;
      freeing.freeDead();
      const info = this.jit.infoOf(this.parse(goal, source, this.entryOf(entry), detail));
      // Its code uses the variables of the site's source.
      if (goal === 'directEval') functions.keepWith(source, this.jit.infoOf(this.jit.templateOf(detail!)));
      return info;
    } catch (error) {
      return failureOf(error);
    }
  }

  /** The top level of a script whose entry has every function, so that its text is not needed. */
  openComplete(id: number | undefined, name: string, entry: Uint8Array): FunctionTemplate {
    const source: NumberedSource = { id, name, text: '' };
    return compileScript(source, this.library, new CacheEntry(entry, this.decodeText));
  }

  compileModule(source: NumberedSource, entry: number | undefined): string {
    try {
      const module = compileModule(source, this.library, this.entryOf(entry), this.quick);
      if (source.id !== undefined) this.modules.set(source.id, module);
      return JSON.stringify({ entries: module.entries.toData(), hasAwait: module.hasAwait } satisfies ModuleRecord);
    } catch (error) {
      return failureOf(error);
    }
  }

  linkModule(id: number, index: number, records: readonly TargetRecord[]): void {
    const targets = records.map(({ module, variable, sourceId }) => {
      const identity = variable && sourceId !== undefined ? this.moduleOf(sourceId).identityOf(variable) : undefined;
      return { module, variable, identity };
    });
    this.moduleOf(id).link(index, targets);
  }

  infoOfModule(id: number): Ref {
    this.jit.core.freeing.freeDead();
    // Others may yet import it.
    return this.jit.core.cells.pin(this.jit.infoOf(this.moduleOf(id).template), false);
  }

  describe(functionId: number): FunctionRecord {
    const template = this.jit.templateOf(functionId);
    const { name, path, flags, start, end, libraryIndex } = template;
    const sourceId = sourceIdOf(template);
    const referrer = template instanceof EvalSite ? template.referrer : undefined;
    return { name, path, flags, sourceId, start, end, libraryIndex, referrer };
  }

  private parse(
    goal: Exclude<Goal, 'module'>,
    source: Source,
    entry: CacheEntry | undefined,
    detail: number | undefined,
  ): FunctionTemplate {
    const { library, quick } = this;
    if (goal === 'directEval')
      return compileDirectEval(source, library, this.jit.templateOf(detail!) as EvalSite, quick);
    if (goal === 'function') return compileFunction({ source, bodyStart: detail! }, library, entry, quick);
    return COMPILERS[goal](source, library, entry, quick);
  }

  private entryOf(handle: number | undefined): CacheEntry | undefined {
    return handle === undefined ? undefined : this.entries[handle];
  }

  private moduleOf(id: number): CompiledModule {
    return this.modules.get(id) as CompiledModule;
  }
}
