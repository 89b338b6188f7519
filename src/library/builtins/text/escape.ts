/** Annex B's `escape` and `unescape`: https://tc39.es/ecma262/#sec-escape-string */
import { charCodeOf, defineMethods, globalObject, toString } from '../../core/index';
import type { Value } from '../../intrinsics';
import { UPPER_HEX_DIGITS, appendHexadecimal, appendUnit, builtString, newBuilder } from './builder';
import { Char, containsUnit, hexadecimalAt, isAlphanumericUnit, unitOrEnd } from './units';

defineMethods(globalObject, {
  escape(value: Value): string {
    const text = toString(value);
    const builder = newBuilder();
    for (let index = 0; index < text.length; index++) {
      const unit = charCodeOf(text, index);
      if (isAlphanumericUnit(unit) || containsUnit('@*_+-./', unit)) appendUnit(builder, unit);
      else if (unit <= 0xff) appendHexadecimal(builder, '%', unit, 2, UPPER_HEX_DIGITS);
      else appendHexadecimal(builder, '%u', unit, 4, UPPER_HEX_DIGITS);
    }
    return builtString(builder);
  },

  unescape(value: Value): string {
    const text = toString(value);
    const builder = newBuilder();
    for (let index = 0; index < text.length;) {
      const unit = charCodeOf(text, index++);
      const isLong = unitOrEnd(text, index) === Char.LowerU;
      let decoded = -1;
      if (unit === Char.Percent) decoded = isLong ? hexadecimalAt(text, index + 1, 4) : hexadecimalAt(text, index, 2);
      appendUnit(builder, decoded < 0 ? unit : decoded);
      if (decoded >= 0) index += isLong ? 5 : 2;
    }
    return builtString(builder);
  },
});
