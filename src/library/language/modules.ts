/** `import()` and `import.meta`, and the ways in which a module is started. */
import {
  enqueueJob,
  type JSPromise,
  markHandled,
  newPromise,
  PromiseState,
  rejectPromise,
  resolvePromise,
  whenSettled,
} from '../builtins/control';
import {
  append,
  createDataProperty,
  createObject,
  describe,
  type Dynamic,
  enumerableOwnKeys,
  errorPrototypeNamed,
  getProperty,
  hostItem,
  moduleNamespace,
  newDictionary,
  newError,
  SyntaxErrorPrototype,
  throwTypeError,
  toPropertyKey,
  toString,
} from '../core';
import { type int, isObject, isString, type Value } from '../intrinsics';
import { type JSObject, type Vector } from '../layout.generated';
import { evaluateModuleRecord } from './module-evaluation';
import { instantiateLinkedModules, moduleAt, type ModuleRecord, ModuleStatus } from './module-records';

/** Loads and links a graph, and gives the index of its root. */
declare function linkImportedModule(specifier: string, type: Value, referrer: string | undefined): int;
/** Values with a row of name and value for each property. */
declare function listImportMeta(index: int): Vector;

interface DynamicImport {
  readonly specifier: string;
  readonly type: Value;
  readonly referrer: string;
  readonly promise: JSPromise;
}

let unsettledEntryCount = 0;
let hasEntryJustFailed = false;

export function importMeta(index: int): JSObject {
  const module = moduleAt(index);
  if (module.meta !== undefined) return module.meta;
  const meta = createObject(null);
  const rows = listImportMeta(index);
  for (let i = 0; i < rows.$capacity; i++) {
    const row = hostItem<Vector>(rows, i);
    createDataProperty(meta, toPropertyKey(hostItem(row, 0)), hostItem(row, 1));
  }
  return (module.meta = meta);
}

/** The `type` attribute in the second argument of `import()`. */
function importTypeOf(options: Value): Value {
  if (options === undefined) return undefined;
  if (!isObject(options)) throwTypeError('The second argument of import() must be an object');
  let attributes = (options as Dynamic).with;
  // The older spelling, which Node 20 takes too.
  if (attributes === undefined) attributes = (options as Dynamic).assert;
  if (attributes === undefined) return undefined;
  if (!isObject(attributes)) throwTypeError("The 'with' option must be an object");
  const keys = enumerableOwnKeys(attributes);
  const values: Value[] = [];
  for (let i = 0; i < keys.length; i++) append(values, getProperty(attributes, keys[i]));
  for (let i = 0; i < keys.length; i++) {
    if (!isString(values[i])) throwTypeError('Import attribute value must be a string');
    if (keys[i] === 'type') continue;
    const message = `Import attribute "${describe(keys[i])}" with value "${values[i] as string}" is not supported`;
    throwModuleError('TypeError', 'ERR_IMPORT_ATTRIBUTE_UNSUPPORTED', message);
  }
  return keys.length > 0 ? values[0] : undefined;
}

export function importDynamically(specifier: Value, options: Value, referrer: string): JSPromise {
  const promise = newPromise();
  try {
    // Loading waits for a job, so that it cannot start in the middle of another graph's evaluation.
    enqueueJob(loadDynamicImport, { specifier: toString(specifier), type: importTypeOf(options), referrer, promise });
  } catch (error) {
    rejectPromise(promise, error);
  }
  return promise;
}

function loadDynamicImport({ specifier, type, referrer, promise }: DynamicImport): void {
  try {
    resolveWithNamespace(linkImportedModule(specifier, type, referrer), promise);
  } catch (error) {
    rejectPromise(promise, error);
  }
}

/** An error with one of Node's codes. */
export function throwModuleError(constructorName: string, code: string, message: string): never {
  const error = newError(errorPrototypeNamed(constructorName), message);
  createDataProperty(error, 'code', code);
  throw error;
}

/** Its trace is the place in the imported file, which has no frame. */
export function throwModuleSyntaxError(message: string, traceLine: string): never {
  const error = newError(SyntaxErrorPrototype, message) as Dynamic;
  error.stack = `SyntaxError: ${message}${traceLine}`;
  throw error;
}

function runLinkedModule(index: int): JSPromise {
  instantiateLinkedModules();
  return evaluateModuleRecord(moduleAt(index));
}

function resolveWithNamespace(index: int, promise: JSPromise): void {
  whenSettled(runLinkedModule(index), finishImport, { index, promise });
}

function finishImport(pending: { index: int; promise: JSPromise }, error: Value, isRejected: boolean): void {
  if (isRejected) rejectPromise(pending.promise, error);
  else resolvePromise(pending.promise, moduleNamespace(pending.index));
}

/** Runs a linked module, and gives a promise of its namespace. */
export function importLinkedModule(index: int): JSPromise {
  const promise = newPromise();
  resolveWithNamespace(index, promise);
  return promise;
}

/** Runs a linked module as a program. Its failure is an uncaught exception, thrown by a job. */
export function runEntryModule(index: int): void {
  unsettledEntryCount++;
  whenSettled(runLinkedModule(index), finishEntryModule, undefined);
}

function finishEntryModule(_: undefined, error: Value, isRejected: boolean): void {
  unsettledEntryCount--;
  hasEntryJustFailed = isRejected;
  if (isRejected) throw error;
}

/** Whether the exception that has just come out of a job is an entry module's. Tells so only once. */
export function takeEntryFailure(): boolean {
  const hasFailed = hasEntryJustFailed;
  hasEntryJustFailed = false;
  return hasFailed;
}

export function hasUnsettledEntryModule(): boolean {
  return unsettledEntryCount > 0;
}

/** `require` of an ES module: runs it at once and gives its namespace. */
export function requireModule(specifier: string, referrer: string | undefined): JSObject {
  const index = linkImportedModule(specifier, undefined, referrer);
  instantiateLinkedModules();
  const module = moduleAt(index);
  checkSynchronous(module, module.id, newDictionary(null) as Dynamic);
  const promise = evaluateModuleRecord(module);
  markHandled(promise);
  if (promise.$$promiseState === PromiseState.Rejected) throw promise.$$promiseResult;
  return moduleNamespace(index);
}

function checkSynchronous(module: ModuleRecord, rootId: string, seen: Dynamic): void {
  if (seen[module.index] || module.status === ModuleStatus.Evaluated) return;
  seen[module.index] = true;
  if (module.hasAwait) {
    const message = 'require() cannot be used on an ESM graph with top-level await. Use import() instead.';
    throwModuleError(
      'Error',
      'ERR_REQUIRE_ASYNC_MODULE',
      `${message}\n  Requiring ${rootId}\n  Awaiting in ${module.id}`,
    );
  }
  if (module.status === ModuleStatus.Evaluating)
    throwModuleError('Error', 'ERR_REQUIRE_CYCLE_MODULE', `Cannot require() ES Module ${rootId} in a cycle.`);
  for (let i = 0; i < module.dependencies.length; i++) checkSynchronous(moduleAt(module.dependencies[i]), rootId, seen);
}
