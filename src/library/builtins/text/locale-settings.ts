/**
 * The `locales` and `options` arguments of https://tc39.es/ecma402/. A service takes only primitives and calls no guest
 * code, so they are read and converted here, and cross as JSON. The host checks their values.
 */
import {
  checkpoint,
  hasProperty,
  lengthOfArrayLike,
  throwTypeError,
  toBoolean,
  toNumber,
  toObject,
  toPropertyKey,
  toString,
  type Dynamic,
} from '../../core/index';
import { isObject, isString, type Value } from '../../intrinsics';
import { quoteJson } from './json-stringify';
import { hasTextAt } from './units';

const DIGIT_OPTIONS = [
  'minimumIntegerDigits',
  'minimumFractionDigits',
  'maximumFractionDigits',
  'minimumSignificantDigits',
  'maximumSignificantDigits',
  'roundingIncrement',
  'roundingMode',
  'roundingPriority',
  'trailingZeroDisplay',
];

/** The options that each kind of method has, in the order in which it reads them. */
export const NO_OPTIONS: string[] = [];
export const COLLATION_OPTIONS = [
  'usage',
  'localeMatcher',
  'collation',
  'numeric',
  'caseFirst',
  'sensitivity',
  'ignorePunctuation',
];
export const NUMBER_OPTIONS = [
  'localeMatcher',
  'numberingSystem',
  'style',
  'currency',
  'currencyDisplay',
  'currencySign',
  'unit',
  'unitDisplay',
  'notation',
  ...DIGIT_OPTIONS,
  'compactDisplay',
  'useGrouping',
  'signDisplay',
];
export const DATE_OPTIONS = [
  'localeMatcher',
  'calendar',
  'numberingSystem',
  'hour12',
  'hourCycle',
  'timeZone',
  'weekday',
  'era',
  'year',
  'month',
  'day',
  'dayPeriod',
  'hour',
  'minute',
  'second',
  'fractionalSecondDigits',
  'timeZoneName',
  'formatMatcher',
  'dateStyle',
  'timeStyle',
];
export const MATCHER_OPTIONS = ['localeMatcher'];
export const PLURAL_OPTIONS = ['localeMatcher', 'type', ...DIGIT_OPTIONS];
export const RELATIVE_TIME_OPTIONS = ['localeMatcher', 'numberingSystem', 'style', 'numeric'];
export const LIST_OPTIONS = ['localeMatcher', 'type', 'style'];
export const DISPLAY_OPTIONS = ['localeMatcher', 'style', 'type', 'fallback', 'languageDisplay'];
export const SEGMENTER_OPTIONS = ['localeMatcher', 'granularity'];
export const LOCALE_OPTIONS = [
  'language',
  'script',
  'region',
  'calendar',
  'collation',
  'hourCycle',
  'caseFirst',
  'numeric',
  'numberingSystem',
];

/** A sort passes the same tag in each call. */
let lastTag: string | undefined;
let lastTagSettings = '';

function isSwitch(name: string, value: Value, names: string[]): boolean {
  if (name === 'useGrouping') return value === true || !toBoolean(value);
  if (name === 'numeric') return names !== RELATIVE_TIME_OPTIONS;
  return name === 'ignorePunctuation' || name === 'hour12';
}

function isCount(name: string): boolean {
  return name === 'roundingIncrement' || hasTextAt(name, 'Digits', name.length - 'Digits'.length);
}

/** A count crosses as a string too, since JSON has no NaN. */
function optionText(name: string, value: Value, names: string[]): string {
  if (isSwitch(name, value, names)) return toBoolean(value) ? 'true' : 'false';
  return quoteJson(toString(isCount(name) ? toNumber(value) : value));
}

/** Of an `Intl.Locale`, or of anything else by its conversion. */
export function tagOf(locale: Value): string {
  return '$$localeTag' in (locale as object) ? ((locale as Dynamic).$$localeTag as string) : toString(locale);
}

function localesText(locales: Value): string {
  if (isString(locales) || '$$localeTag' in (locales as object)) return quoteJson(tagOf(locales));
  if (locales === null) return 'null';
  const list = toObject(locales);
  let text = '';
  for (let index = 0, length = lengthOfArrayLike(list); index < length; index++) {
    checkpoint();
    if (!hasProperty(list, toPropertyKey(index))) continue;
    const tag = (list as Dynamic)[index];
    if (!isString(tag) && !isObject(tag)) throwTypeError('Language ID should be string or object.');
    text += (text === '' ? '' : ',') + quoteJson(tagOf(tag));
  }
  return '[' + text + ']';
}

function optionsText(options: Value, names: string[]): string {
  if (options === null) return 'null';
  const object = toObject(options) as Dynamic;
  let text = '';
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    const value = object[name];
    if (value !== undefined) text += (text === '' ? '"' : ',"') + name + '":' + optionText(name, value, names);
  }
  return '{' + text + '}';
}

export function localeSettings(locales: Value, options: Value, names: string[]): string {
  if (locales === undefined && options === undefined) return '{}';
  if (options === undefined && isString(locales)) {
    if (locales !== lastTag) lastTagSettings = '{"locales":' + quoteJson(locales) + '}';
    lastTag = locales;
    return lastTagSettings;
  }
  const start = '{"locales":' + (locales === undefined ? '[]' : localesText(locales));
  return options === undefined ? start + '}' : start + ',"options":' + optionsText(options, names) + '}';
}
