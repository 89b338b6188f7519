/**
 * The event loop. It runs the timers that are due, and then each turn waits, and runs one round of input and output,
 * the immediates and the timers. After every callback come the `nextTick` callbacks and then the jobs of promises,
 * until both run out.
 *
 * While the host has a channel open, Node's loop does the waiting: `run` returns, and the host calls it again when there
 * are events or the time is up. With none open, nothing but a timer can end the wait, and the guest just sleeps.
 *
 * The host calls `drain` and `run` again after an exception that the program handles, so every callback leaves its
 * queue before it runs, and the place within a turn is kept in variables.
 */
import { enterContext, inPresentContext } from './async-context';
import { uptime } from './clock';
import { TimerQueue } from './timers/queue';

/** What the loop needs of `process`, which fills it in if the program ever loads it. */
interface Lifecycle {
  /** Tells whether anything listened. */
  emit(event: string, ...values: unknown[]): boolean;
  exitCode: number | string | null | undefined;
  isExiting: boolean;
  /** Takes the place of the `uncaughtException` listeners. */
  captureException: Callback | undefined;
  /** Comes before those. Tells whether a domain took the exception. */
  offerToDomain?(error: unknown): boolean;
  /** Hears of an exception that nothing took. */
  passOnUncaught?(error: unknown): void;
  /** As `--unhandled-rejections` has it. */
  rejectionMode: string;
}

class TaskQueue {
  private tasks: (() => void)[] = [];
  private head = 0;
  private leftInRound = 0;

  get size(): number {
    return this.tasks.length - this.head;
  }

  push(task: () => void): void {
    this.tasks.push(inPresentContext(task));
  }

  runFirst(): void {
    const task = this.tasks[this.head++];
    if (2 * this.head >= this.tasks.length) {
      this.tasks = this.tasks.slice(this.head);
      this.head = 0;
    }
    enterContext(undefined);
    task();
  }

  /** A round has the tasks that are queued when it starts. */
  startRound(): void {
    this.leftInRound = this.size;
  }

  finishRound(): void {
    while (this.leftInRound > 0) {
      this.leftInRound--;
      this.runFirst();
      drain();
    }
  }
}

const UNCAUGHT_EXIT_CODE = 1;

export const lifecycle: Lifecycle = {
  emit: () => false,
  exitCode: undefined,
  isExiting: false,
  captureException: undefined,
  rejectionMode: 'throw',
};
export const ticks = new TaskQueue();
export const inputAndOutput = new TaskQueue();
/** Only those that are referenced keep the program alive. */
export const immediates = Object.assign(new TaskQueue(), { referenced: 0 });
export const timerQueue = new TimerQueue();
/** channel.ts keeps these. Only those that are referenced keep the program alive. */
export const hostChannels = { open: 0, referenced: 0, queueEvents() {}, listReferenced: (): string[] => [] };
/** When the loop started, or -1, and the milliseconds for which it has slept. */
export const loopTimes = { start: -1, idle: 0 };

/** The steps of a turn. The first turn has only the last two. */
const TURN = [
  () => void (hostChannels.open > 0 && hostChannels.queueEvents()),
  () => inputAndOutput.startRound(),
  () => inputAndOutput.finishRound(),
  () => immediates.startRound(),
  () => immediates.finishRound(),
  () => void (timersDueBy = timerQueue.firstDue() === undefined ? 0 : uptime()),
  runDueTimers,
];
const FIRST_TIMER_STEP = 5;

const unhandled = new TaskQueue();
let step = TURN.length;
let timersDueBy = 0;
let owesBeforeExit = true;
/** When the host began to wait, if it has. */
let waitStart: number | undefined;
/** Where the exception that is on its way to `exitCodeAfter` came from. */
let origin = 'uncaughtException';

const rejections = () => require<typeof import('./rejections')>('./rejections');

/** Throws unless a listener takes the rejection. */
export function reportRejection(promise: object): void {
  const [, reason] = engine.promiseDetails(promise);
  const mode = lifecycle.rejectionMode;
  const isHeard = mode !== 'strict' && lifecycle.emit('unhandledRejection', reason, promise);
  if (mode === 'warn' || (mode === 'warn-with-error-code' && !isHeard)) rejections().warnOfRejection(reason);
  if (mode === 'warn-with-error-code' && !isHeard) lifecycle.exitCode = UNCAUGHT_EXIT_CODE;
  if (isHeard || (mode !== 'throw' && mode !== 'strict')) return;
  const error = rejections().errorForRejection(reason);
  origin = 'unhandledRejection';
  throw error;
}

