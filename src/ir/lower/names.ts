/** Identifiers: bindings, globals, and the objects of `with` and `eval` that may come before either. */
import type * as t from '@babel/types';
import { FALSE, UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { lookUp } from '../scopes/scope';
import type { Binding } from '../scopes/scope';
import { TypeSet } from './context';
import type { Lowering } from './context';
import { hidesRequire, loadCommonJsName, mayBeCommonJsName } from './modules';
import type { Reference } from './references';
import { assignBinding, loadBinding } from './variables';

/** `typeof` lets a global be missing. */
export type GlobalLoad = 'getGlobal' | 'getGlobalOrUndefined';

function loadResolved(cx: Lowering, name: string, binding: Binding | undefined, globalLoad: GlobalLoad): Operand {
  if (binding !== undefined) return loadBinding(cx, binding);
  // No script can redefine these three.
  if (name === 'undefined') return UNDEFINED;
  if (name === 'NaN' || name === 'Infinity') return cx.builder.float64(Number(name));
  if (cx.dialect !== undefined) return cx.dialect.load(cx, name);
  const isHidden = name === 'require' && globalLoad === 'getGlobalOrUndefined' && hidesRequire(cx);
  const loadGlobal = (): Operand =>
    isHidden ? cx.call('programsOwnRequire') : cx.call(globalLoad, cx.builder.string(name));
  return mayBeCommonJsName(cx, name) ? loadCommonJsName(cx, name, loadGlobal) : loadGlobal();
}

function storeResolved(cx: Lowering, name: string, binding: Binding | undefined, value: Operand): void {
  if (binding !== undefined) assignBinding(cx, binding, value);
  else if (cx.dialect !== undefined) cx.dialect.store(cx, name, value);
  else cx.call('setGlobal', cx.builder.string(name), value, cx.strict);
}

/** Whether a name is certain to mean a global, or a top-level name of the library. */
export function isGlobalName(cx: Lowering, name: string): boolean {
  const objects: Binding[] = [];
  return lookUp(cx.scope, name, objects) === undefined && objects.length === 0;
}

/** Gives the first of the objects that has the name, and the `this` for calling it. Both are undefined if none has. */
function findHolder(cx: Lowering, name: string, objects: readonly Binding[]): Operand[] {
  const { builder } = cx;
  const end = builder.label();
  for (const binding of objects) {
    const { isWith } = binding.scope;
    const object = loadBinding(cx, binding);
    cx.when(
      (yes, no) => cx.test(isWith ? 'isVisibleThroughWith' : 'hasIn', [builder.string(name), object], yes, no),
      () => builder.jump(end, object, isWith ? object : UNDEFINED),
    );
  }
  builder.jump(end, UNDEFINED, UNDEFINED);
  return builder.bind(end);
}

export interface NameReference extends Reference {
  remove(): Operand;
}

export function nameReference(cx: Lowering, node: t.Identifier, globalLoad: GlobalLoad = 'getGlobal'): NameReference {
  const { name } = node;
  const objects: Binding[] = [];
  const binding = lookUp(cx.scope, name, objects);
  const resolved: NameReference = {
    thisValue: UNDEFINED,
    load: () => loadResolved(cx.at(node), name, binding, globalLoad),
    store: (value) => storeResolved(cx.at(node), name, binding, value),
    remove: () => (binding === undefined ? cx.call('deleteGlobal', cx.builder.string(name)) : FALSE),
  };
  if (objects.length === 0) return resolved;

  const key = cx.builder.string(name);
  const [holder, thisValue] = findHolder(cx.at(node), name, objects);
  const either = (inHolder: () => Operand, otherwise: () => Operand): Operand =>
    cx.at(node).choose((yes, no) => cx.testType(holder, TypeSet.Object, yes, no), inHolder, otherwise);
  return {
    thisValue,
    load: () => either(() => cx.call('getObjectBinding', holder, key, cx.strict), resolved.load),
    store: (value) =>
      void either(
        () => cx.call('setObjectBinding', holder, key, value, cx.strict),
        () => (resolved.store(value), UNDEFINED),
      ),
    remove: () => either(() => cx.call('deleteKeyed', holder, key, FALSE), resolved.remove),
  };
}

export function loadName(cx: Lowering, node: t.Identifier, globalLoad: GlobalLoad = 'getGlobal'): Operand {
  const objects: Binding[] = [];
  const binding = lookUp(cx.scope, node.name, objects);
  if (objects.length > 0) return nameReference(cx, node, globalLoad).load();
  return loadResolved(cx.at(node), node.name, binding, globalLoad);
}
