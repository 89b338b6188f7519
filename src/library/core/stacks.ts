/** The `stack` of errors: https://v8.dev/docs/stack-trace-api. Frames are noted at once, and shown when first read. */
import { call, isNumber, type int, type Value } from '../intrinsics';
import { PropertyFlag, type JSObject, type Vector } from '../layout.generated';
import { peekProperty } from './access';
import { toObject, toString } from './conversions';
import { createObject } from './creation';
import { newDeferredValue } from './descriptors';
import { append } from './elements';
import { ErrorConstructor, errorToString } from './errors';
import { iterableToList } from './iteration';
import { putProperty } from './objects';
import { isCallable } from './predicates';
import { CallSitePrototype } from './realm';
import { NON_ENUMERABLE, valueAt } from './storage';
import type { Dynamic } from './types';

/** The return addresses of so many machine frames. */
declare function captureTrace(most: int): Vector;
/** A host service: the frames of those, less the ones down to the innermost call of a function, if one is given, and then of the awaiters. */
declare function resolveTrace(trace: Vector, limit: int, skipThrough: Value, awaiters: Vector | undefined): Vector;
/** A host service: a line for each frame, each after a line break. */
declare function formatFrames(frames: Vector): string;
/** A host service: for each frame, the Values that the methods of a CallSite read. */
declare function describeFrames(frames: Vector): Vector;

const MAX_STACK_FRAMES = 100000;
/** How many frames that a trace leaves out may lie above those that it shows, as in src/engine/stack-services.ts. */
const HIDDEN_FRAMES = 64;

/** Stacks that `Error.prepareStackTrace` itself reads are shown without it. */
let isPreparing = false;
let listAwaiters: ((most: int) => Vector | undefined) | undefined = undefined;

export function setAwaiterFinder(finder: typeof listAwaiters): void {
  listAwaiters = finder;
}

function plainStack(error: JSObject, frames: Vector | undefined): string {
  const header = errorToString(error);
  return frames === undefined ? header : header + formatFrames(frames);
}

/** What `Error.prepareStackTrace` starts as, so that a replacement can fall back on it. */
export function ErrorPrepareStackTrace(error: Value, sites: Value): string {
  const list = iterableToList(sites);
  let stack = errorToString(toObject(error));
  for (let index = 0; index < list.length; index++) stack += '\n    at ' + toString(list[index]);
  return stack;
}

function callSitesOf(frames: Vector): JSObject[] {
  const descriptions = describeFrames(frames);
  const sites: JSObject[] = [];
  for (let index = 0; index < descriptions.$capacity; index++) {
    const site = createObject(CallSitePrototype) as Dynamic;
    site.$$callSiteFacts = valueAt(descriptions, index);
    site.$$callSiteFrames = frames;
    site.$$callSiteIndex = index;
    append(sites, site);
  }
  return sites;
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
  const count = limit >= 1 ? (limit > MAX_STACK_FRAMES ? MAX_STACK_FRAMES : limit | 0) : 0;
  let trace = count > 0 ? captureTrace(count + HIDDEN_FRAMES) : undefined;
  let awaiters = listAwaiters?.(count);
  let isPrepared = false;
  let stack: Value = undefined;
  const read = (): Value => {
    if (!isPrepared)
      stack = prepareStack(error, trace === undefined ? undefined : resolveTrace(trace, count, skipThrough, awaiters));
    trace = awaiters = undefined;
    isPrepared = true;
    return stack;
  };
  putProperty(error, 'stack', newDeferredValue(read), NON_ENUMERABLE | PropertyFlag.Accessor);
}
