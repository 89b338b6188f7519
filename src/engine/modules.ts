/** Loads and links graphs of modules. The library then instantiates and runs them: see language/module-records.ts. */
import { isTypeScript, ModuleEntries, ParseError } from '../compiler/protocol';
import type { ImportedName, ModuleRequest, Source, TargetRecord } from '../compiler/protocol';
import type { HostValue } from '../runtime';
import { ServiceError } from '../runtime/services/service';
import { Tag } from '../runtime/tags';
import { Termination } from './errors';
import { GuestThrow, type Guest } from './guest';
import type { CompiledModule } from './guest-sources';
import { namespaceExports, resolveImport, type Resolution } from './module-exports';

/**
 * The library's provider (`setModuleProviders`) supplies the values of a synthetic module, when its turn to run comes, and those of
 * JSON that `isProvided`. The provider and stack traces know a module by its `name`, which by default is its id.
 */
export type ModuleContent = { readonly name?: string } & (
  | { readonly kind: 'source'; readonly text: string }
  | { readonly kind: 'json'; readonly text: string; readonly isProvided?: boolean }
  | {
      readonly kind: 'synthetic';
      readonly exportNames: readonly string[];
      readonly isCommonJs?: boolean;
      /** Reading one may load more code, so an importer that names those it wants gets no others. */
      readonly hasCostlyExports?: boolean;
    }
);

/** How an embedder finds modules. The guest sees an Error that one of these throws with the same message. */
export interface ModuleHost {
  /** Gives the module's id. The referrer is that of the importing source, which for an imported one is its id. */
  resolve(specifier: string, referrer: string | undefined): string;
  load(id: string): ModuleContent;
  importMeta(id: string): Readonly<Record<string, HostValue>>;
  /** What stack traces call the module, if not by its name. */
  urlOf?(id: string): string;
  /** Whether the module is to import as it would once compiled to CommonJS. */
  importsByRequire?(id: string): boolean;
  /** Hears of each module that is run as a program. */
  noteEntry?(id: string): void;
}

interface Module {
  readonly id: string;
  readonly entries: ModuleEntries;
  readonly compiled: CompiledModule | undefined;
  /** Absent if the embedder compiled it. */
  readonly content: ModuleContent | undefined;
  /** It is a CommonJS or JSON module as seen by those that import by `require`. */
  readonly isRequired?: boolean;
  dependencies: readonly Module[];
  /** Its place in the order of linking, by which the library knows it. */
  index: number;
}

const UNLINKED = -1;

/** The guest sees a TypeError with this code. */
class AttributeError extends ServiceError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super('TypeError', message);
  }
}

export class ModuleLoader {
  private readonly modules = new Map<string, Module>();
  private readonly requiredViews = new Map<Module, Module>();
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
          if (error instanceof AttributeError) {
            return guest.callLibrary('throwModuleError', error.errorName, error.code, error.message);
          }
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
    this.host.noteEntry?.(id);
    const known = this.modules.get(id);
    const isKnown = known?.compiled?.source.text === compiled.source.text;
    return this.link(isKnown ? known : this.register(id, compiled.entries, compiled, undefined));
  }

  /** Throws ParseError. */
  compile(source: Source): CompiledModule {
    return this.guest.sources.compileModule(source);
  }

  private register(id: string, entries: ModuleEntries, compiled?: CompiledModule, content?: ModuleContent): Module {
    const module: Module = { id, entries, compiled, content, dependencies: [], index: UNLINKED };
    this.modules.set(id, module);
    if (compiled && this.host.urlOf) this.guest.places.setUrl(compiled.source, this.host.urlOf(id));
    return module;
  }

  private read(id: string): Module {
    const content = askHost(() => this.host.load(id));
    const { name = id } = content;
    if (content.kind === 'source') {
      const compiled = this.compile({ name, text: content.text, referrer: id });
      return this.register(id, compiled.entries, compiled, content);
    }
    if (content.kind === 'json') checkJson({ name, text: content.text });
    const entries = new ModuleEntries();
    addExports(entries, ['default', ...(content.kind === 'synthetic' ? content.exportNames : [])]);
    return this.register(id, entries, undefined, content);
  }

  private fetch(request: Omit<ModuleRequest, 'position'>, referrer: string | undefined): Module {
    const { specifier, type } = request;
    if (type !== undefined && type !== 'json') {
      throw new AttributeError(
        'ERR_IMPORT_ASSERTION_TYPE_UNSUPPORTED',
        `Import attribute type "${type}" is unsupported`,
      );
    }
    const id = askHost(() => this.host.resolve(specifier, referrer));
    const module = this.modules.get(id) ?? this.read(id);
    const isJson = module.content?.kind === 'json';
    if (!isJson && type === 'json') {
      throw new AttributeError('ERR_IMPORT_ASSERTION_TYPE_FAILED', `Module "${id}" is not of type "json"`);
    }
    // TypeScript has always imported JSON without saying so.
    if (isJson && type === undefined && !isTypeScript({ name: referrer ?? '' })) {
      const message = `Module "${id}" needs an import attribute of type "json"`;
      throw new AttributeError('ERR_IMPORT_ASSERTION_TYPE_MISSING', message);
    }
    return module;
  }

  private dependenciesOf({ id, entries }: Module): Module[] {
    return entries.requests.map((request, index) => {
      const module = this.fetch(request, id);
      const { content } = module;
      if (content?.kind === 'synthetic' && content.hasCostlyExports) return narrowView(module, entries, index);
      const canBeRequired =
        content?.kind === 'json' ? content.isProvided : content?.kind === 'synthetic' && content.isCommonJs;
      if (!canBeRequired || !this.host.importsByRequire?.(id)) return module;
      return this.requiredView(module, valuesTaken(entries, index, isTypeScript({ name: module.id })));
    });
  }

  /** What `require` gives has whatever names are asked of it. Importers share a view, unless it is too late to add theirs. */
  private requiredView(module: Module, names: readonly string[]): Module {
    let view = this.requiredViews.get(module);
    if (
      view === undefined ||
      (view.index !== UNLINKED && names.some((name) => !view!.entries.localExports.has(name)))
    ) {
      view = { ...module, entries: new ModuleEntries(), index: UNLINKED, isRequired: true };
      this.requiredViews.set(module, view);
      addExports(view.entries, module.entries.localExports.keys());
    }
    addExports(view.entries, names);
    return view;
  }

  /** Links nothing unless the whole graph loads and all its names resolve. */
  private link(root: Module): number {
    const fresh = new Set(root.index === UNLINKED ? [root] : []);
    for (const module of fresh) {
      this.guest.checkDeadline();
      module.dependencies = this.dependenciesOf(module);
      for (const dependency of module.dependencies) if (dependency.index === UNLINKED) fresh.add(dependency);
    }
    const modules = [...fresh];
    const imports = modules.map((module) => {
      for (const imported of module.entries.indirectExports.values()) requireImport(module, imported);
      return Array.from(module.entries.imports.values(), (imported) => requireImport(module, imported));
    });
    for (const module of modules) module.index = this.linked.push(module) - 1;
    modules.forEach(({ compiled, index }, i) => {
      if (compiled) this.guest.compiler.linkModule(compiled.sourceId, index, JSON.stringify(imports[i].map(targetOf)));
    });
    return root.index;
  }

  /** The columns are those of the library's `ModuleColumn`. */
  private takeLinkedModules(): HostValue {
    const fresh = this.linked.slice(this.instantiatedCount);
    this.instantiatedCount = this.linked.length;
    return fresh.map((module) => {
      const { id, compiled, entries, content } = module;
      return [
        content?.name ?? id,
        compiled && { tag: Tag.Cell, payload: this.guest.compiler.infoOfModule(compiled.sourceId) },
        compiled?.hasAwait ?? false,
        dependenciesToRun(module).map((dependency) => dependency.index),
        compiled ? [] : [...entries.localExports.keys()],
        content?.kind === 'json' && !content.isProvided ? content.text : undefined,
        module.isRequired ?? false,
      ];
    });
  }
}

