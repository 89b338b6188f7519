/** The error of a failed assertion, and its message. */
import { requireObject, showCodeInStack } from '../errors';
import { isObject } from '../types';

export interface Failure {
  message?: unknown;
  actual?: unknown;
  expected?: unknown;
  operator?: string;
  /** The stack starts at the call of this function. */
  stackStartFn?: unknown;
}

const CODE = 'ERR_ASSERTION';
/** Two values that are no longer than this together are shown on one line. */
const SHORT_PAIR_LENGTH = 12;
const LINE_WIDTH = 80;
const MAX_LINES = 50;
const LINES_KEPT = 46;
const MAX_LOOSE_LENGTH = 512;

const loadInspect = () => require<typeof import('../inspect')>('../inspect').inspect;

function showInFull(value: unknown): string {
  const limits = { depth: 1000, maxArrayLength: null, showHidden: false, showProxy: false };
  return loadInspect()(value, { ...limits, compact: false, customInspect: false, sorted: true, getters: true });
}

function firstLinesOf(text: string): string {
  const lines = text.split('\n');
  return lines.length > MAX_LINES ? [...lines.slice(0, LINES_KEPT), '...'].join('\n') : text;
}

function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 3)}...` : text;
}

/** A caret under the first character that differs, where that helps. */
function pointerTo(left: string, right: string): string {
  if (left.length + right.length >= LINE_WIDTH) return '';
  let column = 0;
  while (left[column] === right[column]) column++;
  return column > 2 ? `\n  ${' '.repeat(column)}^` : '';
}

/** The program's own message takes the place of the heading. */
function describeDifference({ actual, expected, operator, message }: Failure, left: string, right: string): string {
  if (left === right) return `Values have same structure but are not reference-equal:\n\n${firstLinesOf(left)}\n`;
  const areReferences = Object(actual) === actual && typeof actual === typeof expected && expected !== null;
  const isByReference = operator === 'strictEqual' && areReferences;
  const usualHeading = isByReference
    ? 'Expected "actual" to be reference-equal to "expected":'
    : `Expected values to be strictly ${operator === 'strictEqual' ? 'equal' : 'deep-equal'}:`;
  const heading = message ? String(message) : usualHeading;
  const areSingleLines = !left.includes('\n') && !right.includes('\n');
  const isShort = areSingleLines && left.length + right.length <= SHORT_PAIR_LENGTH;
  const areZeros = actual === 0 && expected === 0;
  if (isShort && !isObject(actual) && !isObject(expected) && !areZeros) return `${heading}\n\n${left} !== ${right}\n`;
  const { diffLines } = require<typeof import('./diff')>('./diff');
  const pointer = areSingleLines && !isShort && !isByReference ? pointerTo(left, right) : '';
  return `${heading}\n${diffLines(left.split('\n'), right.split('\n'))}${pointer}`;
}

function describeSameness({ actual, operator }: Failure, text: string): string {
  let heading = 'Expected "actual" not to be strictly deep-equal to:';
  if (operator === 'notStrictEqual') {
    heading =
      Object(actual) === actual
        ? 'Expected "actual" not to be reference-equal to "expected":'
        : 'Expected "actual" to be strictly unequal to:';
  }
  if (text.includes('\n')) return `${heading}\n\n${firstLinesOf(text)}\n`;
  return heading + (text.length > 5 ? '\n\n' : ' ') + text;
}

function describeLooseFailure(operator: string | undefined, wholeLeft: string, wholeRight: string): string {
  if (operator === 'notDeepEqual' && wholeLeft === wholeRight) {
    return shortened(`Expected "actual" not to be loosely deep-equal to:\n\n${wholeLeft}`, 2 * MAX_LOOSE_LENGTH);
  }
  const [left, right] = [shortened(wholeLeft, MAX_LOOSE_LENGTH), shortened(wholeRight, MAX_LOOSE_LENGTH)];
  if (operator !== 'deepEqual' && operator !== 'notDeepEqual') return `${left} ${operator} ${right}`;
  const not = operator === 'deepEqual' ? '' : 'not ';
  return `Expected values ${not}to be loosely deep-equal:\n\n${left}\n\nshould ${not}loosely deep-equal\n\n${right}`;
}

/** Two errors' stacks would differ, and hide what matters. */
function withoutStack(error: Error): Error {
  const copy = Object.create(Object.getPrototypeOf(error), { message: { value: error.message, configurable: true } });
  for (const key of Object.keys(error)) {
    Object.defineProperty(copy, key, { value: error[key as keyof Error], enumerable: true });
  }
  return Object.hasOwn(error, 'cause') ? Object.defineProperty(copy, 'cause', { value: error.cause }) : copy;
}

export function describeFailure(failure: Failure): string {
  const { actual, expected, operator, message } = failure;
  const showsDifference = operator === 'strictEqual' || operator === 'deepStrictEqual';
  if (!showsDifference && message !== undefined && message !== null) return String(message);
  const areErrors = [actual, expected].every((value) => value instanceof Error && 'stack' in value);
  const [left, right] = [actual, expected].map((value) => showInFull(areErrors ? withoutStack(value as Error) : value));
  if (showsDifference) return describeDifference(failure, left, right);
  if (operator === 'notStrictEqual' || operator === 'notDeepStrictEqual') return describeSameness(failure, left);
  return describeLooseFailure(operator, left, right);
}

/** The message already shows a long string. */
function briefly(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const lines = value.split('\n', 11);
  if (lines.length > 10) return `${lines.slice(0, 10).join('\n')}\n...`;
  return value.length > MAX_LOOSE_LENGTH ? `${value.slice(MAX_LOOSE_LENGTH)}...` : value;
}

export class AssertionError extends Error {
  declare generatedMessage: boolean;
  declare code: string;
  declare actual: unknown;
  declare expected: unknown;

  constructor(failure: Failure) {
    requireObject('options', failure as unknown);
    const { message, actual, expected, operator, stackStartFn } = failure;
    super(describeFailure(failure));
    this.generatedMessage = !message;
    Object.defineProperty(this, 'name', { value: 'AssertionError', writable: true, configurable: true });
    Object.assign(this, { code: CODE, actual, expected, operator });
    Error.captureStackTrace(this, stackStartFn ?? new.target);
    showCodeInStack(this, CODE);
  }

  override toString(): string {
    return `${this.name} [${this.code}]: ${this.message}`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](_depth: number, options: object): string {
    const { actual, expected } = this;
    Object.assign(this, { actual: briefly(actual), expected: briefly(expected) });
    try {
      return loadInspect()(this, { ...options, customInspect: false, depth: 0 });
    } finally {
      Object.assign(this, { actual, expected });
    }
  }
}
