/** https://nodejs.org/api/process.html */
import { uptime } from './clock';
import { coreNameOf } from '../protocol/core-modules';
import type { OutputDescriptor } from '../protocol/process-protocol';
import { coreExports } from './core';
import {
  addRefusals,
  requireBoolean,
  codedError,
  invalidValue,
  outOfRange,
  requireFunction,
  requireInteger,
  requireObject,
  requireString,
  wrongType,
} from './errors';
import { currentExitCode, emitExit, hostChannels, immediates, lifecycle, ticks, timerQueue } from './event-loop';
import { EventEmitter } from './events';
import { launch } from './launch';
import { defineLazily } from './lazy';
import type { Readable, Writable } from './stream';

type Duration = [seconds: number, nanoseconds: number];

const NANOSECONDS_PER_SECOND = 1e9;
const MAX_MASK = 2 ** 32 - 1;

const stdio = () => require<typeof import('./stdio')>('./stdio');
const warnings = () => require<typeof import('./warnings')>('./warnings');

function setExitCode(code: unknown): void {
  if (code !== undefined && code !== null) {
    const isNumeral = typeof code === 'string' && code !== '' && !Number.isNaN(Number(code));
    requireInteger('code', isNumeral ? Number(code) : code, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  }
  lifecycle.exitCode = code as typeof lifecycle.exitCode;
}

function nanoseconds(): number {
  return Math.round(uptime() * 1e6);
}

function hrtime(time: unknown = [0, 0]): Duration {
  if (!Array.isArray(time)) throw wrongType('time', 'an instance of Array', time);
  if (time.length !== 2) throw outOfRange('time', '2', time.length);
  const elapsed = nanoseconds() - time[0] * NANOSECONDS_PER_SECOND - time[1];
  const seconds = Math.floor(elapsed / NANOSECONDS_PER_SECOND);
  return [seconds, elapsed - seconds * NANOSECONDS_PER_SECOND];
}
hrtime.bigint = () => BigInt(nanoseconds());

function memoryUsage(): Record<string, number> {
  return engine.ask('memoryUsage');
}
memoryUsage.rss = () => memoryUsage().rss;

function cpuUsage(previous?: unknown): Record<'user' | 'system', number> {
  const usage = engine.ask('cpuUsage');
  if (!previous) return usage;
  requireObject('prevValue', previous);
  for (const part of ['user', 'system'] as const) {
    const value = previous[part];
    if (typeof value !== 'number') throw wrongType(`prevValue.${part}`, 'of type number', value);
    if (!(value >= 0 && value <= Number.MAX_SAFE_INTEGER)) {
      throw codedError(RangeError, 'ERR_INVALID_ARG_VALUE', invalidValue(`prevValue.${part}`, value).message);
    }
    usage[part] -= value;
  }
  return usage;
}

function umask(mask?: unknown): number {
  if (mask === undefined) return engine.ask('umask', undefined);
  if (typeof mask === 'string' && !/^[0-7]+$/.test(mask)) {
    throw invalidValue('mask', mask, 'must be a 32-bit unsigned integer or an octal string');
  }
  const bits = typeof mask === 'string' ? parseInt(mask, 8) : mask;
  requireInteger('mask', bits, 0, MAX_MASK);
  return engine.ask('umask', bits);
}

function setUncaughtExceptionCaptureCallback(callback: unknown): void {
  if (callback !== null && typeof callback !== 'function') throw wrongType('fn', 'of type function or null', callback);
  if (callback !== null && lifecycle.captureException !== undefined) {
    const message = '`process.setupUncaughtExceptionCapture()` was called while a capture callback was already active';
    throw codedError(Error, 'ERR_UNCAUGHT_EXCEPTION_CAPTURE_ALREADY_SET', message);
  }
  lifecycle.captureException = (callback as Callback | null) ?? undefined;
}

function getBuiltinModule(id: unknown): unknown {
  requireString('id', id);
  return coreNameOf(id) === undefined ? undefined : coreExports(id);
}

function setSourceMapsEnabled(isOn: unknown): void {
  requireBoolean('val', isOn);
  engine.ask('followSourceMaps', (sourceMaps.areFollowed = isOn));
}

/** `process.stdout` or `process.stderr`. */
export function standardStream(descriptor: OutputDescriptor): Writable {
  return (process as unknown as Record<string, Writable>)[descriptor === 1 ? 'stdout' : 'stderr'];
}

function followSignal(event: unknown, hasListeners: boolean): void {
  if (typeof event !== 'string' || !event.startsWith('SIG')) return;
  require<typeof import('./signals')>('./signals').followListeners(event, hasListeners);
}

function loadEnvFile(path: unknown = '.env'): void {
  const { readFileSync } = getBuiltinModule('fs') as { readFileSync(path: unknown, encoding: string): string };
  const { environment } = require<typeof import('./environment')>('./environment');
  const variables = require<typeof import('./util/env')>('./util/env').parseEnv(readFileSync(path, 'utf8'));
  for (const [name, value] of Object.entries(variables)) environment[name] ??= value;
}

export const sourceMaps = { areFollowed: launch.followsSourceMaps };

const facts = engine.ask('processFacts');
/** The class has the name that Node's has. */
const Process = class process extends EventEmitter {};

export const process = Object.assign(new Process(), facts, {
  title: launch.standsInForNode ? 'node' : 'lazuli',
  version: `v${facts.versions.node}`,
  release: { name: 'node' },
  argv0: launch.standsInForNode ? facts.execPath : 'lazuli',
  debugPort: 9229,
  domain: null,
  moduleLoadList: [],
  _preload_modules: launch.flags.require ?? [],
  config: { target_defaults: {}, variables: {} },
  features: { inspector: false, debug: false, uv: false, ipv6: false, tls: false, require_module: true },
  hrtime,
  memoryUsage,
  cpuUsage,
  umask,
  getBuiltinModule,
  loadEnvFile,
  setSourceMapsEnabled,
  openStdin: () => (process as unknown as { stdin: Readable }).stdin.resume(),
  _rawDebug: (...values: unknown[]) =>
    void engine.ask('write', 2, `${coreExports<Record<string, Callback>>('util').format(...values)}\n`),
  setUncaughtExceptionCaptureCallback,
  hasUncaughtExceptionCaptureCallback: () => lifecycle.captureException !== undefined,
  uptime: () => uptime() / 1000,
  cwd: () => engine.ask('workingDirectory'),
  getuid: () => engine.ask('queryProcess', 'getuid'),
  geteuid: () => engine.ask('queryProcess', 'geteuid'),
  getgid: () => engine.ask('queryProcess', 'getgid'),
  getegid: () => engine.ask('queryProcess', 'getegid'),
  getgroups: () => engine.ask('queryProcess', 'getgroups'),
  resourceUsage: () => engine.ask('queryProcess', 'resourceUsage'),
  constrainedMemory: () => engine.ask('queryProcess', 'constrainedMemory'),
  availableMemory: () => engine.ask('queryProcess', 'availableMemory'),
  getActiveResourcesInfo: (): string[] => [
    ...hostChannels.listReferenced(),
    ...Array<string>(timerQueue.referenced).fill('Timeout'),
    ...Array<string>(immediates.referenced).fill('Immediate'),
  ],
  emitWarning: (warning: unknown, ...values: unknown[]): void => warnings().emitWarning(warning, values),
  kill: (pid: number, signal?: string | number) => engine.ask('kill', pid, signal),
  abort: () => void engine.ask('kill', facts.pid, 'SIGABRT'),
  chdir(directory: unknown): void {
    requireString('directory', directory);
    engine.ask('changeDirectory', directory);
  },
  nextTick(callback: unknown, ...values: unknown[]): void {
    requireFunction('callback', callback);
    if (!lifecycle.isExiting) ticks.push(() => callback(...values));
  },
  exit(...code: unknown[]): void {
    if (code.length > 0) setExitCode(code[0]);
    emitExit();
    process.reallyExit(currentExitCode());
  },
  reallyExit: (code: number): never => engine.ask('exit', code | 0),
});

Object.defineProperties(process, {
  exitCode: { get: () => lifecycle.exitCode, set: setExitCode, enumerable: true },
  sourceMapsEnabled: { get: () => sourceMaps.areFollowed, enumerable: true },
  _exiting: { get: () => lifecycle.isExiting, set: (value) => (lifecycle.isExiting = value), enumerable: true },
  [Symbol.toStringTag]: { value: 'process', writable: true },
});

addRefusals(
  process,
  'process',
  'assert binding _linkedBinding dlopen initgroups setgroups setegid seteuid setgid setuid _getActiveHandles _getActiveRequests',
);

defineLazily(process, {
  report: () => addRefusals({}, 'process.report', 'getReport writeReport'),
  env: () => require<typeof import('./environment')>('./environment').environment,
  mainModule: () => require<typeof import('./commonjs')>('./commonjs').scriptRequire.main,
  allowedNodeEnvironmentFlags: () => new Set(),
  stdin: () => stdio().createStandardInput(),
  stdout: () => stdio().createStandardOutput('stdout', 1),
  stderr: () => stdio().createStandardOutput('stderr', 2),
});

// A listener, so that a program can silence warnings by removing it.
process.on('warning', (warning) => warnings().printWarning(warning));
process.on('newListener', (event) => followSignal(event, true));
process.on('removeListener', (event) => followSignal(event, process.listenerCount(event) > 0));
lifecycle.emit = (event, ...values) => process.emit(event, ...values);
if (launch.hasParentProcess)
  require<typeof import('./child-process/peer')>('./child-process/peer').connectToParent(process);
