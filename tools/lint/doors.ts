/** The rule that some files are closed to some importers, types included. */
import type { Rule } from 'eslint';
import { onFileImports } from './imports';
import { matches, type Project } from './project';

/** All but the reason are patterns. */
export interface Door {
  readonly to: string;
  /** The files among those that are open all the same. */
  readonly butNotTo?: readonly string[];
  readonly closedTo: readonly string[];
  readonly except?: readonly string[];
  readonly reason: string;
}

export function doorsRule(project: Project, doors: readonly Door[]): Rule.RuleModule {
  return {
    meta: { messages: { closed: 'This file may not import {{target}}. {{reason}}' } },
    create(context) {
      const file = project.pathOf(context.filename);
      const closed = doors.filter(({ closedTo, except = [] }) => matches(closedTo, file) && !matches(except, file));
      return onFileImports(context, project, (target, { node }) => {
        for (const { to, butNotTo = [], reason } of closed) {
          if (matches([to], target) && !matches(butNotTo, target))
            context.report({ node, messageId: 'closed', data: { target, reason } });
        }
      });
    },
  };
}
