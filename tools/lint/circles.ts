/** The rule that few files reach each other through their imports, types included. */
import type { Rule } from 'eslint';
import { circleOf } from './graph';
import { onFileImports } from './imports';
import { isWithin, type Project } from './project';

export interface CircleLimit {
  readonly folder: string;
  /** The size of the largest strongly connected component. */
  readonly maxFiles: number;
}

export function circlesRule(project: Project, limits: readonly CircleLimit[]): Rule.RuleModule {
  return {
    meta: {
      messages: { large: '{{count}} files of {{folder}} form a circle, and at most {{maxFiles}} may: {{names}}.' },
    },
    create(context) {
      const file = project.pathOf(context.filename);
      const imports: { readonly target: string; readonly node: Rule.Node }[] = [];
      const check = ({ folder, maxFiles }: CircleLimit): void => {
        // The text being linted may not have been saved.
        const own = imports.map(({ target }) => target).filter((target) => isWithin(folder, target));
        const circle = circleOf(file, (each) => (each === file ? own : project.importsOf(each, folder)));
        if (circle.length <= maxFiles) return;
        const { node } = imports.find(({ target }) => circle.includes(target))!;
        const names = circle.map((each) => each.slice(folder.length + 1)).join(', ');
        context.report({ node, messageId: 'large', data: { count: circle.length, folder, maxFiles, names } });
      };
      return {
        ...onFileImports(context, project, (target, { node }) => imports.push({ target, node })),
        'Program:exit': () => limits.filter(({ folder }) => isWithin(folder, file)).forEach(check),
      };
    },
  };
}
