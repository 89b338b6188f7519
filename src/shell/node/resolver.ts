/**
 * Finds modules by Node's rules: with Node's own resolver for `require`, and import-meta-resolve for `import`. A
 * TypeScript file also finds what it would once compiled.
 *
 * A module's id is a file's real path, or else a URL: `node:`, `data:`, or `file:` if it has a query or a fragment.
 */
import { realpathSync, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTypeScript } from '../../engine/internals';
import { moduleError } from './module-errors';
import { CORE_PREFIX, coreNameOf, type Lookup } from './protocol';

const IMPORT_CONDITIONS = ['node', 'import', 'module-sync'];
const REQUIRE_CONDITIONS = ['node', 'require', 'module-sync'];
const RELATIVE = /^(\/|\.\.?(\/|$))/;
/** What TypeScript may leave off a path, in the order in which it is tried. */
const OMITTED_BY_TYPESCRIPT = ['.ts', '.js', '.json', '/index.ts', '/index.js', '.d.ts', '/index.d.ts'];

/** The resolver behind `require.resolve`. Only this way in takes the parent's `paths`. */
interface NodeLoader {
  _resolveFilename(specifier: string, parent: object, isMain: false, options: Pick<Lookup, 'paths'>): string;
  _nodeModulePaths(directory: string): string[];
  _initPaths(): void;
  readonly globalPaths: string[];
}

/** Loaded on first use, to keep it off the path of a plain run. */
const nodeModule = () => require('node:module') as typeof import('node:module') & NodeLoader;
const loadImportResolver = () => require('import-meta-resolve') as typeof import('import-meta-resolve');

export function urlOf(id: string): string {
  return /^(node|data|file):/.test(id) ? id : pathToFileURL(id).href;
}

/** For an id that is a file's. */
export function pathOf(id: string): string {
  return id.startsWith('file:') ? fileURLToPath(id) : id;
}

export function globalModulePaths(): string[] {
  return nodeModule().globalPaths;
}

export function setNodePath(folders: string | undefined): void {
  process.env.NODE_PATH = folders ?? '';
  nodeModule()._initPaths();
}

function coreId(specifier: string, parentPath: string): string | undefined {
  const name = coreNameOf(specifier);
  if (name !== undefined) return CORE_PREFIX + name;
  if (!specifier.startsWith(CORE_PREFIX)) return undefined;
  throw moduleError(
    'ERR_UNKNOWN_BUILTIN_MODULE',
    `No such built-in module: ${specifier}, which ${parentPath} asks for`,
  );
}

function firstFile(paths: readonly string[]): string | undefined {
  const path = paths.find((each) => {
    try {
      return statSync(each, { throwIfNoEntry: false })?.isFile();
    } catch {
      // Something on the way is no directory.
      return false;
    }
  });
  return path && realpathSync(path);
}

/** The file that TypeScript means by a path, in which `.js` may stand for `.ts`. */
function findAsTypeScript(path: string): string | undefined {
  const sources = ['.$1ts', '.d.$1ts'].map((extension) => path.replace(/\.([cm]?)js$/, extension));
  return firstFile([path, ...sources, ...OMITTED_BY_TYPESCRIPT.map((ending) => path + ending)]);
}

/** Undefined if there is no such module. */
function findAsNode(specifier: string, { parentPath, modulePaths, paths }: Lookup): string | undefined {
  const loader = nodeModule();
  const parent = {
    id: parentPath,
    filename: parentPath,
    paths: modulePaths ?? loader._nodeModulePaths(dirname(parentPath)),
  };
  try {
    return loader._resolveFilename(specifier, parent, false, { paths });
  } catch (error) {
    if (Object.hasOwn(error as Error, 'requireStack')) return undefined;
    throw error;
  }
}

