/** Making function objects. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import type { FunctionCode } from '../scopes/scope';
import type { Lowering } from './context';
import { currentCell } from './variables';

/** A name that the source spells out, or a Key that is only known when the code runs. */
export type FunctionName = string | Operand;

export function functionInfo(cx: Lowering, code: FunctionCode, name: string): Operand {
  return cx.builder.constant({ kind: 'function', template: cx.source.templateFor(code, name) });
}

export function newClosure(cx: Lowering, code: FunctionCode, name: FunctionName, prefix?: 'get' | 'set'): Operand {
  const { builder } = cx;
  const knownName = typeof name !== 'string' ? '' : prefix ? `${prefix} ${name}` : name;
  const closure = builder.optional(cx.call('newClosure', functionInfo(cx, code, knownName), currentCell(cx)));
  if (typeof name !== 'string') cx.call('setFunctionName', closure, name, prefix ? builder.string(prefix) : UNDEFINED);
  return closure;
}

export function lowerClosure(cx: Lowering, node: t.Function, name: FunctionName): Operand {
  const { kind } = node as t.ObjectMethod;
  return newClosure(cx, cx.analysis.functions.get(node)!, name, kind === 'get' || kind === 'set' ? kind : undefined);
}

function pathOf(node: t.Node): string[] {
  if (node.type === 'Identifier') return node.name === 'prototype' ? [] : [node.name];
  return node.type === 'MemberExpression' && !node.computed ? [...pathOf(node.object), ...pathOf(node.property)] : [];
}

/** `A.prototype.b = function () {}` makes a function without a name, which stack traces call `A.b`. */
export function noteAssignedPath(cx: Lowering, target: t.MemberExpression, value: t.Node): void {
  if (value.type !== 'FunctionExpression' && value.type !== 'ArrowFunctionExpression') return;
  const path = pathOf(target);
  if (path.length > 0 && value.type === 'FunctionExpression' && value.id) path[path.length - 1] = value.id.name;
  cx.analysis.functions.get(value)!.assignedPath = path.join('.');
}
