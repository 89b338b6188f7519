/** Finding and compiling modules. */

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
  /** Takes the program's NODE_PATH in place of the one that the process began with. */
  setNodePath(folders: string | undefined): void;
  formatOf(path: string): ModuleFormat;
  readModuleText(path: string): string;
  /** A function of (exports, require, module, __filename, __dirname). By default the text is the file's. */
  compileCommonJs(path: string, text: string | undefined): unknown;
  /** Runs an ES module, and gives its namespace. */
  requireModule(path: string): unknown;
  /** Starts an ES module as the program. */
  runEntryModule(path: string): void;
  /** Runs the code that the command line has given, or has had read. */
  runGivenCode(): void;
  /** Throws the file's SyntaxError, if it has one. */
  checkSyntax(path: string): void;
  /** A function that, called once on the global object, runs a classic script and gives its completion value. */
  compileScript(name: string, text: string, lineOffset: number, columnOffset: number): unknown;
  /** The absolute path of the script that is running, or that ran last. */
  scriptPath(): string;
  /** Whether it is a file, and no ES module. */
  isClassicFile(path: string): boolean;
  /** Whether its name or its package says that it is an ES module. */
  isDeclaredModule(path: string): boolean;
}
