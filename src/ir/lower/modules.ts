/**
 * A module's top level, which is lowered after the host has linked it. It suspends twice before its statements: once
 * its scope and functions exist, and again once each import holds the scope that it reads from.
 */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import { COMMONJS_NAMES } from '../commonjs';
import type { Operand } from '../ir';
import { OWN_LINK } from '../modules';
import { isTypeScript } from '../goals';
import { CodeKind, Hidden } from '../scopes/scope';
import { isTypeOnly } from '../syntax';
import { TypeSet } from './context';
import type { Lowering } from './context';
import { emitReturn } from './control';
import { lowerAsPromise, newFrame, suspend } from './coroutines';
import { lowerExpression, lowerNamed } from './expressions';
import { lowerPrologue } from './function';
import { lowerStatement, lowerStatements } from './statements';
import { currentCell, initialiseBinding } from './variables';

function ownIndex({ builder, analysis }: Lowering): Operand {
  return builder.constant({ kind: 'int32', value: analysis.top.moduleIndex, link: OWN_LINK });
}

export function lowerModule(cx: Lowering): void {
  const { builder, code } = cx;
  lowerPrologue(cx);
  const frame = newFrame(cx);
  cx.call('attachModuleCode', ownIndex(cx), frame, currentCell(cx));
  suspend(cx, frame, UNDEFINED);
  for (const binding of code.scope.bindings.values()) {
    const { target } = binding;
    if (target === undefined) continue;
    const source = target.variable === undefined ? 'moduleNamespace' : 'moduleScope';
    initialiseBinding(
      cx,
      binding,
      cx.call(source, builder.constant({ kind: 'int32', value: target.module, link: target.link })),
    );
  }
  suspend(cx, frame, UNDEFINED);
  const lowerProgram = (): void => {
    lowerStatements(cx, (code.node as t.Program).body);
    emitReturn(cx, UNDEFINED);
  };
  if (code.hasTopLevelAwait) lowerAsPromise(cx, frame, lowerProgram);
  else lowerProgram();
}

export function lowerExport(cx: Lowering, node: t.ExportNamedDeclaration | t.ExportDefaultDeclaration): void {
  const { declaration } = node;
  if (!declaration || isTypeOnly(declaration) || declaration.type === 'FunctionDeclaration') return;
  if (node.type === 'ExportNamedDeclaration' || (declaration.type === 'ClassDeclaration' && declaration.id)) {
    return lowerStatement(cx, declaration);
  }
  initialiseBinding(cx, cx.scope.bindings.get(Hidden.DefaultExport)!, lowerNamed(cx, declaration, 'default'));
}

export function lowerImportCall(cx: Lowering, node: t.ImportExpression): Operand {
  const specifier = lowerExpression(cx, node.source);
  const options = node.options ? lowerExpression(cx, node.options) : UNDEFINED;
  const referrer = cx.builder.constant({ kind: 'string', value: cx.referrer, link: OWN_LINK });
  return cx.at(node).call('importDynamically', specifier, options, referrer);
}

/** TypeScript with module syntax is often written to be compiled to CommonJS, and so counts on having its names. */
export function mayBeCommonJsName({ analysis }: Lowering, name: string): boolean {
  return analysis.top.kind === CodeKind.Module && COMMONJS_NAMES.includes(name) && isTypeScript(analysis.source);
}

/** An ES module may call the global `require` of classic scripts. One that does not is told by `typeof` of none. */
export function hidesRequire({ analysis }: Lowering): boolean {
  return (
    analysis.top.kind === CodeKind.Module && !/\brequire(\s*\(|\.(apply|call|resolve)\b)/.test(analysis.source.text)
  );
}

export function loadCommonJsName(cx: Lowering, name: string, loadGlobal: () => Operand): Operand {
  const names = cx.call('commonJsNamesOf', ownIndex(cx));
  return cx.choose(
    (yes, no) => cx.testType(names, TypeSet.Object, yes, no),
    () => cx.call('getProperty', names, cx.builder.string(name)),
    loadGlobal,
  );
}

export function lowerImportMeta(cx: Lowering): Operand {
  return cx.call('importMeta', ownIndex(cx));
}
