/** Lays out the difference between two texts as Node 20 does: line against line, after their common end is set aside. */

/** Consecutive lines that are all shared, or that all differ. */
interface Run {
  shared: string[];
  removed: string[];
  added: string[];
}

const SKIP_MARK = '...';
/** How many shared lines are shown on each side of a difference. */
const CONTEXT = 2;
const LONGEST_UNSKIPPED = 2 * CONTEXT + 1;
const ENDING_CONTEXT = 3;
/** How many lines are shown before the rest is cut off. */
const MAX_LINES = 50;

/** The line to show if two are the same but for a final comma. */
function sharedLine(actual: string | undefined, expected: string | undefined): string | undefined {
  if (actual === undefined || expected === undefined) return undefined;
  if (actual === expected || actual === `${expected},`) return actual;
  return expected === `${actual},` ? expected : undefined;
}

function commonEndLength(actual: string[], expected: string[]): number {
  const most = Math.min(actual.length, expected.length);
  let count = 0;
  while (count < most && actual.at(-1 - count) === expected.at(-1 - count)) count++;
  return count;
}

class Layout {
  readonly lines: string[] = [];
  hasSkipped = false;

  /** Shows them all if there are no more than `most`, and otherwise the first and the last few. */
  addShared(shared: string[], first: number, last: number, most: number): void {
    const indented = (part: string[]) => part.map((line) => `  ${line}`);
    if (shared.length <= most) return void this.lines.push(...indented(shared));
    this.hasSkipped = true;
    this.lines.push(...indented(shared.slice(0, first)), SKIP_MARK, ...indented(shared.slice(-last)));
  }

  /** The lines of one side are kept together. `beforeExpected` goes between the two sides. */
  addRun({ shared, added, removed }: Run, beforeExpected: string[] = []): void {
    const differs = added.length + removed.length > 0;
    this.addShared(differs ? shared : shared.slice(0, CONTEXT), CONTEXT, CONTEXT, LONGEST_UNSKIPPED);
    this.lines.push(...added.map((line) => `+ ${line}`), ...beforeExpected, ...removed.map((line) => `- ${line}`));
  }
}

/** Each run is some shared lines and the differing ones after them. Stops when there is more than can be shown. */
function runsOf(actual: string[], expected: string[]): { runs: Run[]; isCut: boolean } {
  const rowCount = Math.max(actual.length, expected.length);
  const runs: Run[] = [{ shared: [], added: [], removed: [] }];
  let shownCount = 0;
  for (let row = 0; row < rowCount; row++) {
    let run = runs.at(-1)!;
    const hasDiffered = run.added.length + run.removed.length > 0;
    const line = sharedLine(actual[row], expected[row]);
    if (line !== undefined) {
      if (hasDiffered) runs.push((run = { shared: [], added: [], removed: [] }));
      if (run.shared.push(line) <= CONTEXT) shownCount++;
    } else {
      const { length } = run.shared;
      if (!hasDiffered && length > CONTEXT) shownCount += length > LONGEST_UNSKIPPED ? CONTEXT : length - CONTEXT;
      if (row < actual.length) run.added.push(actual[row]);
      if (row < expected.length) run.removed.push(expected[row]);
      shownCount += Number(row < actual.length) + Number(row < expected.length);
    }
    if (shownCount > MAX_LINES && row < rowCount - 2) return { runs, isCut: true };
  }
  return { runs, isCut: false };
}

export function diffLines(actual: string[], expected: string[]): string {
  const endLength = commonEndLength(actual, expected);
  const withoutEnd = (lines: string[]) => lines.slice(0, lines.length - endLength);
  const { runs, isCut } = runsOf(withoutEnd(actual), withoutEnd(expected));
  const layout = new Layout();
  for (const run of runs) layout.addRun(run, isCut && run === runs.at(-1) ? [SKIP_MARK] : []);
  if (isCut) return ['+ actual - expected ... Lines skipped', '', ...layout.lines, SKIP_MARK].join('\n');
  layout.addShared(actual.slice(actual.length - endLength), 1, ENDING_CONTEXT, 1 + ENDING_CONTEXT);
  return [`+ actual - expected${layout.hasSkipped ? ' ... Lines skipped' : ''}`, '', ...layout.lines].join('\n');
}
