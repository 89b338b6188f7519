/** The parts of literals that have no fast path, and the large ones that are made from data. */
import {
  accessorDescriptor,
  allocateCell,
  append,
  charCodeOf,
  createArray,
  createDataProperty,
  createObject,
  definePropertyOrThrow,
  defineValue,
  expectField,
  internString,
  ObjectPrototype,
  reserveElements,
  setIntegrityLevel,
  setPrototypeOf,
  stringToBigInt,
  substring,
  toPropertyKey,
} from '../core';
import { HOLE, type int, isBigInt, isObject, type Key, load, store, Unit, type Value } from '../intrinsics';
import {
  CellSize,
  Datum,
  type JSObject,
  Kind,
  type LiteralCache,
  type Property,
  PropertyFlag,
  SharedLimit,
} from '../layout.generated';

function accessorFlags(isEnumerable: boolean): int {
  return PropertyFlag.Configurable | (isEnumerable ? PropertyFlag.Enumerable : 0);
}

export function defineGetter(object: JSObject, key: Key, getter: Value, isEnumerable: boolean): void {
  definePropertyOrThrow(object, key, accessorDescriptor(getter, HOLE, accessorFlags(isEnumerable)));
}

export function defineSetter(object: JSObject, key: Key, setter: Value, isEnumerable: boolean): void {
  definePropertyOrThrow(object, key, accessorDescriptor(HOLE, setter, accessorFlags(isEnumerable)));
}

/** `{ __proto__: value }` */
export function setLiteralPrototype(object: JSObject, value: Value): void {
  if (isObject(value) || value === null) setPrototypeOf(object, value);
}

/** @inline */
export function cachedValue(cache: Property): Value {
  return cache.$value;
}

/** @inline */
export function bigintLiteral(cache: LiteralCache, text: string): Value {
  const cached = cache.$literal;
  return isBigInt(cached) ? cached : (cache.$literal = stringToBigInt(text));
}

export function newTemplateObject(cache: Property, cooked: JSObject, raw: JSObject): JSObject {
  setIntegrityLevel(raw, 'frozen');
  defineValue(cooked, 'raw', raw, 0);
  setIntegrityLevel(cooked, 'frozen');
  return (cache.$value = cooked);
}

/** src/ir/lower/literal-data.ts describes the format. */
interface LiteralReader {
  readonly data: string;
  offset: int;
}

const UNITS_PER_DOUBLE = 4;

export function decodeLiteral(data: string): Value {
  return readDatum({ data, offset: 0 });
}

/** @inline */
function readUnit(reader: LiteralReader): int {
  return charCodeOf(reader.data, reader.offset++);
}

function readDouble(reader: LiteralReader): number {
  const bytes = allocateCell(Kind.Bytes, CellSize.Vector + 2 * UNITS_PER_DOUBLE);
  for (let i = 0; i < UNITS_PER_DOUBLE; i++) store(Unit.U16, bytes, CellSize.Vector, i, readUnit(reader));
  return load(Unit.F64, bytes, CellSize.Vector, 0);
}

function readDatum(reader: LiteralReader): Value {
  const datum: Datum = readUnit(reader);
  if (datum <= Datum.True) return datum === Datum.Null ? null : datum === Datum.True;
  if (datum === Datum.Float64) return readDouble(reader);
  const word = readUnit(reader) | (readUnit(reader) << 16);
  if (datum === Datum.Int32) return word;
  if (datum === Datum.String) return readText(reader, word);
  if (datum === Datum.Array) {
    // An allocation site here would make every array as general as the most general so far.
    const array = createArray<Value[]>(0);
    reserveElements(array as Value as JSObject, word);
    for (let i = 0; i < word; i++) append(array, readDatum(reader));
    return array;
  }
  const object = createObject(ObjectPrototype);
  for (let i = 0; i < word; i++) {
    const key = toPropertyKey(readDatum(reader));
    // Most of these are tables that are made once, and cost less as dictionaries.
    if (word <= SharedLimit.Fields) expectField(object, key, false);
    createDataProperty(object, key, readDatum(reader));
  }
  return object;
}

/** Interned, as the string of any other literal is. */
function readText(reader: LiteralReader, length: int): string {
  return internString(substring(reader.data, reader.offset, (reader.offset += length)));
}
