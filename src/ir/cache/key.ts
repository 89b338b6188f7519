/** What an entry depends on besides its text. Whoever stores entries tells them apart by this. */
import { isTypeScript, mayExportTypes, type Goal } from '../goals';
import type { Source } from '../ir';

/** Raise it when the layout of an entry or of a record changes. */
export const CACHE_FORMAT_VERSION = 4;

/** Says how the text is parsed. Only a `function` has a `bodyStart`. */
export function cacheGoalOf(goal: Goal, source: Source, bodyStart?: number): string {
  return goal === 'function' ? `${goal} ${bodyStart}` : `${goal} ${isTypeScript(source)} ${mayExportTypes(source)}`;
}
