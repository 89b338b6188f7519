/** What a module imports and exports: https://tc39.es/ecma262/#sec-source-text-module-records */
import type * as t from '@babel/types';
import type { Source } from './ir';
import { ParseError } from './parse';
import { BindingKind, Hidden } from './scopes/scope';
import type { Scope } from './scopes/scope';
import { forEachBoundName, isTypeOnly, keyText } from './syntax';

export interface ModuleRequest {
  readonly specifier: string;
  /** The `type` attribute. */
  readonly type: string | undefined;
  readonly position: number;
}

export interface ImportedName {
  /** An index into `ModuleEntries.requests`. */
  readonly request: number;
  /** Absent for the whole namespace. */
  readonly name: string | undefined;
  readonly position: number;
}

/** A place in a module's scope. */
export interface ExportedVariable {
  readonly index: number;
  readonly isAssignedOnce: boolean;
  /** It reads as undefined until it is stored to. */
  readonly isVar: boolean;
}

/** Where an import leads: to a variable of the module with this index, or else to its namespace. */
export interface ImportTarget {
  readonly module: number;
  readonly variable: ExportedVariable | undefined;
  /** That of the variable's `property` constant. A synthetic module's variables have none. */
  readonly identity: object | undefined;
}

export interface LinkedImport extends ImportTarget {
  /** Its index in `ModuleEntries.imports`. */
  readonly link: number;
}

export const OWN_LINK = -1;

export class ModuleEntries {
  constructor(
    readonly requests: ModuleRequest[] = [],
    /** By local name. */
    readonly imports = new Map<string, ImportedName>(),
    readonly localExports = new Map<string, ExportedVariable>(),
    readonly indirectExports = new Map<string, ImportedName>(),
    /** The requests of each `export *`. */
    readonly starExports: number[] = [],
  ) {}

  static fromData(data: ReturnType<ModuleEntries['toData']>): ModuleEntries {
    return new ModuleEntries(data[0], new Map(data[1]), new Map(data[2]), new Map(data[3]), data[4]);
  }

  /** In a form that JSON keeps. */
  toData() {
    const { requests, imports, localExports, indirectExports, starExports } = this;
    return [requests, [...imports], [...localExports], [...indirectExports], starExports] as const;
  }
}

type Requester = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;

/** Calls `visit` with the exported and the local name of each export that names no other module. */
export function forEachOwnExport(program: t.Program, visit: (exported: string, local: string) => void): void {
  for (const node of program.body) {
    if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      const isDeclaration = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
      visit('default', (isDeclaration && declaration.id?.name) || Hidden.DefaultExport);
    }
    if (node.type !== 'ExportNamedDeclaration' || node.source || isTypeOnly(node)) continue;
    const { declaration, specifiers } = node;
    if (declaration?.type === 'VariableDeclaration') {
      for (const { id } of declaration.declarations) forEachBoundName(id, ({ name }) => visit(name, name));
    } else if (declaration && 'id' in declaration && declaration.id?.type === 'Identifier') {
      if (!isTypeOnly(declaration)) visit(declaration.id.name, declaration.id.name);
    }
    for (const specifier of specifiers as t.ExportSpecifier[]) visit(keyText(specifier.exported), specifier.local.name);
  }
}

function requestOf(node: Requester, source: Source): ModuleRequest {
  let type: string | undefined;
  for (const { key, value } of node.attributes ?? []) {
    if (keyText(key) !== 'type')
      throw new ParseError(`Import attribute "${keyText(key)}" is not supported`, source, key.start!);
    type = value.value;
  }
  return { specifier: node.source!.value, type, position: node.source!.start! };
}

function nameTakenBy(
  specifier: (t.ImportDeclaration | t.ExportNamedDeclaration)['specifiers'][number],
): string | undefined {
  if (specifier.type === 'ImportSpecifier') return keyText(specifier.imported);
  if (specifier.type === 'ExportSpecifier') return keyText(specifier.local);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}

export function collectEntries(source: Source, scope: Scope): ModuleEntries {
  const program = scope.node as t.Program;
  const entries = new ModuleEntries();
  for (const node of program.body as Requester[]) {
    if (!node.source || isTypeOnly(node)) continue;
    const request = entries.requests.push(requestOf(node, source)) - 1;
    if (node.type === 'ExportAllDeclaration') {
      entries.starExports.push(request);
      continue;
    }
    for (const specifier of node.specifiers) {
      if (isTypeOnly(specifier)) continue;
      const imported = { request, name: nameTakenBy(specifier), position: specifier.start! };
      if ('exported' in specifier) entries.indirectExports.set(keyText(specifier.exported), imported);
      else entries.imports.set(specifier.local.name, imported);
    }
  }
  forEachOwnExport(program, (exported, local) => {
    const binding = scope.bindings.get(local);
    // The name of a TypeScript type has no binding.
    if (binding === undefined) return;
    const imported = entries.imports.get(local);
    if (imported !== undefined) return void entries.indirectExports.set(exported, imported);
    const { index, stores, kind } = binding;
    entries.localExports.set(exported, { index, isAssignedOnce: stores <= 1, isVar: kind === BindingKind.Var });
  });
  return entries;
}
