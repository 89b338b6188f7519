/** String, and the methods that read, cut and pad: https://tc39.es/ecma262/#sec-string-objects */
import {
  MAX_STRING_LENGTH,
  NON_ENUMERABLE,
  StringPrototype,
  charCodeOf,
  checkpoint,
  concatStrings,
  createWrapper,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineValue,
  describe,
  isWhitespace,
  lengthOfArrayLike,
  prototypeFromConstructor,
  stringFromCode,
  substring,
  symbolDescriptiveString,
  throwInvalidStringLength,
  throwRangeError,
  throwTypeError,
  toInt32,
  toNumber,
  toObject,
  toString,
  type Dynamic,
} from '../../core/index';
import { argumentAt, argumentCount, inBounds, isString, isSymbol, type Value, type int } from '../../intrinsics';
import { appendCodePoint, appendSubstring, appendText, appendUnit, builtString, newBuilder } from './builder';
import { clampedPosition, receiverText, relativePosition, toTextPosition } from './string-arguments';
import { codePointOf, isSurrogate, unitCountOf } from './units';

const REPLACEMENT_CHARACTER = 0xfffd;

/** @inline */
export function StringConstructor(value: Value): Value {
  if (new.target !== undefined) return wrapString(argumentCount() === 0 ? '' : toString(value), new.target);
  if (argumentCount() === 0) return '';
  return isSymbol(value) ? symbolDescriptiveString(value) : toString(value);
}

function wrapString(text: string, newTarget: Value): Value {
  return createWrapper(prototypeFromConstructor(newTarget, StringPrototype), text);
}

defineConstructor(StringConstructor, StringPrototype);
defineGlobal('String', StringConstructor);

defineMethods(StringConstructor, {
  /** @inline */
  fromCharCode(first: Value): string {
    const count = argumentCount();
    if (count === 1) return stringFromCode(toInt32(first) & 0xffff);
    const builder = newBuilder();
    for (let index = 0; index < count; index++) appendUnit(builder, toInt32(argumentAt(index)) & 0xffff);
    return builtString(builder);
  },

  fromCodePoint(first: Value): string {
    const count = argumentCount();
    const builder = newBuilder();
    for (let index = 0; index < count; index++) {
      const value = index === 0 ? first : argumentAt(index);
      const number = toNumber(value);
      const codePoint = number | 0;
      if (codePoint !== number || codePoint < 0 || codePoint > 0x10ffff) {
        throwRangeError('Invalid code point ' + (isString(value) ? value : describe(value)));
      }
      appendCodePoint(builder, codePoint);
    }
    return builtString(builder);
  },

  raw(template: Value): string {
    const literals = toObject((toObject(template) as Dynamic).raw) as Dynamic;
    const count = lengthOfArrayLike(literals);
    const builder = newBuilder();
    for (let index = 0; index < count; index++) {
      checkpoint();
      if (index > 0 && index < argumentCount()) appendText(builder, toString(argumentAt(index)));
      appendText(builder, toString(literals[index]));
    }
    return builtString(builder);
  },
});

/** @inline */
function thisStringValue(value: Value, method: string): string {
  if (isString(value)) return value;
  if ('$$primitive' in (value as Dynamic)) {
    const primitive = (value as Dynamic).$$primitive;
    if (isString(primitive)) return primitive;
  }
  return throwTypeError('String.prototype.' + method + " requires that 'this' be a String");
}

/** Doubles a rope, so a long result costs nothing until it is read. */
export function repeatText(text: string, count: int): string {
  let result = '';
  let power = text;
  for (let remaining = count; remaining > 0; remaining >>= 1) {
    if ((remaining & 1) !== 0) result = concatStrings(result, power);
    if (remaining > 1) power = concatStrings(power, power);
  }
  return result;
}

function paddingFor(text: string, maxLength: Value, fill: Value): string {
  const target = toTextPosition(maxLength);
  if (target <= text.length) return '';
  const filler = fill === undefined ? ' ' : toString(fill);
  if (filler.length === 0) return '';
  if (target > MAX_STRING_LENGTH) throwInvalidStringLength();
  const missing = target - text.length;
  const whole = repeatText(filler, (missing / filler.length) | 0);
  return concatStrings(whole, substring(filler, 0, missing - whole.length));
}

function trimmedStart(text: string): int {
  let start = 0;
  while (start < text.length && isWhitespace(charCodeOf(text, start))) start++;
  return start;
}

function trimmedEnd(text: string, start: int): int {
  let end = text.length;
  while (end > start && isWhitespace(charCodeOf(text, end - 1))) end--;
  return end;
}

