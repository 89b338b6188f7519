/** The queue of promise jobs: https://tc39.es/ecma262/#sec-jobs */
import type { Value } from '../../intrinsics';

/** A top-level function. It gets its state through `context`, so that waiting for a promise makes no closure. */
export type JobHandler<Context> = (context: Context, value: Value, isRejected: boolean) => void;

/** Serves first as a reaction in a promise's list, and then as a job in the queue. */
export interface Job {
  next: Job | undefined;
  readonly handler: JobHandler<never>;
  readonly context: Value;
  value: Value;
  isRejected: boolean;
}

export let firstJob: Job | undefined = undefined;
let lastJob: Job | undefined = undefined;
export let runningJob: Job | undefined = undefined;

/** What `AsyncLocalStorage` keeps. A job runs with the one that it was made under. Until one is set, jobs pay nothing. */
export let asyncContext: Value = undefined;
let hasAsyncContexts = false;

interface ContextualJob {
  readonly job: Job;
  readonly asyncContext: Value;
}

export function setAsyncContext(context: Value): void {
  hasAsyncContexts = true;
  asyncContext = context;
}

/** @inline */
function newPlainJob<Context>(handler: JobHandler<Context>, context: Context): Job {
  return { next: undefined, handler, context, value: undefined, isRejected: false };
}

/** @inline */
export function newJob<Context>(handler: JobHandler<Context>, context: Context): Job {
  const job = newPlainJob(handler, context);
  return hasAsyncContexts && asyncContext !== undefined ? newPlainJob(runInAsyncContext, { job, asyncContext }) : job;
}

function runInAsyncContext(contextual: ContextualJob, value: Value, isRejected: boolean): void {
  const { handler, context } = contextual.job;
  asyncContext = contextual.asyncContext;
  handler(context as never, value, isRejected);
}

export function withoutAsyncContext(job: Job): Job {
  return (job.handler as Value) === runInAsyncContext ? (job.context as ContextualJob).job : job;
}

export function scheduleJob(job: Job, value: Value, isRejected: boolean): void {
  job.next = undefined;
  job.value = value;
  job.isRejected = isRejected;
  if (lastJob === undefined) firstJob = job;
  else lastJob.next = job;
  lastJob = job;
}

export function enqueueJob<Argument>(callback: (argument: Argument) => Value, argument: Argument): void {
  scheduleJob(newJob(runCallback, callback), argument, false);
}

function runCallback(callback: (argument: never) => Value, argument: Value): void {
  callback(argument as never);
}

export function hasJobs(): boolean {
  return firstJob !== undefined;
}

/** Empties the queue. If a job throws, the rest stay queued for the next call. */
export function runJobs(): void {
  while (firstJob !== undefined) {
    const job: Job = firstJob;
    firstJob = job.next;
    if (firstJob === undefined) lastJob = undefined;
    // A stale pointer to this job on the stack must not keep all later jobs alive.
    job.next = undefined;
    const handler = job.handler;
    runningJob = job;
    if (hasAsyncContexts) asyncContext = undefined;
    handler(job.context as never, job.value, job.isRejected);
  }
  runningJob = undefined;
}
