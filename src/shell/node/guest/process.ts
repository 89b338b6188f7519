/** https://nodejs.org/api/process.html */
import { requireFunction, requireString, wrongType } from './errors';
import { announceExit, lifecycle, ticks } from './event-loop';
import { EventEmitter } from './events';
import { defineLazily } from './lazy';

type Duration = [seconds: number, nanoseconds: number];

const NANOSECONDS_PER_SECOND = 1e9;

let exitCode: number | undefined;

function setExitCode(code: unknown): void {
  const isAbsent = code === undefined || code === null;
  if (!isAbsent && !(Number.isInteger(Number(code)) && ['number', 'string'].includes(typeof code))) {
    throw wrongType('code', 'an integer', code);
  }
  exitCode = isAbsent ? undefined : Number(code);
}

function nanoseconds(): number {
  return Math.round(engine.ask('uptime') * 1e6);
}

function hrtime([seconds, rest]: Duration = [0, 0]): Duration {
  const elapsed = nanoseconds() - seconds * NANOSECONDS_PER_SECOND - rest;
  return [Math.floor(elapsed / NANOSECONDS_PER_SECOND), elapsed % NANOSECONDS_PER_SECOND];
}
hrtime.bigint = () => BigInt(nanoseconds());

/** Whatever is assigned becomes a string. */
function createEnvironment(): Members {
  return new Proxy<Members>(engine.ask('environment'), {
    set: (target, name, value) => Reflect.set(target, name, `${value}`),
  });
}

function emitWarning(warning: string | Error, type: string | { type?: string } = 'Warning'): void {
  const name = typeof type === 'string' ? type : (type.type ?? 'Warning');
  const error = typeof warning === 'string' ? Object.assign(new Error(warning), { name }) : warning;
  ticks.push(() => {
    engine.ask('write', 2, `(lazuli:${facts.pid}) ${error.name}: ${error.message}\n`);
    process.emit('warning', error);
  });
}

const facts = engine.ask('processFacts');

export const process = Object.assign(new EventEmitter(), facts, {
  title: 'lazuli',
  version: `v${facts.versions.node}`,
  release: { name: 'node' },
  argv0: 'lazuli',
  execArgv: [],
  hrtime,
  emitWarning,
  uptime: () => engine.ask('uptime') / 1000,
  cwd: () => engine.ask('workingDirectory'),
  memoryUsage: () => engine.ask('memoryUsage'),
  cpuUsage(since = { user: 0, system: 0 }) {
    const { user, system } = engine.ask('cpuUsage');
    return { user: user - since.user, system: system - since.system };
  },
  chdir(directory: unknown): void {
    requireString('directory', directory);
    engine.ask('changeDirectory', directory);
  },
  nextTick(callback: unknown, ...values: unknown[]): void {
    requireFunction('callback', callback);
    ticks.push(() => callback(...values));
  },
  exit(code?: unknown): never {
    if (code !== undefined) setExitCode(code);
    return engine.ask('exit', announceExit());
  },
});

Object.defineProperties(process, {
  exitCode: { get: () => exitCode, set: setExitCode, enumerable: true },
  [Symbol.toStringTag]: { value: 'process', writable: true },
});

const stdio = () => require<typeof import('./stdio')>('./stdio');
defineLazily(process, {
  env: createEnvironment,
  stdin: () => stdio().createStandardInput(),
  stdout: () => stdio().createStandardOutput('stdout', 1),
  stderr: () => stdio().createStandardOutput('stderr', 2),
});

lifecycle.emit = (event, ...values) => process.emit(event, ...values);
lifecycle.exitCode = () => exitCode;
