/** Loads and links graphs of modules. The library then instantiates and runs them: see language/module-records.ts. */
import { compileModule, ModuleEntries, ParseError } from '../ir';
import type { CompiledModule, ImportedName, ImportTarget, ModuleRequest } from '../ir';
import type { Source } from '../ir/ir';
import type { HostValue } from '../runtime';
import { ServiceError } from '../runtime/services/service';
import { Termination } from './errors';
import { GuestThrow, type Guest } from './guest';
import { namespaceExports, resolveImport, type Resolution } from './module-exports';

/** The library's `setModuleProvider` supplies the values of a synthetic module, when its turn to run comes. */
export type ModuleContent =
  | { readonly kind: 'source' | 'json'; readonly text: string }
  | { readonly kind: 'synthetic'; readonly exportNames: readonly string[] };

/** How an embedder finds modules. The guest sees an Error that one of these throws with the same message. */
export interface ModuleHost {
  /** Gives the module's id. The referrer is the name of the importing source, which for an imported one is its id. */
  resolve(specifier: string, referrer: string | undefined): string;
  load(id: string): ModuleContent;
  importMeta(id: string): Readonly<Record<string, HostValue>>;
}

interface Module {
  readonly id: string;
  readonly entries: ModuleEntries;
  readonly compiled: CompiledModule | undefined;
  readonly jsonText: string | undefined;
  dependencies: readonly Module[];
  /** Its place in the order of linking, by which the library knows it. */
  index: number;
}

const UNLINKED = -1;

export class ModuleLoader {
  private readonly modules = new Map<string, Module>();
  private readonly linked: Module[] = [];
  private instantiatedCount = 0;

  constructor(
    private readonly guest: Guest,
    private readonly host: ModuleHost,
  ) {
    guest.addServices({
      linkImportedModule: (call) => {
        const request = { specifier: call.string(0), type: call.value(1) as string | undefined };
        try {
          return this.link(this.fetch(request, call.value(2) as string | undefined));
        } catch (error) {
          if (!(error instanceof ParseError)) throw error;
          return guest.callLibrary('throwModuleSyntaxError', error.message, guest.places.traceLine('', error));
        }
      },
      takeLinkedModules: () => this.takeLinkedModules(),
      listModuleExports: (call) =>
        namespaceExports(this.linked[call.number(0)]).map(([name, { module, variable }]) => [
          name,
          module.index,
          variable?.index,
          variable?.isVar,
        ]),
      listImportMeta: (call) => Object.entries(askHost(() => host.importMeta(this.linked[call.number(0)].id))),
    });
  }

  /** Links a module that the embedder has compiled, and all that it imports. Gives its index. Its id is its source's referrer. */
  linkEntry(compiled: CompiledModule): number {
    const { name, referrer: id = name } = compiled.source;
    const known = this.modules.get(id);
    const isKnown = known?.compiled?.source.text === compiled.source.text;
    return this.link(isKnown ? known : this.register(id, compiled.entries, compiled, undefined));
  }

  /** Throws ParseError. */
  compile(source: Source): CompiledModule {
    this.guest.hostMemory.admitSource(source.text);
    return this.guest.timed('parse', () => compileModule(source, this.guest.library, this.guest.cache));
  }

  private register(id: string, entries: ModuleEntries, compiled?: CompiledModule, jsonText?: string): Module {
    const module: Module = { id, entries, compiled, jsonText, dependencies: [], index: UNLINKED };
    this.modules.set(id, module);
    return module;
  }

  private read(id: string): Module {
    const content = askHost(() => this.host.load(id));
    if (content.kind === 'source') {
      const compiled = this.compile({ name: id, text: content.text });
      return this.register(id, compiled.entries, compiled);
    }
    if (content.kind === 'json') checkJson({ name: id, text: content.text });
    const entries = new ModuleEntries();
    for (const name of new Set(['default', ...(content.kind === 'synthetic' ? content.exportNames : [])])) {
      entries.localExports.set(name, { index: entries.localExports.size + 1, isAssignedOnce: true, isVar: false });
    }
    return this.register(id, entries, undefined, content.kind === 'json' ? content.text : undefined);
  }

