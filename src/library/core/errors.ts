/** Making and throwing errors. */
import { ErrorConstructor } from '../builtins/fundamental/index';
import { type int, isNumber, isString, type Value } from '../intrinsics';
import { type JSObject, Kind } from '../layout.generated';
import { peekProperty } from './access';
import { createObjectOfKind } from './creation';
import { describe, peekText, summariseError } from './describe';
import {
  ErrorPrototype,
  EvalErrorPrototype,
  RangeErrorPrototype,
  ReferenceErrorPrototype,
  SyntaxErrorPrototype,
  TypeErrorPrototype,
  URIErrorPrototype,
} from './realm';
import { addProperty, NON_ENUMERABLE } from './storage';

/** A host service: a line for each frame, less those down to the innermost call of a function, if one is given. */
declare function captureStack(limit: int, skipThrough: Value): string;

const MAX_STACK_FRAMES = 100000;

/** The text of `stack`. Undefined if Error.stackTraceLimit is not a number. */
export function stackText(error: JSObject, message: string | undefined, skipThrough: Value): string | undefined {
  const limit = peekProperty(ErrorConstructor as Value as JSObject, 'stackTraceLimit');
  if (!isNumber(limit)) return undefined;
  const summary = summariseError(error, message ?? peekText(error, 'message', ''));
  if (!(limit >= 1)) return summary;
  return summary + captureStack(limit > MAX_STACK_FRAMES ? MAX_STACK_FRAMES : limit | 0, skipThrough);
}

export function newError(prototype: JSObject, message: string | undefined, skipThrough?: Value): JSObject {
  const error = createObjectOfKind(prototype, Kind.Error, 4);
  addProperty(error, 'stack', stackText(error, message, skipThrough), NON_ENUMERABLE);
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

export function throwStackOverflow(): never {
  throwRangeError('Maximum call stack size exceeded');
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
