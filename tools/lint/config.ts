/** The part of ESLint's configuration that enforces tables.ts. */
import type { Linter } from 'eslint';
import { circlesRule } from './circles';
import { doorsRule } from './doors';
import { layersRule } from './layers';
import { ECMASCRIPT_ONLY, portableFiles, portableRule } from './portable';
import { Project } from './project';
import { TABLES, type Tables } from './tables';

export function importRules(root: string, tables: Tables = TABLES): Linter.Config[] {
  const project = new Project(root);
  const portable = portableFiles(project, tables.portable);
  const rules = {
    layers: layersRule(project, tables.layers),
    doors: doorsRule(project, tables.doors),
    circles: circlesRule(project, tables.circles),
    portable: portableRule(project, portable, tables.portable.packages),
  };
  const plugins = { lazuli: { rules } };
  const sources = 'src/**/*.{ts,tsx}';
  return [
    {
      files: [sources],
      plugins,
      rules: { 'lazuli/layers': 'error', 'lazuli/doors': 'error', 'lazuli/circles': 'error' },
    },
    { files: ['tools/**/*.ts'], plugins, rules: { 'lazuli/doors': 'error' } },
    {
      ...ECMASCRIPT_ONLY,
      // A file must match both patterns of a pair.
      files: portable.map((pattern) => [sources, pattern]),
      rules: { ...ECMASCRIPT_ONLY.rules, 'lazuli/portable': 'error' },
    },
  ];
}
