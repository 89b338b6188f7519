/** TypeScript's enums. */
import { createObject, ObjectPrototype, setKeyedSlowly } from '../core';
import { isString, type Value } from '../intrinsics';

export function enumObject(existing: Value): Value {
  return existing || createObject(ObjectPrototype);
}

/** A number also maps back to its name. */
export function addEnumMember(object: Value, name: string, value: Value): void {
  setKeyedSlowly(object, name, value, true);
  if (!isString(value)) setKeyedSlowly(object, value, name, true);
}
