/**
 * The root of Node's interface: the globals, and the loader of the files in src/shell/node/guest, which are ordinary
 * programs. Nothing of those is read or compiled until a program uses it.
 */
import { detachBuffer, isArrayBuffer } from '../builtins/binary/index';
import { previewCollectionIterator, takeCollectedHoldings } from '../builtins/collections/index';
import { asyncContext, enqueueJob, PromiseState, setAsyncContext } from '../builtins/control/index';
import { takeLateHandledPromise, takeWatchedRejection } from '../builtins/control/index';
import { forgetTimeZone } from '../builtins/numbers/index';
import {
  accessorDescriptor,
  charCodeOf,
  collectGarbage,
  dataDescriptor,
  defineGlobal,
  defineOwnProperty,
  defineTag,
  defineValue,
  describe,
  getGlobalSlowly,
  globalObject,
  newDictionary,
  NON_ENUMERABLE,
  numberToString,
  ObjectPrototype,
  setFunctionName,
  toPropertyKey,
  toString,
  type Dynamic,
} from '../core/index';
import {
  argumentAt,
  argumentCount,
  call,
  callForwarding,
  isBigInt,
  isNumber,
  isObject,
  isString,
  isSymbol,
  type Key,
  type Value,
} from '../intrinsics';
import { runScript, setModuleProviders, takeEntryFailure } from '../language/index';
import { Kind, PropertyFlag, type FunctionInfo, type JSObject, type Vector } from '../layout.generated';
import { callFromHost, settleJobs } from './calls';
import { coding } from './coding/index';
import { functionTypeOf, nonIndexKeys, weakEntries } from './introspection';
import { unpacked } from './unpacking';

declare function askHost(name: Key, values: Value[]): Value;
/** A script whose value is a function of (exports, require, engine). */
declare function compileNodeFile(name: string): FunctionInfo;
declare function steadyTime(): number;
declare function writeOutput(text: string): void;
declare function outputMayHaveColours(): boolean;

const PERCENT_SIGN = 0x25;

/** For each file, the globals that it exports under the same names. */
const LAZY_GLOBALS = [
  ['buffer', 'Buffer'],
  ['crypto', 'crypto'],
  ['web/dom-exception', 'DOMException'],
  ['performance', 'performance', 'Performance'],
  ['performance/entries', 'PerformanceEntry', 'PerformanceMark', 'PerformanceMeasure', 'PerformanceObserverEntryList'],
  ['performance/timeline', 'PerformanceObserver'],
  ['process', 'process'],
  ['web/structured-clone', 'structuredClone'],
  ['web/text-coding', 'TextEncoder', 'TextDecoder', 'atob', 'btoa'],
  ['timers', 'setTimeout', 'setInterval', 'setImmediate', 'clearTimeout', 'clearInterval', 'clearImmediate'],
  ['timers', 'queueMicrotask'],
  ['url', 'URL'],
  ['url/search-params', 'URLSearchParams'],
  ['absent/network', 'fetch'],
  ['web/abort', 'AbortController', 'AbortSignal'],
  ['web/blob', 'Blob', 'File'],
  ['web/event-target', 'EventTarget', 'Event', 'CustomEvent'],
  ['web/messaging', 'MessageChannel', 'MessagePort', 'MessageEvent', 'BroadcastChannel'],
  ['web/streams', 'ReadableStream', 'WritableStream', 'TransformStream'],
  ['web/streams', 'ByteLengthQueuingStrategy', 'CountQueuingStrategy'],
  ['web/streams', 'ReadableStreamDefaultReader', 'ReadableStreamBYOBReader', 'ReadableStreamBYOBRequest'],
  ['web/streams', 'ReadableStreamDefaultController', 'ReadableByteStreamController', 'WritableStreamDefaultWriter'],
  ['web/streams', 'WritableStreamDefaultController', 'TransformStreamDefaultController'],
  ['web/transforms', 'TextEncoderStream', 'TextDecoderStream', 'CompressionStream', 'DecompressionStream'],
];

const CONSOLE_METHODS = [
  'info',
  'debug',
  'warn',
  'error',
  'dir',
  'dirxml',
  'table',
  'trace',
  'assert',
  'clear',
  'count',
  'countReset',
  'group',
  'groupCollapsed',
  'groupEnd',
  'time',
  'timeLog',
  'timeEnd',
  'timeStamp',
  'profile',
  'profileEnd',
  'context',
  'createTask',
];

