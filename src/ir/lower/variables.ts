/** Scopes and bindings: SSA values, or values in a chain of cells for those that closures capture. */
import { HOLE, NONE, UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import type { LinkedImport } from '../modules';
import { Op, VariableAccess, variableAccess } from '../ops';
import { BindingKind, Hidden, isReady } from '../scopes/scope';
import type { Binding, Scope } from '../scopes/scope';
import type { Lowering } from './context';

const PARENT_LINK = variableAccess(0, VariableAccess.AssignedOnce | VariableAccess.Initialised);
const THIS_BEFORE_SUPER =
  "Must call super constructor in derived class before accessing 'this' or returning from derived constructor";

/** The nearest scope that has a cell, starting with this one. */
export function scopeWithCell(start: Scope | undefined): Scope | undefined {
  let scope = start;
  while (scope !== undefined && scope.size === 0) scope = scope.parent;
  return scope;
}

/** The cell of a scope that has one. */
export function cellOf(cx: Lowering, target: Scope): Operand {
  if (target.owner === cx.code) return cx.builder.read(target.local);
  let cell = cx.outerCell;
  for (let scope = scopeWithCell(cx.code.outer)!; scope !== target; scope = scopeWithCell(scope.parent)!) {
    cell = cx.builder.emit(Op.loadVariable, [cell, NONE], PARENT_LINK);
  }
  return cell;
}

function nearestCell(cx: Lowering, start: Scope | undefined): Operand {
  const scope = scopeWithCell(start);
  return scope === undefined ? NONE : cellOf(cx, scope);
}

/** The cell that a closure made here gets, or none. */
export function currentCell(cx: Lowering): Operand {
  return nearestCell(cx, cx.scope);
}

function newCell(cx: Lowering, scope: Scope): Operand {
  return cx.builder.optional(cx.call('newScope', nearestCell(cx, scope.parent), cx.builder.int32(scope.size)));
}

/** Makes a scope the current one, with nothing in it initialised. */
export function enterScope(cx: Lowering, scope: Scope): void {
  const { builder } = cx;
  if (scope.size > 0) scope.local = builder.declare(newCell(cx, scope), scope.isOfForLoop);
  for (const binding of scope.bindings.values()) {
    if (binding.isCaptured || binding.isGlobal) continue;
    binding.local = builder.declare(binding.kind === BindingKind.Var ? UNDEFINED : HOLE, binding.stores > 1);
  }
  cx.scope = scope;
  if (scope.object !== undefined && !scope.isWith) initialiseBinding(cx, scope.object, cx.call('newEvalVariables'));
}

/** Emits code within a scope, if there is one, and releases the locals that it declares. */
export function inScope<T>(cx: Lowering, scope: Scope | undefined, emit: () => T): T {
  const { builder, scope: outer } = cx;
  const { localCount } = builder;
  if (scope !== undefined) enterScope(cx, scope);
  const result = emit();
  cx.scope = outer;
  builder.localCount = localCount;
  return result;
}

/** Gives the next iteration of a `for` loop variables of its own, if a closure could tell the difference. */
export function renewScope(cx: Lowering, scope: Scope): void {
  const captured = [...scope.bindings.values()].filter(({ isCaptured }) => isCaptured);
  if (!captured.some(({ stores }) => stores > 1)) return;
  const values = captured.map((binding) => loadCaptured(cx, binding, true));
  cx.builder.write(scope.local, newCell(cx, scope));
  captured.forEach((binding, i) => initialiseBinding(cx, binding, values[i]));
}

function accessOf(binding: Binding, isInitialised: boolean): number {
  const once = binding.stores <= 1 ? VariableAccess.AssignedOnce : 0;
  return variableAccess(binding.index, once | (isInitialised ? VariableAccess.Initialised : 0));
}

/** The library's closures outlive the build, and what was learnt of their variables does not. */
function propertyOf(cx: Lowering, { isUntracked, scope, index }: Binding): Operand {
  return isUntracked || scope.variables === undefined ? NONE : cx.builder.property(scope.variables.at(scope.id, index));
}

function loadCaptured(cx: Lowering, binding: Binding, isInitialised: boolean): Operand {
  const operands = [cellOf(cx, binding.scope), propertyOf(cx, binding)];
  return cx.builder.emit(Op.loadVariable, operands, accessOf(binding, isInitialised));
}

/** What a binding holds, which may be the hole. */
export function peekBinding(cx: Lowering, binding: Binding): Operand {
  return binding.isCaptured ? loadCaptured(cx, binding, false) : cx.builder.read(binding.local);
}

/** Reads a binding at the builder's position. */
export function loadBinding(cx: Lowering, binding: Binding): Operand {
  const { builder } = cx;
  if (binding.target !== undefined) return loadImport(cx, binding, binding.target);
  if (binding.isCaptured && isReady(binding, cx.code, builder.position)) return loadCaptured(cx, binding, true);
  const value = peekBinding(cx, binding);
  if (!binding.isCaptured && !builder.mayBeHole(value)) return value;
  return binding.kind === BindingKind.Var ? undefinedIfHole(cx, value) : checkInitialised(cx, binding.name, value);
}

/** An import holds a namespace, or the scope of the module that exports it, whose variable is read like any other. */
function loadImport(cx: Lowering, binding: Binding, { variable, identity, link }: LinkedImport): Operand {
  const held = binding.isCaptured ? loadCaptured(cx, binding, true) : cx.builder.read(binding.local);
  if (variable === undefined) return held;
  const property = identity === undefined ? NONE : cx.builder.constant({ kind: 'property', identity, link });
  const access = variableAccess(variable.index, variable.isAssignedOnce ? VariableAccess.AssignedOnce : 0);
  const value = cx.builder.emit(Op.loadVariable, [held, property], access);
  return variable.isVar ? undefinedIfHole(cx, value) : checkInitialised(cx, binding.name, value);
}

function undefinedIfHole(cx: Lowering, value: Operand): Operand {
  return cx.choose(
    (yes, no) => cx.builder.test(Op.isHole, [value], yes, no),
    () => UNDEFINED,
    () => value,
  );
}

/** Throws if the value is the hole. */
export function checkInitialised(cx: Lowering, name: string, value: Operand): Operand {
  const message = name === Hidden.This ? THIS_BEFORE_SUPER : `Cannot access '${name}' before initialization`;
  const fail = (): void => cx.raise('throwReferenceError', cx.builder.string(message));
  if (value === HOLE) fail();
  else cx.when((yes, no) => cx.builder.test(Op.isHole, [value], yes, no), fail);
  return value;
}

export function loadHidden(cx: Lowering, scope: Scope, name: string): Operand {
  return loadBinding(cx, scope.bindings.get(name)!);
}

export function loadThis(cx: Lowering): Operand {
  return loadHidden(cx, cx.code.receiver.scope, Hidden.This);
}

/** Stores to a binding with no checks. */
export function initialiseBinding(cx: Lowering, binding: Binding, value: Operand): void {
  const { builder, dialect } = cx;
  if (binding.isCaptured) {
    builder.emit(
      Op.storeVariable,
      [cellOf(cx, binding.scope), propertyOf(cx, binding), value],
      accessOf(binding, false),
    );
  } else if (!binding.isGlobal) {
    builder.write(binding.local, value);
  } else if (dialect !== undefined) {
    dialect.store(cx, binding.name, value);
  } else {
    cx.call('initialiseGlobalLexical', builder.string(binding.name), value);
  }
}

/** Stores to a hidden binding of the current scope, if any code needs it. */
export function initialiseHidden(cx: Lowering, name: string, value: () => Operand): void {
  const binding = cx.scope.bindings.get(name);
  if (binding !== undefined) initialiseBinding(cx, binding, value());
}

export function assignBinding(cx: Lowering, binding: Binding, value: Operand): void {
  const { kind } = binding;
  if (kind !== BindingKind.Var && kind !== BindingKind.Import) loadBinding(cx, binding);
  if (kind <= BindingKind.Let) initialiseBinding(cx, binding, value);
  else if (kind !== BindingKind.Self || cx.scope.isStrict) {
    cx.raise('throwTypeError', cx.builder.string('Assignment to constant variable.'));
  }
}
