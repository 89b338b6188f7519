/** https://nodejs.org/api/console.html. The global object is made in the library, and passes its calls on to here. */
import { formatWithOptions } from './format';
import type { InspectOptions } from './inspect-text';
import { standardOutputs, type Sink } from './outputs';

interface ConsoleOptions {
  stdout: Sink;
  stderr?: Sink;
  inspectOptions?: Partial<InspectOptions>;
}

function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Number(milliseconds.toFixed(3))}ms`;
  if (milliseconds < 60000) return `${(milliseconds / 1000).toFixed(3)}s`;
  const seconds = ((milliseconds % 60000) / 1000).toFixed(3).padStart(6, '0');
  return `${Math.floor(milliseconds / 60000)}:${seconds} (m:ss.mmm)`;
}

function createMethods(outputs: ConsoleOptions) {
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();
  let indentation = '';

  const optionsFor = (sink: Sink) => ({ colors: sink.hasColors?.() ?? false, ...outputs.inspectOptions });

  function writeLine(sink: Sink, values: unknown[]): void {
    const text = formatWithOptions(optionsFor(sink), ...values);
    sink.write(`${indentation === '' ? text : indentation + text.replaceAll('\n', `\n${indentation}`)}\n`);
  }

  const log = (...values: unknown[]) => writeLine(outputs.stdout, values);
  const error = (...values: unknown[]) => writeLine(outputs.stderr ?? outputs.stdout, values);

  function group(...values: unknown[]): void {
    if (values.length > 0) log(...values);
    engine.divertConsole();
    indentation += '  ';
  }

  function logTime(method: string, label: unknown, values: unknown[]): void {
    const start = startTimes.get(String(label));
    if (start === undefined) error(`Warning: No such label '${label}' for console.${method}()`);
    else log('%s: %s', label, formatDuration(engine.ask('uptime') - start), ...values);
  }

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    warn: error,
    error,
    group,
    groupCollapsed: group,
    groupEnd(): void {
      indentation = indentation.slice(2);
    },
    dir(value: unknown, options?: Partial<InspectOptions>): void {
      const { inspect } = require<typeof import('./inspect')>('./inspect');
      log(inspect(value, { customInspect: false, ...optionsFor(outputs.stdout), ...options }));
    },
    table(data: unknown, columns?: string[]): void {
      if (typeof data !== 'object' || data === null) return log(data);
      const { tableOf } = require<typeof import('./console-table')>('./console-table');
      log(tableOf(data, columns, optionsFor(outputs.stdout)));
    },
    assert(condition: unknown, ...values: unknown[]): void {
      if (!condition) error(`Assertion failed${values.length > 0 ? `: ${values[0]}` : ''}`, ...values.slice(1));
    },
    trace(...values: unknown[]): void {
      const trace = { name: 'Trace', message: formatWithOptions({}, ...values), stack: '' };
      Error.captureStackTrace(trace, engine.console.trace);
      error(trace.stack);
    },
    count(label: unknown = 'default'): void {
      const count = (counts.get(String(label)) ?? 0) + 1;
      counts.set(String(label), count);
      log(`${label}: ${count}`);
    },
    countReset(label: unknown = 'default'): void {
      counts.delete(String(label));
    },
    time(label: unknown = 'default'): void {
      if (startTimes.has(String(label))) error(`Warning: Label '${label}' already exists for console.time()`);
      else startTimes.set(String(label), engine.ask('uptime'));
    },
    timeLog: (label: unknown = 'default', ...values: unknown[]) => logTime('timeLog', label, values),
    timeEnd(label: unknown = 'default'): void {
      logTime('timeEnd', label, []);
      startTimes.delete(String(label));
    },
    clear(): void {
      if (outputs.stdout.isTTY) outputs.stdout.write('\x1b[1;1H\x1b[0J');
    },
  };
}

export class Console {
  constructor(stdout: Sink | ConsoleOptions, stderr?: Sink) {
    Object.assign(this, createMethods('write' in stdout ? { stdout, stderr } : stdout));
  }
}

export const globalMethods = createMethods(standardOutputs);
export const globalConsole = engine.console;

/** What `-p` shows for a result, or with `quoted` the REPL. */
export function showResult(value: unknown, quoted: boolean): string {
  return formatWithOptions({ colors: standardOutputs.stdout.hasColors?.() }, ...(quoted ? ['%O', value] : [value]));
}
