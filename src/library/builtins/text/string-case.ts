/**
 * Case and normalisation: https://tc39.es/ecma262/#sec-string.prototype.tolowercase
 * ASCII is handled here, and the rest of Unicode by the host.
 */
import { StringPrototype, allocateString, charCodeOf, defineMethods, stringFromCode, toString } from '../../core/index';
import { Unit, belowU32, store, type Value } from '../../intrinsics';
import { localeSettings } from './locale-settings';
import { receiverText } from './string-arguments';
import { Char } from './units';

declare function convertCase(text: string, toUpper: boolean): string;
declare function convertLocaleCase(text: string, toUpper: boolean, settings: string): string;
declare function normalizeText(text: string, form: string): string;

function changeCase(text: string, toUpper: boolean): string {
  const firstLetter = toUpper ? Char.LowerA : Char.UpperA;
  const length = text.length;
  let changes = false;
  for (let index = 0; index < length; index++) {
    const unit = charCodeOf(text, index);
    if (unit > 0x7f) return convertCase(text, toUpper);
    if (belowU32(unit - firstLetter, 26)) changes = true;
  }
  if (!changes) return text;
  if (length === 1) return stringFromCode(charCodeOf(text, 0) ^ Char.CaseBit);
  const result = allocateString(length, 0);
  for (let index = 0; index < length; index++) {
    const unit = charCodeOf(text, index);
    store(Unit.U8, result.$chars, 0, index, belowU32(unit - firstLetter, 26) ? unit ^ Char.CaseBit : unit);
  }
  return result;
}

defineMethods(StringPrototype, {
  toLowerCase(): string {
    return changeCase(receiverText(this, 'toLowerCase'), false);
  },

  toUpperCase(): string {
    return changeCase(receiverText(this, 'toUpperCase'), true);
  },

  toLocaleLowerCase(locales?: Value): string {
    return convertLocaleCase(receiverText(this, 'toLocaleLowerCase'), false, localeSettings(locales, undefined, []));
  },

  toLocaleUpperCase(locales?: Value): string {
    return convertLocaleCase(receiverText(this, 'toLocaleUpperCase'), true, localeSettings(locales, undefined, []));
  },

  normalize(form?: Value): string {
    return normalizeText(receiverText(this, 'normalize'), form === undefined ? 'NFC' : toString(form));
  },
});
