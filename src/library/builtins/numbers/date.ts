/** https://tc39.es/ecma262/#sec-date-objects */
import {
  append,
  createFromConstructor,
  currentTime,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineValue,
  describe,
  getProperty,
  invoke,
  isFiniteNumber,
  newPrototype,
  NON_ENUMERABLE,
  ObjectPrototype,
  ordinaryToPrimitive,
  setFunctionLength,
  throwRangeError,
  throwTypeError,
  toNumber,
  toObject,
  toPrimitive,
  toPrimitiveSymbol,
  toString,
} from '../../core';
import { argumentAt, argumentCount, callForwarding, floorF64, isNumber, isObject, isString } from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import { PropertyFlag } from '../../layout.generated';
import { DATE_OPTIONS, localeSettings } from '../text';
import { DatePart, Milliseconds, makeFullYear, partOfTime, timeClip, timeFromParts } from './calendar';
import { isoText, localDateText, localTimeText, utcText } from './date-format';
import { parseDate } from './date-parse';
import { fromLocalTime, toLocalTime } from './time-zone';

type LocaleMethod = 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString';

/** A host service. */
declare function formatLocaleDate(method: LocaleMethod, time: number, settings: string): string;

interface DateObject {
  $$dateValue: number;
}

const enum Zone {
  Local,
  Utc,
}

const INVALID_DATE = 'Invalid Date';
const DatePrototype = newPrototype(ObjectPrototype);

/** @inline */
function now(): number {
  return floorF64(currentTime());
}

/** The time that its arguments spell, from the year down. */
function timeFromArguments(): number {
  const parts = [NaN, 0, 1, 0, 0, 0, 0];
  for (let part = 0; part < argumentCount() && part < parts.length; part++) parts[part] = toNumber(argumentAt(part));
  parts[DatePart.Year] = makeFullYear(parts[DatePart.Year]);
  return timeFromParts(parts);
}

function timeFromValue(value: Value): number {
  if ('$$dateValue' in (value as object)) return (value as DateObject).$$dateValue;
  const primitive = toPrimitive(value, 'default');
  return isString(primitive) ? parseDate(primitive) : toNumber(primitive);
}

function dateToString(time: number): string {
  return time === time ? `${localDateText(time)} ${localTimeText(time)}` : INVALID_DATE;
}

function DateConstructor(value: Value): Value {
  if (new.target === undefined) return dateToString(now());
  let time: number;
  if (argumentCount() === 0) time = now();
  else if (argumentCount() === 1) time = timeFromValue(value);
  else time = fromLocalTime(callForwarding(timeFromArguments, undefined, undefined) as number);
  const date = createFromConstructor(new.target, DatePrototype, 1) as unknown as DateObject;
  date.$$dateValue = timeClip(time);
  return date;
}

/** @inline */
function timeOf(date: DateObject): number {
  if (!('$$dateValue' in date)) throwTypeError('this is not a Date object.');
  return date.$$dateValue;
}

function storeTime(date: DateObject, time: number): number {
  return (date.$$dateValue = timeClip(time));
}

function getPart(date: DateObject, zone: Zone, part: DatePart): number {
  return partOfTime(zone === Zone.Local ? toLocalTime(timeOf(date)) : timeOf(date), part);
}

/** Replaces parts of a time that was read before the values were converted, since converting may change the date. */
function replaceParts(date: DateObject, time: number, zone: Zone, first: DatePart, values: number[]): number {
  if (time !== time && first !== DatePart.Year) return NaN;
  const base = time !== time ? 0 : zone === Zone.Local ? toLocalTime(time) : time;
  const parts: number[] = [];
  for (let part: int = DatePart.Year; part < DatePart.Weekday; part++) {
    append(parts, part >= first && part - first < values.length ? values[part - first] : partOfTime(base, part));
  }
  return storeTime(date, zone === Zone.Local ? fromLocalTime(timeFromParts(parts)) : timeFromParts(parts));
}