const loadedFiles = newDictionary(null) as Dynamic;
const consoleObject = newDictionary(ObjectPrototype);

/** Whether `console.log` must go through console.ts even for primitives. Undefined until it is first called. */
let isConsoleDiverted: boolean | undefined = undefined;

function brandOf(value: Value): string {
  if (!isObject(value)) return '';
  const kind = value.$kind;
  if (kind === Kind.Proxy || kind === Kind.CallableProxy) return 'Proxy';
  if (kind === Kind.Arguments || kind === Kind.MappedArguments) return 'Arguments';
  if (kind === Kind.Namespace) return 'Module';
  if (kind === Kind.Error) return 'Error';
  if (kind !== Kind.Ordinary) return '';
  const object = value as object;
  if ('$$dateValue' in object) return 'Date';
  if ('$$pattern' in object) return 'RegExp';
  if ('$$mapTable' in object) return 'Map';
  if ('$$setTable' in object) return 'Set';
  if ('$$mapPart' in object) return 'MapIterator';
  if ('$$setPart' in object) return 'SetIterator';
  if ('$$weakMapTable' in object) return 'WeakMap';
  if ('$$weakSetTable' in object) return 'WeakSet';
  if ('$$weakTarget' in object) return 'WeakRef';
  if ('$$promiseState' in object) return 'Promise';
  if ('$$generator' in object || '$$asyncGenerator' in object) return 'Generator';
  return isArrayBuffer(value) ? 'ArrayBuffer' : '';
}

function promiseDetails(promise: Dynamic): Value[] {
  const state = promise.$$promiseState;
  if (state === PromiseState.Pending) return ['pending', undefined];
  return [state === PromiseState.Fulfilled ? 'fulfilled' : 'rejected', promise.$$promiseResult];
}

/** src/shell/node/guest/engine.d.ts says what each of these does. */
const engineForNode = {
  ask: (name: string, ...values: Value[]) => unpacked(askHost(toPropertyKey(name), values)),
  coding,
  steadyTime: () => steadyTime(),
  brandOf: (value: Value) => brandOf(value),
  promiseDetails: (promise: Dynamic) => promiseDetails(promise),
  proxyTarget: (proxy: Dynamic) => (proxy.$$proxyHandler === null ? null : proxy.$$proxyTarget),
  proxyHandler: (proxy: Dynamic) => proxy.$$proxyHandler,
  functionTypeOf: (value: Value) => functionTypeOf(value),
  nonIndexKeys: (object: JSObject) => nonIndexKeys(object),
  weakEntries: (collection: Dynamic) => weakEntries(collection),
  primitiveOf: (object: Dynamic) => object.$$primitive,
  previewIterator: (iterator: Value) => previewCollectionIterator(iterator),
  takeCollectedHoldings: (registry: never) => takeCollectedHoldings(registry),
  newExports: () => newDictionary(ObjectPrototype),
  detachBuffer: (buffer: never) => detachBuffer(buffer),
  enqueueJob: (job: never) => enqueueJob(job, undefined),
  asyncContext: () => asyncContext,
  setAsyncContext: (context: Value) => setAsyncContext(context),
  collectGarbage: () => collectGarbage(),
  runJobs: () => settleJobs(),
  takeUnhandledPromise: () => takeWatchedRejection(),
  takeLateHandledPromise: () => takeLateHandledPromise(),
  takeEntryFailure: () => takeEntryFailure(),
  describe: (value: Value) => (isString(value) ? value : describe(value)),
  forgetTimeZone: () => forgetTimeZone(),
  divertConsole: () => void (isConsoleDiverted = true),
  console: consoleObject,
};

/** The exports of a file, by the path that its neighbours import it by. */
function loadNodeFile(path: string): Dynamic {
  if (loadedFiles[path] !== undefined) return loadedFiles[path] as Dynamic;
  const exports = newDictionary(null) as Dynamic;
  const run = runScript(compileNodeFile(path));
  loadedFiles[path] = exports;
  try {
    call(run, undefined, undefined, exports, loadNodeFile, engineForNode);
  } catch (error) {
    // The stack may have been nearly full, so let a later use try again.
    loadedFiles[path] = undefined;
    throw error;
  }
  return exports;
}

