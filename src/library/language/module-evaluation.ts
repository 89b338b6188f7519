/** The order in which modules run, top-level `await` included: https://tc39.es/ecma262/#sec-moduleevaluation */
import {
  type JSPromise,
  markHandled,
  newPromise,
  rejectPromise,
  resolvePromise,
  whenSettled,
} from '../builtins/control';
import { parseJson } from '../builtins/text';
import {
  append,
  ErrorPrototype,
  getProperty,
  hasOwnProperty,
  isCompiledModule,
  newError,
  setArrayLength,
  setValueAt,
  showRequiredKeys,
  throwTypeError,
  toObject,
  toPropertyKey,
} from '../core';
import { type int, resume, type Value } from '../intrinsics';
import { moduleAt, type ModuleRecord, ModuleStatus } from './module-records';

/** The state of one depth-first walk. */
interface Walk {
  /** The modules whose cycle is still open. */
  readonly stack: ModuleRecord[];
  nextIndex: int;
}

let lastAsyncOrder = 0;
let provideModule: ((id: string) => Value) | undefined = undefined;
let provideCommonJsNames: ((id: string) => Value) | undefined = undefined;

/** The first gives a synthetic module's default export, whose properties are its other exports. */
export function setModuleProviders(exportsOf: (id: string) => Value, namesOf: (id: string) => Value): void {
  provideModule = exportsOf;
  provideCommonJsNames = namesOf;
}

/** An object with the `require`, `module` and so on of a TypeScript module, or undefined if it is to have none. */
export function commonJsNamesOf(index: int): Value {
  return provideCommonJsNames?.(moduleAt(index).id);
}

export function evaluateModuleRecord(module: ModuleRecord): JSPromise {
  const root = module.cycleRoot ?? module;
  if (root.promise !== undefined) return root.promise;
  const promise = newPromise();
  root.promise = promise;
  const walk: Walk = { stack: [], nextIndex: 0 };
  try {
    visitModule(root, walk);
    if (root.status === ModuleStatus.Evaluated) resolvePromise(promise, undefined);
  } catch (error) {
    failWalk(walk, promise, error);
  } finally {
    if (root.status === ModuleStatus.Evaluating) failTerminatedWalk(walk, promise);
  }
  return promise;
}

function failWalk({ stack }: Walk, promise: JSPromise, error: Value): void {
  for (let i = 0; i < stack.length; i++) markFailed(stack[i], error);
  rejectPromise(promise, error);
}

/** The host reports the termination. The error is for whoever imports one of these modules later. */
function failTerminatedWalk(walk: Walk, promise: JSPromise): void {
  markHandled(promise);
  failWalk(walk, promise, newError(ErrorPrototype, 'The module was stopped before it had run to its end'));
}

function markFailed(module: ModuleRecord, error: Value): void {
  module.status = ModuleStatus.Evaluated;
  module.asyncOrder = 0;
  module.hasFailed = true;
  module.error = error;
}

function visitModule(module: ModuleRecord, walk: Walk): void {
  if (module.hasFailed) throw module.error;
  if (module.status !== ModuleStatus.Linked) return;
  const index = walk.nextIndex++;
  const depth = walk.stack.length;
  module.status = ModuleStatus.Evaluating;
  module.ancestorIndex = index;
  append(walk.stack, module);
  for (let i = 0; i < module.dependencies.length; i++) visitDependency(module, moduleAt(module.dependencies[i]), walk);

  if (module.pendingDependencies > 0 || module.hasAwait) module.asyncOrder = ++lastAsyncOrder;
  if (module.pendingDependencies === 0) executeModule(module);

  if (module.ancestorIndex !== index) return;
  for (let i = depth; i < walk.stack.length; i++) {
    const member = walk.stack[i];
    member.status = member.asyncOrder > 0 ? ModuleStatus.EvaluatingAsync : ModuleStatus.Evaluated;
    member.cycleRoot = module;
  }
  setArrayLength(walk.stack, depth);
}

