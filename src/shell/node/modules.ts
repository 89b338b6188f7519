/** Modules in files: which kind each is, and how the two kinds load each other. */
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { Source } from '../../compiler/protocol';
import { isTypeScript, OUTSIDE_MODULE, ParseError } from '../../engine/internals';
import type { ModuleContent, ModuleHost } from '../../engine/modules';
import type { Boxed } from '../../runtime';
import { attempt } from '../module-runner';
import { readLeniently, readSource } from '../sources';
import type { NodeHost } from './host';
import { checkImportable, DeclaredFormats, readDataUrl } from './module-formats';
import { CORE_PREFIX, type ModuleCalls, type ModuleFormat } from './protocol';
import {
  globalModulePaths,
  pathOf,
  resolveImport,
  resolvePlainRequire,
  resolveRequire,
  resolveToUrl,
  setNodePath,
  urlOf,
} from './resolver';

/** A specifier whose meaning depends only on the importer's directory and language. */
const SIBLING = /^\.\.?\//;
const TYPE_DECLARATIONS = /\.d\.[cm]?ts$/;
/** CommonJS in TypeScript may have these, at which the lexer gives up. */
const TYPE_IMPORT_OR_EXPORT = /\b(import|export)(?=\s+(type|interface|declare)\b)/g;

function siblingKey(specifier: string, parent: string): string {
  return `${dirname(parent)}\0${isTypeScript({ name: parent })}\0${specifier}`;
}