/** For the build, which must leave in the image no file, and nothing that it learnt of the output. */
export function forgetNodeFiles(): void {
  isConsoleDiverted = undefined;
  for (const path in loadedFiles) delete loadedFiles[path];
}

function nodeExport(file: string, name: string): Value {
  return loadNodeFile(`./${file}`)[name];
}

export function callNodeExport(file: string, name: string, values: Vector): Value {
  return callFromHost(nodeExport(file, name), undefined, values);
}

/** Makes a global that takes the value of a file's export when first read. */
export function defineLazyGlobal(name: string, file: string, exportName: string): void {
  const key = toPropertyKey(name);
  const set = (value: Value): Value => {
    defineOwnProperty(globalObject, key, dataDescriptor(value, NON_ENUMERABLE));
    return value;
  };
  const get = (): Value => set(nodeExport(file, exportName));
  defineOwnProperty(globalObject, key, accessorDescriptor(get, set, PropertyFlag.Configurable));
}

/** The global `require`, unless it is the one that classic scripts are given. */
export function programsOwnRequire(): Value {
  const value = getGlobalSlowly('require', false);
  return value === (loadedFiles['./commonjs'] as Dynamic | undefined)?.scriptRequire ? undefined : value;
}

function consoleMethod(name: string): Value {
  return (nodeExport('console', 'globalMethods') as Dynamic)[name];
}

function hasPercentSign(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (charCodeOf(text, index) === PERCENT_SIGN) return true;
  return false;
}

/** Undefined for a value that takes more than a conversion to show. */
function plainTextOf(value: Value): string | undefined {
  if (isObject(value) || isSymbol(value)) return undefined;
  if (isNumber(value)) return value === 0 && 1 / value < 0 ? '-0' : numberToString(value);
  return isBigInt(value) ? `${toString(value)}n` : toString(value);
}

function addConsoleMethod(name: string, method: Value): void {
  setFunctionName(method as JSObject, name);
  defineValue(consoleObject, name, method, PropertyFlag.Plain);
}

function forwardingTo(name: string): Value {
  return (): Value => callForwarding(consoleMethod(name), undefined, undefined);
}

const directMethods = {
  log(): Value {
    isConsoleDiverted ??= outputMayHaveColours();
    const count = argumentCount();
    const first = count > 1 ? argumentAt(0) : undefined;
    let line = isConsoleDiverted || (isString(first) && hasPercentSign(first)) ? undefined : '';
    for (let index = 0; index < count && line !== undefined; index++) {
      const text = plainTextOf(argumentAt(index));
      line = text === undefined || index === 0 ? text : `${line} ${text}`;
    }
    if (line === undefined) return callForwarding(consoleMethod('log'), undefined, undefined);
    return writeOutput(`${line}\n`);
  },
};

export function installNode(): void {
  addConsoleMethod('log', directMethods.log);
  for (let index = 0; index < CONSOLE_METHODS.length; index++) {
    addConsoleMethod(CONSOLE_METHODS[index], forwardingTo(CONSOLE_METHODS[index]));
  }
  const getConsoleClass = (): Value => nodeExport('console/class', 'Console');
  defineOwnProperty(
    consoleObject,
    'Console',
    accessorDescriptor(getConsoleClass, undefined, PropertyFlag.Enumerable | PropertyFlag.Configurable),
  );
  defineTag(consoleObject, 'console');
  defineGlobal('console', consoleObject);
  setModuleProviders(
    (id: string) => call(nodeExport('commonjs', 'exportsOf'), undefined, undefined, id),
    (id: string) => call(nodeExport('commonjs', 'commonJsNamesOf'), undefined, undefined, id),
  );
  defineGlobal('global', globalObject);
  defineLazyGlobal('require', 'commonjs', 'scriptRequire');
  for (let row = 0; row < LAZY_GLOBALS.length; row++) {
    const names = LAZY_GLOBALS[row];
    for (let index = 1; index < names.length; index++) defineLazyGlobal(names[index], names[0], names[index]);
  }
}
