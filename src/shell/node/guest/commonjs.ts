/**
 * https://nodejs.org/api/modules.html. The host resolves, reads and compiles. The members with an underscore are not in
 * Node's documentation, but packages call and replace them, so every `require` goes through them as it does there.
 */
import { CORE_PREFIX, coreNameOf } from '../protocol/core-modules';
import { coreExports } from './core';

interface ResolveOptions {
  readonly paths?: unknown;
}

type Loader = (module: Module, filename: string) => void;

const errors = () => require<typeof import('./errors')>('./errors');

/** The files that each directory's specifiers have led to. An entry holds while its file is in the cache. */
const resolved: Record<string, string | undefined> = Object.create(null);
/** What each TypeScript module has in place of the parameters of CommonJS, once it has used one. */
const commonJsNames: Record<string, { readonly module: Module } | undefined> = Object.create(null);
let mainModule: Module | undefined;
let classicModule: Module | undefined;
let isPreloading = false;

function directoryOf(path: string): string {
  const end = path.lastIndexOf('/');
  return end < 0 ? '.' : path.slice(0, end) || '/';
}

function resolvePath(path: string): string {
  return coreExports<{ resolve(path: string): string }>('path').resolve(path);
}

function isRelative(specifier: string): boolean {
  return specifier === '.' || specifier === '..' || specifier.startsWith('./') || specifier.startsWith('../');
}

function notFound(specifier: string, parent: Module | null | undefined): Error {
  const requireStack: string[] = [];
  for (let module = parent; module; module = module.parent) requireStack.push(module.filename ?? module.id);
  const trail = requireStack.length === 0 ? '' : ['\nRequire stack:', ...requireStack].join('\n- ');
  const error = errors().codedError(Error, 'MODULE_NOT_FOUND', `Cannot find module '${specifier}'${trail}`);
  return Object.assign(error, { requireStack });
}

/** Code compiled from ES modules finds a default export only beside `__esModule`. */
function asCommonJs(namespace: Members): unknown {
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;
  const exports: Members = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
  exports.__esModule = true;
  for (const name of Object.keys(namespace))
    Object.defineProperty(exports, name, { get: () => namespace[name], enumerable: true });
  return Object.freeze(exports);
}

/** TypeScript may import as an ES module and yet export as CommonJS. */
function requireModule(filename: string): unknown {
  const namespace = engine.ask('requireModule', filename) as Members;
  const own = commonJsNames[filename]?.module;
  return own !== undefined && Object.keys(namespace).length === 0 ? own.exports : asCommonJs(namespace);
}

/** An ES module is no `require.main`, and may wait at its top level. */
function runEntryModule(filename: string): void {
  mainModule = undefined;
  delete Module._cache[filename];
  engine.ask('runEntryModule', filename);
}

/** Without a text, runs the file's own. */
function runBody(module: Module, filename: string, text: string | undefined): unknown {
  const body = engine.ask('compileCommonJs', filename, text) as Callback;
  return body.call(module.exports, module.exports, requireFor(module), module, filename, directoryOf(filename));
}

const OWN_LOADERS: Record<string, Loader> = {
  '.js'(module, filename) {
    // A hook that transforms the text may make CommonJS of anything.
    if (module._compile !== ownCompile) module._compile(engine.ask('readModuleText', filename), filename);
    else if (engine.ask('formatOf', filename) !== 'module') runBody(module, filename, undefined);
    else if (module === mainModule) runEntryModule(filename);
    else module.exports = requireModule(filename);
  },
  '.json'(module, filename) {
    const text = engine.ask('readModuleText', filename);
    try {
      module.exports = JSON.parse(text);
    } catch (error) {
      throw new SyntaxError(`${filename}: ${(error as Error).message}`);
    }
  },
  '.node'(module, filename) {
    const message = `Lazuli cannot load the native addon ${filename}, which ${module.parent?.filename} asks for`;
    throw errors().codedError(Error, 'ERR_DLOPEN_DISABLED', message);
  },
};

/** That of the longest extension that has one. */
function loaderOf(filename: string): Loader {
  const start = filename.lastIndexOf('/') + 2;
  for (let dot = filename.indexOf('.', start); dot >= 0; dot = filename.indexOf('.', dot + 1)) {
    const loader = Module._extensions[filename.slice(dot)];
    if (loader) return loader;
  }
  return Module._extensions['.js']!;
}

function addedExtensions(): string[] | undefined {
  const added: string[] = [];
  for (const extension in Module._extensions) if (!(extension in OWN_LOADERS)) added.push(extension);
  return added.length === 0 ? undefined : added;
}

