/**
 * The guest's half of each module: https://tc39.es/ecma262/#sec-cyclic-module-records
 *
 * The host loads a graph and resolves its names, and numbers its modules in the order in which it links them.
 */
import type { JSPromise } from '../builtins/control';
import { type AbstractModuleRecord, append, hostItem, moduleRecords } from '../core';
import { call, isUndefined, NONE, resume, type Value, type int } from '../intrinsics';
import type { FunctionInfo, JSObject, Vector } from '../layout.generated';
import { newClosure, newScope } from '../operators';

/** Values with one row for each module linked since the last call. See `ModuleColumn`. */
declare function takeLinkedModules(): Vector;

const enum ModuleColumn {
  Id,
  /** The FunctionInfo of the top level, or undefined for a synthetic module. */
  Code,
  HasAwait,
  Dependencies,
  /** Of a synthetic module. */
  ExportNames,
  /** Of a JSON module. */
  JsonText,
  IsRequired,
}

export const enum ModuleStatus {
  Linked,
  Evaluating,
  EvaluatingAsync,
  Evaluated,
}

export interface ModuleRecord extends AbstractModuleRecord {
  readonly id: string;
  readonly hasAwait: boolean;
  readonly dependencies: int[];
  readonly exportNames: string[];
  readonly jsonText: string | undefined;
  /** It is synthetic, and its importers see it as TypeScript that is compiled to CommonJS would. */
  readonly isRequired: boolean;
  /** The suspended top level. A synthetic module has none. */
  frame: Vector | undefined;
  meta: JSObject | undefined;
  status: ModuleStatus;
  hasFailed: boolean;
  error: Value;
  /** The lowest index in the depth-first walk that it reaches. */
  ancestorIndex: int;
  cycleRoot: ModuleRecord | undefined;
  /** From 1 up while it waits for, or is in, an `await`. Otherwise 0. */
  asyncOrder: int;
  pendingDependencies: int;
  readonly asyncParents: ModuleRecord[];
  /** Made when it is the root of an evaluation. */
  promise: JSPromise | undefined;
}

export function moduleAt(index: int): ModuleRecord {
  return moduleRecords[index] as ModuleRecord;
}

function hostList<T>(values: Vector): T[] {
  const list: T[] = [];
  for (let i = 0; i < values.$capacity; i++) append(list, hostItem(values, i));
  return list;
}

function newModuleRecord(row: Vector): ModuleRecord {
  return {
    index: moduleRecords.length,
    id: hostItem(row, ModuleColumn.Id),
    hasAwait: hostItem(row, ModuleColumn.HasAwait),
    dependencies: hostList(hostItem(row, ModuleColumn.Dependencies)),
    exportNames: hostList(hostItem(row, ModuleColumn.ExportNames)),
    jsonText: hostItem(row, ModuleColumn.JsonText),
    isRequired: hostItem(row, ModuleColumn.IsRequired),
    required: undefined,
    frame: undefined,
    scope: undefined,
    namespace: undefined,
    meta: undefined,
    status: ModuleStatus.Linked,
    hasFailed: false,
    error: undefined,
    ancestorIndex: 0,
    cycleRoot: undefined,
    asyncOrder: 0,
    pendingDependencies: 0,
    asyncParents: [],
    promise: undefined,
  };
}

/**
 * Makes the scopes of the modules that the host has just linked. A top level suspends twice before its body: once
 * its scope and functions exist, and again once it has fetched the scopes that it imports from.
 */
export function instantiateLinkedModules(): void {
  const rows = takeLinkedModules();
  const first = moduleRecords.length;
  for (let i = 0; i < rows.$capacity; i++) append(moduleRecords, newModuleRecord(hostItem(rows, i)));
  for (let i = first; i < moduleRecords.length; i++) {
    const module = moduleAt(i);
    const code = hostItem<FunctionInfo | undefined>(hostItem(rows, i - first), ModuleColumn.Code);
    if (isUndefined(code)) module.scope = newScope(NONE, (module.exportNames.length + 1) | 0);
    else call(newClosure(code, NONE), undefined, undefined);
  }
  for (let i = first; i < moduleRecords.length; i++) {
    const frame = moduleAt(i).frame;
    if (frame !== undefined) resume(frame, undefined);
  }
}

export function attachModuleCode(index: int, frame: Vector, scope: Vector): void {
  const module = moduleAt(index);
  module.frame = frame;
  module.scope = scope;
}
