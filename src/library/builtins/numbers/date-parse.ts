/** https://tc39.es/ecma262/#sec-date-time-string-format */
import type { int } from '../../intrinsics';
import { DatePart, Milliseconds, timeClip, timeFromParts } from './calendar';
import { NumeralUnit, numeralUnitAt, parseDigitsAt, skipDecimalDigits } from './parse';
import { fromLocalTime } from './time-zone';

/** A host service, for everything but the everyday forms of the standard format. */
declare function parseInformalDate(text: string): number;

interface Scanner {
  readonly text: string;
  index: int;
}

function accept(scanner: Scanner, unit: NumeralUnit): boolean {
  if (numeralUnitAt(scanner.text, scanner.index) !== unit) return false;
  scanner.index++;
  return true;
}

/** NaN unless the number has just this many digits and is in range. */
function scanField(scanner: Scanner, width: int, least: int, most: int): number {
  const start = scanner.index;
  scanner.index = skipDecimalDigits(scanner.text, start);
  if (scanner.index - start !== width) return NaN;
  const value = parseDigitsAt(scanner.text, start, 10);
  return value >= least && value <= most ? value : NaN;
}

function scanMinutesOfDay(scanner: Scanner): number {
  const hours = scanField(scanner, 2, 0, 23);
  return accept(scanner, NumeralUnit.Colon) ? 60 * hours + scanField(scanner, 2, 0, 59) : NaN;
}

function scanZone(scanner: Scanner, time: number): number {
  if (accept(scanner, NumeralUnit.Z)) return time;
  if (accept(scanner, NumeralUnit.Plus)) return time - scanMinutesOfDay(scanner) * Milliseconds.Minute;
  if (accept(scanner, NumeralUnit.Minus)) return time + scanMinutesOfDay(scanner) * Milliseconds.Minute;
  return fromLocalTime(time);
}

function scanStandardDate(scanner: Scanner): number {
  const parts = [scanField(scanner, 4, 0, 9999), 0, 1, 0, 0, 0, 0];
  if (accept(scanner, NumeralUnit.Minus)) parts[DatePart.Month] = scanField(scanner, 2, 1, 12) - 1;
  if (accept(scanner, NumeralUnit.Minus)) parts[DatePart.Day] = scanField(scanner, 2, 1, 31);
  if (!accept(scanner, NumeralUnit.T)) return timeFromParts(parts);
  parts[DatePart.Minutes] = scanMinutesOfDay(scanner);
  if (accept(scanner, NumeralUnit.Colon)) {
    parts[DatePart.Seconds] = scanField(scanner, 2, 0, 59);
    if (accept(scanner, NumeralUnit.Point)) parts[DatePart.Milliseconds] = scanField(scanner, 3, 0, 999);
  }
  return scanZone(scanner, timeFromParts(parts));
}

export function parseDate(text: string): number {
  const scanner: Scanner = { text, index: 0 };
  const time = scanStandardDate(scanner);
  return timeClip(time === time && scanner.index === text.length ? time : parseInformalDate(text));
}
