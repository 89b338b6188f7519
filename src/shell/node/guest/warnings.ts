/** https://nodejs.org/api/process.html#processemitwarningwarning-options */
import { requireString, wrongType } from './errors';
import { ticks } from './event-loop';
import { launch } from './launch';
import { standardOutputs } from './outputs';
import { process } from './process';

type Warning = Error & { code?: unknown; detail?: unknown };

/** What a program may set on `process` to change how warnings are treated. */
const settings = process as unknown as Members;

/** The arguments after the first are an object of options, or else any of a type, a code and a function, in order. */
function optionsOf(values: unknown[]): Members {
  const [first] = values;
  if (typeof first === 'object' && first !== null && !Array.isArray(first)) return first as Members;
  const functionAt = values.findIndex((value) => typeof value === 'function');
  const [type, code] = functionAt < 0 ? values : values.slice(0, functionAt);
  return { type, code, ctor: values[functionAt] };
}

export function emitWarning(warning: unknown, values: unknown[]): void {
  const { type, code, detail, ctor } = optionsOf(values);
  if (type !== undefined) requireString('type', type);
  if (code !== undefined) requireString('code', code);
  if (typeof warning !== 'string' && !(warning instanceof Error)) {
    throw wrongType('warning', 'of type string or an instance of Error', warning);
  }
  const error: Warning = typeof warning === 'string' ? new Error(warning) : warning;
  if (typeof warning === 'string') {
    error.name = type || 'Warning';
    if (code !== undefined) error.code = code;
    if (typeof detail === 'string') error.detail = detail;
    Error.captureStackTrace(error, ctor ?? process.emitWarning);
  }
  const isDeprecation = error.name === 'DeprecationWarning';
  if (isDeprecation && settings.noDeprecation) return;
  ticks.push(() => {
    if (isDeprecation && settings.throwDeprecation) throw error;
    process.emit('warning', error);
  });
}

export function printWarning(warning: unknown): void {
  if (!(warning instanceof Error) || (settings.env as Members).NODE_NO_WARNINGS === '1') return;
  const { name, code, detail } = warning as Warning;
  if (settings.noProcessWarnings || launch.flags['disable-warning']?.some((each) => each === name || each === code))
    return;
  const isTraced = settings.traceProcessWarnings || (name === 'DeprecationWarning' && settings.traceDeprecation);
  const text = `${code ? `[${code}] ` : ''}${(isTraced && warning.stack) || warning}`;
  standardOutputs.stderr.write(
    `(${launch.standsInForNode ? 'node' : 'lazuli'}:${process.pid}) ${text}\n${typeof detail === 'string' ? `${detail}\n` : ''}`,
  );
}
