/** What the reports call a function. */
import { shownName } from '../engine/places';
import type { FunctionTemplate } from '../compiler';

const ASSIGNED_MEMBER = /((?:[\p{ID_Continue}$]+\.)+[\p{ID_Continue}$#]+)\s*=\s*$/u;
const MAX_TARGET_LENGTH = 120;

/** The language gives no name to a function that is assigned to a property, as all of an old program's methods are. */
export function functionName(template: FunctionTemplate): string {
  const { name, source, start } = template;
  if (name !== '' || source === undefined) return shownName(template);
  const before = source.text.slice(Math.max(0, start - MAX_TARGET_LENGTH), start);
  return ASSIGNED_MEMBER.exec(before)?.[1].replace('.prototype.', '.') ?? shownName(template);
}
