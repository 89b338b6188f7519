/** Valid time values as text: https://tc39.es/ecma262/#sec-todatestring */
import { numberToString, substring } from '../../core';
import type { int } from '../../intrinsics';
import { DatePart, Milliseconds, partOfTime } from './calendar';
import { localOffsetAt, toLocalTime } from './time-zone';

/** A host service. */
declare function timeZoneName(time: number): string;

const WEEKDAY_NAMES = 'SunMonTueWedThuFriSat';
const MONTH_NAMES = 'JanFebMarAprMayJunJulAugSepOctNovDec';

function padded(value: number, width: int): string {
  let text = numberToString(value);
  while (text.length < width) text = '0' + text;
  return text;
}

function twoDigits(time: number, part: DatePart): string {
  return padded(partOfTime(time, part), 2);
}

function nameOfPart(time: number, part: DatePart.Weekday | DatePart.Month): string {
  const start = (3 * partOfTime(time, part)) | 0;
  return substring(part === DatePart.Month ? MONTH_NAMES : WEEKDAY_NAMES, start, start + 3);
}

function yearText(time: number): string {
  const year = partOfTime(time, DatePart.Year);
  return year < 0 ? '-' + padded(-year, 4) : padded(year, 4);
}

function clockText(time: number): string {
  return `${twoDigits(time, DatePart.Hours)}:${twoDigits(time, DatePart.Minutes)}:${twoDigits(time, DatePart.Seconds)}`;
}

export function localDateText(time: number): string {
  const local = toLocalTime(time);
  const monthAndDay = `${nameOfPart(local, DatePart.Month)} ${twoDigits(local, DatePart.Day)}`;
  return `${nameOfPart(local, DatePart.Weekday)} ${monthAndDay} ${yearText(local)}`;
}

export function localTimeText(time: number): string {
  const offset = localOffsetAt(time);
  const minutes = ((offset < 0 ? -offset : offset) / Milliseconds.Minute) | 0;
  const zone = `GMT${offset < 0 ? '-' : '+'}${padded((minutes / 60) | 0, 2)}${padded(minutes % 60, 2)}`;
  return `${clockText(time + offset)} ${zone} (${timeZoneName(time)})`;
}

export function utcText(time: number): string {
  const date = `${twoDigits(time, DatePart.Day)} ${nameOfPart(time, DatePart.Month)} ${yearText(time)}`;
  return `${nameOfPart(time, DatePart.Weekday)}, ${date} ${clockText(time)} GMT`;
}

function isoYearText(year: number): string {
  if (year < 0) return '-' + padded(-year, 6);
  return year > 9999 ? '+' + padded(year, 6) : padded(year, 4);
}

export function isoText(time: number): string {
  const year = isoYearText(partOfTime(time, DatePart.Year));
  const date = `${year}-${padded(partOfTime(time, DatePart.Month) + 1, 2)}-${twoDigits(time, DatePart.Day)}`;
  return `${date}T${clockText(time)}.${padded(partOfTime(time, DatePart.Milliseconds), 3)}Z`;
}
