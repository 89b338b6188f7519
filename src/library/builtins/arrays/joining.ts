/** https://tc39.es/ecma262/#sec-array.prototype.join */
import {
  checkpoint,
  hasNoHoles,
  append,
  ArrayPrototype,
  defineMethods,
  type Dynamic,
  isCallable,
  joinList,
  MAX_STRING_LENGTH,
  ObjectPrototype,
  throwInvalidStringLength,
  toString,
  valueAt,
} from '../../core';
import { call, identical, isString, type Value } from '../../intrinsics';
import { Types } from '../../layout.generated';
import { arrayReceiver, elementCount, type Indexable, isDenseOfLength } from './access';

/** What `toLocaleString` passes on to each element. */
interface LocaleArguments {
  locales: Value;
  options: Value;
}

interface JoinInProgress {
  object: Indexable;
  outer: JoinInProgress | undefined;
}

const intrinsicObjectToString = (ObjectPrototype as Dynamic).toString;

/** An array that contains itself joins as the empty string there. The standard is silent, but all engines agree. */
const joins: { innermost: JoinInProgress | undefined } = { innermost: undefined };

function isBeingJoined(object: Indexable): boolean {
  for (let join = joins.innermost; join !== undefined; join = join.outer) {
    if (identical(join.object, object)) return true;
  }
  return false;
}

function holdsOnlyStrings(array: Indexable): boolean {
  const elements = array.$elements;
  if (array.$shape.$elementTypes === Types.String) return hasNoHoles(array, array.$length);
  for (let index = 0; index < array.$length; index++) if (!isString(valueAt(elements, index))) return false;
  return true;
}

/** @inline */
function spellElement(value: Value, local: LocaleArguments | undefined): string {
  if (value == null) return '';
  if (local === undefined) return toString(value);
  const method = (value as Dynamic).toLocaleString;
  return toString(call(method, value, undefined, local.locales, local.options));
}

export function joinElements(
  object: Indexable,
  length: number,
  separatorValue: Value,
  local?: LocaleArguments,
): string {
  const separator = separatorValue === undefined ? ',' : toString(separatorValue);
  if (local === undefined && isDenseOfLength(object, length) && holdsOnlyStrings(object)) {
    return joinList(object as Value as string[], separator);
  }
  if (isBeingJoined(object)) return '';
  if ((length - 1) * separator.length > MAX_STRING_LENGTH) throwInvalidStringLength();

  const outer = joins.innermost;
  const parts: string[] = [];
  joins.innermost = { object, outer };
  try {
    for (let index = 0; index < length; index++) {
      checkpoint();
      const part = spellElement(object[index], local);
      if (part.length > 0 || separator.length > 0) append(parts, part);
    }
  } finally {
    joins.innermost = outer;
  }
  return joinList(parts, separator);
}

defineMethods(ArrayPrototype, {
  join(this: Value, separator: Value): string {
    const object = arrayReceiver(this, 'join');
    return joinElements(object, elementCount(object), separator);
  },

  toLocaleString(this: Value, locales?: Value, options?: Value): string {
    const object = arrayReceiver(this, 'toLocaleString');
    return joinElements(object, elementCount(object), undefined, { locales, options });
  },

  toString(this: Value): Value {
    const object = arrayReceiver(this, 'toString');
    const join = (object as Value as Dynamic).join;
    return call(isCallable(join) ? join : intrinsicObjectToString, object, undefined);
  },
});
