/** The library's files, and what each of their top-level names stands for. */
import type * as t from '@babel/types';
import type { Source } from '../ir';
import { parseProgram } from '../parse';
import { checkByCompiling } from '../patterns';
import { analyse } from '../scopes/analyse';
import { CodeKind } from '../scopes/scope';
import type { Analysis } from '../scopes/scope';
import { forEachBoundName, isTypeOnly, keyText } from '../syntax';

interface Named {
  readonly file: LibraryFile;
  readonly name: string;
}

export interface FunctionDefinition extends Named {
  readonly kind: 'function';
  readonly node: t.FunctionDeclaration;
}

export interface VariableDefinition extends Named {
  readonly kind: 'variable';
  /** Of a `const` with a plain name. */
  readonly initialiser: t.Node | undefined;
}

export interface EnumDefinition extends Named {
  readonly kind: 'enum';
  readonly node: t.TSEnumDeclaration;
}

/** `declare function` or `declare const`. */
interface AmbientDefinition extends Named {
  readonly kind: 'ambient';
  readonly node: t.Node;
}

export type Definition = FunctionDefinition | VariableDefinition | EnumDefinition | AmbientDefinition;

interface Import {
  readonly from: string;
  readonly name: string;
}

/** From the tag to the first token of the function or method that its comment stands before. */
const INLINE_TAG = /\s@inline\s[^]*?(?<=\*\/)\s*(export\s+)?/g;

export class LibraryFile {
  readonly analysis: Analysis;
  readonly definitions = new Map<string, Definition>();
  readonly imports = new Map<string, Import>();
  /** A local name, or what is passed on from another file. */
  readonly exports = new Map<string, string | Import>();
  readonly starExports: string[] = [];
  readonly bareImports: string[] = [];
  /** What is left to run once the declarations that only link are taken out. */
  readonly statements: t.Node[] = [];
  /** Where the functions that are marked for inlining start. */
  readonly inlineStarts: ReadonlySet<number>;

  constructor(readonly source: Source) {
    const program = parseProgram(source, { sourceType: 'module' });
    this.analysis = analyse(source, { program, survey: undefined }, CodeKind.Library, undefined, checkByCompiling);
    this.inlineStarts = new Set([...source.text.matchAll(INLINE_TAG)].map((match) => match.index + match[0].length));
    for (const node of program.body) this.addStatement(node);
  }

  /** The specifiers of every file that it needs. */
  get dependencies(): string[] {
    const imports = [...this.imports.values(), ...this.exports.values()].filter((entry) => typeof entry !== 'string');
    return [...this.bareImports, ...this.starExports, ...imports.map(({ from }) => from)];
  }

  private addStatement(node: t.Node): void {
    if (node.type === 'ImportDeclaration') {
      if (isTypeOnly(node)) return;
      if (node.specifiers.length === 0) this.bareImports.push(node.source.value);
      for (const specifier of node.specifiers) {
        if (specifier.type !== 'ImportSpecifier' || isTypeOnly(specifier)) continue;
        this.imports.set(specifier.local.name, { from: node.source.value, name: keyText(specifier.imported) });
      }
    } else if (node.type === 'ExportAllDeclaration') {
      if (!isTypeOnly(node)) this.starExports.push(node.source.value);
    } else if (node.type !== 'ExportNamedDeclaration') {
      this.addDeclaration(node);
    } else if (node.declaration) {
      for (const name of this.addDeclaration(node.declaration)) this.exports.set(name, name);
    } else if (!isTypeOnly(node)) {
      for (const specifier of node.specifiers) {
        if (specifier.type !== 'ExportSpecifier' || isTypeOnly(specifier)) continue;
        const { name } = specifier.local;
        this.exports.set(keyText(specifier.exported), node.source ? { from: node.source.value, name } : name);
      }
    }
  }

