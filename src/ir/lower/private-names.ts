/**
 * Private names. A field is a property whose key is a private symbol, made when its class is. Methods and accessors
 * stay in the class's scope, and an instance only carries the class's brand.
 */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import { Hidden, lookUp, privateFunctionName } from '../scopes/scope';
import { keyText } from '../syntax';
import type { Lowering } from './context';
import type { Reference } from './references';
import { loadBinding, loadHidden } from './variables';

/** Branches on whether a value has the private member. */
export function testPrivate(cx: Lowering, value: Operand, node: t.PrivateName, yes: Label, no: Label): void {
  const { scope, member, name } = lookUp(cx.scope, keyText(node))!;
  if (member!.isStatic && !member!.isField) {
    cx.builder.test(Op.identical, [value, loadHidden(cx, scope, Hidden.StaticHome)], yes, no);
  } else {
    cx.test('hasSlot', [value, loadHidden(cx, scope, member!.isField ? name : Hidden.Brand)], yes, no);
  }
}

export function privateReference(cx: Lowering, base: Operand, node: t.PrivateName): Reference {
  const { builder } = cx;
  const binding = lookUp(cx.scope, keyText(node))!;
  const { name, scope } = binding;
  if (binding.member!.isField) {
    return {
      thisValue: base,
      load: () => cx.at(node).call('getPrivateField', base, loadBinding(cx, binding)),
      store: (value) => cx.at(node).call('setPrivateField', base, loadBinding(cx, binding), value),
    };
  }

  const fail = (message: string): Operand => (cx.raise('throwTypeError', builder.string(message)), UNDEFINED);
  const checkBrand = (): void =>
    cx.at(node).when(
      (lacks, has) => testPrivate(cx, base, node, has, lacks),
      () => fail(`Receiver must be an instance of class ${scope.className ?? 'anonymous'}`),
    );
  const method = scope.bindings.get(privateFunctionName(name, 'method'));
  const callAccessor = (kind: 'get' | 'set', ...values: Operand[]): Operand => {
    const accessor = scope.bindings.get(privateFunctionName(name, kind));
    if (accessor === undefined) return fail(`'${name}' was defined without a ${kind}ter`);
    return builder.emit(Op.call, [loadBinding(cx, accessor), base, UNDEFINED, ...values], -1);
  };
  return {
    thisValue: base,
    load() {
      checkBrand();
      return method === undefined ? callAccessor('get') : loadBinding(cx, method);
    },
    store(value) {
      checkBrand();
      if (method === undefined) callAccessor('set', value);
      else fail(`Private method '${name}' is not writable`);
    },
  };
}
