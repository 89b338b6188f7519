/** https://tc39.es/ecma262/#sec-regexp.escape */
import { charCodeOf, defineMethods, isWhitespace, throwTypeError } from '../../core/index';
import { isString, type Value, type int } from '../../intrinsics';
import { LOWER_HEX_DIGITS, appendCodePoint, appendHexadecimal, appendUnit, builtString, newBuilder } from './builder';
import { RegExpConstructor } from './regexp';
import { Char, codePointOf, containsUnit, isAlphanumericUnit, isSurrogate, unitCountOf } from './units';

const SYNTAX_CHARACTERS = '^$\\.*+?()[]{}|/';
const OTHER_PUNCTUATORS = ',-=<>#&!%:;@~\'`"';
/** The escapes of the characters from tab to carriage return. */
const CONTROL_LETTERS = 'tnvfr';

function needsNumericEscape(codePoint: int, isFirst: boolean): boolean {
  // A leading letter or digit could extend an escape that comes before it.
  if (isFirst && isAlphanumericUnit(codePoint)) return true;
  return containsUnit(OTHER_PUNCTUATORS, codePoint) || isWhitespace(codePoint) || isSurrogate(codePoint);
}

defineMethods(RegExpConstructor, {
  escape(text: Value): string {
    if (!isString(text)) return throwTypeError('Input argument must be a string');
    const builder = newBuilder();
    for (let index = 0; index < text.length;) {
      const codePoint = codePointOf(text, index);
      if (codePoint >= Char.Tab && codePoint <= Char.CarriageReturn) {
        appendUnit(builder, Char.Backslash);
        appendUnit(builder, charCodeOf(CONTROL_LETTERS, codePoint - Char.Tab));
      } else if (needsNumericEscape(codePoint, index === 0)) {
        if (codePoint <= 0xff) appendHexadecimal(builder, '\\x', codePoint, 2, LOWER_HEX_DIGITS);
        else appendHexadecimal(builder, '\\u', codePoint, 4, LOWER_HEX_DIGITS);
      } else {
        if (containsUnit(SYNTAX_CHARACTERS, codePoint)) appendUnit(builder, Char.Backslash);
        appendCodePoint(builder, codePoint);
      }
      index += unitCountOf(codePoint);
    }
    return builtString(builder);
  },
});
