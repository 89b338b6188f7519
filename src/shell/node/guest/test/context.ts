/** What the function of a suite or a test is given: https://nodejs.org/api/test.html#class-testcontext */
import { coreExports } from '../core';
import { requireInteger } from '../errors';
import type { MockTracker } from './mock';
import type { HookName, Test } from './tree';

const ASSERTIONS = ['deepEqual', 'deepStrictEqual', 'doesNotMatch', 'doesNotReject', 'doesNotThrow', 'equal', 'fail']
  .concat('ifError', 'match', 'notDeepEqual', 'notDeepStrictEqual', 'notEqual', 'notStrictEqual', 'ok', 'rejects')
  .concat('strictEqual', 'throws');

export class SuiteContext {
  readonly #test: Test;

  constructor(test: Test) {
    this.#test = test;
  }

  get name(): string {
    return this.#test.name;
  }

  get fullName(): string {
    return this.#test.fullName;
  }

  get signal(): object {
    return this.#test.controller.signal;
  }
}

export class TestContext extends SuiteContext {
  readonly #test: Test;
  #assert: Members | undefined;

  static {
    for (const name of ['before', 'after', 'beforeEach', 'afterEach'] satisfies HookName[]) {
      (this.prototype as unknown as Members)[name] = function (this: TestContext, work: unknown, options?: Members) {
        this.#test.addHook(name, work, options);
      };
    }
  }

  constructor(test: Test) {
    super(test);
    this.#test = test;
  }

  get mock(): MockTracker {
    return (this.#test.mocks ??= new (require<typeof import('./mock')>('./mock').MockTracker)());
  }

  /** Those of `assert`, counted for the plan. */
  get assert(): Members {
    const counting =
      (name: string): Callback =>
      (...values) => {
        if (this.#test.plan) this.#test.plan.actual++;
        return coreExports<Record<string, Callback>>('assert')[name](...values);
      };
    return (this.#assert ??= Object.fromEntries(ASSERTIONS.map((name) => [name, counting(name)])));
  }

  diagnostic(message: string): void {
    this.#test.diagnostics.push(message);
  }

  plan(expected: unknown): void {
    if (this.#test.plan)
      throw require<typeof import('./events')>('./events').failureOf(
        'cannot set plan more than once',
        'testCodeFailure',
      );
    requireInteger('count', expected, 0, 2 ** 32 - 1);
    this.#test.plan = { expected, actual: 0 };
  }

  runOnly(onlyMarked: unknown): void {
    this.#test.runsOnlyMarked = Boolean(onlyMarked);
  }

  skip(reason?: string): void {
    this.#test.skip = reason ?? true;
  }

  todo(reason?: string): void {
    this.#test.todo = reason ?? true;
  }

  test(...values: unknown[]): Promise<void> {
    const { define } = require<typeof import('./harness')>('./harness');
    return define(this.#test, false, values, {}, TestContext.prototype.test);
  }
}
