/** What the quick pass has done, for `--stats`. */

export interface QuickCounts {
  /** The sources that it has passed, and those that it has left to Babel. */
  passedSources: number;
  unsureSources: number;
  /** The functions that the reader has skipped, and those of them that it has since read. */
  skippedFunctions: number;
  readFunctions: number;
  dataLiterals: number;
}

export function newQuickCounts(): QuickCounts {
  return { passedSources: 0, unsureSources: 0, skippedFunctions: 0, readFunctions: 0, dataLiterals: 0 };
}
