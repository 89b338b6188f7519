/** Modules in files: which kind each is, and how the two kinds load each other. */
import { realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ParseError } from '../../engine/internals';
import type { ModuleContent, ModuleHost } from '../../engine/modules';
import type { FunctionTemplate, Source } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { readSource } from '../sources';
import type { NodeHost } from './host';
import { CORE_PREFIX, type ModuleCalls, type ModuleFormat } from './protocol';
import { DeclaredFormats, resolveImport, resolveRequire } from './resolver';
import { wrap } from './wrapper';

/** What a file that is no valid CommonJS must have to be taken for an ES module. */
const MODULE_SYNTAX = /^[\s;}]*(import|export)\b|\bimport\.meta\b|\bawait\b/m;

/** A specifier whose meaning depends only on the importer's directory. */
const SIBLING = /^\.\.?\//;

function urlOf(id: string): string {
  return id.startsWith(CORE_PREFIX) ? id : pathToFileURL(id).href;
}

export class FileModules implements ModuleHost {
  private readonly declaredFormats = new DeclaredFormats();
  /** The files that have been read or parsed to learn about them, and are yet to run. */
  private readonly texts = new Map<string, string>();
  private readonly wrappers = new Map<string, FunctionTemplate>();
  /** By the importer's directory and the specifier: the files of a package import the same few again and again. */
  private readonly resolved = new Map<string, string>();

  constructor(private readonly host: NodeHost) {}

  calls(): Omit<ModuleCalls, 'scriptPath'> {
    return {
      resolveRequire,
      formatOf: (path) => this.formatOf(path),
      readModuleText: (path) => readSource(path).text,
      compileCommonJs: (path) => this.compileCommonJs(path),
      requireModule: (path) => this.host.guest.callLibrary('requireModule', urlOf(path), undefined),
    };
  }

  resolve(specifier: string, referrer = '[eval]'): string {
    const key = `${dirname(referrer)}\0${specifier}`;
    const id = this.resolved.get(key) ?? this.host.bridge.raisingInGuest(() => resolveImport(specifier, referrer));
    if (isAbsolute(referrer) && SIBLING.test(specifier)) this.resolved.set(key, id);
    return id;
  }

  load(id: string): ModuleContent {
    const { guest, bridge } = this.host;
    if (id.startsWith(CORE_PREFIX)) {
      const names = guest.readList(this.host.call('commonjs', 'coreExportNames', id));
      return { kind: 'synthetic', exportNames: names.map((name) => guest.heap.toHost(name) as string) };
    }
    const format = bridge.raisingInGuest(() => this.formatOf(id));
    if (format === 'commonjs') return { kind: 'synthetic', exportNames: this.exportNamesOf(id, new Set()) };
    const text = this.textOf(id);
    this.texts.delete(id);
    return { kind: format === 'json' ? 'json' : 'source', text };
  }

  importMeta(id: string): Record<string, string | Boxed> {
    const resolve = this.host.guest.newFunction('resolve', 1, ([specifier]) =>
      this.resolveToUrl(String(specifier), id),
    );
    return { dirname: dirname(id), filename: id, resolve, url: urlOf(id) };
  }

  /** A relative path need not exist. */
  private resolveToUrl(specifier: string, referrer: string): string {
    return /^\.{0,2}\//.test(specifier)
      ? new URL(specifier, urlOf(referrer)).href
      : urlOf(this.resolve(specifier, referrer));
  }

  /** As in Node, the names come from a glance at the text, since linking needs them before the file runs. */
  private exportNamesOf(path: string, seen: Set<string>): string[] {
    if (seen.has(path) || !/\.c?[jt]s$/.test(path)) return [];
    seen.add(path);
    const { parse } = require('cjs-module-lexer') as typeof import('cjs-module-lexer');
    try {
      const { exports, reexports } = parse(this.textOf(path));
      return exports.concat(
        reexports.flatMap((specifier) => this.exportNamesOf(resolveRequire(specifier, path), seen)),
      );
    } catch {
      // Running the file will report the fault, with its place.
      return [];
    }
  }

  /** Takes a file that the command line has already read, and gives its id. */
  admitMain({ name, text }: Source): string {
    const path = realpathSync(name);
    this.texts.set(path, text);
    return path;
  }

  private textOf(path: string): string {
    if (!this.texts.has(path)) this.texts.set(path, readSource(path).text);
    return this.texts.get(path)!;
  }

  private wrapperOf(path: string): FunctionTemplate {
    if (!this.wrappers.has(path)) {
      const text = wrap(this.textOf(path));
      this.wrappers.set(path, this.host.guest.compile({ name: path, text }));
    }
    return this.wrappers.get(path)!;
  }

  /** Forgets the file's text, so that a program that empties `require.cache` sees its changes. */
  private compileCommonJs(path: string): Boxed {
    try {
      return this.host.guest.runTemplate(this.wrapperOf(path));
    } finally {
      this.texts.delete(path);
      this.wrappers.delete(path);
    }
  }

  private formatOf(path: string): ModuleFormat {
    const declared = this.declaredFormats.of(path);
    if (declared !== undefined) return declared;
    try {
      this.wrapperOf(path);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      if (MODULE_SYNTAX.test(this.textOf(path))) return 'module';
    }
    return 'commonjs';
  }
}
