/** https://tc39.es/ecma262/#sec-boolean-objects */
import {
  BooleanPrototype,
  createWrapper,
  defineConstructor,
  defineGlobal,
  defineMethods,
  type Dynamic,
  prototypeFromConstructor,
  throwTypeError,
  toBoolean,
  toString,
} from '../../core/index';
import { isBoolean, isObject, type Value } from '../../intrinsics';

export function BooleanConstructor(value: Value): Value {
  if (new.target === undefined) return toBoolean(value);
  return createWrapper(prototypeFromConstructor(new.target, BooleanPrototype), toBoolean(value));
}

function thisBoolean(receiver: Value, methodName: string): boolean {
  const value = isObject(receiver) ? (receiver as Dynamic).$$primitive : receiver;
  if (!isBoolean(value)) throwTypeError('Boolean.prototype.' + methodName + " requires that 'this' be a Boolean");
  return value;
}

defineConstructor(BooleanConstructor, BooleanPrototype);
defineGlobal('Boolean', BooleanConstructor);

defineMethods(BooleanPrototype, {
  toString(): string {
    return toString(thisBoolean(this, 'toString'));
  },

  valueOf(): boolean {
    return thisBoolean(this, 'valueOf');
  },
});
