/** The process, its outputs and the system around it. */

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

export const SYSTEM_QUERIES = [
  'arch',
  'availableParallelism',
  'cpus',
  'endianness',
  'freemem',
  'homedir',
  'hostname',
  'loadavg',
  'machine',
  'networkInterfaces',
  'platform',
  'release',
  'tmpdir',
  'totalmem',
  'type',
  'uptime',
  'userInfo',
  'version',
] as const;

export type ProcessQuery =
  'availableMemory' | 'constrainedMemory' | 'getegid' | 'geteuid' | 'getgid' | 'getgroups' | 'getuid' | 'resourceUsage';

export interface ProcessCalls {
  processFacts(): ProcessFacts;
  environment(): Record<string, string | undefined>;
  /** Sets or removes TZ, the one variable that the host's answers depend on. */
  setTimeZone(zone: string | undefined): void;
  queryProcess(name: ProcessQuery): unknown;
  /** Sets the mask if one is given, and gives the one before. */
  umask(mask: number | undefined): number;
  kill(pid: number, signal: string | number | undefined): boolean;
  workingDirectory(): string;
  changeDirectory(path: string): void;
  memoryUsage(): Record<string, number>;
  cpuUsage(): { user: number; system: number };
  querySystem(name: (typeof SYSTEM_QUERIES)[number]): unknown;
  systemConstants(): object;
  /** Milliseconds since the process began. */
  uptime(): number;
  /** What `engine.steadyTime` gave when `uptime` was 0. Undefined if the host must see each reading of the clock. */
  clockOrigin(): number | undefined;
  sleep(milliseconds: number): void;
  exit(code: number): never;
  write(descriptor: OutputDescriptor, data: string | Uint8Array): void;
  /** Undefined unless the descriptor is a terminal. */
  terminal(descriptor: number): Terminal | undefined;
}
