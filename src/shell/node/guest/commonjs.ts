/** https://nodejs.org/api/modules.html. The host resolves, reads and compiles. */
import { CORE_MODULES, CORE_PREFIX } from '../protocol/modules-protocol';

const cache: Record<string, Module | undefined> = Object.create(null);
let mainModule: Module | undefined;

/** A classic script is the main module once it has been given one. */
function mainOf(): Module | undefined {
  return mainModule ?? (globalThis as { module?: Module }).module;
}

function directoryOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/';
}

function checkSpecifier(specifier: unknown): asserts specifier is string {
  if (typeof specifier === 'string' && specifier !== '') return;
  throw require<typeof import('./errors')>('./errors').wrongType('id', 'a non-empty string', specifier);
}

function parseJsonFile(path: string): unknown {
  const text = engine.ask('readModuleText', path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`${path}: ${(error as Error).message}`);
  }
}

/** `pathOfParent` is asked each time, as a script's `require` serves every script. */
function requireFor(parent: Module | undefined, pathOfParent: () => string) {
  function find(specifier: unknown, paths?: string[]): string {
    checkSpecifier(specifier);
    return engine.ask('resolveRequire', specifier, pathOfParent(), paths);
  }
  function resolve(specifier: string, options?: { paths?: string[] }): string {
    const id = find(specifier, options?.paths);
    return id.startsWith(CORE_PREFIX) ? specifier : id;
  }
  const require = (specifier: unknown) => exportsOf(find(specifier), parent);
  const members = { resolve, cache, extensions: Object.create(null) };
  return Object.defineProperty(Object.assign(require, members), 'main', { get: mainOf, enumerable: true });
}

export class Module {
  static readonly Module = Module;
  static readonly builtinModules = Object.keys(CORE_MODULES);

  readonly path: string;
  exports: unknown = {};
  readonly filename: string;
  loaded = false;
  readonly children: Module[] = [];
  declare readonly parent: Module | null;
  declare readonly require: ReturnType<typeof requireFor>;

  constructor(
    public id: string,
    parent?: Module,
  ) {
    this.path = directoryOf(id);
    this.filename = id;
    Object.defineProperty(this, 'parent', { value: parent ?? null, writable: true });
    Object.defineProperty(this, 'require', { value: requireFor(this, () => id), writable: true });
    parent?.children.push(this);
  }

  static isBuiltin(name: string): boolean {
    return Object.hasOwn(CORE_MODULES, name.startsWith(CORE_PREFIX) ? name.slice(CORE_PREFIX.length) : name);
  }

  static createRequire(parent: unknown): unknown {
    const isPath = typeof parent === 'string' && parent.startsWith('/');
    const path = isPath ? parent : require<typeof import('./url')>('./url').fileURLToPath(parent);
    return requireFor(undefined, () => path);
  }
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

function evaluate(module: Module): void {
  const { filename, exports } = module;
  const format = engine.ask('formatOf', filename);
  if (format === 'json') module.exports = parseJsonFile(filename);
  else if (format === 'module') module.exports = asCommonJs(engine.ask('requireModule', filename) as Members);
  else
    (engine.ask('compileCommonJs', filename) as Callback).call(
      exports,
      exports,
      module.require,
      module,
      filename,
      module.path,
    );
}

/** A module that fails is forgotten. */
function load(module: Module): unknown {
  cache[module.filename] = module;
  try {
    evaluate(module);
    module.loaded = true;
  } finally {
    if (!module.loaded) delete cache[module.filename];
  }
  return module.exports;
}

/** The id is a file's real path, or `node:` and a name. */
export function exportsOf(id: string, parent?: Module): unknown {
  if (!id.startsWith(CORE_PREFIX)) return cache[id] ? cache[id].exports : load(new Module(id, parent));
  const [file, name] = CORE_MODULES[id.slice(CORE_PREFIX.length)];
  return require<Members>(`./${file}`)[name];
}

/** The names that an ES module can import from a core module. */
export function coreExportNames(id: string): string[] {
  const exports = exportsOf(id) as object;
  const isClass = typeof exports === 'function';
  return (isClass ? Object.getOwnPropertyNames(exports) : Object.keys(exports)).filter(
    (name) => !isClass || !['length', 'name', 'prototype'].includes(name),
  );
}

export function runMain(path: string): void {
  mainModule = Object.assign(new Module(path), { id: '.' });
  load(mainModule);
}

const scriptPath = () => engine.ask('scriptPath');

/** The module of a classic script that was written for Node. */
export function scriptModule(): Module {
  return (mainModule ??= Object.assign(new Module(scriptPath()), { id: '.' }));
}

export const scriptRequire = requireFor(undefined, scriptPath);
