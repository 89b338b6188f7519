/** The JSON grammar, by recursive descent: https://tc39.es/ecma262/#sec-json.parse */
import {
  allocateHoles,
  allocateObject,
  append,
  charCodeOf,
  checkpoint,
  createArray,
  createDataProperty,
  createObject,
  detachedSubstring,
  literalShapes,
  parseDecimal,
  setValueAt,
  stringFromCode,
  substring,
  throwSyntaxError,
  toPropertyKey,
  valueAt,
  type Dynamic,
} from '../../core/index';
import { isObject, isString, type Key, type Value, type int } from '../../intrinsics';
import { Kind, type JSObject, type Shape } from '../../layout.generated';
import { appendSubstring, appendUnit, builtString, newBuilder } from './builder';
import { Char, hasTextAt, hexadecimalAt, isDigitUnit, textHash, unitOrEnd } from './units';

/** Where a value came from, which a reviver is told. */
export interface ParseRecord {
  value: Value;
  /** The text of a primitive. */
  source: string | undefined;
  /** The record of each property or element, under its key, in an object without a prototype. */
  readonly children: Dynamic;
}

interface Parser {
  readonly text: string;
  position: int;
  /**
   * The keys and values of the objects that are still open. An object is made once its size is known.
   * The list starts with a string, so that it never turns index keys into doubles.
   */
  readonly pending: Value[];
  pendingCount: int;
}

const MAX_INLINE_PROPERTIES = 16;
/** Any integer of this many digits is an int32. */
const MAX_SMALL_DIGITS = 9;
/** How much of the text on each side of an unexpected token a message shows. */
const ERROR_CONTEXT = 10;

const KEY_CACHE_SIZE = 512;
/** Recent keys, direct-mapped, so that a repeated one is neither cut out nor interned again. */
const keyCache = allocateHoles(KEY_CACHE_SIZE);

function failAt(problem: string, position: int): never {
  return throwSyntaxError(problem + ' in JSON at position ' + position);
}

function failUnexpected(text: string, position: int): never {
  const unit = unitOrEnd(text, position);
  if (unit === Char.End) throwSyntaxError('Unexpected end of JSON input');
  if (unit === Char.Quote) failAt('Unexpected string', position);
  if (unit === Char.Minus || isDigitUnit(unit)) failAt('Unexpected number', position);
  if (text === 'undefined' || text === 'NaN' || text === 'Infinity' || text === '[object Object]') {
    throwSyntaxError('"' + text + '" is not valid JSON');
  }
  const isLong = text.length > 2 * ERROR_CONTEXT;
  const cutsStart = isLong && position >= ERROR_CONTEXT;
  const cutsEnd = isLong && position < text.length - ERROR_CONTEXT;
  const shown = substring(
    text,
    cutsStart ? position - ERROR_CONTEXT : 0,
    cutsEnd ? position + ERROR_CONTEXT : text.length,
  );
  const excerpt = (cutsStart ? '..."' : '"') + shown + (cutsEnd ? '"...' : '"');
  return throwSyntaxError("Unexpected token '" + stringFromCode(unit) + "', " + excerpt + ' is not valid JSON');
}

/** @inline */
export function isJsonWhitespace(unit: int): boolean {
  return unit === Char.Space || unit === Char.LineFeed || unit === Char.CarriageReturn || unit === Char.Tab;
}

/** Skips white space, and gives the unit that follows. */
function peek(parser: Parser): int {
  const text = parser.text;
  let position = parser.position;
  let unit = unitOrEnd(text, position);
  while (unit <= Char.Space && isJsonWhitespace(unit)) unit = unitOrEnd(text, ++position);
  parser.position = position;
  return unit;
}

/** @inline */
function accept(parser: Parser, unit: int): boolean {
  if (peek(parser) !== unit) return false;
  parser.position++;
  return true;
}

/** The position of the next quote or backslash. */
function skipPlainUnits(text: string, start: int): int {
  for (let position = start; position < text.length; position++) {
    const unit = charCodeOf(text, position);
    if (unit === Char.Quote || unit === Char.Backslash) return position;
    if (unit < Char.Space) failAt('Bad control character in string literal', position);
  }
  return failAt('Unterminated string', text.length);
}

