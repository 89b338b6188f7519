/** https://nodejs.org/api/assert.html */
import { AssertionError, type Failure } from './assertion-error';
import { isDeepEqual, isDeepStrictEqual, looselyEqual } from './deep-equal';
import { requireFunction, show, wrongType } from './errors';
import { isError, isObject } from './types';

/** What a function threw or a promise was rejected with. Undefined if neither happened. */
type Outcome = { error: unknown } | undefined;

function raise(message: unknown, failure: Failure): never {
  if (message instanceof Error) throw message;
  const error = new AssertionError({ ...failure, message: message ?? failure.message });
  throw Object.assign(error, { generatedMessage: message === undefined });
}

function comparing(operator: string, test: (a: unknown, b: unknown) => boolean, wanted: boolean) {
  return (actual: unknown, expected: unknown, message?: unknown): void => {
    if (test(actual, expected) !== wanted) raise(message, { actual, expected, operator });
  };
}

function matching(operator: string, wanted: boolean) {
  return (actual: unknown, expected: unknown, message?: unknown): void => {
    if (!(expected instanceof RegExp)) throw wrongType('regexp', 'an instance of RegExp', expected);
    if (typeof actual === 'string' && expected.test(actual) === wanted) return;
    const complaint = wanted ? 'did not match' : 'was expected to not match';
    const text = `The input ${complaint} the regular expression ${expected}. Input:\n\n${show(actual)}\n`;
    raise(message, { actual, expected, operator, message: text });
  };
}

function mismatchOfProperties(error: unknown, expected: Members): string | undefined {
  const keys = [...Object.keys(expected), ...(isError(expected) ? ['name', 'message'] : [])];
  const actual = Object(error) as Members;
  const wrong = keys.find((key) => {
    const [value, wanted] = [actual[key], expected[key]];
    if (typeof value === 'string' && wanted instanceof RegExp) return !wanted.test(value);
    return !(key in actual) || !isDeepStrictEqual(value, wanted);
  });
  if (wrong === undefined) return undefined;
  return `Expected the error's "${wrong}" to be ${show(expected[wrong])}. Received ${show(actual[wrong])}`;
}

/** Undefined if the error is as expected. */
function mismatchOf(error: unknown, expected: unknown): string | undefined {
  if (expected instanceof RegExp) {
    if (expected.test(String(error))) return undefined;
    return `The input did not match the regular expression ${expected}. Input:\n\n${show(String(error))}\n`;
  }
  if (isObject(expected)) return mismatchOfProperties(error, expected);
  if (typeof expected !== 'function' || (expected.prototype && error instanceof expected)) return undefined;
  if (expected === Error || expected.prototype instanceof Error) {
    const received = isError(error) ? `"${error.name}"\n\nError message:\n\n${error.message}` : `"${show(error)}"`;
    return `The error is expected to be an instance of "${expected.name}". Received ${received}`;
  }
  const verdict: unknown = expected.call({}, error);
  if (verdict === true) return undefined;
  return `The validation function is expected to return "true". Received ${show(verdict)}\n\nCaught error:\n\n${error}`;
}

const nounOf = (operator: string) => (/reject/i.test(operator) ? 'rejection' : 'exception');

function expectError(operator: string, outcome: Outcome, expected: unknown, message: unknown): void {
  if (typeof expected === 'string') return expectError(operator, outcome, undefined, expected);
  if (outcome === undefined) {
    const name = (expected as Members | undefined)?.name;
    const text = `Missing expected ${nounOf(operator)}${name ? ` (${name})` : ''}${message ? `: ${message}` : '.'}`;
    raise(text, { expected, operator });
  }
  const mismatch = mismatchOf(outcome.error, expected);
  if (mismatch !== undefined) raise(message, { actual: outcome.error, expected, operator, message: mismatch });
}

function expectNoError(operator: string, outcome: Outcome, expected: unknown, message: unknown): void {
  if (typeof expected === 'string') return expectNoError(operator, outcome, undefined, expected);
  if (outcome === undefined) return;
  const { error } = outcome;
  if (mismatchOf(error, expected) !== undefined) throw error;
  const heading = `Got unwanted ${nounOf(operator)}${message ? `: ${message}` : '.'}`;
  raise(`${heading}\nActual message: "${(error as Error | undefined)?.message}"`, {
    actual: error,
    expected,
    operator,
  });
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

async function eventualOutcomeOf(action: unknown): Promise<Outcome> {
  const promise: unknown = typeof action === 'function' ? action() : action;
  if (!isObject(promise) || typeof promise.then !== 'function') {
    throw wrongType('promiseFn', 'of type function or an instance of Promise', promise);
  }
  try {
    await promise;
    return undefined;
  } catch (error) {
    return { error };
  }
}

function ok(actual: unknown, message?: unknown): void {
  if (!actual)
    raise(message, { actual, expected: true, operator: '==', message: 'The expression evaluated to a falsy value' });
}

const methods = {
  AssertionError,
  ok,
  fail: (message?: unknown) => raise(message, { operator: 'fail', message: 'Failed' }),
  equal: comparing('==', looselyEqual, true),
  notEqual: comparing('!=', looselyEqual, false),
  deepEqual: comparing('deepEqual', isDeepEqual, true),
  notDeepEqual: comparing('notDeepEqual', isDeepEqual, false),
  strictEqual: comparing('strictEqual', Object.is, true),
  notStrictEqual: comparing('notStrictEqual', Object.is, false),
  deepStrictEqual: comparing('deepStrictEqual', isDeepStrictEqual, true),
  notDeepStrictEqual: comparing('notDeepStrictEqual', isDeepStrictEqual, false),
  match: matching('match', true),
  doesNotMatch: matching('doesNotMatch', false),
  throws(action: unknown, expected?: unknown, message?: unknown): void {
    expectError('throws', outcomeOf(action), expected, message);
  },
  doesNotThrow(action: unknown, expected?: unknown, message?: unknown): void {
    expectNoError('doesNotThrow', outcomeOf(action), expected, message);
  },
  async rejects(action: unknown, expected?: unknown, message?: unknown): Promise<void> {
    expectError('rejects', await eventualOutcomeOf(action), expected, message);
  },
  async doesNotReject(action: unknown, expected?: unknown, message?: unknown): Promise<void> {
    expectNoError('doesNotReject', await eventualOutcomeOf(action), expected, message);
  },
  ifError(actual: unknown): void {
    if (actual === undefined || actual === null) return;
    const text = `ifError got unwanted exception: ${isError(actual) ? actual.message : show(actual)}`;
    raise(text, { actual, expected: null, operator: 'ifError' });
  },
};

export const strictAssert = Object.assign((actual: unknown, message?: unknown) => ok(actual, message), methods, {
  equal: methods.strictEqual,
  notEqual: methods.notStrictEqual,
  deepEqual: methods.deepStrictEqual,
  notDeepEqual: methods.notDeepStrictEqual,
});
export const assert = Object.assign(ok, methods, { strict: strictAssert });
Object.assign(strictAssert, { strict: strictAssert });
