/** Names for the REPL to offer. No getter or trap runs. */
import { append, globalLexicals, globalObject, ownKeys, peekProperty, toObject, toPropertyKey } from '../core/index';
import { isHole, isNullish, isObject, isString, type Value } from '../intrinsics';
import { Kind, type JSObject, type Vector } from '../layout.generated';
import { listFromHost } from './calls';

/** Listing the keys of a huge array would take long, and only its inherited names are of use. */
function hasUsefulKeys(object: JSObject): boolean {
  return object.$kind <= Kind.Function
    ? object.$kind !== Kind.Array || object.$elements.$capacity < 1000
    : object.$kind === Kind.Namespace;
}

function appendNames(names: string[], object: JSObject): void {
  for (let holder: Value = object; isObject(holder); holder = holder.$shape.$prototype) {
    const keys = hasUsefulKeys(holder) ? ownKeys(holder) : [];
    for (let index = 0; index < keys.length; index++) if (isString(keys[index])) append(names, keys[index]);
  }
}

/** The property names of what a dotted path leads to, or the globals for an empty one. */
export function completionsOf(pathValues: Vector): string[] {
  const path = listFromHost(pathValues);
  const names: string[] = [];
  let object = globalObject;
  if (path.length === 0) appendNames(names, globalLexicals);
  for (let index = 0; index < path.length; index++) {
    const key = toPropertyKey(path[index]);
    const lexical = index === 0 ? peekProperty(globalLexicals, key) : undefined;
    const value = lexical === undefined ? peekProperty(object, key) : lexical;
    if (isHole(value) || isNullish(value)) return names;
    object = toObject(value);
  }
  appendNames(names, object);
  return names;
}
