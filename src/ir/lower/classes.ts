/** Classes: https://tc39.es/ecma262/#sec-runtime-semantics-classdefinitionevaluation */
import type * as t from '@babel/types';
import { FALSE, HOLE, TRUE, UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import { CodeKind, fieldKeyName, Hidden, privateFunctionName } from '../scopes/scope';
import type { FunctionCode } from '../scopes/scope';
import { isTypeOnly, keyText } from '../syntax';
import { lowerClosure, newClosure } from './closures';
import type { FunctionName } from './closures';
import type { Lowering } from './context';
import { lowerExpression, lowerNamed } from './expressions';
import { defineAccessor, keyOperand, lowerPropertyName } from './literals';
import { lowerBlock } from './statements';
import { initialiseHidden, inScope, loadHidden } from './variables';

function membersOf(node: t.Class): t.ClassBody['body'] {
  return node.body.body.filter((member) => !isTypeOnly(member));
}

export function lowerClass(cx: Lowering, node: t.Class, name: FunctionName): Operand {
  const { builder } = cx;
  const { scope, construct, fields, staticFields } = cx.analysis.classes.get(node)!;
  return inScope(cx, scope, () => {
    const newPrivateName = (text: string): Operand => cx.call('newSymbol', builder.string(text), TRUE);
    for (const binding of scope.bindings.values()) {
      if (binding.member?.isField) initialiseHidden(cx, binding.name, () => newPrivateName(binding.name));
    }
    initialiseHidden(cx, Hidden.Brand, () => newPrivateName('private methods'));

    const parent = node.superClass ? lowerExpression(cx, node.superClass) : HOLE;
    const constructor = newClosure(cx.at(node.superClass ?? node), construct, name);
    const prototype = cx.call('linkClass', constructor, parent);
    initialiseHidden(cx, Hidden.Home, () => prototype);
    initialiseHidden(cx, Hidden.StaticHome, () => constructor);
    for (const member of membersOf(node)) defineMember(cx, member, constructor, prototype);

    if (node.id) initialiseHidden(cx, node.id.name, () => constructor);
    initialiseHidden(cx, Hidden.Fields, () => newClosure(cx, fields!, '<instance_members_initializer>'));
    if (staticFields !== undefined) {
      builder.emit(
        Op.call,
        [newClosure(cx.at(node), staticFields, '<static_initializer>'), constructor, UNDEFINED],
        -1,
      );
    }
    return constructor;
  });
}

function defineMember(cx: Lowering, member: t.Node, constructor: Operand, prototype: Operand): void {
  if (member.type === 'ClassMethod' && member.kind !== 'constructor') {
    const name = lowerPropertyName(cx, member);
    const operands = [member.static ? constructor : prototype, keyOperand(cx, name), lowerClosure(cx, member, name)];
    if (member.kind === 'method') cx.at(member).call('defineClassMethod', ...operands);
    else defineAccessor(cx.at(member), member.kind, [...operands, FALSE]);
  } else if (member.type === 'ClassPrivateMethod') {
    const name = keyText(member.key);
    initialiseHidden(cx, privateFunctionName(name, member.kind), () => lowerClosure(cx, member, name));
  } else if (member.type === 'ClassProperty' && member.computed) {
    initialiseHidden(cx, fieldKeyName(member), () => keyOperand(cx, lowerPropertyName(cx, member)));
  }
}

/** Gives a new instance the private methods and the fields of the class that a constructor belongs to. */
export function initialiseInstance(cx: Lowering, constructor: FunctionCode, instance: Operand): void {
  const classScope = constructor.outer!;
  if (!classScope.bindings.has(Hidden.Fields)) return;
  cx.builder.emit(Op.call, [loadHidden(cx, classScope, Hidden.Fields), instance, UNDEFINED], -1);
}

/** The body of the method that holds a class's instance fields, or its static fields and blocks. */
export function lowerFields(cx: Lowering): void {
  const { code, thisValue } = cx;
  const classScope = code.outer!;
  const isStatic = code.kind === CodeKind.StaticFields;
  if (!isStatic && classScope.bindings.has(Hidden.Brand)) {
    cx.call('addPrivateField', thisValue, loadHidden(cx, classScope, Hidden.Brand), TRUE);
  }
  for (const member of membersOf(code.node as t.Class)) {
    if (member.type === 'StaticBlock' && isStatic) lowerBlock(cx, member, member.body);
    if ((member.type !== 'ClassProperty' && member.type !== 'ClassPrivateProperty') || member.static !== isStatic)
      continue;
    const isComputed = member.type === 'ClassProperty' && member.computed;
    const name = isComputed ? loadHidden(cx, classScope, fieldKeyName(member)) : keyText(member.key);
    const value = member.value ? lowerNamed(cx, member.value, name) : UNDEFINED;
    if (member.type === 'ClassProperty') cx.at(member).call('defineField', thisValue, keyOperand(cx, name), value);
    else cx.at(member).call('addPrivateField', thisValue, loadHidden(cx, classScope, name as string), value);
  }
}
