/**
 * What timings show of each switch. Two engines with the same settings differ in speed for as long as they live, by the
 * luck of their layout, so one measurement is one fresh pair of engines, however long it is timed. The lowest of many
 * noisy figures is too low, so the first measurements only choose a benchmark, and new ones then judge it.
 */
import { arithmeticMean } from './figures';
import { intervalOfSum, meanOf, type Interval, type Mean } from './intervals';

/** Both are even, so that each side goes first equally often. */
export const SCREENING_PAIRS = 2;
export const CONFIRMING_PAIRS = 10;

/** The chance that noise puts any effect at all into a table. */
const TABLE_RISK = 0.05;
const CLAIMS_PER_ROW = 2;

/** A row of the table. */
export interface Trial<Benchmark> {
  /** The benchmarks that its switch changes. The others have a speed of exactly 1. */
  readonly changed: readonly Benchmark[];
  /** Makes a new pair of engines, and gives the speed of the one without the switch, with the other at 1. */
  timePair(benchmark: Benchmark, isOffFirst: boolean): number;
}

/** Each is undefined unless its interval excludes a speed of 1. */
export interface Effects<Benchmark> {
  readonly meanSpeed: Interval | undefined;
  readonly slowed: { readonly benchmark: Benchmark; readonly speed: Interval } | undefined;
}

/** Means are of the logarithms of speeds. */
type Screening<Benchmark> = ReadonlyMap<Benchmark, Mean>;

function measure<Benchmark>(trial: Trial<Benchmark>, benchmark: Benchmark, pairs: number): Mean {
  return meanOf(Array.from({ length: pairs }, (_, pair) => Math.log(trial.timePair(benchmark, pair % 2 === 1))));
}

function speedOf({ estimate, low, high }: Interval, count: number): Interval {
  return { estimate: Math.exp(estimate / count), low: Math.exp(low / count), high: Math.exp(high / count) };
}

/** Two pairs say little of a benchmark's noise, so all the rows pool theirs. A row that saw more keeps its own. */
function withPooledVariance<Benchmark>(mean: Mean, benchmark: Benchmark, all: readonly Screening<Benchmark>[]): Mean {
  const means = all.flatMap((screening) => screening.get(benchmark) ?? []);
  const pooled = arithmeticMean(means.map(({ variance }) => variance));
  return { value: mean.value, variance: Math.max(mean.variance, pooled), degrees: means.length * mean.degrees };
}

export function measureEffects<Benchmark>(
  trials: readonly Trial<Benchmark>[],
  benchmarkCount: number,
): Effects<Benchmark>[] {
  // Bonferroni's correction.
  const risk = TABLE_RISK / (CLAIMS_PER_ROW * trials.length);
  const screenings = trials.map(
    (trial) => new Map(trial.changed.map((benchmark) => [benchmark, measure(trial, benchmark, SCREENING_PAIRS)])),
  );
  return trials.map((trial, row) => {
    const screened = [...screenings[row]];
    if (screened.length === 0) return { meanSpeed: undefined, slowed: undefined };
    const [[benchmark]] = screened.toSorted(([, a], [, b]) => a.value - b.value);
    const speed = speedOf(intervalOfSum([measure(trial, benchmark, CONFIRMING_PAIRS)], risk), 1);
    // Putting that second sample in place of the first would drop the lowest figure, and so raise the mean.
    const means = screened.map(([each, mean]) => withPooledVariance(mean, each, screenings));
    const meanSpeed = speedOf(intervalOfSum(means, risk), benchmarkCount);
    return {
      meanSpeed: meanSpeed.high < 1 || meanSpeed.low > 1 ? meanSpeed : undefined,
      slowed: speed.high < 1 ? { benchmark, speed } : undefined,
    };
  });
}
