/** https://nodejs.org/api/assert.html */
import { doesNotReject, doesNotThrow, ifError, mismatchOfPattern, rejects, throws } from './assert/errors';
import { AssertionError, type Failure } from './assert/assertion-error';
import { isDeepEqual, isDeepStrictEqual, looselyEqual } from './deep-equal';
import { addRefusals, requireArguments, show, wrongType } from './errors';

/** `failure.message` serves if the program gave none. */
function raise(message: unknown, failure: Failure): never {
  if (message instanceof Error) throw message;
  const error = new AssertionError({ ...failure, message: message ?? failure.message });
  throw Object.assign(error, { generatedMessage: !message });
}

function named<Assertion>(name: string, assertion: Assertion): Assertion {
  return Object.defineProperty(assertion, 'name', { value: name });
}

function comparing(name: string, test: (a: unknown, b: unknown) => boolean, wanted: boolean, operator = name) {
  return named(name, function assertion(actual: unknown, expected: unknown, message?: unknown): void {
    requireArguments(arguments.length, 'actual', 'expected');
    if (test(actual, expected) !== wanted) raise(message, { actual, expected, operator, stackStartFn: assertion });
  });
}

function describeMatchFailure(actual: unknown, pattern: RegExp, wanted: boolean): string {
  if (typeof actual !== 'string') {
    return `The "string" argument must be of type string. Received type ${typeof actual} (${show(actual)})`;
  }
  if (wanted) return mismatchOfPattern(pattern, actual);
  return `The input was expected to not match the regular expression ${show(pattern)}. Input:\n\n${show(actual)}\n`;
}

function matching(operator: string, wanted: boolean) {
  return named(operator, function assertion(actual: unknown, expected: RegExp, message?: unknown): void {
    if (engine.brandOf(expected) !== 'RegExp') throw wrongType('regexp', 'an instance of RegExp', expected);
    if (typeof actual === 'string' && (expected.exec(actual) !== null) === wanted) return;
    const text = describeMatchFailure(actual, expected, wanted);
    raise(message || undefined, { actual, expected, operator, message: text, stackStartFn: assertion });
  });
}

function describeFalsyValue(assertion: Callback): string | undefined {
  const call = require<typeof import('./assert/source')>('./assert/source').sourceOfCall(assertion);
  return call && `The expression evaluated to a falsy value:\n\n  ${call}\n`;
}

function requiringTruth(name: string) {
  return named(name, function assertion(...values: unknown[]): void {
    const [actual, message] = values;
    if (actual) return;
    const failure: Failure = { actual, expected: true, operator: '==', stackStartFn: assertion };
    if (values.length === 0) failure.message = 'No value argument passed to `assert.ok()`';
    else if (message === undefined || message === null) failure.message = describeFalsyValue(assertion);
    raise(message, failure);
  });
}

let hasWarnedOfFail = false;

function fail(...values: unknown[]): never {
  if (values.length <= 1) raise(values[0], { operator: 'fail', message: 'Failed', stackStartFn: fail });
  if (!hasWarnedOfFail) {
    const advice = 'Please use assert.strictEqual() instead or only pass a message.';
    const { process } = require<typeof import('./process')>('./process');
    const warning = `assert.fail() with more than one argument is deprecated. ${advice}`;
    (process.emitWarning as Callback)(warning, 'DeprecationWarning', 'DEP0094');
  }
  hasWarnedOfFail = true;
  const [actual, expected, message, operator = values.length === 2 ? '!=' : 'fail', stackStartFn = fail] = values;
  raise(message, { actual, expected, operator: operator as string, stackStartFn });
}

const ok = requiringTruth('ok');

const methods = {
  fail,
  AssertionError,
  ok,
  equal: comparing('equal', looselyEqual, true, '=='),
  notEqual: comparing('notEqual', looselyEqual, false, '!='),
  deepEqual: comparing('deepEqual', isDeepEqual, true),
  notDeepEqual: comparing('notDeepEqual', isDeepEqual, false),
  deepStrictEqual: comparing('deepStrictEqual', isDeepStrictEqual, true),
  notDeepStrictEqual: comparing('notDeepStrictEqual', isDeepStrictEqual, false),
  strictEqual: comparing('strictEqual', Object.is, true),
  notStrictEqual: comparing('notStrictEqual', Object.is, false),
  throws,
  rejects,
  doesNotThrow,
  doesNotReject,
  ifError,
  match: matching('match', true),
  doesNotMatch: matching('doesNotMatch', false),
};

addRefusals(methods, 'assert', 'CallTracker');

export const strictAssert = Object.assign(requiringTruth('strict'), methods, {
  equal: methods.strictEqual,
  notEqual: methods.notStrictEqual,
  deepEqual: methods.deepStrictEqual,
  notDeepEqual: methods.notDeepStrictEqual,
});
export const assert = Object.assign(ok, methods, { strict: strictAssert });
Object.assign(strictAssert, { strict: strictAssert });
