/** The host's side of `process`, `os` and the clock. */
import { fstatSync } from 'node:fs';
import { version } from '../../../package.json';
import { builtAssets } from '../../engine/assets';
import { now } from '../../engine/clock';
import { ProgramExit } from '../exit';
import { FileOutput, sleep, terminationAfter } from '../output';
import type { Shell } from '../shell';
import { errorDataOf } from './error-data';
import type { OutputDescriptor, ProcessCalls, Terminal } from './protocol';
import { programsEnvironment, type NodeSettings } from './settings';

const OUTPUTS: Record<number, 'stdout' | 'stderr'> = { 1: 'stdout', 2: 'stderr' };

export function isTerminal(descriptor: number): boolean {
  try {
    // The first test spares most runs the time that `node:tty` takes to load.
    return (
      fstatSync(descriptor).isCharacterDevice() && (require('node:tty') as typeof import('node:tty')).isatty(descriptor)
    );
  } catch {
    return false;
  }
}

export function terminalOf(shell: Shell, descriptor: number): Terminal | undefined {
  const isStandIn = descriptor in OUTPUTS && !(shell[OUTPUTS[descriptor]] instanceof FileOutput);
  if (isStandIn || !isTerminal(descriptor)) return undefined;
  const { columns = 80, rows = 24, getColorDepth } = descriptor === 2 ? process.stderr : process.stdout;
  return { columns, rows, colorDepth: getColorDepth?.() ?? 1 };
}

function clockOrigin(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6 - now();
}

/** Those of the leaf services, and of what packages look at to tell which Node they are on. */
const VERSIONS = [
  'node',
  'v8',
  'uv',
  'zlib',
  'brotli',
  'ada',
  'modules',
  'napi',
  'openssl',
  'cldr',
  'icu',
  'tz',
  'unicode',
];

const loadOs = () => require('node:os') as typeof import('node:os');

export function createProcessCalls(shell: Shell, settings: NodeSettings): ProcessCalls {
  const { guest } = shell;
  const { standsInForNode, flags, worker } = settings;
  const nodeCommand = `${builtAssets.binFolder}/lazuli-node.js`;
  const execPath = standsInForNode ? nodeCommand : (process.argv[1] ?? 'lazuli');
  const outputOf = (descriptor: OutputDescriptor) => (descriptor === 1 ? shell.stdout : shell.stderr);
  return {
    launch: () => ({
      standsInForNode,
      flags,
      nodeCommand,
      hasParentProcess: settings.ownsProcess && process.send !== undefined,
      threadId: worker ? (require('node:worker_threads') as typeof import('node:worker_threads')).threadId : 0,
      followsSourceMaps: guest.places.findOriginal !== undefined,
    }),
    processFacts: () => ({
      argv: [execPath, ...shell.argv],
      execArgv: [...settings.execArgv],
      execPath,
      pid: process.pid,
      ppid: process.ppid,
      platform: process.platform,
      arch: process.arch,
      versions: { ...Object.fromEntries(VERSIONS.map((name) => [name, process.versions[name]])), lazuli: version },
    }),
    environment: () => worker?.environment ?? programsEnvironment(),
    setTimeZone(zone) {
      guest.rehearsal?.cannotRepeat('it changes TZ');
      if (zone === undefined) delete process.env.TZ;
      else process.env.TZ = zone;
    },
    queryProcess: (name) => process[name]?.(),
    umask(mask) {
      if (mask === undefined) return process.umask();
      guest.rehearsal?.cannotRepeat('it changes the mask of file modes');
      return process.umask(mask);
    },
    kill(pid, signal) {
      if (signal !== 0) guest.rehearsal?.cannotRepeat('it sends a signal');
      shell.stdout.flush();
      return process.kill(pid, signal);
    },
    workingDirectory: () => process.cwd(),
    changeDirectory(path) {
      guest.rehearsal?.cannotRepeat('it changes the working directory');
      process.chdir(path);
    },
    memoryUsage() {
      const { peakHeapBytes } = guest.machine.gcStatistics();
      const rss = process.memoryUsage.rss();
      return { rss, heapTotal: peakHeapBytes, heapUsed: peakHeapBytes, external: 0, arrayBuffers: 0 };
    },
    heapLimit: () => guest.settings.maxHeapMb * 2 ** 20,
    cpuUsage: () => process.cpuUsage(),
    querySystem: (name) => loadOs()[name](),
    systemConstants: () => loadOs().constants,
    priority: (pid) => loadOs().getPriority(pid as number),
    setPriority(...values) {
      guest.rehearsal?.cannotRepeat('it changes a priority');
      loadOs().setPriority(...(values as [number]));
    },
    uptime: () => guest.rehearsal?.readClock(now) ?? now(),
    clockOrigin: () => (guest.rehearsal ? undefined : clockOrigin()),
    sleep(milliseconds) {
      shell.stdout.flush();
      if (milliseconds > 0) sleep(Math.min(milliseconds, guest.remainingMs() ?? Infinity));
      guest.checkDeadline();
    },
    exit(code) {
      throw new ProgramExit(code);
    },
    write(descriptor, data) {
      const output = outputOf(descriptor);
      output.write(data);
      return output.failure && errorDataOf(output.failure);
    },
    takeOutputFailures(descriptor) {
      outputOf(descriptor).keepsFailure = true;
    },
    giveUpOutput(descriptor) {
      throw terminationAfter(outputOf(descriptor).failure!);
    },
    colourDepth: (environment) =>
      (require('node:tty') as typeof import('node:tty')).WriteStream.prototype.getColorDepth(environment),
    terminal: (descriptor) => terminalOf(shell, descriptor),
  };
}
