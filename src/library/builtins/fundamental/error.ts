/** https://tc39.es/ecma262/#sec-error-objects */
import {
  AggregateErrorPrototype,
  attachStack,
  constructError,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineValue,
  describe,
  ErrorConstructor,
  ErrorPrepareStackTrace,
  ErrorPrototype,
  errorToString,
  EvalErrorPrototype,
  isCallable,
  isExtensible,
  isProxy,
  iterableToList,
  NO_PROPERTY,
  NON_ENUMERABLE,
  ownAttributes,
  RangeErrorPrototype,
  ReferenceErrorPrototype,
  setPrototypeOf,
  SyntaxErrorPrototype,
  throwTypeError,
  TypeErrorPrototype,
  URIErrorPrototype,
} from '../../core/index';
import { hasBits, isObject, type Value } from '../../intrinsics';
import { type JSObject, Kind, PropertyFlag } from '../../layout.generated';

const DEFAULT_STACK_TRACE_LIMIT = 10;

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
    if (isProxy(object)) throwTypeError('Invalid argument ' + describe(object));
    const flags = ownAttributes(object, 'stack');
    if (!isExtensible(object)) throwTypeError('Cannot define property stack, object is not extensible');
    if (flags !== NO_PROPERTY && !hasBits(flags, PropertyFlag.Configurable))
      throwTypeError('Cannot redefine property: stack');
    attachStack(object, isCallable(constructor) ? constructor : undefined);
  },

  isError(value: Value): boolean {
    return isObject(value) && value.$kind === Kind.Error;
  },
});
defineValue(ErrorConstructor, 'prepareStackTrace', ErrorPrepareStackTrace, NON_ENUMERABLE);
defineValue(ErrorConstructor, 'stackTraceLimit', DEFAULT_STACK_TRACE_LIMIT, PropertyFlag.Plain);

defineMethods(ErrorPrototype, {
  toString(): string {
    if (!isObject(this)) throwTypeError('Error.prototype.toString called on incompatible receiver ' + describe(this));
    return errorToString(this);
  },
});
