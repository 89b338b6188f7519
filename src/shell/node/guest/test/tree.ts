/** A test or a suite: when it runs, how it ends, and the order in which results are reported. */
import { AsyncLocalStorage, AsyncResource } from '../async-hooks';
import { uptime } from '../clock';
import { requireFunction } from '../errors';
import { flagValue, launch } from '../launch';
import { setTimeout } from '../timers';
import { AbortController } from '../web/abort';
import { SuiteContext, TestContext } from './context';
import { failureOf, type Emit, type Failure, type TestData } from './events';
import type { MockTracker } from './mock';

export type HookName = 'before' | 'after' | 'beforeEach' | 'afterEach';
export type Location = Pick<TestData, 'file' | 'line' | 'column'>;
type Hook = (context: object) => Promise<void>;

const UNFINISHED = 'test did not finish before its parent and was cancelled';

/** The test on whose behalf code is running. */
export const running = new AsyncLocalStorage<Test>();

const namePatterns = launch.flags['test-name-pattern']?.map((text) => {
  const [, source = text, flags] = /^\/(.*)\/([a-z]*)$/.exec(text) ?? [];
  return new RegExp(source, flags);
});

/** A function with a second parameter is done when it calls that. */
async function callToEnd(work: Callback, context: object): Promise<void> {
  if (work.length < 2) return void (await work.call(context, context));
  await new Promise<void>((resolve, reject) => {
    const result = work.call(context, context, (error: unknown) => (error ? reject(error) : resolve()));
    if (result instanceof Promise)
      reject(failureOf('passed a callback but also returned a Promise', 'callbackAndPromisePresent'));
  });
}

/** Undefined if there is no limit. */
function afterTimeout(timeout: unknown, onTimeout: (failure: Failure) => void): { close(): void } | undefined {
  if (typeof timeout !== 'number' || timeout === Infinity) return undefined;
  return setTimeout(
    () => onTimeout(failureOf(`test timed out after ${timeout}ms`, 'testTimeoutFailure')),
    timeout,
  ).unref();
}

export class Test {
  readonly children: Test[] = [];
  readonly nesting: number;
  readonly controller = new AbortController();
  readonly diagnostics: string[] = [];
  readonly context: object;
  readonly ended: Promise<void>;
  skip: boolean | string | undefined;
  todo: boolean | string | undefined;
  runsOnlyMarked: boolean;
  plan: { readonly expected: number; actual: number } | undefined;
  mocks: MockTracker | undefined;
  hasEnded = false;
  private readonly hooks: Record<HookName, Hook[]> = { before: [], after: [], beforeEach: [], afterEach: [] };
  private readonly concurrency: number;
  private readonly timeout: unknown;
  private readonly resource = new AsyncResource('Test');
  /** Settles when a suite's function has defined its tests. */
  private built: Promise<unknown> | undefined;
  private failure: Failure | undefined;
  private startTime: number | undefined;
  private duration = 0;
  private resolveEnded!: () => void;
  private interrupt: (failure: Failure) => void = () => {};
  private mayStartChildren: boolean;
  private startedCount = 0;
  private activeCount = 0;
  private reportedCount = 0;
  private isAnnounced = false;

  constructor(
    readonly parent: Test | undefined,
    readonly name: string,
    private readonly isSuite: boolean,
    private readonly work: Callback | undefined,
    private readonly options: Members,
    readonly location: Location,
    private readonly emit: Emit,
  ) {
    const { concurrency, timeout, skip, todo, only, plan } = options;
    this.nesting = parent ? parent.nesting + 1 : -1;
    this.concurrency = concurrency === true ? Infinity : Number(concurrency ?? parent?.concurrency) || 1;
    this.timeout = timeout ?? parent?.timeout;
    this.skip = (skip as string) || undefined;
    this.todo = (todo as string) || undefined;
    this.runsOnlyMarked = flagValue('test-only') !== undefined && !only;
    if (parent?.runsOnlyMarked && !only) this.skip = "'only' option not set";
    else if (parent && !isSuite && !this.matchesPatterns()) this.skip = 'test name does not match pattern';
    if (typeof plan === 'number') this.plan = { expected: plan, actual: 0 };
    this.context = isSuite || !parent ? new SuiteContext(this) : new TestContext(this);
    this.ended = new Promise((resolve) => (this.resolveEnded = resolve));
    this.mayStartChildren = !isSuite;
  }

  get fullName(): string {
    return this.nesting > 0 ? `${this.parent!.fullName} > ${this.name}` : this.name;
  }

  add(name: string, isSuite: boolean, work: Callback | undefined, options: Members, location: Location): Promise<void> {
    if (this.hasEnded && this.parent) {
      const late = () =>
        Promise.reject(failureOf('test could not be started because its parent finished', 'parentAlreadyFinished'));
      return this.root.add(name, false, late, {}, location);
    }
    const child = new Test(this, name, isSuite, work, options, location, this.emit);
    this.children.push(child);
    if (this.plan) this.plan.actual++;
    if (isSuite && child.skip === undefined) child.build();
    // The tests at the top of a file wait until it has defined its hooks.
    if (this.parent) this.startChildren();
    else engine.enqueueJob(() => this.startChildren());
    // To wait for a test while its suite is being built would be to wait for ever.
    return this.isSuite ? Promise.resolve() : child.ended;
  }

  addHook(name: HookName, work: unknown, { timeout }: Members = {}): void {
    requireFunction('fn', work);
    let once: Promise<void> | undefined;
    const run: Hook = (context) =>
      new Promise((resolve, reject) => {
        const timer = afterTimeout(timeout, reject);
        callToEnd(work, context)
          .then(resolve, reject)
          .finally(() => timer?.close());
      });
    this.hooks[name].push(name === 'before' ? (context) => (once ??= run(context)) : run);
    if (name === 'before' && this.startTime !== undefined)
      this.hooks.before.at(-1)!(this.context).catch((error) => this.fail(failureOf(error, 'hookFailed')));
  }

