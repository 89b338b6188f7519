/** Finds a module's entries in its syntax tree. */
import type * as t from '@babel/types';
import { isTypeScript } from './goals';
import type { Source } from './ir';
import { ModuleEntries, type ExportedVariable, type ModuleRequest } from './module-entries';
import { ParseError } from './parse-error';
import { BindingKind, Hidden } from './scopes/scope';
import type { Scope } from './scopes/scope';
import { forEachDeclaredName, isTypeOnly, keyText } from './syntax';
import { defaultExportName } from './type-exports';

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

type Requester = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;
type Specifier = (t.ImportDeclaration | t.ExportNamedDeclaration)['specifiers'][number];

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
    if (declaration && !isTypeOnly(declaration)) forEachDeclaredName(declaration, ({ name }) => visit(name, name));
    for (const specifier of specifiers as t.ExportSpecifier[]) {
      if (!isTypeOnly(specifier)) visit(keyText(specifier.exported), specifier.local.name);
    }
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

/** Whether it is `import 'name'`, which is there for its effects. */
function isBare(node: Requester, { text }: Source): boolean {
  return /^import(\s|\/\/.*\n|\/\*[^]*?\*\/)*$/.test(text.slice(node.start!, node.source!.start!));
}

function nameTakenBy(specifier: Specifier): string | undefined {
  if (specifier.type === 'ImportSpecifier') return keyText(specifier.imported);
  if (specifier.type === 'ExportSpecifier') return keyText(specifier.local);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}

export function collectEntries(source: Source, scope: Scope): ModuleEntries {
  const program = scope.owner.node as t.Program;
  const entries = new ModuleEntries();
  const hasTypes = isTypeScript(source);
  const defaultName = program.body.map(defaultExportName).find(Boolean);
  const isKept = (specifier: Specifier): boolean =>
    !isTypeOnly(specifier) && ('exported' in specifier || scope.bindings.has(specifier.local.name));
  const isOnlyPassedOn = (specifier: Specifier): boolean =>
    'exported' in specifier ||
    scope.bindings.get(specifier.local.name)!.mentions === (specifier.local.name === defaultName ? 1 : 0);

  for (const node of program.body as Requester[]) {
    if (!node.source || isTypeOnly(node)) continue;
    const request = entries.requests.length;
    if (node.type === 'ExportAllDeclaration') {
      entries.requests.push(requestOf(node, source));
      entries.starExports.push(request);
      continue;
    }
    const specifiers = node.specifiers.filter(isKept);
    if (hasTypes && specifiers.length === 0 && !isBare(node, source)) continue;
    const mayBeTypes = hasTypes && specifiers.length > 0 && specifiers.every(isOnlyPassedOn);
    entries.requests.push({ ...requestOf(node, source), mayBeTypes });
    for (const specifier of specifiers) {
      const mayBeType = hasTypes && isOnlyPassedOn(specifier);
      const imported = { request, name: nameTakenBy(specifier), position: specifier.start!, mayBeType };
      if ('exported' in specifier) entries.indirectExports.set(keyText(specifier.exported), imported);
      else entries.imports.set(specifier.local.name, imported);
    }
  }
  const defaultImport = defaultName === undefined ? undefined : entries.imports.get(defaultName);
  forEachOwnExport(program, (exported, local) => {
    const binding = scope.bindings.get(local);
    // The name of a TypeScript type has no binding.
    if (binding === undefined) return;
    const imported = entries.imports.get(local);
    if (imported !== undefined) return void entries.indirectExports.set(exported, imported);
    const { index, stores, kind } = binding;
    const copyOf = local === Hidden.DefaultExport && defaultImport?.mayBeType ? defaultImport : undefined;
    entries.localExports.set(exported, { index, isAssignedOnce: stores <= 1, isVar: kind === BindingKind.Var, copyOf });
  });
  return entries;
}