/** Sets the parts from `first` on to the first `given` of the arguments. The first one counts even if it is missing. */
function setParts(date: DateObject, zone: Zone, first: DatePart, given: int, parameters: Value[]): number {
  const time = timeOf(date);
  const values = [toNumber(parameters[0])];
  for (let index = 1; index < given && index < parameters.length; index++) append(values, toNumber(parameters[index]));
  return replaceParts(date, time, zone, first, values);
}

function toLocaleText(date: DateObject, method: LocaleMethod, locales: Value, options: Value): string {
  const time = timeOf(date);
  if (time !== time) return INVALID_DATE;
  return formatLocaleDate(method, time, localeSettings(locales, options, DATE_OPTIONS));
}

defineConstructor(DateConstructor, DatePrototype);
setFunctionLength(DateConstructor, 7);
defineMethods(DateConstructor, {
  /** @inline */
  now(): number {
    return now();
  },
  parse(text: Value): number {
    return parseDate(toString(text));
  },
  UTC(): number {
    return timeClip(callForwarding(timeFromArguments, undefined, undefined) as number);
  },
});
setFunctionLength(getProperty(DateConstructor, 'UTC'), 7);

defineMethods(DatePrototype, {
  getFullYear(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Year);
  },
  getMonth(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Month);
  },
  getDate(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Day);
  },
  getDay(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Weekday);
  },
  getHours(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Hours);
  },
  getMinutes(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Minutes);
  },
  getSeconds(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Seconds);
  },
  getMilliseconds(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Milliseconds);
  },

  getUTCFullYear(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Year);
  },
  getUTCMonth(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Month);
  },
  getUTCDate(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Day);
  },
  getUTCDay(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Weekday);
  },
  getUTCHours(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Hours);
  },
  getUTCMinutes(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Minutes);
  },
  getUTCSeconds(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Seconds);
  },
  getUTCMilliseconds(this: DateObject): number {
    return getPart(this, Zone.Utc, DatePart.Milliseconds);
  },

  setFullYear(this: DateObject, year: Value, month: Value, day: Value): number {
    return setParts(this, Zone.Local, DatePart.Year, argumentCount(), [year, month, day]);
  },
  setMonth(this: DateObject, month: Value, day: Value): number {
    return setParts(this, Zone.Local, DatePart.Month, argumentCount(), [month, day]);
  },
  setDate(this: DateObject, day: Value): number {
    return setParts(this, Zone.Local, DatePart.Day, argumentCount(), [day]);
  },
  setHours(this: DateObject, hours: Value, minutes: Value, seconds: Value, milliseconds: Value): number {
    return setParts(this, Zone.Local, DatePart.Hours, argumentCount(), [hours, minutes, seconds, milliseconds]);
  },
  setMinutes(this: DateObject, minutes: Value, seconds: Value, milliseconds: Value): number {
    return setParts(this, Zone.Local, DatePart.Minutes, argumentCount(), [minutes, seconds, milliseconds]);
  },
  setSeconds(this: DateObject, seconds: Value, milliseconds: Value): number {
    return setParts(this, Zone.Local, DatePart.Seconds, argumentCount(), [seconds, milliseconds]);
  },
  setMilliseconds(this: DateObject, milliseconds: Value): number {
    return setParts(this, Zone.Local, DatePart.Milliseconds, argumentCount(), [milliseconds]);
  },

  setUTCFullYear(this: DateObject, year: Value, month: Value, day: Value): number {
    return setParts(this, Zone.Utc, DatePart.Year, argumentCount(), [year, month, day]);
  },
  setUTCMonth(this: DateObject, month: Value, day: Value): number {
    return setParts(this, Zone.Utc, DatePart.Month, argumentCount(), [month, day]);
  },
  setUTCDate(this: DateObject, day: Value): number {
    return setParts(this, Zone.Utc, DatePart.Day, argumentCount(), [day]);
  },
  setUTCHours(this: DateObject, hours: Value, minutes: Value, seconds: Value, milliseconds: Value): number {
    return setParts(this, Zone.Utc, DatePart.Hours, argumentCount(), [hours, minutes, seconds, milliseconds]);
  },
  setUTCMinutes(this: DateObject, minutes: Value, seconds: Value, milliseconds: Value): number {
    return setParts(this, Zone.Utc, DatePart.Minutes, argumentCount(), [minutes, seconds, milliseconds]);
  },
  setUTCSeconds(this: DateObject, seconds: Value, milliseconds: Value): number {
    return setParts(this, Zone.Utc, DatePart.Seconds, argumentCount(), [seconds, milliseconds]);
  },
  setUTCMilliseconds(this: DateObject, milliseconds: Value): number {
    return setParts(this, Zone.Utc, DatePart.Milliseconds, argumentCount(), [milliseconds]);
  },

  toLocaleString(this: DateObject, locales?: Value, options?: Value): string {
    return toLocaleText(this, 'toLocaleString', locales, options);
  },
  toLocaleDateString(this: DateObject, locales?: Value, options?: Value): string {
    return toLocaleText(this, 'toLocaleDateString', locales, options);
  },
  toLocaleTimeString(this: DateObject, locales?: Value, options?: Value): string {
    return toLocaleText(this, 'toLocaleTimeString', locales, options);
  },

  /** @inline */
  getTime(this: DateObject): number {
    return timeOf(this);
  },
  /** @inline */
  valueOf(this: DateObject): number {
    return timeOf(this);
  },
  setTime(this: DateObject, time: Value): number {
    timeOf(this);
    return storeTime(this, toNumber(time));
  },
  getTimezoneOffset(this: DateObject): number {
    const time = timeOf(this);
    return time === time ? ((time - toLocalTime(time)) / Milliseconds.Minute) | 0 : NaN;
  },
  getYear(this: DateObject): number {
    return getPart(this, Zone.Local, DatePart.Year) - 1900;
  },
  setYear(this: DateObject, year: Value): number {
    return replaceParts(this, timeOf(this), Zone.Local, DatePart.Year, [makeFullYear(toNumber(year))]);
  },

  toString(this: DateObject): string {
    return dateToString(timeOf(this));
  },
  toDateString(this: DateObject): string {
    const time = timeOf(this);
    return time === time ? localDateText(time) : INVALID_DATE;
  },
  toTimeString(this: DateObject): string {
    const time = timeOf(this);
    return time === time ? localTimeText(time) : INVALID_DATE;
  },
  toUTCString(this: DateObject): string {
    const time = timeOf(this);
    return time === time ? utcText(time) : INVALID_DATE;
  },
  toISOString(this: DateObject): string {
    const time = timeOf(this);
    return time === time ? isoText(time) : throwRangeError('Invalid time value');
  },
  toJSON(this: Value, _key: Value): Value {
    const object = toObject(this);
    const primitive = toPrimitive(object, 'number');
    return isNumber(primitive) && !isFiniteNumber(primitive) ? null : invoke(object, 'toISOString');
  },
  [toPrimitiveSymbol](this: Value, hint: Value): Value {
    if (!isObject(this)) throwTypeError('Date.prototype[Symbol.toPrimitive] called on non-object');
    if (hint === 'number') return ordinaryToPrimitive(this, 'number');
    if (hint === 'string' || hint === 'default') return ordinaryToPrimitive(this, 'string');
    return throwTypeError(`Invalid hint: ${describe(hint)}`);
  },
});
defineValue(DatePrototype, toPrimitiveSymbol, getProperty(DatePrototype, toPrimitiveSymbol), PropertyFlag.Configurable);
defineValue(DatePrototype, 'toGMTString', getProperty(DatePrototype, 'toUTCString'), NON_ENUMERABLE);
defineGlobal('Date', DateConstructor);
