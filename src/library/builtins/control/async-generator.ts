/** Async generator objects: https://tc39.es/ecma262/#sec-asyncgenerator-objects */
import {
  AsyncGeneratorPrototype,
  AsyncIteratorPrototype,
  asyncIteratorSymbol,
  defineMethods,
  defineTag,
  getMethod,
  iteratorResult,
  newTypeError,
} from '../../core';
import { call, isHole, isObject, resume, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';
import {
  type Completion,
  completionValue,
  type Coroutine,
  delegateMethod,
  finishCoroutine,
  GeneratorState,
  isAbrupt,
  isReturnCompletion,
  isThrowCompletion,
  newMissingThrowError,
  requireIteratorResult,
  returnCompletion,
  settledCompletion,
  throwCompletion,
} from './coroutine';
import { awaitThen, type JSPromise, newPromise, rejectPromise, resolvePromise, whenResolved } from './promise';
import { incompatibleReceiverMessage } from './receivers';

/** A call of `next`, `return` or `throw` that is yet to be answered. */
interface GeneratorRequest {
  readonly completion: Completion;
  readonly promise: JSPromise;
  next: GeneratorRequest | undefined;
}

export interface AsyncCoroutine extends Coroutine {
  firstRequest: GeneratorRequest | undefined;
  lastRequest: GeneratorRequest | undefined;
  /** Set from a request's arrival until the queue is empty. */
  isServing: boolean;
  /** Whether the `yield*` has called its iterator's `return`, not its `next` or `throw`. */
  isDelegatingReturn: boolean;
}

export interface JSAsyncGenerator extends JSObject {
  $$asyncGenerator: AsyncCoroutine;
}

function enqueueRequest(receiver: Value, methodName: string, completion: Completion): JSPromise {
  const promise = newPromise();
  const coroutine = isObject(receiver) ? (receiver as JSAsyncGenerator).$$asyncGenerator : undefined;
  if (coroutine === undefined) {
    rejectPromise(promise, newTypeError(incompatibleReceiverMessage(methodName, receiver)));
    return promise;
  }
  const request: GeneratorRequest = { completion, promise, next: undefined };
  if (coroutine.lastRequest === undefined) coroutine.firstRequest = request;
  else coroutine.lastRequest.next = request;
  coroutine.lastRequest = request;
  if (coroutine.isServing) return promise;
  try {
    serveRequests(coroutine);
  } catch (termination) {
    abandonRequests(coroutine);
    throw termination;
  }
  return promise;
}

/** Answers requests until one has to wait. Whatever answers that one calls this again. */
function serveRequests(coroutine: AsyncCoroutine): void {
  coroutine.isServing = true;
  while (coroutine.firstRequest !== undefined) {
    const completion = coroutine.firstRequest.completion;
    if (coroutine.state === GeneratorState.Created && isAbrupt(completion)) finishCoroutine(coroutine);
    if (coroutine.state !== GeneratorState.Finished) {
      if (isReturnCompletion(completion)) awaitThen(completionValue(completion), deliverReturn, coroutine);
      else deliver(coroutine, completion);
      return;
    }
    if (!isReturnCompletion(completion)) {
      answerRequest(coroutine, isAbrupt(completion) ? completion : undefined, true);
      continue;
    }
    try {
      return whenResolved(completionValue(completion), answerLast, coroutine);
    } catch (error) {
      answerRequest(coroutine, throwCompletion(error), true);
    }
  }
  coroutine.isServing = false;
}

function answerRequest(coroutine: AsyncCoroutine, completion: Completion, done: boolean): void {
  const request = coroutine.firstRequest!;
  coroutine.firstRequest = request.next;
  if (request.next === undefined) coroutine.lastRequest = undefined;
  if (isThrowCompletion(completion)) rejectPromise(request.promise, completionValue(completion));
  else resolvePromise(request.promise, iteratorResult(completion, done));
}

function answerLast(coroutine: AsyncCoroutine, value: Value, isRejected: boolean): void {
  finishCoroutine(coroutine);
  answerRequest(coroutine, settledCompletion(value, isRejected), true);
  serveRequests(coroutine);
}

function answerWithYield(coroutine: AsyncCoroutine, value: Value): void {
  answerRequest(coroutine, value, false);
  serveRequests(coroutine);
}

function deliverReturn(coroutine: AsyncCoroutine, value: Value, isRejected: boolean): void {
  deliver(coroutine, isRejected ? throwCompletion(value) : returnCompletion(value));
}

function deliver(coroutine: AsyncCoroutine, completion: Completion): void {
  if (coroutine.state === GeneratorState.Delegating) callDelegate(coroutine, completion);
  else runAsyncBody(coroutine, completion);
}

/** After a termination the requests so far are never answered, and later ones find the generator finished. */
function abandonRequests(coroutine: AsyncCoroutine): void {
  finishCoroutine(coroutine);
  coroutine.firstRequest = coroutine.lastRequest = undefined;
  coroutine.isServing = false;
}

function resumeAsyncBody(coroutine: AsyncCoroutine, completion: Completion): Value {
  try {
    return resume(coroutine.frame!, completion);
  } catch (error) {
    if (isHole(error)) abandonRequests(coroutine);
    throw error;
  }
}

export function resumeAsyncGenerator(coroutine: AsyncCoroutine, value: Value, isRejected: boolean): void {
  runAsyncBody(coroutine, settledCompletion(value, isRejected));
}

function runAsyncBody(coroutine: AsyncCoroutine, completion: Completion): void {
  coroutine.state = GeneratorState.Running;
  coroutine.delegate = undefined;
  let value: Value;
  try {
    value = resumeAsyncBody(coroutine, completion);
  } catch (error) {
    return answerLast(coroutine, error, true);
  }
  const state = coroutine.state as GeneratorState;
  if (state === GeneratorState.Yielded) answerWithYield(coroutine, value);
  else if (state === GeneratorState.Delegating) callDelegate(coroutine, undefined);
  else if (state === GeneratorState.Running) answerLast(coroutine, value, false);
}

/** Starts one turn of a `yield*`. */
function callDelegate(coroutine: AsyncCoroutine, completion: Completion): void {
  const record = coroutine.delegate!;
  coroutine.isDelegatingReturn = isReturnCompletion(completion);
  try {
    const value = completionValue(completion);
    const method = delegateMethod(record, completion);
    if (method !== undefined || !isAbrupt(completion)) {
      return whenResolved(call(method, record.iterator, undefined, value), takeDelegateResult, coroutine);
    }
    if (coroutine.isDelegatingReturn) return whenResolved(value, returnFromDelegation, coroutine);
    const close = getMethod(record.iterator, 'return');
    if (close === undefined) throw newMissingThrowError();
    whenResolved(call(close, record.iterator, undefined), reportMissingThrow, coroutine);
  } catch (error) {
    runAsyncBody(coroutine, throwCompletion(error));
  }
}

function takeDelegateResult(coroutine: AsyncCoroutine, outcome: Value, isRejected: boolean): void {
  let done: Value;
  let value: Value;
  try {
    if (isRejected) throw outcome;
    const result = requireIteratorResult(outcome);
    done = result.done;
    value = result.value;
  } catch (error) {
    return runAsyncBody(coroutine, throwCompletion(error));
  }
  if (!done) answerWithYield(coroutine, value);
  else runAsyncBody(coroutine, coroutine.isDelegatingReturn ? returnCompletion(value) : value);
}

function returnFromDelegation(coroutine: AsyncCoroutine, value: Value, isRejected: boolean): void {
  runAsyncBody(coroutine, isRejected ? throwCompletion(value) : returnCompletion(value));
}

function reportMissingThrow(coroutine: AsyncCoroutine, closeOutcome: Value, isRejected: boolean): void {
  runAsyncBody(coroutine, throwCompletion(isRejected ? closeOutcome : newMissingThrowError()));
}

defineMethods(AsyncIteratorPrototype, {
  [asyncIteratorSymbol]() {
    return this;
  },
});

defineMethods(AsyncGeneratorPrototype, {
  next(value: Value) {
    return enqueueRequest(this, 'next', value);
  },
  return(value: Value) {
    return enqueueRequest(this, 'return', returnCompletion(value));
  },
  throw(error: Value) {
    return enqueueRequest(this, 'throw', throwCompletion(error));
  },
});
defineTag(AsyncGeneratorPrototype, 'AsyncGenerator');
