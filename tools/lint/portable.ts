/** The rules for code that must run on any engine: it has ECMAScript, a few packages and other portable code. */
import { dirname } from 'node:path';
import type { Linter, Rule } from 'eslint';
import { reachedFrom } from './graph';
import { onImports } from './imports';
import { isRelative, matches, type Project } from './project';

export interface Portable {
  /** Patterns. */
  readonly files: readonly string[];
  /** Each is portable, with all that it reaches within its own folder. */
  readonly entries: readonly string[];
  readonly packages: readonly string[];
}

const MESSAGES = {
  package: "Portable code may not import '{{specifier}}'.",
  file: 'Portable code may not import {{target}}, which is not portable.',
  computed: 'Portable code must name what it imports with a plain string.',
};

/** ESLint's own rules. `no-undef` refuses every global that is not ECMAScript's, so there is no list of Node's to keep. */
export const ECMASCRIPT_ONLY: Linter.Config = {
  // A bundler resolves `require`, which is how a package is loaded late.
  languageOptions: { globals: { require: 'readonly' }, parserOptions: { lib: ['es2023'] } },
  rules: {
    'no-undef': ['error', { typeof: true }],
    'no-restricted-globals': ['error', { name: 'globalThis', message: "It leads to the host's globals." }],
    'no-restricted-properties': ['error', { object: 'require', message: "It is Node's." }],
    'no-restricted-syntax': ['error', { selector: 'MetaProperty[meta.name="import"]', message: "It is the host's." }],
  },
};

/** As patterns. */
export function portableFiles(project: Project, { files, entries }: Portable): string[] {
  const reached = (entry: string): Set<string> => reachedFrom(entry, (file) => project.importsOf(file, dirname(entry)));
  return [...files, ...entries.flatMap((entry) => [entry, ...reached(entry)])];
}

export function portableRule(project: Project, files: readonly string[], packages: readonly string[]): Rule.RuleModule {
  return {
    meta: { messages: MESSAGES },
    create: (context) =>
      onImports(context, ({ node, specifier }) => {
        if (specifier === undefined) {
          context.report({ node, messageId: 'computed' });
        } else if (isRelative(specifier)) {
          const target = project.resolve(project.pathOf(context.filename), specifier);
          if (target && !matches(files, target)) context.report({ node, messageId: 'file', data: { target } });
        } else if (!packages.includes(specifier)) {
          context.report({ node, messageId: 'package', data: { specifier } });
        }
      }),
  };
}
