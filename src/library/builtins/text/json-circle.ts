/** The error of `JSON.stringify` for a structure that contains itself, which traces the circle. */
import { constructorNameOf, describe, isArray, throwTypeError } from '../../core/index';
import type { int, Key, Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';

function objectText(object: Value): string {
  return `object with constructor '${constructorNameOf(object as JSObject) || 'Object'}'`;
}

function keyText(holder: Value, key: Key): string {
  if (key === '') return '<anonymous>';
  return isArray(holder) ? `index ${describe(key)}` : `property '${describe(key)}'`;
}

function stepText(objects: Value[], keys: Key[], level: int): string {
  return `\n    |     ${keyText(objects[level - 1], keys[level])} -> ${objectText(objects[level])}`;
}

/** Each object was found in the one before, under its key. Those at `first` and `last` are the same. */
export function throwCircular(objects: Value[], keys: Key[], first: int, last: int): never {
  let path = `\n    --> starting at ${objectText(objects[first])}`;
  if (last - first > 1) path += stepText(objects, keys, first + 1);
  if (last - first > 2) path += stepText(objects, keys, first + 2);
  if (last - first > 4) path += '\n    |     ...';
  if (last - first > 3) path += stepText(objects, keys, last - 1);
  const closing = keyText(objects[last - 1], keys[last]);
  throwTypeError(`Converting circular structure to JSON${path}\n    --- ${closing} closes the circle`);
}
