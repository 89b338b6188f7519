/** The JSON object, revivers and raw JSON: https://tc39.es/ecma262/#sec-json-object */
import {
  ObjectPrototype,
  checkpoint,
  createDataProperty,
  createObject,
  defineGlobal,
  defineMethods,
  defineTag,
  defineValue,
  deleteProperty,
  enumerableOwnKeys,
  getProperty,
  isArray,
  isCallable,
  lengthOfArrayLike,
  newPrototype,
  preventExtensions,
  sameValue,
  throwSyntaxError,
  toPropertyKey,
  toString,
  type Dynamic,
} from '../../core/index';
import { call, isObject, type Key, type Value } from '../../intrinsics';
import { PropertyFlag } from '../../layout.generated';
import { isJsonWhitespace, parseJson, parseJsonWithRecords, type ParseRecord } from './json-parse';
import { stringifyJson } from './json-stringify';
import { unitOrEnd } from './units';

function reviveProperty(object: Dynamic, key: Key, reviver: Value, parent: ParseRecord | undefined): void {
  const revived = revive(object, key, reviver, parent?.children[key] as ParseRecord | undefined);
  if (revived === undefined) deleteProperty(object, key);
  else createDataProperty(object, key, revived);
}

/** InternalizeJSONProperty. */
function revive(holder: Value, key: Key, reviver: Value, parsed: ParseRecord | undefined): Value {
  checkpoint();
  const value = getProperty(holder, key);
  const record = parsed !== undefined && sameValue(parsed.value, value) ? parsed : undefined;
  if (isObject(value)) {
    const object = value as Dynamic;
    const keys = isArray(value) ? undefined : enumerableOwnKeys(object);
    const count = keys === undefined ? lengthOfArrayLike(object) : keys.length;
    for (let index = 0; index < count; index++) {
      reviveProperty(object, keys === undefined ? toPropertyKey(index) : keys[index], reviver, record);
    }
  }
  const source = record?.source;
  return call(reviver, holder, undefined, toString(key), value, source === undefined ? {} : { source });
}

const JsonObject = newPrototype(ObjectPrototype);
defineTag(JsonObject, 'JSON');
defineGlobal('JSON', JsonObject);

defineMethods(JsonObject, {
  parse(text: Value, reviver: Value): Value {
    if (!isCallable(reviver)) return parseJson(toString(text));
    const record = parseJsonWithRecords(toString(text));
    return revive({ '': record.value }, '', reviver, record);
  },

  stringify(value: Value, replacer: Value, space: Value): Value {
    return stringifyJson(value, replacer, space);
  },

  rawJSON(value: Value): Value {
    const text = toString(value);
    if (
      isObject(parseJson(text)) ||
      isJsonWhitespace(unitOrEnd(text, 0)) ||
      isJsonWhitespace(unitOrEnd(text, text.length - 1))
    ) {
      throwSyntaxError('Invalid value for JSON.rawJSON');
    }
    const raw = createObject(null) as Dynamic;
    raw.$$rawJson = text;
    defineValue(raw, 'rawJSON', text, PropertyFlag.Enumerable);
    preventExtensions(raw);
    return raw;
  },

  isRawJSON(value: Value): boolean {
    return '$$rawJson' in (value as Dynamic);
  },
});
