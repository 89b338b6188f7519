/** Modules in files: which kind each is, and how the two kinds load each other. */
import { realpathSync } from 'node:fs';
import { ParseError } from '../../engine/internals';
import type { FunctionTemplate, Source } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { readSource } from '../sources';
import type { NodeHost } from './host';
import type { ModuleCalls, ModuleFormat } from './protocol';
import { DeclaredFormats, resolveRequire } from './resolver';

const WRAPPER_START = '(function (exports, require, module, __filename, __dirname) { ';
const WRAPPER_END = '\n})';
/** What a file that is no valid CommonJS must have to be taken for an ES module. */
const MODULE_SYNTAX = /^[\s;}]*(import|export)\b|\bimport\.meta\b|\bawait\b/m;

export class FileModules {
  private readonly declaredFormats = new DeclaredFormats();
  /** The files that have been read or parsed to learn about them, and are yet to run. */
  private readonly texts = new Map<string, string>();
  private readonly wrappers = new Map<string, FunctionTemplate>();

  constructor(private readonly host: NodeHost) {}

  calls(): Omit<ModuleCalls, 'scriptPath'> {
    return {
      resolveRequire,
      formatOf: (path) => this.formatOf(path),
      readModuleText: (path) => readSource(path).text,
      compileCommonJs: (path) => this.compileCommonJs(path),
      requireModule: (path) => path,
    };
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
      const text = WRAPPER_START + this.textOf(path).replace(/^#!/, '//') + WRAPPER_END;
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
