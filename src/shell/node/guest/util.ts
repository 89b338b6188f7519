/** https://nodejs.org/api/util.html */
import {
  addRefusals,
  codedError,
  outOfRange,
  requireFunction,
  requireNumber,
  requireString,
  wrongType,
} from './errors';
import { format, formatWithOptions } from './format';
import { defineLazily } from './lazy';

const promisified = Symbol.for('nodejs.util.promisify.custom');

const loadProcess = () => require<typeof import('./process')>('./process').process;
const loadTypes = () => require<typeof import('./types')>('./types');
const loadStyle = () => require<typeof import('./util/style')>('./util/style');
const loadTextCoding = () => require<typeof import('./web/text-coding')>('./web/text-coding');

/** So that promisifying it again changes nothing. */
function markPromisified(method: Callback): Callback {
  return Object.defineProperty(method, promisified, { value: method, configurable: true });
}

function promisify(original: unknown): Callback {
  requireFunction('original', original);
  const custom = (original as unknown as Members)[promisified];
  if (custom) {
    requireFunction('util.promisify.custom', custom);
    return markPromisified(custom);
  }
  function wrapper(this: unknown, ...values: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      values.push((error: unknown, value: unknown) => (error ? reject(error) : resolve(value)));
      Reflect.apply(original as Callback, this, values);
    });
  }
  Object.setPrototypeOf(wrapper, Object.getPrototypeOf(original));
  return Object.defineProperties(markPromisified(wrapper), Object.getOwnPropertyDescriptors(original));
}
promisify.custom = promisified;

function falsyRejection(reason: unknown): Error {
  return Object.assign(codedError(Error, 'ERR_FALSY_VALUE_REJECTION', 'Promise was rejected with falsy value'), {
    reason,
  });
}

function callbackify(original: unknown): Callback {
  requireFunction('original', original);
  function wrapper(this: unknown, ...values: unknown[]): void {
    const last = values.pop();
    requireFunction('last argument', last);
    const callback = last.bind(this);
    const { nextTick } = loadProcess();
    (Reflect.apply(original as Callback, this, values) as Promise<unknown>).then(
      (value) => nextTick(callback, null, value),
      (error) => nextTick(callback, error || falsyRejection(error)),
    );
  }
  const properties = Object.getOwnPropertyDescriptors<object>(original);
  if (typeof properties.length?.value === 'number') properties.length.value++;
  if (typeof properties.name?.value === 'string') properties.name.value += 'Callbackified';
  return Object.defineProperties(wrapper, properties);
}

