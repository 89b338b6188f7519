/** What the guest's side of Node's interface asks of the host. Arguments and results are copied, but for byte arrays. */

export type OutputDescriptor = 1 | 2;

export interface ProcessFacts {
  readonly argv: string[];
  readonly execPath: string;
  readonly pid: number;
  readonly ppid: number;
  readonly platform: string;
  readonly arch: string;
  readonly versions: { readonly node: string; readonly lazuli: string };
}

export interface Terminal {
  readonly columns: number;
  readonly rows: number;
  readonly colorDepth: number;
}

export const URL_PARTS = [
  'href',
  'origin',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

export type UrlPart = (typeof URL_PARTS)[number];
export type UrlParts = Record<UrlPart, string>;

export type ModuleFormat = 'commonjs' | 'module' | 'json';

/** Each is the name of a function of `fs`, less its `Sync`. */
export const FILE_OPERATIONS = [
  'access',
  'appendFile',
  'chmod',
  'close',
  'copyFile',
  'cp',
  'fstat',
  'fsync',
  'ftruncate',
  'link',
  'lstat',
  'mkdir',
  'mkdtemp',
  'open',
  'read',
  'readdir',
  'readFile',
  'readlink',
  'realpath',
  'rename',
  'rm',
  'rmdir',
  'stat',
  'symlink',
  'truncate',
  'unlink',
  'utimes',
  'write',
  'writeFile',
] as const;

export type FileOperation = (typeof FILE_OPERATIONS)[number];

export const SYSTEM_QUERIES = [
  'arch',
  'availableParallelism',
  'cpus',
  'endianness',
  'freemem',
  'homedir',
  'hostname',
  'loadavg',
  'platform',
  'release',
  'tmpdir',
  'totalmem',
  'type',
  'uptime',
] as const;

export interface ProcessCalls {
  processFacts(): ProcessFacts;
  environment(): Record<string, string | undefined>;
  workingDirectory(): string;
  changeDirectory(path: string): void;
  memoryUsage(): Record<string, number>;
  cpuUsage(): { user: number; system: number };
  querySystem(name: (typeof SYSTEM_QUERIES)[number]): unknown;
  /** Milliseconds since the process began. */
  uptime(): number;
  sleep(milliseconds: number): void;
  exit(code: number): never;
  write(descriptor: OutputDescriptor, data: string | Uint8Array): void;
  /** Undefined unless the descriptor is a terminal. */
  terminal(descriptor: number): Terminal | undefined;
}

export interface FileCalls {
  fileOperation(name: FileOperation, ...values: unknown[]): unknown;
  fileConstants(): Record<string, number>;
}

export interface CodingCalls {
  encodeText(text: string, encoding: string): Uint8Array;
  encodedLength(text: string, encoding: string): number;
  decodeBytes(bytes: Uint8Array, encoding: string): string;
  /** The standard name of one of the web's encodings. */
  webEncodingOf(label: string): string;
  /** Keeps any byte-order mark. */
  decodeWebText(bytes: Uint8Array, encoding: string, fatal: boolean): string;
  /** An HMAC if there is a key. */
  digest(algorithm: string, bytes: Uint8Array, key: Uint8Array | undefined): Uint8Array;
  fillRandomly(bytes: Uint8Array): void;
  /** These two give UrlParts as JSON, which is quicker to copy. */
  parseUrl(input: string, base: string | undefined): string | undefined;
  changeUrl(href: string, part: UrlPart, value: string): string;
}

export interface ModuleCalls {
  /** A file's real path, or `node:` and a name. */
  resolveRequire(specifier: string, parentPath: string, paths: string[] | undefined): string;
  formatOf(path: string): ModuleFormat;
  readModuleText(path: string): string;
  /** A function of (exports, require, module, __filename, __dirname). */
  compileCommonJs(path: string): unknown;
  /** Runs an ES module, and gives its namespace. */
  requireModule(path: string): unknown;
  /** The absolute path of the script that is running, or that ran last. */
  scriptPath(): string;
}

export type HostCalls = ProcessCalls & FileCalls & CodingCalls & ModuleCalls;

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
  module: ['commonjs', 'Module'],
  os: ['os', 'os'],
  path: ['path', 'path'],
  'path/posix': ['path', 'path'],
  perf_hooks: ['performance', 'performanceHooks'],
  process: ['process', 'process'],
  readline: ['readline', 'readline'],
  string_decoder: ['string-decoder', 'stringDecoderModule'],
  timers: ['timers', 'timers'],
  'timers/promises': ['timers', 'timerPromises'],
  tty: ['stdio', 'tty'],
  url: ['url', 'urlModule'],
  util: ['util', 'util'],
  'util/types': ['types', 'types'],
};
