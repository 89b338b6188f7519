/** Finding and compiling modules, and the table of Node's own. */

export type ModuleFormat = 'commonjs' | 'module' | 'json';

/** Where `require` looks. */
export interface Lookup {
  readonly parentPath: string;
  /** The parent's `module.paths`, which a relative specifier does without. */
  readonly modulePaths: readonly string[] | undefined;
  /** The option of `require.resolve`. */
  readonly paths: readonly string[] | undefined;
  /** Those that the program has added to `require.extensions`. */
  readonly extensions: readonly string[] | undefined;
}

export interface ModuleCalls {
  /** A file's real path, or `node:` and a name. Undefined if there is no such module. */
  resolveRequire(
    specifier: string,
    parentPath: Lookup['parentPath'],
    /** With a null character between them, as a string crosses far more cheaply than an array. */
    modulePaths: string | undefined,
    paths: Lookup['paths'],
    extensions: Lookup['extensions'],
  ): string | undefined;
  /** The folders that are searched after every `node_modules`. */
  globalModulePaths(): string[];
  formatOf(path: string): ModuleFormat;
  readModuleText(path: string): string;
  /** A function of (exports, require, module, __filename, __dirname). By default the text is the file's. */
  compileCommonJs(path: string, text: string | undefined): unknown;
  /** Runs an ES module, and gives its namespace. */
  requireModule(path: string): unknown;
  /** The absolute path of the script that is running, or that ran last. */
  scriptPath(): string;
  /** Whether it is a file, and no ES module. */
  isClassicFile(path: string): boolean;
  /** Whether its name or its package says that it is an ES module. */
  isDeclaredModule(path: string): boolean;
}

export const CORE_PREFIX = 'node:';

/** For each of Node's modules that exists here, the file in guest/ and the export that is the module. */
export const CORE_MODULES: Readonly<Record<string, readonly [file: string, name: string]>> = {
  assert: ['assert', 'assert'],
  'assert/strict': ['assert', 'strictAssert'],
  buffer: ['buffer-module', 'bufferModule'],
  console: ['console', 'globalConsole'],
  crypto: ['crypto', 'cryptoModule'],
  events: ['events', 'EventEmitter'],
  fs: ['fs', 'fs'],
  'fs/promises': ['fs', 'fsPromises'],
  module: ['module', 'Module'],
  os: ['os', 'os'],
  path: ['path', 'path'],
  'path/posix': ['path', 'path'],
  perf_hooks: ['performance-hooks', 'performanceHooks'],
  process: ['process', 'process'],
  readline: ['readline', 'readline'],
  'readline/promises': ['readline', 'readlinePromises'],
  string_decoder: ['string-decoder', 'stringDecoderModule'],
  timers: ['timers', 'timers'],
  'timers/promises': ['timer-promises', 'timerPromises'],
  tty: ['stdio', 'tty'],
  url: ['url-module', 'urlModule'],
  util: ['util', 'util'],
  'util/types': ['util-types', 'types'],
};
