/** The assertions about what a function throws or a promise is rejected with. */
import { AssertionError, describeFailure } from './assertion-error';
import { isDeepStrictEqual } from '../deep-equal';
import { codedError, invalidValue, received, requireFunction, show, showBriefly, wrongType } from '../errors';
import { isError, isObject } from '../types';

/** What a function threw or a promise was rejected with. Undefined if neither happened. */
type Outcome = { error: unknown } | undefined;

const isRegExp = (value: unknown): value is RegExp => engine.brandOf(value) === 'RegExp';
const isErrorClass = (type: unknown) => Object.prototype.isPrototypeOf.call(Error, type as object);
const isInstance = (error: unknown, type: Callback) => type.prototype !== undefined && error instanceof type;
const nounOf = ({ name }: Callback) => (/reject/i.test(name) ? 'rejection' : 'exception');

export function mismatchOfPattern(pattern: RegExp, text: string): string {
  return `The input did not match the regular expression ${show(pattern)}. Input:\n\n${show(text)}\n`;
}

/** Its name heads each side of the difference. */
class Comparison {}

function mismatchOfProperties(error: unknown, expected: Members): string | undefined {
  if (!isObject(error)) return describeFailure({ actual: error, expected, operator: 'deepStrictEqual' });
  const keys = [...Object.keys(expected), ...(expected instanceof Error ? ['name', 'message'] : [])];
  if (keys.length === 0) throw invalidValue('error', expected, 'may not be an empty object');
  const fitsPattern = (key: string) => {
    const [value, wanted] = [error[key], expected[key]];
    return typeof value === 'string' && isRegExp(wanted) && wanted.exec(value) !== null;
  };
  const fits = (key: string) => fitsPattern(key) || (key in error && isDeepStrictEqual(error[key], expected[key]));
  if (keys.every(fits)) return undefined;
  const [left, right] = [new Comparison(), new Comparison()] as Members[];
  for (const key of keys) {
    if (key in error) left[key] = error[key];
    right[key] = fitsPattern(key) ? error[key] : expected[key];
  }
  return describeFailure({ actual: left, expected: right, operator: 'deepStrictEqual' });
}

function mismatchOfClass(error: unknown, { name }: Callback): string {
  const heading = `The error is expected to be an instance of "${name}". Received `;
  if (!isError(error)) return `${heading}"${showBriefly(error)}"`;
  const actualName = error.constructor?.name || error.name;
  const found = actualName === name ? 'an error with identical name but a different prototype.' : `"${actualName}"`;
  return heading + found + (error.message ? `\n\nError message:\n\n${error.message}` : '');
}

function mismatchOfValidator(error: unknown, validate: Callback): string | undefined {
  const verdict = validate.call({}, error);
  if (verdict === true) return undefined;
  const name = validate.name ? `"${validate.name}" ` : '';
  const caught = isError(error) ? `\n\nCaught error:\n\n${error}` : '';
  return `The ${name}validation function is expected to return "true". Received ${show(verdict)}${caught}`;
}

/** Undefined if the error is as expected. */
function mismatchOf(error: unknown, expected: Members | Callback): string | undefined {
  if (isRegExp(expected)) return expected.exec(String(error)) ? undefined : mismatchOfPattern(expected, String(error));
  if (typeof expected !== 'function') return mismatchOfProperties(error, expected);
  if (isInstance(error, expected)) return undefined;
  return isErrorClass(expected) ? mismatchOfClass(error, expected) : mismatchOfValidator(error, expected);
}

/** A string is the assertion's message. One that is also the error's was surely meant as a check. */
function refuseAmbiguity(error: unknown, message: string): void {
  if ((isObject(error) ? error.message : error) !== message) return;
  const subject = `The error ${isObject(error) ? 'message ' : ''}"${message}"`;
  const text = `The "error/message" argument is ambiguous. ${subject} is identical to the message.`;
  throw codedError(TypeError, 'ERR_AMBIGUOUS_ARGUMENT', text);
}

