/** The `stack` of errors: https://v8.dev/docs/stack-trace-api. Frames are noted at once, and shown when first read. */
import { callSitesOf, ErrorConstructor, ErrorPrepareStackTrace, errorToString } from '../builtins/fundamental/index';
import { call, type int, isNumber, type Value } from '../intrinsics';
import { type JSObject, PropertyFlag, type Vector } from '../layout.generated';
import { peekProperty } from './access';
import { newDeferredValue } from './descriptors';
import { putProperty } from './objects';
import { isCallable } from './predicates';
import { NON_ENUMERABLE } from './storage';
import type { Dynamic } from './types';

/** A host service: the frames, less those down to the innermost call of a function, if one is given. */
declare function captureFrames(limit: int, skipThrough: Value): Vector;
/** A host service: a line for each frame, each after a line break. */
declare function formatFrames(frames: Vector): string;

const MAX_STACK_FRAMES = 100000;

/** Stacks that `Error.prepareStackTrace` itself reads are shown without it. */
let isPreparing = false;

function plainStack(error: JSObject, frames: Vector | undefined): string {
  const header = errorToString(error);
  return frames === undefined ? header : header + formatFrames(frames);
}

function prepareStack(error: JSObject, frames: Vector | undefined): Value {
  const prepare = (ErrorConstructor as Value as Dynamic).prepareStackTrace;
  if (prepare === ErrorPrepareStackTrace || isPreparing || !isCallable(prepare)) return plainStack(error, frames);
  const sites = frames === undefined ? [] : callSitesOf(frames);
  isPreparing = true;
  try {
    return call(prepare, ErrorConstructor, undefined, error, sites);
  } finally {
    isPreparing = false;
  }
}

/** Adds or replaces `stack`, which is undefined if Error.stackTraceLimit is not a number. */
export function attachStack(error: JSObject, skipThrough: Value): void {
  const limit = peekProperty(ErrorConstructor as Value as JSObject, 'stackTraceLimit');
  if (!isNumber(limit)) return putProperty(error, 'stack', undefined, NON_ENUMERABLE);
  const frames =
    limit >= 1 ? captureFrames(limit > MAX_STACK_FRAMES ? MAX_STACK_FRAMES : limit | 0, skipThrough) : undefined;
  let isPrepared = false;
  let stack: Value = undefined;
  const read = (): Value => {
    if (!isPrepared) stack = prepareStack(error, frames);
    isPrepared = true;
    return stack;
  };
  putProperty(error, 'stack', newDeferredValue(read), NON_ENUMERABLE | PropertyFlag.Accessor);
}
