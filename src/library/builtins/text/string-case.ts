/**
 * Case and normalisation: https://tc39.es/ecma262/#sec-string.prototype.tolowercase
 * The case of Latin-1 is changed here. ICU does the rest, through a helper or else the host.
 */
import {
  StringPrototype,
  allocateString,
  defineMethods,
  flatten,
  isNarrowAscii,
  stringFromCode,
  toString,
} from '../../core/index';
import { Unit, belowU32, isNone, load, store, type Value, type int } from '../../intrinsics';
import { localeSettings, NO_OPTIONS } from './locale-settings';
import { receiverText } from './string-arguments';
import { Char } from './units';

declare function mapText(text: string, mapping: Mapping): string;
declare function convertCase(text: string, toUpper: boolean): string;
declare function convertLocaleCase(text: string, toUpper: boolean, settings: string): string;
declare function hasOwnCaseRules(settings: string): boolean;
declare function normalizeText(text: string, form: string): string;

const enum Mapping {
  ToLower,
  ToUpper,
  NFC,
  NFD,
  NFKC,
  NFKD,
}

const LATIN1_COUNT = 256;
/** The letters from À to Þ have their small forms as ASCII's do, but for × among them. */
const FIRST_ACCENTED = 0xc0;
const ACCENTED_COUNT = 31;
const MULTIPLICATION_SIGN = 0xd7;
/** Their capitals are not one unit of Latin-1. */
const MICRO_SIGN = 0xb5;
const SHARP_S = 0xdf;
const Y_WITH_DIAERESIS = 0xff;
/** The one bit that no change of case flips. */
const BEYOND_LATIN1 = 1;

const flipsToLower = caseFlips(false);
const flipsToUpper = caseFlips(true);
let lastSettings: string | undefined;
let lastHasOwnRules = false;

/** For each unit, the bits that change. */
function caseFlips(toUpper: boolean): string {
  const table = allocateString(LATIN1_COUNT, 0);
  for (let unit = 0; unit < LATIN1_COUNT; unit++) {
    const capital = toUpper ? unit ^ Char.CaseBit : unit;
    const isAccented = belowU32(capital - FIRST_ACCENTED, ACCENTED_COUNT) && capital !== MULTIPLICATION_SIGN;
    const leaves = toUpper && (unit === MICRO_SIGN || unit === SHARP_S || unit === Y_WITH_DIAERESIS);
    const flip = isAccented || belowU32(capital - Char.UpperA, 26) ? Char.CaseBit : 0;
    store(Unit.U8, table.$chars, 0, unit, leaves ? BEYOND_LATIN1 : flip);
  }
  return table;
}

function changeAnyCase(text: string, toUpper: boolean): string {
  const changed = mapText(text, toUpper ? Mapping.ToUpper : Mapping.ToLower);
  return isNone(changed) ? convertCase(text, toUpper) : changed;
}

function changeCase(text: string, toUpper: boolean): string {
  if (text.$wide !== 0) return changeAnyCase(text, toUpper);
  const flips = (toUpper ? flipsToUpper : flipsToLower).$chars;
  const from = flatten(text).$chars;
  const length = text.length;
  let first = 0;
  while (first < length && load(Unit.U8, flips, 0, load(Unit.U8, from, 0, first)) === 0) first++;
  if (first === length) return text;
  const result = allocateString(length, 0);
  const to = result.$chars;
  let allFlips = 0;
  for (let index = 0; index < length; index++) {
    const unit = load(Unit.U8, from, 0, index);
    const flip = load(Unit.U8, flips, 0, unit);
    allFlips |= flip;
    store(Unit.U8, to, 0, index, unit ^ flip);
  }
  if ((allFlips & BEYOND_LATIN1) !== 0) return changeAnyCase(text, toUpper);
  return length === 1 ? stringFromCode(load<int>(Unit.U8, to, 0, 0)) : result;
}

/** Only a few languages, such as Turkish, have rules of their own. */
function changeLocaleCase(text: string, toUpper: boolean, locales: Value): string {
  const settings = localeSettings(locales, undefined, NO_OPTIONS);
  if (settings !== lastSettings) {
    lastHasOwnRules = hasOwnCaseRules(settings);
    lastSettings = settings;
  }
  return lastHasOwnRules ? convertLocaleCase(text, toUpper, settings) : changeCase(text, toUpper);
}

function mappingOfForm(form: string): Mapping | undefined {
  if (form === 'NFC') return Mapping.NFC;
  if (form === 'NFD') return Mapping.NFD;
  if (form === 'NFKC') return Mapping.NFKC;
  return form === 'NFKD' ? Mapping.NFKD : undefined;
}

function normalized(text: string, form: string): string {
  const mapping = mappingOfForm(form);
  if (mapping === undefined) return normalizeText(text, form);
  if ((mapping === Mapping.NFC && text.$wide === 0) || isNarrowAscii(flatten(text))) return text;
  const result = mapText(text, mapping);
  return isNone(result) ? normalizeText(text, form) : result;
}

defineMethods(StringPrototype, {
  toLowerCase(): string {
    return changeCase(receiverText(this, 'toLowerCase'), false);
  },

  toUpperCase(): string {
    return changeCase(receiverText(this, 'toUpperCase'), true);
  },

  toLocaleLowerCase(locales?: Value): string {
    return changeLocaleCase(receiverText(this, 'toLocaleLowerCase'), false, locales);
  },

  toLocaleUpperCase(locales?: Value): string {
    return changeLocaleCase(receiverText(this, 'toLocaleUpperCase'), true, locales);
  },

  normalize(form?: Value): string {
    return normalized(receiverText(this, 'normalize'), form === undefined ? 'NFC' : toString(form));
  },
});