function findLoneSurrogate(text: string, start: int): int {
  for (let index = start; index < text.length;) {
    const codePoint = codePointOf(text, index);
    if (isSurrogate(codePoint)) return index;
    index += unitCountOf(codePoint);
  }
  return -1;
}

defineMethods(StringPrototype, {
  /** @inline */
  charAt(position: Value): string {
    const text = receiverText(this, 'charAt');
    const index = toTextPosition(position);
    return inBounds(index, text.length) ? stringFromCode(charCodeOf(text, index)) : '';
  },

  /** @inline */
  charCodeAt(position: Value): number {
    const text = receiverText(this, 'charCodeAt');
    const index = toTextPosition(position);
    return inBounds(index, text.length) ? charCodeOf(text, index) : NaN;
  },

  /** @inline */
  codePointAt(position: Value): int | undefined {
    const text = receiverText(this, 'codePointAt');
    const index = toTextPosition(position);
    return inBounds(index, text.length) ? codePointOf(text, index) : undefined;
  },

  at(position: Value): string | undefined {
    const text = receiverText(this, 'at');
    const relative = toTextPosition(position);
    const index = relative < 0 ? relative + text.length : relative;
    return inBounds(index, text.length) ? stringFromCode(charCodeOf(text, index)) : undefined;
  },

  /** @inline */
  slice(start: Value, end: Value): string {
    const text = receiverText(this, 'slice');
    const length = text.length;
    const from = relativePosition(start, length);
    const to = end === undefined ? length : relativePosition(end, length);
    return from < to ? substring(text, from, to) : '';
  },

  /** @inline */
  substring(start: Value, end: Value): string {
    const text = receiverText(this, 'substring');
    const length = text.length;
    const from = clampedPosition(start, length);
    const to = end === undefined ? length : clampedPosition(end, length);
    return from <= to ? substring(text, from, to) : substring(text, to, from);
  },

  substr(start: Value, count: Value): string {
    const text = receiverText(this, 'substr');
    const length = text.length;
    const from = relativePosition(start, length);
    return substring(text, from, count === undefined ? length : from + clampedPosition(count, length - from));
  },

  concat(first: Value): string {
    let result = receiverText(this, 'concat');
    for (let index = 0; index < argumentCount(); index++) {
      result = concatStrings(result, toString(index === 0 ? first : argumentAt(index)));
    }
    return result;
  },

  repeat(count: Value): string {
    const text = receiverText(this, 'repeat');
    const number = toNumber(count);
    if (number <= -1 || number === Infinity) throwRangeError('Invalid count value: ' + number);
    return text.length === 0 ? '' : repeatText(text, toTextPosition(number));
  },

  padStart(maxLength: Value, fill?: Value): string {
    const text = receiverText(this, 'padStart');
    return concatStrings(paddingFor(text, maxLength, fill), text);
  },

  padEnd(maxLength: Value, fill?: Value): string {
    const text = receiverText(this, 'padEnd');
    return concatStrings(text, paddingFor(text, maxLength, fill));
  },

  trim(): string {
    const text = receiverText(this, 'trim');
    const start = trimmedStart(text);
    return substring(text, start, trimmedEnd(text, start));
  },

  trimStart(): string {
    const text = receiverText(this, 'trimStart');
    return substring(text, trimmedStart(text), text.length);
  },

  trimEnd(): string {
    const text = receiverText(this, 'trimEnd');
    return substring(text, 0, trimmedEnd(text, 0));
  },

  isWellFormed(): boolean {
    return findLoneSurrogate(receiverText(this, 'isWellFormed'), 0) < 0;
  },

  toWellFormed(): string {
    const text = receiverText(this, 'toWellFormed');
    if (text.$wide === 0) return text;
    const builder = newBuilder();
    let copied = 0;
    for (let lone = findLoneSurrogate(text, 0); lone >= 0; lone = findLoneSurrogate(text, copied)) {
      appendSubstring(builder, text, copied, lone);
      appendUnit(builder, REPLACEMENT_CHARACTER);
      copied = lone + 1;
    }
    if (copied === 0) return text;
    appendSubstring(builder, text, copied, text.length);
    return builtString(builder);
  },

  /** @inline */
  toString(): string {
    return thisStringValue(this, 'toString');
  },

  /** @inline */
  valueOf(): string {
    return thisStringValue(this, 'valueOf');
  },
});

defineValue(StringPrototype, 'trimLeft', (StringPrototype as Dynamic).trimStart, NON_ENUMERABLE);
defineValue(StringPrototype, 'trimRight', (StringPrototype as Dynamic).trimEnd, NON_ENUMERABLE);