  /** Ends it at once, without waiting for its function. */
  fail(failure: Failure): void {
    this.failure ??= failure;
    this.interrupt(failure);
  }

  /** For the root, once the program has nothing left to do. */
  async conclude(): Promise<void> {
    const stuck = 'Promise resolution is still pending but the event loop has already resolved';
    for (const child of this.children) child.cancel(failureOf(stuck, 'cancelledByParent'));
    await this.runHooks('after', this.context);
  }

  private get root(): Test {
    return this.parent?.root ?? this;
  }

  private matchesPatterns(): boolean {
    if (namePatterns === undefined || namePatterns.some((pattern) => pattern.test(this.name))) return true;
    return this.nesting > 0 && this.parent!.matchesPatterns();
  }

  private build(): void {
    const define = async () => this.work?.call(this.context, this.context);
    this.built = running.run(this, define).catch((error) => (this.failure ??= failureOf(error, 'testCodeFailure')));
  }

  private startChildren(): void {
    while (this.mayStartChildren && this.activeCount < this.concurrency && this.startedCount < this.children.length) {
      const child = this.children[this.startedCount++];
      if (child.hasEnded) continue;
      this.activeCount++;
      child.resource.runInAsyncScope(() => running.run(child, () => child.run()));
    }
  }

  /** Those of `beforeEach` come from the outermost test inwards, and those of `afterEach` the other way. */
  private async runHooks(name: HookName, context: object): Promise<void> {
    if (name === 'beforeEach') await this.parent?.runHooks(name, context);
    for (const hook of this.hooks[name]) {
      await hook(context).catch((error) => Promise.reject(failureOf(error, 'hookFailed')));
    }
    if (name === 'afterEach') await this.parent?.runHooks(name, context);
  }

  private async runBody(): Promise<void> {
    const parent = this.parent!;
    await this.built;
    if (parent.hooks.before.length > 0) await parent.runHooks('before', parent.context);
    if (this.failure) return;
    if (this.isSuite) {
      await this.runHooks('before', this.context);
      this.mayStartChildren = true;
      this.startChildren();
      for (const child of this.children) await child.ended;
    } else {
      await parent.runHooks('beforeEach', this.context);
      if (this.work) await callToEnd(this.work, this.context);
      const { expected, actual } = this.plan ?? {};
      if (expected !== actual)
        throw failureOf(`plan expected ${expected} assertions but received ${actual}`, 'testCodeFailure');
    }
  }

  private async run(): Promise<void> {
    this.startTime = uptime();
    const noteFailure = (error: unknown) => {
      this.failure ??=
        (error as Members)?.code === 'ERR_TEST_FAILURE' ? (error as Failure) : failureOf(error, 'testCodeFailure');
    };
    if (this.skip === undefined) {
      const interrupted = new Promise((resolve) => (this.interrupt = resolve));
      const timer = afterTimeout(this.timeout, (failure) => this.fail(failure));
      const signal = this.options.signal as AbortController['signal'] | undefined;
      const abort = () => this.fail(failureOf(signal!.reason, 'testAborted'));
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort, { once: true });
      await Promise.race([this.runBody().catch(noteFailure), interrupted]);
      timer?.close();
      if (!this.isSuite) await this.parent!.runHooks('afterEach', this.context).catch(noteFailure);
      await this.runHooks('after', this.context).catch(noteFailure);
    }
    this.end();
    this.parent!.activeCount--;
    this.parent!.startChildren();
  }

  private cancel(failure: Failure): void {
    if (this.hasEnded) return;
    this.fail(failure);
    this.end();
  }

  private end(): void {
    if (this.hasEnded) return;
    this.mayStartChildren = false;
    for (const child of this.children) child.cancel(failureOf(UNFINISHED, 'cancelledByParent'));
    const failed = this.children.filter((child) => child.failure && child.todo === undefined).length;
    if (failed > 0) this.failure ??= failureOf(`${failed} subtest${failed > 1 ? 's' : ''} failed`, 'subtestsFailed');
    this.hasEnded = true;
    this.duration = this.startTime === undefined ? 0 : Number((uptime() - this.startTime).toFixed(6));
    this.mocks?.reset();
    this.controller.abort();
    this.resolveEnded();
    this.root.report(0);
  }

  private announce(): void {
    if (this.isAnnounced || this.parent === undefined) return;
    this.isAnnounced = true;
    this.parent.announce();
    this.emit('test:start', { nesting: this.nesting, name: this.name, ...this.location });
  }

  /** Reports as far as the order of definition allows, and tells whether that was to its end. */
  private report(testNumber: number): boolean {
    const { children, nesting, name, location, failure, skip, todo } = this;
    for (; this.reportedCount < children.length; this.reportedCount++) {
      if (!children[this.reportedCount].report(this.reportedCount + 1)) return false;
    }
    if (!this.hasEnded) return false;
    this.announce();
    if (children.length > 0) this.emit('test:plan', { nesting: nesting + 1, count: children.length, ...location });
    const details = {
      duration_ms: this.duration,
      ...(this.isSuite && { type: 'suite' as const }),
      ...(failure && { error: failure }),
    };
    const directive = skip !== undefined ? { skip } : todo !== undefined ? { todo } : {};
    this.emit(failure ? 'test:fail' : 'test:pass', { name, nesting, testNumber, details, ...directive, ...location });
    for (const message of this.diagnostics) this.emit('test:diagnostic', { nesting, message, ...location });
    return true;
  }
}
