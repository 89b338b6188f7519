/** Passes the everyday regular expressions, so that only the others cost a call of the host. */
import { Char, digitValue, isDigit, unitAt } from './characters';

const PLAIN_FLAGS = 'dgimsy';
const MAX_GROUPS = 100;
const MAX_LENGTH = 2000;
/** Stands for an escape such as `\d`, or one whose value is not worth working out. */
const NO_SINGLE_UNIT = -1;

/** Of the item of a class that starts at a position. */
function valueInClass(text: string, at: number): number {
  if (unitAt(text, at) !== Char.Backslash) return unitAt(text, at);
  return digitValue(unitAt(text, at + 1)) < 36 ? NO_SINGLE_UNIT : unitAt(text, at + 1);
}

/** The position of its closing bracket, or -1 if some range may be out of order. */
function classEnd(text: string, start: number): number {
  let previous: number | undefined;
  let at = unitAt(text, start + 1) === Char.Caret ? start + 2 : start + 1;
  for (; unitAt(text, at) !== Char.CloseBracket; at += unitAt(text, at) === Char.Backslash ? 2 : 1) {
    if (unitAt(text, at) === Char.Minus && previous !== undefined && unitAt(text, at + 1) !== Char.CloseBracket) {
      if (previous === NO_SINGLE_UNIT || valueInClass(text, ++at) < previous) return -1;
      previous = undefined;
    } else {
      // The digits of an escape such as `\x41` would pass for items of their own.
      const isDigitOfEscape = previous === NO_SINGLE_UNIT && digitValue(unitAt(text, at)) < 36;
      previous = isDigitOfEscape ? NO_SINGLE_UNIT : valueInClass(text, at);
    }
  }
  return at;
}

/** The position of the closing brace of `{n}`, `{n,}` or `{n,m}` with short numbers in order, or -1. */
function countEnd(text: string, start: number): number {
  let at = start + 1;
  const readNumber = (): number => {
    const from = at;
    while (isDigit(unitAt(text, at))) at++;
    return at > from && at < from + 5 ? Number(text.slice(from, at)) : NaN;
  };
  const least = readNumber();
  const most = unitAt(text, at) === Char.Comma && unitAt(text, ++at) !== Char.CloseBrace ? readNumber() : least;
  return least <= most && unitAt(text, at) === Char.CloseBrace ? at : -1;
}

/** For the pattern between two positions, whose classes the scanner has found to be closed. False means perhaps not. */
export function isPlainlyValidPattern(text: string, start: number, end: number, flags: string): boolean {
  for (let at = 0; at < flags.length; at++)
    if (!PLAIN_FLAGS.includes(flags[at]) || flags.indexOf(flags[at]) < at) return false;
  let depth = 0;
  let groups = 0;
  let mayRepeat = false;
  for (let at = start; at < end; at++) {
    const unit = unitAt(text, at);
    if (unit === Char.Star || unit === Char.Plus || unit === Char.Question || unit === Char.OpenBrace) {
      if (unit === Char.OpenBrace) at = countEnd(text, at);
      if (!mayRepeat || at < 0) return false;
      if (unitAt(text, at + 1) === Char.Question) at++;
      mayRepeat = false;
    } else if (unit === Char.OpenParenthesis) {
      if (unitAt(text, at + 1) === Char.Question && !':=!'.includes(text[(at += 2)])) return false;
      depth++;
      groups++;
      mayRepeat = false;
    } else if (unit === Char.Backslash) {
      mayRepeat = !'bB'.includes(text[++at]);
      if (text[at] === 'c') return false;
    } else {
      if (unit === Char.OpenBracket) at = classEnd(text, at);
      if (at < 0 || (unit === Char.CloseParenthesis && --depth < 0)) return false;
      mayRepeat = unit !== Char.Bar && unit !== Char.Caret && unit !== Char.Dollar;
    }
  }
  return depth === 0 && groups <= MAX_GROUPS && end - start <= MAX_LENGTH;
}
