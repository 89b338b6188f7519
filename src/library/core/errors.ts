/** Making and throwing errors. */
import { hasBits, isObject, isString, type Value } from '../intrinsics';
import { FunctionFlag, type JSFunction, type JSObject, Kind } from '../layout.generated';
import { toString } from './conversions';
import { createObjectOfKind, prototypeFromConstructor } from './creation';
import { defineValue } from './define';
import { describe, joinNameAndMessage } from './describe';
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
import type { Dynamic } from './types';

export function newError(prototype: JSObject, message: string | undefined, skipThrough?: Value): JSObject {
  const error = createObjectOfKind(prototype, Kind.Error, 4);
  attachStack(error, skipThrough);
  if (message !== undefined) addProperty(error, 'message', message, NON_ENUMERABLE);
  return error;
}

export function constructError(newTarget: Value, fallback: JSObject, message: Value, options: Value): JSObject {
  const prototype = prototypeFromConstructor(newTarget, fallback);
  // The stack of a subclass's instance starts where it was made, not in its constructors.
  const isSubclass = isObject(newTarget) && hasBits((newTarget as JSFunction).$info.$functionFlags, FunctionFlag.Class);
  const error = newError(
    prototype,
    message === undefined ? undefined : toString(message),
    isSubclass ? newTarget : undefined,
  );
  if (isObject(options) && 'cause' in options) defineValue(error, 'cause', options.cause, NON_ENUMERABLE);
  return error;
}

/** %Error%, on which every new error looks for `stackTraceLimit`. The built-in gives it its properties. */
export function ErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, ErrorPrototype, message, options);
}

export function errorToString(error: JSObject): string {
  const name = (error as Dynamic).name;
  const nameText = name === undefined ? 'Error' : toString(name);
  const message = (error as Dynamic).message;
  return joinNameAndMessage(nameText, message === undefined ? '' : toString(message));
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