  private fetch({ specifier, type }: Omit<ModuleRequest, 'position'>, referrer: string | undefined): Module {
    if (type !== undefined && type !== 'json') {
      throw new ServiceError('TypeError', `Import attribute "type" with value "${type}" is not supported`);
    }
    const id = askHost(() => this.host.resolve(specifier, referrer));
    const module = this.modules.get(id) ?? this.read(id);
    if ((module.jsonText !== undefined) === (type === 'json')) return module;
    const complaint = type === 'json' ? 'is not of type "json"' : 'needs an import attribute of "type: json"';
    throw new ServiceError('TypeError', `Module "${id}" ${complaint}`);
  }

  /** Links nothing unless the whole graph loads and all its names resolve. */
  private link(root: Module): number {
    const fresh = new Set(root.index === UNLINKED ? [root] : []);
    for (const module of fresh) {
      this.guest.checkDeadline();
      module.dependencies = module.entries.requests.map((request) => this.fetch(request, module.id));
      for (const dependency of module.dependencies) if (dependency.index === UNLINKED) fresh.add(dependency);
    }
    const modules = [...fresh];
    const imports = modules.map((module) => {
      for (const imported of module.entries.indirectExports.values()) requireImport(module, imported);
      return Array.from(module.entries.imports.values(), (imported) => requireImport(module, imported));
    });
    for (const module of modules) module.index = this.linked.push(module) - 1;
    modules.forEach(({ compiled, index }, i) => compiled?.link(index, imports[i].map(targetOf)));
    return root.index;
  }

  /** The columns are those of the library's `ModuleColumn`. */
  private takeLinkedModules(): HostValue {
    const fresh = this.linked.slice(this.instantiatedCount);
    this.instantiatedCount = this.linked.length;
    return fresh.map(({ id, compiled, dependencies, entries, jsonText }) => [
      id,
      compiled && this.guest.infoOf(compiled.template),
      compiled?.hasAwait ?? false,
      dependencies.map((dependency) => dependency.index),
      compiled ? [] : [...entries.localExports.keys()],
      jsonText,
    ]);
  }
}

function targetOf({ module, variable }: Resolution<Module>): ImportTarget {
  return { module: module.index, variable, identity: variable && module.compiled?.identityOf(variable) };
}

function askHost<T>(question: () => T): T {
  try {
    return question();
  } catch (error) {
    if ([ServiceError, ParseError, GuestThrow, Termination].some((kind) => error instanceof kind)) throw error;
    throw new ServiceError('Error', error instanceof Error ? error.message : String(error));
  }
}

/** Bad JSON is an early error, so it must be found before any module of the graph runs. */
function checkJson(source: Source): void {
  try {
    JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    throw new ParseError(`${source.name}: ${message}`, source, Number(/at position (\d+)/.exec(message)?.[1] ?? 0));
  }
}

function requireImport(importer: Module, imported: ImportedName): Resolution<Module> {
  const outcome = resolveImport(importer, imported);
  if (typeof outcome !== 'string') return outcome;
  const { specifier } = importer.entries.requests[imported.request];
  const complaint =
    outcome === 'missing' ? 'does not provide an export named' : 'contains conflicting star exports for name';
  const message = `The requested module '${specifier}' ${complaint} '${imported.name}'`;
  throw new ParseError(message, importer.compiled!.source, imported.position);
}

/** A host whose only modules are those that its embedder has defined, each under the specifier that imports it. */
export class DefinedModules implements ModuleHost {
  private readonly texts = new Map<string, string>();

  define(specifier: string, text: string): void {
    this.texts.set(specifier, text);
  }

  resolve(specifier: string, referrer: string | undefined): string {
    if (this.texts.has(specifier)) return specifier;
    throw new Error(`Cannot find module '${specifier}' imported from ${referrer}: this engine reads no files`);
  }

  load(id: string): ModuleContent {
    return { kind: id.endsWith('.json') ? 'json' : 'source', text: this.texts.get(id)! };
  }

  importMeta(id: string): Record<string, string> {
    return { url: id };
  }
}
