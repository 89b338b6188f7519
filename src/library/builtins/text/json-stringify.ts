/** https://tc39.es/ecma262/#sec-json.stringify */
import {
  append,
  charCodeOf,
  checkpoint,
  createObject,
  enumerableOwnKeys,
  getProperty,
  isArray,
  isCallable,
  keyToValue,
  lengthOfArrayLike,
  substring,
  throwTypeError,
  toNumber,
  toPropertyKey,
  toString,
  type Dynamic,
} from '../../core/index';
import {
  call,
  identical,
  isBigInt,
  isBoolean,
  isNumber,
  isObject,
  isString,
  isSymbol,
  type Key,
  type Value,
  type int,
} from '../../intrinsics';
import {
  LOWER_HEX_DIGITS,
  appendHexadecimal,
  appendSubstring,
  appendText,
  appendUnit,
  builtString,
  newBuilder,
  type Builder,
} from './builder';
import { throwCircular } from './json-circle';
import { repeatText } from './string';
import { clampedPosition } from './string-arguments';
import { Char, codePointOf, isSurrogate } from './units';

interface Serializer {
  readonly builder: Builder;
  readonly replacer: Value;
  readonly allowedKeys: Key[] | undefined;
  readonly gap: string;
  /** The objects that are being written, outermost first, up to `depth`. */
  readonly ancestors: Value[];
  /** The key under which each of them was found. */
  readonly keys: Key[];
  depth: int;
}

const MAX_GAP = 10;
/** The escapes of the characters from backspace to carriage return. A vertical tab has none. */
const CONTROL_LETTERS = 'btn fr';

function appendEscape(builder: Builder, unit: int): void {
  const isLettered = unit >= Char.Backspace && unit <= Char.CarriageReturn && unit !== Char.VerticalTab;
  if (isLettered || unit === Char.Quote || unit === Char.Backslash) {
    appendUnit(builder, Char.Backslash);
    appendUnit(builder, isLettered ? charCodeOf(CONTROL_LETTERS, unit - Char.Backspace) : unit);
  } else {
    appendHexadecimal(builder, '\\u', unit, 4, LOWER_HEX_DIGITS);
  }
}

function appendQuoted(builder: Builder, text: string): void {
  const length = text.length;
  let copied = 0;
  appendUnit(builder, Char.Quote);
  for (let index = 0; index < length; index++) {
    const codePoint = codePointOf(text, index);
    if (codePoint > 0xffff) {
      index++;
    } else if (
      codePoint < Char.Space ||
      codePoint === Char.Quote ||
      codePoint === Char.Backslash ||
      isSurrogate(codePoint)
    ) {
      appendSubstring(builder, text, copied, index);
      appendEscape(builder, codePoint);
      copied = index + 1;
    }
  }
  appendSubstring(builder, text, copied, length);
  appendUnit(builder, Char.Quote);
}

export function quoteJson(text: string): string {
  const builder = newBuilder();
  appendQuoted(builder, text);
  return builtString(builder);
}

/** The primitive that a wrapper stands for in JSON. Any other value stands for itself. */
function unwrap(value: Value): Value {
  if (!('$$primitive' in (value as Dynamic))) return value;
  const primitive = (value as Dynamic).$$primitive;
  if (isNumber(primitive)) return toNumber(value);
  if (isString(primitive)) return toString(value);
  return isSymbol(primitive) ? value : primitive;
}

/** What to write for a property, after `toJSON` and the replacer: undefined if it is to be left out. */
function resolve(serializer: Serializer, holder: Value, key: Key, original: Value): Value {
  let value = original;
  if (isObject(value) || isBigInt(value)) {
    const toJSON = (value as Dynamic).toJSON;
    if (isCallable(toJSON)) value = call(toJSON, value, undefined, toString(key));
  }
  if (serializer.replacer !== undefined) value = call(serializer.replacer, holder, undefined, toString(key), value);
  if (isObject(value)) return isCallable(value) ? undefined : unwrap(value);
  return isSymbol(value) ? undefined : value;
}

function writeLineBreak(serializer: Serializer): void {
  if (serializer.gap.length === 0) return;
  appendUnit(serializer.builder, Char.LineFeed);
  for (let level = 0; level < serializer.depth; level++) appendText(serializer.builder, serializer.gap);
}