function inherits(child: Callback | undefined, parent: Callback | undefined): void {
  if (child === undefined || child === null) throw wrongType('ctor', 'of type function', child);
  if (parent === undefined || parent === null) throw wrongType('superCtor', 'of type function', parent);
  if (parent.prototype === undefined) throw wrongType('superCtor.prototype', 'of type object', undefined);
  Object.defineProperty(child, 'super_', { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(child.prototype, parent.prototype);
}

/** Functions that share a code share one warning. */
const warnedCodes = new Set<string>();

function deprecate(original: Callback, message: string, code?: string): Callback {
  const process = loadProcess() as unknown as { noDeprecation?: boolean; emitWarning: Callback };
  if (process.noDeprecation === true) return original;
  if (code !== undefined) requireString('code', code);
  let hasWarned = false;
  function deprecated(this: unknown, ...values: unknown[]): unknown {
    if (!hasWarned && !warnedCodes.has(code!)) {
      hasWarned = true;
      if (code !== undefined) warnedCodes.add(code);
      process.emitWarning(message, 'DeprecationWarning', code, deprecated);
    }
    return new.target ? Reflect.construct(original, values, new.target) : Reflect.apply(original, this, values);
  }
  if (original.prototype) deprecated.prototype = original.prototype;
  return Object.setPrototypeOf(deprecated, original);
}

/** NODE_DEBUG lists sections, in which `*` stands for anything. */
function isDebugged(section: string): boolean {
  const listed = engine.ask('environment').NODE_DEBUG;
  if (!listed) return false;
  const pattern = listed.replace(/[^\w,*]/g, '\\$&').replaceAll('*', '.*');
  return new RegExp(`^(?:${pattern.replaceAll(',', '|')})$`, 'i').test(section);
}

function debuglog(section: string, onFirstUse?: unknown): Callback {
  const enabled = isDebugged(section);
  function write(...values: unknown[]): void {
    if (!enabled) return;
    const { pid, stderr } = loadProcess() as unknown as { pid: number; stderr: { write: Callback } };
    stderr.write(`${section.toUpperCase()} ${pid}: ${format(...values)}\n`);
  }
  function logger(...values: unknown[]): void {
    const callback = onFirstUse;
    onFirstUse = undefined;
    if (typeof callback === 'function') callback(write);
    write(...values);
  }
  return Object.defineProperty(logger, 'enabled', { get: () => enabled, enumerable: true, configurable: true });
}

function getSystemErrorMap(): Map<number, [name: string, message: string]> {
  return new Map(engine.ask('systemErrors'));
}

let systemErrors: ReturnType<typeof getSystemErrorMap> | undefined;

function getSystemErrorName(errno: unknown): string {
  requireNumber('err', errno);
  if (errno >= 0 || !Number.isSafeInteger(errno)) throw outOfRange('err', 'a negative integer', errno);
  return (systemErrors ??= getSystemErrorMap()).get(errno)?.[0] ?? `Unknown system error ${errno}`;
}

async function aborted(signal: unknown, resource: unknown): Promise<unknown> {
  const abort: typeof import('./abort') = require('./abort');
  abort.requireSignal('signal', signal ?? null);
  if (Object(resource) !== resource) throw wrongType('resource', 'of type object', resource);
  const source = signal as import('./abort').Signal;
  return source.aborted
    ? undefined
    : new Promise<void>((resolve) => source.addEventListener('abort', resolve, { once: true }));
}

/** Deprecated, and still called by old packages. */
const legacyMembers = {
  _extend: (target: object, source: unknown) =>
    typeof source === 'object' && source !== null
      ? Object.assign(target, Object.fromEntries(Object.entries(source)))
      : target,
  isArray: Array.isArray,
  isBoolean: (value: unknown) => typeof value === 'boolean',
  isBuffer: (value: unknown) => value instanceof (require<Members>('./buffer').Buffer as Callback),
  isDate: (value: unknown) => engine.brandOf(value) === 'Date',
  isError: (value: unknown) => loadTypes().isError(value),
  isFunction: (value: unknown) => typeof value === 'function',
  isNull: (value: unknown) => value === null,
  isNullOrUndefined: (value: unknown) => value === null || value === undefined,
  isNumber: (value: unknown) => typeof value === 'number',
  isObject: (value: unknown) => typeof value === 'object' && value !== null,
  isPrimitive: (value: unknown) => Object(value) !== value,
  isRegExp: (value: unknown) => engine.brandOf(value) === 'RegExp',
  isString: (value: unknown) => typeof value === 'string',
  isSymbol: (value: unknown) => typeof value === 'symbol',
  isUndefined: (value: unknown) => value === undefined,
  log(...values: unknown[]): void {
    const [, month, day, , time] = String(new Date()).split(' ');
    (engine.console.log as Callback)('%s - %s', `${Number(day)} ${month} ${time}`, format(...values));
  },
};

export const util = {
  ...legacyMembers,
  format,
  formatWithOptions,
  promisify,
  callbackify,
  inherits,
  deprecate,
  debuglog,
  debug: debuglog,
  getSystemErrorMap,
  getSystemErrorName,
  toUSVString: (text: unknown) => `${text}`.replace(/\p{Surrogate}/gu, '\ufffd'),
  stripVTControlCharacters: (text: unknown) => loadStyle().stripVTControlCharacters(text),
  styleText: (styles: unknown, text: unknown, options?: Members) => loadStyle().styleText(styles, text, options),
  parseArgs: (config?: Members) => require<typeof import('./util/parse-args')>('./util/parse-args').parseArgs(config),
  aborted,
  parseEnv: (content: unknown) => require<typeof import('./util/env')>('./util/env').parseEnv(content),
};

addRefusals(
  util,
  'util',
  'MIMEType MIMEParams transferableAbortSignal transferableAbortController _errnoException _exceptionWithHostPort',
);

defineLazily(util, {
  inspect: () => require<typeof import('./inspect')>('./inspect').inspect,
  isDeepStrictEqual: () => require<typeof import('./deep-equal')>('./deep-equal').isDeepStrictEqual,
  types: () => require<typeof import('./util/types')>('./util/types').types,
  TextEncoder: () => loadTextCoding().TextEncoder,
  TextDecoder: () => loadTextCoding().TextDecoder,
});
