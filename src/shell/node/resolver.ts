/** Finds modules by Node's rules: with Node's own resolver for `require`, and import-meta-resolve for `import`. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CORE_MODULES, CORE_PREFIX, type ModuleFormat } from './protocol';

const IMPORT_CONDITIONS = ['node', 'import', 'module-sync'];

const FORMATS_BY_EXTENSION: Readonly<Record<string, ModuleFormat | undefined>> = {
  '.cjs': 'commonjs',
  '.cts': 'commonjs',
  '.mjs': 'module',
  '.mts': 'module',
  '.json': 'json',
};

/** Loaded on first use, to keep it off the path of a plain run. */
const nodeModule = () => require('node:module') as typeof import('node:module');

function moduleError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

function coreId(specifier: string, parentPath: string): string | undefined {
  const hasPrefix = specifier.startsWith(CORE_PREFIX);
  if (!hasPrefix && !nodeModule().isBuiltin(specifier)) return undefined;
  const name = hasPrefix ? specifier.slice(CORE_PREFIX.length) : specifier;
  if (Object.hasOwn(CORE_MODULES, name)) return CORE_PREFIX + name;
  const message = `Lazuli has no built-in module '${CORE_PREFIX}${name}', which ${parentPath} asks for`;
  throw moduleError('ERR_UNKNOWN_BUILTIN_MODULE', message);
}

function refusingAddon(path: string, parentPath: string): string {
  if (extname(path) !== '.node') return path;
  throw moduleError('ERR_DLOPEN_DISABLED', `Lazuli cannot load the native addon ${path}, which ${parentPath} asks for`);
}

/** Both give a file's real path, or `node:` and a name. */
export function resolveRequire(specifier: string, parentPath: string, paths?: string[]): string {
  const core = coreId(specifier, parentPath);
  return (
    core ??
    refusingAddon(
      nodeModule()
        .createRequire(parentPath)
        .resolve(specifier, paths && { paths }),
      parentPath,
    )
  );
}

export function resolveImport(specifier: string, parentPath: string): string {
  const core = coreId(specifier, parentPath);
  if (core !== undefined) return core;
  const { moduleResolve } = require('import-meta-resolve') as typeof import('import-meta-resolve');
  const url = moduleResolve(specifier, pathToFileURL(parentPath), new Set(IMPORT_CONDITIONS));
  if (url.protocol === 'file:') return refusingAddon(fileURLToPath(url), parentPath);
  if (url.protocol === CORE_PREFIX) return coreId(url.href, parentPath)!;
  const message = `Cannot import '${specifier}' from ${parentPath}: only file and node URLs are supported`;
  throw moduleError('ERR_UNSUPPORTED_ESM_URL_SCHEME', message);
}

function readPackageType(path: string): ModuleFormat | undefined {
  try {
    const { type } = JSON.parse(readFileSync(path, 'utf8').trimStart()) as { type?: unknown };
    return type === 'module' || type === 'commonjs' ? type : undefined;
  } catch (error) {
    throw moduleError('ERR_INVALID_PACKAGE_CONFIG', `Invalid package config ${path}: ${(error as Error).message}`);
  }
}

/** What a file's name, or else the nearest package.json, says that it is. */
export class DeclaredFormats {
  private readonly typesByDirectory = new Map<string, ModuleFormat | undefined>();

  of(path: string): ModuleFormat | undefined {
    return FORMATS_BY_EXTENSION[extname(path)] ?? this.packageTypeIn(dirname(path));
  }

  private packageTypeIn(directory: string): ModuleFormat | undefined {
    if (!this.typesByDirectory.has(directory)) this.typesByDirectory.set(directory, this.findPackageType(directory));
    return this.typesByDirectory.get(directory);
  }

  private findPackageType(directory: string): ModuleFormat | undefined {
    if (basename(directory) === 'node_modules') return undefined;
    if (existsSync(`${directory}/package.json`)) return readPackageType(`${directory}/package.json`);
    return directory === '/' ? undefined : this.packageTypeIn(dirname(directory));
  }
}
