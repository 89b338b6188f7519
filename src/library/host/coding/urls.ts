/** Parsing and changing URLs. native/linked-ada.c does the work. */
import { flatten, toString } from '../../core/index';
import { type int, isNone, type Value } from '../../intrinsics';
import { utf8Units } from './utf8';

declare function rewriteUrl(step: int, url: string, other: string): string;

const enum UrlStep {
  Parse,
  ParseWithBase,
  FirstSetter,
}

/** The new `href`. Empty if the step fails, and undefined if the host must take it. */
function takeStep(step: int, url: Value, other: Value): string | undefined {
  const urlUnits = utf8Units(flatten(toString(url)));
  const otherUnits = utf8Units(flatten(toString(other)));
  if (urlUnits === undefined || otherUnits === undefined) return undefined;
  const href = rewriteUrl(step, urlUnits, otherUnits);
  return isNone(href) ? undefined : href;
}

export function parseUrl(input: Value, base: Value): string | undefined {
  return base === undefined ? takeStep(UrlStep.Parse, input, '') : takeStep(UrlStep.ParseWithBase, input, base);
}

export function changeUrl(href: Value, setter: int, value: Value): string | undefined {
  return takeStep((UrlStep.FirstSetter + setter) | 0, href, value);
}
