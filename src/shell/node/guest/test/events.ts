/** What a run of tests tells its reporters: https://nodejs.org/api/test.html#class-testsstream */
import { codedError, show } from '../errors';

export type Failure = Error & { readonly failureType: string };

export interface TestData {
  readonly name: string;
  readonly nesting: number;
  readonly testNumber: number;
  readonly details: { readonly duration_ms: number; readonly type?: 'suite'; readonly error?: Failure };
  readonly skip?: boolean | string;
  readonly todo?: boolean | string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** Of a plan, and of a diagnostic or a line of output. */
  readonly count: number;
  readonly message: string;
}

export interface TestEvent {
  readonly type: `test:${'start' | 'pass' | 'fail' | 'plan' | 'diagnostic' | 'stdout' | 'stderr'}`;
  /** Each type has some of these. */
  readonly data: TestData;
}

export type Emit = (type: TestEvent['type'], data: Partial<TestData>) => void;

const CANCELLATIONS = ['cancelledByParent', 'testTimeoutFailure', 'testAborted'];

export function failureOf(cause: unknown, failureType: string): Failure {
  const text = (cause as Error | undefined)?.message ?? cause;
  const message = typeof text === 'string' ? text : show(text);
  const failure = Object.assign(codedError(Error, 'ERR_TEST_FAILURE', message), { failureType, cause });
  failure.stack = `Error [ERR_TEST_FAILURE]: ${message}`;
  return failure;
}

/** Counts the results that pass through it, for the lines that end a report. */
export class Tally {
  private readonly counts = { tests: 0, suites: 0, pass: 0, fail: 0, cancelled: 0, skipped: 0, todo: 0 };
  private topLevelCount = 0;
  hasFailure = false;

  constructor(private readonly next: Emit) {}

  /** Numbers the results at the top level, which may come from several files. */
  readonly emit: Emit = (type, data) => {
    if (type !== 'test:pass' && type !== 'test:fail') return this.next(type, data);
    const { details, skip, todo, nesting } = data as TestData;
    const outcome = !details.error ? 'pass' : CANCELLATIONS.includes(details.error.failureType) ? 'cancelled' : 'fail';
    this.hasFailure ||= outcome !== 'pass' && todo === undefined;
    if (details.type === 'suite') this.counts.suites++;
    else {
      this.counts.tests++;
      this.counts[skip !== undefined ? 'skipped' : todo !== undefined ? 'todo' : outcome]++;
    }
    this.next(type, nesting === 0 ? { ...data, testNumber: ++this.topLevelCount } : data);
  };

  conclude(milliseconds: number): void {
    this.next('test:plan', { nesting: 0, count: this.topLevelCount });
    for (const [name, count] of Object.entries({ ...this.counts, duration_ms: milliseconds })) {
      this.next('test:diagnostic', { nesting: 0, message: `${name} ${count}` });
    }
  }
}