/** Tells whether there were any. */
function reportRejections(): boolean {
  let hasReported = false;
  for (let promise = engine.takeLateHandledPromise(); promise; promise = engine.takeLateHandledPromise()) {
    if (!lifecycle.emit('rejectionHandled', promise)) rejections().warnOfLateHandler();
    hasReported = true;
  }
  // The listeners hear of all that are unhandled now, before any callback that they queue.
  for (let next = engine.takeUnhandledPromise(); next; next = engine.takeUnhandledPromise()) {
    const promise = next;
    unhandled.push(() => reportRejection(promise));
  }
  hasReported ||= unhandled.size > 0;
  while (unhandled.size > 0) unhandled.runFirst();
  return hasReported;
}

export function drain(): void {
  do {
    while (ticks.size > 0) ticks.runFirst();
    engine.runJobs();
  } while (ticks.size > 0 || reportRejections());
}

function hasReadyTasks(): boolean {
  return inputAndOutput.size > 0 || immediates.referenced > 0;
}

function isAlive(): boolean {
  return hasReadyTasks() || timerQueue.referenced > 0 || hostChannels.referenced > 0;
}

function runDueTimers(): void {
  for (let timer = timerQueue.takeDue(timersDueBy); timer; timer = timerQueue.takeDue(timersDueBy)) {
    timer.fire();
    drain();
  }
}

function finishTurn(): void {
  for (; step < TURN.length; step++) TURN[step]();
}

/** The milliseconds until the guest has work of its own. */
function timeToWait(): number {
  if (hasReadyTasks()) return 0;
  const due = timerQueue.firstDue();
  return due === undefined ? Infinity : Math.max(0, due - uptime());
}

function sleep(milliseconds: number): void {
  engine.ask('sleep', milliseconds);
  loopTimes.idle += milliseconds;
}

/** One turn that waits for nothing. Gives the milliseconds until the next has work, or undefined if none will. */
export function runReady(): number | undefined {
  if (step === TURN.length) step = 0;
  finishTurn();
  if (inputAndOutput.size > 0 || immediates.size > 0) return 0;
  return timerQueue.firstDue() === undefined && hostChannels.referenced === 0 ? undefined : timeToWait();
}

export function currentExitCode(): number {
  return Number(lifecycle.exitCode ?? 0) | 0;
}

/** Tells the `exit` listeners, once. */
export function emitExit(): void {
  if (lifecycle.isExiting) return;
  lifecycle.isExiting = true;
  lifecycle.emit('exit', currentExitCode());
}

/** Ends a program that has nothing left to do, and gives the exit code that the listeners leave. */
export function announceExit(): number {
  emitExit();
  engine.runJobs();
  return currentExitCode();
}

/** Runs until nothing is left to wait for, or else gives the milliseconds for which the host may wait. */
export function run(): number | undefined {
  if (waitStart !== undefined) loopTimes.idle += uptime() - waitStart;
  waitStart = undefined;
  drain();
  if (loopTimes.start < 0 && isAlive()) {
    loopTimes.start = uptime();
    step = FIRST_TIMER_STEP;
  }
  for (;;) {
    finishTurn();
    if (isAlive()) {
      owesBeforeExit = true;
      step = 0;
      const wait = timeToWait();
      if (hostChannels.open > 0) {
        if (wait > 0) waitStart = uptime();
        return wait;
      }
      if (!hasReadyTasks()) sleep(wait);
    } else if (owesBeforeExit) {
      owesBeforeExit = false;
      lifecycle.emit('beforeExit', currentExitCode());
      drain();
    } else {
      return undefined;
    }
  }
}

/** Offers an uncaught exception to the listeners. Undefined if one takes it, so that the program goes on. */
export function exitCodeAfter(error: unknown): number | undefined {
  const source = engine.takeEntryFailure() ? 'unhandledRejection' : origin;
  origin = 'uncaughtException';
  lifecycle.emit('uncaughtExceptionMonitor', error, source);
  if (lifecycle.offerToDomain?.(error)) return undefined;
  if (lifecycle.captureException !== undefined) return void lifecycle.captureException(error);
  if (lifecycle.emit('uncaughtException', error, source)) return undefined;
  lifecycle.passOnUncaught?.(error);
  if (!lifecycle.isExiting) lifecycle.exitCode = UNCAUGHT_EXIT_CODE;
  try {
    emitExit();
  } catch {
    // The first exception is the one to report.
  }
  return Number(lifecycle.exitCode ?? UNCAUGHT_EXIT_CODE) | 0;
}
