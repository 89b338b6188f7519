/** https://tc39.es/ecma262/#sec-module-namespace-exotic-objects */
import { HOLE, type int, isHole, isObject, type Key, type Value } from '../intrinsics';
import { type JSObject, Kind, type Vector } from '../layout.generated';
import { getProperty } from './access';
import { toString } from './conversions';
import { createObjectOfKind, newDictionary } from './creation';
import { defineValue } from './define';
import { append } from './elements';
import { throwReferenceError } from './errors';
import { enumerableOwnKeys, toPropertyKey } from './keys';
import { type AbstractModuleRecord, moduleRecords, moduleScope } from './modules';
import { createDataProperty, preventExtensions } from './objects';
import { toStringTagSymbol } from './realm';
import { valueAt } from './storage';
import type { Dynamic } from './types';
import { hostItem } from './vectors';

/** Values with a row for each export. See `ExportColumn`. */
declare function listModuleExports(index: int): Vector;

const enum ExportColumn {
  Name,
  Module,
  /** The place in that module's scope, or undefined for its namespace. */
  ScopeIndex,
  IsVar,
}

interface Namespace extends JSObject {
  $$exportKeys: Key[];
  /** A dictionary of Exports. */
  $$exports: JSObject;
}

interface Export {
  readonly module: int;
  readonly scopeIndex: int | undefined;
  readonly isVar: boolean | undefined;
  /** The CommonJS exports that have it, in place of a scope. */
  readonly holder: JSObject | undefined;
}

export function moduleNamespace(index: int): JSObject {
  const module = moduleRecords[index];
  if (module.namespace !== undefined) return module.namespace;
  module.namespace = createNamespace(listModuleExports(index));
  showRequiredKeys(module);
  return module.namespace;
}

/** Whether CommonJS exports say that they were compiled from an ES module. */
export function isCompiledModule(exports: Value): boolean {
  return isObject(exports) && !!(exports as Dynamic).__esModule;
}

/** After TypeScript's compiler, `import * as` has every key of the exports, and those are known only once they have run. */
export function showRequiredKeys(module: AbstractModuleRecord): void {
  const holder = module.required;
  if (!isObject(holder)) return;
  const namespace = module.namespace as Namespace;
  const ownKeys = enumerableOwnKeys(holder);
  const keys: Key[] = [];
  const entry: Export = { module: module.index, scopeIndex: undefined, isVar: undefined, holder };
  for (let i = 0; i < ownKeys.length; i++) {
    if (ownKeys[i] === 'default') continue;
    createDataProperty(namespace.$$exports, ownKeys[i], entry);
    append(keys, toString(ownKeys[i]));
  }
  if (!isCompiledModule(holder) || 'default' in (holder as object)) append(keys, 'default');
  namespace.$$exportKeys = keys;
}

function createNamespace(rows: Vector): JSObject {
  const keys: Key[] = [];
  const exports = newDictionary(null);
  for (let i = 0; i < rows.$capacity; i++) {
    const row = hostItem<Vector>(rows, i);
    const name = hostItem<string>(row, ExportColumn.Name);
    const entry: Export = {
      module: hostItem(row, ExportColumn.Module),
      scopeIndex: hostItem(row, ExportColumn.ScopeIndex),
      isVar: hostItem(row, ExportColumn.IsVar),
      holder: undefined,
    };
    append(keys, name);
    createDataProperty(exports, toPropertyKey(name), entry);
  }
  const namespace = createObjectOfKind<Namespace>(null, Kind.Namespace, 3);
  namespace.$$exportKeys = keys;
  namespace.$$exports = exports;
  defineValue(namespace, toStringTagSymbol, 'Module', 0);
  preventExtensions(namespace);
  return namespace;
}

/** The hole if there is no such export. */
export function namespaceGet(namespace: Namespace, key: Key): Value {
  const entry = getProperty(namespace.$$exports, key) as Export | undefined;
  if (entry === undefined) return HOLE;
  if (entry.holder !== undefined) return getProperty(entry.holder, key);
  if (entry.scopeIndex === undefined) return moduleNamespace(entry.module);
  const value = valueAt(moduleScope(entry.module), entry.scopeIndex | 0);
  if (!isHole(value)) return value;
  if (!entry.isVar) throwReferenceError(`Cannot access '${key as string}' before initialization`);
  return undefined;
}

export function namespaceHas(namespace: Namespace, key: Key): boolean {
  return getProperty(namespace.$$exports, key) !== undefined;
}

export function namespaceKeys(namespace: Namespace): Key[] {
  return namespace.$$exportKeys;
}