function open(serializer: Serializer, object: Dynamic, key: Key, bracket: int): void {
  checkpoint();
  const ancestors = serializer.ancestors;
  const depth = serializer.depth++;
  if (depth < ancestors.length) {
    ancestors[depth] = object;
    serializer.keys[depth] = key;
  } else {
    append(ancestors, object);
    append(serializer.keys, key);
  }
  for (let level = 0; level < depth; level++) {
    if (identical(ancestors[level], object)) throwCircular(ancestors, serializer.keys, level, depth);
  }
  appendUnit(serializer.builder, bracket);
}

function close(serializer: Serializer, isEmpty: boolean, bracket: int): void {
  serializer.depth--;
  if (!isEmpty) writeLineBreak(serializer);
  appendUnit(serializer.builder, bracket);
}

function writeArray(serializer: Serializer, array: Dynamic, ownKey: Key): void {
  open(serializer, array, ownKey, Char.OpenBracket);
  const length = lengthOfArrayLike(array);
  for (let index = 0; index < length; index++) {
    checkpoint();
    if (index > 0) appendUnit(serializer.builder, Char.Comma);
    writeLineBreak(serializer);
    writeValue(serializer, resolve(serializer, array, index, array[index]) ?? null, index);
  }
  close(serializer, length === 0, Char.CloseBracket);
}

function writeObject(serializer: Serializer, object: Dynamic, ownKey: Key): void {
  const builder = serializer.builder;
  open(serializer, object, ownKey, Char.OpenBrace);
  const keys = serializer.allowedKeys ?? enumerableOwnKeys(object);
  let isEmpty = true;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const value = resolve(serializer, object, key, getProperty(object, key));
    if (value === undefined) continue;
    if (!isEmpty) appendUnit(builder, Char.Comma);
    isEmpty = false;
    writeLineBreak(serializer);
    appendQuoted(builder, keyToValue(key) as string);
    appendUnit(builder, Char.Colon);
    if (serializer.gap.length > 0) appendUnit(builder, Char.Space);
    writeValue(serializer, value, key);
  }
  close(serializer, isEmpty, Char.CloseBrace);
}

function writeValue(serializer: Serializer, value: Value, key: Key): void {
  const builder = serializer.builder;
  if (isString(value)) appendQuoted(builder, value);
  else if (isNumber(value)) appendText(builder, value - value === 0 ? toString(value) : 'null');
  else if (isBoolean(value) || value === null) appendText(builder, toString(value));
  else if (isBigInt(value)) throwTypeError('Do not know how to serialize a BigInt');
  else if ('$$rawJson' in (value as Dynamic)) appendText(builder, (value as Dynamic).$$rawJson as string);
  else if (isArray(value)) writeArray(serializer, value as Value as Dynamic, key);
  else writeObject(serializer, value as Dynamic, key);
}

function listAllowedKeys(names: Dynamic): Key[] {
  const keys: Key[] = [];
  const seen = createObject(null) as Dynamic;
  const length = lengthOfArrayLike(names);
  for (let index = 0; index < length; index++) {
    const name = names[index];
    const primitive = isObject(name) ? (name as Dynamic).$$primitive : name;
    if (!isString(primitive) && !isNumber(primitive)) continue;
    const key = toPropertyKey(toString(name));
    if (seen[key] === undefined) append(keys, key);
    seen[key] = true;
  }
  return keys;
}

function gapOf(space: Value): string {
  const primitive = unwrap(space);
  if (isNumber(primitive)) return repeatText(' ', clampedPosition(primitive, MAX_GAP));
  return isString(primitive) ? substring(primitive, 0, clampedPosition(MAX_GAP, primitive.length)) : '';
}

export function stringifyJson(value: Value, replacer: Value, space: Value): string | undefined {
  const isFunction = isCallable(replacer);
  const serializer: Serializer = {
    builder: newBuilder(),
    replacer: isFunction ? replacer : undefined,
    allowedKeys: !isFunction && isArray(replacer) ? listAllowedKeys(replacer as Value as Dynamic) : undefined,
    gap: gapOf(space),
    ancestors: [],
    keys: [],
    depth: 0,
  };
  const resolved = resolve(serializer, isFunction ? { '': value } : undefined, '', value);
  if (resolved === undefined) return undefined;
  writeValue(serializer, resolved, '');
  return builtString(serializer.builder);
}
