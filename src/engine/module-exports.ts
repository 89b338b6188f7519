/** Follows exported names through a loaded graph: https://tc39.es/ecma262/#sec-resolveexport */
import type { ExportedVariable, ImportedName, ModuleEntries } from '../compiler/protocol';

export interface ModuleNode {
  readonly entries: ModuleEntries;
  /** One for each request. */
  readonly dependencies: readonly this[];
}

export interface Resolution<Module> {
  readonly module: Module;
  /** Absent for the module's namespace. */
  readonly variable: ExportedVariable | undefined;
}

type Outcome<Module> = Resolution<Module> | 'missing' | 'ambiguous';

/** The names that one search has already asked each module for. */
type Visits = Map<ModuleNode, Set<string>>;

export function resolveImport<Module extends ModuleNode>(
  importer: Module,
  { request, name }: ImportedName,
  visits: Visits = new Map(),
): Outcome<Module> {
  const module = importer.dependencies[request];
  return name === undefined ? { module, variable: undefined } : resolveExport(module, name, visits);
}

function resolveExport<Module extends ModuleNode>(module: Module, name: string, visits: Visits): Outcome<Module> {
  const { localExports, indirectExports, starExports } = module.entries;
  const variable = localExports.get(name);
  if (variable !== undefined && variable.copyOf === undefined) return { module, variable };

  const asked = visits.get(module) ?? new Set();
  if (asked.has(name)) return 'missing';
  visits.set(module, asked.add(name));

  if (variable !== undefined) {
    return resolveImport(module, variable.copyOf!, visits) === 'missing' ? 'missing' : { module, variable };
  }
  const imported = indirectExports.get(name);
  if (imported !== undefined) return resolveImport(module, imported, visits);
  if (name === 'default') return 'missing';
  let found: Resolution<Module> | undefined;
  for (const request of starExports) {
    const outcome = resolveExport(module.dependencies[request], name, visits);
    if (outcome === 'ambiguous') return outcome;
    if (outcome === 'missing') continue;
    found ??= outcome;
    if (found.module !== outcome.module || found.variable?.index !== outcome.variable?.index) return 'ambiguous';
  }
  return found ?? 'missing';
}

/** The exports that a namespace shows, sorted by name. */
export function namespaceExports<Module extends ModuleNode>(module: Module): [string, Resolution<Module>][] {
  const names = new Set<string>();
  const sources = new Set([module]);
  for (const { entries, dependencies } of sources) {
    for (const name of [...entries.localExports.keys(), ...entries.indirectExports.keys()]) names.add(name);
    for (const request of entries.starExports) sources.add(dependencies[request]);
  }
  return [...names].sort().flatMap((name) => {
    const outcome = resolveExport(module, name, new Map());
    return typeof outcome === 'string' ? [] : [[name, outcome]];
  });
}
