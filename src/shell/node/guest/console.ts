/** https://nodejs.org/api/console.html. The global object is made in the library, and passes its calls on to here. */
import { uptime } from './clock';
import { formatWithOptions } from './format';
import type { InspectOptions } from './inspect/text';
import { standardOutputs, takesColours, type Sink } from './outputs';

export interface ConsoleSettings {
  outputs: { stdout: Sink; stderr: Sink };
  groupIndentation: number;
  inspectOptions?: Partial<InspectOptions>;
}

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;

function formatDuration(milliseconds: number): string {
  if (milliseconds < SECOND) return `${Number(milliseconds.toFixed(3))}ms`;
  if (milliseconds < MINUTE) return `${(milliseconds / SECOND).toFixed(3)}s`;
  const seconds = ((milliseconds % MINUTE) / SECOND).toFixed(3).padStart(6, '0');
  const minutes = String(Math.floor((milliseconds % HOUR) / MINUTE));
  if (milliseconds < HOUR) return `${minutes}:${seconds} (m:ss.mmm)`;
  return `${Math.floor(milliseconds / HOUR)}:${minutes.padStart(2, '0')}:${seconds} (h:mm:ss.mmm)`;
}

function warn(message: string): void {
  require<typeof import('./process')>('./process').process.emitWarning(message);
}

/** Without an inspector attached, Node's profiling methods do nothing either, and a task only runs its function. */
function ignore(): void {}

/** As in Node, the other methods print through `log`, `warn` and `error` of `self`, which a program may replace. */
export function createMethods(self: Record<string, Callback>, settings: ConsoleSettings) {
  const { outputs, groupIndentation } = settings;
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();
  let indentation = '';

  const optionsFor = (sink: Sink) =>
    takesColours(sink) ? { colors: true, ...settings.inspectOptions } : { ...settings.inspectOptions };

  function writeLine(sink: Sink, values: unknown[]): void {
    const text = formatWithOptions(optionsFor(sink), ...values);
    sink.write(`${indentation === '' ? text : indentation + text.replaceAll('\n', `\n${indentation}`)}\n`);
  }

  const log = (...values: unknown[]) => writeLine(outputs.stdout, values);
  const error = (...values: unknown[]) => writeLine(outputs.stderr, values);

  function group(...values: unknown[]): void {
    if (values.length > 0) self.log(...values);
    engine.divertConsole();
    indentation += ' '.repeat(groupIndentation);
  }

  function logTime(method: string, label: string, values: unknown[]): void {
    const start = startTimes.get(label);
    if (start === undefined) warn(`No such label '${label}' for console.${method}()`);
    else self.log('%s: %s', label, formatDuration(uptime() - start), ...values);
  }

  function trace(...values: unknown[]): void {
    const holder = { name: 'Trace', message: formatWithOptions(optionsFor(outputs.stderr), ...values), stack: '' };
    Error.captureStackTrace(holder, trace);
    self.error(holder.stack);
  }

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    warn: error,
    error,
    trace,
    group,
    groupCollapsed: group,
    groupEnd(): void {
      indentation = indentation.slice(groupIndentation);
    },
    dir(value: unknown, options?: Partial<InspectOptions>): void {
      const { inspect } = require<typeof import('./inspect')>('./inspect');
      log(inspect(value, { customInspect: false, ...optionsFor(outputs.stdout), ...options }));
    },
    table(data: unknown, columns?: string[]): void {
      const { tableOf } = require<typeof import('./console/table')>('./console/table');
      self.log(tableOf(data, columns, optionsFor(outputs.stdout)) ?? data);
    },
    assert(condition: unknown, ...values: unknown[]): void {
      if (!condition) self.warn(`Assertion failed${values.length > 0 ? `: ${values[0]}` : ''}`, ...values.slice(1));
    },
    count(label: unknown = 'default'): void {
      const count = (counts.get(`${label}`) ?? 0) + 1;
      counts.set(`${label}`, count);
      self.log(`${label}: ${count}`);
    },
    countReset(label: unknown = 'default'): void {
      if (!counts.delete(`${label}`)) warn(`Count for '${label}' does not exist`);
    },
    time(label: unknown = 'default'): void {
      if (startTimes.has(`${label}`)) warn(`Label '${label}' already exists for console.time()`);
      else startTimes.set(`${label}`, uptime());
    },
    timeLog: (label: unknown = 'default', ...values: unknown[]) => logTime('timeLog', `${label}`, values),
    timeEnd(label: unknown = 'default'): void {
      logTime('timeEnd', `${label}`, []);
      startTimes.delete(`${label}`);
    },
    clear(): void {
      if (outputs.stdout.isTTY) outputs.stdout.write('\x1b[1;1H\x1b[0J');
    },
    timeStamp: ignore,
    profile: ignore,
    profileEnd: ignore,
    createTask: () => ({ run: (work: Callback) => work() }),
    context(): never {
      throw require<typeof import('./errors')>('./errors').unsupported('console.context');
    },
  };
}

export const globalConsole = engine.console as Record<string, Callback>;
export const globalMethods = createMethods(globalConsole, { outputs: standardOutputs, groupIndentation: 2 });

/** What `-p` shows for a result, or with `quoted` the REPL. */
export function showResult(value: unknown, quoted: boolean): string {
  return formatWithOptions({ colors: takesColours(standardOutputs.stdout) }, ...(quoted ? ['%O', value] : [value]));
}
