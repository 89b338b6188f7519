/** TypeScript's own syntax for CommonJS, `import a = require('a')` and `export = a`, as the statements that it compiles to. */
import type * as t from '@babel/types';

function placeOf({ start, end }: t.Node): Pick<t.Node, 'start' | 'end'> {
  return { start, end };
}

function nameAt(name: string, node: t.Node): t.Identifier {
  return { type: 'Identifier', name, ...placeOf(node) };
}

function declarationOf(node: t.TSImportEqualsDeclaration, reference: t.TSExternalModuleReference): t.Statement {
  const init: t.CallExpression = {
    type: 'CallExpression',
    callee: nameAt('require', reference),
    arguments: [reference.expression],
    ...placeOf(reference),
  };
  const declarator: t.VariableDeclarator = { type: 'VariableDeclarator', id: node.id, init, ...placeOf(node) };
  return { type: 'VariableDeclaration', kind: 'const', declarations: [declarator], ...placeOf(node) };
}

function assignmentOf(node: t.TSExportAssignment): t.Statement {
  const left: t.MemberExpression = {
    type: 'MemberExpression',
    object: nameAt('module', node),
    property: nameAt('exports', node),
    computed: false,
    start: node.start,
    end: node.start,
  };
  const expression: t.Expression = {
    type: 'AssignmentExpression',
    operator: '=',
    left,
    right: node.expression,
    ...placeOf(node),
  };
  return { type: 'ExpressionStatement', expression, ...placeOf(node) };
}

/** The export comes last wherever it is written, so it may name a class that is declared after it. */
export function rewriteCommonJsSyntax(program: t.Program): void {
  const assignments: t.Statement[] = [];
  const statements = program.body.flatMap((node) => {
    if (node.type === 'TSExportAssignment') {
      assignments.push(assignmentOf(node));
      return [];
    }
    if (node.type !== 'TSImportEqualsDeclaration' || node.isExport) return node;
    if (node.importKind === 'type') return [];
    return node.moduleReference.type === 'TSExternalModuleReference' ? declarationOf(node, node.moduleReference) : node;
  });
  program.body = [...statements, ...assignments];
}
