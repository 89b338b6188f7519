/** The process, its outputs and the system around it. */
import type { ErrorData } from './channel-protocol';

export type OutputDescriptor = 1 | 2;

/** Node's own options that the guest acts on, by their names, each with the values that it was given. */
export type NodeFlags = { readonly [name: string]: readonly string[] | undefined };

/** How the program was started. */
export interface Launch {
  readonly standsInForNode: boolean;
  readonly flags: NodeFlags;
  /** The path of `lazuli-node`. */
  readonly nodeCommand: string;
  readonly hasParentProcess: boolean;
  /** 0 for the main thread. */
  readonly threadId: number;
  readonly followsSourceMaps: boolean;
}

export interface ProcessFacts {
  readonly execArgv: string[];
  readonly argv: string[];
  readonly execPath: string;
  readonly pid: number;
  readonly ppid: number;
  readonly platform: string;
  readonly arch: string;
  readonly versions: Readonly<Record<string, string | undefined>>;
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
  launch(): Launch;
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
  heapLimit(): number;
  cpuUsage(): { user: number; system: number };
  querySystem(name: (typeof SYSTEM_QUERIES)[number]): unknown;
  systemConstants(): object;
  /** Milliseconds since the process began. */
  uptime(): number;
  /** What `engine.steadyTime` gave when `uptime` was 0. Undefined if the host must see each reading of the clock. */
  clockOrigin(): number | undefined;
  sleep(milliseconds: number): void;
  exit(code: number): never;
  /** Gives an error if the output has failed, and the failure is the program's to deal with. */
  write(descriptor: OutputDescriptor, data: string | Uint8Array): ErrorData | undefined;
  /** From now on it is. */
  takeOutputFailures(descriptor: OutputDescriptor): void;
  /** Ends the run as a failure would have that the program had not taken. */
  giveUpOutput(descriptor: OutputDescriptor): never;
  /** Of a terminal, under these variables. */
  colourDepth(environment: object): number;
  priority(pid: unknown): number;
  setPriority(...pidAndPriority: unknown[]): void;
  /** Undefined unless the descriptor is a terminal. */
  terminal(descriptor: number): Terminal | undefined;
}
