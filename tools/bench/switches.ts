/** What each optimisation is worth: the speed and the counts of `full` with one switch off. */
import { isDeepStrictEqual } from 'node:util';
import { PRESETS, type SwitchName } from '../../src/compiler/protocol';
import type { Statistics } from '../../src/engine/api';
import { markdownTable } from '../tables';
import { codeBytes } from './counts';
import { CONFIRMING_PAIRS, measureEffects, SCREENING_PAIRS, type Effects } from './effects';
import { arithmeticMean, geometricMean, percent, ratio } from './figures';
import type { Interval } from './intervals';
import type { LoopingBenchmark } from './method';
import { calibrate, timePair, totalCalls, type Workload } from './pairs';
import { mapWithProgress, showProgress } from './progress';
import { countedRun, repeating } from './runs';

export const MEASURED_SWITCHES = PRESETS.full.switches;

const NOT_SHOWN = 'none shown';

const REMOVED: Record<string, (statistics: Statistics) => number> = {
  'Type tests removed': ({ typeTests }) => typeTests.total,
  'Shape tests removed': ({ shapeTests }) => shapeTests,
  'Overflow checks removed': ({ overflowChecks }) => overflowChecks,
};

/** A benchmark, with what every row is compared with. */
interface Subject extends LoopingBenchmark {
  readonly workload: Workload;
  readonly baseline: Statistics;
  readonly full: Statistics;
  /** Of `full`, over all the calls that a timed engine makes. */
  readonly steady: Statistics;
}

function prepare(benchmark: LoopingBenchmark): Subject {
  const workload = calibrate(benchmark.looping);
  return {
    ...benchmark,
    workload,
    baseline: countedRun(['--preset', 'baseline', ...benchmark.once]),
    full: countedRun(benchmark.once),
    steady: countedRun(repeating(workload.files, totalCalls(workload))),
  };
}

/** All that a run's code and counts are, and nothing that depends on time or on the collector's luck. */
function behaviourOf(statistics: Statistics): object {
  return { ...statistics, options: undefined, optimisations: undefined, timeMs: undefined, gc: undefined };
}

/** A switch that was never applied may still have changed the code, by what it makes the program record. */
function isChangedBy(name: SwitchName, { workload, steady }: Subject): boolean {
  if (steady.optimisations[name] > 0) return true;
  const without = countedRun(['--disable', name, ...repeating(workload.files, totalCalls(workload))]);
  return !isDeepStrictEqual(behaviourOf(without), behaviourOf(steady));
}

function countCells(subjects: readonly Subject[], name: SwitchName | undefined): string[] {
  const runs = subjects.map(({ once, baseline, full }) => {
    return { baseline, full, own: name === undefined ? full : countedRun(['--disable', name, ...once]) };
  });
  const removed = Object.values(REMOVED).map((count) => {
    const counted = runs.filter(({ baseline }) => count(baseline) > 0);
    const shares = counted.map(({ own, baseline }) => 1 - count(own) / count(baseline));
    return shares.length === 0 ? '-' : percent(arithmeticMean(shares), true);
  });
  return [...removed, ratio(geometricMean(runs.map(({ own, full }) => codeBytes(own) / codeBytes(full))))];
}

/** The ends are rounded outwards, to as many digits as it takes to keep 1 outside them. */
export function showInterval({ estimate, low, high }: Interval, digits = 2): string {
  const scale = 10 ** digits;
  const [from, to] = [Math.floor(low * scale) / scale, Math.ceil(high * scale) / scale];
  if ((from === 1 && low > 1) || (to === 1 && high < 1)) return showInterval({ estimate, low, high }, digits + 1);
  return `${estimate.toFixed(digits)} (${from.toFixed(digits)} to ${to.toFixed(digits)})`;
}

function speedCells({ meanSpeed, slowed }: Effects<Subject>): string[] {
  return [
    meanSpeed === undefined ? NOT_SHOWN : showInterval(meanSpeed),
    slowed === undefined ? NOT_SHOWN : `${slowed.benchmark.name}, ${showInterval(slowed.speed)}`,
  ];
}

/** The first row is the control. It switches nothing off, and is timed as if that changed every benchmark. */
export function switchWorth(benchmarks: readonly LoopingBenchmark[], names: readonly SwitchName[]): string {
  const subjects = mapWithProgress(benchmarks, prepare);
  const rows = [{ name: 'None', off: undefined }, ...names.map((name) => ({ name: `\`${name}\``, off: name }))];
  const trials = mapWithProgress(rows, ({ name, off }) => ({
    name,
    counts: countCells(subjects, off),
    changed: subjects.filter((subject) => off === undefined || isChangedBy(off, subject)),
    timePair(subject: Subject, isOffFirst: boolean): number {
      showProgress(`Timing ${name} on ${subject.name}`);
      return timePair(subject.workload, off === undefined ? [] : [off], isOffFirst);
    },
  }));
  const effects = measureEffects(trials, subjects.length);
  showProgress('');
  const body = trials.map(({ name, changed, counts }, row) => [
    name,
    changed.length,
    ...speedCells(effects[row]),
    ...counts,
  ]);
  const header = ['Switched off', 'Timed', 'Speed', 'Slowed most', ...Object.keys(REMOVED), 'Code ÷ `full`'];
  return `### \`full\` with one switch off

${markdownTable(header, body)}
Every run compiles the library afresh. Tests removed are against \`baseline\` (arithmetic mean). Speed has \`full\` at 1
(geometric mean), from ${SCREENING_PAIRS} fresh pairs of engines for each benchmark that the switch changes; the others are not timed, and count as 1.
The slowest is then measured with ${CONFIRMING_PAIRS} more pairs, and only those are reported. The intervals hold all together with 95%
confidence, and "${NOT_SHOWN}" means that one does not exclude 1.
`;
}