function escapedUnitAt(text: string, position: int): int {
  const letter = unitOrEnd(text, position);
  if (letter === Char.Quote || letter === Char.Backslash || letter === Char.Slash) return letter;
  if (letter === Char.LowerN) return Char.LineFeed;
  if (letter === Char.LowerT) return Char.Tab;
  if (letter === Char.LowerR) return Char.CarriageReturn;
  if (letter === Char.LowerB) return Char.Backspace;
  if (letter === Char.LowerF) return Char.FormFeed;
  if (letter === Char.End) failUnexpected(text, position);
  if (letter !== Char.LowerU) failAt('Bad escaped character', position);
  const unit = hexadecimalAt(text, position + 1, 4);
  if (unit >= 0) return unit;
  let bad = position + 1;
  while (hexadecimalAt(text, bad, 1) >= 0) bad++;
  return failAt('Bad Unicode escape', bad);
}

function parseString(parser: Parser): string {
  const text = parser.text;
  let start = parser.position + 1;
  let end = skipPlainUnits(text, start);
  if (charCodeOf(text, end) === Char.Quote) {
    parser.position = end + 1;
    return detachedSubstring(text, start, end);
  }
  const builder = newBuilder();
  while (charCodeOf(text, end) === Char.Backslash) {
    appendSubstring(builder, text, start, end);
    appendUnit(builder, escapedUnitAt(text, end + 1));
    start = end + (charCodeOf(text, end + 1) === Char.LowerU ? 6 : 2);
    end = skipPlainUnits(text, start);
  }
  appendSubstring(builder, text, start, end);
  parser.position = end + 1;
  return builtString(builder);
}

function parseKey(parser: Parser): Key {
  const text = parser.text;
  const start = parser.position + 1;
  const end = skipPlainUnits(text, start);
  if (charCodeOf(text, end) !== Char.Quote) return toPropertyKey(parseString(parser));
  parser.position = end + 1;
  const slot = textHash(text, start, end) & (KEY_CACHE_SIZE - 1);
  const cached = valueAt(keyCache, slot);
  if (isString(cached) && cached.length === end - start && hasTextAt(text, cached, start)) return cached;
  const key = toPropertyKey(substring(text, start, end));
  setValueAt(keyCache, slot, key);
  return key;
}

function skipDigits(text: string, start: int, problemIfNone: string): int {
  let position = start;
  while (isDigitUnit(unitOrEnd(text, position))) position++;
  return position > start ? position : failAt(problemIfNone, start);
}

function parseNumber(parser: Parser): number {
  const text = parser.text;
  const isNegative = charCodeOf(text, parser.position) === Char.Minus;
  const start = isNegative ? parser.position + 1 : parser.position;
  const integerEnd = skipDigits(text, start, 'No number after minus sign');
  if (integerEnd > start + 1 && charCodeOf(text, start) === Char.Zero) failUnexpected(text, start + 1);
  let end = integerEnd;
  if (unitOrEnd(text, end) === Char.Dot) end = skipDigits(text, end + 1, 'Unterminated fractional number');
  if ((unitOrEnd(text, end) | Char.CaseBit) === Char.LowerE) {
    const sign = unitOrEnd(text, ++end);
    if (sign === Char.Plus || sign === Char.Minus) end++;
    end = skipDigits(text, end, 'Exponent part is missing a number');
  }
  parser.position = end;
  let magnitude = 0;
  if (end === integerEnd && end - start <= MAX_SMALL_DIGITS) {
    for (let index = start; index < end; index++) magnitude = magnitude * 10 + (charCodeOf(text, index) - Char.Zero);
  } else {
    magnitude = parseDecimal(text, start, end);
  }
  return isNegative ? -magnitude : magnitude;
}

function parseWord(parser: Parser, word: string, value: Value): Value {
  const start = parser.position;
  for (let index = 0; index < word.length; index++) {
    if (unitOrEnd(parser.text, start + index) !== charCodeOf(word, index)) failUnexpected(parser.text, start + index);
  }
  parser.position = start + word.length;
  return value;
}

