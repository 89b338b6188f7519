/** Undoes the declarations of a script that the build ran. */
import { globalLexicals, globalObject, listProperties, propertyAt, removeProperty, substring } from '../core';
import { isString } from '../intrinsics';
import type { JSObject } from '../layout.generated';

function removeKeys(object: JSObject, prefix: string): void {
  const properties = listProperties(object.$shape);
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    const key = property.$key;
    if (isString(key) && key.length >= prefix.length && substring(key, 0, prefix.length) === prefix)
      removeProperty(object, property);
  }
}

/** Removes every global whose name starts with the prefix, even one that cannot be deleted. */
export function removeGlobals(prefix: string): void {
  removeKeys(globalObject, prefix);
  removeKeys(globalLexicals, prefix);
}
