/** What `util` needs to know of a value, and the language does not tell or tells too slowly. */
import { appendWeakPairs, type WeakTable } from '../builtins/collections/index';
import {
  append,
  appendVirtualNames,
  arrayIndexOf,
  isProxy,
  keyToValue,
  listProperties,
  ownKeys,
  propertyAt,
  type Dynamic,
} from '../core/index';
import { hasBits, isObject, isString, isSymbol, type Key, type Value } from '../intrinsics';
import { FunctionFlag, Kind, type JSFunction, type JSObject } from '../layout.generated';

function storedKeysOf(object: JSObject): Key[] {
  const keys: Key[] = [];
  const properties = listProperties(object.$shape);
  if (object.$kind >= Kind.Array) appendVirtualNames(object, keys);
  for (let i = 0; i < properties.$capacity; i++) append(keys, propertyAt(properties, i).$key);
  return keys;
}

/** The own keys of an array, a typed array or a string's wrapper, without visiting its elements. */
export function nonIndexKeys(object: JSObject): Value[] {
  const keys = isProxy(object) ? ownKeys(object) : storedKeysOf(object);
  const result: Value[] = [];
  for (let i = 0; i < keys.length; i++) {
    if (isString(keys[i]) && arrayIndexOf(keys[i]) < 0) append(result, keyToValue(keys[i]));
  }
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (isSymbol(key) && key.$isPrivate === 0) append(result, key);
  }
  return result;
}

export function functionTypeOf(value: Value): string {
  if (!isObject(value) || value.$kind !== Kind.Function) return '';
  const flags = (value as JSFunction).$info.$functionFlags;
  if (hasBits(flags, FunctionFlag.Class)) return 'class';
  const isAsync = hasBits(flags, FunctionFlag.Async);
  if (hasBits(flags, FunctionFlag.Generator)) return isAsync ? 'AsyncGeneratorFunction' : 'GeneratorFunction';
  return isAsync ? 'AsyncFunction' : 'Function';
}

export function weakEntries(collection: Dynamic): Value[] {
  const entries: Value[] = [];
  appendWeakPairs((collection.$$weakMapTable ?? collection.$$weakSetTable) as WeakTable, entries);
  return entries;
}
