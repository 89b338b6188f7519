/** Errors with Node's codes and wording. */
import type { ErrorData } from '../protocol/channel-protocol';

type ErrorClass = new (message: string) => Error;

const loadInspect = () => require<typeof import('./inspect')>('./inspect').inspect;

export function show(value: unknown): string {
  return loadInspect()(value);
}

/** An object is only named, as in `[Object]`. */
export function showBriefly(value: unknown): string {
  return loadInspect()(value, { depth: -1 });
}

/** Makes the stack start as in `TypeError [ERR_X]: `. */
export function showCodeInStack(error: Error, code: string): void {
  const { name, stack } = error;
  if (typeof stack === 'string' && stack.startsWith(name)) error.stack = `${name} [${code}]${stack.slice(name.length)}`;
}

const codedPrototypes = new Map<ErrorClass, object>();

function codedPrototypeFor(type: ErrorClass): object {
  if (!codedPrototypes.has(type)) {
    const value = function toString(this: Members): string {
      return `${this.name} [${this.code}]: ${this.message}`;
    };
    codedPrototypes.set(
      type,
      Object.create(type.prototype, { toString: { value, writable: true, configurable: true } }),
    );
  }
  return codedPrototypes.get(type)!;
}

/** Makes an error that has a code show it, as do those that Node makes in JavaScript. */
export function showCode(error: Error & { code: string }): Error {
  showCodeInStack(error, error.code);
  return Object.setPrototypeOf(error, codedPrototypeFor(error.constructor as ErrorClass));
}

export function codedError(type: ErrorClass, code: string, message: string): Error {
  const error = Object.assign(new type(message), { code });
  return code.startsWith('ERR_') && code !== 'ERR_INVALID_URL' ? showCode(error) : error;
}

export function errorFrom({ type, message, details, showsCode }: ErrorData): Error {
  const kind = [TypeError, RangeError, SyntaxError].find(({ name }) => name === type) ?? Error;
  const error = Object.assign(new kind(message), JSON.parse(details));
  return showsCode ? showCode(error) : error;
}

/** Describes a value that has the wrong type. */
export function received(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object') {
    return value.constructor?.name === undefined ? showBriefly(value) : `an instance of ${value.constructor.name}`;
  }
  if (typeof value !== 'string') return `type ${typeof value} (${show(value)})`;
  const text = value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type string (${text.includes("'") ? JSON.stringify(text) : `'${text}'`})`;
}

function roleOf(name: string): string {
  return name.includes('.') ? 'property' : 'argument';
}

/** `expected` follows "must be", as in "of type string". */
export function wrongType(name: string, expected: string, value: unknown): Error {
  const subject = name.endsWith(' argument') ? name : `"${name}" ${roleOf(name)}`;
  const message = `The ${subject} must be ${expected}. Received ${received(value)}`;
  return codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
}

export function outOfRange(name: string, range: string, value: unknown): Error {
  const isLarge = (Number.isInteger(value) || typeof value === 'bigint') && Math.abs(Number(value)) > 2 ** 32;
  const shown = isLarge ? show(value).replace(/\B(?=(\d{3})+n?$)/g, '_') : show(value);
  const message = `The value of "${name}" is out of range. It must be ${range}. Received ${shown}`;
  return codedError(RangeError, 'ERR_OUT_OF_RANGE', message);
}

/** Throws unless a function was given at least as many arguments as there are names. */
export function requireArguments(count: number, ...names: string[]): void {
  if (count >= names.length) return;
  const subject = `"${names.join('" and "')}" argument${names.length > 1 ? 's' : ''}`;
  throw codedError(TypeError, 'ERR_MISSING_ARGS', `The ${subject} must be specified`);
}

export function requireString(name: string, value: unknown): asserts value is string {
  if (typeof value !== 'string') throw wrongType(name, 'of type string', value);
}

export function requireFunction(name: string, value: unknown): asserts value is Callback {
  if (typeof value !== 'function') throw wrongType(name, 'of type function', value);
}

export function requireInteger(name: string, value: unknown, least: number, most: number): asserts value is number {
  if (typeof value !== 'number') throw wrongType(name, 'of type number', value);
  if (!Number.isInteger(value)) throw outOfRange(name, 'an integer', value);
  if (value < least || value > most) throw outOfRange(name, `>= ${least} && <= ${most}`, value);
}

export function requireNumber(name: string, value: unknown): asserts value is number {
  if (typeof value !== 'number') throw wrongType(name, 'of type number', value);
}

export function requireBoolean(name: string, value: unknown): asserts value is boolean {
  if (typeof value !== 'boolean') throw wrongType(name, 'of type boolean', value);
}

export function requireObject(name: string, value: unknown): asserts value is Members {
  const isPlain = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!isPlain) throw wrongType(name, 'of type object', value);
}

export function invalidValue(name: string, value: unknown, reason = 'is invalid'): Error {
  const shown = show(value);
  const brief = shown.length > 128 ? `${shown.slice(0, 128)}...` : shown;
  return codedError(TypeError, 'ERR_INVALID_ARG_VALUE', `The ${roleOf(name)} '${name}' ${reason}. Received ${brief}`);
}

/** For what Node has and Lazuli lacks. `what` names it, as in "The option 'signal' of fs.watch". */
export function unsupported(what: string): Error {
  return codedError(Error, 'ERR_FEATURE_UNAVAILABLE_ON_PLATFORM', `${what} is not supported by Lazuli`);
}

/** Gives an object a function that throws for each of the names, which are divided by spaces. Each may be a class's parent. */
export function addRefusals<T extends object>(target: T, owner: string, names: string): T {
  for (const name of names.split(' ')) {
    const refusal = function () {
      throw unsupported(`${owner}.${name}`);
    };
    (target as Members)[name] = Object.defineProperty(refusal, 'name', { value: name });
  }
  return target;
}

/** Throws if any of these options is set, since to ignore one would be a silent departure from Node. */
export function refuseOptions(functionName: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null) return;
  const given = names.find((name) => (options as Members)[name] !== undefined && (options as Members)[name] !== false);
  if (given !== undefined) throw unsupported(`The option '${given}' of ${functionName}`);
}
