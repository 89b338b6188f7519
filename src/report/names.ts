/** What the reports call a function, a block and a value. */
import type { Label } from '../compiler/protocol';
import { shownName } from '../engine/places';
import type { GuestFunction, GuestFunctions } from '../engine/guest-functions';

const ASSIGNED_MEMBER = /((?:[\p{ID_Continue}$]+\.)+[\p{ID_Continue}$#]+)\s*=\s*$/u;
const MAX_TARGET_LENGTH = 120;

/** The language gives no name to a function that is assigned to a property, as all of an old program's methods are. */
export function functionName(fn: GuestFunction): string {
  const { name, source, start } = fn;
  if (name !== '' || source === undefined) return shownName(fn);
  const before = source.text.slice(Math.max(0, start - MAX_TARGET_LENGTH), start);
  return ASSIGNED_MEMBER.exec(before)?.[1].replace('.prototype.', '.') ?? shownName(fn);
}

/** `b3`, or `add b3` in an inlined function. */
export function blockName({ owner, text }: Label, functions: GuestFunctions): string {
  return owner === undefined ? text : `${functionName(functions.ofId(owner))} ${text}`;
}

/** `v3`, or `add.v3` in an inlined function. */
export function valueName({ owner, text }: Label, functions: GuestFunctions): string {
  return owner === undefined ? text : `${functionName(functions.ofId(owner))}.${text}`;
}