function searchPathsOf(options: ResolveOptions | undefined): string[] | undefined {
  const paths = options?.paths;
  if (paths === undefined) return undefined;
  if (!Array.isArray(paths)) throw errors().invalidValue('options.paths', paths);
  if (paths.some((path) => typeof path !== 'string')) throw errors().wrongType('paths', 'array of strings', paths);
  return paths as string[];
}

/** The files of a package share a few directories. */
const pathsByDirectory = new Map<string, string[]>();

function place(module: Module, filename: string): Module {
  module.filename = filename;
  const directory = directoryOf(filename);
  const isAsBuilt = Module._nodeModulePaths === listModulePaths;
  if (!isAsBuilt || !pathsByDirectory.has(directory))
    pathsByDirectory.set(directory, Module._nodeModulePaths(directory));
  module.paths = pathsByDirectory.get(directory)!.slice();
  if (!isAsBuilt) pathsByDirectory.clear();
  return module;
}

function makeMain(module: Module): void {
  module.id = '.';
  mainModule = module;
}

/** A module that fails is forgotten. */
function loadAfresh(filename: string, parent: Module | null | undefined, isMain: boolean): unknown {
  const module = (Module._cache[filename] = new Module(filename, parent));
  if (isMain) makeMain(module);
  try {
    module.load(filename);
  } finally {
    if (!module.loaded) {
      delete Module._cache[filename];
      const index = parent?.children?.indexOf(module) ?? -1;
      if (index >= 0) parent!.children.splice(index, 1);
    }
  }
  return module.exports;
}

export class Module {
  static _cache: Record<string, Module | undefined> = Object.create(null);
  static _extensions: Record<string, Loader | undefined> = Object.assign(Object.create(null), OWN_LOADERS);
  static readonly Module = Module;
  /** module.ts adds this, and the other members that few programs use. */
  declare static runMain: typeof runAsMain | undefined;

  declare id: string;
  declare path: string;
  declare exports: unknown;
  declare filename: string | null;
  declare loaded: boolean;
  declare readonly children: Module[];
  declare paths: string[] | undefined;
  #parent: Module | null | undefined;

  constructor(id = '', parent?: Module | null) {
    this.id = id;
    this.path = directoryOf(id);
    this.exports = engine.newExports();
    this.filename = null;
    this.loaded = false;
    this.children = [];
    this.#parent = parent;
    parent?.children?.push(this);
  }

  /** Null for the main module, and undefined for one that was imported. */
  get parent(): Module | null | undefined {
    return this.#parent;
  }

  set parent(parent: Module | null | undefined) {
    this.#parent = parent;
  }

  get isPreloading(): boolean {
    return isPreloading;
  }

  load(filename: string): void {
    loaderOf(filename)(place(this, filename), filename);
    this.loaded = true;
  }

  require(id: unknown): unknown {
    if (typeof id !== 'string') throw errors().wrongType('id', 'of type string', id);
    if (id === '') throw errors().invalidValue('id', id, 'must be a non-empty string');
    return Module._load(id, this, false);
  }

  _compile(text: string, filename: string): unknown {
    return runBody(this, `${filename}`, `${text}`);
  }

  static get globalPaths(): string[] {
    return engine.ask('globalModulePaths');
  }

  static isBuiltin(name: unknown): boolean {
    return typeof name === 'string' && coreNameOf(name) !== undefined;
  }

  static createRequire(location: unknown): (id: string) => unknown {
    const path = typeof location === 'string' && location.startsWith('/') ? location : pathOfFileUrl(location);
    const filename = path.endsWith('/') ? `${path}noop.js` : path;
    return requireFor(place(new Module(filename), filename));
  }

  static _nodeModulePaths(from: string): string[] {
    const paths: string[] = [];
    const isPlain = from.startsWith('/') && !from.includes('/.') && !from.endsWith('/');
    let directory = isPlain ? from : resolvePath(from);
    for (; directory !== '/'; directory = directoryOf(directory)) {
      if (!directory.endsWith('/node_modules')) paths.push(`${directory}/node_modules`);
    }
    paths.push('/node_modules');
    return paths;
  }

  static _resolveFilename(
    specifier: string,
    parent?: Module | null,
    _isMain?: boolean,
    options?: ResolveOptions,
  ): string {
    if (Module.isBuiltin(specifier)) return specifier;
    const parentPath = parent?.filename ?? engine.ask('scriptPath');
    const modulePaths = isRelative(specifier) ? undefined : parent?.paths?.join('\0');
    const id = engine.ask(
      'resolveRequire',
      specifier,
      parentPath,
      modulePaths,
      searchPathsOf(options),
      addedExtensions(),
    );
    if (id === undefined) throw notFound(specifier, parent);
    return id;
  }

