/** Values as error messages show them. None of this runs a program's code. */
import { isObject, isString, isSymbol, type Key, type Value } from '../intrinsics';
import { type JSFunction, type JSObject, Kind } from '../layout.generated';
import { peekProperty } from './access';
import { toString } from './conversions';
import { functionText } from './functions';
import { isCallable } from './predicates';
import { substring } from './strings';

const MAX_DESCRIPTION_LENGTH = 128;

export function describe(value: Value): string {
  if (isSymbol(value)) return symbolDescriptiveString(value);
  const text = isObject(value) ? describeObject(value) : toString(value);
  return text.length > MAX_DESCRIPTION_LENGTH ? substring(text, 0, MAX_DESCRIPTION_LENGTH) + '...' : text;
}

/** For a value whose source is not known. */
export function describeWithType(value: Value): string {
  const type = typeof value;
  if (type === 'string') return `string "${describe(value)}"`;
  return value === null || type === 'number' || type === 'boolean' ? `${type} ${describe(value)}` : type;
}

export function describeKey(key: Key): string {
  return "'" + describe(key) + "'";
}

export function symbolDescriptiveString(symbol: symbol): string {
  return 'Symbol(' + ((symbol.$description as string | undefined) ?? '') + ')';
}

function describeObject(object: JSObject): string {
  if (isCallable(object)) return functionText(object as JSFunction);
  if (object.$kind === Kind.Array) return '[object Array]';
  if (object.$kind === Kind.Error)
    return joinNameAndMessage(peekText(object, 'name', 'Error'), peekText(object, 'message', ''));
  const name = constructorNameOf(object);
  return name === '' ? '[object Object]' : '#<' + name + '>';
}

/** Empty if there is none. */
export function constructorNameOf(object: JSObject): string {
  const constructor = peekProperty(object, 'constructor');
  return isObject(constructor) ? peekText(constructor, 'name', '') : '';
}

function peekText(object: JSObject, key: string, fallback: string): string {
  const value = peekProperty(object, key);
  return isString(value) ? value : fallback;
}

export function joinNameAndMessage(name: string, message: string): string {
  return name === '' || message === '' ? name + message : name + ': ' + message;
}