/** @inline */
function parseChild(parser: Parser, parent: ParseRecord | undefined, key: Key): Value {
  if (parent === undefined) return parseValue(parser, undefined);
  const record = parseRecorded(parser);
  parent.children[key] = record;
  return record.value;
}

function parseArray(parser: Parser, record: ParseRecord | undefined): Value {
  checkpoint();
  // A literal's allocation site would make every array as general as the most general so far.
  const array = createArray(0) as Value as Value[];
  parser.position++;
  if (accept(parser, Char.CloseBracket)) return array;
  do append(array, parseChild(parser, record, array.length));
  while (accept(parser, Char.Comma));
  if (!accept(parser, Char.CloseBracket)) failAt("Expected ',' or ']' after array element", parser.position);
  return array;
}

function pushPending(parser: Parser, value: Value): void {
  const count = parser.pendingCount++;
  if (count < parser.pending.length) parser.pending[count] = value;
  else append(parser.pending, value);
}

function newPlainObject(propertyCount: int): JSObject {
  const room = propertyCount < MAX_INLINE_PROPERTIES ? propertyCount : MAX_INLINE_PROPERTIES;
  const shape = valueAt(literalShapes, room) as Shape;
  return allocateObject(shape, Kind.Ordinary, shape.$instanceSize);
}

function parseObject(parser: Parser, record: ParseRecord | undefined): Value {
  checkpoint();
  parser.position++;
  if (accept(parser, Char.CloseBrace)) return {};
  if (peek(parser) !== Char.Quote) failAt("Expected property name or '}'", parser.position);
  const first = parser.pendingCount;
  do {
    if (peek(parser) !== Char.Quote) failAt('Expected double-quoted property name', parser.position);
    const key = parseKey(parser);
    if (!accept(parser, Char.Colon)) failAt("Expected ':' after property name", parser.position);
    pushPending(parser, key);
    pushPending(parser, parseChild(parser, record, key));
  } while (accept(parser, Char.Comma));
  if (!accept(parser, Char.CloseBrace)) failAt("Expected ',' or '}' after property value", parser.position);

  const pending = parser.pending;
  const end = parser.pendingCount;
  const object = newPlainObject((end - first) >> 1);
  for (let index = first; index < end; index += 2)
    createDataProperty(object, pending[index] as Key, pending[index + 1]);
  parser.pendingCount = first;
  return object;
}

function parseValue(parser: Parser, record: ParseRecord | undefined): Value {
  const unit = peek(parser);
  if (unit === Char.Quote) return parseString(parser);
  if (isDigitUnit(unit) || unit === Char.Minus) return parseNumber(parser);
  if (unit === Char.OpenBrace) return parseObject(parser, record);
  if (unit === Char.OpenBracket) return parseArray(parser, record);
  if (unit === Char.LowerT) return parseWord(parser, 'true', true);
  if (unit === Char.LowerF) return parseWord(parser, 'false', false);
  return parseWord(parser, 'null', null);
}

function parseRecorded(parser: Parser): ParseRecord {
  const record: ParseRecord = { value: undefined, source: undefined, children: createObject(null) as Dynamic };
  peek(parser);
  const start = parser.position;
  record.value = parseValue(parser, record);
  if (!isObject(record.value)) record.source = detachedSubstring(parser.text, start, parser.position);
  return record;
}

function parseWhole(text: string, keepsRecords: boolean): Value {
  const parser: Parser = { text, position: 0, pending: [''], pendingCount: 0 };
  const result = keepsRecords ? parseRecorded(parser) : parseValue(parser, undefined);
  if (peek(parser) !== Char.End) {
    throwSyntaxError('Unexpected non-whitespace character after JSON at position ' + parser.position);
  }
  return result;
}

export function parseJson(text: string): Value {
  return parseWhole(text, false);
}

export function parseJsonWithRecords(text: string): ParseRecord {
  return parseWhole(text, true) as ParseRecord;
}
