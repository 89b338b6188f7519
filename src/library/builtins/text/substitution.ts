/** What takes the place of one match: https://tc39.es/ecma262/#sec-getsubstitution */
import { append, charCodeOf, findText, substring, toObject, toString, type Dynamic } from '../../core/index';
import { call, callWithList, isString, type Value, type int } from '../../intrinsics';
import { appendSubstring, appendText, appendUnit, builtString, newBuilder, type Builder } from './builder';
import { Char, isDigitUnit, unitOrEnd } from './units';

/** A list of the matched text and then each capture. */
export type Captures = (string | undefined)[];

/** Whether a replacer is a template that stands for itself. */
export function isLiteralReplacer(replacer: Value): replacer is string {
  return isString(replacer) && (replacer.length === 0 || findText(replacer, '$', 0) < 0);
}

/** The replacer is a template string or a function. This uses up the list of captures. */
export function replacementFor(
  replacer: Value,
  subject: string,
  position: int,
  captures: Captures,
  groups: Value,
): string {
  if (isString(replacer)) {
    const builder = newBuilder();
    appendTemplate(builder, replacer, subject, position, captures, groups === undefined ? undefined : toObject(groups));
    return builtString(builder);
  }
  if (groups === undefined && captures.length === 1) {
    return toString(call(replacer, undefined, undefined, captures[0], position, subject));
  }
  if (groups === undefined && captures.length === 2) {
    return toString(call(replacer, undefined, undefined, captures[0], captures[1], position, subject));
  }
  const values: Value[] = captures;
  append(values, position);
  append(values, subject);
  if (groups !== undefined) append(values, groups);
  return toString(callWithList(replacer, undefined, undefined, values));
}

export function appendTemplate(
  builder: Builder,
  template: string,
  subject: string,
  position: int,
  captures: Captures,
  groups: Value,
): void {
  const matched = captures[0] as string;
  let index = 0;
  while (index < template.length) {
    const unit = charCodeOf(template, index++);
    const next = unit === Char.Dollar ? unitOrEnd(template, index) : Char.End;
    let consumed = 1;
    if (next === Char.Dollar) {
      appendUnit(builder, Char.Dollar);
    } else if (next === Char.Ampersand) {
      appendText(builder, matched);
    } else if (next === Char.Backtick) {
      appendSubstring(builder, subject, 0, position);
    } else if (next === Char.Apostrophe) {
      appendSubstring(builder, subject, position + matched.length, subject.length);
    } else if (isDigitUnit(next)) {
      let group = next - Char.Zero;
      const second = unitOrEnd(template, index + 1);
      if (isDigitUnit(second) && group * 10 + second - Char.Zero < captures.length) {
        group = group * 10 + second - Char.Zero;
        consumed = 2;
      }
      if (group > 0 && group < captures.length) appendText(builder, captures[group] ?? '');
      else consumed = 0;
    } else {
      const close = next === Char.Less && groups !== undefined ? findText(template, '>', index) : -1;
      consumed = close < 0 ? 0 : close + 1 - index;
      const capture = close < 0 ? undefined : (groups as Dynamic)[substring(template, index + 1, close)];
      if (capture !== undefined) appendText(builder, toString(capture));
    }
    if (consumed === 0) appendUnit(builder, unit);
    index += consumed;
  }
}
