/** What is known of a function before it is lowered. */
import type * as t from '@babel/types';
import { FunctionFlag } from './ir';
import type { FunctionTemplate, Source } from './ir';
import { functionNodeOf } from './lower/function';
import { staticPrefixEnd } from './lower/positions';
import { NO_ROW } from './quick/skipped';
import { CodeKind } from './scopes/scope';
import type { FunctionCode } from './scopes/scope';
import { parametersOf } from './syntax';

export interface Outline extends Pick<
  FunctionTemplate,
  'name' | 'flags' | 'length' | 'expectedProperties' | 'start' | 'end'
> {
  /** The id of its scope. */
  readonly id: number;
  readonly path: string;
}

function kindFlags(code: FunctionCode): number {
  switch (code.kind) {
    case CodeKind.Function:
      return code.isAsync || code.isGenerator ? 0 : FunctionFlag.BaseConstructor;
    case CodeKind.Arrow:
      return FunctionFlag.Arrow;
    case CodeKind.BaseConstructor:
      return FunctionFlag.Class | FunctionFlag.BaseConstructor;
    case CodeKind.DerivedConstructor:
      return FunctionFlag.Class | FunctionFlag.SelfConstructor;
    default:
      return code.isTopLevel ? FunctionFlag.TopLevel : 0;
  }
}

export function flagsOf(code: FunctionCode): number {
  const strict = code.scope.isStrict ? FunctionFlag.Strict : 0;
  return (
    kindFlags(code) | strict | (code.isAsync ? FunctionFlag.Async : 0) | (code.isGenerator ? FunctionFlag.Generator : 0)
  );
}

/** A function's `length`. In the library, TypeScript's optional parameters count as having a default. */
export function lengthOf(code: FunctionCode, stopsAtOptional: boolean): number {
  const node = functionNodeOf(code);
  const parameters = node === undefined ? [] : parametersOf(node);
  const first = parameters.findIndex(
    (parameter) =>
      parameter.type === 'AssignmentPattern' ||
      parameter.type === 'RestElement' ||
      (stopsAtOptional && parameter.type === 'Identifier' && parameter.optional),
  );
  return first < 0 ? parameters.length : first;
}

function pathOf({ node, outer, assignedPath }: FunctionCode, name: string): string {
  if (node.type !== 'ClassMethod' && node.type !== 'ClassPrivateMethod') return assignedPath;
  const { className } = outer!;
  return className && name !== '' && node.kind === 'method' ? `${className}.${name}` : '';
}

export function outlineOf(code: FunctionCode, name: string, { text }: Source): Outline {
  const flags = flagsOf(code);
  const { start, end } = flags & FunctionFlag.Class ? code.outer! : code.scope;
  const isStatic = code.kind === CodeKind.Method && (code.node as t.ClassMethod).static;
  return {
    id: code.scope.id,
    flags,
    length: code.row === NO_ROW ? lengthOf(code, false) : code.length,
    expectedProperties: code.assignedProperties?.size ?? 0,
    start: isStatic ? staticPrefixEnd(text, start) : start,
    end,
    name,
    path: pathOf(code, name),
  };
}