/** Node's resolver for `require` has only the conditions that the host was started with. Undefined leaves it to that. */
function findByConditions(specifier: string, parentPath: string, conditions: readonly string[]): string | undefined {
  if (conditions.length === 0 || RELATIVE.test(specifier)) return undefined;
  try {
    const all = new Set([...REQUIRE_CONDITIONS, ...conditions]);
    return fileURLToPath(loadImportResolver().moduleResolve(specifier, pathToFileURL(parentPath), all));
  } catch {
    return undefined;
  }
}

export function resolveRequire(specifier: string, lookup: Lookup, conditions: readonly string[]): string | undefined {
  const { parentPath, paths, extensions = [] } = lookup;
  const core = coreId(specifier, parentPath);
  if (core !== undefined) return core;
  if (paths === undefined && isTypeScript({ name: parentPath }) && RELATIVE.test(specifier)) {
    const isDirectory = /(^|\/)\.{0,2}$/.test(specifier);
    const path = findAsTypeScript(resolve(dirname(parentPath), specifier) + (isDirectory ? '/' : ''));
    if (path !== undefined) return path;
  }
  const conditional = paths === undefined ? findByConditions(specifier, parentPath, conditions) : undefined;
  if (conditional !== undefined) return conditional;
  const endings = ['', ...extensions, ...extensions.map((extension) => `/index${extension}`)];
  for (const ending of endings) {
    const path = findAsNode(specifier + ending, lookup);
    if (path !== undefined) return path;
  }
  return undefined;
}

/** As `require` does in a file that has changed nothing about it. */
export function resolvePlainRequire(specifier: string, parentPath: string): string | undefined {
  return resolveRequire(specifier, { parentPath, modulePaths: undefined, paths: undefined, extensions: undefined }, []);
}

/** The URL at which an import found no file, if that is its fault. */
function vacantUrlOf(error: unknown): string | undefined {
  return (error as { url?: string }).url;
}

function findImport(specifier: string, parentId: string, conditions: readonly string[]): URL {
  try {
    const all = new Set([...IMPORT_CONDITIONS, ...conditions]);
    return loadImportResolver().moduleResolve(specifier, new URL(urlOf(parentId)), all);
  } catch (error) {
    const vacant = vacantUrlOf(error);
    const parentPath = pathOf(parentId);
    if (vacant === undefined || !isTypeScript({ name: parentPath })) throw error;
    const path = findAsTypeScript(fileURLToPath(vacant)) ?? resolvePlainRequire(fileURLToPath(vacant), parentPath);
    if (path === undefined) throw error;
    const { search, hash } = new URL(vacant);
    return Object.assign(pathToFileURL(path), { search, hash });
  }
}

/** For `import.meta.resolve`, whose answer need not exist. */
export function resolveToUrl(specifier: string, parentId: string, conditions: readonly string[]): string {
  try {
    return findImport(specifier, parentId, conditions).href;
  } catch (error) {
    const vacant = vacantUrlOf(error);
    if (vacant === undefined) throw error;
    return vacant;
  }
}

/** Gives the module's id. */
export function resolveImport(specifier: string, parentId: string, conditions: readonly string[]): string {
  const core = coreId(specifier, parentId);
  if (core !== undefined) return core;
  const url = findImport(specifier, parentId, conditions);
  if (url.protocol === CORE_PREFIX) return coreId(url.href, parentId)!;
  if (url.protocol === 'data:') return url.href;
  if (url.protocol !== 'file:') {
    const message = 'Only URLs with a scheme in: file, data, and node are supported by the default ESM loader.';
    throw moduleError('ERR_UNSUPPORTED_ESM_URL_SCHEME', `${message} Received protocol '${url.protocol}'`);
  }
  const path = fileURLToPath(url);
  if (extname(path) === '.node') {
    throw moduleError('ERR_DLOPEN_DISABLED', `Lazuli cannot load the native addon ${path}, which ${parentId} asks for`);
  }
  return url.search === '' && url.hash === '' ? path : url.href;
}
