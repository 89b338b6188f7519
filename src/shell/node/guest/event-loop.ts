/**
 * The event loop. Each turn runs the timers that are due, then one round of input and output, then the immediates.
 * After every callback come the `nextTick` callbacks and then the jobs of promises, until both run out.
 *
 * The host calls `drain` and `run` again after an exception that the program handles, so every callback leaves its
 * queue before it runs.
 */
import { TimerQueue } from './timer-queue';

/** What the loop needs of `process`, which fills it in if the program ever loads it. */
interface Lifecycle {
  /** Tells whether anything listened. */
  emit(event: string, ...values: unknown[]): boolean;
  exitCode(): number | undefined;
}

class TaskQueue {
  private tasks: (() => void)[] = [];
  private head = 0;

  get size(): number {
    return this.tasks.length - this.head;
  }

  push(task: () => void): void {
    this.tasks.push(task);
  }

  runFirst(): void {
    const task = this.tasks[this.head++];
    if (2 * this.head >= this.tasks.length) {
      this.tasks = this.tasks.slice(this.head);
      this.head = 0;
    }
    task();
  }
}

export const lifecycle: Lifecycle = { emit: () => false, exitCode: () => undefined };
export const ticks = new TaskQueue();
export const inputAndOutput = new TaskQueue();
export const immediates = new TaskQueue();
export const timerQueue = new TimerQueue();

let isExiting = false;

export function drain(): void {
  for (;;) {
    while (ticks.size > 0) ticks.runFirst();
    engine.runJobs();
    if (ticks.size > 0) continue;
    const promise = engine.takeUnhandledPromise();
    if (promise === undefined) return;
    const [, reason] = engine.promiseDetails(promise);
    if (!lifecycle.emit('unhandledRejection', reason, promise)) throw reason;
  }
}

function runRound(queue: TaskQueue): void {
  for (let count = queue.size; count > 0; count--) {
    queue.runFirst();
    drain();
  }
}

function hasReadyTasks(): boolean {
  return inputAndOutput.size > 0 || immediates.size > 0;
}

function isAlive(): boolean {
  return hasReadyTasks() || timerQueue.keepsAlive();
}

function runTurn(mayWait: boolean): void {
  const firstDue = timerQueue.firstDue();
  if (firstDue !== undefined) {
    if (mayWait && !hasReadyTasks()) engine.ask('sleep', firstDue - engine.ask('uptime'));
    const now = engine.ask('uptime');
    for (let timer = timerQueue.takeDue(now); timer; timer = timerQueue.takeDue(now)) {
      timer.fire();
      drain();
    }
  }
  runRound(inputAndOutput);
  runRound(immediates);
}

/** One turn that waits for nothing. Gives the milliseconds until the next has work, or undefined if none will. */
export function runReady(): number | undefined {
  runTurn(false);
  if (hasReadyTasks()) return 0;
  const firstDue = timerQueue.firstDue();
  return firstDue === undefined ? undefined : Math.max(0, firstDue - engine.ask('uptime'));
}

/** Tells the `exit` listeners, once, and gives the exit code that they leave. */
export function announceExit(): number {
  if (!isExiting) {
    isExiting = true;
    lifecycle.emit('exit', lifecycle.exitCode() ?? 0);
  }
  return lifecycle.exitCode() ?? 0;
}

/** Runs until nothing is left to wait for. */
export function run(): void {
  drain();
  do {
    while (isAlive()) runTurn(true);
    lifecycle.emit('beforeExit', lifecycle.exitCode() ?? 0);
    drain();
  } while (isAlive());
}

/** Tells whether the program goes on. */
export function survives(error: unknown): boolean {
  if (isExiting) return false;
  if (lifecycle.emit('uncaughtException', error, 'uncaughtException')) return true;
  isExiting = true;
  lifecycle.emit('exit', 1);
  return false;
}