  static _load(specifier: string, parent?: Module | null, isMain = false): unknown {
    const key = `${parent?.path}\0${specifier}`;
    const known = resolved[key];
    const filename =
      known !== undefined && Module._cache[known] ? known : Module._resolveFilename(specifier, parent, isMain);
    const cached = filename.startsWith(CORE_PREFIX) ? undefined : Module._cache[filename];
    if (cached === undefined && Module.isBuiltin(filename)) return coreExports(filename);
    if (parent?.path !== undefined) resolved[key] = filename;
    if (cached === undefined) return loadAfresh(filename, parent, isMain);
    if (parent?.children?.includes(cached) === false) parent.children.push(cached);
    return cached.exports;
  }
}

const listModulePaths = Module._nodeModulePaths;

const ownCompile = Module.prototype._compile;

function pathOfFileUrl(location: unknown): string {
  try {
    return require<typeof import('./url')>('./url').fileURLToPath(location);
  } catch {
    throw errors().invalidValue(
      'filename',
      location,
      'must be a file URL object, file URL string, or absolute path string',
    );
  }
}

/** A classic script has no module until it needs one, so its `require` is given none. */
function requireFor(owner: Module | undefined) {
  function require(id: unknown): unknown {
    return (owner ?? scriptModule()).require(id);
  }
  function resolve(request: unknown, options?: ResolveOptions): string {
    if (typeof request !== 'string') throw errors().wrongType('request', 'of type string', request);
    return Module._resolveFilename(request, owner ?? scriptModule(), false, options);
  }
  resolve.paths = function paths(request: unknown): string[] | null {
    if (typeof request !== 'string') throw errors().wrongType('request', 'of type string', request);
    if (Module.isBuiltin(request)) return null;
    const { filename, paths = [] } = owner ?? scriptModule();
    return isRelative(request) ? [directoryOf(filename ?? '')] : [...paths, ...Module.globalPaths];
  };
  require.resolve = resolve;
  if (owner !== undefined) require.main = mainModule;
  else Object.defineProperty(require, 'main', { get: () => (scriptModule(), mainModule), enumerable: true });
  require.extensions = Module._extensions;
  require.cache = Module._cache;
  return require;
}

/** What an ES module imports. The id is a file's real path, or `node:` and a name. */
export function exportsOf(id: string): unknown {
  if (id.startsWith(CORE_PREFIX)) return coreExports(id);
  const cached = Module._cache[id];
  return cached === undefined ? loadAfresh(id, undefined, false) : cached.exports;
}

/** For a TypeScript module, which has them unless it says that it is compiled to an ES module. */
export function commonJsNamesOf(path: string): object | undefined {
  if (path in commonJsNames) return commonJsNames[path];
  if (engine.ask('isDeclaredModule', path)) return (commonJsNames[path] = undefined);
  const isMain = path === engine.ask('scriptPath');
  const module = Module._cache[path] ?? place(new Module(path, isMain ? null : undefined), path);
  if (isMain) makeMain(module);
  const names = {
    exports: module.exports,
    require: requireFor(module),
    module,
    __filename: path,
    __dirname: module.path,
  };
  return (commonJsNames[path] = names);
}

/** The names that an ES module can import from a core module. */
export function coreExportNames(id: string): string[] {
  const exports = coreExports(id) as object;
  const isClass = typeof exports === 'function';
  return (isClass ? Object.getOwnPropertyNames(exports) : Object.keys(exports)).filter(
    (name) => !isClass || !['length', 'name', 'prototype'].includes(name),
  );
}

export function runMain(path: string): void {
  loadAfresh(path, null, true);
}

/** As `--require` does: from the working directory. */
export function requireFirst(specifiers: readonly string[]): void {
  const parent = place(new Module('internal/preload', null), `${engine.ask('workingDirectory')}/[preload]`);
  isPreloading = true;
  for (const specifier of specifiers) parent.require(specifier);
  isPreloading = false;
}

/** As Node runs the file on its command line, which may be named as `require` would name it. */
export function runAsMain(path: string): void {
  const filename = Module._resolveFilename(path, null, true);
  if (engine.ask('isDeclaredModule', filename)) runEntryModule(filename);
  else Module._load(path, null, true);
}

/** The one module of all classic scripts, which moves to each in turn. It is the main module if the script is a file. */
export function scriptModule(): Module {
  const path = engine.ask('scriptPath');
  const module = (classicModule ??= new Module('.', null));
  if (module.filename === path) return module;
  if (Module._cache[module.filename!] === module) delete Module._cache[module.filename!];
  place(module, path).path = directoryOf(path);
  engine.enqueueJob(() => (module.loaded = true));
  if (engine.ask('isClassicFile', path)) Module._cache[path] ??= mainModule = module;
  return module;
}

export const scriptRequire = requireFor(undefined);
