/** Has a guest's sources compiled. It keeps each under the id that the compiler knows it by, and carries the cache's entries. */
import {
  cacheGoalOf,
  ModuleEntries,
  ParseError,
  type CompilerCalls,
  type Goal,
  type ModuleRecord,
  type ParseFailure,
  type Source,
} from '../compiler/protocol';
import type { Boxed, Heap } from '../runtime';
import { Tag } from '../runtime/tags';
import type { CacheDirectory } from './cache';
import type { PhaseClock } from './clock';
import type { Rehearsal } from './rehearsal';

export interface CompileOptions {
  /** The id of a direct eval's site, or a function's `bodyStart`. */
  readonly detail?: number;
  /** A cache entry to use in place of the directory's. */
  readonly entry?: Uint8Array;
  /** Keeps the text out of the directory. */
  readonly skipsCache?: boolean;
}

export interface CompiledModule {
  readonly sourceId: number;
  readonly source: Source;
  readonly entries: ModuleEntries;
  readonly hasAwait: boolean;
}

function parseErrorOf({ message, position, isCutShort }: ParseFailure, source: Source): ParseError {
  return new ParseError(message, source, position, isCutShort);
}

export class GuestSources {
  /** Of the sources that have been compiled as modules. */
  readonly moduleNames = new Set<string>();
  private readonly sources: (Source | undefined)[] = [];
  private readonly freeIds: number[] = [];
  private collections = 0;
  /** The entries that came from the directory. */
  private readonly opened: { readonly name: string; readonly entry: number }[] = [];

  constructor(
    private readonly compiler: CompilerCalls,
    private readonly heap: Heap,
    private readonly clock: PhaseClock,
    private readonly cache: CacheDirectory | undefined,
    private readonly rehearsal: Rehearsal | undefined,
  ) {}

  ofId(id: number): Source {
    return this.sources[id] as Source;
  }

  /** Gives a FunctionInfo, which must be retained if the guest runs before it gets it. Throws ParseError, as do the next two. */
  compile(goal: Exclude<Goal, 'module'>, source: Source, options: CompileOptions = {}): Boxed {
    const { name, text, referrer } = source;
    this.dropFreed();
    const id = this.freeIds.at(-1) ?? this.sources.length;
    const outcome = this.parsing(goal, source, options, (entry) =>
      this.compiler.compile(goal, id, name, text, referrer, entry, options.detail),
    );
    if (typeof outcome === 'string') throw parseErrorOf(JSON.parse(outcome) as ParseFailure, source);
    this.freeIds.pop();
    this.sources[id] = source;
    return { tag: Tag.Cell, payload: outcome };
  }

  /** The same for a script whose code came with the image, if it did. It does not read the text. */
  install(source: Source): Boxed | undefined {
    const info = this.compiler.installScript(this.sources.length, source.name);
    if (info === undefined) return undefined;
    this.sources.push(source);
    return { tag: Tag.Cell, payload: info };
  }

  compileModule(source: Source): CompiledModule {
    const { entries, hasAwait } = this.parseModule(source, this.sources.length);
    this.moduleNames.add(source.name);
    return { sourceId: this.sources.push(source) - 1, source, entries: ModuleEntries.fromData(entries), hasAwait };
  }

  /** Reads a module that is not to run, and keeps nothing of it. */
  entriesOf(source: Source): ModuleEntries {
    return ModuleEntries.fromData(this.parseModule(source, undefined).entries);
  }

  /** Writes the entries that have grown. */
  saveCache(): void {
    if (this.cache === undefined) return;
    this.compiler.reportRuns();
    const changed = new Map<string, Uint8Array>();
    for (const { name, entry } of this.opened) {
      const bytes = this.compiler.changedCacheEntry(entry);
      if (bytes !== undefined) changed.set(name, bytes);
    }
    this.cache.save(changed);
  }

  private dropFreed(): void {
    if (this.heap.collections === this.collections) return;
    this.collections = this.heap.collections;
    for (const id of JSON.parse(this.compiler.takeFreedSources() ?? '[]') as number[]) {
      this.sources[id] = undefined;
      this.freeIds.push(id);
    }
  }

  private parseModule(source: Source, id: number | undefined): ModuleRecord {
    const { name, text, referrer } = source;
    const json = this.parsing('module', source, {}, (entry) =>
      this.compiler.compileModule(id, name, text, referrer, entry),
    );
    const outcome = JSON.parse(json) as ModuleRecord | ParseFailure;
    if ('message' in outcome) throw parseErrorOf(outcome, source);
    return outcome;
  }

  private parsing<T>(goal: Goal, source: Source, options: CompileOptions, parse: (entry: number | undefined) => T): T {
    this.rehearsal?.witness(source.text);
    return this.clock.timed('parse', () => parse(this.openEntry(goal, source, options)));
  }

  private openEntry(goal: Goal, source: Source, options: CompileOptions): number | undefined {
    if (options.entry !== undefined) return this.compiler.openCacheEntry(options.entry);
    if (this.cache === undefined || options.skipsCache) return undefined;
    const name = this.cache.nameOf(cacheGoalOf(goal, source, options.detail), source.text);
    const entry = this.compiler.openCacheEntry(this.cache.read(name));
    this.opened.push({ name, entry });
    return entry;
  }
}
