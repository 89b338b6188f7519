/** The error of a failed assertion, and its message when the program gives none. */
import { isObject } from './types';

export interface Failure {
  message?: unknown;
  actual?: unknown;
  expected?: unknown;
  operator?: string;
}

/** Two values that are no longer than this together are shown on one line. */
const SHORT_PAIR_LENGTH = 12;
/** Beyond this many pairs of lines, only a common start and end are matched. */
const MAX_DIFF_CELLS = 1e6;

function showInFull(value: unknown): string {
  const { inspect } = require<typeof import('./inspect')>('./inspect');
  return inspect(value, { compact: false, customInspect: false, depth: 1000, maxArrayLength: null, sorted: true });
}

/** `table[i][j]` is the length of the longest common subsequence of the lines from i and from j on. */
function commonLengths(actual: string[], expected: string[]): Int32Array[] | undefined {
  if (actual.length * expected.length > MAX_DIFF_CELLS) return undefined;
  const table = Array.from({ length: actual.length + 1 }, () => new Int32Array(expected.length + 1));
  for (let i = actual.length - 1; i >= 0; i--) {
    for (let j = expected.length - 1; j >= 0; j--) {
      table[i][j] = actual[i] === expected[j] ? table[i + 1][j + 1] + 1 : Math.max(table[i + 1][j], table[i][j + 1]);
    }
  }
  return table;
}

function diffLines(actual: string[], expected: string[]): string {
  const table = commonLengths(actual, expected);
  const lines: string[] = [];
  for (let i = 0, j = 0; i < actual.length || j < expected.length;) {
    if (actual[i] === expected[j]) {
      lines.push(`  ${actual[i++]}`);
      j++;
    } else if (i === actual.length) {
      lines.push(`- ${expected[j++]}`);
    } else {
      const skipsActual = table ? table[i + 1][j] >= (table[i][j + 1] ?? 0) : i <= j || j === expected.length;
      lines.push(skipsActual ? `+ ${actual[i++]}` : `- ${expected[j++]}`);
    }
  }
  return lines.join('\n');
}

function describeDifference({ actual, expected, operator }: Failure, left: string, right: string): string {
  const areObjects = isObject(actual) && isObject(expected);
  if (left === right) return `Values have same structure but are not reference-equal:\n\n${left}\n`;
  const heading =
    operator === 'strictEqual' && areObjects
      ? 'Expected "actual" to be reference-equal to "expected":'
      : `Expected values to be strictly ${operator === 'strictEqual' ? 'equal' : 'deep-equal'}:`;
  const isShort = left.length + right.length <= SHORT_PAIR_LENGTH && !isObject(actual) && !isObject(expected);
  if (isShort) return `${heading}\n\n${left} !== ${right}\n`;
  return `${heading}\n+ actual - expected\n\n${diffLines(left.split('\n'), right.split('\n'))}`;
}

function describeFailure(failure: Failure): string {
  const left = showInFull(failure.actual);
  const right = showInFull(failure.expected);
  switch (failure.operator) {
    case 'strictEqual':
    case 'deepStrictEqual':
      return describeDifference(failure, left, right);
    case 'notStrictEqual':
      return `Expected "actual" to be strictly unequal to: ${left}`;
    case 'notDeepStrictEqual':
      return `Expected "actual" not to be strictly deep-equal to:\n\n${left}\n`;
    case 'deepEqual':
      return `Expected values to be loosely deep-equal:\n\n${left}\n\nshould loosely deep-equal\n\n${right}`;
    case 'notDeepEqual':
      return `Expected "actual" not to be loosely deep-equal to:\n\n${left}`;
    default:
      return `${left} ${failure.operator} ${right}`;
  }
}

export class AssertionError extends Error {
  constructor(failure: Failure) {
    const { message, actual, expected, operator } = failure;
    const generatedMessage = message === undefined || message === null;
    super(generatedMessage ? describeFailure(failure) : String(message));
    Object.assign(this, { generatedMessage, code: 'ERR_ASSERTION', actual, expected, operator });
    this.stack = this.stack?.replace(/^\w+/, '$& [ERR_ASSERTION]');
  }

  override toString(): string {
    return `${this.name} [ERR_ASSERTION]: ${this.message}`;
  }
}

Object.defineProperty(AssertionError.prototype, 'name', {
  value: 'AssertionError',
  writable: true,
  configurable: true,
});