function expectError(assertion: Callback, outcome: Outcome, given: unknown[]): void {
  const isMessageFirst = typeof given[0] === 'string' && given.length === 1;
  const [expected, message] = (isMessageFirst ? [undefined, given[0]] : given) as [Members | undefined, unknown];
  if (isMessageFirst && outcome) refuseAmbiguity(outcome.error, message as string);
  if (expected !== undefined && expected !== null && Object(expected) !== expected) {
    throw wrongType('error', 'of type function or an instance of Error, RegExp, or Object', expected);
  }
  const failure = { actual: outcome?.error, expected, operator: assertion.name, stackStartFn: assertion };
  if (outcome === undefined) {
    const details = (expected?.name ? ` (${expected.name})` : '') + (message ? `: ${message}` : '.');
    throw new AssertionError({ ...failure, message: `Missing expected ${nounOf(assertion)}${details}` });
  }
  const mismatch = expected ? mismatchOf(outcome.error, expected) : undefined;
  if (mismatch === undefined) return;
  throw Object.assign(new AssertionError({ ...failure, message: message || mismatch }), { generatedMessage: !message });
}

function isUnwanted(error: unknown, expected: unknown): boolean {
  if (isRegExp(expected)) return expected.exec(String(error)) !== null;
  if (typeof expected !== 'function')
    throw wrongType('expected', 'of type function or an instance of RegExp', expected);
  return isInstance(error, expected as Callback) || (!isErrorClass(expected) && expected.call({}, error) === true);
}

function expectNoError(assertion: Callback, outcome: Outcome, given: unknown[]): void {
  if (outcome === undefined) return;
  const [expected, message] = typeof given[0] === 'string' ? [undefined, given[0]] : given;
  const actual = outcome.error;
  if (expected && !isUnwanted(actual, expected)) throw actual;
  const heading = `Got unwanted ${nounOf(assertion)}${message ? `: ${message}` : '.'}`;
  const text = `${heading}\nActual message: "${(actual as Error | undefined)?.message}"`;
  throw new AssertionError({ actual, expected, operator: assertion.name, message: text, stackStartFn: assertion });
}

function outcomeOf(action: unknown): Outcome {
  requireFunction('fn', action);
  try {
    action();
    return undefined;
  } catch (error) {
    return { error };
  }
}

function isPromiseLike(value: unknown): boolean {
  return isObject(value) && typeof value.then === 'function' && typeof value.catch === 'function';
}

async function eventualOutcomeOf(action: unknown): Promise<Outcome> {
  const promise: unknown = typeof action === 'function' ? action() : action;
  if (!isPromiseLike(promise)) {
    if (promise === action) throw wrongType('promiseFn', 'of type function or an instance of Promise', promise);
    const text = `Expected instance of Promise to be returned from the "promiseFn" function but got ${received(promise)}.`;
    throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', text);
  }
  try {
    await promise;
    return undefined;
  } catch (error) {
    return { error };
  }
}

export function throws(action: unknown, ...expectedAndMessage: unknown[]): void {
  expectError(throws, outcomeOf(action), expectedAndMessage);
}

export function doesNotThrow(action: unknown, ...expectedAndMessage: unknown[]): void {
  expectNoError(doesNotThrow, outcomeOf(action), expectedAndMessage);
}

export async function rejects(action: unknown, ...expectedAndMessage: unknown[]): Promise<void> {
  expectError(rejects, await eventualOutcomeOf(action), expectedAndMessage);
}

export async function doesNotReject(action: unknown, ...expectedAndMessage: unknown[]): Promise<void> {
  expectNoError(doesNotReject, await eventualOutcomeOf(action), expectedAndMessage);
}

function framesOf(error: Members | Error): string[] {
  const stack = typeof error.stack === 'string' ? error.stack : '';
  return stack.split('\n').filter((line) => line.startsWith('    at '));
}

export function ifError(actual: unknown): void {
  if (actual === undefined || actual === null) return;
  const hasMessage = isObject(actual) && typeof actual.message === 'string';
  const text = hasMessage ? actual.message || (actual.constructor?.name ?? '') : show(actual);
  const message = `ifError got unwanted exception: ${text}`;
  const error = new AssertionError({ actual, expected: null, operator: 'ifError', message, stackStartFn: ifError });
  // The stack goes on with the place where the unwanted error was made.
  const earlier = framesOf(actual as Members);
  if (earlier.length > 0 && typeof error.stack === 'string') {
    const lines = error.stack.split('\n');
    const firstShared = lines.findIndex((line) => earlier.includes(line));
    error.stack = [...(firstShared < 0 ? lines : lines.slice(0, firstShared)), ...earlier].join('\n');
  }
  throw error;
}