  /** Gives the names that it defines. */
  private addDeclaration(node: t.Node): string[] {
    const definitions: Definition[] = [];
    if (node.type === 'FunctionDeclaration') {
      definitions.push({ kind: 'function', file: this, name: node.id!.name, node });
    } else if (node.type === 'TSDeclareFunction') {
      if (node.declare) definitions.push({ kind: 'ambient', file: this, name: node.id!.name, node });
    } else if (node.type === 'TSEnumDeclaration') {
      definitions.push({ kind: 'enum', file: this, name: node.id.name, node });
    } else if (node.type === 'VariableDeclaration') {
      for (const declarator of node.declarations) {
        const { id, init } = declarator;
        const initialiser = node.kind === 'const' && id.type === 'Identifier' ? init! : undefined;
        forEachBoundName(id, ({ name }) =>
          definitions.push(
            node.declare
              ? { kind: 'ambient', file: this, name, node }
              : { kind: 'variable', file: this, name, initialiser },
          ),
        );
        if (!node.declare) this.statements.push({ ...node, declarations: [declarator] });
      }
    } else if (!isTypeOnly(node)) {
      if (node.type === 'ClassDeclaration')
        definitions.push({ kind: 'variable', file: this, name: node.id!.name, initialiser: undefined });
      this.statements.push(node);
    }
    for (const definition of definitions) this.definitions.set(definition.name, definition);
    return definitions.map(({ name }) => name);
  }
}

/** What the linker needs of its host. */
export interface FileAccess {
  /** Throws if there is no such file. */
  readFile(path: string): string;
  /** As in Node's `path`. */
  readonly paths: {
    dirname(path: string): string;
    join(folder: string, path: string): string;
    relative(from: string, to: string): string;
  };
}

/** Loads the files that an entry reaches, and follows imports between them. */
export class FileSet {
  readonly files = new Map<string, LibraryFile>();
  readonly entry: LibraryFile;
  private readonly links = new Map<LibraryFile, Map<string, LibraryFile | undefined>>();

  constructor(
    entryPath: string,
    private readonly access: FileAccess,
    private readonly complain: (message: string) => void,
  ) {
    this.entry = this.load(entryPath, access.readFile(entryPath));
  }

  /** The files whose top levels run, in order: depth first, along bare imports. */
  runOrder(): LibraryFile[] {
    const seen = new Set<LibraryFile>();
    const visit = (file: LibraryFile | undefined): LibraryFile[] => {
      if (file === undefined || seen.has(file)) return [];
      seen.add(file);
      return [...file.bareImports.flatMap((specifier) => visit(this.target(file, specifier))), file];
    };
    return visit(this.entry);
  }

  resolve(file: LibraryFile, name: string): Definition | undefined {
    const imported = file.imports.get(name);
    return imported ? this.exportOf(this.target(file, imported.from), imported.name) : file.definitions.get(name);
  }

  private exportOf(file: LibraryFile | undefined, name: string, seen = new Set<LibraryFile>()): Definition | undefined {
    if (file === undefined || seen.has(file)) return undefined;
    seen.add(file);
    const entry = file.exports.get(name);
    if (typeof entry === 'string') return this.resolve(file, entry);
    if (entry !== undefined) return this.exportOf(this.target(file, entry.from), entry.name);
    for (const specifier of file.starExports) {
      const definition = this.exportOf(this.target(file, specifier), name, seen);
      if (definition !== undefined) return definition;
    }
    return undefined;
  }

  private target(file: LibraryFile, specifier: string): LibraryFile | undefined {
    return this.links.get(file)!.get(specifier);
  }

  private load(path: string, text: string): LibraryFile {
    const { paths } = this.access;
    const file = new LibraryFile({ name: path, text });
    const links = new Map<string, LibraryFile | undefined>();
    this.files.set(path, file);
    this.links.set(file, links);
    for (const specifier of new Set(file.dependencies)) {
      const base = paths.join(paths.dirname(path), specifier);
      links.set(specifier, this.loadIfPresent(`${base}.ts`) ?? this.loadIfPresent(paths.join(base, 'index.ts')));
      if (links.get(specifier) === undefined) this.complain(`${path}: cannot find '${specifier}'`);
    }
    return file;
  }

  private loadIfPresent(path: string): LibraryFile | undefined {
    if (this.files.has(path)) return this.files.get(path);
    let text: string;
    try {
      text = this.access.readFile(path);
    } catch {
      return undefined;
    }
    return this.load(path, text);
  }
}
