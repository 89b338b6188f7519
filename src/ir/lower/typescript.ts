/** The two parts of TypeScript that leave code behind when types are erased: enums and parameter properties. */
import type * as t from '@babel/types';
import type { Operand } from '../ir';
import type { FunctionCode } from '../scopes/scope';
import { forEachBoundName, keyText } from '../syntax';
import type { Lowering } from './context';
import { lowerExpression } from './expressions';
import { nameReference } from './names';
import { initialiseHidden, inScope, loadBinding } from './variables';

/** An enum is a `var`, and a second declaration adds to the first. Its members are constants to their initialisers. */
export function lowerEnum(cx: Lowering, node: t.TSEnumDeclaration): void {
  const { builder } = cx;
  const variable = nameReference(cx, node.id);
  const object = cx.call('enumObject', variable.load());
  variable.store(object);
  inScope(cx, cx.analysis.scopes.get(node), () => {
    let previous: Operand | undefined;
    for (const { id, initializer } of node.members) {
      const next = (): Operand => (previous === undefined ? builder.int32(0) : cx.call('increment', previous));
      const value = (previous = initializer ? lowerExpression(cx, initializer) : next());
      initialiseHidden(cx, keyText(id), () => value);
      cx.call('addEnumMember', object, builder.string(keyText(id)), value);
    }
  });
}

/** `constructor(private x)` assigns `this.x`. */
export function assignParameterProperties(cx: Lowering, instance: Operand): void {
  const { node, scope } = cx.code;
  for (const parameter of node.type === 'ClassMethod' ? node.params : []) {
    if (parameter.type !== 'TSParameterProperty') continue;
    forEachBoundName(parameter.parameter, ({ name }) =>
      cx.call('defineField', instance, cx.builder.string(name), loadBinding(cx, scope.bindings.get(name)!)),
    );
  }
}

export function hasParameterProperties({ node }: FunctionCode): boolean {
  return node.type === 'ClassMethod' && node.params.some(({ type }) => type === 'TSParameterProperty');
}