function visitDependency(module: ModuleRecord, dependency: ModuleRecord, walk: Walk): void {
  visitModule(dependency, walk);
  if (dependency.status !== ModuleStatus.Evaluating) {
    dependency = dependency.cycleRoot!;
    if (dependency.hasFailed) throw dependency.error;
  } else if (dependency.ancestorIndex < module.ancestorIndex) {
    module.ancestorIndex = dependency.ancestorIndex;
  }
  if (dependency.asyncOrder > 0) {
    module.pendingDependencies++;
    append(dependency.asyncParents, module);
  }
}

function executeModule(module: ModuleRecord): void {
  const frame = module.frame;
  if (frame === undefined) return executeSyntheticModule(module);
  module.frame = undefined;
  const result = resume(frame, undefined);
  if (module.hasAwait) whenSettled(result as JSPromise, finishAsyncModule, module);
}

function executeSyntheticModule(module: ModuleRecord): void {
  let value: Value;
  if (module.jsonText !== undefined) value = parseJson(module.jsonText);
  else if (provideModule !== undefined) value = provideModule(module.id);
  else throwTypeError(`Nothing provides the module '${module.id}'`);
  const { exportNames: names, isRequired } = module;
  const hasOwnDefault = isRequired && isCompiledModule(value) && 'default' in (value as object);
  for (let i = 0; i < names.length; i++) {
    const exported = names[i] === 'default' && !hasOwnDefault ? value : namedExportOf(value, names[i], isRequired);
    setValueAt(module.scope!, (i + 1) | 0, exported);
  }
  if (!isRequired) return;
  module.required = value;
  if (module.namespace !== undefined) showRequiredKeys(module);
}

/** The names are guesses from a glance at the text, so one that cannot be read must not spoil the others. */
function namedExportOf(exports: Value, name: string, mayBeInherited: boolean): Value {
  try {
    const object = toObject(exports);
    const key = toPropertyKey(name);
    return mayBeInherited || hasOwnProperty(object, key) ? getProperty(object, key) : undefined;
  } catch {
    return undefined;
  }
}

function finishAsyncModule(module: ModuleRecord, error: Value, isRejected: boolean): void {
  if (isRejected) return failAsyncModule(module, error);
  if (module.status === ModuleStatus.Evaluated) return;
  completeAsyncModule(module);
  const ready: ModuleRecord[] = [];
  gatherReadyAncestors(module, ready);
  for (let i = 0; i < ready.length; i++) {
    const ancestor = ready[i];
    if (ancestor.status === ModuleStatus.Evaluated) continue;
    try {
      executeModule(ancestor);
      if (!ancestor.hasAwait) completeAsyncModule(ancestor);
    } catch (thrown) {
      failAsyncModule(ancestor, thrown);
    }
  }
}

function completeAsyncModule(module: ModuleRecord): void {
  module.status = ModuleStatus.Evaluated;
  module.asyncOrder = 0;
  if (module.promise !== undefined) resolvePromise(module.promise, undefined);
}

function failAsyncModule(module: ModuleRecord, error: Value): void {
  if (module.status === ModuleStatus.Evaluated) return;
  markFailed(module, error);
  if (module.promise !== undefined) rejectPromise(module.promise, error);
  for (let i = 0; i < module.asyncParents.length; i++) failAsyncModule(module.asyncParents[i], error);
}

/** Keeps `ready` sorted by the order in which its modules began to wait. */
function gatherReadyAncestors(module: ModuleRecord, ready: ModuleRecord[]): void {
  for (let i = 0; i < module.asyncParents.length; i++) {
    const parent = module.asyncParents[i];
    if (parent.hasFailed || parent.cycleRoot!.hasFailed || --parent.pendingDependencies > 0) continue;
    let place = ready.length;
    append(ready, parent);
    for (; place > 0 && ready[place - 1].asyncOrder > parent.asyncOrder; place--) ready[place] = ready[place - 1];
    ready[place] = parent;
    if (!parent.hasAwait) gatherReadyAncestors(parent, ready);
  }
}
