/** https://tc39.es/ecma262/#sec-error-objects */
import {
  AggregateErrorPrototype,
  dataDescriptor,
  defineConstructor,
  defineGlobal,
  defineMethods,
  definePropertyOrThrow,
  defineValue,
  describe,
  type Dynamic,
  ErrorPrototype,
  EvalErrorPrototype,
  isCallable,
  iterableToList,
  joinNameAndMessage,
  newError,
  NON_ENUMERABLE,
  prototypeFromConstructor,
  RangeErrorPrototype,
  ReferenceErrorPrototype,
  setPrototypeOf,
  stackText,
  SyntaxErrorPrototype,
  throwTypeError,
  toString,
  TypeErrorPrototype,
  URIErrorPrototype,
} from '../../core/index';
import { hasBits, isObject, type Value } from '../../intrinsics';
import { FunctionFlag, type JSFunction, type JSObject, Kind, PropertyFlag } from '../../layout.generated';

const DEFAULT_STACK_TRACE_LIMIT = 10;

function constructError(newTarget: Value, fallback: JSObject, message: Value, options: Value): JSObject {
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

export function ErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, ErrorPrototype, message, options);
}

export function EvalErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, EvalErrorPrototype, message, options);
}

export function RangeErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, RangeErrorPrototype, message, options);
}

export function ReferenceErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, ReferenceErrorPrototype, message, options);
}

export function SyntaxErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, SyntaxErrorPrototype, message, options);
}

export function TypeErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, TypeErrorPrototype, message, options);
}

export function URIErrorConstructor(message: Value, options?: Value): JSObject {
  return constructError(new.target, URIErrorPrototype, message, options);
}

export function AggregateErrorConstructor(errors: Value, message: Value, options?: Value): JSObject {
  const error = constructError(new.target, AggregateErrorPrototype, message, options);
  defineValue(error, 'errors', iterableToList(errors), NON_ENUMERABLE);
  return error;
}

function defineErrorType(name: string, constructor: object, prototype: JSObject): void {
  if (prototype !== ErrorPrototype) setPrototypeOf(constructor as JSObject, ErrorConstructor);
  defineConstructor(constructor, prototype);
  defineMethods(prototype, { name, message: '' });
  defineGlobal(name, constructor);
}

defineErrorType('Error', ErrorConstructor, ErrorPrototype);
defineErrorType('AggregateError', AggregateErrorConstructor, AggregateErrorPrototype);
defineErrorType('EvalError', EvalErrorConstructor, EvalErrorPrototype);
defineErrorType('RangeError', RangeErrorConstructor, RangeErrorPrototype);
defineErrorType('ReferenceError', ReferenceErrorConstructor, ReferenceErrorPrototype);
defineErrorType('SyntaxError', SyntaxErrorConstructor, SyntaxErrorPrototype);
defineErrorType('TypeError', TypeErrorConstructor, TypeErrorPrototype);
defineErrorType('URIError', URIErrorConstructor, URIErrorPrototype);

defineMethods(ErrorConstructor, {
  captureStackTrace(object: Value, constructor: Value): void {
    if (!isObject(object)) throwTypeError('Invalid argument ' + describe(object));
    const stack = stackText(object, undefined, isCallable(constructor) ? constructor : undefined);
    definePropertyOrThrow(object, 'stack', dataDescriptor(stack, NON_ENUMERABLE));
  },

  isError(value: Value): boolean {
    return isObject(value) && value.$kind === Kind.Error;
  },
});
defineValue(ErrorConstructor, 'stackTraceLimit', DEFAULT_STACK_TRACE_LIMIT, PropertyFlag.Plain);

defineMethods(ErrorPrototype, {
  toString(): string {
    if (!isObject(this)) throwTypeError('Error.prototype.toString called on incompatible receiver ' + describe(this));
    const name = (this as Dynamic).name;
    const nameText = name === undefined ? 'Error' : toString(name);
    const message = (this as Dynamic).message;
    return joinNameAndMessage(nameText, message === undefined ? '' : toString(message));
  },
});