/** What `work` gives, or undefined if it fails. */
function guess<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class FileModules implements ModuleHost {
  private readonly declaredFormats = new DeclaredFormats();
  /** The files that have been read or parsed to learn about them, and are yet to run. */
  private readonly texts = new Map<string, string>();
  private readonly bodies = new Map<string, Boxed>();
  /** The files of a package import the same few again and again. */
  private readonly resolved = new Map<string, string>();
  /** By referrer, which for a classic script may lead through a link. */
  private readonly realIds = new Map<string, string>();
  private readonly entryIds = new Set<string>();

  constructor(private readonly host: NodeHost) {}

  calls(): Omit<ModuleCalls, 'scriptPath' | 'runEntryModule' | 'runGivenCode'> {
    return {
      resolveRequire: (specifier, parentPath, modulePaths, paths, extensions) => {
        const isShared = SIBLING.test(specifier) && paths === undefined && !extensions?.length;
        const key = isShared ? `require\0${siblingKey(specifier, parentPath)}` : '';
        const lookup = {
          parentPath,
          modulePaths: isShared ? [] : modulePaths?.split('\0').filter(Boolean),
          paths,
          extensions,
        };
        const path = this.resolved.get(key) ?? resolveRequire(specifier, lookup, this.host.settings.conditions);
        if (isShared && path !== undefined && isAbsolute(parentPath)) this.resolved.set(key, path);
        return path;
      },
      globalModulePaths,
      setNodePath,
      formatOf: (path) => this.formatOf(path),
      readModuleText: (path) => this.takeText(path),
      compileCommonJs: (path, text) => this.compileCommonJs(path, text),
      compileScript: (name, text, line, column) => {
        const { guest } = this.host;
        const source = { name, text, referrer: isAbsolute(name) ? name : '[eval]' };
        if (line !== 0 || column !== 0) guest.places.setOffsets(source, { line, column });
        return guest.callLibrary('closureOf', guest.sources.compile('script', source));
      },
      checkSyntax: (path) => {
        const source = { name: path, text: this.textOf(path) };
        if (this.formatOf(path) === 'module') this.host.guest.sources.entriesOf(source);
        else this.compileBody(path, source.text);
      },
      requireModule: (path) => this.host.guest.callLibrary('requireModule', urlOf(path), undefined),
      isClassicFile: (path) => !this.entryIds.has(path) && existsSync(path),
      isDeclaredModule: (path) => this.declaredFormats.of(path) === 'module',
    };
  }

  resolve(specifier: string, referrer = '[eval]'): string {
    const { bridge, settings } = this.host;
    const parentId = this.realIdOf(referrer);
    const isShared = isAbsolute(parentId) && SIBLING.test(specifier);
    const key = siblingKey(specifier, parentId);
    const id =
      this.resolved.get(key) ?? bridge.raisingInGuest(() => resolveImport(specifier, parentId, settings.conditions));
    if (isShared) this.resolved.set(key, id);
    return id;
  }

  load(id: string): ModuleContent {
    const { guest, bridge } = this.host;
    if (id.startsWith(CORE_PREFIX)) {
      const names = guest.readList(this.host.call('commonjs', 'coreExportNames', id));
      const exportNames = names.map((name) => guest.heap.toHost(name) as string);
      return { kind: 'synthetic', exportNames, hasCostlyExports: true };
    }
    return bridge.raisingInGuest(() => (id.startsWith('data:') ? readDataUrl(id) : this.loadFile(id)));
  }

  urlOf(id: string): string {
    return urlOf(id);
  }

  importMeta(id: string): Record<string, string | Boxed> {
    const { guest, bridge } = this.host;
    const resolve = guest.newFunction('resolve', 1, ([specifier]) => {
      const text =
        typeof specifier === 'object' && specifier !== null ? this.textOfValue(specifier as Boxed) : specifier;
      return bridge.raisingInGuest(() => resolveToUrl(String(text), id, this.host.settings.conditions));
    });
    const url = urlOf(id);
    return id.startsWith('data:')
      ? { resolve, url }
      : { dirname: dirname(pathOf(id)), filename: pathOf(id), resolve, url };
  }

  importsByRequire(id: string): boolean {
    return isTypeScript({ name: id }) && this.declaredFormats.of(pathOf(id)) !== 'module';
  }

  noteEntry(id: string): void {
    this.entryIds.add(id);
  }

  /** For an ES module that is run as the program. */
  sourceOf(path: string): Source {
    return { name: path, text: this.takeText(path), referrer: path };
  }

  /** Takes a file that the command line has already read, and gives its id. */
  admitMain({ name, text, referrer = name }: Source): string {
    const path = realpathSync(referrer);
    this.texts.set(path, text);
    return path;
  }

  /** For a file on the command line that is no script, perhaps only because of a top-level `return` or `new.target`. */
  parsesAsCommonJs({ referrer, text }: Source, { position }: ParseError): boolean {
    if (referrer === undefined || !/^(return|new)\b/.test(text.slice(position))) return false;
    return !(attempt(() => this.compileBody(referrer, text)) instanceof ParseError);
  }

  private textOfValue(value: Boxed): string {
    const { guest } = this.host;
    return guest.heap.toHost(guest.callLibrary('toString', value)) as string;
  }

  private realIdOf(referrer: string): string {
    if (!isAbsolute(referrer)) return referrer.startsWith(CORE_PREFIX) ? '[eval]' : referrer;
    if (!this.realIds.has(referrer)) this.realIds.set(referrer, guess(() => realpathSync.native(referrer)) ?? referrer);
    return this.realIds.get(referrer)!;
  }

  private loadFile(id: string): ModuleContent {
    const name = pathOf(id);
    // Only `require` asks for a module by a name that `import` would refuse, and has by then read it.
    if (!this.texts.has(name)) checkImportable(name);
    const format = this.formatOf(name);
    if (format === 'module') return { kind: 'source', name, text: this.takeText(name) };
    // With a query it is a copy of its own. Without one it is what `require` gives.
    if (format === 'json') return { kind: 'json', name, text: this.takeText(name), isProvided: name === id };
    return { kind: 'synthetic', name, exportNames: this.exportNamesOf(name, new Set()), isCommonJs: true };
  }

  /**
   * As in Node, the names come from a glance at the text, since linking needs them before the file runs. Faults are
   * passed over: running the file will report those that matter, with their places.
   */
  private exportNamesOf(path: string, seen: Set<string>): string[] {
    if (seen.has(path) || !isAbsolute(path) || /\.(json|node)$/.test(path)) return [];
    seen.add(path);
    const { parse } = require('cjs-module-lexer') as typeof import('cjs-module-lexer');
    const { exports = [], reexports = [] } = guess(() => parse(this.lexableTextOf(path))) ?? {};
    const others = reexports.flatMap((specifier) => guess(() => resolvePlainRequire(specifier, path)) ?? []);
    return exports.concat(others.flatMap((other) => this.exportNamesOf(other, seen)));
  }

  private lexableTextOf(path: string): string {
    const text = this.texts.get(path) ?? this.readText(path);
    return isTypeScript({ name: path }) ? text.replace(TYPE_IMPORT_OR_EXPORT, '') : text;
  }

  /** Node takes any bytes for UTF-8, where `lazuli` refuses those that are not. */
  private readText(path: string): string {
    return this.host.settings.standsInForNode ? readLeniently(path) : readSource(path).text;
  }

  private textOf(path: string): string {
    if (!this.texts.has(path)) this.texts.set(path, TYPE_DECLARATIONS.test(path) ? '' : this.readText(path));
    return this.texts.get(path)!;
  }

  /** Forgets the file, so that a program that empties `require.cache` sees its changes. */
  private takeText(path: string): string {
    const text = this.textOf(path);
    this.texts.delete(path);
    const body = this.bodies.get(path);
    if (body !== undefined) this.host.guest.release(body);
    this.bodies.delete(path);
    return text;
  }

  private compileBody(name: string, text: string): Boxed {
    return this.host.guest.sources.compile('commonJs', { name, text });
  }

  private compileCommonJs(path: string, givenText: string | undefined): Boxed {
    const { guest } = this.host;
    const known = givenText === undefined ? this.bodies.get(path) : undefined;
    const text = givenText ?? this.takeText(path);
    return guest.callLibrary('closureOf', known ?? this.compileBody(path, text));
  }

  private formatOf(path: string): ModuleFormat {
    if (TYPE_DECLARATIONS.test(path)) return 'module';
    const declared = this.declaredFormats.of(path);
    // TypeScript writes `import` and `export` whatever it is to be compiled to.
    const isOpen = declared === undefined || (declared === 'commonjs' && isTypeScript({ name: path }));
    return isOpen ? this.formatBySyntax(path) : declared;
  }

  /** Of two syntax errors, the later is the likelier one. */
  private formatBySyntax(path: string): ModuleFormat {
    const text = this.textOf(path);
    const body = this.bodies.get(path) ?? attempt(() => this.compileBody(path, text));
    if (!(body instanceof ParseError)) {
      if (!this.bodies.has(path)) this.bodies.set(path, this.host.guest.retain(body));
      return 'commonjs';
    }
    if (Object.values(OUTSIDE_MODULE).includes(body.message)) return 'module';
    const module = attempt(() => this.host.guest.sources.entriesOf({ name: path, text }));
    return module instanceof ParseError && module.position <= body.position ? 'commonjs' : 'module';
  }
}
