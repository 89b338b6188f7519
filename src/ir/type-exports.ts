/** The exports of a TypeScript module that look like values and are not. */
import type * as t from '@babel/types';
import { forEachDeclaredName, isTypeOnly } from './syntax';

/** The name in `export default name`. */
export function defaultExportName(node: t.Node): string | undefined {
  if (node.type !== 'ExportDefaultDeclaration') return undefined;
  return node.declaration.type === 'Identifier' ? node.declaration.name : undefined;
}

/** Whether the top level declares a name as a type, and not also as a value. */
function isOnlyType({ body }: t.Program, name: string): boolean {
  const meanings: boolean[] = [];
  const note = (isType: boolean) => (id: t.Identifier) => id.name === name && meanings.push(isType);
  for (const statement of body) {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
    if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) note(isTypeOnly(node) || isTypeOnly(specifier))(specifier.local);
    } else {
      const isType = ['TSInterfaceDeclaration', 'TSTypeAliasDeclaration', 'TSModuleDeclaration'].includes(node.type);
      forEachDeclaredName(node, note(isType && isTypeOnly(node)));
    }
  }
  return meanings.length > 0 && meanings.every(Boolean);
}

export function eraseDefaultExportOfType(program: t.Program): void {
  program.body = program.body.filter((node) => {
    const name = defaultExportName(node);
    return name === undefined || !isOnlyType(program, name);
  });
}
