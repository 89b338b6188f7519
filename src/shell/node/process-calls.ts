/** The host's side of `process`, `os` and the clock. */
import { fstatSync } from 'node:fs';
import { version } from '../../../package.json';
import { now } from '../../engine/clock';
import { ProgramExit } from '../exit';
import { FileOutput, sleep } from '../output';
import type { Shell } from '../shell';
import type { ProcessCalls, Terminal } from './protocol';

const STANDARD_INPUT = 0;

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
  const isReal =
    descriptor === STANDARD_INPUT || (descriptor === 1 ? shell.stdout : shell.stderr) instanceof FileOutput;
  if (!isReal || !isTerminal(descriptor)) return undefined;
  const { columns = 80, rows = 24, getColorDepth } = descriptor === 2 ? process.stderr : process.stdout;
  return { columns, rows, colorDepth: getColorDepth?.() ?? 1 };
}

function clockOrigin(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6 - now();
}

export function createProcessCalls(shell: Shell): ProcessCalls {
  const { guest } = shell;
  const execPath = process.argv[1] ?? 'lazuli';
  return {
    processFacts: () => ({
      argv: [execPath, ...shell.argv],
      execPath,
      pid: process.pid,
      ppid: process.ppid,
      platform: process.platform,
      arch: process.arch,
      versions: { node: process.versions.node, lazuli: version },
    }),
    environment: () => ({ ...process.env }),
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
    cpuUsage: () => process.cpuUsage(),
    querySystem: (name) => (require('node:os') as typeof import('node:os'))[name](),
    systemConstants: () => (require('node:os') as typeof import('node:os')).constants,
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
    write: (descriptor, data) => (descriptor === 1 ? shell.stdout : shell.stderr).write(data),
    terminal: (descriptor) => terminalOf(shell, descriptor),
  };
}
