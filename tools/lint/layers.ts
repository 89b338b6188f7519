/** The rule that imports between the subfolders of a folder run one way. */
import type { Rule } from 'eslint';
import { circleOf, reachedFrom } from './graph';
import { onFileImports } from './imports';
import { isWithin, type Project } from './project';

export interface Layers {
  /** A row for every subfolder: the siblings that it may import. */
  readonly mayImport: Readonly<Record<string, readonly string[]>>;
  /** A subfolder may also name the types that those below it hand up. */
  readonly allowsTypesFromBelow?: boolean;
  /** No subfolder may import a file that is directly in the parent. */
  readonly hidesOwnFiles?: boolean;
  /** How many files may be directly in the parent. */
  readonly maxOwnFiles?: number;
}

const MESSAGES = {
  forbidden: '{{parent}}/{{from}} may not import {{parent}}/{{to}}.',
  ownFile: '{{parent}}/{{from}} may not import {{target}}, which is directly in {{parent}}.',
  crowded: '{{parent}} has {{count}} files directly in it, and may have {{limit}}.',
  noRow: '{{parent}}/{{from}} has no row in tools/lint/tables.ts.',
};

const FIRST_LINE = { line: 1, column: 0 };

function checkTable(parent: string, { mayImport }: Layers): void {
  const missing = Object.values(mayImport)
    .flat()
    .find((folder) => !Object.hasOwn(mayImport, folder));
  if (missing !== undefined) throw new Error(`The layers of ${parent} name ${missing}, which has no row`);
  for (const folder of Object.keys(mayImport)) {
    const circle = circleOf(folder, (each) => mayImport[each]);
    if (circle.length > 0) throw new Error(`The layers of ${parent} have a circle: ${circle.join(', ')}`);
  }
}

/** Nothing for a file that is directly in the parent. */
function subfolderOf(parent: string, file: string): string | undefined {
  const parts = file.slice(parent.length + 1).split('/');
  return parts.length > 1 ? parts[0] : undefined;
}

function checkPlace(context: Rule.RuleContext, project: Project, parent: string, layers: Layers): void {
  const from = subfolderOf(parent, project.pathOf(context.filename));
  const { mayImport, maxOwnFiles: limit = Infinity } = layers;
  if (from === undefined) {
    const count = project.sourcesIn(parent).length;
    if (count > limit) context.report({ loc: FIRST_LINE, messageId: 'crowded', data: { parent, count, limit } });
  } else if (!Object.hasOwn(mayImport, from)) {
    context.report({ loc: FIRST_LINE, messageId: 'noRow', data: { parent, from } });
  }
}

function mayImportSibling(layers: Layers, from: string, to: string, isTypeOnly: boolean): boolean {
  const { mayImport, allowsTypesFromBelow } = layers;
  if (to === from || mayImport[from].includes(to)) return true;
  return isTypeOnly && allowsTypesFromBelow === true && reachedFrom(from, (each) => mayImport[each]).has(to);
}

/** Throws if a table is unsound. */
export function layersRule(project: Project, tables: Readonly<Record<string, Layers>>): Rule.RuleModule {
  for (const [parent, layers] of Object.entries(tables)) checkTable(parent, layers);
  return {
    meta: { messages: MESSAGES },
    create(context) {
      const file = project.pathOf(context.filename);
      const levels = Object.entries(tables).filter(([parent]) => isWithin(parent, file));
      for (const [parent, layers] of levels) checkPlace(context, project, parent, layers);
      return onFileImports(context, project, (target, { node, isTypeOnly }) => {
        for (const [parent, layers] of levels) {
          const from = subfolderOf(parent, file);
          if (from === undefined || !Object.hasOwn(layers.mayImport, from) || !isWithin(parent, target)) continue;
          const to = subfolderOf(parent, target);
          if (to === undefined) {
            if (layers.hidesOwnFiles) context.report({ node, messageId: 'ownFile', data: { parent, from, target } });
          } else if (!mayImportSibling(layers, from, to, isTypeOnly)) {
            context.report({ node, messageId: 'forbidden', data: { parent, from, to } });
          }
        }
      });
    },
  };
}
