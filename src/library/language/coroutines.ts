/** What generators, async functions and `for await` lower to. Their drivers are in builtins/control. */
import {
  type AsyncCoroutine,
  type Completion,
  type Coroutine,
  GeneratorState,
  getAsyncIterator,
  isAbrupt,
  type JSAsyncGenerator,
  type JSGenerator,
  type JSPromise,
  newPromise,
  rejectPromise,
  requireIteratorResult,
  resolvePromise,
  resumeAsyncFunction,
  resumeAsyncGenerator,
  unwrapCompletion,
  whenResolved,
} from '../builtins/control';
import {
  AsyncGeneratorPrototype,
  createFromConstructor,
  GeneratorPrototype,
  getIterator,
  getMethod,
  type IteratorRecord,
  setValueAt,
} from '../core';
import { call, HOLE, type int, type Value } from '../intrinsics';
import { CoroutineField, type Vector } from '../layout.generated';

/** @inline */
export function newCoroutine(frame: Vector): Coroutine {
  return { frame, state: GeneratorState.Created, delegate: undefined };
}

export function newAsyncCoroutine(frame: Vector, callee: Value): AsyncCoroutine {
  setValueAt(frame, CoroutineField.Callee, callee);
  return {
    frame,
    state: GeneratorState.Created,
    delegate: undefined,
    firstRequest: undefined,
    lastRequest: undefined,
    isServing: false,
    isDelegatingReturn: false,
  };
}

/** @inline */
export function createGenerator(callee: Value, coroutine: Coroutine): JSGenerator {
  const generator = createFromConstructor(callee, GeneratorPrototype, 1) as JSGenerator;
  generator.$$generator = coroutine;
  return generator;
}

export function createAsyncGenerator(callee: Value, coroutine: AsyncCoroutine): JSAsyncGenerator {
  const generator = createFromConstructor(callee, AsyncGeneratorPrototype, 1) as JSAsyncGenerator;
  generator.$$asyncGenerator = coroutine;
  return generator;
}

/** @inline */
export function prepareYield(coroutine: Coroutine): void {
  coroutine.state = GeneratorState.Yielded;
}

export function prepareDelegation(coroutine: Coroutine, iterable: Value, isAsync: boolean): void {
  coroutine.delegate = isAsync ? getAsyncIterator(iterable) : getIterator(iterable);
  coroutine.state = GeneratorState.Delegating;
}

export function prepareGeneratorAwait(coroutine: AsyncCoroutine, value: Value, position: int): void {
  setValueAt(coroutine.frame!, CoroutineField.Position, position);
  whenResolved(value, resumeAsyncGenerator, coroutine);
  coroutine.state = GeneratorState.Awaiting;
}

export function startAsync(frame: Vector, callee: Value): JSPromise {
  const promise = newPromise();
  setValueAt(frame, CoroutineField.Callee, callee);
  setValueAt(frame, CoroutineField.Promise, promise);
  return promise;
}

export function prepareAwait(frame: Vector, value: Value, position: int): void {
  setValueAt(frame, CoroutineField.Position, position);
  whenResolved(value, resumeAsyncFunction, frame);
}

/** @inline */
export function awaitedValue(completion: Completion): Value {
  return isAbrupt(completion) ? unwrapCompletion(completion) : completion;
}

export function returnFromAsync(promise: JSPromise, value: Value): JSPromise {
  resolvePromise(promise, value);
  return promise;
}

export function throwFromAsync(promise: JSPromise, error: Value): JSPromise {
  rejectPromise(promise, error);
  return promise;
}

export function callAsyncNext(record: IteratorRecord): Value {
  return call(record.next, record.iterator, undefined);
}

/** The value of an awaited iterator result, or the hole if it is done. */
export function asyncStepValue(outcome: Value): Value {
  const result = requireIteratorResult(outcome);
  return result.done ? HOLE : result.value;
}

/** What the iterator's `return` gives, to be awaited, or the hole if there is no such method. */
export function callAsyncReturn(record: IteratorRecord): Value {
  const method = getMethod(record.iterator, 'return');
  return method === undefined ? HOLE : call(method, record.iterator, undefined);
}