function addExports({ localExports }: ModuleEntries, names: Iterable<string>): void {
  for (const name of names) {
    if (!localExports.has(name))
      localExports.set(name, { index: localExports.size + 1, isAssignedOnce: true, isVar: false });
  }
}

/** A module with only the exports that one request imports by name. A namespace or a re-export needs the whole. */
function narrowView(module: Module, { imports, indirectExports, starExports }: ModuleEntries, request: number): Module {
  const names = [...imports.values()].filter((imported) => imported.request === request).map(({ name }) => name);
  const isPassedOn = [...indirectExports.values()].some((imported) => imported.request === request);
  if (isPassedOn || starExports.includes(request) || names.includes(undefined)) return module;
  const view = { ...module, entries: new ModuleEntries(), index: UNLINKED };
  addExports(
    view.entries,
    (names as string[]).filter((name) => module.entries.localExports.has(name)),
  );
  return view;
}

/** The names that a request takes, less those that may well be types. */
function valuesTaken({ imports, indirectExports }: ModuleEntries, request: number, hasTypes: boolean): string[] {
  const used = [...imports.values(), ...indirectExports.values()].filter(({ mayBeType }) => !mayBeType);
  const taken = hasTypes ? used : [...used, ...indirectExports.values()];
  return taken.flatMap((imported) => (imported.request === request ? (imported.name ?? []) : []));
}

/** TypeScript erases an import or a re-export of nothing but types, so the module that it names does not run for it. */
function dependenciesToRun(module: Module): readonly Module[] {
  const { requests, imports, indirectExports } = module.entries;
  if (!requests.some(({ mayBeTypes }) => mayBeTypes)) return module.dependencies;
  const values = [...imports.values(), ...indirectExports.values()].filter(
    (imported) => resolveImport(module, imported) !== 'missing',
  );
  const valueRequests = new Set(values.map(({ request }) => request));
  return module.dependencies.filter((_, request) => !requests[request].mayBeTypes || valueRequests.has(request));
}

function targetOf({ module, variable }: Resolution<Module>): TargetRecord {
  return { module: module.index, variable, sourceId: module.compiled?.sourceId };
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
  // No code reads a type, so any target will do.
  if (outcome === 'missing' && imported.mayBeType) return { module: importer, variable: undefined };
  throw new ParseError(complaintOf(outcome, importer, imported), importer.compiled!.source, imported.position);
}

function complaintOf(outcome: 'missing' | 'ambiguous', importer: Module, { request, name }: ImportedName): string {
  const { specifier } = importer.entries.requests[request];
  const { content } = importer.dependencies[request];
  const subject = `The requested module '${specifier}'`;
  if (outcome === 'ambiguous') return `${subject} contains conflicting star exports for name '${name}'`;
  if (content?.kind !== 'synthetic' || !content.isCommonJs)
    return `${subject} does not provide an export named '${name}'`;
  return (
    `Named export '${name}' not found. ${subject} is a CommonJS module, which may not support all module.exports as ` +
    'named exports.\nCommonJS modules can always be imported via the default export, for example using:\n\n' +
    `import pkg from '${specifier}';\nconst { ${name} } = pkg;\n`
  );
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
