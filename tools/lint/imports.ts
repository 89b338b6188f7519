/** Finds every way in which the file being linted names another. */
import type { Rule, Scope } from 'eslint';
import type { Project } from './project';

export interface Import {
  readonly node: Rule.Node;
  /** Absent if it is computed. */
  readonly specifier: string | undefined;
  readonly isTypeOnly: boolean;
}

interface Specifier {
  readonly value?: unknown;
}

/** ESLint's types leave out TypeScript's syntax. */
type Importer = Rule.Node & {
  readonly source?: Specifier;
  readonly expression?: Specifier;
  readonly arguments?: readonly Specifier[];
  readonly importKind?: string;
  readonly exportKind?: string;
};

/** A file may have a function of its own by that name. */
function isRequireDeclared(scope: Scope.Scope | null): boolean {
  return scope !== null && (Boolean(scope.set.get('require')?.defs.length) || isRequireDeclared(scope.upper));
}

export function onImports({ sourceCode }: Rule.RuleContext, visit: (found: Import) => void): Rule.RuleListener {
  const found = (node: Importer, source: Specifier | undefined, isTypeOnly: boolean): void =>
    visit({ node, specifier: typeof source?.value === 'string' ? source.value : undefined, isTypeOnly });
  return {
    'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration[source]': (node: Importer) =>
      found(node, node.source, (node.importKind ?? node.exportKind) === 'type'),
    TSImportType: (node: Importer) => found(node, node.source, true),
    TSExternalModuleReference: (node: Importer) => found(node, node.expression, false),
    'CallExpression[callee.name="require"]': (node: Importer) => {
      if (!isRequireDeclared(sourceCode.getScope(node))) found(node, node.arguments?.[0], false);
    },
  };
}

/** Only those that lead to a file of the project. */
export function onFileImports(
  context: Rule.RuleContext,
  project: Project,
  visit: (target: string, found: Import) => void,
): Rule.RuleListener {
  const importer = project.pathOf(context.filename);
  return onImports(context, (found) => {
    const target = found.specifier === undefined ? undefined : project.resolve(importer, found.specifier);
    if (target !== undefined) visit(target, found);
  });
}
