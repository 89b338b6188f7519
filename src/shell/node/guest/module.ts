/** https://nodejs.org/api/module.html. Apart from commonjs.ts, which every CommonJS program has to load. */
import { CORE_MODULES, needsPrefix } from '../protocol/core-modules';
import { Module, requireFirst, runAsMain } from './commonjs';
import { addRefusals } from './errors';
import { defineLazily } from './lazy';

const loadEnvironment = () => require<typeof import('./environment')>('./environment').environment;
const loadSourceMaps = () => require<typeof import('./source-map')>('./source-map');

/** The first of the folders in which the request leads to a file, or else false. */
function findPath(request: string, folders: string[] | null): string | false {
  for (const folder of request.startsWith('/') ? [''] : (folders ?? [])) {
    const isPackage = folder.endsWith('/node_modules') && !request.startsWith('.');
    const specifier = isPackage || folder === '' ? request : `${folder}/${request}`;
    const found = engine.ask('resolveRequire', specifier, `${folder}/[find]`, folder, undefined, undefined);
    if (found?.startsWith('/')) return found;
  }
  return false;
}

function resolveLookupPaths(request: string, parent: Module | undefined): string[] | null {
  if (Module.isBuiltin(request)) return null;
  if (/^\.\.?(\/|$)/.test(request)) return [parent?.path ?? '.'];
  return [...(parent?.paths ?? []), ...Module.globalPaths];
}

Object.assign(Module, {
  builtinModules: Object.freeze(Object.keys(CORE_MODULES).filter((name) => !needsPrefix(name))),
  wrapper: ['(function (exports, require, module, __filename, __dirname) { ', '\n});'],
  wrap: (text: string) => (Module as unknown as { wrapper: string[] }).wrapper.join(text),
  runMain: (path: string = engine.ask('scriptPath')) => runAsMain(path),
  findSourceMap: (path: unknown) => loadSourceMaps().findSourceMap(path),
  _findPath: findPath,
  _resolveLookupPaths: resolveLookupPaths,
  _preloadModules: (specifiers: unknown) => Array.isArray(specifiers) && requireFirst(specifiers),
  _pathCache: Object.create(null),
  _initPaths: () => engine.ask('setNodePath', loadEnvironment().NODE_PATH as string),
});
addRefusals(Module, 'module', 'register syncBuiltinESMExports _debug');
defineLazily(Module, { SourceMap: () => loadSourceMaps().SourceMap });

// Compiled forms of `import * as` copy only what is enumerable.
for (const name of Object.getOwnPropertyNames(Module)) {
  if (!['length', 'name', 'prototype'].includes(name)) Object.defineProperty(Module, name, { enumerable: true });
}

/** Imports from the working directory. The build would turn an `import()` here into a `require`. */
export async function importInOrder(specifiers: readonly string[]): Promise<unknown> {
  const importer = engine.ask('compileScript', '[import]', '(specifier) => import(specifier)', 0, 0) as () => Callback;
  const importOne = importer();
  let last: unknown;
  for (const specifier of specifiers) last = await importOne(specifier);
  return last;
}

export { Module };
