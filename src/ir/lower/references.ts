/** References: the places that can be read, assigned, called and deleted, and optional chains of them. */
import type * as t from '@babel/types';
import { TRUE, UNDEFINED } from '../builder';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { indexSpelledBy, keyText, unwrap } from '../syntax';
import { lowerArgumentsMember } from './arguments';
import { lowerCall } from './calls';
import { TypeSet } from './context';
import type { Lowering, Place } from './context';
import { lowerEffect, lowerExpression } from './expressions';
import { nameReference } from './names';
import { positionOfMember, positionOfValue } from './positions';
import { privateReference } from './private-names';
import { loadHidden, loadThis } from './variables';

/** A place whose base and key have been evaluated. */
export interface Reference {
  readonly thisValue: Operand;
  load(): Operand;
  store(value: Operand): void;
}

type Member = t.MemberExpression | t.OptionalMemberExpression;

export function isMember(node: t.Node): node is Member {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

export function isChain(node: t.Node): node is t.OptionalMemberExpression | t.OptionalCallExpression {
  return node.type === 'OptionalMemberExpression' || node.type === 'OptionalCallExpression';
}

/** The constant Key for a property name. */
export function keyConstant(cx: Lowering, name: string): Operand {
  const index = indexSpelledBy(name);
  return index < 0 ? cx.builder.string(name) : cx.builder.int32(index);
}

/** The property with a name that the source spells out. `place` is where errors point. */
export function namedReference(cx: Lowering, base: Operand, name: string, place: Place): Reference {
  if (indexSpelledBy(name) >= 0) return keyedReference(cx, base, keyConstant(cx, name), place);
  const { builder } = cx;
  return (
    cx.dialect?.property(cx, base, name) ?? {
      thisValue: base,
      load: () =>
        name === 'length'
          ? cx.at(place).call('getLength', base)
          : cx.at(place).call('getNamed', base, builder.string(name)),
      store: (value) => cx.at(place).call('setNamed', base, builder.string(name), value, cx.strict),
    }
  );
}

export function keyedReference(cx: Lowering, base: Operand, key: Operand, place: Place): Reference {
  return {
    thisValue: base,
    load: () => cx.at(place).call('getKeyed', base, key),
    store: (value) => cx.at(place).call('setKeyed', base, key, value, cx.strict),
  };
}

function lowerKey(cx: Lowering, { computed, property }: Member): Operand {
  return computed ? lowerExpression(cx, property) : cx.builder.string(keyText(property));
}

function superReference(cx: Lowering, node: Member, isReadAndWritten: boolean): Reference {
  const { scope, name } = cx.code.receiver.home!;
  const thisValue = loadThis(cx.at(node));
  let key = lowerKey(cx, node);
  const base = cx.call('superOf', loadHidden(cx, scope, name));
  if (isReadAndWritten) key = cx.call('settleKey', base, key);
  const getter = node.computed ? 'getSuperKeyed' : 'getSuperNamed';
  return {
    thisValue,
    load: () => cx.at(node.property).call(getter, base, key, thisValue),
    store: (value) => cx.at(node.property).call('setSuperKeyed', base, key, value, thisValue, cx.strict),
  };
}

/** Evaluates a link of an optional chain. `onNullish` is where the rest of the chain is skipped to. */
export function lowerLink(cx: Lowering, expression: t.Node, onNullish: Label | undefined): Operand {
  const node = unwrap(expression);
  if (onNullish === undefined || !isChain(node)) return lowerExpression(cx, node);
  if (node.type === 'OptionalCallExpression') return lowerCall(cx, node, onNullish);
  return memberReference(cx, node, false, onNullish).load();
}

export function skipIfNullish(cx: Lowering, value: Operand, onNullish: Label): void {
  const next = cx.builder.label();
  cx.testType(value, TypeSet.Nullish, onNullish, next);
  cx.builder.bind(next);
}

/** Gives the values from `emit`, or else `skipped` if it takes the label. */
export function withShortCircuit(cx: Lowering, skipped: Operand[], emit: (onNullish: Label) => Operand[]): Operand[] {
  const { builder } = cx;
  const onNullish = builder.label();
  const end = builder.label();
  builder.jump(end, ...emit(onNullish));
  builder.bind(onNullish);
  builder.jump(end, ...skipped);
  const values = builder.bind(end);
  return values.length > 0 ? values : skipped;
}

export function lowerChain(cx: Lowering, node: t.Node): Operand {
  return withShortCircuit(cx, [UNDEFINED], (onNullish) => [lowerLink(cx, node, onNullish)])[0];
}

function lowerBase(cx: Lowering, node: Member, onNullish: Label | undefined): Operand {
  const base = lowerLink(cx, node.object, onNullish);
  if (node.optional) skipIfNullish(cx, base, onNullish!);
  return base;
}

/** A key that is used to read and then to write is converted just once. */
export function memberReference(cx: Lowering, node: Member, isReadAndWritten = false, onNullish?: Label): Reference {
  const { property } = node;
  if (node.object.type === 'Super') return superReference(cx, node, isReadAndWritten);
  const base = lowerBase(cx, node, onNullish);
  if (property.type === 'PrivateName') return privateReference(cx, base, property);
  const place = isReadAndWritten
    ? positionOfValue(cx, node.computed ? property : node.object)
    : positionOfMember(cx, node);
  if (!node.computed || property.type === 'StringLiteral') return namedReference(cx, base, keyText(property), place);
  const key = lowerExpression(cx, property);
  return keyedReference(
    cx,
    base,
    isReadAndWritten && key >= 0 ? cx.at(place).call('settleKey', base, key) : key,
    place,
  );
}

export function lowerMember(cx: Lowering, node: t.MemberExpression): Operand {
  return cx.dialect?.constant(cx, node) ?? lowerArgumentsMember(cx, node) ?? memberReference(cx, node).load();
}

/** The target of an assignment. */
export function lowerReference(cx: Lowering, target: t.Node, isReadAndWritten = false): Reference {
  const node = unwrap(target);
  if (node.type === 'Identifier') return nameReference(cx, node);
  if (isMember(node)) return memberReference(cx, node, isReadAndWritten);
  // Sloppy code may assign to a call, which fails when it runs.
  lowerEffect(cx, node);
  cx.at(node).raise('throwReferenceError', cx.builder.string('Invalid left-hand side in assignment'));
  return keyedReference(cx, UNDEFINED, UNDEFINED, node);
}

function deleteMember(cx: Lowering, node: Member, keyword: Place, onNullish?: Label): Operand {
  if (node.object.type === 'Super') {
    superReference(cx, node, false);
    cx.at(node).raise('throwReferenceError', cx.builder.string("Unsupported reference to 'super'"));
    return TRUE;
  }
  const base = lowerBase(cx, node, onNullish);
  const key = (node.computed ? undefined : cx.dialect?.slot(cx, keyText(node.property))) ?? lowerKey(cx, node);
  const place = node.object.type === 'Identifier' ? keyword : positionOfValue(cx, node.object);
  return cx.at(place).call('deleteKeyed', base, key, cx.strict);
}

export function lowerDelete(cx: Lowering, operation: t.UnaryExpression): Operand {
  const node = unwrap(operation.argument);
  switch (node.type) {
    case 'Identifier':
      return nameReference(cx, node).remove();
    case 'MemberExpression':
      return deleteMember(cx, node, operation);
    case 'OptionalMemberExpression':
      return withShortCircuit(cx, [TRUE], (onNullish) => [deleteMember(cx, node, operation, onNullish)])[0];
    default:
      lowerEffect(cx, node);
      return TRUE;
  }
}
