/** Making and throwing errors. */
import { isString, type Value } from '../intrinsics';
import { type JSObject, Kind } from '../layout.generated';
import { createObjectOfKind } from './creation';
import { describe } from './describe';
import {
  ErrorPrototype,
  EvalErrorPrototype,
  RangeErrorPrototype,
  ReferenceErrorPrototype,
  SyntaxErrorPrototype,
  TypeErrorPrototype,
  URIErrorPrototype,
} from './realm';
import { attachStack } from './stacks';
import { addProperty, NON_ENUMERABLE } from './storage';

export function newError(prototype: JSObject, message: string | undefined, skipThrough?: Value): JSObject {
  const error = createObjectOfKind(prototype, Kind.Error, 4);
  attachStack(error, skipThrough);
  if (message !== undefined) addProperty(error, 'message', message, NON_ENUMERABLE);
  return error;
}

export function newTypeError(message: string): JSObject {
  return newError(TypeErrorPrototype, message);
}

export function throwTypeError(message: string): never {
  throw newError(TypeErrorPrototype, message);
}

export function throwRangeError(message: string): never {
  throw newError(RangeErrorPrototype, message);
}

export function throwSyntaxError(message: string): never {
  throw newError(SyntaxErrorPrototype, message);
}

export function throwReferenceError(message: string): never {
  throw newError(ReferenceErrorPrototype, message);
}

export function throwURIError(message: string): never {
  throw newError(URIErrorPrototype, message);
}

/** `name` is the callee as the program spelt it. */
export function throwNotCallable(value: Value, name?: Value): never {
  throwTypeError((isString(name) ? name : describe(value)) + ' is not a function');
}

/** The prototype of a standard error, or Error.prototype for any other name. */
export function errorPrototypeNamed(name: string): JSObject {
  if (name === 'TypeError') return TypeErrorPrototype;
  if (name === 'RangeError') return RangeErrorPrototype;
  if (name === 'SyntaxError') return SyntaxErrorPrototype;
  if (name === 'ReferenceError') return ReferenceErrorPrototype;
  if (name === 'URIError') return URIErrorPrototype;
  return name === 'EvalError' ? EvalErrorPrototype : ErrorPrototype;
}

export function throwNamedError(constructorName: string, message: string): never {
  throw newError(errorPrototypeNamed(constructorName), message);
}
