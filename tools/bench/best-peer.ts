/** Lazuli's speed over that of its best rival, in the two readings of "best". */
import { geometricMean, ratio } from './figures';
import type { Column } from './method';

export interface TimedRow {
  /** Each engine's time. */
  readonly figures: Readonly<Record<string, number>>;
}

/** The rivals are ranked on the rows that all of them finished, so that failing a slow benchmark is no advantage. */
function bestByMean(rows: readonly TimedRow[], rivals: readonly string[]): string | undefined {
  const finishers = rivals.filter((name) => rows.some(({ figures }) => !Number.isNaN(figures[name])));
  const shared = rows.filter(({ figures }) => finishers.every((name) => !Number.isNaN(figures[name])));
  const meanTime = (name: string): number => geometricMean(shared.map(({ figures }) => figures[name]));
  return finishers.toSorted((a, b) => meanTime(a) - meanTime(b))[0];
}

/** Against the rival with the best mean, and against the best on each row. There are none without a rival. */
export function bestPeerColumns(rows: readonly TimedRow[], rivals: readonly string[]): Column<TimedRow>[] {
  const best = bestByMean(rows, rivals);
  if (best === undefined) return [];
  const overBestOf = (title: string, names: readonly string[]): Column<TimedRow> => [
    title,
    ({ figures }) => {
      const times = names.map((name) => figures[name]).filter((time) => !Number.isNaN(time));
      return times.length === 0 ? NaN : Math.min(...times) / figures.Lazuli;
    },
    ratio,
    geometricMean,
  ];
  return [overBestOf(`Lazuli ÷ best by mean (${best})`, [best]), overBestOf('Lazuli ÷ best on the row', rivals)];
}
