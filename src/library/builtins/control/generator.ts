/** Generator objects: https://tc39.es/ecma262/#sec-generator-objects */
import {
  defineMethods,
  defineTag,
  GeneratorPrototype,
  iteratorClose,
  iteratorResult,
  throwTypeError,
} from '../../core';
import { call, isObject, resume, type Value } from '../../intrinsics';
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
  newMissingThrowError,
  requireIteratorResult,
  returnCompletion,
  throwCompletion,
  unwrapCompletion,
} from './coroutine';
import { incompatibleReceiverMessage } from './receivers';

export interface JSGenerator extends JSObject {
  $$generator: Coroutine;
}

/** @inline */
function coroutineOf(receiver: Value, methodName: string): Coroutine {
  const coroutine = isObject(receiver) ? (receiver as JSGenerator).$$generator : undefined;
  if (coroutine === undefined) throwTypeError(incompatibleReceiverMessage(methodName, receiver));
  return coroutine;
}

/** @inline Gives what the body yields or returns. */
function runBody(coroutine: Coroutine, completion: Completion): Value {
  coroutine.state = GeneratorState.Running;
  try {
    return resume(coroutine.frame!, completion);
  } catch (error) {
    finishCoroutine(coroutine);
    throw error;
  }
}

/** Only a termination comes out of a `yield*` without passing through the body. */
function runDelegate(coroutine: Coroutine, completion: Completion): Value {
  coroutine.state = GeneratorState.Running;
  try {
    return stepDelegate(coroutine, completion);
  } catch (termination) {
    finishCoroutine(coroutine);
    throw termination;
  }
}

function resumeGenerator(coroutine: Coroutine, completion: Completion): Value {
  for (;;) {
    const state = coroutine.state;
    if (state === GeneratorState.Delegating) {
      const result = runDelegate(coroutine, completion);
      if (coroutine.delegate !== undefined) {
        coroutine.state = GeneratorState.Delegating;
        return result;
      }
      completion = result;
    } else if (state !== GeneratorState.Yielded) {
      if (state === GeneratorState.Running) throwTypeError('Generator is already running');
      if (state === GeneratorState.Finished || isAbrupt(completion)) {
        finishCoroutine(coroutine);
        return iteratorResult(isAbrupt(completion) ? unwrapCompletion(completion) : undefined, true);
      }
    }
    const value = runBody(coroutine, completion);
    if (coroutine.state === GeneratorState.Yielded) return iteratorResult(value, false);
    if (coroutine.state === GeneratorState.Running) {
      finishCoroutine(coroutine);
      return iteratorResult(value, true);
    }
    completion = undefined;
  }
}

/**
 * One turn of a `yield*`. Gives the inner result object, or else clears `delegate` and gives the completion with
 * which the body goes on.
 */
function stepDelegate(coroutine: Coroutine, completion: Completion): Value {
  const record = coroutine.delegate!;
  try {
    const method = delegateMethod(record, completion);
    if (method !== undefined || !isAbrupt(completion)) {
      const result = requireIteratorResult(call(method, record.iterator, undefined, completionValue(completion)));
      if (!result.done) return result;
      completion = isReturnCompletion(completion) ? returnCompletion(result.value) : result.value;
    } else if (!isReturnCompletion(completion)) {
      iteratorClose(record);
      throw newMissingThrowError();
    }
  } catch (error) {
    completion = throwCompletion(error);
  }
  coroutine.delegate = undefined;
  return completion;
}

defineMethods(GeneratorPrototype, {
  /** @inline */
  next(value: Value) {
    return resumeGenerator(coroutineOf(this, 'next'), value);
  },
  return(value: Value) {
    return resumeGenerator(coroutineOf(this, 'return'), returnCompletion(value));
  },
  throw(error: Value) {
    return resumeGenerator(coroutineOf(this, 'throw'), throwCompletion(error));
  },
});
defineTag(GeneratorPrototype, 'Generator');
