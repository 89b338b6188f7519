/**
 * https://tc39.es/ecma262/#sec-string.prototype.localecompare
 * Sorting calls it often, so ASCII in a locale that keeps Unicode's default order is compared here. ICU compares
 * the rest, through a helper or else the host.
 */
import { StringPrototype, allocateString, charCodeOf, defineMethods, toString } from '../../core/index';
import { Unit, store, type Value, type int } from '../../intrinsics';
import { COLLATION_OPTIONS, localeSettings } from './locale-settings';
import { receiverText } from './string-arguments';
import { Char, unitOrEnd } from './units';

declare function collate(left: string, right: string, settings: string): int;
declare function collateText(left: string, right: string, settings: string): int;
declare function collationLocale(): string;

/** A capital ranks with its small letter. The control characters that are missing here have no rank. */
const ASCII_ORDER = '\t\n\v\f\r _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz';
const ASCII_COUNT = 128;
const NO_RANK = 0;
const END_RANK = 1;
const UNDECIDED = 2;

const ranks = rankAscii();
let defaultLocale: string | undefined;

function rankAscii(): string {
  const table = allocateString(ASCII_COUNT, 0);
  for (let unit = 0; unit < ASCII_COUNT; unit++) store(Unit.U8, table.$chars, 0, unit, NO_RANK);
  for (let place = 0; place < ASCII_ORDER.length; place++) {
    const unit = charCodeOf(ASCII_ORDER, place);
    const rank = END_RANK + 1 + place;
    store(Unit.U8, table.$chars, 0, unit, rank);
    if (unit >= Char.LowerA && unit < Char.OpenBrace) store(Unit.U8, table.$chars, 0, unit ^ Char.CaseBit, rank);
  }
  return table;
}

/** @inline */
function rankOf(unit: int): int {
  if (unit === Char.End) return END_RANK;
  return unit < ASCII_COUNT ? charCodeOf(ranks, unit) : NO_RANK;
}

/** The first difference in rank decides, or else the first in case, with the small letter before the capital. */
function collateAscii(left: string, right: string): int {
  let byCase = 0;
  for (let index = 0; ; index++) {
    const leftUnit = unitOrEnd(left, index);
    const rightUnit = unitOrEnd(right, index);
    const leftRank = rankOf(leftUnit);
    const rightRank = rankOf(rightUnit);
    if (leftRank === NO_RANK || rightRank === NO_RANK) return UNDECIDED;
    if (leftRank !== rightRank) {
      // A mark that follows may combine with the unit.
      if (unitOrEnd(left, index + 1) >= ASCII_COUNT || unitOrEnd(right, index + 1) >= ASCII_COUNT) return UNDECIDED;
      return leftRank < rightRank ? -1 : 1;
    }
    if (leftRank === END_RANK) return byCase;
    if (byCase === 0 && leftUnit !== rightUnit) byCase = leftUnit > rightUnit ? -1 : 1;
  }
}

export function collateAny(left: string, right: string, settings: string): int {
  const order = collate(left, right, settings);
  return order === UNDECIDED ? collateText(left, right, settings) : order;
}

function keepsDefaultOrder(locales: Value): boolean {
  const locale = locales === undefined ? (defaultLocale ??= collationLocale()) : locales;
  return locale === 'en-US' || locale === 'en' || locale === 'en-GB';
}

defineMethods(StringPrototype, {
  localeCompare(other: Value, locales?: Value, options?: Value): int {
    const left = receiverText(this, 'localeCompare');
    const right = toString(other);
    const order = options === undefined && keepsDefaultOrder(locales) ? collateAscii(left, right) : UNDECIDED;
    return order === UNDECIDED ? collateAny(left, right, localeSettings(locales, options, COLLATION_OPTIONS)) : order;
  },
});
