/** The arithmetic of time values: https://tc39.es/ecma262/#sec-time-values-and-time-range */
import { floorDivide, toFloat64 } from '../../core';
import { absF64, divI32, modI32, truncF64 } from '../../intrinsics';
import type { double, int } from '../../intrinsics';

export const enum Milliseconds {
  Second = 1000,
  Minute = 60000,
  Hour = 3600000,
  Day = 86400000,
}

/** The parts of a time, in the order in which `Date` takes them. */
export const enum DatePart {
  Year,
  Month,
  Day,
  Hours,
  Minutes,
  Seconds,
  Milliseconds,
  Weekday,
}

export const MAX_TIME = 8.64e15;

// The calendar repeats every era of 400 years. Counting years from March puts the leap day last.
const DAYS_PER_ERA = 146097;
/** From 1 March of the year 0 to 1 January 1970. */
const DAYS_BEFORE_EPOCH = 719468;
/** Enough to make the day of every time value positive. */
const BIAS_ERAS = 1000;
/** No day of a year beyond this is near the range of time values. */
const MAX_YEAR = 1000000;

/** @inline */
function quotient(dividend: int, divisor: int): int {
  return divI32(dividend | 0, divisor);
}

/** @inline */
function whole(value: number): double {
  return truncF64(toFloat64(value));
}

function daysBeforeYearOfEra(year: int): int {
  return year * 365 + quotient(year, 4) - quotient(year, 100);
}

function daysBeforeMonthFromMarch(month: int): int {
  return quotient(153 * month + 2, 5);
}

function calendarPart(epochDay: int, part: DatePart): int {
  const day = (epochDay + DAYS_BEFORE_EPOCH + BIAS_ERAS * DAYS_PER_ERA) | 0;
  if (part === DatePart.Weekday) return modI32((day + 3) | 0, 7);
  const dayOfEra = modI32(day, DAYS_PER_ERA);
  const leapDays = quotient(dayOfEra, 1460) - quotient(dayOfEra, 36524) + quotient(dayOfEra, 146096);
  const yearOfEra = quotient(dayOfEra - leapDays, 365);
  const dayOfYear = dayOfEra - daysBeforeYearOfEra(yearOfEra);
  const monthFromMarch = quotient(5 * dayOfYear + 2, 153);
  if (part === DatePart.Day) return dayOfYear - daysBeforeMonthFromMarch(monthFromMarch) + 1;
  if (part === DatePart.Month) return monthFromMarch < 10 ? monthFromMarch + 2 : monthFromMarch - 10;
  return (quotient(day, DAYS_PER_ERA) - BIAS_ERAS) * 400 + yearOfEra + (monthFromMarch < 10 ? 0 : 1);
}

/** NaN if the time is. */
export function partOfTime(time: number, part: DatePart): number {
  if (time !== time) return NaN;
  const day = floorDivide(time, Milliseconds.Day);
  const withinDay = (time - day * Milliseconds.Day) | 0;
  switch (part) {
    case DatePart.Hours:
      return quotient(withinDay, Milliseconds.Hour);
    case DatePart.Minutes:
      return modI32(quotient(withinDay, Milliseconds.Minute), 60);
    case DatePart.Seconds:
      return modI32(quotient(withinDay, Milliseconds.Second), 60);
    case DatePart.Milliseconds:
      return modI32(withinDay, Milliseconds.Second);
    default:
      return calendarPart(day | 0, part);
  }
}

function makeDay(year: double, month: double, day: double): number {
  const extraYears = floorDivide(month - 2, 12);
  const yearFromMarch = year + extraYears;
  if (!(absF64(toFloat64(yearFromMarch)) <= MAX_YEAR)) return NaN;
  const era = floorDivide(yearFromMarch, 400);
  const dayOfEra =
    daysBeforeYearOfEra((yearFromMarch - era * 400) | 0) + daysBeforeMonthFromMarch((month - 2 - extraYears * 12) | 0);
  return era * DAYS_PER_ERA + dayOfEra - DAYS_BEFORE_EPOCH + (day - 1);
}

/** MakeDate of MakeDay and MakeTime, on a list indexed by DatePart. Not finite if any part is not. */
export function timeFromParts(parts: number[]): number {
  const day = makeDay(whole(parts[DatePart.Year]), whole(parts[DatePart.Month]), whole(parts[DatePart.Day]));
  const withinDay =
    whole(parts[DatePart.Hours]) * Milliseconds.Hour +
    whole(parts[DatePart.Minutes]) * Milliseconds.Minute +
    whole(parts[DatePart.Seconds]) * Milliseconds.Second +
    whole(parts[DatePart.Milliseconds]);
  return day * Milliseconds.Day + withinDay;
}

export function timeClip(time: number): double {
  return time >= -MAX_TIME && time <= MAX_TIME ? whole(time) + 0.0 : NaN;
}

/** The years 0 to 99 stand for 1900 to 1999. */
export function makeFullYear(year: number): number {
  return year > -1 && year < 100 ? 1900 + whole(year) : year;
}
